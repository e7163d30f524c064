// Ties the viewer, the table and the player together, and carries the view over a reload.

import { carryOver, find, findAll } from "scripts/page.js";
import { start as startShell } from "scripts/shell.js";
import { startTabs } from "scripts/side/tabs.js";
import { Player } from "scripts/viewer/player.js";
import { NetTable } from "scripts/table.js";
import { Viewer } from "scripts/viewer/viewer.js";
/** @import { Box, Subject } from "scripts/types.js" */

const HINT = "Wheel or pinch to zoom, drag to pan, click a wire or a row to pick its net.";

/** @param {(scene: any, names: string[]) => Subject} subjectOf */
export function startBench(subjectOf) {
  startShell();
  const table = new NetTable();
  const subject = subjectOf(JSON.parse(find("#scene", HTMLScriptElement).text), table.names());
  const size = [subject.size.width, subject.size.height].join();
  const viewer = new Viewer(subject, pick);
  const player = new Player(viewer);
  const switches = findAll("#viewer .group input, #layers input", HTMLInputElement);

  /**
   * @param {number | null} net
   * @param {boolean} shouldZoom
   */
  function pick(net, shouldZoom) {
    if (net !== null && shouldZoom) viewer.camera.frame(subject.boxOf(net));
    viewer.change({ picked: net, spot: null });
    table.mark(net);
    player.load();
    const selection = find("#selection", HTMLElement);
    selection.textContent = net === null ? HINT : table.describe(net);
    selection.classList.toggle("muted", net === null);
  }

  /**
   * Goes to a place that is no net.
   * @param {Box} spot
   * @param {string} words
   */
  function goTo(spot, words) {
    pick(null, false);
    viewer.camera.frame(spot);
    viewer.change({ spot });
    Object.assign(find("#selection", HTMLElement), { textContent: words }).classList.remove("muted");
    viewer.area.scrollIntoView({ block: "nearest" });
  }

  function applySwitches() {
    const toggles = switches.filter((input) => input.name === "layer");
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
    const owner = target instanceof Element ? target.closest("[data-net]") : null;
    if (!(owner instanceof HTMLElement)) return;
    pick(Number(owner.dataset.net), true);
    viewer.area.scrollIntoView({ block: "nearest" });
  });

  const marks = findAll("[data-mark]", HTMLButtonElement);
  for (const mark of marks) {
    mark.addEventListener("click", () => {
      for (const other of marks) other.ariaCurrent = other === mark ? "true" : null;
      goTo(subject.boxOfMark(Number(mark.dataset.mark)), mark.lastElementChild?.textContent ?? "");
    });
  }
  addEventListener("paneshown", () => table.mark(viewer.look.picked));
  startTabs();

  // A net is kept by its name, since a save may have moved it in the file.
  const earlier = carryOver("viewer", () => ({
    size,
    view: viewer.camera.showsAll ? null : viewer.camera.view,
    picked: subject.names[viewer.look.picked ?? -1],
    // A switch that was left alone follows the new report.
    switches: switches.map((input) => (input.checked === input.defaultChecked ? null : input.checked)),
  }));
  if (earlier?.switches.length === switches.length)
    switches.forEach((input, place) => (input.checked = earlier.switches[place] ?? input.checked));
  if (earlier?.view && earlier.size === size) viewer.camera.moveTo(earlier.view);
  const picked = subject.names.indexOf(earlier?.picked ?? "");
  pick(picked < 0 ? null : picked, false);
  applySwitches();
}
