// Reads the lines of a trace. Animation_Traces joins the scripts of this folder, so their own names must all differ.

const HEADER = "elapse trace 1";

export class TraceReader {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
    this.offset = text.search(/\S|$/);
    if (this.next()?.join(" ") !== HEADER) throw new Error(`The trace does not start with “${HEADER}”.`);
  }

  /**
   * The words of the next line. A last line that was cut short, as when a run is killed, is not read.
   * @returns {string[] | null}
   */
  next() {
    const end = this.text.indexOf("\n", this.offset);
    if (end < 0) return null;
    const line = this.text.slice(this.offset, end);
    this.offset = end + 1;
    if (!line.includes('"')) return line.split(" ");
    return (line.match(/"[^"]*"|[^ ]+/g) ?? []).map((word) => (word[0] === '"' ? JSON.parse(word) : word));
  }
}

/**
 * How many of the sorted values are at or below the limit.
 * @param {ArrayLike<number>} values
 * @param {number} limit
 */
export function countUpTo(values, limit) {
  let low = 0;
  for (let high = values.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
