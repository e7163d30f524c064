// Draws mazeroute's own wires as thin lines over the judged ones.

import { cornersOf, unpackWire } from "scripts/grid/board.js";
/** @import { Board } from "scripts/grid/board.js" */
/** @import { GridBrush } from "scripts/grid/brush.js" */
/** @import { Look } from "scripts/types.js" */

/** With more such wires in view than this, they would hide the judged ones, and show only for a pick. */
const CROWD = 150;

export class ReferenceWires {
  /** @param {Board} board */
  constructor(board) {
    this.wires = board.scene.referenceWires.map((packed) => (packed ? unpackWire(packed) : null));
    /** By net, around both its wires. */
    this.boxes = board.scene.nets.map((own, net) => {
      const wire = this.wires[net];
      return wire ? board.boxAround([...own.pins, ...cornersOf(own), ...cornersOf(wire)]) : board.boxes[net];
    });
  }

  /**
   * @param {GridBrush} brush
   * @param {number[]} layers
   * @param {Look} look
   */
  draw(brush, layers, { picked, mark, switches, frame }) {
    if (!switches.has("reference") || frame || mark !== null) return;
    const nets = picked === null ? [...this.wires.keys()].filter((net) => brush.sees(this.boxes[net])) : [picked];
    const wires = nets.flatMap((net) => this.wires[net] ?? []);
    if (wires.length > CROWD) return;
    const runs = wires.flatMap((wire) => wire.runs).filter(([layer]) => layers.includes(layer));
    const vias = wires.flatMap((wire) => wire.vias).filter(([low]) => layers.includes(low) || layers.includes(low + 1));
    const width = Math.min(Math.max(0.1 * brush.scale, 1), 3);
    brush.ink(brush.colours.ink);
    for (const run of runs) brush.bar(run, width);
    for (const via of vias) brush.outline(via, Math.max(0.45 * brush.scale, 4));
  }
}
