import { expect, it } from "vitest";
import { readProblem, readTour } from "../../dist/formats/index.js";
import { describeInBrowser, eventually, YARD, YARD_LENGTH } from "./browser.js";

const TOWNS =
  "name,lat,lon,note\nParis,48.857,2.352,one\nRome,41.903,12.496,two\nBerlin,52.52,13.405,three\nOslo,59.913,10.752,four\n";

describeInBrowser("solving in the page", (visit) => {
  it("runs each engine, and says why one cannot take a problem", async () => {
    const visitor = await visit();
    const shortest = await visitor.length();
    await visitor.press("Details");
    for (const engine of ["Subsets", "Branch and cut"]) {
      await visitor.choose("Algorithm", engine);
      await visitor.proved(shortest);
      expect(await visitor.verdict.innerText()).toContain(engine);
    }
    await visitor.type("Time limit (s)", "1");
    await visitor.open("yard.csv", YARD);
    for (const engine of ["Permutations", "Local search"]) {
      await visitor.choose("Algorithm", engine);
      await visitor.settled();
      expect(await visitor.length()).toBe(YARD_LENGTH);
      expect(await visitor.verdict.innerText()).toContain(engine);
    }
    await visitor.example("A long solve: 1,000 stops");
    await visitor.choose("Algorithm", "Subsets");
    expect(await visitor.verdict.getByRole("alert").innerText()).toMatch(/^Subsets .* memory/);
  });

  it("plots a long solve, keeps the best tour on Stop and the bound on Keep going, and drops a solve that has gone stale", async () => {
    const visitor = await visit();
    await visitor.type("Time limit (s)", "");
    await visitor.press("Details");
    await visitor.example("A long solve: 1,000 stops");
    await visitor.verdict.getByRole("img").waitFor();
    await eventually(visitor.headline).toMatch(/Within [\d.]+% of the shortest/);
    const lengthNow = async () => Number((await visitor.length()).replace(",", ""));
    const running = await lengthNow();
    await visitor.press("Stop");
    await visitor.settled();
    const stopped = await lengthNow();
    expect(stopped).toBeLessThanOrEqual(running);
    expect(await visitor.verdict.innerText()).toMatch(/Within.*1,000 stops.*Stopped after/s);
    const { status, tour, length, lowerBound } = JSON.parse((await visitor.download("JSON")).bytes);
    expect([status, new Set(tour).size, length]).toEqual(["feasible", 1000, expect.closeTo(stopped, 1)]);
    const claimed = Number(/[\d.]+/.exec(await visitor.headline())) / 100;
    expect(claimed).toBeGreaterThanOrEqual(length / lowerBound - 1);
    expect(claimed).toBeLessThan(1.11 * (length / lowerBound - 1));

    await visitor.press("Keep going");
    await visitor.button("Stop").waitFor();
    await visitor.press("Stop");
    await visitor.settled();
    const later = JSON.parse((await visitor.download("JSON")).bytes);
    expect(later.length).toBeLessThanOrEqual(length);
    expect(later.lowerBound).toBeGreaterThanOrEqual(lowerBound);
    await visitor.press("Keep going");
    // With no time limit, only being cancelled ends its threads, which leaves the page's painter and solver.
    await eventually(() => visitor.page.workers().length).toBeGreaterThan(2);
    await visitor.open("yard.csv", YARD);
    await eventually(() => visitor.page.workers().length).toBe(2);
    await visitor.proved(YARD_LENGTH);
  });

  it("follows the metric, the ends and the order", async () => {
    const visitor = await visit();
    await visitor.open("yard.csv", YARD);
    await visitor.choose("Distance", "Manhattan (along the axes)");
    await visitor.proved("16");
    await visitor.press("Undo");
    await visitor.choose("Order", "Keep the file's order");
    await visitor.choose("Start", "B");
    await visitor.proved("18.06");
    expect(await visitor.stops()).toEqual(["B", "D", "E", "A", "C", "B"]);
    await visitor.choose("Order", "Any order");
    await visitor.choose("Trip", "One way");
    await visitor.choose("End", "D");
    await visitor.proved("11.06");
    expect(await visitor.stops()).toEqual(["B", "C", "E", "A", "D"]);
    expect(await visitor.page.locator(".route tbody td:nth-child(3)").allInnerTexts()).toEqual([
      "",
      "3",
      "2.83",
      "2.24",
      "3",
    ]);
    await visitor.choose("Order", "Keep this route's order");
    await visitor.find("E");
    await visitor.type("y", "-9");
    await visitor.proved("27.39");
    expect(await visitor.stops()).toEqual(["B", "C", "E", "A", "D"]);
  });

  it("skips optional stops, and says when there is no route", async () => {
    const visitor = await visit();
    await visitor.open("yard.csv", YARD);
    await visitor.choose("Optional stops", "Visit a number of stops");
    await visitor.type("Stops to visit", "9");
    expect(await visitor.page.getByRole("alert").innerText()).toBe("Give a whole number from 1 to 5.");
    await visitor.type("Stops to visit", "2");
    await visitor.proved("4.47");
    expect(await visitor.page.getByRole("cell", { name: "skipped" }).count()).toBe(3);
    await visitor.choose("Optional stops", "Visit the most within a budget");
    await visitor.type("Budget", "8.1");
    await visitor.proved("8.06");
    await visitor.choose("Optional stops", "Skip stops at a penalty");
    await visitor.type("Penalty for a stop with none of its own", "0.01");
    await visitor.proved("0");
    await visitor.find("C");
    await visitor.type("Penalty if skipped", "");
    await visitor.proved("10");
    await visitor.open("island.json", '{"matrix":[[0,1,null],[1,0,null],[1,1,0]]}');
    await eventually(visitor.headline).toContain("No route is possible");
  });

  it("keeps places where they are, and numbers as they were typed, when the metric changes", async () => {
    const visitor = await visit();
    await visitor.open("geo.tsp", "DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 0 0.30\n");
    await visitor.choose("Distance", "Straight lines over the Earth");
    await visitor.proved("111.2 km");
    await visitor.open("commas.csv", "lat;lon\n1,50;2,25\n3,00;4,75\n");
    await visitor.choose("Distance", "Manhattan (along the axes)");
    await visitor.find("1");
    await visitor.type("x", "5.25");
    await visitor.type("Name", "Pier");
    await visitor.proved("9");
    expect((await visitor.download("CSV")).bytes.toString()).toMatch(
      /^lat;lon;name;.*\r\n1,50;2,25;;.*\r\n3,00;5,25;Pier;/,
    );
    expect((await visitor.download("GPX")).bytes.toString()).toMatch(/lat="3" lon="5.25"/);
  });

  it("downloads each format, with the edits in it", async () => {
    const visitor = await visit();
    await visitor.open("towns.csv", TOWNS);
    await visitor.find("Rome");
    await visitor.press("Delete");
    await visitor.find("Oslo");
    await visitor.type("Name", "Bergen & <fjords>");
    await visitor.type("Longitude", "5.32");
    await visitor.map.press("Enter");
    await visitor.proved();
    const route = (await visitor.stops()).slice(0, -1);

    for (const label of ["CSV", "GPX", "KML", "GeoJSON"]) {
      const { name, bytes } = await visitor.download(label);
      expect(name).toBe(`towns-route.${label.toLowerCase()}`);
      const { names, problem } = await readProblem(bytes);
      expect(names.slice(0, 4)).toEqual(route);
      expect(Array.from(problem.points).flat()).toContain(5.32);
      if (label === "CSV") expect(bytes.toString()).toMatch(/59.913,5.32,four/);
    }
    expect((await visitor.download("SVG")).bytes.toString()).toContain("Bergen &amp; &lt;fjords&gt;");
    const tour = route.map((name) => ["Paris", "Berlin", "Bergen & <fjords>", "New stop 1"].indexOf(name));
    expect(JSON.parse((await visitor.download("JSON")).bytes).tour).toEqual(tour);
    for (const label of ["TSPLIB", "Concorde"]) {
      const source = await readProblem(Buffer.from(TOWNS));
      expect(await readTour((await visitor.download(label)).bytes, source)).toEqual(tour);
    }

    await visitor.open("yard.csv", YARD);
    await visitor.proved();
    await visitor.press("Download");
    await visitor.press("GPX");
    expect(await visitor.page.getByRole("alert").innerText()).toMatch(/^GPX needs latitudes/);
  });
});
