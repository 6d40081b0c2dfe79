// The colours of fields, which are the muscle paper's and those of `knead run --show`.
import { Color, MathUtils, SRGBColorSpace } from "three";
import { cornersOf } from "./cage";
import { pointsOf } from "./mesh";
import { BodyFacts, Field, Runtime } from "./runtime";

export type Scale = Field | "stretch" | "strain";

export interface Ramp {
  low: number;
  high: number;
  colors: string[];
  /** Equal ratios are equally far apart on it. */
  isLog?: boolean;
}

const RAMPS: Record<Scale, Ramp> = {
  depth: { low: 0, high: 1, colors: ["#2b4fe0", "#e0352b"] },
  amplitude: { low: -1, high: 1, colors: ["#2b5cff", "#16161a", "#ff3326"] },
  phase: { low: 0, high: 1, colors: ["#16161a", "#2ee04a"] },
  stretch: { low: 0.6, high: 1.4, colors: ["#e0281e", "#f2efe9", "#1e5ae0"] },
  strain: { low: 0, high: 0.5, colors: ["#f2efe9", "#f5b942", "#d1322b", "#4a1042"] },
};

export function rampOf(scale: Scale) {
  return { ...RAMPS[scale], css: cssOf(RAMPS[scale]) };
}

export function cssOf({ colors }: Ramp): string {
  return `linear-gradient(to right, ${colors.join()})`;
}

/** How far along the ramp a value lies: 0 at its low end, and 1 at its high. */
export function levelOn({ low, high, isLog }: Ramp, value: number): number {
  return isLog ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

export function fromBytes([red, green, blue]: number[]): Color {
  return new Color().setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace);
}

/** Three floats for each value. */
export function colorize(ramp: Ramp, values: ArrayLike<number>): Float32Array {
  const stops = ramp.colors.map((css) => new Color(css).convertLinearToSRGB()), mixed = new Color();
  const result = new Float32Array(3 * values.length);
  for (let i = 0; i < values.length; i++) {
    const place = MathUtils.clamp(levelOn(ramp, values[i]) || 0, 0, 0.9999) * (stops.length - 1);
    const stop = Math.floor(place);
    mixed.lerpColors(stops[stop], stops[stop + 1], place - stop).convertSRGBToLinear().toArray(result, 3 * i);
  }
  return result;
}

/** A cloth has no tets. A face's strain is that of its most changed edge, and a node's is the mean of its faces'. */
function strainOfEdges(runtime: Runtime, body: BodyFacts): Float32Array {
  const now = pointsOf(runtime.nodes(body)), rest = pointsOf(body.rest), counts = new Float32Array(body.nodeCount), sums = counts.slice();
  const strainOf = (a: number, b: number) => Math.abs(now[a].distanceTo(now[b]) / rest[a].distanceTo(rest[b]) - 1);
  for (let face = 0; 3 * face < body.faces.length; face++) {
    const [a, b, c] = cornersOf(body, face), size = Math.max(strainOf(a, b), strainOf(b, c), strainOf(c, a));
    for (const node of [a, b, c]) {
      sums[node] += size;
      counts[node]++;
    }
  }
  return sums.map((sum, node) => sum / counts[node]);
}

function strainAtNodes(runtime: Runtime, body: BodyFacts): Float32Array {
  const strain = runtime.world.body(body.index).strain(), counts = new Float32Array(body.nodeCount), sums = counts.slice();
  for (let tet = 0; 4 * tet < body.tets.length; tet++) {
    const [xx, yy, zz, xy, yz, zx] = strain.subarray(6 * tet);
    const size = Math.sqrt(xx * xx + yy * yy + zz * zz + 2 * (xy * xy + yz * yz + zx * zx));
    for (const node of body.tets.subarray(4 * tet, 4 * tet + 4)) {
      sums[node] += size;
      counts[node]++;
    }
  }
  return sums.map((sum, node) => sum / counts[node]);
}

/** For each node. Depth runs from 0 to 1. Undefined if the body has no such thing. */
export function valuesOf(runtime: Runtime, body: BodyFacts, scale: Scale, muscle: number) {
  if (scale === "strain") return body.nodeCount ? (body.tets.length ? strainAtNodes : strainOfEdges)(runtime, body) : undefined;
  if (muscle >= body.muscles.length) return undefined;
  if (scale === "stretch") return runtime.fibers(body, muscle).filter((_, i) => i % 4 === 3);
  const values = runtime.field(body, muscle, scale);
  if (scale !== "depth") return values;
  const low = values.reduce((a, b) => Math.min(a, b)), high = values.reduce((a, b) => Math.max(a, b));
  return high > low ? values.map((value) => (value - low) / (high - low)) : values;
}
