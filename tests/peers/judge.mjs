// How far a run is from right. A run's frames hold three numbers for each node of each body, after each step.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import {
  add, alignTo, boundaryOf, centerOf, cross, dot, edgesOf, invert, length, mean, most, pointsOf, range, scale, spokesOf, subtract, sum,
} from "./geometry.mjs";
import { BUILD } from "./record.mjs";
import { runReference } from "./reference.mjs";
import { FRICTION, STEPS } from "./scenes.mjs";

/** The most that each measure may be. docs/peers.md explains them. */
export const BOUNDS = {
  sag: 0.05, // every law can bend a beam this well
  rest: 0.25, // a net of springs dents a fifth unlike a solid, so a tighter bound would only shut Jolt out
  peak: 0.25, // the same
  overlap: 0.05, // of a body's width: about what the eye forgives
  crush: 0.1, // of its width: several times what a pile's weight does, so it only catches a collapse
  stretch: 0.01, // woven cloth gives about this much
  sink: 0.02, // of a body's width, into the floor or the ball
};

const RESTING_STEPS = 30; // the shape at rest is the mean over these last ones, which evens out a tremor

function nodesOf(scene, frame, body) {
  const size = 3 * scene.mesh.nodes.length;
  return pointsOf(frame.subarray(body * size, (body + 1) * size));
}

/** Each node's offset from its place at rest, less any rigid motion of a free body. */
function deformationOf(scene, frame, body) {
  const { nodes } = scene.mesh, points = nodesOf(scene, frame, body);
  return (scene.pins.length ? points : alignTo(nodes, points)).map((point, i) => subtract(point, nodes[i]));
}

const rootMeanSquare = (offsets) => Math.sqrt(mean(offsets.map((offset) => dot(offset, offset))));

function summarize(scene, frames, body) {
  const history = frames.map((frame) => deformationOf(scene, frame, body)), last = history.slice(-RESTING_STEPS);
  return { rest: last[0].map((_, i) => centerOf(last.map((offsets) => offsets[i]))), peak: most(history.map(rootMeanSquare)) };
}

/** Metres by which the deepest node ends in a plane or the ball. */
function sinkOf({ planes, ball }, frame) {
  return most([0, ...pointsOf(frame).flatMap((point) =>
    [...planes.map(({ normal, offset }) => offset - dot(normal, point)), ball ? ball.radius - length(point) : 0])]);
}

/** It takes many seconds, so it is kept in a file that is named for the scene and the code. */
function summarizeReference(scene) {
  const code = [readFileSync(new URL("reference.mjs", import.meta.url)), summarize, deformationOf, STEPS, RESTING_STEPS, FRICTION];
  const path = `${BUILD}/peers/reference-${createHash("sha1").update(JSON.stringify(scene) + code.join()).digest("hex")}.json`;
  if (!existsSync(path)) writeFileSync(path, JSON.stringify(summarize(scene, runReference(scene), 0)));
  return JSON.parse(readFileSync(path));
}

function judgeShape(scene, frames) {
  const right = summarizeReference(scene.alone ?? scene), size = rootMeanSquare(right.rest);
  // The first, the middle and the last stand for a crowd, whose bodies all fall alike.
  const chosen = new Set([0, scene.bodies.length >> 1, scene.bodies.length - 1]);
  const bodies = [...chosen].map((body) => summarize(scene, frames, body));
  return {
    errors: {
      [scene.pins.length ? "sag" : "rest"]: most(bodies.map(({ rest }) => rootMeanSquare(rest.map((offset, i) => subtract(offset, right.rest[i]))) / size)),
      peak: most(bodies.map(({ peak }) => Math.abs(peak / right.peak - 1))),
      ...(scene.planes.length && { sink: sinkOf(scene, frames.at(-1)) / scene.width }),
    },
    softness: rootMeanSquare(bodies[0].rest) / size,
  };
}

/** Gives a function for how deep a point is in a body at `places`. It is measured at rest, where a die is convex. */
function makeDepthGauge(mesh, places) {
  const sides = boundaryOf(mesh).map((face) => {
    const normal = cross(...spokesOf(mesh.nodes, face));
    return { normal: scale(normal, 1 / length(normal)), point: mesh.nodes[face[0]] };
  });
  const center = centerOf(places), reach = most(places.map((place) => length(subtract(place, center))));
  const inverses = mesh.cells.map((tet) => invert(spokesOf(places, tet)));
  return (point) => {
    if (length(subtract(point, center)) > reach) return 0;
    for (const [t, tet] of mesh.cells.entries()) {
      const offset = subtract(point, places[tet[0]]), weights = inverses[t].map((row) => dot(row, offset));
      if (!(Math.min(...weights) >= 0 && sum(weights) <= 1)) continue;
      const rest = spokesOf(mesh.nodes, tet).map((spoke, k) => scale(spoke, weights[k])).reduce(add, mesh.nodes[tet[0]]);
      return -most(sides.map((side) => dot(side.normal, subtract(rest, side.point))));
    }
    return 0;
  };
}

function judgeOverlap(scene, frames) {
  const frame = frames.at(-1), bodies = range(scene.bodies.length).map((body) => nodesOf(scene, frame, body));
  const depths = bodies.map((places) => most(bodies.filter((other) => other !== places).flat().map(makeDepthGauge(scene.mesh, places))));
  const crush = most(bodies.map((_, body) => rootMeanSquare(deformationOf(scene, frame, body))));
  return { errors: { overlap: most([...depths, sinkOf(scene, frame)]) / scene.width, crush: crush / scene.width } };
}

function judgeStretch(scene, frames) {
  const edges = edgesOf(scene.mesh), last = pointsOf(frames.at(-1));
  const stretch = mean(frames.slice(-RESTING_STEPS).map(pointsOf).map((points) =>
    Math.sqrt(mean(edges.map((edge) => Math.max(0, length(spokesOf(points, edge.ends)[0]) / edge.length - 1) ** 2)))));
  // A cloth that has gone through the ball, or off it, has sunk by as much as its top is below the ball's.
  const sink = Math.max(sinkOf(scene, frames.at(-1)), scene.ball.radius - most(last.map((point) => point[1])));
  return { errors: { stretch, sink: sink / scene.sheet.width }, softness: stretch / (0.8 * BOUNDS.stretch) }; // aims just within it
}

/**
 * Gives the `errors` by name, the `excess` of the worst over its bound, which passes at 1 or less, and
 * where it can tell, the `softness`: how many times too much the body gave.
 */
export function judge(scene, frames) {
  if (frames.length < STEPS) return { errors: {}, excess: Infinity };
  const verdict = { shape: judgeShape, overlap: judgeOverlap, stretch: judgeStretch }[scene.judge](scene, frames);
  const excess = most(Object.entries(verdict.errors).map(([name, error]) => error / BOUNDS[name]));
  return { ...verdict, excess: Number.isNaN(excess) ? Infinity : excess };
}
