// Routes a whole net by one search: each wave starts from the tree so far, and adds the nearest pin to it.

import { OBSTACLE } from "scripts/grid/board.js";
import { VIA } from "scripts/lesson/searching/maze.js";
import { Wave } from "scripts/lesson/searching/wave.js";
/** @import { Maze } from "scripts/lesson/searching/maze.js" */
/** @import { Search } from "scripts/lesson/types.js" */

/** For all waves of a net. It bounds a tab's memory, and is enough to flood two layers of 1000 × 1000. */
const MOST_OFFERS = 4_500_000;

/**
 * @typedef {object} Tree
 * @property {Search} search
 * @property {Wave[]} waves
 * @property {[number, number][]} edges
 * @property {number} expanded
 * @property {boolean} isComplete
 * @property {{pin: number, owner?: number}} [badPin] One that lies on an obstacle, or that an earlier net owns.
 */

/**
 * Pauses often, so that a page stays alive.
 * @param {Maze} maze
 * @param {Search} search
 * @returns {Generator<void, Tree>}
 */
export function* grow(maze, search) {
  /** @type {Tree} */
  const tree = { search, waves: [], edges: [], expanded: 0, isComplete: false, badPin: badPinOf(maze) };
  if (tree.badPin) return tree;
  let [targets, room] = [maze.pins.slice(1), MOST_OFFERS];
  while (targets.length > 0) {
    const wave = new Wave(maze, search, targets);
    const label = search === "lee" || tree.waves.length > 0 ? 0 : maze.weight(maze.pins[0]);
    // A branch can make a bend only where it leaves a loose end.
    const sources = [...maze.joints(tree.edges)].map(([cell, axes]) => ({
      cell,
      label,
      axis: axes.length === 1 ? axes[0] : VIA,
    }));
    yield* wave.spread(sources, room);
    tree.waves.push(wave);
    tree.expanded += wave.expanded;
    room -= wave.offers.label.length;
    if (wave.path.length === 0) return tree;
    wave.path.slice(1).forEach(({ cell }, place) => tree.edges.push([wave.path[place].cell, cell]));
    targets = targets.filter((target) => target !== wave.path[0].cell);
    yield;
  }
  return { ...tree, isComplete: true };
}

/** @param {Maze} maze */
function badPinOf(maze) {
  const { board, pins, net } = maze;
  const buried = pins.find((pin) => maze.weight(pin) === OBSTACLE);
  if (buried !== undefined) return { pin: buried };
  const own = new Set(pins);
  for (const [owner, earlier] of board.scene.nets.slice(0, net).entries()) {
    const pin = earlier.pins.map((cell) => board.indexOf(cell)).find((cell) => own.has(cell));
    if (pin !== undefined) return { pin, owner };
  }
  return undefined;
}
