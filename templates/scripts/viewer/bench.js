// Ties the viewer, the panel beside it and the player together.

import { carryOver, find, findAll, keepScroll } from "scripts/page.js";
import { start as startShell } from "scripts/shell.js";
import { startSearch } from "scripts/side/search.js";
import { SourceText } from "scripts/side/source.js";
import { startTabs } from "scripts/side/tabs.js";
import { followAddress } from "scripts/viewer/address.js";
import { startExports } from "scripts/viewer/export.js";
import { Player } from "scripts/viewer/player.js";
import { Selection } from "scripts/viewer/selection.js";
import { NetTable } from "scripts/side/nets.js";
import { Viewer } from "scripts/viewer/viewer.js";
/** @import { Subject } from "scripts/types.js" */

/** @param {(scene: any, names: string[]) => Subject} subjectOf */
export function startBench(subjectOf) {
  startShell();
  const table = new NetTable();
  const subject = subjectOf(JSON.parse(find("#scene", HTMLScriptElement).text), table.names());
  const viewer = new Viewer(subject, {
    net: (net, shouldZoom) => selection.pick(net, shouldZoom),
    hit: (hit) => selection.pickHit(hit),
  });
  /** @type {Selection} */
  const selection = new Selection({ viewer, table, player: new Player(viewer), source: new SourceText() });
  const switches = findAll("#viewer .group input, #layers input", HTMLInputElement);

  function applySwitches() {
    const toggles = switches.filter((input) => input.name === "layer");
    if (toggles.length > 0 && !toggles.some((toggle) => toggle.checked)) toggles[0].checked = true;
    const layers = [...Array(subject.layerCount).keys()].filter((layer) => toggles[layer]?.checked ?? true);
    // The last layer that is on stays on.
    for (const toggle of toggles) toggle.disabled = toggle.checked && layers.length === 1;
    const on = new Set(switches.filter((input) => input.checked && !input.disabled).map((input) => input.id));
    viewer.look.switches = on;
    for (const key of findAll("[data-key-to]", HTMLElement)) key.hidden = !on.has(key.dataset.keyTo ?? "");
    viewer.arrange(subject.panelsFor(layers, viewer.look));
  }

  for (const input of switches) input.addEventListener("change", applySwitches);
  document.addEventListener("click", ({ target }) => {
    const owner = target instanceof Element ? target.closest("[data-net], [data-line], [data-mark]") : null;
    if (!(owner instanceof HTMLElement)) return;
    const { net, line, mark } = owner.dataset;
    for (const other of findAll("[data-mark]", HTMLElement)) other.ariaCurrent = other === owner ? "true" : null;
    if (net) selection.pick(Number(net), true);
    else if (line) selection.pickLine(Number(line));
    else selection.goTo(subject.boxOfMark(Number(mark)), owner.lastElementChild?.textContent ?? "");
    viewer.area.scrollIntoView({ block: "nearest" });
  });
  startTabs();

  // A switch that was left alone follows the new report.
  const changed = () => switches.filter((input) => input.checked !== input.defaultChecked);
  /** @type {(input: HTMLInputElement) => string} */
  const keyOf = (input) => input.id || `${input.name} ${switches.indexOf(input)}`;
  const earlier = carryOver("switches", () =>
    Object.fromEntries(changed().map((input) => [keyOf(input), input.checked])),
  );
  for (const input of switches) input.checked = earlier?.[keyOf(input)] ?? input.checked;
  followAddress(selection);
  applySwitches();
  for (const list of ["#nets .scroller", "#troubles", "#changes"]) keepScroll(list);
  addEventListener("paneshown", () => table.catchUp());
  startSearch(selection);
  startExports(viewer);
}
