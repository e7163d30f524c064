// A chip's ruler, and the pins of its picked net.

import assert from "node:assert/strict";
import test from "node:test";
import { DETOUR, placeOf, report, twoCells } from "./chips.js";
import { pictureOf, saved, useBrowser } from "./harness.js";

const open = useBrowser();

async function clickAt(page, x, y) {
  await page.mouse.click(...(await placeOf(page, x, y)));
}

test("the ruler measures from edge to edge, and its address shows it again", async (t) => {
  const page = await open(t, report(t, twoCells(), twoCells({ wiring: DETOUR })));
  const plain = await pictureOf(page);
  await page.click("#ruler");
  // Just beside the inner edges of the two wires on metal2, which are 0.16 wide and 4 apart, and not quite level.
  await clickAt(page, 2.32, 6);
  await clickAt(page, 6.08, 6.04);
  assert.equal(await page.textContent("#selection"), "3.840 µm: 3.840 along x, 0.000 along y");
  assert.equal(await page.locator("#nets [aria-current]").count(), 0);
  assert.match(String(await saved(page, "#save-svg")), />3.840 µm</);
  await page.waitForURL(/ruler=/);
  assert.equal(await pictureOf(await open(t, page.url())), await pictureOf(page));
  await page.keyboard.press("Escape");
  assert.equal(await pictureOf(page), plain);
  await clickAt(page, 2.2, 6);
  assert.match(await page.textContent("#selection"), /^a: cost/);
});
