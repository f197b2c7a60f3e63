// How a table was read: its errors at their rows, its columns, and the options that settle what is unclear.
import { readAgain } from "../actions/loading.js";
import { counted } from "../model/wording.js";
import { html, useState } from "../vendor/preact.js";
import { Input, Select } from "./fields.js";
import { Warnings } from "./notices.js";
import { Table } from "./table.js";

const FIELDS = {
  jobs: [
    ["id", "Job id"],
    ["duration", "Duration"],
    ["duration (h)", "Duration in hours"],
    ["duration (min)", "Duration in minutes"],
    ["family", "Family"],
    ["weight", "Weight (higher is more urgent)"],
    ["release_at", "Release date"],
    ["due_at", "Due date"],
    ["deadline_at", "Deadline"],
    ["release (min)", "Release, in minutes from the start"],
    ["due (min)", "Due, in minutes from the start"],
    ["deadline (min)", "Deadline, in minutes from the start"],
    ["rejection_cost", "Cost if left out"],
    ["resumable", "May pause"],
    ["machines", "Machines that may run it"],
    ["metadata", "A note"],
    ["ignore", "Not used"],
  ],
  setups: [
    ["from", "From family"],
    ["to", "To family"],
    ["duration", "Duration"],
    ["ignore", "Not used"],
  ],
};

const step = (text) => text?.replaceAll("~1", "/").replaceAll("~0", "~");

function located({ pointer, message }) {
  const [, row, column] = /^\/rows\/(\d+)(?:\/(.*))?$/.exec(pointer) ?? [];
  return { row, column: step(column), message: message.replace(/^Row \d+(, column ".*?")?: /, "") };
}

export function TableReport({ kind, table }) {
  const { errors, warnings, columns } = table;
  const errorColumns = [
    ["Row", (e) => e.row, "figure"],
    ["Column", (e) => e.column],
    ["What to change", (e) => e.message, "prose"],
  ];
  return html`
    ${
      errors.length > 0 &&
      html`
        <div class="notice error" role="alert">
          <strong>${counted(errors.length, "error")}.</strong>${" "}
          Mend the file and drop it again, or say below how to read it.
        </div>
        <${Table} label="Errors in the ${kind}" rows=${errors.map(located)} columns=${errorColumns} />
      `
    }
    ${
      columns &&
      html`
        <ul class="chips" aria-label="Columns">
          ${columns.map(chip)}
        </ul>
      `
    }
    <${Warnings} warnings=${warnings} />
    <details open=${errors.length > 0 || undefined}>
      <summary>Change how it is read</summary>
      <${Options} kind=${kind} table=${table} />
    </details>
  `;
}

function chip({ header, field, unit, machine }) {
  const meaning = [
    field === "metadata" ? "note" : field.replaceAll("_", " "),
    machine && `on ${machine}`,
    unit && `(${unit})`,
  ];
  return html`
    <li>
      <strong>${header}</strong>${" "}
      → ${meaning.filter(Boolean).join(" ")}
    </li>
  `;
}

function Options({ kind, table: { options, columns = [] } }) {
  const [header, setHeader] = useState();
  const [field, setField] = useState(FIELDS[kind][0][0]);
  const option = (name) => ({
    value: options[name],
    onValue: (value) => readAgain(kind, { ...options, [name]: value }),
  });
  const setColumns = (column) => readAgain(kind, { ...options, column });
  const assign = (event) => {
    event.preventDefault();
    setColumns([...options.column.filter((entry) => !entry.startsWith(`${header}:`)), `${header}:${field}`]);
  };
  return html`
    <div class="fields">
      <${Select}
        label="Date order"
        ...${option("date_order")}
        choices=${[
          ["", "From the file"],
          ["dmy", "Day first (dmy)"],
          ["mdy", "Month first (mdy)"],
        ]}
      />
      <${Select}
        label="Decimal mark"
        ...${option("decimal")}
        choices=${[
          ["", "From the file"],
          ["point", "Point: 1.5"],
          ["comma", "Comma: 1,5"],
        ]}
      />
      <${Input} label="Encoding" placeholder="From the file" ...${option("encoding")} />
      <${Input} label="Sheet" placeholder="From the file" ...${option("sheet")} />
    </div>
    <form class="fields" onSubmit=${assign}>
      <${Input}
        label="Read the column"
        required
        list="${kind}-headers"
        value=${header}
        onValue=${setHeader}
      />
      <datalist id="${kind}-headers">
        ${columns.map(
          (column) => html`
            <option value=${column.header} />
          `,
        )}
      </datalist>
      <${Select} label="As" value=${field} onValue=${setField} choices=${FIELDS[kind]} />
      <button>Set column</button>
      ${options.column.map(
        (entry) => html`
          <button
            type="button"
            class="quiet"
            onClick=${() => setColumns(options.column.filter((other) => other !== entry))}
          >
            Undo ${entry}
          </button>
        `,
      )}
    </form>
  `;
}
