// The film of the textbook's wave for one net.

import { OBSTACLE } from "scripts/grid/board.js";
/** @import { Board } from "scripts/grid/board.js" */
/** @import { Cell, Net, Wave, Wire } from "scripts/grid/types.js" */
/** @import { Film, Frame } from "scripts/types.js" */

const LARGEST_WAVE_AREA = 100 * 100;
const MOST_WAVES = 12;

/**
 * Lee's algorithm as it is taught: every step counts 1, and the other nets stay where they ended up.
 * @param {Board} board
 * @param {number | null} net
 * @returns {Film | string}
 */
export function waveFilm(board, net) {
  const { width, height, nets } = board.scene;
  if (width * height > LARGEST_WAVE_AREA) return "The wave is shown on grids of up to 100 × 100.";
  if (net === null) return "Pick a net in the layout or the table to see its wave.";
  const taken = new Set(
    nets.flatMap((other, number) => (number === net ? [] : cellsOf(other).map((cell) => board.indexOf(cell)))),
  );
  const wires = nets.map((other, number) => (number === net ? undefined : other));
  let [tree, waiting] = [nets[net].pins.slice(0, 1), nets[net].pins.slice(1)];
  const cap = waiting.length > MOST_WAVES ? ` (capped at ${MOST_WAVES} waves)` : "";
  /** @type {(() => Frame<Wire, Wave>)[]} */
  const frames = [];
  for (let count = 0; count < MOST_WAVES && waiting.length > 0; count++) {
    const { reached, path } = spread(board, tree, waiting, taken);
    const [before, furthest] = [tree, reached[reached.length - 1][1]];
    /** @type {(text: string, front: number, traced: number) => void} */
    const add = (text, front, traced) => {
      const caption = `Textbook wave, each step counting 1, not the router's own search: ${text}${cap}`;
      frames.push(() => ({
        caption,
        wires,
        wave: {
          net,
          front,
          reached: reached.filter(([, distance]) => distance <= front),
          path: [...before, ...path.slice(0, traced)],
        },
      }));
    };
    for (let front = 0; front <= furthest; front++) add(`distance ${front}`, front, 0);
    if (path.length === 0) {
      add("it dies out before it reaches a pin", Infinity, 0);
      break;
    }
    path.forEach((_, place) => add(`tracing back from ${board.label(path[0])}`, Infinity, place + 1));
    tree = [...tree, ...path];
    waiting = waiting.filter((pin) => board.indexOf(pin) !== board.indexOf(path[0]));
  }
  return frames.length > 0
    ? { length: frames.length, topic: `of ${board.names[net]}'s wave`, frame: (position) => frames[position]() }
    : "This net has one pin, so it needs no wave.";
}

/**
 * Spreads from the sources to the nearest goal. The path leads back from there, and is empty if no goal is reached.
 * @param {Board} board
 * @param {Cell[]} sources
 * @param {Cell[]} goals
 * @param {Set<number>} taken
 */
function spread(board, sources, goals, taken) {
  const wanted = new Set(goals.map((goal) => board.indexOf(goal)));
  /** @type {[Cell, number][]} */
  const reached = sources.map((cell) => [cell, 0]);
  /** @type {Map<number, Cell | null>} */
  const cameFrom = new Map(sources.map((cell) => [board.indexOf(cell), null]));
  for (const [cell, distance] of reached) {
    if (wanted.has(board.indexOf(cell))) {
      /** @type {Cell[]} */
      const path = [];
      for (let here = cell, from; (from = cameFrom.get(board.indexOf(here))); here = from) path.push(here);
      return { reached: reached.filter(([, other]) => other <= distance), path };
    }
    const [layer, x, y] = cell;
    /** @type {Cell[]} */
    const neighbours = [
      [layer, x + 1, y],
      [layer, x - 1, y],
      [layer, x, y + 1],
      [layer, x, y - 1],
      [layer + 1, x, y],
      [layer - 1, x, y],
    ];
    for (const next of neighbours) {
      const index = board.indexOf(next);
      if (!board.contains(next) || cameFrom.has(index) || taken.has(index) || board.terrainAt(next) === OBSTACLE)
        continue;
      cameFrom.set(index, cell);
      reached.push([next, distance + 1]);
    }
  }
  return { reached, path: [] };
}

/** @param {Net} net */
function cellsOf({ pins, runs, vias }) {
  const cells = [...pins];
  for (const [lower, x, y] of vias) cells.push([lower, x, y], [lower + 1, x, y]);
  for (const [layer, x, y, alongX, alongY] of runs) {
    for (let step = 0; step <= alongX + alongY; step++)
      cells.push([layer, x + Math.min(step, alongX), y + Math.min(step, alongY)]);
  }
  return cells;
}
