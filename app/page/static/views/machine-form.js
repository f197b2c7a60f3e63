// One machine: its maintenance, shifts, downtime and setups.
import { loadOwnSetups } from "../actions/loading.js";
import { clockOf, DAY, HOUR, MINUTE } from "../model/clock.js";
import { familiesIn, valueAt, withMachineRenamed, withoutMachine } from "../model/request.js";
import { WEEKDAYS } from "../model/shifts.js";
import { capitalised, counted } from "../model/wording.js";
import { edit, state } from "../state.js";
import { html, useState } from "../vendor/preact.js";
import { ChoiceField, FileButton, LengthField, TextField, TimeField } from "./fields.js";

const POLICIES = [
  ["fixed", "By the clock"],
  ["flexible", "By time worked"],
];

export function MachineForm({ index }) {
  const { problem } = state.request;
  const machine = problem.machines[index];
  const clock = clockOf(problem);
  const path = ["problem", "machines", index];
  const [nameFault, setNameFault] = useState();
  const rename = (name) => {
    const isUsable = name && problem.machines.every(({ id }, at) => id !== name || at === index);
    setNameFault(!isUsable && `Each machine needs a name of its own. This one is still ${machine.id}.`);
    if (isUsable) edit(["problem"], withMachineRenamed(problem, index, name));
  };
  const [uptime, duration] = clock.isDated
    ? [(8 * HOUR) / clock.unit, (30 * MINUTE) / clock.unit]
    : [100, 10];
  const closure = {
    ...clock.write("start", clock.zero),
    ...clock.write("end", clock.zero + (clock.isDated ? DAY : 10)),
  };
  return html`
    <div class="stack machine">
      <div class="fields">
        <${TextField} label="Machine name" path=${[...path, "id"]} onValue=${rename} />
        <${TextField}
          label="Set up at the start for"
          path=${[...path, "initial_family"]}
          placeholder="As after maintenance"
        />
        <${LengthField} label="Default changeover" unit="minute" path=${[...path, "setups", "default"]} />
        ${
          problem.machines.length > 1 &&
          html`
            <button class="quiet last" onClick=${() => edit(["problem"], withoutMachine(problem, index))}>
              Remove machine
            </button>
          `
        }
      </div>
      ${
        nameFault &&
        html`
          <p class="notice error" role="alert">${nameFault}</p>
        `
      }
      <${List}
        title="Maintenance"
        noun="rule"
        none="None."
        path=${[...path, "maintenance"]}
        item=${Rule}
        fresh=${{ policy: "fixed", uptime, duration }}
      />
      ${
        clock.isDated &&
        html`
          <${List}
            title="Shifts"
            noun="shift"
            none="Always open."
            path=${[...path, "shifts"]}
            item=${Shift}
            fresh=${{ days: WEEKDAYS.slice(0, 5), start: "06:00", end: "14:00" }}
          />
        `
      }
      <${List}
        title="Holidays and breakdowns"
        noun="closure"
        none="None."
        path=${[...path, "downtime"]}
        item=${Closure}
        fresh=${closure}
      />
      <div class="row spread group">
        <p>
          <strong>Setups</strong>
          <span class="hint">${setupsOutline(machine.setups)}</span>
        </p>
        <${FileButton}
          label="Choose a table for this machine"
          accept=".csv,.tsv,.txt,.xlsx"
          onFiles=${([file]) => loadOwnSetups(index, file)}
        />
      </div>
    </div>
  `;
}

function setupsOutline(setups) {
  const count = familiesIn(setups).length;
  const resets = Object.keys({ ...setups?.after_maintenance, ...setups?.before_maintenance }).length > 0;
  const table = count ? `Times for ${counted(count, "family", "families")}.` : "No table.";
  return resets ? `${table} Maintenance resets the setup.` : table;
}

function List({ title, noun, none, path, item, fresh }) {
  const items = valueAt(state.request, path) ?? [];
  const { machines } = state.request.problem;
  const field = path.at(-1);
  const othersDiffer = machines.some(
    (machine) => JSON.stringify(machine[field] ?? []) !== JSON.stringify(items),
  );
  const share = () =>
    edit(
      ["problem", "machines"],
      machines.map((machine) => ({ ...machine, [field]: items })),
    );
  return html`
    <section class="stack group" aria-label=${title}>
      <div class="row">
        <p>
          <strong>${title}</strong>
          ${
            !items.length &&
            html`
              <span class="hint">${none}</span>
            `
          }
        </p>
        <div class="row last">
          ${
            items.length > 0 &&
            othersDiffer &&
            html`
              <button class="quiet" onClick=${share}>Use on all machines</button>
            `
          }
          <button onClick=${() => edit(path, [...items, fresh])}>Add a ${noun}</button>
        </div>
      </div>
      ${items.map(
        (_, at) => html`
          <div class="fields" role="group" aria-label="${capitalised(noun)} ${at + 1}">
            <${item} path=${[...path, at]} />
            <button
              class="quiet last"
              aria-label="Remove ${noun} ${at + 1}"
              onClick=${() => edit([...path, at], undefined)}
              title="Remove"
            >
              ✕
            </button>
          </div>
        `,
      )}
    </section>
  `;
}

function Rule({ path }) {
  return html`
    <${TextField} label="Name" path=${[...path, "name"]} placeholder="Maintenance" />
    <${ChoiceField} label="Falls due" path=${[...path, "policy"]} choices=${POLICIES} />
    <${LengthField} label="After" unit="hour" path=${[...path, "uptime"]} />
    <${LengthField} label="Takes" unit="minute" path=${[...path, "duration"]} />
    <${LengthField} label="Since the last" unit="hour" path=${[...path, "used"]} placeholder="0" />
  `;
}

function Shift({ path }) {
  const { days, start, end } = valueAt(state.request, path);
  const toggle = (day) =>
    edit(
      [...path, "days"],
      WEEKDAYS.filter((each) => days.includes(each) !== (each === day)),
    );
  const time = (field, text) => html`
    <${TextField}
      label=${field === "start" ? "From" : end <= start ? "To, the next day" : "To"}
      type="time"
      path=${[...path, field]}
      value=${text?.replace(/^24/, "00")}
    />
  `;
  return html`
    <div class="days" role="group" aria-label="Days on which it begins">
      ${WEEKDAYS.map(
        (day) => html`
          <label>
            <input type="checkbox" checked=${days.includes(day)} onChange=${() => toggle(day)} />
            ${capitalised(day)}
          </label>
        `,
      )}
    </div>
    ${time("start", start)} ${time("end", end)}
  `;
}

function Closure({ path }) {
  return html`
    <${TimeField} label="Closed from" path=${[...path, "start"]} />
    <${TimeField} label="Until" path=${[...path, "end"]} />
  `;
}
