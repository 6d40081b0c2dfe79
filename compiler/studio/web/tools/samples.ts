// Paint that fills the body: a few samples of a muscle's field, which kn.paint blends between.
import { valuesOf } from "../colors";
import { Link, Point, rounded } from "../link";
import { pointAt, pointsOf, spreadOut } from "../mesh";
import { Field } from "../runtime";
import { Viewer } from "../viewer";
import { inMuscle } from "./muscles";

type Sample = [place: Point, value: number];

const MOST_SAMPLES = 1000, MOST_IN_A_STROKE = 150, KEPT_SAMPLES = 100;

/** So that a first stroke does not replace a field that the script has shaped. */
function samplesOfScript(viewer: Viewer, field: Field): Sample[] {
  const { facts } = viewer.figure, rest = pointsOf(facts.rest);
  const values = valuesOf(viewer.runtime, facts, field, viewer.muscle)!;
  if (field !== "amplitude" && values.every((each) => each === values[0])) return [];
  return spreadOut(rest, KEPT_SAMPLES).map((node) => [rounded(rest[node]), rounded([values[node]])[0]]);
}

export function addSamples(viewer: Viewer, link: Link, field: Field, nodes: number[], value: number): void {
  const { figure } = viewer, places = nodes.map((node) => pointAt(figure.facts.rest, node));
  const fresh = spreadOut(places, MOST_IN_A_STROKE).map((i): Sample => [rounded(places[i]), value]);
  const margin = (0.15 * figure.size) / Math.cbrt(figure.facts.nodeCount), first = samplesOfScript(viewer, field);
  const isCovered = ([place]: Sample) => places.some((p) => p.distanceTo(pointAt(place, 0)) < margin);
  link.change<Sample[]>(inMuscle(viewer, field), (old = first) => {
    const kept = old.filter((sample) => !isCovered(sample));
    const room = spreadOut(kept.map(([place]) => pointAt(place, 0)), MOST_SAMPLES - fresh.length);
    return [...room.sort((a, b) => a - b).map((i) => kept[i]), ...fresh];
  });
}
