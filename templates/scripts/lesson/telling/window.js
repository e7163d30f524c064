// The part of the grid that a story is shown in.

/** @import { Board } from "scripts/grid/board.js" */
/** @import { Box } from "scripts/types.js" */

/**
 * All of a grid of up to `mostCells` on a layer, and else the boxes with a margin.
 * @param {Board} board
 * @param {Box[]} boxes
 * @param {number} mostCells
 * @returns {Box}
 */
export function windowAround({ scene: { width, height } }, boxes, mostCells) {
  const [left, top] = [Math.min(...boxes.map((box) => box.left)), Math.min(...boxes.map((box) => box.top))];
  const [right, bottom] = [Math.max(...boxes.map((box) => box.right)), Math.max(...boxes.map((box) => box.bottom))];
  const margin = width * height <= mostCells ? Infinity : 3 + Math.floor(Math.max(right - left, bottom - top) / 6);
  return {
    left: Math.max(left - margin, 0),
    top: Math.max(top - margin, 0),
    right: Math.min(right + margin, width),
    bottom: Math.min(bottom + margin, height),
  };
}
