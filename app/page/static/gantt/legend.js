// What the colours, patterns and marks mean. Pressing a family or a mark dims all other jobs.
import { amount, capitalised } from "../model/wording.js";
import { html } from "../vendor/preact.js";
import { LATE_MARK, MOVED_MARK, PIN_MARK } from "./lanes.js";

const MOST_FAMILIES = 16;

const swatch = (kind, fill) => html`
  <svg width="16" height="12" aria-hidden="true">
    <rect class=${kind} fill=${fill} x=".5" y=".5" width="15" height="11" />
  </svg>
`;
const mark = (kind, shape) => html`
  <svg width="12" height="12" viewBox="-6 -11 12 12" aria-hidden="true">
    <path class=${kind} d=${shape} />
  </svg>
`;

export function Legend({ board, machines, changes, spotlight, onSpotlight }) {
  const families = [...board.colours.keys()].filter(Boolean).sort();
  const hasBars = (type) => board.lanes.some((lane) => lane.bars.some((bar) => bar.type === type));
  const has = (field) => machines.some((machine) => machine[field]?.length);
  const kinds = {
    setup: hasBars("setup"),
    maintenance: hasBars("maintenance"),
    closed: has("shifts"),
    downtime: has("downtime"),
  };
  const flags = [
    ["late", LATE_MARK, board.late.length],
    ["pinned", PIN_MARK, has("pinned")],
    ["moved", MOVED_MARK, changes?.size],
  ];
  const toggle = (target, icon, label) => {
    const isOn = Boolean(spotlight) && spotlight.family === target.family && spotlight.flag === target.flag;
    return html`
      <li>
        <button aria-pressed=${isOn} onClick=${() => onSpotlight(isOn ? null : target)}>
          ${icon}${label}
        </button>
      </li>
    `;
  };
  return html`
    <ul class="legend" aria-label="Legend">
      ${families.slice(0, MOST_FAMILIES).map((family) => toggle({ family }, swatch("job", board.colours.get(family)), family))}
      ${
        families.length > MOST_FAMILIES &&
        html`
          <li>and ${amount(families.length - MOST_FAMILIES)} more</li>
        `
      }
      ${Object.keys(kinds).map(
        (kind) =>
          kinds[kind] &&
          html`
            <li>${swatch(kind)}${capitalised(kind)}</li>
          `,
      )}
      ${flags.map(([flag, shape, isUsed]) => Boolean(isUsed) && toggle({ flag }, mark(flag, shape), capitalised(flag)))}
    </ul>
  `;
}
