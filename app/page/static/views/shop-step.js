// Step 2: the objective, the calendar and the machines.
import { Clock, clockOf, UNITS } from "../model/clock.js";
import { newCalendar } from "../model/request.js";
import { counted, OBJECTIVES } from "../model/wording.js";
import { edit, state, update } from "../state.js";
import { html, useState } from "../vendor/preact.js";
import { ChoiceField, NumberField, Select, TextField, TimeField, TimeInput } from "./fields.js";
import { MachineForm } from "./machine-form.js";

const SHOPS = [
  ["", "One machine for each job"],
  ["flow", "The machines in turn (flow shop)"],
];
const CALENDAR = ["problem", "calendar"];

export function ShopStep() {
  const { problem } = state.request;
  const choose = (objective) => {
    edit(["problem", "objective"], objective);
    update({ isObjectiveChosen: true });
  };
  return html`
    <div>
      <h1>How does the shop run?</h1>
      <p class="hint">Say what matters, when the plan starts, and when each machine can work. Then solve.</p>
    </div>
    <section class="card">
      <fieldset class="objectives">
        <legend><h2>Objective</h2></legend>
        ${Object.entries(OBJECTIVES).map(
          ([objective, { goal, name, hint }]) => html`
            <label class="choice">
              <input
                type="radio"
                name="objective"
                checked=${problem.objective === objective}
                onClick=${() => choose(objective)}
              />
              <span>
                <strong>${goal}</strong>
                <span class="hint">${name}. ${hint}</span>
              </span>
            </label>
          `,
        )}
      </fieldset>
      <div class="fields even">
        <${TextField} label="Name of the plan" path=${["name"]} />
        <${ChoiceField}
          label="Routing"
          path=${["problem", "shop"]}
          value=${problem.shop === "flow" ? "flow" : ""}
          choices=${SHOPS}
        />
        <${NumberField} label="Search for at most (s)" path=${["options", "time_limit"]} placeholder="10" />
        ${
          problem.calendar
            ? html`
                <${CalendarFields} />
              `
            : html`
                <${NoCalendar} />
              `
        }
        <${TimeField} label="All jobs done by (optional)" path=${["problem", "horizon"]} />
      </div>
    </section>
    <${Machines} />
  `;
}

function CalendarFields() {
  const { problem } = state.request;
  const clock = clockOf(problem);
  const zone = problem.calendar.time_zone ?? "";
  const zones = [...new Set([zone, "UTC", ...Intl.supportedValuesOf("timeZone")])];
  const setStart = (time) => time !== undefined && edit([...CALENDAR, "start"], clock.timestamp(time));
  // The plan still starts at the same time on the wall.
  const setZone = (timeZone) => {
    const calendar = { ...problem.calendar, time_zone: timeZone };
    const moved = new Clock(calendar);
    edit(CALENDAR, { ...calendar, start: moved.timestamp(moved.fromWall(clock.toWall(clock.zero))) });
  };
  return html`
    <${TimeInput}
      label="The plan starts"
      path=${[...CALENDAR, "start"]}
      clock=${clock}
      value=${clock.zero}
      onValue=${setStart}
    />
    <${Select}
      label="Time zone"
      path=${[...CALENDAR, "time_zone"]}
      value=${zone}
      onValue=${setZone}
      choices=${zones.map((name) => [name, name.replaceAll("_", " ") || "The start's offset"])}
    />
  `;
}

function NoCalendar() {
  const choices = [
    ["", "None: plain numbers"],
    ...Object.keys(UNITS).map((unit) => [unit, `The numbers are ${unit}s`]),
  ];
  return html`
    <${Select}
      label="Calendar, for dates and shifts"
      choices=${choices}
      onValue=${(unit) => edit(CALENDAR, newCalendar(unit))}
    />
  `;
}

function Machines() {
  const { machines } = state.request.problem;
  const [chosen, choose] = useState(0);
  const index = Math.min(chosen, machines.length - 1);
  const hasFault = (at) =>
    state.failure?.errors.some(({ pointer }) => `${pointer}/`.startsWith(`/problem/machines/${at}/`));
  const add = () => {
    let number = machines.length + 1;
    while (machines.some(({ id }) => id === `M${number}`)) number += 1;
    const { maintenance, shifts, setups } = machines[index];
    edit(["problem", "machines"], [...machines, { id: `M${number}`, maintenance, shifts, setups }]);
    choose(machines.length);
  };
  return html`
    <section class="card machines">
      <div class="stack">
        <h2>Machines</h2>
        <div class="machine-list">
          ${machines.map(
            (machine, at) => html`
              <button class="entry" aria-current=${at === index} onClick=${() => choose(at)}>
                <strong>
                  ${machine.id}
                  ${
                    hasFault(at) &&
                    html`
                      <span class="tag bad">error</span>
                    `
                  }
                </strong>
                <span class="hint">${outline(machine)}</span>
              </button>
            `,
          )}
        </div>
        <button onClick=${add}>Add a machine like this</button>
      </div>
      <${MachineForm} key="${index} of ${machines.length}" index=${index} />
    </section>
  `;
}

function outline({ shifts = [], maintenance = [] }) {
  const hours = shifts.length ? counted(shifts.length, "shift") : "Always open";
  const rules = maintenance.length ? counted(maintenance.length, "maintenance rule") : "no maintenance";
  return `${hours} · ${rules}`;
}
