// The facts about one bar: beside the pointer, and below the chart with the buttons that pin it.
import { pinNext, pinUpTo } from "../actions/replanning.js";
import { machinesOf } from "../model/board.js";
import { amount, byWhen, howLong, when } from "../model/wording.js";
import { state } from "../state.js";
import { html, useState } from "../vendor/preact.js";

const TOOLTIP_ROOM = [320, 280];

function factsOf(bar, { clock }, changes) {
  const { run } = bar;
  const was = run && changes?.get(bar.name)?.was;
  const facts = [
    ["Family", bar.job?.family],
    ["Machine", bar.lane.machine.id],
    ["From", when(clock, bar.start)],
    ["To", when(clock, bar.end)],
    ["Takes", howLong(clock, bar.end - bar.start)],
    ["Due", byWhen(clock, run?.due)],
    ["Weight", run && amount(run.job.weight ?? 1)],
    ["Was on", was && machinesOf(was) !== machinesOf(run) && machinesOf(was)],
    ["Was to end", was && when(clock, was.end)],
    ...Object.entries(run?.job.metadata ?? {}).slice(0, 8),
  ];
  return html`
    <dl>
      ${facts.map(
        ([name, value]) =>
          value &&
          html`
            <div>
              <dt>${name}</dt>
              <dd>${value}</dd>
            </div>
          `,
      )}
    </dl>
  `;
}

function headingOf(bar, { clock }) {
  const late =
    bar.run?.lateness > 0 &&
    html`
      <span class="tag bad">${howLong(clock, bar.run.lateness)} late</span>
    `;
  return html`
    <p class="row">
      <strong>${bar.type === "setup" ? `Setup for ${bar.name}` : bar.name}</strong>
      ${late}
    </p>
  `;
}

export function Tooltip({ board, changes, bar, x, y }) {
  const [isLeft, isAbove] = [x > innerWidth - TOOLTIP_ROOM[0], y > innerHeight - TOOLTIP_ROOM[1]];
  const style = {
    left: `${x + (isLeft ? -14 : 14)}px`,
    top: `${y + (isAbove ? -14 : 14)}px`,
    translate: `${isLeft ? "-100%" : "0"} ${isAbove ? "-100%" : "0"}`,
  };
  return html`
    <div class="tooltip" role="tooltip" style=${style}>
      ${headingOf(bar, board)}${factsOf(bar, board, changes)}
    </div>
  `;
}

export function Selection({ board, changes, bar }) {
  return html`
    <div class="selection ${bar ? "filled" : ""}" role="group" aria-label="Selected job">
      <div aria-live="polite">${bar && [headingOf(bar, board), factsOf(bar, board, changes)]}</div>
      ${
        bar &&
        html`
          <${Pins} key=${bar.name} bar=${bar} />
        `
      }
      <p id="gantt-help" class="hint" hidden=${Boolean(bar)}>
        Select a job to see or pin it. Drag to move; pinch or Ctrl + wheel to zoom. Keys: arrows select, + and
        − zoom, 0 fits.
      </p>
    </div>
  `;
}

function Pins({ bar }) {
  const [target, setTarget] = useState(bar.lane.machine.id);
  const { durations } = bar.job;
  const able = state.request.problem.machines.filter(({ id }) => !durations || Object.hasOwn(durations, id));
  return html`
    <div class="row">
      <button onClick=${() => pinUpTo(bar)}>Pin it and all before it</button>
      <button onClick=${() => pinNext(bar.name, target)}>Run it next on</button>
      <select
        aria-label="Machine to run it next on"
        value=${target}
        onChange=${(event) => setTarget(event.target.value)}
      >
        ${able.map(
          ({ id }) => html`
            <option value=${id}>${id}</option>
          `,
        )}
      </select>
    </div>
  `;
}
