// Carries a change that was made to one shape of a cage over to another shape of it.
import { Matrix3, Vector3 } from "three";

const MOST_ROUNDS = 400;

function addOuterProduct(sum: Matrix3, a: Vector3, b: Vector3): void {
  for (let i = 0; i < 9; i++) sum.elements[i] += a.getComponent(i % 3) * b.getComponent(Math.floor(i / 3));
}

/** At each node, the linear map that takes its edges in one shape nearest to those in another. */
function localMaps(rings: number[][], from: Vector3[], to: Vector3[]): Matrix3[] {
  return rings.map((ring, node) => {
    const across = new Matrix3().multiplyScalar(0), own = across.clone();
    for (const next of ring) {
      const edge = from[next].clone().sub(from[node]);
      addOuterProduct(across, to[next].clone().sub(to[node]), edge);
      addOuterProduct(own, edge, edge);
    }
    return across.multiply(own.invert());
  });
}

/** The values whose differences from their neighbours' sum to `wanted`, by conjugate gradients. */
function solvePoisson(rings: number[][], wanted: number[]): number[] {
  const dot = (a: number[], b: number[]) => a.reduce((sum, each, i) => sum + each * b[i], 0);
  const values = wanted.map(() => 0), residual = [...wanted], enough = 1e-12 * dot(wanted, wanted);
  let way = [...wanted], square = dot(wanted, wanted);
  for (let round = 0; round < MOST_ROUNDS && square > enough; round++) {
    const change = rings.map((ring, node) => ring.reduce((sum, next) => sum + way[node] - way[next], 0));
    const stride = square / dot(way, change), last = square;
    way.forEach((each, i) => {
      values[i] += stride * each;
      residual[i] -= stride * change[i];
    });
    square = dot(residual, residual);
    way = way.map((each, i) => residual[i] + (square / last) * each);
  }
  return values;
}

/** Gives `other`, with each edge changed as it was from `before` to `after`. */
export function carryChange(rings: number[][], before: Vector3[], after: Vector3[], other: Vector3[]): Vector3[] {
  const maps = localMaps(rings, before, other), moves = after.map((place, i) => place.clone().sub(before[i]));
  const wanted = rings.map((ring, node) => ring.reduce((sum, next) => {
    const change = moves[node].clone().sub(moves[next]).multiplyScalar(0.5);
    return sum.add(change.clone().applyMatrix3(maps[node])).add(change.applyMatrix3(maps[next]));
  }, new Vector3()));
  const [x, y, z] = [0, 1, 2].map((axis) => solvePoisson(rings, wanted.map((each) => each.getComponent(axis))));
  return other.map((place, i) => new Vector3(x[i], y[i], z[i]).add(place));
}
