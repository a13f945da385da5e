// The default picture of a resource or a stock: a card with its queue, its units and its history.
import { roundUp, windowAt } from "./displays.js";
import { brief } from "./wording.js";

/**
 * @typedef {import("./brush.js").Brush} Brush
 * @typedef {import("./film.js").Film} Film
 * @typedef {import("./film.js").Pool} Pool
 * @typedef {import("./layout.js").Box} Box
 * @typedef {import("./series.js").Series} Series
 * @typedef {{pool: Pool, box: Box}} Card
 */

const CARD = { width: 640, height: 150, margin: 7 };
const CARD_COLOURS = { ink: "#1f2933", soft: "#66737f", idle: "#e1e6ec", busy: "#1f6fd1", waiting: "#ee8a2b",
  down: "#d9453d" };
const PLACES_IN_LINE = 11;
const UNITS = { x: 262, y: 50, width: 150, height: 60, most: 120 };
const SECONDS_OF_HISTORY = 60;
const SECONDS_TO_STEP_UP = 0.25;

/**
 * Puts each card where the layout says, and the others in a grid under the scene.
 * @param {Film} film
 * @param {Box | null} scene
 * @returns {Card[]}
 */
export function arrangeCards({ pools, layout }, scene) {
  const places = new Map(layout.items.filter(({ kind }) => kind === "resource")
    .map((item) => [item.name.toLowerCase(), item]));
  const named = [...pools.values()].filter(({ name }) => name !== "");
  const loose = named.filter(({ name }) => !places.has(name.toLowerCase()));
  const columns = Math.max(Math.ceil(Math.sqrt(loose.length / 3)), scene ? 2 : 1);
  const area = scene ?? { x: 0, y: 0, width: 100 };
  let count = 0;
  return named.map((pool) => {
    const place = places.get(pool.name.toLowerCase());
    const width = place ? Number(place.options.width ?? area.width / 3) : area.width / columns;
    const height = width * CARD.height / CARD.width;
    const [x, y] = place?.numbers
      ?? [area.x + width * (count % columns), area.y - height * (Math.floor(count++ / columns) + 1)];
    return { pool, box: { x, y, width, height } };
  });
}

/**
 * @param {Brush} brush
 * @param {number} x
 * @param {number} y
 * @param {number} size
 * @param {string} colour
 */
function drawPerson(brush, x, y, size, colour) {
  brush.block(x - 0.17 * size, y - 0.5 * size, 0.34 * size, 0.34 * size, size, colour);
  brush.block(x - 0.25 * size, y - 0.1 * size, 0.5 * size, 0.6 * size, 0.2 * size, colour);
}

/**
 * @param {Brush} brush
 * @param {Series} queue
 * @param {number} time
 * @param {number} stepTime how long it takes to step up
 */
function drawLine(brush, queue, time, stepTime) {
  const index = queue.indexAt(time);
  const length = queue.values[index] ?? 0;
  const before = queue.values[index - 1] ?? length;
  const lag = Math.max(1 - (time - queue.times[index]) / stepTime, 0) ** 2 || 0;
  const shown = length > PLACES_IN_LINE ? PLACES_IN_LINE - 2 : length;
  brush.block(24, 99, 222, 3, 1.5, CARD_COLOURS.idle);
  for (let place = 0; place < shown; place++) {
    const isMoving = before > length || place >= before;
    drawPerson(brush, 234 - 19 * (place + (isMoving ? lag : 0)), 80, 30, CARD_COLOURS.waiting);
  }
  if (length === shown) return;
  brush.words(`+${brief(length - shown)}`, 68, 84,
    { size: 15, colour: CARD_COLOURS.waiting, align: "right", isBold: true, room: 46 });
}

/**
 * @param {Brush} brush
 * @param {[number, string][]} parts shares and their colours, from the left
 */
function drawGauge(brush, parts) {
  let x = UNITS.x;
  brush.block(x, 62, UNITS.width, 40, 4, CARD_COLOURS.idle);
  for (const [share, colour] of parts) {
    brush.block(x, 62, UNITS.width * (share || 0), 40, 4, colour);
    x += UNITS.width * (share || 0);
  }
}

/**
 * @param {Brush} brush
 * @param {Series[]} columns
 * @param {number} time
 */
function drawUnits(brush, [capacity, busy, , down], time) {
  const most = Math.max(capacity.extremes[1], busy.extremes[1], 1);
  const [working, broken] = [busy.valueAt(time), down.valueAt(time)];
  const count = Math.max(capacity.valueAt(time), working);
  const idle = Math.max(count - working - broken, 0);
  if (most > UNITS.most) {
    drawGauge(brush, [[working / count, CARD_COLOURS.busy], [(count - working - idle) / count, CARD_COLOURS.down]]);
    return;
  }
  const rows = Math.max(Math.round(Math.sqrt(most * UNITS.height / UNITS.width)), 1);
  const across = Math.ceil(most / rows);
  const cell = Math.min(UNITS.width / across, UNITS.height / rows, 50);
  for (let unit = 0; unit < count; unit++) {
    const x = UNITS.x + cell * (unit % across);
    const y = UNITS.y + UNITS.height / 2 + cell * (Math.floor(unit / across) - rows / 2 + 0.05);
    const colour = unit < working ? CARD_COLOURS.busy : unit < working + idle ? CARD_COLOURS.idle : CARD_COLOURS.down;
    brush.block(x, y, 0.9 * cell, 0.9 * cell, 0.18 * cell, colour);
    if (unit < working && cell > 18) drawPerson(brush, x + 0.45 * cell, y + 0.45 * cell, 0.6 * cell, "white");
  }
}

/**
 * @param {Brush} brush
 * @param {Series} series
 * @param {string} colour
 * @param {Film} film
 * @param {number} time
 */
function drawHistory(brush, series, colour, film, time) {
  const [from, to] = windowAt(film, time, SECONDS_OF_HISTORY * film.pace);
  const corners = series.curve(from, time, (to - from) / 120);
  const high = roundUp(corners.reduce((most, [, value]) => Math.max(most, value), 0)) || 1;
  for (const [level, value] of [[54, high], [106, 0]]) {
    brush.block(456, level, 160, 1, 0, CARD_COLOURS.idle);
    brush.words(brief(value), 450, level, { size: 11, colour: CARD_COLOURS.soft, align: "right", room: 32 });
  }
  brush.curve(corners.map(([at, value]) => [456 + 160 * (at - from) / (to - from), 106 - 52 * value / high]),
    colour, 106);
}

/**
 * What a card says: its headline, and the captions of its queue, its units and its history.
 * @param {Pool} pool
 * @param {number} time
 */
function captionsOf({ isStock, columns }, time) {
  const [capacity, level, queue, other] = columns.map((column) => column.valueAt(time));
  const [offered, used, waited] = columns.map((column) => column.areaTo(time));
  const age = time - columns[1].times[0];
  if (isStock) {
    return [`mean content ${brief(age > 0 ? used / age : level)}`,
      other > queue ? `${brief(other)} waiting to put` : `${brief(queue)} waiting to take`,
      capacity < 1e18 ? `${brief(level)} of ${brief(capacity)}` : brief(level), "content"];
  }
  const share = Math.min(used / (offered - columns[3].areaTo(time)) || 0, 1);
  return [`utilisation ${Math.round(100 * share)}%  ·  mean queue ${(waited / age || 0).toFixed(1)}`,
    `${brief(queue)} waiting`, `${brief(level)} of ${brief(capacity)} busy${other > 0 ? `, ${brief(other)} down` : ""}`,
    "queue"];
}

/**
 * @param {Brush} brush
 * @param {Card} card
 * @param {Film} film
 * @param {number} time
 */
export function drawCard(brush, { pool, box }, film, time) {
  const { columns, isStock } = pool;
  const [capacity, level, queue, putting] = columns;
  const { width, height, margin } = CARD;
  brush.panelAt(box.x, box.y + box.height, box.width / width);
  brush.block(margin - 1, margin - 1, width - 2 * margin + 2, height - 2 * margin + 3, 11, "#1f293322");
  brush.block(margin, margin, width - 2 * margin, height - 2 * margin, 10, "white");
  if (isStock) {
    const most = capacity.valueAt(time) < 1e18 ? capacity.valueAt(time) : level.extremes[1];
    drawGauge(brush, [[Math.min(level.valueAt(time) / most, 1), CARD_COLOURS.busy]]);
  } else {
    drawUnits(brush, columns, time);
  }
  const line = isStock && putting.valueAt(time) > queue.valueAt(time) ? putting : queue;
  drawLine(brush, line, time, SECONDS_TO_STEP_UP * film.pace);
  if (brush.scale * box.width < 120) return; // Too small to read.

  const [headline, waiting, units, history] = captionsOf(pool, time);
  const small = { size: 13, colour: CARD_COLOURS.soft };
  drawHistory(brush, isStock ? level : queue, isStock ? CARD_COLOURS.busy : CARD_COLOURS.waiting, film, time);
  brush.words(pool.name, 24, 29, { size: 18, colour: CARD_COLOURS.ink, isBold: true, room: 320 });
  brush.words(headline, 616, 29, { ...small, align: "right", room: 260 });
  brush.words(waiting, 246, 125, { ...small, align: "right", room: 222 });
  brush.words(units, UNITS.x, 125, { ...small, room: 185 });
  brush.words(history, 456, 125, small);
}
