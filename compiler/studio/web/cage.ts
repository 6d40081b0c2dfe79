// How a body's nodes are joined.
import { Box3, Vector3 } from "three";
import { pointAt } from "./mesh";
import { BodyFacts } from "./runtime";

const known = new WeakMap<BodyFacts, number[][]>();

/** For each node, the others that share a tet with it, or in a cloth a face. */
export function ringsOf(facts: BodyFacts): number[][] {
  if (known.has(facts)) return known.get(facts)!;
  const [cells, width] = facts.tets.length ? [facts.tets, 4] : [facts.faces, 3];
  const sets = Array.from({ length: facts.nodeCount }, () => new Set<number>());
  cells.forEach((node, i) => {
    const first = i - (i % width);
    for (let k = first; k < first + width; k++) if (k !== i) sets[node].add(cells[k]);
  });
  return known.set(facts, sets.map((set) => [...set])).get(facts)!;
}

export function cornersOf({ faces }: BodyFacts, face: number): number[] {
  return [...faces.subarray(3 * face, 3 * face + 3)];
}

/** The edge that its faces would have at rest, were they all alike and equilateral. */
export function spacingOf(facts: BodyFacts): number {
  let twiceArea = 0;
  for (let face = 0; 3 * face < facts.faces.length; face++) {
    const [a, b, c] = cornersOf(facts, face).map((node) => pointAt(facts.rest, node));
    twiceArea += b.sub(a).cross(c.sub(a)).length();
  }
  return Math.sqrt((2 * Math.sqrt(3) * twiceArea) / facts.faces.length);
}

/** A place of the rest frame, reflected across an axis through the middle of the body. */
export function mirrored({ rest }: BodyFacts, axis: string, place: Vector3): Vector3 {
  const index = "xyz".indexOf(axis), middle = new Box3().setFromArray(rest).getCenter(new Vector3());
  return place.clone().setComponent(index, 2 * middle.getComponent(index) - place.getComponent(index));
}

/** The nodes of the faces that are joined to one, and face nearly as it does. */
export function flatRegion(facts: BodyFacts, first: number): number[] {
  const flat = Math.cos((25 * Math.PI) / 180);
  const normalOf = (face: number) => {
    const [a, b, c] = cornersOf(facts, face).map((node) => pointAt(facts.rest, node));
    return b.sub(a).cross(c.sub(a)).normalize();
  };
  const facesAt = new Map<number, number[]>(), region = new Set([first]), normal = normalOf(first);
  facts.faces.forEach((node, i) => facesAt.set(node, [...(facesAt.get(node) ?? []), Math.floor(i / 3)]));
  for (const face of region) {
    for (const next of cornersOf(facts, face).flatMap((node) => facesAt.get(node)!)) {
      if (normalOf(next).dot(normal) > flat) region.add(next);
    }
  }
  return [...new Set([...region].flatMap((face) => cornersOf(facts, face)))];
}
