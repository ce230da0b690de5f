import { expect, it } from "vitest";
import { readProblem } from "../../dist/formats/index.js";
import { workbook } from "../formats/files.js";
import { describeInBrowser, eventually, TOWN, YARD, YARD_LENGTH } from "../web/browser.js";

const SQUARE_TSPLIB =
  "NAME: square\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 9 9\n3 9 0\n4 0 9\nEOF\n";
const EQUATOR_GPX = '<gpx version="1.1"><wpt lat="0" lon="0"><name>West</name></wpt><wpt lat="0" lon="1"/></gpx>';
const EQUATOR_KML = `<kml><Document>${[0, 1].map((x) => `<Placemark><Point><coordinates>${x},0</coordinates></Point></Placemark>`).join("")}</Document></kml>`;

describeInBrowser("getting stops into the page", (visit) => {
  it("shows a solved example at once, and solves the others", async () => {
    const visitor = await visit();
    expect(await visitor.stops()).toContain("Zürich");
    await visitor.press("Details");
    for (const [title, ...legend] of [
      ["A ring with few inner points", "On the hull", "Inner", "Hull"],
      ["New stops for a fixed route", "In fixed order", "Fitted in"],
      ["Deliveries with time windows", "Start"],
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
      ["pins.kml", EQUATOR_KML, "222.4 km"],
      ["legs.csv", "from,to,km\nA,B,1\nB,C,2\nC,A,4\n", "7 km"],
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
    await visitor.hand("x\ty\n0\t0\n3\t4\n");
    await eventually(visitor.length).toBe("10");
    await visitor.hand({ "dropped.csv": YARD });
    await eventually(visitor.length).toBe(YARD_LENGTH);
    await visitor.press("Paste");
    await visitor.dialog.locator("textarea:focus").fill("[[0,0],[0,7]]");
    await visitor.press("Start a new plan");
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

  it("adds pasted stops to the plan, with or without headings", async () => {
    const visitor = await visit();
    await visitor.open("town.csv", TOWN);
    await visitor.add("Inn\t50.01\t8.01\t555 0106\n");
    await visitor.add("Phone,Longitude,Latitude,Name\n555 0107,8.04,50.01,Mill\n");
    await visitor.add("49.99, 8.04");
    await visitor.proved();
    const csv = (await visitor.download("CSV")).bytes.toString();
    for (const row of [
      "Inn,50.01,8.01,555 0106,",
      "Mill,50.01,8.04,555 0107,",
      "New stop 3,49.99,8.04,,",
      "Depot,50.00,8.00,,",
    ]) {
      expect(csv).toContain(row);
    }
    await visitor.hand("x,y\n4000,9000\n");
    await visitor.press("Add to the plan");
    expect(await visitor.dialog.getByRole("alert").innerText()).toContain("these are not degrees");
  });

  it("keeps a cell with both coordinates true of stops that are moved or added", async () => {
    const visitor = await visit();
    await visitor.open("pins.csv", "WKT,name\nPOINT (8.1 50.1),A\nPOINT (8.2 50.3),B\n");
    await visitor.add("POINT (8.4 50.2),C");
    await visitor.find("B");
    await visitor.type("Latitude", "50.6");
    await visitor.proved();
    const { problem } = await readProblem((await visitor.download("CSV")).bytes);
    expect(problem.points.toSorted().flat()).toEqual([8.1, 50.1, 8.2, 50.6, 8.4, 50.2]);
  });

  it("joins a list to its matrix, whichever comes first, and refuses two that do not belong together", async () => {
    const visitor = await visit();
    const [list, costs] = ["name,x,y\nA,0,0\nB,1,0\nC,0,1\n", ",C,B,A\nC,0,9,4\nB,2,0,9\nA,20,1,0\n"];
    await visitor.hand({ "costs.csv": costs, "list.csv": list });
    await visitor.titled("list");
    await visitor.proved("7");
    expect(await visitor.stops()).toEqual(["A", "B", "C", "A"]);
    await visitor.open("alone.csv", list);
    await visitor.open("later.csv", costs);
    await visitor.press("Join them");
    await visitor.titled("alone");
    await visitor.proved("7");
    for (const [second, words] of [
      [costs, /3 stops.*has 5/],
      [list, /both lists of stops/],
    ]) {
      await visitor.pick("yard.csv", YARD, "second.csv", second);
      expect(await visitor.dialog.getByRole("alert").innerText()).toMatch(words);
      await visitor.press("Cancel");
    }
  });

  it("shows each warning above the route, and settles it in one click", async () => {
    const visitor = await visit();
    await visitor.open("town.csv", TOWN);
    await visitor.proved();
    const length = await visitor.length();
    expect(await visitor.alerts.innerText()).toBe("");
    for (const [name, text, words, mended] of [
      ["zero.csv", `${TOWN}Nowhere,0,0,\n`, "0, 0", length],
      ["swapped.csv", TOWN.replace("50.03,8.06", "8.06,50.03"), "Hotel", length],
      [
        "zeros.csv",
        ",A,B,C,D\nA,0,1,0,4\nB,1,0,2,9\nC,0,2,0,3\nD,4,9,3,0\n",
        "turn on “A zero is an impossible leg”",
        "10",
      ],
    ]) {
      await visitor.open(name, text);
      expect(await visitor.alerts.innerText()).toContain(words);
      await visitor.alerts.getByRole("button").first().click();
      await eventually(() => visitor.alerts.innerText()).toBe("");
      await visitor.proved(mended);
    }
  });

  it("passes through other stops where legs are missing, and names them", async () => {
    const visitor = await visit();
    await visitor.open("spur.csv", "from,to,cost\nA,B,1\nB,C,2\n");
    await eventually(visitor.headline).toContain("No route is possible");
    await visitor.press("Change how it is read");
    await visitor.page.getByText("More settings").click();
    await visitor.field("Pass through other stops").check();
    await visitor.press("Read the stops");
    await eventually(visitor.headline).toContain("Proved");
    expect([await visitor.length(), (await visitor.column(2)).join()]).toEqual(["6", expect.stringContaining("via B")]);
  });

  it("gives a stop with no name the command's label, and keeps it in downloads after a deletion", async () => {
    const visitor = await visit();
    await visitor.open("some.csv", "name,lat,lon\nA,50,8\nB,50.1,8\n,50,8.1\n");
    await visitor.find("B");
    await visitor.press("Delete");
    await visitor.proved();
    expect(await visitor.stops()).toEqual(["A", "stop:2", "A"]);
    expect((await visitor.download("GPX")).bytes.toString()).toContain("<name>stop:2</name>");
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
