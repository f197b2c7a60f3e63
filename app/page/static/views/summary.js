// The plan in one sentence and a few figures.
import { timeSpent } from "../model/board.js";
import { amount, counted, howLong, quality, when } from "../model/wording.js";
import { state } from "../state.js";
import { html } from "../vendor/preact.js";

const ENDINGS = {
  time_limit: "Time limit reached",
  stopped: "Stopped",
  proved: "Proved",
  gap: "Close enough",
};

function verdictOf({ status, done, result, error }, problem) {
  if (typeof result?.objective === "number") return quality(problem, result);
  if (!done) return status === "queued" ? ["Waiting for a free worker."] : ["Looking for a first plan."];
  if (status === "cancelled") return ["The solve was stopped before it began."];
  if (error) return ["The solve failed.", error.errors[0].message];
  return [
    result?.outcome === "infeasible" ? "No plan can meet these conditions." : "No plan was found.",
    result?.explanation,
  ];
}

function statusOf({ status, done, result }) {
  if (!done) return ["busy", state.isOffline ? "Reconnecting" : status === "queued" ? "Queued" : "Searching"];
  if (typeof result?.objective !== "number") return ["bad", "No plan"];
  const seconds = result.seconds.toFixed(result.seconds < 1 ? 2 : 1);
  return [
    result.outcome === "optimal" ? "good" : "",
    `${ENDINGS[result.stop_reason] ?? "Finished"} after ${seconds} s`,
  ];
}

export function Verdict({ solve, problem }) {
  const [headline, detail] = verdictOf(solve, problem);
  const [tone, status] = statusOf(solve);
  // Announced once, at the end, and not with each better plan.
  return html`
    <div class="verdict" role="status" aria-busy=${!solve.done}>
      <div class="row spread">
        <h2>${headline}</h2>
        <span class="tag ${tone}">${status}</span>
      </div>
      <p class="hint">${detail}</p>
    </div>
  `;
}

function figuresOf(board) {
  const { clock } = board;
  const spent = (type) => howLong(clock, timeSpent(board, type).length);
  return {
    "Jobs planned": amount(board.runs.size),
    Late: amount(board.late.length),
    "Left out": amount(board.rejected.length),
    "Last job ends": when(clock, board.end),
    Setups: spent("setup"),
    Maintenance: counted(timeSpent(board, "maintenance").count, "stop"),
  };
}

export function Figures({ board, before }) {
  const earlier = before && figuresOf(before);
  return html`
    <dl class="figures">
      ${Object.entries(figuresOf(board)).map(
        ([name, value]) => html`
          <div>
            <dt>${name}</dt>
            <dd>${value}</dd>
            ${
              earlier &&
              earlier[name] !== value &&
              html`
                <dd class="was">was ${earlier[name]}</dd>
              `
            }
          </div>
        `,
      )}
    </dl>
  `;
}
