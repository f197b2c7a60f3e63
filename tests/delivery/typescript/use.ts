// Submits, polls, reads a schedule and reads an error, through the generated types alone.
import createClient from "openapi-fetch";
import type { components, paths } from "./api.js";

const [baseUrl, key] = process.argv.slice(2);
const client = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${key}` } });

const problem: components["schemas"]["Problem"] = {
  objective: "weighted_completion",
  machines: [{ id: "M1", maintenance: [{ policy: "fixed", uptime: 54, duration: 1 }] }],
  jobs: [
    { id: "J1", duration: 6, weight: 10 },
    { id: "J2", duration: 15, weight: 14 },
  ],
};

let solve = (await client.POST("/v1/solves", { body: { problem } })).data!;
const path = { id: solve.id };
while (!solve.done) {
  solve = (await client.GET("/v1/solves/{id}", { params: { path, query: { wait: 5 } } })).data!;
}
const schedule = (await client.GET("/v1/solves/{id}/schedule", { params: { path } })).data!;

problem.jobs[1].id = "J1";
const { error } = await client.POST("/v1/solves", { body: { problem } });

console.log(
  JSON.stringify({
    outcome: solve.result?.outcome,
    objective: solve.result?.objective,
    order: schedule.activities.map((row) => row.job),
    code: error?.code,
    pointer: error?.errors[0].pointer,
  }),
);
