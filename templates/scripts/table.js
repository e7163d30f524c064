// The cost table: sorting, filtering, totals and CSV. Only the first rows are on the page at a time.

import { carryFilterOver, carryOver, download, find, findAll, grouped, onClick } from "scripts/page.js";

const PAGE_OF_ROWS = 200;
const MOST_PRINTED_ROWS = 2000;
/** The name and the status come first, and the rest are numbers. */
const TEXT_COLUMNS = 2;

export class NetTable {
  constructor() {
    this.body = find("#nets tbody", HTMLTableSectionElement);
    this.headings = findAll("#nets thead th", HTMLElement);
    this.filter = find("#filter", HTMLInputElement);
    this.more = find("#more", HTMLButtonElement);
    /** In the order in which they were written. */
    this.rows = [...this.body.rows];
    this.matching = this.rows;
    /** As they were written, since a sum of rounded lengths drifts. */
    this.totals = findAll("#nets tfoot tr > *", HTMLElement).map((cell) => cell.textContent ?? "");
    /** @type {HTMLTableRowElement[]} */
    this.byNet = new Array(this.rows.length);
    for (const row of this.rows) this.byNet[Number(row.dataset.net)] = row;
    /** @type {HTMLTableRowElement | null} */
    this.marked = null;
    this.limit = PAGE_OF_ROWS;
    /** @type {{column: number, sign: number} | null} */
    this.sorting = null;

    this.sorting = carryOver("sorting", () => this.sorting);
    carryFilterOver(this.filter);
    this.headings.forEach((heading, column) => heading.addEventListener("click", () => this.sortBy(column)));
    this.filter.addEventListener("input", () => this.arrange());
    onClick("#more", () => this.show(this.limit * 2));
    onClick("#csv", () => this.download());
    addEventListener("beforeprint", () => this.show(MOST_PRINTED_ROWS));
    if (this.sorting || this.filter.value) this.arrange();
    else this.show(PAGE_OF_ROWS);
  }

  names() {
    return this.byNet.map((row) => textOf(row, 0));
  }

  /**
   * A net's row in words.
   * @param {number} net
   */
  describe(net) {
    const row = this.byNet[net];
    const headings = this.headings.map((heading) => heading.textContent?.toLowerCase());
    const figures = ["cost", "lower bound", "length", "length (µm)", "vias", "bends"]
      .filter((name) => headings.includes(name))
      .map((name) => `${name} ${textOf(row, headings.indexOf(name))}`.replace(/ \((.+)\)( .+)/, "$2 $1"));
    return `${textOf(row, 0)}: ${row.cells[1].title.replaceAll("`", "") || figures.join(", ")}`;
  }

  /** @param {number} column Numbers start with the highest, as those are looked for. */
  sortBy(column) {
    const first = column < TEXT_COLUMNS ? 1 : -1;
    this.sorting = { column, sign: this.sorting?.column === column ? -this.sorting.sign : first };
    this.arrange();
  }

  arrange() {
    const words = this.filter.value.toLowerCase().split(/\s+/);
    this.matching = this.rows.filter((row) => words.every((word) => searchedText(row).includes(word)));
    const { column, sign } = this.sorting ?? { column: -1, sign: 0 };
    if (this.headings[column]) {
      const { compare } = new Intl.Collator("en", { numeric: true });
      const keyed = this.matching.map((row) => ({ row, text: textOf(row, column), number: numberOf(row, column) }));
      keyed.sort((a, b) => sign * (column < TEXT_COLUMNS ? compare(a.text, b.text) : a.number - b.number));
      this.matching = keyed.map(({ row }) => row);
    }
    this.headings.forEach(
      (heading, place) => (heading.ariaSort = place !== column ? null : sign > 0 ? "ascending" : "descending"),
    );
    const { cells } = find("#nets tfoot tr", HTMLTableRowElement);
    const share = this.matching.length < this.rows.length ? `${grouped(this.matching.length)} of ` : "";
    cells[1].textContent = `${share}${grouped(this.rows.length)} net${this.rows.length === 1 ? "" : "s"}`;
    for (let place = TEXT_COLUMNS; place < cells.length; place++) {
      const [total, sum] = [this.totals[place], this.matching.reduce((sum, row) => sum + numberOf(row, place), 0)];
      cells[place].textContent = share ? grouped(sum, total.split(".")[1]?.length) : total;
    }
    this.show(PAGE_OF_ROWS);
  }

  /** @param {number} limit The marked row is shown even if it comes later or is filtered out. */
  show(limit) {
    this.limit = limit;
    const shown = new Set(this.matching.slice(0, limit));
    if (this.marked) shown.add(this.marked);
    const rows = document.createDocumentFragment();
    this.body.replaceChildren();
    for (const row of shown) rows.appendChild(row).classList.remove("later");
    this.body.append(rows);
    this.more.hidden = this.matching.length <= limit;
    this.more.textContent = `Show more (${grouped(this.matching.length - limit)} not shown)`;
  }

  /** @param {number | null} net */
  mark(net) {
    if (this.marked) this.marked.ariaCurrent = null;
    this.marked = net === null ? null : this.byNet[net];
    if (!this.marked) return;
    this.marked.ariaCurrent = "true";
    if (!this.marked.isConnected) this.show(this.limit);
    // Only the table scrolls, so that the layout stays under the pointer.
    const scroller = find("#nets .scroller", HTMLElement);
    const [row, box] = [this.marked.getBoundingClientRect(), scroller.getBoundingClientRect()];
    if (row.top < box.top + row.height || row.bottom > box.bottom - row.height)
      scroller.scrollTop += row.top - box.top - 2 * row.height;
  }

  download() {
    const header = this.headings.map((heading) => csvText(heading.textContent ?? ""));
    const lines = this.matching.map((row) =>
      this.headings.map((_, column) =>
        column < TEXT_COLUMNS ? csvText(textOf(row, column)) : textOf(row, column).replace(/[^\d.]/g, ""),
      ),
    );
    // The byte order mark tells Excel that the names are UTF-8.
    const file = new Blob(["\ufeff", ...[header, ...lines].map((line) => `${line.join(",")}\r\n`)], {
      type: "text/csv",
    });
    download(file, "csv");
  }
}

/**
 * @param {HTMLTableRowElement} row
 * @param {number} column
 */
function textOf(row, column) {
  return row.cells[column].textContent?.trim() ?? "";
}

/**
 * @param {HTMLTableRowElement} row
 * @param {number} column
 */
function numberOf(row, column) {
  return Number(textOf(row, column).replace(/[^\d.]/g, ""));
}

/** @param {HTMLTableRowElement} row Its name and status, and the other words that people use for that status. */
function searchedText(row) {
  const status = textOf(row, 1);
  const synonyms = row.cells[1].title ? `not routed unrouted failed ${status.replaceAll(" ", "_")}` : "routed";
  return `${textOf(row, 0)} ${status} ${synonyms}`.toLowerCase();
}

/** @param {string} text A leading apostrophe keeps a spreadsheet from running it as a formula. */
function csvText(text) {
  return `"${text.replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
}
