// Loads the modules that `src/report/pages/scripts.rs` has deflated into the page.

import { find } from "scripts/page.js";

/** @param {string} entry */
export async function importDeflated(entry) {
  const bytes = Uint8Array.from(atob(find("#deflated-scripts", HTMLScriptElement).text), (byte) => byte.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw"));
  /** @type {Record<string, string>} */
  const sources = await new Response(stream).json();
  /** @type {Record<string, string>} */
  const urls = {};
  /** @type {(name: string) => string} The import map cannot grow, so each import of these gets its module's URL. */
  const urlOf = (name) => {
    if (!(name in sources)) return name;
    const linked = () => sources[name].replace(/(?<= from ")[^"]+(?=";$)/gm, urlOf);
    return (urls[name] ??= URL.createObjectURL(new Blob([linked()], { type: "text/javascript" })));
  };
  return import(urlOf(entry));
}
