// A schedule joined with its problem: what the chart and the lists show.
import { clockOf } from "./clock.js";
import { coloursOf } from "./palette.js";

// Less than any step that a request can express, and more than the error of adding its decimals.
export const TOLERANCE = 1e-4;

/** The schedule may be an earlier one, whose jobs or machines are gone. */
export function boardOf(problem, schedule) {
  const clock = clockOf(problem);
  const jobs = new Map(problem.jobs.map((job) => [job.id, job]));
  const lanes = new Map(
    problem.machines.map((machine, index) => [machine.id, laneOf(machine, index, clock)]),
  );
  const runs = new Map();
  for (const row of schedule.activities ?? []) {
    const lane = lanes.get(row.machine);
    const bar = {
      type: row.type,
      lane,
      start: clock.read(row, "start"),
      end: clock.read(row, "end"),
      job: jobs.get(row.job),
    };
    if (!lane || bar.start === undefined || bar.end === undefined || (row.type !== "maintenance" && !bar.job))
      continue;
    bar.name = bar.job?.id ?? lane.machine.maintenance?.[row.rule]?.name ?? "Maintenance";
    lane.bars.push(bar);
    if (row.type === "job") addToRun(runs, bar, clock);
  }
  const end = [...runs.values()].reduce((latest, run) => Math.max(latest, run.end), clock.zero);
  return {
    clock,
    runs,
    end,
    lanes: [...lanes.values()],
    colours: coloursOf(problem.jobs),
    late: [...runs.values()].filter((run) => run.lateness).sort((a, b) => b.lateness - a.lateness),
    rejected: (schedule.rejected ?? []).map((id) => jobs.get(id)).filter(Boolean),
  };
}

function laneOf(machine, index, clock) {
  const downtime = (machine.downtime ?? []).map((span) => [
    clock.read(span, "start"),
    clock.read(span, "end"),
  ]);
  return { machine, index, downtime, bars: [] };
}

/** A run is all of one job's bars: several if it pauses, or visits several machines. */
function addToRun(runs, bar, clock) {
  const { job } = bar;
  const run = runs.get(job.id) ?? {
    job,
    bars: [],
    start: bar.start,
    end: bar.end,
    due: clock.read(job, "due"),
  };
  run.bars.push(bar);
  run.start = Math.min(run.start, bar.start);
  run.end = Math.max(run.end, bar.end);
  run.lateness = run.end - run.due > TOLERANCE ? run.end - run.due : 0;
  runs.set(job.id, run);
  bar.run = run;
}

export const jobBars = (lane) => lane.bars.filter((bar) => bar.type === "job");
export const machinesOf = (run) => [...new Set(run.bars.map((bar) => bar.lane.machine.id))].join(", ");

export function timeSpent(board, type) {
  const bars = board.lanes.flatMap((lane) => lane.bars).filter((bar) => bar.type === type);
  return { count: bars.length, length: bars.reduce((sum, bar) => sum + bar.end - bar.start, 0) };
}
