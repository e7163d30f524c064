// Ties the viewer, the table and the player together, and carries the view over a reload.

import { Board } from "scripts/board.js";
import { carryOver, find, findAll } from "scripts/page.js";
import { start as startShell } from "scripts/shell.js";
import { Player } from "scripts/player.js";
import { NetTable } from "scripts/table.js";
import { Viewer } from "scripts/viewer.js";
/** @import { Scene } from "scripts/types.js" */

const HINT = "Wheel or pinch to zoom, drag to pan, click a wire or a row to pick its net.";

export function start() {
  startShell();
  /** @type {Scene} */
  const scene = JSON.parse(find("#scene", HTMLScriptElement).text);
  const table = new NetTable();
  const board = new Board(scene, table.names());
  const viewer = new Viewer(board, pick);
  const player = new Player(viewer);
  const switches = findAll("#viewer .group input", HTMLInputElement);

  /**
   * @param {number | null} net
   * @param {boolean} shouldZoom
   */
  function pick(net, shouldZoom) {
    if (net !== null && shouldZoom) viewer.camera.frame(board.boxes[net]);
    viewer.change({ picked: net });
    table.mark(net);
    player.load();
    const selection = find("#selection", HTMLElement);
    selection.textContent = net === null ? HINT : table.describe(net);
    selection.classList.toggle("muted", net === null);
  }

  function applySwitches() {
    /** @type {(id: string) => boolean} */
    const isOn = (id) => switches.some((input) => input.id === id && input.checked && !input.disabled);
    const toggles = switches.filter((input) => input.name === "layer");
    const layers = [...scene.layers.keys()].filter((layer) => toggles[layer]?.checked ?? true);
    // The last layer that is on stays on.
    for (const toggle of toggles) toggle.disabled = toggle.checked && layers.length === 1;
    Object.assign(viewer.look, { hasNames: isOn("labels"), hasHeat: isOn("heat") });
    find("#heat-key", HTMLElement).hidden = !isOn("heat");
    find("#overlay-key", HTMLElement).hidden = !isOn("overlaid");
    viewer.arrange(isOn("overlaid") ? [layers] : layers.map((layer) => [layer]));
  }

  for (const input of switches) input.addEventListener("change", applySwitches);
  document.addEventListener("click", ({ target }) => {
    const owner = target instanceof Element ? target.closest("[data-net]") : null;
    if (!(owner instanceof HTMLElement)) return;
    pick(Number(owner.dataset.net), true);
    viewer.area.scrollIntoView({ block: "nearest" });
  });

  // A net is kept by its name, since a save may have moved it in the file.
  const earlier = carryOver("viewer", () => ({
    size: [scene.width, scene.height].join(),
    view: viewer.camera.showsAll ? null : viewer.camera.view,
    picked: board.names[viewer.look.picked ?? -1],
    switches: switches.map((input) => input.checked),
  }));
  if (earlier?.switches.length === switches.length)
    switches.forEach((input, place) => (input.checked = earlier.switches[place]));
  if (earlier?.view && earlier.size === [scene.width, scene.height].join()) viewer.camera.moveTo(earlier.view);
  const picked = board.names.indexOf(earlier?.picked ?? "");
  pick(picked < 0 ? null : picked, false);
  applySwitches();
}
