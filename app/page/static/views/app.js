// The frame: the three steps, the button that solves, and whatever went wrong.
import { isSolving, startSolve, stopSolve } from "../actions/solving.js";
import { state, update } from "../state.js";
import { html, useEffect, useErrorBoundary } from "../vendor/preact.js";
import { JobsStep } from "./jobs-step.js";
import { KeyDialog } from "./key-dialog.js";
import { Failure } from "./notices.js";
import { PlanStep } from "./plan-step.js";
import { ShopStep } from "./shop-step.js";

const STEPS = { jobs: ["Jobs", JobsStep], shop: ["Shop", ShopStep], plan: ["Plan", PlanStep] };

export function App() {
  const name = state.request.name;
  useEffect(() => {
    document.title = name ? `${name} · Pitstop` : "Pitstop";
  }, [name]);
  return html`
    <header class="top">
      <span class="brand">
        <img src="page/icon.svg" alt="" width="28" height="28" />
        Pitstop
      </span>
      <nav aria-label="Steps">
        ${Object.entries(STEPS).map(
          ([step, [label]], index) => html`
            <button
              aria-current=${state.step === step ? "step" : undefined}
              onClick=${() => update({ step })}
            >
              <span class="number" aria-hidden="true">${index + 1}</span>
              ${label}
            </button>
          `,
        )}
      </nav>
      <a href="docs">API</a>
      <${SolveButton} />
    </header>
    <main aria-busy=${state.isBusy}>
      ${
        state.failure &&
        html`
          <${Failure} failure=${state.failure} />
        `
      }
      <${Step} key=${state.step} view=${STEPS[state.step][1]} />
    </main>
    ${
      state.keyPrompt &&
      html`
        <${KeyDialog} ...${state.keyPrompt} />
      `
    }
  `;
}

function Step({ view }) {
  const [error] = useErrorBoundary(console.error);
  useEffect(() => scrollTo(0, 0), []);
  return error
    ? html`
        <p class="notice error" role="alert">This step cannot be shown: ${error.message}</p>
      `
    : html`
        <${view} />
      `;
}

/** One button for both, and never `disabled`, so that it keeps the keyboard's focus. */
function SolveButton() {
  const isUnready = state.isBusy || !(isSolving() || state.request.problem.jobs.length);
  const [label, act] = isSolving()
    ? ["Stop", stopSolve]
    : [state.plan?.schedule ? "Solve again" : "Solve", startSolve];
  return html`
    <button class="solve" aria-disabled=${isUnready} onClick=${() => isUnready || act()}>${label}</button>
  `;
}
