// Finds an engine's cheapest settings that pass in a scene, by climbing each of its ladders of settings.
import { sum } from "./geometry.mjs";
import { judge } from "./judge.mjs";
import { describeErrors, describeSettings, passes } from "./page.mjs";
import { STEPS } from "./scenes.mjs";
import { costOf, MOST_SECONDS } from "./timing.mjs";

const MOST_FITS = 4; // of the stiffness, on each rung
const FITTED = 0.03; // a softness this near to 1 is left alone
const LONGEST_LEAP = 8; // of the stiffness in one fit, so that a collapse does not send it off the scale
const PROGRESS = 0.95; // a rung must bring its ladder's least excess down to this share of it...
const MOST_STALLS = 3; // ...or the ladder is left after this many in a row
const CLOSE = 0.8; // an excess that rounding, at another place on the floor, might take past 1
const MOST_LATES = 2; // rungs in a row that are slower than the best: an implicit step may cost more than two of half its length

function attempt(engine, scene, settings, budget) {
  const { times, frames } = engine.run(scene, settings, budget), verdict = judge(scene, frames);
  const isLate = times.length < STEPS && sum(times) >= budget, { mean } = costOf(times);
  const outcome = times.length === STEPS ? describeErrors(verdict.errors) : isLate ? "too slow" : "blew up";
  process.stdout.write(`  ${describeSettings(settings)}: ${mean.toFixed(2)} ms, ${outcome}\n`);
  return { ...verdict, settings, isLate, seconds: (mean * STEPS) / 1e3 };
}

/** Softness is nearly linear in compliance: through zero at first, and then through the last two trials. */
function nextStiffness(trial, before) {
  const compliance = 1 / trial.settings.stiffness;
  const slope = before ? (trial.softness - before.softness) / (compliance - 1 / before.settings.stiffness) : trial.softness / compliance;
  const next = Math.min(Math.max(compliance + (1 - trial.softness) / slope, compliance / LONGEST_LEAP), compliance * LONGEST_LEAP);
  return Number((1 / next).toPrecision(3));
}

/** Where the settings have a `stiffness`, which is a factor on the scene's, it is fitted to the right shape. */
function fit(engine, scene, settings, budget) {
  let best = attempt(engine, scene, settings, budget), before;
  for (let round = 0; round < MOST_FITS && settings.stiffness && best.excess > 1 && Math.abs(best.softness - 1) > FITTED; round++) {
    const stiffness = Math.min(nextStiffness(best, before), engine.mostStiffness?.(settings) ?? Infinity);
    if (stiffness === best.settings.stiffness) break;
    const next = attempt(engine, scene, { ...settings, stiffness }, budget);
    if (!(next.excess < PROGRESS * best.excess)) return next.excess < best.excess ? next : best;
    [before, best] = [best, next];
  }
  return best;
}

/** A crowd is only many of its one body, so it is run whole only if that is close to failing. A pile must pass both alone and as a pile. */
function tryRung(engine, scene, settings, budget) {
  if (!scene.alone) return fit(engine, scene, settings, budget);
  const isPile = scene.judge !== scene.alone.judge;
  const alone = fit(engine, scene.alone, settings, Math.min(budget, MOST_SECONDS / scene.bodies.length));
  if (isPile) return passes(alone) ? attempt(engine, scene, alone.settings, budget) : { ...alone, isAlone: true };
  if (!passes(alone) || alone.excess < CLOSE) return alone;
  return { ...alone, excess: attempt(engine, scene, alone.settings, MOST_SECONDS).excess };
}

function isBetter(trial, best) {
  if (passes(trial) || passes(best)) return passes(trial) && (!passes(best) || trial.seconds < best.seconds);
  if (Number.isFinite(trial.excess) && !trial.isAlone !== !best.isAlone) return !trial.isAlone;
  return trial.excess < PROGRESS * best.excess;
}

/** If none pass, it gives those that came nearest, and if none ran to the end, nothing. */
export function search(engine, scene) {
  let best = { excess: Infinity, isAlone: true };
  for (const rungs of engine.ladders(scene)) {
    const least = { alone: Infinity, whole: Infinity };
    let stalls = 0, lates = 0;
    for (const settings of rungs) {
      const trial = tryRung(engine, scene, settings, passes(best) ? best.seconds : MOST_SECONDS);
      if (isBetter(trial, best)) best = trial;
      if (Number.isFinite(trial.excess)) {
        const stage = trial.isAlone ? "alone" : "whole";
        stalls = trial.excess < PROGRESS * least[stage] ? 0 : stalls + 1;
        least[stage] = Math.min(least[stage], trial.excess);
      }
      lates = trial.isLate ? lates + 1 : 0;
      if (passes(trial) || lates === MOST_LATES || stalls === MOST_STALLS) break;
    }
  }
  return best.settings;
}
