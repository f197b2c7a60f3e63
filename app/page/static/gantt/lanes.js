// Draws the lanes. Only what is in view is drawn, and no more than one bar of a kind to a pixel.
import { DAY } from "../model/clock.js";
import { inkOn } from "../model/palette.js";
import { closedHours } from "../model/shifts.js";
import { html } from "../vendor/preact.js";

const [ABOVE, BELOW] = [11, 7]; // room for the marks of late, pinned and moved jobs
const EM = 0.6; // of a character's width, to the font's size

export const LATE_MARK = "M-5 -10h10l-5 8.5z";
export const PIN_MARK = "M0 -10a3 3 0 0 1 .7 5.9V0h-1.4v-4.1A3 3 0 0 1 0 -10z";
export const MOVED_MARK = "M0 -10l4 4l-4 4l-4 -4z";

export function Patterns() {
  const stripes = (id, angle, size, stripe) => html`
    <pattern
      id=${id}
      width=${size}
      height=${size}
      patternUnits="userSpaceOnUse"
      patternTransform="rotate(${angle})"
    >
      <rect class="ground" width=${size} height=${size} />
      <rect width=${stripe} height=${size} />
    </pattern>
  `;
  return html`
    <defs>
      ${stripes("setup", 0, 3, 1.2)}${stripes("maintenance", 45, 7, 2.4)}${stripes("downtime", -45, 7, 2)}
    </defs>
  `;
}

function frameOf(x, start, end, top, height) {
  const left = Math.max(x(start), -4);
  const right = Math.min(x(end), x.range()[1] + 4);
  if (right - left >= 1) return { x: left, y: top, width: right - left, height };
  // Whole pixels, or gaps would open that look like idle time.
  return { x: Math.floor(left), y: top, width: Math.max(Math.ceil(right) - Math.floor(left), 1), height };
}

const barFrame = (x, bar, laneHeight) =>
  frameOf(x, bar.start, bar.end, bar.lane.index * laneHeight + ABOVE, laneHeight - ABOVE - BELOW);

/** `machines` are those of the next solve, so that a new breakdown or pin shows at once. */
export function Lanes({ board, machines, changes, spotlight, x, laneHeight, grid }) {
  const [from, to] = x.domain();
  const drafts = new Map(machines.map((machine) => [machine.id, machine]));
  const draftOf = (lane) => drafts.get(lane.machine.id) ?? lane.machine;
  const showsShifts = x(from + DAY) >= 2;
  const backgrounds = board.lanes.map((lane) => {
    const shade =
      (kind) =>
      ([start, end]) =>
        start < to &&
        end > from &&
        html`
          <rect class=${kind} ...${frameOf(x, start, end, lane.index * laneHeight, laneHeight)} />
        `;
    const downtime = (draftOf(lane).downtime ?? []).map((span) =>
      ["start", "end"].map((edge) => board.clock.read(span, edge)),
    );
    return html`
      <g>
        ${showsShifts && closedHours(lane.machine.shifts, board.clock, from, to).map(shade("closed"))}
        ${downtime.map(shade("downtime"))}
        <path class="edge" d="M0 ${lane.index * laneHeight + 0.5}H${x.range()[1]}" />
      </g>
    `;
  });
  const bars = board.lanes.map((lane) => {
    const pinned = new Set(draftOf(lane).pinned);
    const draw = (bar) => {
      const frame = barFrame(x, bar, laneHeight);
      if (bar.type === "setup")
        Object.assign(frame, { y: frame.y + frame.height / 4, height: frame.height / 2 });
      if (bar.type !== "job")
        return html`
          <rect class="${bar.type} ${fineness(frame)} ${spotlight ? "dim" : ""}" ...${frame} />
        `;
      const flags = {
        late: bar.run.lateness > 0 && bar.end === bar.run.end,
        pinned: pinned.has(bar.name),
        moved: changes?.has(bar.name),
      };
      const isDim =
        spotlight && !(spotlight.flag ? flags[spotlight.flag] : bar.job.family === spotlight.family);
      return jobBar(bar, frame, board.colours.get(bar.job.family), flags, isDim);
    };
    return html`
      <g>${visible(lane.bars, x).map(draw)}</g>
    `;
  });
  return html`
    <g aria-hidden="true">${backgrounds}${grid}${bars}</g>
  `;
}

/** Outlines and patterns would drown the colour of a narrow bar. */
const fineness = ({ width }) => (width < 2.5 ? "sliver" : width < 7 ? "thin" : "");

function visible(bars, x) {
  const [from, to] = x.domain();
  const reach = {};
  const shown = bars.filter((bar) => {
    const kind = bar.run?.lateness ? "late" : bar.type;
    if (bar.end < from || bar.start > to || x(bar.end) <= reach[kind]) return false;
    reach[kind] = x(bar.end) - x(bar.start) < 1 ? Math.ceil(x(bar.end)) : x(bar.end);
    return true;
  });
  // Stops come last, so that a narrow one is not painted over.
  return shown.sort((a, b) => (a.type === "maintenance") - (b.type === "maintenance"));
}

function jobBar(bar, frame, colour, flags, isDim) {
  const middle = frame.x + frame.width / 2;
  const marks = [
    flags.late && ["late", LATE_MARK],
    flags.pinned && frame.width > 6 && ["pinned", PIN_MARK],
    flags.moved && frame.width > 6 && ["moved", MOVED_MARK],
  ].filter(Boolean);
  const place = (index) => `translate(${middle + (index - (marks.length - 1) / 2) * 10} ${frame.y})`;
  return html`
    <g class=${isDim ? "dim" : undefined}>
      <rect
        class="job ${fineness(frame)} ${inkOn(colour) === "#fff" ? "dark" : ""}"
        fill=${colour}
        rx=${Math.min(3, frame.width / 10)}
        ...${frame}
      />
      ${labelsOf(bar, frame, inkOn(colour))}
      ${marks.map(
        ([kind, shape], index) => html`
          <path class=${kind} d=${shape} transform=${place(index)} />
        `,
      )}
    </g>
  `;
}

/** The id and, room permitting, the family: flat if the id fits, else upright. */
function labelsOf({ name, job: { family } }, { x, y, width, height }, ink) {
  const size = [12, 10.5].find((each) => name.length * each * EM + 4 <= width);
  const isFlat = Boolean(size) || width > height;
  if (!isFlat && (width < 12 || height < 24)) return null;
  const [along, across] = isFlat ? [width, height] : [height, width];
  const fitted = (text, fontSize) => {
    const room = Math.floor((along - 2) / (fontSize * EM));
    return text.length <= room
      ? text
      : text === name
        ? `…${text.slice(-Math.max(room - 1, 1))}`
        : `${text.slice(0, room - 1)}…`;
  };
  const hasFamily = family && across >= 25;
  return html`
    <g
      class="label"
      fill=${ink}
      transform="translate(${x + width / 2} ${y + height / 2}) rotate(${isFlat ? 0 : -90})"
    >
      <text class="id" y=${hasFamily ? -2 : 4} font-size=${size ?? 10}>${fitted(name, size ?? 10)}</text>
      ${
        hasFamily &&
        html`
          <text y="10" font-size="10">${fitted(family, 9)}</text>
        `
      }
    </g>
  `;
}

/** Rings around the job that is selected or hovered, with its due date and where it was before. */
export function Marks({ changes, x, laneHeight, height, selected, hovered }) {
  const isInView = (bar) => bar.end >= x.domain()[0] && bar.start <= x.domain()[1];
  const rings = (bars, kind) =>
    bars?.filter(isInView).map(
      (bar) => html`
        <rect class=${kind} ...${barFrame(x, bar, laneHeight)} />
      `,
    );
  const run = hovered?.run ?? selected?.run;
  const isStillThere = (old) =>
    run.bars.some((bar) => bar.start === old.start && bar.lane.index === old.lane.index);
  const vacated = changes?.get(run?.job.id)?.was?.bars.filter((old) => !isStillThere(old));
  const due = run?.due === undefined ? NaN : x(run.due);
  const isNearEnd = due > x.range()[1] - 40;
  return html`
    <g aria-hidden="true">
      ${rings(vacated, "ghost")} ${rings(hovered?.run?.bars, "hovered")}
      ${rings(selected?.run.bars, "halo")} ${rings(selected?.run.bars, "selected")}
      ${
        due >= 0 &&
        due <= x.range()[1] &&
        html`
          <path class="due" d="M${due} 0V${height}" />
          <text
            class="due-label"
            x=${due + (isNearEnd ? -4 : 4)}
            y="10"
            text-anchor=${isNearEnd ? "end" : "start"}
          >
            due
          </text>
        `
      }
    </g>
  `;
}
