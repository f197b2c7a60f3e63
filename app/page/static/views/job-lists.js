// The plan as lists: what changed, what is late or left out, and every row.
import { machinesOf } from "../model/board.js";
import { hasNewMachine, isNowLate } from "../model/changes.js";
import { amount, byWhen, capitalised, counted, howLong, when } from "../model/wording.js";
import { html, useState } from "../vendor/preact.js";
import { Family, Table } from "./table.js";

const jobLink = (run, onSelect) => html`
  <button class="link" onClick=${() => onSelect(run.bars.at(-1))}>${run.job.id}</button>
`;
const familyCell = (job, board) =>
  job?.family &&
  html`
    <${Family} name=${job.family} colours=${board.colours} />
  `;

export function LateAndLeftOut({ board, onSelect }) {
  const { clock, late, rejected } = board;
  const lateColumns = [
    ["Job", (run) => jobLink(run, onSelect)],
    ["Family", (run) => familyCell(run.job, board)],
    ["Machine", machinesOf],
    ["Due", (run) => byWhen(clock, run.due)],
    ["Late by", (run) => howLong(clock, run.lateness), "figure"],
  ];
  const rejectedColumns = [
    ["Job", (job) => job.id, "name"],
    ["Family", (job) => familyCell(job, board)],
    ["Due", (job) => byWhen(clock, clock.read(job, "due"))],
    ["Cost", (job) => amount(job.rejection_cost), "figure"],
  ];
  return html`
    ${
      rejected.length > 0 &&
      html`
        <section class="card">
          <h2>${counted(rejected.length, "job")} left out</h2>
          <${Table} label="Jobs left out" rows=${rejected} columns=${rejectedColumns} />
        </section>
      `
    }
    <section class="card">
      <h2>${late.length ? counted(late.length, "late job") : "No job is late"}</h2>
      ${
        late.length > 0 &&
        html`
          <${Table} label="Late jobs" rows=${late} columns=${lateColumns} />
        `
      }
    </section>
  `;
}

export function Changes({ board, changes, onSelect }) {
  const rows = [...changes.values()];
  const tally = [
    [rows.filter(hasNewMachine).length, "on another machine"],
    [rows.filter(isNowLate).length, "now late"],
    [rows.filter(({ now }) => !now).length, "now left out"],
  ].flatMap(([count, what]) => (count ? `${amount(count)} ${what}` : []));
  const columns = [
    ["Job", ({ job, now }) => (now ? jobLink(now, onSelect) : job.id)],
    [
      "Machine",
      (change) => [...new Set([change.was, change.now].filter(Boolean).map(machinesOf))].join(" → "),
    ],
    ["Ends", (change) => shiftOf(board.clock, change)],
    ["Effect", effectOf],
  ];
  const sentence = `${counted(rows.length, "job")} moved${tally.length ? `: ${tally.join(", ")}` : ""}.`;
  return html`
    <section class="card" aria-label="What changed">
      <h2>What changed</h2>
      <p class="hint">${rows.length ? sentence : "Every job is where it was in the previous plan."}</p>
      ${
        rows.length > 0 &&
        html`
          <${Table} label="Moved jobs" rows=${rows} columns=${columns} />
        `
      }
    </section>
  `;
}

function shiftOf(clock, { was, now }) {
  if (!was || !now) return when(clock, now?.end);
  const shift = now.end - was.end;
  return shift ? `${howLong(clock, Math.abs(shift))} ${shift > 0 ? "later" : "earlier"}` : "as before";
}

function effectOf(change) {
  const { was, now } = change;
  if (!now || isNowLate(change))
    return html`
      <span class="tag bad">${now ? "now late" : "left out"}</span>
    `;
  if (!was || (was.lateness && !now.lateness))
    return html`
      <span class="tag good">${was ? "now on time" : "added"}</span>
    `;
  return "";
}

export function Timetable({ board }) {
  const [isOpen, setOpen] = useState(false);
  const { clock } = board;
  const columns = [
    ["Machine", (bar) => bar.lane.machine.id, "name"],
    ["Start", (bar) => when(clock, bar.start)],
    ["End", (bar) => when(clock, bar.end)],
    ["What", (bar) => capitalised(bar.type)],
    ["Name", (bar) => bar.name],
    ["Family", (bar) => familyCell(bar.job, board)],
    ["Late by", (bar) => (bar.run?.lateness ? howLong(clock, bar.run.lateness) : ""), "figure"],
  ];
  return html`
    <details class="card" onToggle=${({ target }) => setOpen(target.open)}>
      <summary>The plan as a table</summary>
      ${
        isOpen &&
        html`
          <${Table} label="The plan" rows=${board.lanes.flatMap((lane) => lane.bars)} columns=${columns} />
        `
      }
    </details>
  `;
}
