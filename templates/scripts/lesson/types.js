// What the lesson's scripts share. Only the type checker reads this file.

/** @import { Cell, Wire } from "scripts/grid/types.js" */
/** @import { Progress, Wave } from "scripts/lesson/searching/wave.js" */
/** @import { Box } from "scripts/types.js" */

/** @typedef {"lee" | "cost" | "astar"} Search */
/** @typedef {Search | "negotiation"} Topic */

/** @typedef {{topic: Topic, net: number, isAlone: boolean}} Choice A net that is alone meets no other wires. */

/**
 * A kind of mark in the picture.
 * @typedef {"source" | "target" | "expanded" | "frontier" | "estimate" | "backtrace" | "tree" | "wire" | "via" |
 *   "other" | "obstacle" | "weight" | "router" | "overused" | "history" | "ripped"} Mark
 */

/**
 * What is drawn of a search. Cells that are numbers are indices.
 * @typedef {object} SearchView
 * @property {number} net
 * @property {boolean} isAlone
 * @property {Cell[]} targets The pins that are not joined yet.
 * @property {number[][]} tree The paths that are wire by now.
 * @property {{wave: Wave, progress: Progress, traced: number}} [labels] So many cells of its path are traced back.
 * @property {Wire} [routersWire]
 */

/**
 * What is drawn of negotiation.
 * @typedef {object} NegotiationView
 * @property {(Wire | undefined)[]} wires By net.
 * @property {number[]} lit The nets that the sentence is about.
 * @property {Wire[]} ripped
 * @property {Cell[]} overused
 * @property {Map<number, number>} history
 * @property {number} mostHistory In the whole run.
 */

/** @typedef {{heading: string, sentence: string} & ({search: SearchView} | {negotiation: NegotiationView})} Frame */

/**
 * One topic, step by step.
 * @typedef {object} Story
 * @property {string} title
 * @property {string} summary Its figures, in a few words.
 * @property {number} length
 * @property {Box} window What is in view at first.
 * @property {[Mark, string][]} legend
 * @property {[title: string, step: number][]} moments
 * @property {(step: number) => Frame} frame
 */

export {};
