// The shapes of the data that the scripts share. Only the type checker reads this file.
// `src/report/scene.rs` writes a Scene, and `src/daemon/live.rs` writes News.

/** @typedef {[layer: number, x: number, y: number]} Cell */
/** @typedef {[layer: number, x: number, y: number, alongX: number, alongY: number]} Run */
/** @typedef {{runs: Run[], vias: Cell[]}} Wire A via is given by its lower cell. */
/** @typedef {Wire & {pins: Cell[], trouble?: {cells: Cell[], nets: number[]}}} Net */
/** @typedef {{stage: string} | {net: number, wire?: Wire}} Step A net without a wire is ripped up. */

/**
 * @typedef {object} Scene
 * @property {number} width
 * @property {number} height
 * @property {string[]} layers Each layer's title.
 * @property {"lower-left" | "top-left"} origin
 * @property {number | null} firstLayer
 * @property {boolean} hasDirections
 * @property {number[]} terrain Pairs of a count and a cost, where -1 is an obstacle.
 * @property {[number, number]} weightRange
 * @property {Net[]} nets
 * @property {[layer: number, x: number, y: number, fights: number][]} heat The hottest first.
 * @property {Cell[]} marks
 * @property {Step[]} replay
 * @property {number} omitted How many later steps the replay lacks.
 */

/** @typedef {{name: string, stage: string, percent: number} | {name: string, fault: string}} News */

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box In columns and rows from the top left. */

/**
 * One moment of a replay.
 * @typedef {object} Frame
 * @property {string} caption
 * @property {(Wire | undefined)[]} wires By net.
 * @property {number} [active] The net that has just moved.
 * @property {Wire} [ripped] What it has just lost.
 * @property {{net: number, reached: [Cell, number][], front: number, path: Cell[]}} [wave]
 */

/**
 * @typedef {object} Film
 * @property {number} length
 * @property {(position: number) => Frame} frame
 */

/**
 * What all panels show.
 * @typedef {object} Look
 * @property {Colours} colours
 * @property {number | null} picked
 * @property {boolean} hasNames
 * @property {boolean} hasHeat
 * @property {Frame | null} frame
 */

/** @typedef {Record<"paper" | "ink" | "muted" | "frame" | "lines" | "obstacle" | "shade" | "unrouted" | "heat", string> & {nets: string[]}} Colours */

export {};
