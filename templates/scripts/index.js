// The index's filter.

import { carryFilterOver, find, findAll } from "scripts/page.js";
import { start as startShell } from "scripts/shell.js";

export function start() {
  startShell();
  const filter = find("#filter", HTMLInputElement);
  const cards = findAll("#reports li", HTMLElement);
  const apply = () => {
    const words = filter.value.toLowerCase().split(/\s+/);
    for (const card of cards) {
      const text = [...card.querySelectorAll("strong, .states")]
        .map((part) => part.textContent)
        .join(" ")
        .toLowerCase();
      card.hidden = !words.every((word) => text.includes(word));
    }
    find("#no-match", HTMLElement).hidden = cards.length === 0 || cards.some((card) => !card.hidden);
  };
  carryFilterOver(filter);
  filter.addEventListener("input", apply);
  apply();
}
