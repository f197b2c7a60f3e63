// The jobs and the setups as they were understood.
import { clockOf } from "../model/clock.js";
import { coloursOf } from "../model/palette.js";
import { familiesIn, familyOf } from "../model/request.js";
import { amount, byWhen, counted, howLong, when } from "../model/wording.js";
import { state } from "../state.js";
import { html } from "../vendor/preact.js";
import { Warnings } from "./notices.js";
import { Family, Table } from "./table.js";
import { TableReport } from "./table-report.js";

const MOST_COLUMNS = 30;

function Reading({ kind, title, children }) {
  const table = state.tables[kind];
  return html`
    <section class="card" aria-label="The ${kind} as read">
      <div class="row spread">
        <h2>${table?.errors.length ? `The ${kind} could not be read` : title}</h2>
        <span class="hint">${table?.file.name}</span>
      </div>
      ${
        table &&
        html`
          <${TableReport} key=${table.file} kind=${kind} table=${table} />
        `
      }
      ${!table?.errors.length && children}
    </section>
  `;
}

export function JobsReading() {
  const { problem } = state.request;
  if (!problem.jobs.length && !state.tables.jobs) return null;
  const clock = clockOf(problem);
  const colours = coloursOf(problem.jobs);
  const length = (time) => (time === undefined ? "" : howLong(clock, time * clock.unit));
  const moment = (field, tell) => (job) =>
    clock.isDated ? tell(clock, clock.read(job, field)) : (job[`${field}_at`] ?? job[field]);
  const own = (map, key) => (map && Object.hasOwn(map, key) ? map[key] : undefined);
  const keys = [...new Set(problem.jobs.flatMap((job) => Object.keys(job.metadata ?? {})))].slice(
    0,
    MOST_COLUMNS,
  );
  const columns = [
    ["Job", (job) => job.id, "name"],
    [
      "Family",
      (job) =>
        job.family &&
        html`
          <${Family} name=${job.family} colours=${colours} />
        `,
    ],
    ["Release", moment("release", when)],
    ["Due", moment("due", byWhen)],
    ["Deadline", moment("deadline", byWhen)],
    ["Weight", (job) => amount(job.weight ?? 1), "figure"],
    ["Duration", (job) => length(job.duration), "figure"],
    ...problem.machines
      .slice(0, MOST_COLUMNS)
      .map(({ id }) => [id, (job) => length(own(job.durations, id)), "figure"]),
    ["Cost if left out", (job) => job.rejection_cost && amount(job.rejection_cost), "figure"],
    ["May pause", (job) => (job.resumable ? "yes" : "")],
    ...keys.map((key) => [key, (job) => own(job.metadata, key), "hint"]),
  ];
  return html`
    <${Reading} kind="jobs" title=${counted(problem.jobs.length, "job")}>
      <${Table} label="Jobs" rows=${problem.jobs} columns=${columns} />
    <//>
  `;
}

export function SetupsReading() {
  const table = state.tables.setups;
  if (!table) return null;
  const { problem } = state.request;
  const setups = table.setups ?? {};
  const families = familiesIn(setups);
  const unit = problem.calendar ? `, in ${problem.calendar.time_unit}s` : "";
  const known = new Set(families);
  const unknown = [...new Set(problem.jobs.map(familyOf))].filter((family) => !known.has(family));
  const message = `The table lacks these families of the jobs: ${unknown.slice(0, MOST_COLUMNS).join(", ")}.`;
  return html`
    <${Reading} kind="setups" title="Setups of ${counted(families.length, "family", "families")}${unit}">
      <${Warnings} warnings=${unknown.length && families.length ? [{ message }] : []} />
      <${Table} label="Setups" rows=${[...families, null]} columns=${matrixColumns(setups, families)} />
    <//>
  `;
}

/** The family null stands for maintenance. */
function matrixColumns(setups, families) {
  const times = new Map(
    (setups.changeovers ?? []).map((row) => [`${row.from_family}\n${row.to_family}`, row.duration]),
  );
  const [after, before] = [setups.after_maintenance, setups.before_maintenance].map(
    (map) => new Map(Object.entries(map ?? {})),
  );
  const time = (from, to) => {
    if (from === null || to === null) return from === null ? after.get(to) : before.get(from);
    return (
      setups.matrix?.[families.indexOf(from)][families.indexOf(to)] ??
      times.get(`${from}\n${to}`) ??
      (from === to ? 0 : setups.default)
    );
  };
  const cell = (to) => (from) => (time(from, to) === undefined ? "" : amount(time(from, to)));
  return [
    ["From ↓ to →", (from) => from ?? (after.size ? "maintenance" : ""), "name"],
    ...[...families.slice(0, MOST_COLUMNS), null].map((to) => [to ?? "maintenance", cell(to), "figure"]),
  ];
}
