// The netlist's text beside the layout, the search box, the address and the exports.

import assert from "node:assert/strict";
import test from "node:test";
import { pointOf, project, sample, useBrowser, viewOf } from "./harness.js";

const open = useBrowser();
const NETS =
  "60x40\nOBS (20, 30) (20, 34)\nnear (1, 2, 37) (1, 6, 37)\n// <b>\nfar (2, 50, 2) (2, 50, 9)\nOBS (1, 40, 8)..(1, 44, 10)\n";
const markedLine = (page) => page.getAttribute("#source [aria-current]", "data-line");
const middleOf = async (page) => Object.values(await viewOf(page)).slice(0, 2);

test("a net and an obstacle lead to their lines, and a line and a note to their places", async (t) => {
  const page = await open(t, project(t).report(NETS));
  await page.mouse.click(...(await pointOf(page, 1, 50, 34)));
  await page.click("#to-line");
  assert.equal(await markedLine(page), "5");
  assert.equal(await page.textContent("[data-line='4']"), "// <b>");
  await page.mouse.click(...(await pointOf(page, 0, 42, 30)));
  assert.equal(await markedLine(page), "6");
  await page.click("#source >> text=near");
  assert.deepEqual(await middleOf(page), [4.5, 2.5]);
  await page.click("[role=tab]:has-text('Notes')");
  await page.click("#diagnostics .place");
  assert.deepEqual([await markedLine(page), await middleOf(page)], ["2", [20.5, 7.5]]);
});

test("a large file keeps the lines that matter", async (t) => {
  const filler = "// a comment that is long enough to fill the page soon\n".repeat(20_000);
  const page = await open(t, project(t).report(`9x9\n${filler}last (1, 0, 0) (1, 5, 0)`));
  await page.click("tbody >> text=last");
  await page.click("#to-line");
  assert.equal(await markedLine(page), "20002");
  assert.match(await page.textContent("#source .muted"), /lines not shown/);
});

test("a chip's net leads to its line, and back", async (t) => {
  const here = project(t);
  here.write("cells.lef", sample("chip/cells.lef"));
  const page = await open(t, here.report(sample("chip/accumulator.def"), "a.def"));
  await page.click("tbody >> text=clk");
  await page.click("#to-line");
  assert.match(await page.textContent("#source [aria-current]"), /- clk/);
  await page.click("#reset");
  await page.click(
    `#source [data-line='${await page.evaluate(() => JSON.parse(document.querySelector("#listing").text).nets[1])}']`,
  );
  assert.match(await page.textContent("#selection"), /: cost/);
});
