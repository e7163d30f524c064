// The grid as one net's search meets it: which cells are free, and what each move costs. Cells are indices.

import { OBSTACLE } from "scripts/grid/board.js";
import { CellMap, cellAt, cellsOf } from "scripts/grid/cells.js";
/** @import { Board } from "scripts/grid/board.js" */

/** The axes of a move. */
export const [ALONG_X, ALONG_Y, VIA] = [0, 1, 2];
const [PIN, WIRE] = [1, 2];

export class Maze {
  /**
   * @param {Board} board
   * @param {number} net
   * @param {boolean} isAlone Other nets' wires are then no walls, though their pins are.
   */
  constructor(board, net, isAlone) {
    const { width, height, layers, nets, costs } = board.scene;
    this.board = board;
    this.net = net;
    this.isAlone = isAlone;
    this.width = width;
    this.area = width * height;
    this.size = this.area * layers.length;
    this.costs = { step: costs[0], wrongWay: costs[1], via: costs[2], bend: costs[3] };
    this.pins = nets[net].pins.map((pin) => board.indexOf(pin));
    /** What other nets have on each cell. */
    this.taken = new CellMap(board);
    /** 2 more than the terrain of each cell that has been looked up. */
    this.terrain = new CellMap(board);
  }

  /** Marks the other nets, with a pause after each. */
  *survey() {
    const { board, taken } = this;
    for (const [number, other] of board.scene.nets.entries()) {
      if (number === this.net) continue;
      for (const cell of cellsOf(board, other)) taken.set(cell, taken.get(cell) || WIRE);
      for (const pin of other.pins) taken.set(board.indexOf(pin), PIN);
      yield;
    }
    for (const pin of this.pins) taken.set(pin, 0);
  }

  /**
   * A cell's cost, or OBSTACLE.
   * @param {number} cell
   */
  weight(cell) {
    const { board, terrain } = this;
    if (terrain.get(cell) === 0) terrain.set(cell, 2 + board.scene.terrain[2 * board.runAt(cell) + 1]);
    return terrain.get(cell) - 2;
  }

  /** @param {number} cell */
  isFree(cell) {
    const taken = this.taken.get(cell);
    return (taken === 0 || (taken === WIRE && this.isAlone)) && this.weight(cell) !== OBSTACLE;
  }

  /** @param {number} cell */
  isOthers(cell) {
    return this.taken.get(cell) !== 0;
  }

  /**
   * The cell one move away, or -1 beyond the grid.
   * @param {number} cell
   * @param {number} move From 0 to 5: twice the axis, and 1 more for the way back.
   */
  neighbour(cell, move) {
    const stride = move < 2 ? 1 : move < 4 ? this.width : this.area;
    const span = move < 2 ? this.width : move < 4 ? this.area : this.size;
    const offset = move % 2 === 0 ? stride : -stride;
    const place = (cell % span) + offset;
    return place >= 0 && place < span ? cell + offset : -1;
  }

  /**
   * @param {number} from
   * @param {number} to A neighbour.
   */
  axisOf(from, to) {
    const stride = Math.abs(to - from);
    return stride === this.area ? VIA : stride === this.width ? ALONG_Y : ALONG_X;
  }

  /**
   * Layers take turns, starting along x.
   * @param {number} cell
   * @param {number} axis
   */
  isWrongWay(cell, axis) {
    return this.board.scene.hasDirections && axis !== VIA && axis !== Math.floor(cell / this.area) % 2;
  }

  /**
   * @param {number} cell
   * @param {number} axis
   */
  moveCost(cell, axis) {
    return axis === VIA ? this.costs.via : this.isWrongWay(cell, axis) ? this.costs.wrongWay : this.costs.step;
  }

  /**
   * What the way to the nearest target would cost on an empty grid without bends, which is never too much.
   * @param {number[]} targets
   * @returns {(cell: number) => number}
   */
  estimator(targets) {
    const { width, height, hasDirections, weightRange } = this.board.scene;
    const { step, wrongWay, via } = this.costs;
    const places = targets.map((target) => cellAt(this.board, target));
    const leastStep = hasDirections ? Math.min(step, wrongWay) : step;
    const [perStep, perVia] = [leastStep + weightRange[0], via + weightRange[0]];
    const surcharge = hasDirections ? wrongWay - leastStep : 0;
    return (cell) => {
      const row = Math.floor(cell / width);
      const [layer, x, y] = [Math.floor(row / height), cell % width, row % height];
      let least = Infinity;
      for (const place of places) {
        const [vias, alongX, alongY] = [Math.abs(place[0] - layer), Math.abs(place[1] - x), Math.abs(place[2] - y)];
        // To stay on one layer means wrong-way steps, or a hop to the next layer and back.
        const across = vias > 0 ? 0 : Math.min((layer % 2 === 0 ? alongY : alongX) * surcharge, 2 * perVia);
        least = Math.min(least, (alongX + alongY) * perStep + vias * perVia + across);
      }
      return least;
    };
  }

  /**
   * The axes of the edges that meet on each cell.
   * @param {[number, number][]} edges
   */
  joints(edges) {
    /** @type {Map<number, number[]>} */
    const joints = new Map(this.pins.slice(0, 1).map((pin) => [pin, []]));
    for (const edge of edges)
      for (const cell of edge) joints.set(cell, [...(joints.get(cell) ?? []), this.axisOf(...edge)]);
    return joints;
  }

  /**
   * A wire's figures, by the rules of `src/check/grid/tally.rs`.
   * @param {[number, number][]} edges
   */
  tally(edges) {
    const tally = { cost: 0, steps: 0, wrongWay: 0, vias: 0, bends: 0 };
    for (const [from, to] of edges) {
      const axis = this.axisOf(from, to);
      tally.cost += this.moveCost(from, axis);
      tally[axis === VIA ? "vias" : "steps"]++;
      if (this.isWrongWay(from, axis)) tally.wrongWay++;
    }
    for (const [cell, axes] of this.joints(edges)) {
      tally.cost += this.weight(cell);
      if (axes.length === 2 && axes.includes(ALONG_X) && axes.includes(ALONG_Y)) tally.bends++;
    }
    tally.cost += tally.bends * this.costs.bend;
    return tally;
  }
}
