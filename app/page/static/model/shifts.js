// When a machine's shifts leave it closed.
import { DAY } from "./clock.js";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

const sinceMidnight = (text) => Date.parse(`1970-01-01T${text}Z`);

/** As [start, end] pairs between two times. */
export function closedHours(shifts, clock, from, to) {
  if (!shifts?.length) return [];
  const open = [];
  for (let day = (Math.floor(clock.toWall(from) / DAY) - 1) * DAY; day <= clock.toWall(to); day += DAY) {
    const weekday = WEEKDAYS[(new Date(day).getUTCDay() + 6) % 7];
    for (const shift of shifts.filter(({ days }) => days.includes(weekday))) {
      const [start, end] = [shift.start, shift.end].map(sinceMidnight);
      open.push([day + start, day + end + (end <= start ? DAY : 0)].map((wall) => clock.fromWall(wall)));
    }
  }
  const closed = [];
  let reach = from;
  for (const [start, end] of [...open.filter(([a, b]) => a < b).sort(([a], [b]) => a - b), [to, to]]) {
    if (reach < Math.min(start, to)) closed.push([reach, Math.min(start, to)]);
    reach = Math.max(reach, end);
  }
  return closed;
}
