// When two computed values that are spelled differently paint the same.

/** Hex colors keep eight bits a channel, alpha included. */
const CHANNEL_TOLERANCE = 1 / 255;
/** Numbers are printed to six digits, and Chromium lays out in 64ths of a pixel. */
const PIXEL_TOLERANCE = 0.1;
const NUMBER_TOLERANCE = 1e-3;

const PARTS = /("(?:[^"\\]|\\.)*"|srgb\([^()]*\)|-?\d*\.?\d+(?:e[+-]?\d+)?[a-z%]*)/;

/** @param {string} part */
const numbersOf = (part) => part.slice('srgb('.length, -1).split(' ').map(Number);

/** @param {string} a @param {string} b */
function isSamePart(a, b) {
  if (a === b) return true;
  if (a.startsWith('srgb(') && b.startsWith('srgb(')) {
    const other = numbersOf(b);
    return numbersOf(a).every((channel, at) => Math.abs(channel - other[at]) <= CHANNEL_TOLERANCE);
  }
  const [x, y] = [a, b].map(parseFloat);
  const [unit, otherUnit] = [a, b].map((part) => /[a-z%]*$/.exec(part)?.[0]);
  if (x === 0 && y === 0) return true;
  return unit === otherUnit && Math.abs(x - y) <= (unit === 'px' ? PIXEL_TOLERANCE : NUMBER_TOLERANCE);
}

/** Both have their colors as `inOneNotation` writes them. @param {string} a @param {string} b */
export function isEquivalent(a, b) {
  const [ours, theirs] = [a, b].map((value) => value.split(PARTS));
  return ours.length === theirs.length && ours.every((part, at) => isSamePart(part, theirs[at]));
}
