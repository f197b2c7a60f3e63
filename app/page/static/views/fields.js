// Labelled inputs. Those that take a `path` edit that place of the request.
import { clockOf, UNITS } from "../model/clock.js";
import { valueAt, withValue } from "../model/request.js";
import { edit, state } from "../state.js";
import { html, useId, useLayoutEffect, useRef } from "../vendor/preact.js";

const SHORT_UNITS = { minute: "min", hour: "h" };

/** Marked if the server's last refusal points at `path`, or at its `_at` twin. */
function Field({ label, path, control }) {
  const id = useId();
  const pointer = path && `/${path.join("/")}`;
  const fault = state.failure?.errors.find(
    (error) => pointer && error.pointer.replace(/_at$/, "") === pointer,
  );
  return html`
    <div class="field">
      <label for=${id}>${label}</label>
      ${control({ id, "aria-invalid": Boolean(fault), "aria-describedby": fault && `${id}-fault` })}
      ${
        fault &&
        html`
          <small id="${id}-fault">${fault.message}</small>
        `
      }
    </div>
  `;
}

/** Takes a new `value` only when that changes, so that a redraw never wipes what is being typed. */
export function Input({ label, path, value, onValue, ...attributes }) {
  const input = useRef();
  useLayoutEffect(() => {
    if (input.current.value !== String(value ?? "")) input.current.value = value ?? "";
  }, [value]);
  const onChange = ({ target }) => onValue(target.value.trim() || undefined);
  const control = (links) => html`
    <input ref=${input} onChange=${onChange} ...${links} ...${attributes} />
  `;
  return html`
    <${Field} label=${label} path=${path} control=${control} />
  `;
}

export function Select({ label, path, value, onValue, choices }) {
  const control = (links) => html`
    <select value=${value ?? ""} onChange=${({ target }) => onValue(target.value || undefined)} ...${links}>
      ${choices.map(
        ([choice, text]) => html`
          <option value=${choice}>${text}</option>
        `,
      )}
    </select>
  `;
  return html`
    <${Field} label=${label} path=${path} control=${control} />
  `;
}

const bound = (path) => ({ value: valueAt(state.request, path), onValue: (value) => edit(path, value) });

export const TextField = (props) => html`
  <${Input} ...${bound(props.path)} ...${props} />
`;
export const ChoiceField = (props) => html`
  <${Select} ...${bound(props.path)} ...${props} />
`;

/** Shows `value` times `scale`. */
export function NumberInput({ value, onValue, scale = 1, ...rest }) {
  const shown = value === undefined ? undefined : Number((value * scale).toFixed(3));
  const read = (text) => onValue(text && Number(text) / scale);
  return html`
    <${Input} type="number" step="any" value=${shown} onValue=${read} ...${rest} />
  `;
}

export const NumberField = (props) => html`
  <${NumberInput} min="0" ...${bound(props.path)} ...${props} />
`;

export const labelWithUnit = (clock, label, unit) =>
  clock.isDated ? `${label} (${SHORT_UNITS[unit]})` : label;

/** With a calendar it is shown in `unit`, whatever the request counts in. */
export function LengthField({ label, unit, ...rest }) {
  const clock = clockOf(state.request.problem);
  const scale = clock.isDated ? clock.unit / UNITS[unit] : 1;
  return html`
    <${NumberField} label=${labelWithUnit(clock, label, unit)} scale=${scale} ...${rest} />
  `;
}

/** A date and time on the plant's clocks, or with no calendar a number. */
export function TimeInput({ clock, value, onValue, ...rest }) {
  if (!clock.isDated)
    return html`
      <${NumberInput} value=${value} onValue=${onValue} ...${rest} />
    `;
  const shown = Number.isFinite(value) ? clock.timestamp(value).slice(0, 16) : undefined;
  // A year passes through 0002 and 0020 while it is typed.
  const read = (text) => (text === undefined || text >= "1970") && onValue(text && clock.parse(text));
  return html`
    <${Input} type="datetime-local" max="9998-12-31T23:59" value=${shown} onValue=${read} ...${rest} />
  `;
}

/** Edits a field together with its `_at` twin. */
export function TimeField({ path, label }) {
  const clock = clockOf(state.request.problem);
  const [owner, field] = [path.slice(0, -1), path.at(-1)];
  const record = valueAt(state.request, owner);
  const write = (time) => {
    const cleared = withValue(withValue(record, [field], undefined), [`${field}_at`], undefined);
    edit(owner, time === undefined ? cleared : { ...cleared, ...clock.write(field, time) });
  };
  return html`
    <${TimeInput}
      label=${label}
      path=${path}
      clock=${clock}
      value=${clock.read(record, field)}
      onValue=${write}
    />
  `;
}

export function FileButton({ label, accept, onFiles, multiple }) {
  const take = ({ target }) => {
    if (target.files.length) onFiles([...target.files]);
    target.value = ""; // so that the same file, once mended, can be chosen again
  };
  return html`
    <label class="button">
      ${label}
      <input class="unseen" type="file" accept=${accept} multiple=${multiple} onChange=${take} />
    </label>
  `;
}
