// Paints a field on the cage's boundary, with the muscle paper's three brushes.
import * as T from "three";
import { colorize, rampOf, valuesOf } from "../colors";
import { button, choice, remark, slider } from "../dom";
import { Figure } from "../figure";
import { Link, Point, rounded } from "../link";
import { carryHit, pointAt, pointsOf, spreadOut } from "../mesh";
import { FIELDS, Field } from "../runtime";
import { Tool, Viewer } from "../viewer";
import { beads, guarded, inMuscle, rewind, toWorld } from "./common";

type Sample = [place: Point, value: number];

const BRUSHES = ["face", "region", "stroke"] as const;
const FLAT = Math.cos((25 * Math.PI) / 180);
const MOST_SAMPLES = 1000, MOST_IN_A_DAB = 150, KEPT_SAMPLES = 100;

/** The nodes of the faces that are joined to one, and face nearly as it does. */
function flatRegion({ facts: { faces, rest } }: Figure, first: number): number[] {
  const cornersOf = (face: number) => [...faces.subarray(3 * face, 3 * face + 3)];
  const normalOf = (face: number) => {
    const [a, b, c] = cornersOf(face).map((node) => pointAt(rest, node));
    return b.sub(a).cross(c.sub(a)).normalize();
  };
  const facesAt = new Map<number, number[]>(), region = new Set([first]), normal = normalOf(first);
  faces.forEach((node, i) => facesAt.set(node, [...(facesAt.get(node) ?? []), Math.floor(i / 3)]));
  for (const face of region) {
    for (const next of cornersOf(face).flatMap((node) => facesAt.get(node)!)) {
      if (normalOf(next).dot(normal) > FLAT) region.add(next);
    }
  }
  return [...region].flatMap(cornersOf);
}

export function paintTool(viewer: Viewer, link: Link): Tool {
  let field: Field = "phase", brush: (typeof BRUSHES)[number] = "stroke", value = 1, size = 0.06;
  const wet = new Set<number>();

  function nodesUnder(hit: T.Intersection): number[] {
    const { figure } = viewer, { rest, faces } = figure.facts, { a, b, c } = hit.face!;
    if (brush === "region") return flatRegion(figure, hit.faceIndex!);
    const middle = carryHit(hit, rest), reach = brush === "stroke" ? size * figure.size : 0;
    return [a, b, c, ...faces.filter((node) => pointAt(rest, node).distanceTo(middle) < reach)];
  }

  /** A first dab would otherwise flood the whole body, which only a blank field should allow. */
  function samplesOfScript(): Sample[] {
    const { facts } = viewer.figure, rest = pointsOf(facts.rest);
    const values = valuesOf(viewer.runtime, facts, field, viewer.muscle)!;
    if (field !== "amplitude" && values.every((each) => each === values[0])) return [];
    return spreadOut(rest, KEPT_SAMPLES).map((node) => [rounded(rest[node]), rounded([values[node]])[0]]);
  }

  function dry(): void {
    const { figure } = viewer, places = [...wet].map((node) => pointAt(figure.facts.rest, node));
    const dab = spreadOut(places, MOST_IN_A_DAB).map((i): Sample => [rounded(places[i]), value]);
    const margin = (0.15 * figure.size) / Math.cbrt(figure.facts.nodeCount), first = samplesOfScript();
    const isCovered = ([place]: Sample) => places.some((p) => p.distanceTo(pointAt(place, 0)) < margin);
    link.change<Sample[]>(inMuscle(viewer, field), (old = first) => {
      const kept = old.filter((sample) => !isCovered(sample));
      const room = spreadOut(kept.map(([place]) => pointAt(place, 0)), MOST_SAMPLES - dab.length);
      return [...room.sort((a, b) => a - b).map((i) => kept[i]), ...dab];
    });
    wet.clear();
  }

  return guarded(viewer, link, true, {
    name: "Paint", key: "P", icon: "M20 4L10 14M10 14c-3-1-4 1-4 3 0 1-1 2-2 3 4 1 8-1 6-6",
    hint: "Paint on the cage. The values spread from there through the body.",
    enter: () => rewind(viewer),
    look: () => ({ show: field, onCage: true }),
    panel: () => [
      choice(FIELDS, field, (chosen) => {
        field = chosen;
        value = Math.max(value, rampOf(field).low);
        viewer.changed();
      }),
      choice(BRUSHES, brush, (chosen) => {
        brush = chosen;
        viewer.changed();
      }),
      slider("Value", value, rampOf(field), (given) => (value = T.MathUtils.clamp(given, rampOf(field).low, 1))),
      brush === "stroke" && slider("Size", size, { low: 0.01, high: 0.3 }, (given) => (size = given)),
      field === "phase" && remark("A wave runs from 0 to 1."),
      link.read(...inMuscle(viewer, field)) !== undefined
        && button(`Clear ${field}`, () => link.change(inMuscle(viewer, field), () => undefined)),
    ],
    mark(marks) {
      const { figure } = viewer, dried = link.read<Sample[]>(...inMuscle(viewer, field)) ?? [];
      const fresh = [...wet].map((node) => pointAt(figure.nodes, node));
      marks.add(beads(fresh, figure.size / 160, colorize(field, fresh.map(() => value))));
      if (viewer.runtime.steps > 0) return;
      marks.add(beads(dried.map(([place]) => toWorld(viewer, place)), figure.size / 450,
        new Float32Array(3 * dried.length).fill(1)));
    },
    press(first) {
      const hitBy = (ray: T.Raycaster) => ray.intersectObject(viewer.figure.cage)[0];
      const move = (ray: T.Raycaster) => hitBy(ray) && nodesUnder(hitBy(ray)).forEach((node) => wet.add(node));
      return hitBy(first) ? { move, end: dry } : undefined;
    },
  });
}
