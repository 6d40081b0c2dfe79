// The cost of a step, from one or more runs.
import { mean, most } from "./geometry.mjs";
import { judge } from "./judge.mjs";
import { STEPS } from "./scenes.mjs";

export const MOST_SECONDS = 60; // for a run: 30 times slower than real time
const MOST_RUNS = 5;
const REPEAT_SECONDS = 3; // no run is begun after this, which keeps the whole benchmark to a few minutes

/** In ms. The first step is left out, since some engines finish setting up in it. */
export const costOf = (times) => ({ mean: 1e3 * mean(times.slice(1)), worst: 1e3 * most(times.slice(1)) });

/** Each step counts by its quickest run, since every run does the same work and noise only adds. */
export function measure(engine, scene, settings) {
  const first = engine.run(scene, settings, MOST_SECONDS), seconds = first.times.reduce((a, b) => a + b, 0);
  let best = first.times, runs = 1;
  for (; best.length === STEPS && runs < MOST_RUNS && runs * seconds < REPEAT_SECONDS; runs++) {
    const { times } = engine.run(scene, settings, MOST_SECONDS);
    best = best.map((time, step) => Math.min(time, times[step] ?? time));
  }
  return { ...costOf(best), ...judge(scene, first.frames), runs, steps: best.length };
}
