// Errors and warnings.
import { counted } from "../model/wording.js";
import { update } from "../state.js";
import { html, useEffect, useRef } from "../vendor/preact.js";

const FEW = 3;

const messages = (notices) => html`
  <ul>
    ${notices.map(
      ({ message }) => html`
        <li>${message}</li>
      `,
    )}
  </ul>
`;

export function Failure({ failure }) {
  const box = useRef();
  useEffect(() => box.current.focus(), [failure]);
  return html`
    <section class="notice error" role="alert" tabindex="-1" ref=${box}>
      <div class="row spread">
        <strong>${failure.title}</strong>
        <button class="quiet" onClick=${() => update({ failure: null })}>Dismiss</button>
      </div>
      ${messages(failure.errors)}
    </section>
  `;
}

export function Warnings({ warnings }) {
  if (!warnings?.length) return null;
  return html`
    <details class="notice warning" open=${warnings.length <= FEW}>
      <summary>${counted(warnings.length, "warning")}</summary>
      ${messages(warnings)}
    </details>
  `;
}
