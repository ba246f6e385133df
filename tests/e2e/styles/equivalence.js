// When two computed values that are spelled differently paint the same.

/** Hex colors keep eight bits a channel, alpha included. */
const CHANNEL_TOLERANCE = 1 / 255;
/** Numbers are printed to six digits. That can move a line by a 64th of a pixel, which adds up over a page. */
const PIXEL_TOLERANCE = 0.1;
const RELATIVE_TOLERANCE = 1e-3;

const PARTS = /("(?:[^"\\]|\\.)*"|srgb\([^()]*\)|-?\d*\.?\d+(?:e[+-]?\d+)?[a-z%]*)/;

const SIDES = ["top", "right", "bottom", "left"];

/** A gradient's direction as an angle, and none for the default. @param {string} value */
const withAngles = (value) =>
  value
    .replace(/(?<=linear-gradient\()to (\w+)(?=,)/g, (_, side) => `${90 * SIDES.indexOf(side)}deg`)
    .replaceAll("linear-gradient(180deg, ", "linear-gradient(");

/** @param {string} part */
const numbersOf = (part) => part.slice("srgb(".length, -1).split(" ").map(Number);

/** @param {string} a @param {string} b */
function isSamePart(a, b) {
  if (a === b) return true;
  if (a.startsWith("srgb(") && b.startsWith("srgb(")) {
    const other = numbersOf(b);
    return numbersOf(a).every((channel, at) => Math.abs(channel - other[at]) <= CHANNEL_TOLERANCE);
  }
  const [x, y] = [a, b].map(parseFloat);
  const [unit, otherUnit] = [a, b].map((part) => /[a-z%]*$/.exec(part)?.[0]);
  if (x === 0 && y === 0) return true;
  const tolerance = Math.max(unit === "px" ? PIXEL_TOLERANCE : 0, RELATIVE_TOLERANCE * Math.max(1, Math.abs(x)));
  return unit === otherUnit && Math.abs(x - y) <= tolerance;
}

/** Both have their colors as `inOneNotation` writes them. @param {string} a @param {string} b */
export function isEquivalent(a, b) {
  const [ours, theirs] = [a, b].map((value) => withAngles(value).split(PARTS));
  return ours.length === theirs.length && ours.every((part, at) => isSamePart(part, theirs[at]));
}
