// Adds a breakdown, and lists the closures and pins that the next solve will keep.
import { addBreakdown } from "../actions/replanning.js";
import { isSolving, startSolve } from "../actions/solving.js";
import { clockOf, HOUR } from "../model/clock.js";
import { counted, when } from "../model/wording.js";
import { edit, state } from "../state.js";
import { html, useState } from "../vendor/preact.js";
import { labelWithUnit, NumberInput, Select, TimeInput } from "./fields.js";

const MOST_NAMED = 4;

/** With no `board` there is no plan, and what stands in its way can still be taken back. */
export function Replan({ board }) {
  const { problem } = state.request;
  const entries = problem.machines.flatMap((machine, index) => entriesOf(machine, index, clockOf(problem)));
  if (state.hold?.after === problem.jobs) {
    const text = `is kept up to ${when(clockOf(problem), state.hold.time)}`;
    entries.unshift({
      subject: "The plan",
      text,
      action: "Undo",
      path: ["problem", "jobs"],
      value: state.hold.before,
    });
  }
  if (!board && !entries.length) return null;
  return html`
    <section class="card" aria-label="Change the plan">
      <h2>Change the plan</h2>
      ${
        board &&
        html`
          <${Breakdown} board=${board} />
        `
      }
      <ul class="entries">
        ${entries.map(
          ({ subject, text, action, path, value }) => html`
            <li class="row">
              <span>
                <strong>${subject}</strong>${" "}
                ${text}
              </span>
              <button
                class="quiet last"
                aria-label="${action}: ${subject} ${text}"
                onClick=${() => edit(path, value)}
              >
                ${action}
              </button>
            </li>
          `,
        )}
      </ul>
      <div class="row spread">
        <p class="hint">${board && "To pin a job, select it in the chart."}</p>
        <button class="primary" disabled=${isSolving() || state.isBusy} onClick=${startSolve}>
          Solve from this plan
        </button>
      </div>
    </section>
  `;
}

function entriesOf({ id, downtime = [], pinned = [] }, index, clock) {
  const path = ["problem", "machines", index];
  const closures = downtime.map((span, at) => ({
    text: `is down from ${when(clock, clock.read(span, "start"))} to ${when(clock, clock.read(span, "end"))}`,
    action: "Remove",
    path: [...path, "downtime", at],
  }));
  const names = pinned.length > MOST_NAMED ? `${pinned[0]} … ${pinned.at(-1)}` : pinned.join(", ");
  const pins = {
    text: `starts with ${counted(pinned.length, "pinned job")}: ${names}`,
    action: "Unpin",
    path: [...path, "pinned"],
  };
  return [...closures, ...(pinned.length ? [pins] : [])].map((entry) => ({ subject: id, ...entry }));
}

function Breakdown({ board }) {
  const { clock } = board;
  const ids = state.request.problem.machines.map(({ id }) => id);
  const thisHour = Math.floor(Date.now() / HOUR) * HOUR;
  const [machineId, setMachineId] = useState(ids[0]);
  const [start, setStart] = useState(
    clock.isDated && clock.zero < thisHour && thisHour < board.end ? thisHour : clock.zero,
  );
  const [length, setLength] = useState(4);
  const [keepsEarlier, setKeepsEarlier] = useState(true);
  const add = (event) => {
    event.preventDefault();
    addBreakdown(board, { machineId, start, end: start + length * (clock.isDated ? HOUR : 1), keepsEarlier });
  };
  return html`
    <form class="stack" aria-label="Breakdown" onSubmit=${add}>
      <div class="fields">
        <${Select}
          label="Machine"
          value=${machineId}
          onValue=${setMachineId}
          choices=${ids.map((id) => [id, id])}
        />
        <${TimeInput} label="Breaks down at" required clock=${clock} value=${start} onValue=${setStart} />
        <${NumberInput}
          label=${labelWithUnit(clock, "For", "hour")}
          required
          min="0.001"
          value=${length}
          onValue=${setLength}
        />
      </div>
      <div class="row spread">
        <label class="row">
          <input
            type="checkbox"
            checked=${keepsEarlier}
            onChange=${({ target }) => setKeepsEarlier(target.checked)}
          />
          Keep the plan up to then
        </label>
        <button>Add breakdown</button>
      </div>
    </form>
  `;
}
