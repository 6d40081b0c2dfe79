// Turns a drag over the body into dabs.
import * as T from "three";
import { cornersOf, flatRegion, mirrored } from "../cage";
import { Dab } from "../dabs";
import { Figure } from "../figure";
import { rounded } from "../link";
import { pointAt } from "../mesh";

export const BRUSHES = ["stroke", "face", "region"] as const;

export interface Brush {
  kind: (typeof BRUSHES)[number];
  /** m */
  radius: number;
  /** Undefined wipes. */
  value?: number;
  /** An axis, or "none". */
  mirror: string;
}

const OVERLAP = 0.35; // of the radius, from one dab of a stroke to the next
const MOST_BETWEEN_EVENTS = 24; // dabs

export class Stroke {
  readonly dabs: Dab[] = [];
  private readonly taken = new Set<number>();
  private last?: { ray: T.Ray; distance: number };
  private lastPlace?: T.Vector3;

  /** `spacing` is that of the cage's nodes. */
  constructor(private readonly figure: Figure, private readonly brush: Brush, private readonly spacing: number) {}

  /** A quick hand leaves no gaps: the rays in between are cast too. */
  move({ ray }: T.Raycaster): void {
    const { last } = this, from = last?.ray.direction ?? ray.direction;
    const swept = last ? from.angleTo(ray.direction) * last.distance : 0;
    const count = T.MathUtils.clamp(Math.ceil(swept / (OVERLAP * this.brush.radius)), 1, MOST_BETWEEN_EVENTS);
    let distance = last?.distance ?? 0;
    for (let i = 1; i <= count; i++) {
      distance = this.touch(new T.Raycaster(ray.origin, from.clone().lerp(ray.direction, i / count).normalize())) ?? distance;
    }
    this.last = { ray: ray.clone(), distance };
  }

  /** Gives the distance of the hit. */
  private touch(caster: T.Raycaster): number | undefined {
    const { figure, brush } = this, hit = figure.pick(caster, brush.kind !== "stroke");
    if (!hit?.rest) return undefined;
    if (brush.kind !== "stroke") {
      const nodes = (brush.kind === "face" ? cornersOf : flatRegion)(figure.facts, hit.face);
      for (const node of nodes.filter((each) => !this.taken.has(each))) {
        this.taken.add(node);
        this.add(pointAt(figure.facts.rest, node), this.spacing / 2);
      }
    } else if ((this.lastPlace?.distanceTo(hit.rest) ?? Infinity) > OVERLAP * brush.radius) {
      this.add((this.lastPlace = hit.rest), brush.radius);
    }
    return hit.distance;
  }

  private add(place: T.Vector3, radius: number): void {
    const { mirror, value } = this.brush;
    for (const each of mirror === "none" ? [place] : [place, mirrored(this.figure.facts, mirror, place)]) {
      this.dabs.push({ at: rounded(each), radius: Math.max(Number(radius.toPrecision(3)), 1e-6), value });
    }
  }
}
