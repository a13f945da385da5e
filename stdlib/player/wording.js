// Numbers and times in words.

const BRIEF = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** @param {number} value */
export function brief(value) {
  return Math.abs(value) >= 1e12 ? value.toExponential(1) : (Math.abs(value) >= 1000 ? WHOLE : BRIEF).format(value);
}

export class Clock {
  /** @param {import("./film.js").Film} film */
  constructor({ clock, end, pace }) {
    this.isCalendar = clock !== null;
    this.minutesInUnit = clock?.[0] ?? 1;
    this.minutesInHour = clock?.[1] ?? 60;
    this.hoursInDay = clock?.[2] ?? 24;
    this.hasDays = end * this.minutesInUnit > this.minutesInHour * this.hoursInDay;
    this.hasSeconds = pace * this.minutesInUnit < 1;
    this.decimals = Math.min(Math.max(Math.ceil(1 - Math.log10(pace)), 0), 12);
  }

  /** @param {number} time */
  moment(time) {
    if (!this.isCalendar) return `Time ${time.toFixed(this.decimals)}`;
    const seconds = Math.floor(time * this.minutesInUnit * 60 + 1e-6);
    const minutes = Math.floor(seconds / 60);
    const hours = Math.floor(minutes / this.minutesInHour);
    const parts = [this.hasDays ? hours % this.hoursInDay : hours, minutes % this.minutesInHour];
    if (this.hasSeconds) parts.push(seconds % 60);
    const digits = parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
    return this.hasDays ? `Day ${Math.floor(hours / this.hoursInDay) + 1}  ${digits}` : digits;
  }

  /** @param {number} length */
  span(length) {
    if (!this.isCalendar) return `${brief(length)} ${length === 1 ? "unit" : "units"}`;
    const minutes = length * this.minutesInUnit;
    const hours = minutes / this.minutesInHour;
    if (hours >= 2 * this.hoursInDay) return `${brief(hours / this.hoursInDay)} days`;
    return hours >= 1 ? `${brief(hours)} h` : minutes >= 1 ? `${brief(minutes)} min` : `${brief(minutes * 60)} s`;
  }
}
