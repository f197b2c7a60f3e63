// Times, figures and a result's quality, in a planner's words.
import { DAY, HOUR, MINUTE } from "./clock.js";

export const OBJECTIVES = {
  weighted_tardiness: {
    goal: "Meet due dates",
    name: "Weighted tardiness",
    hint: "Least lateness, by weight.",
  },
  weighted_completion: {
    goal: "Finish jobs early",
    name: "Weighted completion time",
    hint: "Heavy and short jobs first.",
  },
  makespan: { goal: "Finish the plan early", name: "Makespan", hint: "The last job ends soonest." },
};

const numbers = new Intl.NumberFormat("en", { maximumFractionDigits: 3 });

export const amount = (number) => numbers.format(number);
export const counted = (count, noun, plural = `${noun}s`) =>
  `${amount(count)} ${count === 1 ? noun : plural}`;
export const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

export function wallParts(wall) {
  const [weekday, day, month, year, time = ""] = new Date(wall).toUTCString().replace(",", "").split(" ");
  return { weekday, date: `${Number(day)} ${month}`, month, year, time: time.replace(/:00$/, "") };
}

export function when(clock, time) {
  if (time === undefined) return "";
  if (!clock.isDated) return amount(time);
  const { weekday, date, time: timeOfDay } = wallParts(clock.toWall(time));
  return `${weekday} ${date} ${timeOfDay}`;
}

/** A day's end is told as that day's 24:00, and not as the next day. */
export function byWhen(clock, time) {
  const isMidnight = clock.isDated && clock.toWall(time) % DAY === 0;
  return isMidnight ? when(clock, time - MINUTE).replace(/\S+$/, "24:00") : when(clock, time);
}

export function howLong(clock, length) {
  if (!clock.isDated) return amount(length);
  const whole = Math.round(length);
  const days = whole >= 2 * DAY ? Math.floor(whole / DAY) : 0;
  const parts = [
    [days, "d"],
    [Math.floor((whole - days * DAY) / HOUR), "h"],
    [Math.floor((whole % HOUR) / MINUTE), "min"],
    [(whole % MINUTE) / 1000, "s"],
  ];
  return parts.flatMap(([count, unit]) => (count ? `${amount(count)} ${unit}` : [])).join(" ") || "0 min";
}

/** Measured from the bound and rounded up, so that "at most" is true. The result's `gap` is smaller. */
function distance(value, bound) {
  if (value <= bound) return "the best possible";
  if (value > 2 * bound) return `at most ${amount(value - bound)} above the best possible`;
  const percent = (100 * (value - bound)) / bound;
  const scale = percent < 0.1 ? 100 : 10;
  return `at most ${Math.max(1, Math.ceil(percent * scale - 1e-9)) / scale}% above the best possible`;
}

/** A headline, and the figures behind it. */
export function quality(problem, result) {
  const { objective, lower_bound: bound, rejection_cost: cost, rejection_lower_bound: leastCost } = result;
  const { name } = OBJECTIVES[problem.objective];
  const value = `${name} is ${amount(objective)}`;
  const leftOut = cost ? ` Jobs left out cost ${amount(cost)}.` : "";
  if (result.outcome === "optimal")
    return ["This plan is proved to be the best possible.", `${value}.${leftOut}`];
  if (cost > leastCost) {
    return [
      `The cost of the jobs left out is ${distance(cost, leastCost)}.`,
      `They cost ${amount(cost)}. ${value}: ${distance(objective, bound)} at that cost.`,
    ];
  }
  const subject = objective > 2 * bound ? name : "This plan";
  const floor = `no plan${cost ? " at the same cost of jobs left out" : ""} gets below ${amount(bound)}`;
  return [`${subject} is ${distance(objective, bound)}.`, `${value}, and ${floor}.${leftOut}`];
}
