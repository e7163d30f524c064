// Draws cells, runs and text where the camera puts them, with edges on whole pixels.

/** @import { Board } from "scripts/board.js" */
/** @import { Camera } from "scripts/camera.js" */
/** @import { Box, Cell, Colours } from "scripts/types.js" */

/** From this many pixels a cell, the grid and the nets' names are drawn. */
export const LEGIBLE_CELL = 9;

export class Brush {
  /**
   * @param {CanvasRenderingContext2D} pen Its origin is the corner of the drawing area.
   * @param {Board} board
   * @param {Camera} camera
   * @param {Colours} colours
   */
  constructor(pen, board, camera, colours) {
    this.pen = pen;
    this.board = board;
    this.colours = colours;
    this.scale = camera.view.scale;
    this.covered = camera.covered();
    this.visible = camera.visible();
    this.density = devicePixelRatio;
  }

  /** @param {number} column */
  across(column) {
    return (column - this.covered.left) * this.scale;
  }

  /** @param {number} row */
  down(row) {
    return (row - this.covered.top) * this.scale;
  }

  /**
   * @param {Cell} cell
   * @returns {[number, number]}
   */
  centre([, x, y]) {
    return [this.across(x + 0.5), this.down(this.board.flip(y) + 0.5)];
  }

  /** @param {number} pixels */
  snap(pixels) {
    return Math.round(pixels * this.density) / this.density;
  }

  /** @param {Box} box */
  sees({ left, top, right, bottom }) {
    return (
      right > this.visible.left && left < this.visible.right && bottom > this.visible.top && top < this.visible.bottom
    );
  }

  /**
   * @param {string} colour
   * @param {number} [alpha]
   */
  ink(colour, alpha = 1) {
    this.pen.fillStyle = this.pen.strokeStyle = colour;
    this.pen.globalAlpha = alpha;
  }

  /**
   * A run, or one cell, as a bar that is `width` pixels wide.
   * @param {number[]} run
   * @param {number} width
   */
  bar([, x, y, alongX = 0, alongY = 0], width) {
    const row = Math.min(this.board.flip(y), this.board.flip(y + alongY));
    const [left, top] = [this.across(x + 0.5) - width / 2, this.down(row + 0.5) - width / 2];
    const [right, bottom] = [left + alongX * this.scale, top + alongY * this.scale];
    if (width < 2) {
      this.pen.fillRect(left, top, right - left + width, bottom - top + width);
    } else {
      const [fromX, fromY, side] = [this.snap(left), this.snap(top), this.snap(width)];
      this.pen.fillRect(fromX, fromY, this.snap(right) - fromX + side, this.snap(bottom) - fromY + side);
    }
  }

  /**
   * A square is quicker to draw, and at a few pixels looks the same.
   * @param {Cell} cell
   * @param {number} width
   */
  dot(cell, width) {
    if (width < 4) {
      this.bar(cell, width);
      return;
    }
    this.pen.beginPath();
    this.pen.arc(...this.centre(cell), width / 2, 0, 2 * Math.PI);
    this.pen.fill();
  }

  /**
   * @param {Cell} cell
   * @param {number} width
   */
  outline(cell, width) {
    const [x, y] = this.centre(cell);
    this.pen.lineWidth = 2;
    this.pen.strokeRect(x - width / 2, y - width / 2, width, width);
  }

  /**
   * @param {Cell[]} cells
   * @param {number} width
   * @param {number[]} [dashes]
   */
  thread(cells, width, dashes = []) {
    const { pen } = this;
    pen.lineWidth = width;
    pen.setLineDash(dashes);
    pen.beginPath();
    for (const cell of cells) pen.lineTo(...this.centre(cell));
    pen.stroke();
    pen.setLineDash([]);
  }

  /**
   * @param {string} text
   * @param {number} x
   * @param {number} y
   * @param {{size?: number, weight?: number, align?: CanvasTextAlign, hasPlate?: boolean}} [style]
   */
  write(text, x, y, { size = 11, weight = 400, align = "center", hasPlate = false } = {}) {
    const { pen } = this;
    Object.assign(pen, { font: `${weight} ${size}px system-ui, sans-serif`, textAlign: align, textBaseline: "middle" });
    if (hasPlate) {
      const { width } = pen.measureText(text);
      pen.save();
      this.ink(this.colours.paper, 0.85);
      pen.fillRect(x - width / 2 - 2, y - size / 2 - 1, width + 4, size + 2);
      pen.restore();
    }
    pen.fillText(text, x, y);
  }
}
