// A page that is one table: the index, or a class.

import { start as startShell } from "scripts/shell.js";
import { Table } from "scripts/table.js";

export function start() {
  startShell();
  if (document.querySelector("#reports")) new Table("#reports").start();
}
