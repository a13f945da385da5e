// Draws shapes and words on a canvas, in the layout's coordinates, in which y grows upward.

/**
 * @typedef {import("./layout.js").Item} Item
 * @typedef {{outline: Path2D, fill: string | null, stroke: string | null, width: number, isDashed: boolean}} Figure
 * A colour of "" in a Figure is that of the object.
 */

const PLAIN_SHADES = new Map([["red", "#d9453d"], ["green", "#2e9e5b"], ["blue", "#1f6fd1"], ["yellow", "#f2c230"],
  ["orange", "#ee8a2b"], ["purple", "#8456c2"]]);
export const CURVE_COLOURS = ["#1f6fd1", "#e2702a", "#1f9e7a", "#c45c9e", "#c99a06", "#56b4e9", "#8456c2", "#888888"];

/** @param {string} colour */
export function shade(colour) {
  return PLAIN_SHADES.get(colour) ?? colour;
}

/**
 * @param {number[]} numbers
 * @param {number} rounding
 * @param {boolean} isClosed
 */
function polyline(numbers, rounding, isClosed) {
  const outline = new Path2D();
  const count = numbers.length / 2;
  const towards = (/** @type {number} */ corner, /** @type {number} */ other) => {
    const at = 2 * ((other + count) % count);
    const [across, up] = [numbers[at] - numbers[2 * corner], numbers[at + 1] - numbers[2 * corner + 1]];
    const share = Math.min(rounding / Math.hypot(across, up), 0.5);
    return [numbers[2 * corner] + share * across, numbers[2 * corner + 1] + share * up];
  };
  for (let i = 0; i < count; i++) {
    if (rounding > 0 && (isClosed || (i > 0 && i < count - 1))) {
      const [[fromX, fromY], [toX, toY]] = [towards(i, i - 1), towards(i, i + 1)];
      outline.lineTo(fromX, fromY);
      outline.quadraticCurveTo(numbers[2 * i], numbers[2 * i + 1], toX, toY);
    } else {
      outline.lineTo(numbers[2 * i], numbers[2 * i + 1]);
    }
  }
  if (isClosed) outline.closePath();
  return outline;
}

/**
 * @param {Item} item
 * @param {number} unit the size from which the defaults are reckoned
 * @returns {Figure | null}
 */
export function figureOf({ kind, numbers, options }, unit) {
  const [x, y, width, height] = numbers;
  const isLine = kind === "line" || kind === "path";
  let outline = new Path2D();
  if (isLine || kind === "polygon") outline = polyline(numbers, Number(options.rounded ?? 0), !isLine);
  else if (kind === "rectangle") outline.roundRect(x, y, width, height, Number(options.rounded ?? 0));
  else if (kind === "circle") outline.arc(x, y, width, 0, 2 * Math.PI);
  else return null;
  const colour = shade(options.colour ?? (kind === "path" ? "#8896a666" : ""));
  return {
    outline,
    fill: isLine ? null : colour,
    stroke: isLine ? colour : options.outline ? shade(options.outline) : null,
    width: Number(options.width ?? unit * (kind === "path" ? 0.3 : 0.15)),
    isDashed: "dashed" in options,
  };
}

export class Brush {
  // A point of the layout is at the pixel (left + scale * x, base - scale * y).
  scale = 1;
  left = 0;
  base = 0;
  #font = "";

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  }

  /**
   * Draws within a box only, with the canvas's state put back afterwards.
   * @param {import("./layout.js").Box} box
   * @param {() => void} draw
   */
  within({ x, y, width, height }, draw) {
    const { context, scale } = this;
    context.save();
    context.resetTransform();
    context.beginPath();
    const [left, top] = [Math.round(this.left + scale * x), Math.round(this.base - scale * (y + height))];
    context.rect(left, top, Math.round(scale * width), Math.round(scale * height));
    context.clip();
    context.lineJoin = context.lineCap = "round";
    context.textBaseline = "middle";
    this.#font = "";
    draw();
    context.restore();
  }

  /** Puts the origin of the shapes that follow at a point. */
  moveTo(x = 0, y = 0, angle = 0) {
    const [cos, sin] = [this.scale * Math.cos(angle), this.scale * Math.sin(angle)];
    this.context.setTransform(cos, -sin, -sin, -cos, this.left + this.scale * x, this.base - this.scale * y);
  }

  /**
   * Puts the origin at a point, with y growing downward and a unit of this size, as a panel is drawn.
   * @param {number} x
   * @param {number} y
   * @param {number} unit
   */
  panelAt(x, y, unit) {
    const size = this.scale * unit;
    this.context.setTransform(size, 0, 0, size, this.left + this.scale * x, this.base - this.scale * y);
  }

  /**
   * @param {Figure} figure
   * @param {string} colour for what has none of its own
   */
  figure({ outline, fill, stroke, width, isDashed }, colour) {
    const { context } = this;
    if (fill !== null) {
      context.fillStyle = fill || colour;
      context.fill(outline);
    }
    if (stroke === null) return;
    context.strokeStyle = stroke || colour;
    context.lineWidth = width;
    if (isDashed) context.setLineDash([3 * width, 4 * width]);
    context.stroke(outline);
    if (isDashed) context.setLineDash([]);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} width
   * @param {number} height
   * @param {number} radius
   * @param {string} colour
   */
  block(x, y, width, height, radius, colour) {
    const { context } = this;
    context.beginPath();
    context.roundRect(x, y, width, height, radius);
    context.fillStyle = colour;
    context.fill();
  }

  /**
   * Words in a panel. They are squeezed if they would be wider than `room`.
   * @param {string} words
   * @param {number} x
   * @param {number} y
   * @param {{size: number, colour: string, align?: CanvasTextAlign, isBold?: boolean, room?: number}} style
   */
  words(words, x, y, { size, colour, align = "left", isBold = false, room }) {
    const { context } = this;
    const font = `${isBold ? 600 : 400} ${size}px system-ui, sans-serif`;
    if (font !== this.#font) context.font = this.#font = font;
    context.fillStyle = colour;
    context.textAlign = align;
    context.fillText(words, x, y, room);
  }

  /**
   * A text or message of the layout, upright at a point.
   * @param {string} words
   * @param {number} x
   * @param {number} y
   * @param {Item["options"]} options
   * @param {{unit: number, ink: string}} theme
   */
  caption(words, x, y, options, { unit, ink }) {
    this.panelAt(x, y, Number(options.size ?? 1.6 * unit) / 16);
    const align = "left" in options ? "left" : "right" in options ? "right" : "center";
    this.words(words, 0, 1, { size: 16, colour: shade(options.colour ?? ink), align, isBold: "bold" in options });
  }

  /**
   * A curve in a panel, with the area down to `floor` tinted if that is given.
   * @param {[number, number][]} corners
   * @param {string} colour
   * @param {number | null} floor
   */
  curve(corners, colour, floor) {
    if (corners.length === 0) return;
    const { context } = this;
    const [lastX, lastY] = corners[corners.length - 1];
    context.beginPath();
    for (const [x, y] of corners) context.lineTo(x, y);
    context.strokeStyle = context.fillStyle = colour;
    context.lineWidth = 1.5;
    context.stroke();
    if (floor !== null) {
      context.lineTo(lastX, floor);
      context.lineTo(corners[0][0], floor);
      context.globalAlpha = 0.16;
      context.fill();
      context.globalAlpha = 1;
    }
    this.block(lastX - 3, lastY - 3, 6, 6, 3, colour);
  }
}
