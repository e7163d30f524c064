// What the cost table shows on opening, in windows of three sizes.

import assert from "node:assert/strict";
import test from "node:test";
import { project, sample, useBrowser } from "../support/harness.js";

const open = useBrowser();
const WINDOWS = [
  [{ width: 1920, height: 1080 }, null],
  [{ width: 1360, height: 768 }, ["Net", "Cost", "Vias", "Wrong-way"]],
  [{ width: 390, height: 844 }, ["Net", "Cost", "Vias"]],
];

/** The texts of the cells that are in the window from edge to edge, with nothing over them. */
const inSight = (page, selector) =>
  page.locator(selector).evaluateAll((cells) =>
    cells.flatMap((cell) => {
      const { left, right, top, bottom } = cell.getBoundingClientRect();
      const isOnTop = (x) => cell.contains(document.elementFromPoint(x, (top + bottom) / 2));
      return isOnTop(left + 2) && isOnTop(right - 2) ? [cell.textContent.trim()] : [];
    }),
  );

const LONG_NAMES = `40x40
layers 2
via_cost 900000
OBS (1, 9, 9)
top/core/decoder/instruction_register_out[31] (1, 0, 0) (2, 30, 30)
top/core/decoder/instruction_register_out[30] (1, 9, 9) (2, 20, 20)`;

const REPORTS = {
  "a grid": (here) => here.report(sample("crossing-needs-vias.txt")),
  "a grid with long names, large costs and a failure": (here) => here.report(LONG_NAMES),
  "a chip after a save": (here) => {
    here.write("cells.lef", sample("chip/cells.lef"));
    here.report(sample("chip/accumulator.def"), "a.def");
    here.write("mazeroute.toml", "via-cost = 9");
    return here.report(sample("chip/accumulator.def"), "a.def");
  },
};

for (const [name, report] of Object.entries(REPORTS)) {
  test(`the headings that matter are in sight for ${name}`, async (t) => {
    const url = report(project(t));
    for (const [viewport, wanted] of WINDOWS) {
      const page = await open(t, url, { viewport });
      const all = await page.locator("#nets thead th").allTextContents();
      assert.deepEqual(all.slice(0, 5), ["Net", "Cost", "Vias", "Wrong-way", "Bends"]);
      assert.deepEqual((await inSight(page, "#nets thead th")).slice(0, wanted?.length), wanted ?? all);
      assert.ok((await inSight(page, "#nets tbody tr:first-child > *")).length >= (wanted ?? all).length);
    }
  });
}

test("a chip's table is in sight whole on a laptop", async (t) => {
  const page = await open(t, REPORTS["a chip after a save"](project(t)), { viewport: WINDOWS[1][0] });
  assert.deepEqual(await inSight(page, "#nets thead th"), await page.locator("#nets thead th").allTextContents());
});

test("a long name that is cut shows whole under the pointer, and once its net is picked", async (t) => {
  const page = await open(t, project(t).report(LONG_NAMES), { viewport: WINDOWS[2][0] });
  const name = page.locator("#nets tbody .net").last();
  const isCut = () => name.evaluate((name) => name.scrollWidth > name.clientWidth);
  assert.equal(await isCut(), true);
  assert.equal(await name.locator("..").getAttribute("title"), "top/core/decoder/instruction_register_out[31]");
  await name.click();
  assert.equal(await isCut(), false);
});

test("the name stays while the table scrolls sideways", async (t) => {
  const page = await open(t, project(t).report(sample("crossing-needs-vias.txt")), { viewport: WINDOWS[2][0] });
  await page.locator("#nets .scroller").evaluate((scroller) => (scroller.scrollLeft = scroller.scrollWidth));
  const headings = await inSight(page, "#nets thead th");
  assert.deepEqual([headings[0], headings.includes("Cost"), headings.at(-1)], ["Net", false, "Status"]);
  assert.deepEqual(await inSight(page, "#nets tbody th"), await page.locator("#nets tbody th").allTextContents());
});
