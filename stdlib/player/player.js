// The page's controls and its clock.
import { Film } from "./film.js";
import { Painter } from "./painter.js";
import { Clock } from "./wording.js";

const SPEEDS = [0.01, 0.1, 0.25, 0.5, 1, 2, 5, 10, 30, 100, 1000];
const LONGEST_FRAME = 0.25; // Seconds. A page that was out of sight goes on from where it was.

/** @param {string} id */
function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

class Player {
  isPlaying = false;
  #lastFrame = NaN;
  #isFrameDue = false;
  #slider = /** @type {HTMLInputElement} */ (part("seek"));
  #speeds = /** @type {HTMLSelectElement} */ (part("speed"));

  /** @param {Film} film */
  constructor(film) {
    this.film = film;
    this.time = film.start;
    this.clock = new Clock(film);
    document.title = part("title").textContent = film.title || film.layout.title || film.name;
    part("length").textContent = this.clock.span(film.end - film.start);
    for (const speed of SPEEDS) {
      const words = `${speed}×  (${this.clock.span(speed * film.pace)} a second)`;
      this.#speeds.add(new Option(words, String(speed), false, speed === 1));
    }
    const [scenery, action] = document.querySelectorAll("canvas");
    this.painter = new Painter(film, this.clock, scenery, action);
    part("notice").textContent = !film.isFinished ? "The run did not finish. This shows it up to its last change."
      : this.painter.scene || this.painter.cards.length > 0 ? "" : "Nothing was drawn or placed in this run.";
    this.#listenToControls();
    this.#listenToStage(part("stage"));
  }

  /** @param {number} time */
  show(time) {
    const { film } = this;
    this.time = Math.min(Math.max(time, film.start), film.end);
    film.seek(this.time);
    this.painter.paint(this.time);
    part("clock").textContent = this.clock.moment(this.time);
    this.#slider.valueAsNumber = (this.time - film.start) / (film.end - film.start) || 0;
  }

  /** @param {boolean} isPlaying */
  play(isPlaying) {
    if (isPlaying && this.time >= this.film.end) this.time = this.film.start;
    this.isPlaying = isPlaying;
    this.#lastFrame = NaN;
    part("play").ariaLabel = isPlaying ? "Pause" : "Play";
    this.#requestFrame();
  }

  /** An address that ends in #t=90 shows that time. */
  followAddress() {
    const time = parseFloat(new URLSearchParams(location.hash.slice(1)).get("t") ?? "");
    this.show(Number.isNaN(time) ? this.time : time);
    this.play(Number.isNaN(time) && !matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  get #pace() {
    return this.film.pace * Number(this.#speeds.value);
  }

  #requestFrame() {
    if (this.#isFrameDue) return;
    this.#isFrameDue = true;
    requestAnimationFrame((now) => {
      const seconds = this.isPlaying ? Math.min((now - this.#lastFrame) / 1000 || 0, LONGEST_FRAME) : 0;
      this.#isFrameDue = false;
      this.#lastFrame = now;
      this.show(this.time + seconds * this.#pace);
      if (!this.isPlaying) return;
      if (this.time >= this.film.end) this.play(false);
      else this.#requestFrame();
    });
  }

  #listenToControls() {
    const { start, end } = this.film;
    const shift = (/** @type {number} */ steps) => {
      this.#speeds.selectedIndex = Math.min(Math.max(this.#speeds.selectedIndex + steps, 0), SPEEDS.length - 1);
    };
    /** @type {Record<string, (() => void) | undefined>} */
    const keys = {
      " ": () => this.play(!this.isPlaying),
      ArrowLeft: () => this.show(this.time - this.#pace),
      ArrowRight: () => this.show(this.time + this.#pace),
      Home: () => this.show(start),
      End: () => this.show(end),
      "+": () => shift(1),
      "=": () => shift(1),
      "-": () => shift(-1),
    };
    part("play").addEventListener("click", () => this.play(!this.isPlaying));
    part("restart").addEventListener("click", () => this.show(start));
    this.#slider.addEventListener("input", () => this.show(start + this.#slider.valueAsNumber * (end - start)));
    addEventListener("hashchange", () => this.followAddress());
    // Otherwise the space bar would also press whichever button has the focus.
    addEventListener("keyup", (event) => event.key === " " && event.preventDefault());
    addEventListener("keydown", (event) => {
      const action = keys[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });
  }

  /** @param {HTMLElement} stage */
  #listenToStage(stage) {
    const look = (/** @type {() => void} */ change) => {
      change();
      this.show(this.time);
    };
    new ResizeObserver(() => look(() => this.painter.frame())).observe(stage);
    stage.addEventListener("dblclick", () => look(() => this.painter.showAll()));
    stage.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
      if (buttons === 1) look(() => this.painter.pan(movementX, movementY));
    });
    stage.addEventListener("wheel", (event) => {
      event.preventDefault();
      look(() => this.painter.zoom(Math.exp(-event.deltaY / 500), event.offsetX, event.offsetY));
    }, { passive: false });
  }
}

async function loadPlayer() {
  try {
    const film = new Film(part("trace").textContent ?? "");
    part("trace").remove();
    for (const share of film.survey()) {
      part("notice").textContent = `Reading the trace… ${Math.round(100 * share)}%`;
      await new Promise((resolve) => setTimeout(resolve));
    }
    const player = new Player(film);
    player.followAddress();
    return player;
  } catch (error) {
    part("notice").textContent = /** @type {Error} */ (error).message;
    throw error;
  }
}

// Scripts, such as those that test the page or film it, reach the player through this promise.
Object.assign(window, { player: loadPlayer() });
