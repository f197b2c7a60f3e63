// A colour for each family, from the palette that gantt.svg uses too.
const palette = await (await fetch(new URL("../palette.json", import.meta.url))).json();
const named = new Map(Object.entries(palette.named));

const keyOf = (family = "") =>
  family
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** Families that are all named for colours get those. */
export function coloursOf(jobs) {
  const families = [...new Set(jobs.map((job) => job.family))];
  const areColours = families.every((family) => named.has(keyOf(family)));
  const colour = (family, index) =>
    areColours ? named.get(keyOf(family)) : palette.cycle[index % palette.cycle.length];
  return new Map(families.map((family, index) => [family, colour(family, index)]));
}

export function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 140 ? "#1b2430" : "#fff";
}
