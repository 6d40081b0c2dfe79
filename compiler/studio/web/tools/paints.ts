// What can be painted: each field's range, its colours, and why a body may not have it.
import { Ramp } from "../colors";
import { Child, button, remark } from "../dom";
import { Link } from "../link";
import { Viewer } from "../viewer";
import { hasMuscle, inMuscle, muscleControls } from "./muscles";
import { objectToDirection, objectToTearing } from "./obstacles";

export interface Paint extends Ramp {
  /** Its name in the file of edits. */
  key: string;
  about: string;
  /** What the brush starts with. */
  first: number;
  /** For a muscle's field: the value that is left untinted. */
  bare?: number;
}

export const PAINTS = {
  stiffness: {
    key: "stiffening", low: 0.05, high: 20, isLog: true, first: 0.2, colors: ["#ff1470", "#9b3df0", "#0aa8ff"],
    about: "A factor on the material's stiffness. Below 1 is softer, and above 1 is firmer.",
  },
  pin: {
    key: "pin", low: 0, high: 1, first: 1, colors: ["#6a24d1", "#6a24d1"],
    about: "What you paint stays where it is at the start.",
  },
  follow: {
    key: "follow", low: 0, high: 1, first: 0.3, colors: ["#12d67a", "#0aa8ff", "#6a24d1"],
    about: "How closely the flesh keeps to its clip or its keyframes. Low values jiggle, and 1 is exact.",
  },
  tear: {
    key: "tear", low: 0.02, high: 5, isLog: true, first: 0.2, colors: ["#e0281e", "#ff9a1f", "#ffe95c"],
    about: "The stretch at which it parts there: 0.2 is a fifth longer.",
  },
  amplitude: {
    key: "amplitude", low: -1, high: 1, first: 0, bare: 1, colors: ["#2b5cff", "#7fd6d0", "#ff3326"],
    about: "How hard the muscle works. It starts at 1, and 0 makes a part passive.",
  },
  phase: {
    key: "phase", low: 0, high: 1, first: 1, bare: 0, colors: ["#2b6bff", "#19c6d0", "#2ee04a"],
    about: "When the muscle acts. A wave runs from 0 to 1.",
  },
  depth: {
    key: "depth", low: 0, high: 1, first: 1, bare: 0, colors: ["#2b4fe0", "#e0352b"],
    about: "The layers that fibres lie in, from 0 at the skin to 1 at the core.",
  },
} satisfies Record<string, Paint>;

export type PaintName = keyof typeof PAINTS;

export function isOfMuscle(paint: Paint): boolean {
  return paint.bare !== undefined;
}

export function pathOfDabs(viewer: Viewer, paint: Paint): string[] {
  return isOfMuscle(paint) ? inMuscle(viewer, "dabs", paint.key) : ["dabs", paint.key];
}

/** What to show in place of the brush, if the chosen body cannot take this paint. */
export function objectToPaint(viewer: Viewer, link: Link, name: PaintName): Child[] | undefined {
  const { material } = viewer.figure.facts, has = link.body?.has ?? [];
  const refuse = (words?: string) => (words ? [remark(words)] : undefined);
  if (isOfMuscle(PAINTS[name])) {
    return refuse(objectToDirection(viewer, link, "muscles")) ?? (hasMuscle(viewer, link) ? undefined : muscleControls(viewer, link));
  }
  if (name === "tear") return refuse(objectToTearing(link));
  if (name === "pin") return undefined;
  if (material === "cloth") return refuse(`Cloth has no ${name} to paint. It takes pins and tearing.`);
  if (name === "follow") {
    return has.includes("animation") || has.includes("keyframes") ? undefined
      : refuse("This body has nothing to follow. Give it a keyframe, or an animation in the script.");
  }
  return material === "elastic" ? undefined : [
    remark("The soft material is equally stiff all over. The elastic one can vary."),
    button("Make it elastic", () => link.change(["material"], () => ({ kind: "elastic" }))),
  ];
}
