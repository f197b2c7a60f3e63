// Round times on the plant's clocks, above the chart and as lines through it.
import { DAY } from "../model/clock.js";
import { amount, wallParts } from "../model/wording.js";
import { scaleUtc } from "../vendor/d3.js";
import { html } from "../vendor/preact.js";

export const AXIS_HEIGHT = 38;

const TICK_ROOM = 72;
const DAY_ROOM = 76;

/** `minor` are the labelled ticks; `days` are the midnights, where ticks are finer than days. */
export function ticksOf(clock, x) {
  const count = Math.max(2, x.range()[1] / TICK_ROOM);
  if (!clock.isDated)
    return { minor: x.ticks(count * 0.8).map((time) => ({ x: x(time), label: amount(time) })), days: [] };
  const [from, to] = x.domain().map((time) => clock.toWall(time));
  const place = (wall) => x(clock.fromWall(wall));
  const round = (about) => scaleUtc([from, to], [0, 1]).ticks(about).map(Number);
  const isFine = round(count).some((wall) => wall % DAY);
  const walls = round(isFine ? count : count * 0.7); // dates need more room than times
  const label = (wall) => {
    const { time, weekday, date, month, year } = wallParts(wall);
    return isFine
      ? time
      : to - from < 30 * DAY
        ? `${weekday} ${date}`
        : to - from < 300 * DAY
          ? date
          : `${month} ${year}`;
  };
  const minor = walls.map((wall) => ({ x: place(wall), label: label(wall), isDay: !isFine }));
  const days = [];
  for (let wall = Math.floor(from / DAY) * DAY; isFine && wall < to; wall += DAY) {
    const { weekday, date } = wallParts(wall);
    const left = Math.max(place(wall), 0);
    const hasRoom = Math.min(place(wall + DAY), x.range()[1]) - left > DAY_ROOM;
    days.push({ x: left, label: hasRoom ? `${weekday} ${date}` : "" });
  }
  return { minor, days };
}

export function Axis({ ticks, width }) {
  // A day's name stands over that day, and not astride its midnight.
  const anchor = ({ x, isDay }) => (isDay || x < 18 ? "start" : x > width - 24 ? "end" : "middle");
  const ticksInView = ticks.minor.filter(({ x, isDay }) => !isDay || x < width - TICK_ROOM);
  return html`
    <svg class="axis" width=${width} height=${AXIS_HEIGHT} aria-hidden="true">
      ${ticks.days.map(
        ({ x, label }) => html`
          <text class="day" x=${x} y="14">${label}</text>
        `,
      )}
      ${ticksInView.map(
        (tick) => html`
          <text x=${tick.x} y="31" text-anchor=${anchor(tick)}>${tick.label}</text>
        `,
      )}
    </svg>
  `;
}

export function Grid({ ticks, height }) {
  const lines = (marks) => marks.map(({ x }) => `M${x} 0V${height}`).join("");
  return html`
    <path class="tick" d=${lines(ticks.minor)} />
    <path class="midnight" d=${lines(ticks.days.slice(1))} />
  `;
}
