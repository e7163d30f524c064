// The search box: a coordinate, or the name of a net or of a chip's cell.

import { plain } from "scripts/filter.js";
import { find, grouped } from "scripts/page.js";
/** @import { Selection } from "scripts/viewer/selection.js" */

/**
 * Whole names come before those that only hold the text.
 * @param {Selection} selection
 * @param {string} text
 * @returns {(() => void)[]}
 */
function matches(selection, text) {
  const [{ subject }, wanted] = [selection.viewer, plain(text)];
  const numbers = text
    .replace(/^[([]|[)\]]$/g, "")
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
  const place = numbers.length > 1 && !numbers.some(Number.isNaN) ? subject.locate(numbers) : null;
  if (place) return [() => selection.goTo(place.box, place.words)];
  const all = [
    ...subject.names.map((name, net) => ({ name, go: () => selection.pick(net, true) })),
    ...(subject.cells?.names ?? []).map((name, cell) => ({
      name,
      go: () => subject.cells && selection.goTo(subject.cells.boxOf(cell), `cell ${name}`),
    })),
  ];
  /** @type {(name: string) => number} */
  const rank = (name) => (name === text ? 0 : plain(name) === wanted ? 1 : 2);
  return all
    .filter(({ name }) => plain(name).includes(wanted))
    .sort((a, b) => rank(a.name) - rank(b.name))
    .map(({ go }) => go);
}

/** @param {Selection} selection */
export function startSearch(selection) {
  const box = find("#search", HTMLInputElement);
  let turn = 0;
  box.addEventListener("input", () => (turn = 0));
  box.addEventListener("keydown", ({ key }) => {
    const text = box.value.trim();
    if (key !== "Enter" || !text) return;
    const found = matches(selection, text);
    const place = turn++ % found.length;
    if (found.length === 0) return selection.say(`No net, cell or place matches “${text}”.`);
    found[place]();
    if (found.length > 1)
      find("#selection", HTMLElement).prepend(`${grouped(place + 1)} of ${grouped(found.length)} · `);
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    box.select();
  });
}
