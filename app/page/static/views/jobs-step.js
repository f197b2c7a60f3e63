// Step 1: where the jobs come from, and how they were read.
import { examples, loadExample, loadFiles } from "../actions/loading.js";
import { linkTo } from "../actions/solving.js";
import { state, update } from "../state.js";
import { html, useState } from "../vendor/preact.js";
import { FileButton } from "./fields.js";
import { JobsReading, SetupsReading } from "./readings.js";

const STARTED = new Intl.DateTimeFormat("en-GB", {
  weekday: "short",
  day: "numeric",
  month: "short",
  hour: "2-digit",
  minute: "2-digit",
});

export function JobsStep() {
  const hasJobs = state.request.problem.jobs.length > 0;
  return html`
    <div class="row spread">
      <div>
        <h1>What is to be planned?</h1>
        <p class="hint">Drop in the export from your ERP, or start from an example.</p>
      </div>
      ${
        hasJobs &&
        html`
          <button class="primary" onClick=${() => update({ step: "shop" })}>Next: the shop</button>
        `
      }
    </div>
    <div class="sidebar-layout">
      <div class="stack">
        <div class="drops">
          <${Drop} kind="jobs" title="Jobs" label="Choose jobs or a request">
            A CSV or XLSX table with an id and a duration in each row, or a request in JSON.
          <//>
          <${Drop} kind="setups" title="Setups, if any" label="Choose setups">
            Changeover times between families, as a matrix or as rows of from, to and duration.
          <//>
        </div>
        <${JobsReading} />
        <${SetupsReading} />
      </div>
      <aside class="stack">
        <${Examples} />
        ${
          state.recent.length > 0 &&
          html`
            <${Recent} />
          `
        }
      </aside>
    </div>
  `;
}

function Drop({ kind, title, label, children }) {
  const [isOver, setOver] = useState(false);
  const take = (event) => {
    setOver(false);
    loadFiles(kind, [...event.dataTransfer.files]);
  };
  return html`
    <section
      class="drop ${isOver ? "over" : ""}"
      aria-label="Drop ${kind}"
      onDragOver=${() => setOver(true)}
      onDragLeave=${() => setOver(false)}
      onDrop=${take}
    >
      <h2>${title}</h2>
      <p class="hint">${children}</p>
      <${FileButton}
        label=${label}
        accept=".csv,.tsv,.txt,.xlsx,.xlsm,.json"
        multiple
        onFiles=${(files) => loadFiles(kind, files)}
      />
    </section>
  `;
}

function Examples() {
  return html`
    <section class="card">
      <h2>Examples</h2>
      ${examples.map(
        (example) => html`
          <button class="entry" onClick=${() => state.isBusy || loadExample(example)}>
            <strong>${example.title}</strong>
            <span class="hint">${example.summary}</span>
          </button>
        `,
      )}
    </section>
  `;
}

function outline({ created_at: created, done, status, result }) {
  return `${STARTED.format(new Date(created))} · ${(done && result?.outcome) || status}`;
}

function Recent() {
  const reopen = (id) => id === state.solve?.id && update({ step: "plan" });
  return html`
    <section class="card">
      <h2>Recent plans</h2>
      ${state.recent.map(
        (solve) => html`
          <a class="entry" href=${linkTo(solve.id)} onClick=${() => reopen(solve.id)}>
            <strong>${solve.name ?? "Unnamed plan"}</strong>
            <span class="hint">${outline(solve)}</span>
          </a>
        `,
      )}
    </section>
  `;
}
