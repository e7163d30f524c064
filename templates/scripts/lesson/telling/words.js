// Pieces of sentences.

import { grouped } from "scripts/page.js";
/** @import { Topic } from "scripts/lesson/types.js" */

/** @type {Record<Topic, string>} */
export const TOPICS = { lee: "Lee’s wave", cost: "The wave by cost", astar: "A*", negotiation: "Negotiation" };

const MOST_NAMED = 3;
const LIST = new Intl.ListFormat("en-GB");

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count === 0 ? "no" : grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {(string | false)[]} parts Those that are false are left out. */
export function listed(parts) {
  return LIST.format(parts.filter((part) => part !== false));
}

/**
 * @param {string[]} names By net.
 * @param {number[]} nets
 */
export function named(names, nets) {
  const shown = nets.length > MOST_NAMED + 1 ? nets.slice(0, MOST_NAMED) : nets;
  const rest = nets.length - shown.length;
  return listed([...shown.map((net) => `“${names[net]}”`), rest > 0 && counted(rest, "other net")]);
}

/** @param {number} cost One that need not be whole. */
export function rounded(cost) {
  return cost.toLocaleString("en-US", { maximumFractionDigits: cost < 1 ? 2 : cost < 10 ? 1 : 0 });
}
