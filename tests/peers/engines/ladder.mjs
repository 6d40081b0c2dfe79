// What the engines' lists of settings share.
import { countCrossings } from "../reference.mjs";

/** Counts of substeps or iterations, each about a fifth more than the last. */
export const COUNTS = [1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 17, 20, 24, 29, 35, 42, 50, 60, 72, 86, 104, 125];

/** The same settings with more and more of one of them, so that each rung costs more than the last. */
export const ladder = (fixed, name = "substeps", values = COUNTS) => values.map((value) => ({ ...fixed, [name]: value }));

/** For explicit steps. With under a third as many substeps as sound has crossings, a solid only blows up. */
export const explicitLadder = (scene, fixed) =>
  ladder(fixed, "substeps", COUNTS.filter((count) => scene.sheet || count >= countCrossings(scene) / 3));
