// Times as the page counts them: milliseconds since 1970 with a calendar, and else the request's own numbers.
// A "wall" time is what the plant's clocks show, counted as if it were UTC.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const UNITS = { second: 1000, minute: MINUTE, hour: HOUR, day: DAY };

const OFFSET = /(?:Z|([+-])(\d\d):?(\d\d)?(?::(\d\d))?)$/i;
const QUARTER = 15 * MINUTE;

function offsetIn(text) {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * (hours * HOUR + minutes * MINUTE + seconds * 1000);
}

function zoneFormat(timeZone) {
  try {
    return timeZone ? new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }) : null;
  } catch {
    return null; // solving names the fault
  }
}

export class Clock {
  #zone;
  #fixedOffset;
  #offsets = new Map();

  constructor(calendar) {
    this.isDated = Boolean(calendar);
    this.unit = calendar ? UNITS[calendar.time_unit] : 1;
    this.#zone = zoneFormat(calendar?.time_zone);
    this.#fixedOffset = calendar ? offsetIn(calendar.start.slice(10)) : 0;
    this.zero = calendar ? this.parse(calendar.start) : 0;
  }

  #offsetAt(time) {
    if (!this.#zone || !(Math.abs(time) < 8e15)) return this.#fixedOffset;
    const quarter = Math.floor(time / QUARTER);
    if (!this.#offsets.has(quarter))
      this.#offsets.set(quarter, offsetIn(this.#zone.format(quarter * QUARTER)));
    return this.#offsets.get(quarter);
  }

  toWall(time) {
    return time + this.#offsetAt(time);
  }

  /** A repeated clock time means its first occurrence; a skipped one, the first instant after the jump. */
  fromWall(wall) {
    const [before, after] = [wall - DAY, wall + DAY].map((time) => wall - this.#offsetAt(time));
    if (this.toWall(before) === wall) return before;
    let time = after;
    if (this.toWall(time) === wall) return time;
    time = Math.ceil(time / QUARTER) * QUARTER;
    while (this.toWall(time) < wall) time += QUARTER;
    return time;
  }

  parse(timestamp) {
    const text = timestamp.trim().toUpperCase().replace(" ", "T");
    const [day, time = "00:00"] = text.split("T");
    const wall = Date.parse(`${day}T${time.replace(OFFSET, "")}Z`);
    return OFFSET.test(time) ? wall - offsetIn(time) : this.fromWall(wall);
  }

  timestamp(time) {
    const offset = this.#offsetAt(time);
    const size = new Date(Math.abs(offset)).toISOString().slice(11, 16);
    return `${new Date(time + offset).toISOString().replace(/(\.000)?Z$/, "")}${offset < 0 ? "-" : "+"}${size}`;
  }

  /** Of a field or of its `_at` twin; undefined if there is neither. */
  read(record, field) {
    const timestamp = record[`${field}_at`];
    const time = timestamp ? this.parse(timestamp) : this.zero + (record[field] ?? NaN) * this.unit;
    return Number.isNaN(time) ? undefined : time;
  }

  /** The field, or its `_at` twin, for a request. */
  write(field, time) {
    return this.isDated
      ? { [`${field}_at`]: this.timestamp(time) }
      : { [field]: Math.round(time * 1000) / 1000 };
  }
}

const clocks = new WeakMap();
const undated = new Clock();

export function clockOf({ calendar }) {
  if (calendar && !clocks.has(calendar)) clocks.set(calendar, new Clock(calendar));
  return calendar ? clocks.get(calendar) : undated;
}
