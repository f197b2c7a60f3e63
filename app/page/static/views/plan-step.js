// Step 3: the plan, its quality, and what can be done with it.
import { download, isSolving } from "../actions/solving.js";
import { Gantt } from "../gantt/gantt.js";
import { boardOf } from "../model/board.js";
import { changesBetween } from "../model/changes.js";
import { attempt, state } from "../state.js";
import { html, useMemo, useState } from "../vendor/preact.js";
import { Changes, LateAndLeftOut, Timetable } from "./job-lists.js";
import { Warnings } from "./notices.js";
import { ProgressChart } from "./progress-chart.js";
import { Replan } from "./replan.js";
import { Figures, Verdict } from "./summary.js";

export function PlanStep() {
  const { solve, plan } = state;
  if (!solve) {
    const advice = state.request.problem.jobs.length
      ? "Press Solve to make one."
      : "Bring in some jobs first, then press Solve.";
    return html`
      <div class="card empty">
        <h1>No plan yet</h1>
        <p class="hint">${advice}</p>
      </div>
    `;
  }
  return html`
    <${Plan} key=${solve.id} solve=${solve} plan=${plan} />
  `;
}

function Plan({ solve, plan }) {
  const { problem, options } = plan.request;
  const board = useMemo(() => plan.schedule && boardOf(problem, plan.schedule), [plan.schedule]);
  const before = useMemo(() => options?.start_from && boardOf(problem, options.start_from), [options]);
  const changes =
    useMemo(() => board && before?.runs.size && changesBetween(before, board), [board, before]) || null;
  // That the previous plan no longer fits is the very reason for solving again.
  const isNews = ({ pointer }) => !pointer?.startsWith("/options/start_from");
  const warnings = (solve.result?.warnings ?? solve.warnings).filter(isNews);
  // Held by name, as each better schedule brings new bars.
  const [choice, setChoice] = useState(null);
  const bars = board?.runs.get(choice?.id)?.bars;
  const selected = bars && (bars[choice.part] ?? bars[0]);
  const select = (bar) => setChoice(bar && { id: bar.job.id, part: bar.run.bars.indexOf(bar) });
  return html`
    <div class="row spread">
      <h1>${solve.name ?? "Plan"}</h1>
      <${Downloads} hasSchedule=${Boolean(board)} />
    </div>
    ${
      state.request !== plan.draft &&
      !isSolving() &&
      html`
        <p class="notice info" role="status">
          You have made changes since this plan. Solve again to see their effect.
        </p>
      `
    }
    <${Warnings} warnings=${warnings} />
    <div class="summary">
      <section class="card" aria-label="Result">
        <${Verdict} solve=${solve} problem=${problem} />
        ${
          board &&
          html`
            <${Figures} board=${board} before=${changes && before} />
          `
        }
      </section>
      <${ProgressChart} solve=${solve} />
    </div>
    ${
      board &&
      html`
        <${Gantt} board=${board} changes=${changes} selected=${selected} onSelect=${select} />
        <div class="halves">
          <div class="stack">
            ${
              changes &&
              html`
                <${Changes} board=${board} changes=${changes} onSelect=${select} />
              `
            }
            <${LateAndLeftOut} board=${board} onSelect=${select} />
          </div>
          <${Replan} board=${board} />
        </div>
        <${Timetable} board=${board} />
      `
    }
    ${
      !board &&
      solve.done &&
      html`
        <${Replan} />
      `
    }
  `;
}

function Downloads({ hasSchedule }) {
  const [isCopied, setCopied] = useState(false);
  // Excel splits at semicolons wherever the decimal mark is a comma.
  const separator = (1.5).toLocaleString().includes(",") ? "semicolon" : "comma";
  const copy = () =>
    attempt("The link could not be copied", async () => {
      if (!navigator.clipboard) throw new Error(`Copy it from the address bar: ${location.href}`);
      await navigator.clipboard.writeText(location.href);
      setCopied(true);
    });
  return html`
    <div class="row" role="group" aria-label="Download">
      <span class="hint">Download</span>
      <button
        disabled=${!hasSchedule}
        onClick=${() => download(`/schedule.csv?separator=${separator}`, "csv")}
      >
        Table (CSV)
      </button>
      <button disabled=${!hasSchedule} onClick=${() => download("/gantt.svg", "svg")}>Chart (SVG)</button>
      <button onClick=${() => download("/request", "json")}>Request (JSON)</button>
      <button onClick=${copy} aria-live="polite">${isCopied ? "Link copied" : "Copy link"}</button>
    </div>
  `;
}
