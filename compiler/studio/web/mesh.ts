// Geometry on flat arrays of points.
import * as T from "three";

export function pointAt(points: ArrayLike<number>, index: number): T.Vector3 {
  return new T.Vector3().fromArray(points, 3 * index);
}

export function pointsOf(points: ArrayLike<number>): T.Vector3[] {
  return Array.from({ length: points.length / 3 }, (_, i) => pointAt(points, i));
}

/** Writes into the attribute that is there, if that has the size. */
export function fill(geometry: T.BufferGeometry, name: string, values: ArrayLike<number>, size = 3): void {
  const old = geometry.getAttribute(name) as T.BufferAttribute | undefined;
  if (old?.array.length === values.length) {
    old.set(values).needsUpdate = true;
  } else {
    geometry.dispose();
    geometry.setAttribute(name, new T.BufferAttribute(Float32Array.from(values), size));
  }
  geometry.boundingSphere = null;
}

/** Carries values of `size` floats from nodes to drawn vertices. */
export function embed(embedding: Uint32Array, values: ArrayLike<number>, size: number): Float32Array {
  const weights = new Float32Array(embedding.buffer);
  const result = new Float32Array((embedding.length / 8) * size);
  for (let vertex = 0; 8 * vertex < embedding.length; vertex++) {
    for (let k = 8 * vertex; k < 8 * vertex + 4; k++) {
      for (let i = 0; i < size; i++) {
        result[size * vertex + i] += weights[k + 4] * values[size * embedding[k] + i];
      }
    }
  }
  return result;
}

/** The triangles in which `heights` is 0 within some tets, and a way to carry node values to them. */
export function slice(tets: Uint32Array, heights: ArrayLike<number>) {
  const edges: [number, number][] = [];
  for (let at = 0; at < tets.length; at += 4) {
    const corners = [...tets.subarray(at, at + 4)];
    const above = corners.filter((node) => heights[node] > 0);
    const below = corners.filter((node) => !above.includes(node));
    const crossed = above.flatMap((a) => below.map((b): [number, number] => [a, b]));
    edges.push(...crossed.slice(0, 3), ...(crossed.length > 3 ? crossed.slice(1) : []));
  }
  return (values: ArrayLike<number>, size: number): number[] =>
    edges.flatMap(([a, b]) => {
      const share = heights[a] / (heights[a] - heights[b]);
      return Array.from({ length: size }, (_, i) =>
        T.MathUtils.lerp(values[size * a + i], values[size * b + i], share));
    });
}

/** The point of another shape of the same mesh that a ray's hit stands for. */
export function carryHit(hit: T.Intersection, points: ArrayLike<number>): T.Vector3 {
  const { a, b, c } = hit.face!, { x, y, z } = hit.barycoord!;
  return pointAt(points, a).multiplyScalar(x)
    .addScaledVector(pointAt(points, b), y).addScaledVector(pointAt(points, c), z);
}

/** Up to `count` indices, each of the point that is farthest from those before. */
export function spreadOut(points: T.Vector3[], count: number, first: number[] = [0]): number[] {
  const gaps = points.map(() => Infinity), chosen: number[] = [];
  while (chosen.length < Math.min(count, points.length)) {
    const next = first[chosen.length] ?? gaps.reduce((best, gap, i) => (gap > gaps[best] ? i : best), 0);
    chosen.push(next);
    points.forEach((p, i) => (gaps[i] = Math.min(gaps[i], p.distanceTo(points[next]))));
  }
  return chosen;
}

/** Moves and turns `points` as a whole, to lie as near as they can to `onto`. */
export function align(points: T.Vector3[], onto: T.Vector3[]): T.Vector3[] {
  const [from, to] = [points, onto].map((all) =>
    all.reduce((sum, p) => sum.addScaledVector(p, 1 / all.length), new T.Vector3()));
  const arms = points.map((p) => p.clone().sub(from)), wanted = onto.map((p) => p.clone().sub(to));
  const size = wanted.reduce((sum, arm) => sum + arm.lengthSq(), 1e-30);
  for (let round = 0; round < 200; round++) {
    const torque = arms.reduce((sum, arm, i) => sum.add(arm.clone().cross(wanted[i])), new T.Vector3());
    const turn = new T.Quaternion().setFromAxisAngle(torque.clone().normalize(), torque.length() / size);
    arms.forEach((arm) => arm.applyQuaternion(turn));
  }
  return arms.map((arm) => arm.add(to));
}

/** Removes and frees all that a group holds. */
export function empty(group: T.Object3D): void {
  group.traverse((part) => {
    const { geometry, material } = part as Partial<T.Mesh<T.BufferGeometry, T.MeshBasicMaterial[]>>;
    geometry?.dispose();
    for (const each of [material ?? []].flat()) {
      each.map?.dispose();
      each.dispose();
    }
  });
  group.clear();
}
