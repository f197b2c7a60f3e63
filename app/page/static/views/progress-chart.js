// The best plan's objective and the bound, closing in over the time of the search.
import { amount } from "../model/wording.js";
import { area, curveStepAfter, line, scaleLinear } from "../vendor/d3.js";
import { html, useId, useMemo } from "../vendor/preact.js";
import { useWidth } from "./use-width.js";

const HEIGHT = 108;
const [TOP, RIGHT, BOTTOM, LEFT] = [6, 10, 18, 46];
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });

const isKnown = (value) => typeof value === "number";

export function ProgressChart({ solve }) {
  const [box, width] = useWidth();
  const { result } = solve;
  // The result stands still between improvements, but the search does not.
  const heardAt = useMemo(() => performance.now(), [result?.seconds]);
  const now = (result?.seconds ?? 0) + (solve.done ? 0 : (performance.now() - heardAt) / 1000);
  const points = result ? [...result.trace, { ...result, seconds: now }] : [];
  return html`
    <section class="card progress" aria-label="Progress">
      <ul class="legend">
        <li>
          <svg width="20" height="8"><path class="objective" d="M0 4h20" /></svg>
          Best plan found
        </li>
        <li>
          <svg width="20" height="8"><path class="bound" d="M0 4h20" /></svg>
          No plan gets below
        </li>
      </ul>
      <div ref=${box}>
        ${
          isKnown(result?.objective) &&
          html`
            <${Lines} points=${points} width=${width} />
          `
        }
      </div>
    </section>
  `;
}

function Lines({ points, width }) {
  const clip = useId();
  const last = points.at(-1);
  const x = scaleLinear([0, Math.max(last.seconds, 0.01)], [LEFT, width - RIGHT]);
  const y = scaleLinear(rangeOf(points), [HEIGHT - BOTTOM, TOP]).nice(3);
  const at = (point) => x(point.seconds);
  const steps = (field) =>
    line(at, (point) => y(point[field])).curve(curveStepAfter)(
      points.filter((point) => isKnown(point[field])),
    );
  const gap = area(
    at,
    (point) => y(point.lower_bound),
    (point) => y(point.objective),
  ).curve(curveStepAfter);
  const label = `The objective is ${amount(last.objective)} and the bound ${amount(last.lower_bound)}.`;
  return html`
    <svg width=${width} height=${HEIGHT} role="img" aria-label=${label}>
      <clipPath id=${clip}>
        <rect x=${LEFT} y=${TOP - 2} width=${width} height=${HEIGHT - TOP - BOTTOM + 4} />
      </clipPath>
      ${y.ticks(3).map(
        (value) => html`
          <path class="rule" d="M${LEFT} ${y(value)}H${width - RIGHT}" />
          <text x=${LEFT - 6} y=${y(value) + 4} text-anchor="end">${compact.format(value)}</text>
        `,
      )}
      ${x.ticks(4).map(
        (value) => html`
          <text x=${x(value)} y=${HEIGHT - 2} text-anchor="middle">${amount(value)} s</text>
        `,
      )}
      <g clip-path="url(#${clip})">
        <path
          class="gap"
          d=${gap(points.filter((point) => isKnown(point.objective) && isKnown(point.lower_bound)))}
        />
        <path class="bound" d=${steps("lower_bound")} />
        <path class="objective" d=${steps("objective")} />
      </g>
      <circle cx=${x(last.seconds)} cy=${y(last.objective)} r="3.5" />
    </svg>
  `;
}

/** The first, poor plans and bounds run off the chart, so that the closing in stays visible. */
function rangeOf(points) {
  const { objective, lower_bound: bound } = points.at(-1);
  const values = points.flatMap((point) => [point.objective, point.lower_bound]).filter(isKnown);
  const reach = Math.max(2 * (objective - bound), objective / 20) || Infinity;
  const [low, high] = [
    Math.max(Math.min(...values), bound - reach),
    Math.min(Math.max(...values), objective + reach),
  ];
  return low < high ? [low, high] : [low * 0.95, high * 1.05 || 1];
}
