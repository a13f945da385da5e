import { countUpTo } from "./trace.js";

const MOST_STEPS = 1000;

/** A value that changes in steps, over the whole run. */
export class Series {
  /** @type {number[]} */
  times = [];
  /** @type {number[]} */
  values = [];
  /** @type {number[]} The integral up to each time, which makes a mean over any span quick. */
  areas = [];
  /** @type {number[] | null} */
  #extremes = null;

  /** The least and the most, with zero among them. The series must be complete. */
  get extremes() {
    return this.#extremes ??= [Math.min, Math.max].map((choose) => this.values.reduce((a, b) => choose(a, b), 0));
  }

  /**
   * Of several values at one instant only the last is kept.
   * @param {number} time
   * @param {number} value
   */
  step(time, value) {
    if (this.times.at(-1) === time) [this.times, this.values, this.areas].forEach((column) => column.pop());
    if (this.values.at(-1) !== value) this.add(time, value);
  }

  /**
   * @param {number} time
   * @param {number} value
   */
  add(time, value) {
    const last = this.times.length - 1;
    this.areas.push(last < 0 ? 0 : this.areas[last] + this.values[last] * (time - this.times[last]));
    this.times.push(time);
    this.values.push(value);
  }

  /** @param {number} time */
  indexAt(time) {
    return countUpTo(this.times, time) - 1;
  }

  /** @param {number} time */
  valueAt(time) {
    return this.values[this.indexAt(time)] ?? 0;
  }

  /** @param {number} time */
  areaTo(time) {
    const index = this.indexAt(time);
    return index < 0 ? 0 : this.areas[index] + this.values[index] * (time - this.times[index]);
  }

  /**
   * The corners of its curve between two times. Where there are more steps than columns, each column has its mean.
   * @param {number} from
   * @param {number} to
   * @param {number} width the time that one column stands for
   * @returns {[number, number][]}
   */
  curve(from, to, width) {
    const start = Math.max(from, this.times[0]);
    if (!(start <= to)) return [];
    const first = this.indexAt(start);
    const last = this.indexAt(to);
    /** @type {[number, number][]} */
    const corners = [[start, this.values[first]]];
    // This is judged by the whole series, so that a curve keeps its look as it grows.
    const isSparse = this.times.length < 100 + (this.times[this.times.length - 1] - this.times[0]) / width;
    if (isSparse && last - first < MOST_STEPS) {
      for (let i = first + 1; i <= last; i++) {
        corners.push([this.times[i], this.values[i - 1]], [this.times[i], this.values[i]]);
      }
    } else {
      const column = Math.ceil(start / width);
      for (let i = 1; i <= (to - start) / width - 1; i++) {
        const end = (column + i) * width;
        corners.push([end - width / 2, (this.areaTo(end) - this.areaTo(end - width)) / width]);
      }
    }
    corners.push([to, this.values[last]]);
    return corners;
  }
}
