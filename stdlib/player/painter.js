// Paints a film on two canvases: the scenery, which changes only with the camera, and the action over it.
import { Brush, figureOf, shade } from "./brush.js";
import { drawBar, drawPlot } from "./displays.js";
import { Extent } from "./layout.js";
import { arrangeCards, drawCard } from "./resources.js";
import { brief } from "./wording.js";

/**
 * @typedef {import("./layout.js").Item} Item
 * @typedef {import("./layout.js").Box} Box
 * @typedef {import("./stage.js").Sprite} Sprite
 * @typedef {{figures: import("./brush.js").Figure[], captions: Item[], colour: string, reach: number,
 *            cast: Sprite[]}} Costume
 */

const MOST_ZOOM = 200;

/**
 * @param {number} unit
 * @returns {[string, Item[]][]}
 */
function readyMadeClasses(unit) {
  const shape = (/** @type {string} */ kind, /** @type {number[]} */ numbers) =>
    [{ kind, name: "", numbers: numbers.map((number) => number * unit), options: {} }];
  return [["dot", shape("circle", [0, 0, 0.7])], ["box", shape("rectangle", [-0.7, -0.7, 1.4, 1.4])],
    ["arrow", shape("polygon", [1.1, 0, -0.9, 0.7, -0.5, 0, -0.9, -0.7])]];
}

/**
 * @param {Item[]} parts
 * @param {string} colour
 * @param {number} unit
 * @returns {Costume}
 */
function costumeOf(parts, colour, unit) {
  const extent = new Extent();
  extent.include(0, 0);
  parts.forEach((part) => extent.includeItem(part));
  const captions = parts.filter(({ kind }) => kind === "text" || kind === "message")
    .map((part) => (part.kind === "message" && /^label$/i.test(part.name) ? { ...part, name: "label" } : part));
  if (!captions.some(({ kind, name }) => kind === "message" && name === "label")) {
    const options = { size: String(1.2 * unit), upright: "1" };
    captions.push({ kind: "message", name: "label", numbers: [0, extent.top + unit], options });
  }
  const reach = Math.hypot(Math.max(-extent.left, extent.right), Math.max(-extent.bottom, extent.top));
  return { figures: parts.flatMap((part) => figureOf(part, unit) ?? []), captions, colour, reach, cast: [] };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {string} colour
 */
function isDark(context, colour) {
  context.fillStyle = colour;
  const channels = /^#(..)(..)(..)$/.exec(context.fillStyle)?.slice(1).map((pair) => parseInt(pair, 16));
  return channels !== undefined && 0.3 * channels[0] + 0.59 * channels[1] + 0.11 * channels[2] < 120;
}

export class Painter {
  #zoom = 1;
  #centre = { x: 0, y: 0 };

  /**
   * @param {import("./film.js").Film} film
   * @param {import("./wording.js").Clock} clock
   * @param {HTMLCanvasElement} scenery
   * @param {HTMLCanvasElement} action
   */
  constructor(film, clock, scenery, action) {
    const { layout } = film;
    this.film = film;
    this.back = new Brush(scenery);
    this.front = new Brush(action);
    this.scene = layout.scene();
    this.cards = arrangeCards(film, this.scene);
    const unit = this.scene ? Math.max(this.scene.width, 1.6 * this.scene.height) / 100 : 1;
    this.theme = { unit, clock, ink: isDark(this.back.context, shade(layout.background)) ? "#e8edf2" : "#1f2933" };

    /** @type {Map<string, Costume>} In the order of drawing. */
    this.costumes = new Map();
    for (const [name, { item, parts }] of layout.classes) {
      this.costumes.set(name, costumeOf(parts, item.options.colour ?? "blue", unit));
    }
    for (const [name, parts] of readyMadeClasses(unit)) {
      if (!this.costumes.has(name)) this.costumes.set(name, costumeOf(parts, "blue", unit));
    }

    const extent = new Extent();
    for (const { x, y, width, height } of [...this.scene ? [this.scene] : [], ...this.cards.map(({ box }) => box)]) {
      extent.include(x, y);
      extent.include(x + width, y + height);
    }
    const { left, right, bottom, top, isEmpty } = extent;
    /** @type {Box} */
    this.whole = isEmpty ? { x: 0, y: 0, width: 1, height: 1 }
      : { x: left, y: bottom, width: right - left, height: top - bottom };
    this.showAll();
  }

  showAll() {
    const { x, y, width, height } = this.whole;
    this.#zoom = 1;
    this.#centre = { x: x + width / 2, y: y + height / 2 };
    this.frame();
  }

  /**
   * @param {number} factor
   * @param {number} x the point that stays put, in pixels of the page from the corner of the canvas
   * @param {number} y
   */
  zoom(factor, x, y) {
    const { clientWidth, clientHeight } = this.front.canvas;
    const growth = Math.min(Math.max(this.#zoom * factor, 1), MOST_ZOOM) / this.#zoom;
    this.#zoom *= growth;
    this.pan((clientWidth / 2 - x) * (1 - 1 / growth), (clientHeight / 2 - y) * (1 - 1 / growth));
  }

  /**
   * @param {number} across in pixels of the page
   * @param {number} down
   */
  pan(across, down) {
    const { x, y, width, height } = this.whole;
    const size = devicePixelRatio / this.front.scale;
    const inside = (/** @type {number} */ value, /** @type {number} */ low, /** @type {number} */ length) =>
      Math.min(Math.max(value, low + length / 2 / this.#zoom), low + length - length / 2 / this.#zoom);
    this.#centre.x = inside(this.#centre.x - across * size, x, width);
    this.#centre.y = inside(this.#centre.y + down * size, y, height);
    this.frame();
  }

  /** Fits the canvases to the page and the camera, and paints the scenery. */
  frame() {
    for (const brush of [this.back, this.front]) {
      const { canvas } = brush;
      canvas.width = Math.max(Math.round(canvas.clientWidth * devicePixelRatio), 1);
      canvas.height = Math.max(Math.round(canvas.clientHeight * devicePixelRatio), 1);
      brush.scale = this.#zoom * Math.min(canvas.width / this.whole.width, canvas.height / this.whole.height);
      brush.left = canvas.width / 2 - brush.scale * this.#centre.x;
      brush.base = canvas.height / 2 + brush.scale * this.#centre.y;
    }
    const { back, scene, theme, film: { layout } } = this;
    if (!scene) return;
    back.within(scene, () => {
      back.block(0, 0, back.canvas.width, back.canvas.height, 0, shade(layout.background));
      for (const item of layout.items) {
        const figure = figureOf(item, theme.unit);
        back.moveTo();
        if (figure) back.figure(figure, figure.fill === null ? theme.ink : "#8896a655");
        if (item.kind === "text") back.caption(item.name, item.numbers[0], item.numbers[1], item.options, theme);
      }
    });
  }

  /** @param {number} time that to which the film has been brought */
  paint(time) {
    const { front, scene, film } = this;
    front.context.clearRect(0, 0, front.canvas.width, front.canvas.height);
    if (scene) {
      front.within(scene, () => {
        this.#paintSprites(time);
        this.#paintOverflows();
        this.#paintDisplays(time);
      });
    }
    front.within(this.whole, () => {
      for (const card of this.cards) {
        if (this.#isNear(card.box.x, card.box.y, card.box.width)) drawCard(front, card, film, time);
      }
    });
  }

  /**
   * Whether anything within this reach of a point is on the canvas.
   * @param {number} x
   * @param {number} y
   * @param {number} reach
   */
  #isNear(x, y, reach) {
    const { scale, left, base, canvas: { width, height } } = this.front;
    return Math.abs(left + scale * x - width / 2) < width / 2 + scale * reach
      && Math.abs(base - scale * y - height / 2) < height / 2 + scale * reach;
  }

  /** @param {number} time */
  #paintSprites(time) {
    const { front, theme, film: { stage } } = this;
    const pose = { x: 0, y: 0, angle: 0 };
    for (const sprite of stage.sprites.values()) this.costumes.get(sprite.look)?.cast.push(sprite);
    for (const { figures, captions, colour, reach, cast } of this.costumes.values()) {
      for (const sprite of cast.splice(0)) {
        if (!stage.locate(sprite, time, pose) || !this.#isNear(pose.x, pose.y, reach + 10 * theme.unit)) continue;
        const own = shade(sprite.colour || colour);
        front.moveTo(pose.x, pose.y, pose.angle);
        for (const figure of figures) front.figure(figure, own);
        for (const { kind, name, numbers: [x, y], options } of captions) {
          const words = kind === "text" ? name : sprite.texts?.get(name);
          if (!words) continue;
          const angle = options.upright ? 0 : pose.angle;
          const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
          front.caption(words, pose.x + x * cos - y * sin, pose.y + x * sin + y * cos, options, theme);
        }
      }
    }
  }

  /** Counts, at the start of each accumulating path, those for whom it has no room. */
  #paintOverflows() {
    const { front, theme: { unit }, film: { stage } } = this;
    for (const [route, queue] of stage.queues) {
      const firstUnseen = queue.findIndex(({ queuedAt }) => queuedAt <= -route.gap / 2);
      if (firstUnseen < 0) continue;
      const words = `+${brief(queue.length - firstUnseen)}`;
      front.panelAt(route.points[0], route.points[1], unit / 10);
      front.block(-4 * words.length - 6, -30, 8 * words.length + 12, 18, 9, "#1f2933");
      front.words(words, 0, -20, { size: 12, colour: "white", align: "center", isBold: true });
    }
  }

  /** @param {number} time */
  #paintDisplays(time) {
    const { front, film, theme } = this;
    for (const item of film.layout.items) {
      if (item.kind === "bar") drawBar(front, item, film, time);
      if (item.kind === "plot") drawPlot(front, item, film, time, theme);
      const words = item.kind === "message" && film.stage.messages.get(item.name);
      if (words) front.caption(words, item.numbers[0], item.numbers[1], item.options, theme);
    }
  }
}
