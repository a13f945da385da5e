// A whole trace: what one pass through it finds out, and the stage at any time.
import { Layout } from "./layout.js";
import { Series } from "./series.js";
import { Stage } from "./stage.js";
import { countUpTo, TraceReader } from "./trace.js";

/**
 * A resource's columns are its capacity and the numbers busy, waiting and out of service. A stock's are its capacity,
 * its content, and the numbers waiting to take and to put.
 * @typedef {{name: string, isStock: boolean, columns: Series[]}} Pool
 * @typedef {{y: Series, x: Series | null}} Curve
 */

// A copy of the stage is kept after so many lines, so a seek replays no more. It grows with the number of objects,
// which keeps the copies smaller than the trace.
const LINES_BETWEEN_STILLS = 4000;
const LINES_FOR_EACH_OBJECT = 12;
const LINES_BETWEEN_PAUSES = 100000;
const MOVEMENTS_SAMPLED = 2000;

/**
 * @template Key, Value
 * @param {Map<Key, Value>} map
 * @param {Key} key
 * @param {() => Value} make
 */
function entryOf(map, key, make) {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

export class Film {
  layout = new Layout();
  stage = new Stage(this.layout);
  start = NaN;
  end = NaN;
  isFinished = false;
  name = "";
  title = "";
  /** @type {number[] | null} The minutes in a unit of time, the minutes in an hour and the hours in a day. */
  clock = null;
  /** Units of time in a second of playing. */
  pace = 0;
  /** @type {Map<string, Map<string, Curve>>} */
  plots = new Map();
  /** @type {Map<string, number>} */
  highestBars = new Map();
  /** @type {Map<string, Pool>} */
  pools = new Map();

  /** @type {{offset: number, stage: Stage}[]} */
  #stills = [];
  /** @type {number[]} */
  #stillTimes = [];
  /** @type {number[]} */
  #movements = [];
  #instants = 0;

  /** @param {string} text */
  constructor(text) {
    this.reader = new TraceReader(text);
  }

  /** Reads the whole trace, and now and then yields the share that is done. */
  *survey() {
    const { reader, stage } = this;
    let nextStill = 0;
    for (let line = 1, words; (words = reader.next()); line++) {
      try {
        this.#note(words);
        stage.apply(words);
        this.#noteMotion(words);
      } catch (error) {
        throw new Error(`Line ${line + 1} of the trace is damaged. ${/** @type {Error} */ (error).message}`);
      }
      if (line >= nextStill) {
        this.#stills.push({ offset: reader.offset, stage: stage.copy() });
        this.#stillTimes.push(stage.time);
        nextStill = line + LINES_BETWEEN_STILLS + LINES_FOR_EACH_OBJECT * stage.sprites.size;
      }
      if (line % LINES_BETWEEN_PAUSES === 0) yield reader.offset / reader.text.length;
    }
    if (this.#stills.length === 0) throw new Error("The trace is empty.");
    for (const name of stage.bars.keys()) this.#noteBar(name);
    this.pace ||= this.#naturalPace();
  }

  /**
   * Brings the stage to a time, with every line of that instant carried out.
   * @param {number} time
   */
  seek(time) {
    const { reader } = this;
    const still = this.#stills[Math.max(countUpTo(this.#stillTimes, time) - 1, 0)];
    if (time < this.stage.time || still.offset > reader.offset) {
      this.stage = still.stage.copy();
      reader.offset = still.offset;
    }
    for (let offset = reader.offset, words; (words = reader.next()); offset = reader.offset) {
      if (words[0] === "time" && Number(words[1]) > time) {
        reader.offset = offset;
        break;
      }
      this.stage.apply(words);
    }
    this.stage.settleAll(time);
  }

  /** @param {string[]} words */
  #note(words) {
    const [command, name] = words;
    const { time } = this.stage;
    switch (command) {
      case "time":
        this.end = Number(name);
        if (this.#instants++ === 0) this.start = this.end;
        break;
      case "end": this.isFinished = true; break;
      case "layout": this.layout.add(words); break;
      case "film": this.name = name; break;
      case "title": this.title = name; break;
      case "clock": this.clock = words.slice(1).map(Number); break;
      case "pace": this.pace = Number(name); break;
      case "name": this.#pool(name).name = words[2]; break;
      case "resource":
      case "stock": {
        const pool = this.#pool(name);
        pool.isStock = command === "stock";
        pool.columns.forEach((column, index) => column.step(time, Number(words[2 + index])));
        break;
      }
      case "mark": {
        const curves = entryOf(this.plots, name, () => new Map());
        const curve = entryOf(curves, words[2], () => ({ y: new Series(), x: words[4] ? new Series() : null }));
        if (curve.x) curve.y.add(time, Number(words[3]));
        else curve.y.step(time, Number(words[3]));
        curve.x?.add(time, Number(words[4] ?? time));
        break;
      }
      case "fill": this.#noteBar(name, Number(words[2])); break;
    }
  }

  /** @param {string} id */
  #pool(id) {
    return entryOf(this.pools, id, () => ({ name: "", isStock: false, columns: [0, 1, 2, 3].map(() => new Series()) }));
  }

  /** @param {string} name */
  #noteBar(name, value = 0) {
    const reached = this.stage.barAt(name, this.stage.time);
    this.highestBars.set(name, Math.max(this.highestBars.get(name) ?? 0, reached, value));
  }

  /** @param {string[]} words */
  #noteMotion([command, id]) {
    if (command !== "place" && command !== "move" && command !== "ride") return;
    const { route, speed, goalX, goalY, arrival, since } = this.stage.sprite(id);
    if (!route) this.layout.extent.include(goalX, goalY);
    const duration = route ? route.length / speed : arrival - since;
    const isTelling = duration > 1e-200 && duration < Infinity;
    if (isTelling && this.#movements.length < MOVEMENTS_SAMPLED) this.#movements.push(duration);
  }

  /** A usual movement takes two seconds, or with none, a second has four events. No run is over in under ten. */
  #naturalPace() {
    const length = this.end - this.start || 1;
    const usual = this.#movements.sort((a, b) => a - b)[this.#movements.length >> 1];
    return Number(Math.min(usual ? usual / 2 : 4 * length / this.#instants, length / 10).toPrecision(1));
  }
}
