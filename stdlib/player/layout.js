// The layout that a trace describes, and the geometry of its paths. The model has checked it already.
import { countUpTo } from "./trace.js";

/**
 * @typedef {{kind: string, name: string, numbers: number[], options: Record<string, string | undefined>}} Item
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {{x: number, y: number, angle: number}} Pose
 */

export class Route {
  /** @param {Item} item */
  constructor({ numbers, options }) {
    this.points = numbers;
    this.marks = [0];
    this.length = 0;
    for (let i = 2; i < numbers.length; i += 2) {
      this.length += Math.hypot(numbers[i] - numbers[i - 2], numbers[i + 1] - numbers[i - 1]);
      this.marks.push(this.length);
    }
    this.isCircular = "circular" in options;
    this.gap = Number(options.accumulating ?? 0);
  }

  /**
   * @param {number} distance
   * @param {Pose} pose gets the point
   */
  pointAt(distance, pose) {
    const { length, marks, points } = this;
    const along = this.isCircular ? (distance % length + length) % length : Math.min(Math.max(distance, 0), length);
    const leg = Math.max(Math.min(countUpTo(marks, along), marks.length - 1) - 1, 0);
    const share = (along - marks[leg]) / (marks[leg + 1] - marks[leg]) || 0;
    pose.x = points[2 * leg] + share * (points[2 * leg + 2] - points[2 * leg]);
    pose.y = points[2 * leg + 1] + share * (points[2 * leg + 3] - points[2 * leg + 1]);
  }

  /**
   * The heading is that of a short chord, so that it changes smoothly along a curve.
   * @param {number} distance
   * @param {Pose} pose gets the point and the heading
   */
  poseAt(distance, pose) {
    const reach = this.length / 100;
    this.pointAt(distance - reach, pose);
    const { x, y } = pose;
    this.pointAt(distance + reach, pose);
    pose.angle = Math.atan2(pose.y - y, pose.x - x);
    this.pointAt(distance, pose);
  }
}

/** The smallest box that holds what it has been shown. */
export class Extent {
  left = Infinity;
  right = -Infinity;
  bottom = Infinity;
  top = -Infinity;

  get isEmpty() {
    return this.left > this.right;
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  include(x, y) {
    this.left = Math.min(this.left, x);
    this.right = Math.max(this.right, x);
    this.bottom = Math.min(this.bottom, y);
    this.top = Math.max(this.top, y);
  }

  /** @param {Item} item */
  includeItem({ kind, numbers }) {
    const [x, y, width, height] = numbers;
    const corners = kind === "circle" ? [x - width, y - width, x + width, y + width]
      : ["rectangle", "bar", "plot"].includes(kind) ? [x, y, x + width, y + height] : numbers;
    for (let i = 0; i < corners.length; i += 2) this.include(corners[i], corners[i + 1]);
  }
}

export class Layout {
  title = "";
  background = "white";
  extent = new Extent();
  /** @type {Box | null} */
  view = null;
  /** @type {Item[]} All that is not part of a class, in the order of drawing. */
  items = [];
  /** @type {Map<string, {item: Item, parts: Item[]}>} */
  classes = new Map();
  /** @type {Map<string, Route>} */
  routes = new Map();

  /** @param {string[]} words those of a `layout` line */
  add([, kind, name, ...rest]) {
    /** @type {Item} */
    const item = { kind, name, numbers: [], options: {} };
    for (let i = 0; i < rest.length; i++) {
      if (/^[a-z]/.test(rest[i])) item.options[rest[i]] = rest[++i];
      else item.numbers.push(Number(rest[i]));
    }
    const [x, y, width, height] = item.numbers;
    if (item.options.class !== undefined) this.classes.get(item.options.class)?.parts.push(item);
    else if (kind === "title") this.title = name;
    else if (kind === "background") this.background = name.toLowerCase();
    else if (kind === "view") this.view = { x, y, width, height };
    else if (kind === "class") this.classes.set(name, { item, parts: [] });
    else {
      if (kind === "path") this.routes.set(name, new Route(item));
      this.items.push(item);
      this.extent.includeItem(item);
    }
  }

  /**
   * The view, or without one, all that was drawn or visited. Null if there was nothing.
   * @returns {Box | null}
   */
  scene() {
    if (this.view || this.extent.isEmpty) return this.view;
    const { left, right, bottom, top } = this.extent;
    const margin = 0.08 * (Math.max(right - left, top - bottom) || 100);
    const [width, height] = [right - left + 2 * margin, top - bottom + 2 * margin];
    return { x: left - margin, y: bottom - margin, width, height };
  }
}
