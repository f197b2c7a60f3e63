// Requests are plain JSON, and are replaced rather than changed.
import { Clock, DAY, HOUR } from "./clock.js";

/** Starts tomorrow morning, where the browser is. */
export function newCalendar(timeUnit = "minute") {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const calendar = { start: new Date().toISOString(), time_unit: timeUnit, time_zone: zone };
  const clock = new Clock(calendar);
  const today = Math.floor(clock.toWall(Date.now()) / DAY) * DAY;
  return { ...calendar, start: clock.timestamp(clock.fromWall(today + DAY + 6 * HOUR)) };
}

export function blankRequest() {
  return {
    problem: {
      objective: "weighted_completion",
      calendar: newCalendar(),
      machines: [{ id: "M1" }],
      jobs: [],
    },
    options: { time_limit: 10 },
  };
}

/** A copy with one value set, or removed if it is undefined. */
export function withValue(whole, [step, ...rest], value) {
  const part = rest.length ? withValue(whole?.[step], rest, value) : value;
  if (Array.isArray(whole))
    return whole.flatMap((old, index) => (index !== step ? [old] : part === undefined ? [] : [part]));
  const { [step]: _old, ...others } = whole ?? {};
  return part === undefined ? others : { ...whole, [step]: part };
}

export const valueAt = (whole, path) => path.reduce((part, step) => part?.[step], whole);

/** Without the nulls and empty texts that the API takes as absent. */
export function withoutBlanks(json) {
  return JSON.parse(json, function (key, value) {
    return (value === null || value === "") && key !== "" && !Array.isArray(this) ? undefined : value;
  });
}

export const familyOf = (job) => job.family ?? job.id;

export function familiesIn(setups) {
  const pairs = (setups?.changeovers ?? []).flatMap((row) => [row.from_family, row.to_family]);
  return [...new Set([...(setups?.families ?? []), ...pairs])];
}

export function withMachineRenamed(problem, index, name) {
  const old = problem.machines[index].id;
  const renamed = (times) =>
    Object.fromEntries(Object.entries(times).map(([id, time]) => [id === old ? name : id, time]));
  const jobs = problem.jobs.map((job) =>
    job.durations ? { ...job, durations: renamed(job.durations) } : job,
  );
  return withValue({ ...problem, jobs }, ["machines", index, "id"], name);
}

/** A job that could run nowhere else keeps the machine's name, so that solving names that job. */
export function withoutMachine(problem, index) {
  const { id } = problem.machines[index];
  const hasOthers = (job) => Object.keys(job.durations ?? {}).some((other) => other !== id);
  const jobs = problem.jobs.map((job) =>
    hasOthers(job) ? withValue(job, ["durations", id], undefined) : job,
  );
  return withValue({ ...problem, jobs }, ["machines", index], undefined);
}

/** Adds the machines that the jobs name, and drops pins of jobs that are gone. */
export function withJobs(problem, jobs) {
  const ids = new Set(jobs.map((job) => job.id));
  const named = new Set(jobs.flatMap((job) => Object.keys(job.durations ?? {})));
  const [first] = problem.machines;
  const isUntouched =
    problem.machines.length === 1 && first.id === "M1" && !first.maintenance && !first.shifts;
  const kept = isUntouched && named.size ? [] : problem.machines;
  const added = [...named].filter((id) => !kept.some((machine) => machine.id === id));
  const machines = [
    ...kept.map((machine) =>
      withValue(
        machine,
        ["pinned"],
        machine.pinned?.filter((id) => ids.has(id)),
      ),
    ),
    ...added.map((id) => ({ id, setups: first.setups })),
  ];
  return { ...problem, machines, jobs };
}
