// Draws the bars and plots of a layout.
import { CURVE_COLOURS, shade } from "./brush.js";
import { brief } from "./wording.js";

/**
 * @typedef {import("./brush.js").Brush} Brush
 * @typedef {import("./layout.js").Item} Item
 * @typedef {import("./film.js").Film} Film
 * @typedef {import("./series.js").Series} Series
 * @typedef {{unit: number, ink: string, clock: import("./wording.js").Clock}} Theme
 */

const FAINT = "#8896a633";
const MOST_CORNERS = 1500;

/**
 * The next round number whose half is round too.
 * @param {number} value
 */
export function roundUp(value) {
  if (!(value > 0)) return 0;
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 4, 6, 8].find((step) => step * power >= value) ?? 10);
}

/**
 * @param {Series[]} columns
 * @param {Item["options"]} options
 */
function rangeOf(columns, options) {
  const values = columns.flatMap(({ extremes }) => extremes);
  const low = Number(options.minimum ?? 0 - roundUp(-Math.min(...values)));
  const high = Number(options.maximum ?? roundUp(Math.max(...values)));
  return [low, high > low ? high : low + 1];
}

/**
 * The times that a plot shows: the whole run, or a window that follows the clock.
 * @param {Film} film
 * @param {number} time
 * @param {number} width
 */
export function windowAt({ start, end }, time, width) {
  const length = Math.min(width, end - start) || 1;
  const from = Math.max(start, time - length);
  return [from, from + length];
}

/**
 * @param {Brush} brush
 * @param {Item} bar
 * @param {Film} film
 * @param {number} time
 */
export function drawBar(brush, { name, numbers: [x, y, width, height], options }, film, time) {
  const low = Number(options.minimum ?? 0);
  const high = Number(options.maximum ?? film.highestBars.get(name) ?? 1);
  const share = Math.min(Math.max((film.stage.barAt(name, time) - low) / (high - low) || 0, 0), 1);
  const radius = Math.min(width, height) / 4;
  const [across, up] = "vertical" in options ? [width, share * height] : [share * width, height];
  brush.moveTo();
  brush.block(x, y, width, height, radius, FAINT);
  brush.block(x, y, across, up, radius, shade(options.colour ?? "blue"));
}

/**
 * @param {Series} x
 * @param {Series} y
 * @param {number} time
 * @returns {[number, number][]}
 */
function pairsUpTo(x, y, time) {
  const last = y.indexAt(time);
  const stride = Math.ceil(y.values.length / MOST_CORNERS);
  return Array.from({ length: last < 0 ? 0 : Math.ceil(last / stride) + 1 }, (_, step) => {
    const index = Math.min(step * stride, last);
    return [x.values[index], y.values[index]];
  });
}

/**
 * @param {Brush} brush
 * @param {Item} plot
 * @param {Film} film
 * @param {number} time
 * @param {Theme} theme
 */
export function drawPlot(brush, { name, numbers: [x, y, across, up], options }, film, time, { unit, ink, clock }) {
  const size = Number(options.size ?? 1.1 * unit) / 12;
  const [left, top, right, bottom] = [38, 26, across / size - 6, up / size - 20];
  const curves = [...film.plots.get(name) ?? []];
  const [low, high] = rangeOf(curves.map(([, curve]) => curve.y), options);
  const abscissas = curves.flatMap(([, curve]) => curve.x ?? []);
  const isTimed = abscissas.length === 0;
  const [from, to] = isTimed ? windowAt(film, time, Number(options.window ?? Infinity)) : rangeOf(abscissas, {});
  const text = { size: 11, colour: ink };

  brush.panelAt(x, y + up, size);
  brush.words(name, 0, 8, { ...text, size: 13, isBold: true, room: right });
  let legendAt = brush.context.measureText(name).width + 16;
  for (const share of [0, 0.5, 1]) {
    const level = bottom + share * (top - bottom);
    brush.block(left, level - 0.5, right - left, 1, 0, FAINT);
    brush.words(brief(low + share * (high - low)), left - 6, level, { ...text, align: "right", room: left - 6 });
  }
  const mark = (/** @type {number} */ value) =>
    (isTimed && clock.isCalendar ? clock.moment(value) : brief(value));
  brush.words(mark(from), left, bottom + 12, text);
  brush.words(mark(to), right, bottom + 12, { ...text, align: "right" });

  curves.forEach(([label, curve], index) => {
    const colour = index === 0 && options.colour ? shade(options.colour) : CURVE_COLOURS[index % CURVE_COLOURS.length];
    const corners = curve.x ? pairsUpTo(curve.x, curve.y, time) : curve.y.curve(from, time, (to - from) / 200);
    const share = (/** @type {number} */ value) => Math.min(Math.max((value - low) / (high - low), 0), 1);
    brush.curve(corners.map(([at, value]) => [left + (right - left) * (at - from) / (to - from),
      bottom + (top - bottom) * share(value)]), colour, isTimed && curves.length === 1 ? bottom : null);
    if (label === "" || legendAt > right) return;
    brush.block(legendAt, 6, 10, 4, 2, colour);
    brush.words(label, legendAt + 14, 8, text);
    legendAt += brush.context.measureText(label).width + 28;
  });
}
