// Why a body cannot take an edit, said before the bake would refuse it. lua/knead/schema/scene.lua has the rules.
import { Link } from "../link";
import { Viewer } from "../viewer";

/** Fields of a kn.body that direct it, and how a sentence names each. */
const DIRECTIONS = {
  muscles: "muscles", keyframes: "keyframes", examples: "outlines", trajectory: "a trajectory", gait: "a gait",
  animation: "an animation",
};
export type Direction = keyof typeof DIRECTIONS;

const OF_THE_WHOLE: Direction[] = ["keyframes", "examples", "trajectory", "gait", "animation"];
const RESHAPING: Direction[] = ["keyframes", "examples", "gait", "animation", "muscles"];

export function objectToDirection(viewer: Viewer, link: Link, wanted: Direction): string | undefined {
  const name = DIRECTIONS[wanted], { has = [], material } = link.body ?? {};
  if (viewer.figure.facts.material === "cloth") return `Cloth cannot have ${name}. Move it by pins, grabs, colliders and wind.`;
  if (material?.yield !== undefined && RESHAPING.includes(wanted)) return `A body that keeps dents cannot have ${name}.`;
  if (has.includes("cutting") && OF_THE_WHOLE.includes(wanted)) return `A body that tears or can be cut cannot have ${name}.`;
  if (has.includes("animation") && wanted === "keyframes") return "This body takes its shape from its clip, so it cannot have keyframes.";
  return undefined;
}

export function objectToTearing(link: Link): string | undefined {
  const rival = OF_THE_WHOLE.find((name) => link.body?.has.includes(name));
  if (link.body?.is_woven) return "A weave cannot tear. Give the cloth a kn.sheet as its shape.";
  return rival && `A body with ${DIRECTIONS[rival]} cannot tear.`;
}

export function objectToDents(link: Link): string | undefined {
  const rival = RESHAPING.find((name) => link.body?.has.includes(name));
  return rival && `A body with ${DIRECTIONS[rival]} cannot keep dents.`;
}
