// Starts the page, and redraws it after each change of state.
import { followLink, listRecent } from "./actions/solving.js";
import { onChange } from "./state.js";
import { html, render } from "./vendor/preact.js";
import { App } from "./views/app.js";

const draw = () => render(html`<${App} />`, document.getElementById("page"));

onChange(draw);
draw();
addEventListener("hashchange", followLink);
// A file dropped beside its place would else replace the page.
for (const event of ["dragover", "drop"]) addEventListener(event, (drag) => drag.preventDefault());
await listRecent();
await followLink();
