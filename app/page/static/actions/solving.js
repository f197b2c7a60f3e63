// Starts, follows, stops and reopens solves. The address holds the id of the one that is shown.
import { getFile, getJson, postJson, solvePath } from "../api.js";
import { withoutBlanks, withValue } from "../model/request.js";
import { attempt, state, update } from "../state.js";

const POLL_MS = 300;
const RETRY_MS = 2000;
const SCHEDULE_EVERY_MS = 1000;

const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));
const linkedId = () => new URLSearchParams(location.hash.slice(1)).get("solve");

export const linkTo = (id) => `#solve=${encodeURIComponent(id)}`;
export const isSolving = () => Boolean(state.solve && !state.solve.done);

export function listRecent() {
  return attempt("Past solves could not be listed", refreshRecent);
}

async function refreshRecent() {
  update({ recent: (await getJson("v1/solves?limit=8")).items });
}

/** The current plan, if there is one, is the start, and what the new one is compared with. */
export function startSolve() {
  return attempt("This cannot be solved as it stands", async () => {
    const draft = state.request;
    const start = state.plan?.schedule ?? state.plan?.request.options?.start_from;
    const request = start ? withValue(draft, ["options", "start_from"], bare(start)) : draft;
    const solve = await postJson("v1/solves", request);
    history.pushState(null, "", linkTo(solve.id));
    show(solve, request, draft);
  });
}

const bare = ({ activities = [], rejected }) => ({
  activities: activities.map(({ metadata: _, ...row }) => row),
  rejected,
});

export function stopSolve() {
  return attempt("The solve could not be stopped", () => postJson(solvePath(state.solve.id, "/stop")));
}

export function closeSolve() {
  if (linkedId()) history.pushState(null, "", location.pathname);
  update({ solve: null, plan: null });
}

export async function followLink() {
  const id = linkedId();
  if (!id || id === state.solve?.id) return;
  await attempt("This solve could not be opened", async () => {
    const solve = await getJson(solvePath(id));
    const request = withoutBlanks(await (await getFile(solvePath(id, "/request"))).text());
    if (id !== linkedId()) return;
    const draft = withValue(request, ["options", "start_from"], undefined);
    update({ request: draft, tables: {}, isObjectiveChosen: true });
    show(solve, request, draft);
  });
}

function show(solve, request, draft) {
  update({ solve, plan: { request, draft, schedule: solve.result?.schedule }, step: "plan" });
  follow(solve.id, request).catch(({ errors }) => {
    update({ solve: { ...state.solve, done: true }, failure: { title: "The solve was lost", errors } });
  });
}

async function follow(id, request) {
  const isShown = () => state.plan?.request === request;
  let drawn = { at: -Infinity, figures: "" };
  while (isShown() && !state.solve.done) {
    await pause(POLL_MS);
    try {
      const solve = await getJson(solvePath(id));
      const figures = `${solve.result?.objective} ${solve.result?.rejection_cost}`;
      const isStale = figures !== drawn.figures && performance.now() - drawn.at > SCHEDULE_EVERY_MS;
      let schedule = solve.result?.schedule;
      if (!solve.done && typeof solve.result?.objective === "number" && isStale) {
        schedule = await getJson(solvePath(id, "/schedule"));
        drawn = { at: performance.now(), figures };
      }
      if (isShown())
        update({ solve, isOffline: false, plan: schedule ? { ...state.plan, schedule } : state.plan });
    } catch (error) {
      if (!isShown()) return;
      if (error.status >= 400 && error.status < 500) throw error;
      update({ isOffline: true }); // the solve outlives a restart of the server
      await pause(RETRY_MS);
    }
  }
  await refreshRecent().catch(() => {});
}

export function download(route, extension) {
  return attempt("The download failed", async () => {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await getFile(solvePath(state.solve.id, route)));
    link.download = `${state.solve.name ?? "plan"}.${extension}`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  });
}
