// The view and the pick in the page's address, which can be sent on and outlasts a reload.

import { carryOver } from "scripts/page.js";
/** @import { Selection } from "scripts/viewer/selection.js" */

/** Browsers limit how often an address may change. */
const REST_MS = 300;

/** @param {Selection} selection */
export function followAddress(selection) {
  const { camera, subject, look, area } = selection.viewer;
  /** @param {boolean} keepsView */
  function read(keepsView) {
    const fields = new URLSearchParams(location.hash.slice(1));
    const [x, y, scale] = (fields.get("view") ?? "").split(",").map(Number);
    // A net goes by its name, since a save may have moved it in the file.
    const net = subject.names.indexOf(fields.get("net") ?? "");
    selection.pick(net < 0 ? null : net, false);
    if (keepsView && Number.isFinite(x + y + scale) && scale > 0) camera.moveTo({ x, y, scale });
    else camera.reset();
  }
  function write() {
    // The lesson keeps the address while it is open.
    if (new URLSearchParams(location.hash.slice(1)).has("lesson")) return;
    const view = Object.values(camera.view).map((number) => Number(number.toFixed(5)));
    const fields = [
      camera.showsAll ? "" : `view=${view}`,
      look.picked === null ? "" : new URLSearchParams({ net: subject.names[look.picked] }),
    ];
    const hash = fields.filter(Boolean).join("&");
    if (hash !== location.hash.slice(1))
      history.replaceState(null, "", hash ? `#${hash}` : location.href.split("#")[0]);
  }
  let timer = 0;
  area.addEventListener("drawn", () => {
    clearTimeout(timer);
    timer = setTimeout(write, REST_MS);
  });
  addEventListener("beforereload", write);
  addEventListener("hashchange", () => read(true));
  const size = [subject.size.width, subject.size.height].join();
  read((carryOver("size", () => size) ?? size) === size);
}
