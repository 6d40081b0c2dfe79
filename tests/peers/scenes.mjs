// The scenes, in terms that every engine can be given. Units are metres, kilograms and seconds, and Y is up.
import { length, makeGrid, range, scale } from "./geometry.mjs";

export const STEP = 1 / 60; // a game's frame
export const STEPS = 120; // long enough for each scene to come to rest
export const GRAVITY = 9.81;
export const FRICTION = 0.5;

// `damping` is in 1/s, on every node's velocity: the one kind that all four engines have.
const SOLID = { density: 1000, poisson: 0.3, damping: 4, pins: [], planes: [] };
const FLOOR = { normal: [0, 1, 0], offset: 0 }; // the free side has normal . x >= offset
const DROP = 0.5;

const at = (...position) => ({ position, rotation: [0, 0, 0] });

/** Halfway between a cube and a ball. It lands on a small patch and does not roll away, so runs can be compared. */
function makeDie(side, width) {
  return makeGrid([side, side, side], (shares) => {
    const point = shares.map((share) => 2 * share - 1), shell = Math.max(...point.map(Math.abs));
    return scale(point, (width / 4) * (1 + (shell ? shell / length(point) : 1)));
  });
}

function beam() {
  const mesh = makeGrid([21, 6, 6], ([x, y, z]) => [4 * x, y, z]);
  const pins = range(mesh.nodes.length).filter((node) => mesh.nodes[node][0] === 0);
  return { ...SOLID, title: "Beam", judge: "shape", mesh, young: 1e7, pins, bodies: [at(0, 0, 0)] };
}

function landing(title, young, side = 9, width = 1) {
  return { ...SOLID, title, judge: "shape", mesh: makeDie(side, width), width, young, planes: [FLOOR], bodies: [at(0, DROP + width / 2, 0)] };
}

/** `alone` is a cheaper scene that an engine's settings must pass first. */
function smallDice(title, bodies) {
  const alone = landing(title, 3e5, 5, 0.4);
  return { ...alone, alone, bodies };
}

function crowd() {
  return smallDice("100 separate bodies", range(100).map((i) => at((i % 10) - 4.5, DROP + 0.2, Math.floor(i / 10) - 4.5)));
}

function pile() {
  const gap = 0.56; // a die fits in it however it is turned
  const bodies = range(27).map((i) => ({
    position: [gap * ((i % 3) - 1), gap * (0.6 + Math.floor(i / 9)), gap * ((Math.floor(i / 3) % 3) - 1)],
    rotation: [37 * i, 71 * i, 13 * i], // primes, so that no two lie alike
  }));
  const walls = [[1, 0, 0], [-1, 0, 0], [0, 0, 1], [0, 0, -1]].map((normal) => ({ normal, offset: -1.52 * gap }));
  return { ...smallDice("Pile of 27", bodies), judge: "overlap", planes: [FLOOR, ...walls] };
}

/** Its `density` is in kg/m², and its `young` in N/m is only where the search for a stiffness starts. */
function cloth(makeSheet) {
  const sheet = { width: 1, nodes: 1024 }, ball = { radius: 0.25 }; // the ball is at the origin
  return {
    title: "Cloth", judge: "stretch", sheet, mesh: makeSheet(sheet), density: 0.2, young: 100, poisson: 0, damping: 2,
    pins: [], planes: [], ball, bodies: [at(0, ball.radius + 0.05, 0)],
  };
}

/** By name. Knead makes the cage of a cloth itself, so `makeSheet` gives its triangles for the others. */
export function makeScenes(makeSheet) {
  return {
    beam: beam(), soft: landing("Landing, 1e5 Pa", 1e5), firm: landing("Landing, 1e6 Pa", 1e6),
    crowd: crowd(), pile: pile(), cloth: cloth(makeSheet),
  };
}
