import { html, useLayoutEffect, useRef } from "../vendor/preact.js";

export function KeyDialog({ answer, wasRefused }) {
  const dialog = useRef();
  useLayoutEffect(() => dialog.current.showModal(), []);
  const submit = (event) => {
    event.preventDefault();
    answer(event.target.elements.key.value.trim());
  };
  return html`
    <dialog ref=${dialog} onCancel=${() => answer(null)} aria-labelledby="key-title">
      <form class="stack" onSubmit=${submit}>
        <h2 id="key-title">This server needs an API key</h2>
        ${
          wasRefused &&
          html`
            <p class="notice error" role="alert">That key was not accepted.</p>
          `
        }
        <label class="field">
          <span>API key</span>
          <input name="key" type="password" required pattern="[ -~]+" autocomplete="off" />
        </label>
        <p class="hint">It is kept until you close this tab. Each key sees only its own solves.</p>
        <div class="row">
          <button class="primary">Continue</button>
          <button type="button" onClick=${() => answer(null)}>Cancel</button>
        </div>
      </form>
    </dialog>
  `;
}
