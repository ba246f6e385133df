// `huelint check` on Bootstrap's Sass beside the npm `sass` command, which only compiles it.
import path from "node:path";
import { cost, factor } from "../markdown.js";
import { check, pairsJudged, sideBySide } from "../measure.js";
import { VERSIONS, installed, packageFile } from "../packages.js";

function run() {
  const { dir: cwd, base: name } = path.parse(packageFile("bootstrap@5.3.9", "scss/bootstrap.scss"));
  // With project tools off, the time cannot be that of a cached answer from another compiler.
  const command = check(cwd, "--no-project-tools", name);
  const pairs = pairsJudged(command);
  const [ours, peer] = sideBySide(command, {
    argv: [process.execPath, path.join(installed("sass"), "sass/sass.js"), "--quiet", "--no-source-map", name],
    cwd,
  });
  if (!peer.output.includes(".btn-primary")) throw new Error(`sass did not compile ${name}`);
  const speed = peer.seconds / ours.seconds;
  return {
    pairs,
    ours: cost(ours),
    against: `sass ${VERSIONS.sass}, compiling: ${cost(peer)}`,
    ratio: `${factor(speed)} as fast`,
    target: "Faster, at most 300 MB",
    goals: { speed: speed > 1, memory: ours.bytes <= 300e6 },
  };
}

export const sass = [{ name: "bootstrap.scss", run }];
