// Calls the public API, and asks for a key when the server wants one.
import { update } from "./state.js";

const KEY = "pitstop-api-key";

export class ApiError extends Error {
  constructor(status, { code, errors }) {
    super(errors[0].message);
    Object.assign(this, { status, code, errors });
  }
}

const failed = (status, message) => new ApiError(status, { errors: [{ pointer: "", message }] });

let asking = null;

/** Calls that are refused at the same time share one question. */
function askForKey() {
  asking ??= new Promise((answer) => {
    update({ keyPrompt: { answer, wasRefused: sessionStorage.getItem(KEY) !== null } });
  }).then((key) => {
    asking = null;
    update({ keyPrompt: null });
    if (key === null) throw failed(401, "This server needs an API key.");
    sessionStorage.setItem(KEY, key);
  });
  return asking;
}

async function send(path, options = {}) {
  for (;;) {
    const key = sessionStorage.getItem(KEY);
    const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
    const response = await fetch(path, { ...options, headers }).catch(() => {
      throw failed(0, "The server does not answer. Check that Pitstop is running.");
    });
    if (response.ok) return response;
    if (response.status !== 401) {
      const problem = await response.json().catch(() => null);
      if (problem?.errors) throw new ApiError(response.status, problem);
      throw failed(response.status, `The server answered with status ${response.status}.`);
    }
    await askForKey();
  }
}

export const getJson = async (path) => (await send(path)).json();
export const getFile = async (path) => (await send(path)).blob();
export const postFile = async (path, body) => (await send(path, { method: "POST", body })).json();

export async function postJson(path, value) {
  const headers = { "Content-Type": "application/json" };
  return (await send(path, { method: "POST", headers, body: JSON.stringify(value) })).json();
}

export const solvePath = (id, rest = "") => `v1/solves/${encodeURIComponent(id)}${rest}`;
