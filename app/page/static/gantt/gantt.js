// The Gantt chart: its tools, and the lanes that follow the pointer and the keyboard.
import { jobBars } from "../model/board.js";
import { state } from "../state.js";
import { html, useEffect, useMemo, useRef, useState } from "../vendor/preact.js";
import { useWidth } from "../views/use-width.js";
import { Axis, AXIS_HEIGHT, Grid, ticksOf } from "./axis.js";
import { Selection, Tooltip } from "./details.js";
import { Lanes, Marks, Patterns } from "./lanes.js";
import { Legend } from "./legend.js";
import { useZoom } from "./use-zoom.js";

const ZOOM_STEP = 2;

const laneHeightFor = (count) => (count <= 4 ? 76 : count <= 12 ? 66 : count <= 30 ? 44 : 32);

export function Gantt({ board, changes, selected, onSelect }) {
  const [box, width] = useWidth();
  const { x, surface, zoomBy, showAll, reveal } = useZoom(board, width);
  const [hover, setHover] = useState(null);
  const [spotlight, setSpotlight] = useState(null);
  const card = useRef();
  const laneHeight = laneHeightFor(board.lanes.length);
  const height = laneHeight * board.lanes.length;
  const { machines } = state.request.problem;
  const ticks = useMemo(() => ticksOf(board.clock, x), [x]);
  // The same element again is not drawn again, which keeps hovering quick.
  const lanes = useMemo(
    () => html`
      <${Lanes}
        ...${{ board, machines, changes, spotlight, x, laneHeight }}
        grid=${html`
          <${Grid} ticks=${ticks} height=${height} />
        `}
      />
    `,
    [board, machines, changes, spotlight, x],
  );
  useEffect(() => {
    if (!selected) return;
    reveal(selected);
    card.current.querySelectorAll(".lane-name")[selected.lane.index].scrollIntoView({ block: "nearest" });
  }, [selected?.job, selected?.run.bars.indexOf(selected)]);

  const barUnder = ({ clientX, clientY }) => {
    const { left, top } = surface.current.getBoundingClientRect();
    return barAt(board.lanes[Math.floor((clientY - top) / laneHeight)], x, clientX - left);
  };
  const point = (event) => {
    const bar = event.pointerType === "mouse" && !event.buttons && barUnder(event);
    setHover(bar ? { bar, x: event.clientX, y: event.clientY } : null);
  };
  const choose = (event) => onSelect(barUnder(event)?.run ? barUnder(event) : null);
  const press = (event) => {
    const zooms = {
      "+": () => zoomBy(ZOOM_STEP, selected),
      "-": () => zoomBy(1 / ZOOM_STEP, selected),
      0: showAll,
    };
    const action =
      zooms[event.key === "=" ? "+" : event.key] ?? moveFor(event.key, board, selected, onSelect);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };

  return html`
    <section class="card gantt" aria-label="Gantt chart" ref=${card}>
      <div class="row tools">
        <${Legend} ...${{ board, machines, changes, spotlight }} onSpotlight=${setSpotlight} />
        <div class="row last">
          <${Finder} board=${board} onSelect=${onSelect} />
          <button aria-label="Zoom out" onClick=${() => zoomBy(1 / ZOOM_STEP, selected)}>−</button>
          <button aria-label="Zoom in" onClick=${() => zoomBy(ZOOM_STEP, selected)}>+</button>
          <button onClick=${showAll}>Fit</button>
        </div>
      </div>
      <div class="chart">
        <div class="lane-names" style=${{ paddingTop: `${AXIS_HEIGHT}px` }}>
          ${board.lanes.map(
            ({ machine }) => html`
              <div class="lane-name" title=${machine.id} style=${{ lineHeight: `${laneHeight}px` }}>
                ${machine.id}
              </div>
            `,
          )}
        </div>
        <div class="plot" ref=${box}>
          <${Axis} ticks=${ticks} width=${width} />
          <svg
            class="lanes"
            ref=${surface}
            width=${width}
            height=${height}
            tabindex="0"
            role="application"
            aria-label="Jobs by machine"
            aria-describedby="gantt-help"
            onPointerMove=${point}
            onPointerLeave=${() => setHover(null)}
            onClick=${choose}
            onKeyDown=${press}
          >
            <${Patterns} />
            ${lanes}
            <${Marks} ...${{ changes, x, laneHeight, height, selected }} hovered=${hover?.bar} />
          </svg>
        </div>
      </div>
      <${Selection} board=${board} changes=${changes} bar=${selected} />
      ${
        hover &&
        html`
          <${Tooltip} board=${board} changes=${changes} ...${hover} />
        `
      }
    </section>
  `;
}

/** The nearest within a few pixels, so that thin bars can be hit too. */
function barAt(lane, x, pixel) {
  const closures = (lane?.downtime ?? []).map(([start, end]) => ({
    type: "downtime",
    name: "Downtime",
    lane,
    start,
    end,
  }));
  const distance = (bar) => Math.max(x(bar.start) - pixel, pixel - x(bar.end), 0);
  return nearest(
    [...(lane?.bars ?? []), ...closures].filter((bar) => distance(bar) <= 3),
    distance,
  );
}

const nearest = (bars, distance) =>
  bars.reduce((best, bar) => (distance(bar) < distance(best) ? bar : best), bars[0]);

function moveFor(key, board, selected, onSelect) {
  const lanes = board.lanes.map(jobBars).filter((bars) => bars.length);
  const row = lanes.findIndex((bars) => bars.includes(selected));
  const bars = lanes[Math.max(row, 0)] ?? [];
  const across = (step) =>
    nearest(lanes[row + step] ?? [], (bar) => Math.abs(bar.start - (selected?.start ?? 0)));
  const moves = {
    ArrowLeft: () => bars[bars.indexOf(selected) - 1],
    ArrowRight: () => bars[bars.indexOf(selected) + 1],
    ArrowUp: () => across(-1),
    ArrowDown: () => across(1),
    Home: () => bars[0],
    End: () => bars.at(-1),
  };
  if (key === "Escape") return () => onSelect(null);
  return moves[key] && (() => onSelect(moves[key]() ?? selected ?? bars[0]));
}

function Finder({ board, onSelect }) {
  const find = ({ target }) => {
    const wanted = target.value.trim().toLowerCase();
    const matches = [...board.runs.values()].filter((run) => run.job.id.toLowerCase().includes(wanted));
    const best = wanted && nearest(matches, (run) => run.job.id.length);
    target.setAttribute("aria-invalid", Boolean(wanted && !best));
    onSelect(best ? best.bars[0] : null);
  };
  return html`
    <input type="search" aria-label="Find a job" placeholder="Find a job" onInput=${find} />
  `;
}
