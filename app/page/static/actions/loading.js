// Brings examples, tables and requests into the page.
import { getFile, getJson, postFile, postJson } from "../api.js";
import { withJobs, withoutBlanks } from "../model/request.js";
import { attempt, edit, state, update } from "../state.js";
import { closeSolve } from "./solving.js";

// A request with one of these faults has no shape that the forms could show.
const MALFORMED = [
  "unknown_field",
  "missing_field",
  "invalid_value",
  "invalid_json",
  "too_large",
  "body_too_large",
];

export const examples = await getJson("page/examples/index.json");

export function loadExample(example) {
  const fetched = async (path) => new File([await getFile(`page/examples/${path}`)], path.split("/").pop());
  return attempt("The example could not be loaded", async () => {
    const request = await getJson(`page/examples/${example.request}`);
    adopt({ ...request, problem: { jobs: [], ...request.problem } });
    for (const kind of ["jobs", "setups"])
      if (example[kind]) await importTable(kind, await fetched(example[kind]));
  });
}

/** A request is taken wherever it is dropped, and before any table, as it sets the unit of time. */
export function loadFiles(kind, files) {
  const isRequest = (file) => /\.json$/i.test(file.name);
  const tables = files.filter((file) => !isRequest(file));
  const kindOf = (file) =>
    tables.length > 1 ? (/setup|changeover/i.test(file.name) ? "setups" : "jobs") : kind;
  return attempt("The file could not be read", async () => {
    if (new Set(tables.map(kindOf)).size < tables.length)
      throw new Error("Drop one table of jobs at a time.");
    for (const file of files.filter(isRequest)) await loadRequest(file);
    // A copy, as the browser refuses to read a file again once it has been saved anew.
    for (const file of tables)
      await importTable(kindOf(file), new File([await file.arrayBuffer()], file.name));
  });
}

export function readAgain(kind, options) {
  return attempt("The file could not be read", () => importTable(kind, state.tables[kind].file, options));
}

const timeUnit = () => state.request.problem.calendar?.time_unit ?? "minute";

function adopt(request) {
  closeSolve();
  update({ request, tables: {}, isObjectiveChosen: true });
}

async function loadRequest(file) {
  const request = withoutBlanks(await file.text());
  if (!request?.problem) throw new Error(`${file.name} is no request: it has no "problem".`);
  const problem = { jobs: [], ...request.problem };
  const refusal = await postJson("v1/check", { problem }).then(
    () => null,
    (error) => error,
  );
  if (refusal && (refusal.status !== 422 || MALFORMED.includes(refusal.code))) throw refusal;
  const { tables } = state;
  adopt({ ...request, problem });
  if (problem.jobs.length) {
    if (refusal) throw refusal;
    return;
  }
  // It holds only the shop, so the tables that were dropped before it still count.
  for (const [kind, table] of Object.entries(tables)) await importTable(kind, table.file, table.options);
}

async function importTable(kind, file, options = { column: [] }) {
  const query = new URLSearchParams(options.column.map((entry) => ["column", entry]));
  for (const name of ["date_order", "decimal", "encoding", "sheet"])
    if (options[name]) query.set(name, options[name]);
  query.set("time_unit", timeUnit());
  const reading = await postFile(`v1/imports/${kind}?${query}`, file).catch((error) => ({
    errors: error.errors,
  }));
  const table = { file, options, errors: [], warnings: [], ...reading };
  const apply = kind === "jobs" ? applyJobs : applySetups;
  apply(table);
  update({ tables: { ...state.tables, [kind]: table } });
}

/** A table with errors leaves no jobs, so that old ones are never solved in its place. */
function applyJobs({ jobs = [] }) {
  const { problem } = state.request;
  const hasDueDates = jobs.some((job) => job.due_at || job.due !== undefined);
  const objective = !state.isObjectiveChosen && hasDueDates ? "weighted_tardiness" : problem.objective;
  edit(["problem"], jobs.length ? withJobs({ ...problem, objective }, jobs) : { ...problem, jobs });
}

function applySetups({ setups }) {
  if (setups)
    edit(
      ["problem", "machines"],
      state.request.problem.machines.map((machine) => ({ ...machine, setups })),
    );
}

/** For a machine whose changeovers differ from the others'. */
export function loadOwnSetups(index, file) {
  return attempt(`${file.name} could not be read`, async () => {
    const { setups } = await postFile(`v1/imports/setups?time_unit=${timeUnit()}`, file);
    edit(["problem", "machines", index, "setups"], setups);
  });
}
