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
  // The job that the breakdown interrupts must start anew, unless it may pause.
  const isKept = (bar) =>
    bar.start < start && (bar.lane.machine.id !== machineId || bar.end <= start || bar.job.resumable);
  const kept = board.lanes.map((lane) => [lane.machine.id, idsOf(jobBars(lane).filter(isKept))]);
  pin(new Map(kept.map(([id, ids]) => [id, [...new Set([...ids, ...pinsOf(id)])]])));
  holdBack(new Set(kept.flatMap(([, ids]) => ids)), start, clock);
}

/** Releases the other jobs no earlier than `time`, as they would else fill gaps that are already past. */
function holdBack(begun, time, clock) {
  const before = state.request.problem.jobs;
  const isFree = (job) => !begun.has(job.id) && (clock.read(job, "release") ?? clock.zero) < time;
  if (!before.some(isFree)) return;
  const held = ({ release, release_at, ...job }) => ({ ...job, ...clock.write("release", time) });
  const after = before.map((job) => (isFree(job) ? held(job) : job));
  update({ hold: { time, before: state.hold?.after === before ? state.hold.before : before, after } });
  edit(["problem", "jobs"], after);
}

export function pinUpTo(bar) {
  pin(new Map([[bar.lane.machine.id, idsOf(jobBars(bar.lane).filter(({ start }) => start <= bar.start))]]));
}

/** Behind the jobs that are pinned there already. */
export function pinNext(jobId, machineId) {
  pin(new Map([[machineId, [...pinsOf(machineId).filter((id) => id !== jobId), jobId]]]));
}
