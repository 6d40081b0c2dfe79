// Lays dabs on a cage as compiler/bake/body/dabs.c does, so that paint shows before it is baked.
import { MathUtils, Triangle, Vector3 } from "three";
import { cornersOf, ringsOf, spacingOf } from "./cage";
import { Point } from "./link";
import { pointAt, pointsOf } from "./mesh";
import { BodyFacts } from "./runtime";

/** As kn.dabs takes it. One with no value wipes. */
export type Dab = { at: Point; radius: number; value?: number };

const CORE = 0.6, ZIGZAG = 0.75;

export class Coat {
  /** By node, from 0 to 1. */
  readonly cover: Float32Array;
  /** By node: the level of the paint, already multiplied by `cover`. */
  readonly paint: Float32Array;
  readonly spacing: number;
  private readonly nodes: Vector3[];
  private laid: Dab[] = [];

  /** `levelOf` gives what is blended, for a dab's value. */
  constructor(readonly facts: BodyFacts, private readonly levelOf: (value: number) => number) {
    this.nodes = pointsOf(facts.rest);
    this.cover = new Float32Array(facts.nodeCount);
    this.paint = new Float32Array(facts.nodeCount);
    this.spacing = spacingOf(facts);
  }

  /** Lays only those that are new, if the list has just grown. */
  show(dabs: Dab[]): this {
    const isSame = (a: Dab, b?: Dab) =>
      a === b || (a.radius === b?.radius && a.value === b.value && a.at.every((x, i) => x === b.at[i]));
    if (!this.laid.every((dab, i) => isSame(dab, dabs[i]))) {
      this.laid = [];
      this.cover.fill(0);
      this.paint.fill(0);
    }
    for (const dab of dabs.slice(this.laid.length)) {
      const level = dab.value === undefined ? 0 : this.levelOf(dab.value);
      this.sharesOf(dab).forEach((share, node) => {
        this.cover[node] += share * (Number(dab.value !== undefined) - this.cover[node]);
        this.paint[node] += share * (level - this.paint[node]);
      });
    }
    this.laid = [...dabs];
    return this;
  }

  /** How fully it covers each node that it reaches. */
  sharesOf({ at, radius }: Dab): Map<number, number> {
    const { nodes } = this, middle = pointAt(at, 0), rings = ringsOf(this.facts);
    const starts = this.startsOf(middle, radius), reached = [...starts];
    const ways = new Map(starts.map((node) => [node, nodes[node].distanceTo(middle)]));
    for (const node of reached) {
      for (const next of rings[node]) {
        const way = ways.get(node)! + nodes[node].distanceTo(nodes[next]);
        if (ZIGZAG * way >= radius || way >= (ways.get(next) ?? Infinity)) continue;
        ways.set(next, way);
        reached.push(next);
      }
    }
    return new Map([...ways].map(([node, way]) => {
      const gap = Math.max(nodes[node].distanceTo(middle), ZIGZAG * way);
      return [node, node === starts[0] ? 1 : 1 - MathUtils.smoothstep(gap / radius, CORE, 1)];
    }));
  }

  /** The nearest comes first. */
  private startsOf(middle: Vector3, radius: number): number[] {
    const { nodes, facts: { faces } } = this, gaps = nodes.map((node) => node.distanceTo(middle));
    const nearest = gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0);
    const triangle = new Triangle(), spot = new Vector3();
    let face = -1, least = Infinity;
    for (let at = 0; at < faces.length; at += 3) {
      if (gaps[faces[at]] > Math.min(least, gaps[nearest]) + 4 * this.spacing) continue;
      triangle.setFromPointsAndIndices(nodes, faces[at], faces[at + 1], faces[at + 2]).closestPointToPoint(middle, spot);
      if (spot.distanceTo(middle) < least) [face, least] = [at / 3, spot.distanceTo(middle)];
    }
    if (gaps[nearest] < least * (1 - 1e-6)) return [nearest];
    return least > radius + this.spacing ? [] : cornersOf(this.facts, face).sort((a, b) => gaps[a] - gaps[b]);
  }
}
