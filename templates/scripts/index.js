// A page that is one table: the index, or a class.

import { findAll } from "scripts/page.js";
import { start as startShell } from "scripts/shell.js";
import { Table } from "scripts/table.js";

/** A long path then wraps between its words, and not within one. */
function allowBreaks() {
  for (const name of findAll("#reports strong", HTMLElement)) {
    const words = name.textContent?.split(/(?<=[/_])/) ?? [];
    name.replaceChildren(...words.flatMap((word) => [word, document.createElement("wbr")]));
  }
}

export function start() {
  startShell();
  allowBreaks();
  if (document.querySelector("#reports")) new Table("#reports").start();
}
