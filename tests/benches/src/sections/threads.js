// A large project on one thread and on two.
import { project, writeInput } from "../inputs.js";
import { duration, factor } from "../markdown.js";
import { check, inTurns, pairsJudged, percentile } from "../measure.js";

const RUNS = 10;

function run() {
  const command = check(writeInput("project", project(2000)));
  const pairs = pairsJudged(command);
  const times = inTurns(RUNS, ...["1", "2"].map((count) => ({ ...command, env: { RAYON_NUM_THREADS: count } })));
  /** @param {(times: number[]) => number} figure */
  const median = (figure) => percentile(times.map(figure), 0.5);
  const speed = median(([one, two]) => one / two);
  return {
    pairs,
    ours: duration(median(([, two]) => two)),
    against: `One thread: ${duration(median(([one]) => one))}`,
    ratio: `${factor(speed)} as fast`,
    target: "At least 1.7×",
    goals: { speed: speed >= 1.7 },
  };
}

export const threads = [{ name: "2,000 stylesheets on two threads", run }];
