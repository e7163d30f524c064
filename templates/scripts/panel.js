// One canvas, which shows one layer or several overlaid.

import { drawAxes, drawBackdrop, drawHeat, penOf } from "scripts/backdrop.js";
import { Brush } from "scripts/brush.js";
import { drawNets } from "scripts/wires.js";
/** @import { Board } from "scripts/board.js" */
/** @import { Camera } from "scripts/camera.js" */
/** @import { Cell, Look } from "scripts/types.js" */

/** Room around the drawing area for the title and the axes, in pixels. */
export const GUTTER = { left: 38, top: 22, right: 10, bottom: 20 };

export class Panel {
  /**
   * @param {Board} board
   * @param {Camera} camera
   * @param {number[]} layers
   */
  constructor(board, camera, layers) {
    this.board = board;
    this.camera = camera;
    this.layers = layers;
    this.title =
      layers.length === 1 ? board.scene.layers[layers[0]] : layers.map((layer) => `M${layer + 1}`).join(" + ");
    this.canvas = Object.assign(document.createElement("canvas"), { role: "img", ariaLabel: this.title });
    /** The last full drawing, and the box that it shows. */
    this.still = { canvas: document.createElement("canvas"), covered: camera.covered() };
  }

  /** Fits the canvas to its place on the page, and gives the size of the drawing area. */
  measure() {
    const { clientWidth, clientHeight } = this.canvas;
    const [width, height] = [
      Math.max(clientWidth - GUTTER.left - GUTTER.right, 1),
      Math.max(clientHeight - GUTTER.top - GUTTER.bottom, 1),
    ];
    Object.assign(this.canvas, {
      width: Math.round(clientWidth * devicePixelRatio),
      height: Math.round(clientHeight * devicePixelRatio),
    });
    Object.assign(this.still.canvas, {
      width: Math.ceil(width * devicePixelRatio),
      height: Math.ceil(height * devicePixelRatio),
    });
    return { width, height };
  }

  /** @param {Look} look */
  draw(look) {
    const brush = this.cleared(this.still.canvas, look, 0, 0);
    drawBackdrop(brush, this.layers);
    if (look.hasHeat) drawHeat(brush, this.layers);
    drawNets(brush, this.layers, look);
    this.still.covered = this.camera.covered();
    this.showStill(look);
  }

  /**
   * Shows the last full drawing where the camera now puts it, which is quick however much it holds.
   * @param {Look} look
   */
  showStill(look) {
    const brush = this.cleared(this.canvas, look, GUTTER.left, GUTTER.top);
    const [{ pen }, { canvas, covered }, { width, height }] = [brush, this.still, this.camera.size];
    const stretch = ((covered.right - covered.left) * brush.scale) / width / devicePixelRatio;
    pen.save();
    pen.beginPath();
    pen.rect(0, 0, width, height);
    pen.clip();
    pen.drawImage(
      canvas,
      brush.snap(brush.across(covered.left)),
      brush.snap(brush.down(covered.top)),
      canvas.width * stretch,
      canvas.height * stretch,
    );
    pen.restore();
    drawAxes(brush, this.title);
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Look} look
   * @param {number} left
   * @param {number} top
   */
  cleared(canvas, { colours }, left, top) {
    const brush = new Brush(penOf(canvas), this.board, this.camera, colours);
    brush.pen.resetTransform();
    brush.ink(colours.paper);
    brush.pen.fillRect(0, 0, canvas.width, canvas.height);
    brush.pen.setTransform(
      brush.density,
      0,
      0,
      brush.density,
      Math.round(left * brush.density),
      Math.round(top * brush.density),
    );
    return brush;
  }

  /**
   * Where an event happened, in pixels from the corner of the drawing area.
   * @param {{clientX: number, clientY: number}} event
   * @returns {[number, number]}
   */
  pointOf({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [clientX - left - GUTTER.left, clientY - top - GUTTER.top];
  }

  /**
   * The cell at a point, and the net on or beside it. The top layer comes first.
   * @param {[number, number]} point
   * @returns {{cell: Cell, net: number | null} | null}
   */
  under([x, y]) {
    const REACH_PIXELS = 4;
    const [{ board, camera }, { left, top }] = [this, this.camera.covered()];
    const { scale } = camera.view;
    const hits = this.layers.map((layer) => {
      /** @type {Cell} */
      const cell = [layer, Math.floor(left + x / scale), board.flip(Math.floor(top + y / scale))];
      return { cell, net: board.netNear(cell, Math.floor(REACH_PIXELS / scale)) };
    });
    const hit = hits.findLast(({ net }) => net !== null) ?? hits.at(0);
    return hit && board.contains(hit.cell) ? hit : null;
  }
}
