import { expect, it } from "vitest";
import { workbook } from "../formats/files.js";
import { describeInBrowser, eventually, YARD, YARD_LENGTH } from "./browser.js";

const SQUARE_TSPLIB =
  "NAME: square\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 9 9\n3 9 0\n4 0 9\nEOF\n";
const EQUATOR_GPX = '<gpx version="1.1"><wpt lat="0" lon="0"><name>West</name></wpt><wpt lat="0" lon="1"/></gpx>';

/** Sends the event that a drop of a file, or a paste of text, sends. */
function hand({ page }, type, text) {
  return page.evaluate(
    ([type, text]) => {
      const data = new DataTransfer();
      if (type === "drop") data.items.add(new File([text], "dropped.csv"));
      else data.setData("text/plain", text);
      const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
      document.body.dispatchEvent(type === "drop" ? new DragEvent(type, init) : new ClipboardEvent(type, init));
    },
    [type, text],
  );
}

describeInBrowser("getting stops into the page", (visit) => {
  it("shows a solved example at once, and solves the others", async () => {
    const visitor = await visit();
    expect(await visitor.stops()).toContain("Zürich");
    for (const [title, ...legend] of [
      ["A ring with few inner points", "On the hull", "Inner", "Hull"],
      ["New stops for a fixed route", "In fixed order", "Fitted in"],
      ["Optional stops", "Start", "Skipped"],
      ["Across the date line", "On the hull"],
      ["Travel times without a map", "Stop"],
    ]) {
      await visitor.example(title);
      await visitor.proved();
      expect((await visitor.legend()).map((text) => text.trim())).toEqual(expect.arrayContaining(legend));
    }
  });

  it("opens each kind of file, and says how it was read", async () => {
    const visitor = await visit();
    await visitor.open("yard.csv", YARD);
    await visitor.proved(YARD_LENGTH);
    expect(await visitor.reading.innerText()).toMatch(/euclidean/i);
    for (const [name, content, length] of [
      ["square.tsp", SQUARE_TSPLIB, "36"],
      ["equator.gpx", EQUATOR_GPX, "222.4 km"],
      ["costs.json", '{"matrix":[[0,1,null],[9,0,2],[4,9,0]]}', "7"],
      ["line.geojson", '{"type":"MultiPoint","coordinates":[[0,0],[0,2]]}', "444.8 km"],
      ["osrm.json", '{"code":"Ok","durations":[[0,3000],[4500,0]]}', "2 h 5 min"],
      ["legacy.csv", Buffer.from("name;x;y\nZürich;0,5;0\nGenève;2;0\n", "latin1"), "3"],
      ["wide.csv", Buffer.from(`\ufeff${YARD.replaceAll(",", ";")}`, "utf16le"), YARD_LENGTH],
    ]) {
      await visitor.open(name, content);
      await visitor.proved(length);
    }
  });

  it("asks which sheet of a workbook to read, however long the sheet", async () => {
    const visitor = await visit();
    const line = (count) => [["x", "y"], ...Array.from({ length: count }, (_, x) => [x, 0])];
    await visitor.pick("book.xlsx", workbook({ Short: line(3), Long: line(5001) }));
    expect(await visitor.dialog.getByRole("alert").innerText()).toContain("choose one with “Sheet”");
    await visitor.type("Sheet", "Long");
    await visitor.titled("book");
    await visitor.proved("10,000");
  });

  it("takes a dropped file, text pasted anywhere, and text typed into the box", async () => {
    const visitor = await visit();
    await hand(visitor, "drop", YARD);
    await eventually(visitor.length).toBe(YARD_LENGTH);
    await hand(visitor, "paste", "x\ty\n0\t0\n3\t4\n");
    await eventually(visitor.length).toBe("10");
    await visitor.press("Paste");
    await visitor.dialog.locator("textarea:focus").fill("[[0,0],[0,7]]");
    await visitor.press("Read the stops");
    await eventually(visitor.length).toBe("14");
  });

  it("lets the visitor choose the columns where they are ambiguous, and change them later", async () => {
    const visitor = await visit();
    await visitor.pick("plots.csv", "site,p,q,r\nA,0,0,0\nB,3,4,0\n");
    await visitor.dialog.getByRole("alert").waitFor();
    expect(await visitor.dialog.getByRole("columnheader").allInnerTexts()).toEqual(["site", "p", "q", "r"]);
    await visitor.choose("x", "p");
    await visitor.choose("y", "q");
    await visitor.press("Read the stops");
    await eventually(visitor.length).toBe("10");
    await visitor.press("Change how it is read");
    await visitor.choose("y", "r");
    await visitor.press("Read the stops");
    await eventually(visitor.length).toBe("6");
  });

  it("shows a fault beside the text, and loses neither the text nor the route", async () => {
    const visitor = await visit();
    const [before, faulty] = [await visitor.stops(), "name,lat,lon\nA,0,0\nB,122,1\n"];
    await visitor.pick("faulty.csv", faulty);
    expect(await visitor.dialog.getByRole("alert").innerText()).toMatch(/line 3.*122/is);
    const box = visitor.dialog.locator("textarea");
    await eventually(() => box.inputValue()).toBe(faulty);
    expect(await visitor.stops()).toEqual(before);
    expect(await visitor.dialog.getByRole("columnheader").count()).toBe(3);
    // The line at fault is selected, so typing replaces it.
    await visitor.page.keyboard.insertText("B,0,1");
    await visitor.press("Read the stops");
    await eventually(visitor.length).toBe("222.4 km");
    await visitor.press("Undo");
    await eventually(visitor.stops).toEqual(before);
  });

  it("keeps names as text", async () => {
    const visitor = await visit();
    const name = "<img src=x onerror=alert(1)><b>&amp;";
    await visitor.open("names.csv", `name,x,y\n${name},0,0\nB,1,1\n`);
    await visitor.find(name);
    expect(await visitor.page.locator(".pin.selected").textContent()).toBe(name);
    expect(await visitor.page.locator("main img, main b").count()).toBe(0);
  });

  it("solves 100,000 points, and lists them a page at a time", async () => {
    const visitor = await visit();
    await visitor.example("A ring of 100,000 points");
    await visitor.proved();
    await visitor.painted();
    expect(await visitor.verdict.innerText()).toContain("100,000 stops");
    await visitor.press("Later stops");
    expect(await visitor.page.locator(".pager").innerText()).toContain("Page 2 of 1,001");
    expect(await visitor.stops()).toHaveLength(100);
  });
});
