// All that the page knows. Views read it; actions change it through `update`.
import { blankRequest, withValue } from "./model/request.js";

export const state = {
  step: "jobs",
  request: blankRequest(), // what the forms edit, and the next solve sends
  isObjectiveChosen: false, // until it is, a table with due dates selects tardiness
  tables: {}, // `jobs` and `setups`: the file, its options, and how it was read
  solve: null, // as the API last gave it
  plan: null, // the request of that solve, and its best schedule
  hold: null, // the jobs `before` and `after` a breakdown fixed the plan up to its `time`
  recent: [],
  failure: null, // {title, errors} of the last thing that went wrong
  keyPrompt: null,
  isBusy: false,
  isOffline: false,
};

let listener = () => {};

export function onChange(draw) {
  listener = draw;
}

export function update(changes) {
  Object.assign(state, changes);
  listener();
}

/** Sets one value of the request, such as ["problem", "machines", 0, "id"]. */
export function edit(path, value) {
  update({ request: withValue(state.request, path, value) });
}

/** Runs an action, and shows its failure under `title`. */
export async function attempt(title, action) {
  update({ failure: null, isBusy: true });
  try {
    await action();
  } catch (error) {
    update({ failure: { title, errors: error.errors ?? [{ pointer: "", message: error.message }] } });
  } finally {
    update({ isBusy: false });
  }
}
