// What differs between a plan and the one that it started from.
import { machinesOf, TOLERANCE } from "./board.js";

/** By job id: its runs before and after, either of which may be missing. The gravest come first. */
export function changesBetween(before, after) {
  const jobs = [...[...after.runs.values()].map((run) => run.job), ...after.rejected];
  const changes = jobs.map((job) => ({ job, was: before.runs.get(job.id), now: after.runs.get(job.id) }));
  const changed = changes.filter(({ was, now }) => (was && now ? hasMoved(was, now) : was || now));
  changed.sort((a, b) => gravity(b) - gravity(a) || shiftOf(b) - shiftOf(a));
  return new Map(changed.map((change) => [change.job.id, change]));
}

function hasMoved(was, now) {
  const differs = (edge) => Math.abs(was[edge] - now[edge]) > TOLERANCE;
  return differs("start") || differs("end") || machinesOf(was) !== machinesOf(now);
}

export const isNowLate = ({ was, now }) => Boolean(now?.lateness && !was?.lateness);
export const hasNewMachine = ({ was, now }) => Boolean(was && now && machinesOf(was) !== machinesOf(now));

const gravity = (change) => (!change.now ? 3 : isNowLate(change) ? 2 : hasNewMachine(change) ? 1 : 0);
const shiftOf = ({ was, now }) => (was && now ? Math.abs(now.end - was.end) : 0);
