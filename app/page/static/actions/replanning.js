// Changes to the request that are made from the plan: breakdowns and pins.
import { jobBars } from "../model/board.js";
import { clockOf } from "../model/clock.js";
import { edit, state } from "../state.js";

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
  editMachines((machine) => (machine.id === machineId ? { ...machine, downtime: [...(machine.downtime ?? []), span] } : machine));
  if (!keepsEarlier) return;
  const earlier = (lane) => {
    // The job that the breakdown interrupts is free to go elsewhere.
    const edge = lane.machine.id === machineId ? "end" : "start";
    const ids = idsOf(jobBars(lane).filter((bar) => (edge === "end" ? bar.end <= start : bar.start < start)));
    return [...new Set([...ids, ...pinsOf(lane.machine.id)])];
  };
  pin(new Map(board.lanes.map((lane) => [lane.machine.id, earlier(lane)])));
}

export function pinUpTo(bar) {
  pin(new Map([[bar.lane.machine.id, idsOf(jobBars(bar.lane).filter(({ start }) => start <= bar.start))]]));
}

/** Behind the jobs that are pinned there already. */
export function pinNext(jobId, machineId) {
  pin(new Map([[machineId, [...pinsOf(machineId).filter((id) => id !== jobId), jobId]]]));
}
