// `--diff` and `--fix` beside a check of the files that their edits reach.
import path from "node:path";
import { frameworkText, site, writeInput } from "../inputs.js";
import { cost, duration, factor } from "../markdown.js";
import { check, pairsJudged, sideBySide } from "../measure.js";

/** @type {(name: string, files: import('../inputs.js').Files, named: string[], flags: string[]) => import('../markdown.js').Result} */
function compare(name, files, named, flags) {
  const original = writeInput(`fix-${name}`, files);
  const copy = writeInput(`fix-${name}-copy`, files);
  const plain = check(original);
  const pairs = pairsJudged(plain);
  const [checking, preview, fixing] = sideBySide(plain, check(original, "--diff", ...flags, ...named), {
    ...check(copy, "--fix", ...flags, ...named),
    prepare: ["cp", "-r", `${original}/.`, copy],
  });
  if (!/Would change [1-9]/.test(preview.output)) throw new Error(`--diff found nothing to change in ${original}`);
  const time = Math.max(preview.seconds, fixing.seconds) / checking.seconds;
  return {
    pairs,
    ours: `${cost(fixing)}; \`--diff\` ${duration(preview.seconds)}`,
    against: `A check: ${cost(checking)}`,
    ratio: `${factor(time)} the time`,
    target: "At most 5×",
    goals: { time: time <= 5 },
  };
}

/** @type {(name: import('../inputs.js').Framework, flags: string[]) => import('../markdown.js').Measure} */
const framework = (name, flags) => ({
  name: [name, ...flags.map((flag) => `\`${flag}\``)].join(" with "),
  run: () => compare(path.parse(name).name, { "huelint.toml": "", [name]: frameworkText(name) }, [name], flags),
});

export const fix = [
  framework("bootstrap.css", []),
  // daisyUI alone has no error that a safe fix can mend.
  framework("bootstrap.css", ["--unsafe-fixes"]),
  framework("daisyui.css", ["--unsafe-fixes"]),
  {
    name: "3 of 200 pages that share a stylesheet",
    run: () => compare("site", site(200), ["page-0.html", "page-1.html", "page-2.html"], []),
  },
];
