// A table that shows its first rows, and more on request.
import { amount } from "../model/wording.js";
import { html, useState } from "../vendor/preact.js";

const PAGE = 100;

/** A column is [heading, cell of a row, class]. Those that are empty in every row are left out. */
export function Table({ label, rows, columns }) {
  const [count, setCount] = useState(PAGE);
  const shown = rows.slice(0, count);
  const filled = columns.filter(([, cell]) => shown.some((row) => (cell(row) ?? "") !== ""));
  return html`
    <div class="table" role="region" aria-label=${label} tabindex="0">
      <table>
        <thead>
          <tr>
            ${filled.map(
              ([heading, , kind]) => html`
                <th scope="col" class=${kind}>${heading}</th>
              `,
            )}
          </tr>
        </thead>
        <tbody>
          ${shown.map(
            (row) => html`
              <tr>
                ${filled.map(
                  ([, cell, kind]) => html`
                    <td class=${kind}>${cell(row)}</td>
                  `,
                )}
              </tr>
            `,
          )}
        </tbody>
      </table>
      ${
        rows.length > count &&
        html`
          <button class="quiet" onClick=${() => setCount(count * 5)}>
            Show more (${amount(rows.length - count)} left)
          </button>
        `
      }
    </div>
  `;
}

export function Family({ name, colours }) {
  return html`
    <span class="swatch" style=${{ background: colours.get(name) }}></span>
    ${name}
  `;
}
