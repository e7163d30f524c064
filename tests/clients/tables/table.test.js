// The cost table, the index, and names that must stay text.

import assert from "node:assert/strict";
import test from "node:test";
import { pathToFileURL } from "node:url";
import { project, sample, saved, useBrowser } from "../support/harness.js";

const open = useBrowser();

/** Net number n costs n + 1. */
const rows = (names) => `300x300\n${names.map((name, y) => `${name} (1, 0, ${y}) (1, ${y + 1}, ${y})\n`).join("")}`;
const shownNames = (page) => page.locator("#nets tbody th, #reports tbody strong").allTextContents();

test("rows sort by number, filter, and keep their totals", async (t) => {
  const page = await open(t, project(t).report(rows(Array.from({ length: 250 }, (_, number) => `n${number}`))));
  const totalCost = () => page.textContent("tfoot td");
  assert.equal(await totalCost(), "31,375");
  await page.click("thead >> text=Cost");
  assert.deepEqual((await shownNames(page)).slice(0, 2), ["n249", "n248"]);
  await page.click("thead >> text=Cost");
  await page.click("#more");
  assert.deepEqual((await shownNames(page)).slice(248), ["n248", "n249"]);
  await page.fill("#filter", "N24");
  assert.deepEqual([(await shownNames(page)).length, await totalCost()], [11, "2,480"]);
});

test("each total is its column's sum, and a higher bound for all nets is explained", async (t) => {
  const page = await open(t, project(t).report(sample("only-rip-up-solves.in")));
  const column = 1 + (await page.locator("#nets thead th").allTextContents()).indexOf("Lower bound");
  const bounds = await page.locator(`#nets td:nth-child(${column})`).allTextContents();
  assert.deepEqual(bounds, ["10", "5", "15"]);
  assert.match(await page.innerText("#joint-bound"), /in each other's way, together they cost at least 23/);
});

async function filtered(page, text) {
  await page.fill("#filter", text);
  return page.locator("tbody th :is(strong, .net)").allTextContents();
}

test("the filter finds parts of names and words of a status, and the totals are of what it shows", async (t) => {
  const names = ["dout", "buried", "q\\[1\\]", "unrouted_spare"];
  const page = await open(t, project(t).report(`${rows(names)}OBS (0, 1)`));
  await page.click("tbody >> text=dout");
  for (const [text, expected] of [
    ["out", ["dout", "unrouted_spare"]],
    ["routed", ["dout", "q\\[1\\]", "unrouted_spare"]],
    ["failed", ["buried"]],
    ["obst", ["buried"]],
    ["pin on obstacle", ["buried"]],
    ["ail", []],
    ["q\\[1", ["q\\[1\\]"]],
    ["q[1]", ["q\\[1\\]"]],
  ])
    assert.deepEqual(await filtered(page, text), expected, text);
  assert.deepEqual([await page.textContent("#net-count"), await page.textContent("tfoot td")], ["1 of 4 nets", "3"]);
  await page.fill("#search", "q[1]");
  await page.press("#search", "Enter");
  assert.equal(await page.textContent("tr[aria-current] th"), "q\\[1\\]");
});

/** Grades these submissions, by their names, and opens the class's page. */
function openClass(t, netlist, submissions) {
  const here = project(t);
  here.write("a.txt", netlist);
  for (const [name, routes] of Object.entries(submissions)) here.write(`in/${name}`, routes);
  here.run("grade", "a.txt", "in", "--report", "graded");
  return open(t, pathToFileURL(`${here.folder}/graded/index.html`).href);
}

test("a class's filter tells legal from illegal", async (t) => {
  const page = await openClass(t, "4x4\nlayers 1\na (0, 0) (2, 0)", {
    "illegal.txt": "a (0, 0) (2, 0)",
    "sound.txt": "a (0, 0) (1, 0) (2, 0)",
  });
  assert.deepEqual([await filtered(page, "legal"), await filtered(page, "illegal")], [["sound.txt"], ["illegal.txt"]]);
});

test("the CSV holds no formula", async (t) => {
  const page = await open(t, project(t).report(rows(["=1+2", 'a"b'])));
  const lines = String(await saved(page, "#csv")).split("\r\n");
  assert.deepEqual(lines.slice(1), [`"'=1+2","optimal",1,1,2,1,1,0,0,0`, `"a""b","optimal",2,2,2,2,2,0,0,0`, ""]);
});

test("odd net and file names stay text, and their links work", async (t) => {
  const [here, name] = [project(t), "a #1?&<i>时钟%41.txt"];
  here.report("S.T", "other.txt");
  const page = await open(
    t,
    here.report(rows(["</script>", "a&b", "时钟", "<!--", "x\u0007y", "</noscript><b>"]), name),
  );
  assert.deepEqual(await shownNames(page), ["</script>", "a&b", "时钟", "<!--", "x␇y", "</noscript><b>"]);
  await page.click("text=All reports");
  await page.waitForFunction(() => [...document.images].every((image) => image.naturalWidth > 0));
  assert.deepEqual(await page.locator("#reports strong").allTextContents(), [name, "other.txt"]);
  await page.fill("#filter", "时钟");
  await page.click("#reports tbody a");
  assert.equal(await page.textContent("h1"), name);
  await page.click("nav >> text=Picture");
  assert.equal((await page.textContent(".title")).trim(), name);
});

test("the index sorts by number, with blanks last, and filters by status", async (t) => {
  const here = project(t);
  here.report(`S${".".repeat(9)}T`, "long.txt");
  here.report("4x4\nbroken (", "broken.txt");
  const page = await open(t, here.report("S.T", "short.txt"));
  await page.click("text=All reports");
  await page.click("thead >> text=Cost");
  assert.deepEqual(await shownNames(page), ["long.txt", "short.txt", "broken.txt"]);
  await page.click("thead >> text=Cost");
  assert.deepEqual(await shownNames(page), ["short.txt", "long.txt", "broken.txt"]);
  await page.fill("#filter", "invalid");
  assert.deepEqual(await shownNames(page), ["broken.txt"]);
});

test("on a phone the index keeps a name's words whole, and says why a netlist is invalid", async (t) => {
  const here = project(t);
  here.report("S.T", "laboratory_assignment_three_resubmission_corrected.txt");
  const url = here
    .report("4x4\na (1, 0, 0) (1, 9, 9)", "multiterminal.txt")
    .replace(/[^/]+\/report.html/, "index.html");
  const page = await open(t, url, { viewport: { width: 390, height: 844 } });
  const linesOfWords = await page.locator("#reports strong").evaluateAll((names) =>
    names
      .flatMap((name) => [...name.childNodes].filter((node) => node instanceof Text))
      .map((word) => {
        const range = new Range();
        range.selectNode(word);
        return new Set([...range.getClientRects()].filter(({ width }) => width > 0).map(({ top }) => top)).size;
      }),
  );
  assert.deepEqual(linesOfWords, [1, 1, 1, 1, 1, 1]);
  assert.match(await page.innerText("tr:has(.invalid) small"), /^line 2: .*off the 4x4 grid/);
  assert.ok(await page.locator("#reports").evaluate((list) => list.scrollWidth <= list.clientWidth));
});

test("an invalid netlist shows each error in its line, and the last good layout", async (t) => {
  const here = project(t);
  here.report(rows(["a"]));
  const page = await open(t, here.report("4x4\n<b> (1, 0, 0) (1, 9, 9)\nc (1, 1"));
  assert.deepEqual(await page.locator("pre mark").allTextContents(), ["(1, 9, 9)", "(1, 1"]);
  assert.match(await page.locator("pre").first().textContent(), /<b> \(1, 0, 0\)/);
  assert.match(await page.textContent(".last-good h2"), /out of date/);
  assert.ok(await page.locator(".last-good img").evaluate((image) => image.naturalWidth > 0));
});

test("errors come before notes", async (t) => {
  const page = await open(t, project(t).report("9, 9, 2, 5\na (1, 0, 0) (1, 99, 0)"));
  assert.deepEqual(await page.locator("#diagnostics .badge").allTextContents(), ["error", "note"]);
});

test("a class's page sorts, and leads to each submission and back", async (t) => {
  const page = await openClass(t, "4x4\nlayers 1\na (0, 0) (1, 0)", {
    "<b> #1/routes.txt": "a (0, 0) (0, 1) (1, 1) (1, 0)",
    "straight/routes.txt": "a (0, 0) (1, 0)",
  });
  assert.deepEqual(await shownNames(page), ["straight/routes.txt", "<b> #1/routes.txt"]);
  await page.click("thead >> text=Above");
  await page.click("tbody a");
  assert.equal(await page.textContent("#total-cost"), "3");
  await page.click("text=All reports");
  await page.waitForSelector("text=2 submissions");
});
