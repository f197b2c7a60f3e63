// Changes to the request that are made from the plan: breakdowns and pins.
import { jobBars } from "../model/board.js";
import { clockOf } from "../model/clock.js";
import { edit, state, update } from "../state.js";

function editMachines(change) {
  edit(["problem", "machines"], state.request.problem.machines.map(change));
}

/** `pins` maps machine ids to job ids. In a parallel shop a job leaves any other machine's pins. */
function pin(pins) {
  const moved = new Set(state.request.problem.shop === "flow" ? [] : [...pins.values()].flat());
  editMachines((machine) => ({
    ...machine,
    pinned: pins.get(machine.id) ?? machine.pinned?.filter((id) => !moved.has(id)),
  }));
}

const pinsOf = (machineId) => state.request.problem.machines.find(({ id }) => id === machineId)?.pinned ?? [];
const idsOf = (bars) => [...new Set(bars.map((bar) => bar.job.id))];

export function addBreakdown(board, { machineId, start, end, keepsEarlier }) {
  const clock = clockOf(state.request.problem);
  const span = { ...clock.write("start", start), ...clock.write("end", end) };
  editMachines((machine) =>
    machine.id === machineId ? { ...machine, downtime: [...(machine.downtime ?? []), span] } : machine,
  );
  if (!keepsEarlier) return;
  const isInterrupted = (bar) => bar.lane.machine.id === machineId && bar.end > start;
  // The job that the breakdown interrupts must start anew, unless it may pause.
  const isKept = (bar) => bar.start < start && (bar.job.resumable || !isInterrupted(bar));
  const kept = board.lanes.map((lane) => [lane.machine.id, idsOf(jobBars(lane).filter(isKept))]);
  pin(new Map(kept.map(([id, ids]) => [id, [...new Set([...ids, ...pinsOf(id)])]])));
  holdUntil(start, board, isInterrupted, isKept);
}

/** Pins fix only the order. Releases and deadlines keep the past as it was, and other jobs out of it. */
function holdUntil(time, board, isInterrupted, isKept) {
  const { problem } = state.request;
  const clock = clockOf(problem);
  const before = state.hold?.after === problem.jobs ? state.hold.before : problem.jobs;
  const set = (job, field, value) => ({
    ...job,
    [field]: undefined,
    [`${field}_at`]: undefined,
    ...clock.write(field, value),
  });
  const after = before.map((job) => {
    const run = board.runs.get(job.id);
    if (!run?.bars.some(isKept)) {
      return (clock.read(job, "release") ?? clock.zero) < time ? set(job, "release", time) : job;
    }
    const begun = set(job, "release", run.start);
    return run.bars.every((bar) => isKept(bar) && !isInterrupted(bar))
      ? set(begun, "deadline", run.end)
      : begun;
  });
  update({ hold: { time, before, after } });
  edit(["problem", "jobs"], after);
}

export function pinUpTo(bar) {
  pin(new Map([[bar.lane.machine.id, idsOf(jobBars(bar.lane).filter(({ start }) => start <= bar.start))]]));
}

/** Behind the jobs that are pinned there already. */
export function pinNext(jobId, machineId) {
  pin(new Map([[machineId, [...pinsOf(machineId).filter((id) => id !== jobId), jobId]]]));
}
