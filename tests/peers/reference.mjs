// The motion that engines are held to: Neo-Hookean tets in doubles, at short explicit steps. It shares no code with any of them.
import { add, dot, invert, lumpMasses, most, placeNodes, scale, sizeOf, spokesOf } from "./geometry.mjs";
import { FRICTION, GRAVITY, STEP, STEPS } from "./scenes.mjs";

const COURANT = 0.5; // of the time that sound takes to cross the thinnest tet

/** For each corner, the gradient of its weight. */
function gradientsOf(nodes, tet) {
  const rows = invert(spokesOf(nodes, tet));
  return [scale(rows.reduce(add), -1), ...rows];
}

const F = new Float64Array(9), stress = new Float64Array(9);

function addTetForces({ corners, gradients, volume }, mu, lambda, places, forces) {
  F.fill(0);
  for (let c = 0; c < 4; c++) {
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) F[3 * i + j] += places[3 * corners[c] + i] * gradients[3 * c + j];
  }
  for (let i = 0; i < 3; i++) { // first the cofactors
    const a = 3 * ((i + 1) % 3), b = 3 * ((i + 2) % 3);
    stress[3 * i] = F[a + 1] * F[b + 2] - F[a + 2] * F[b + 1];
    stress[3 * i + 1] = F[a + 2] * F[b] - F[a] * F[b + 2];
    stress[3 * i + 2] = F[a] * F[b + 1] - F[a + 1] * F[b];
  }
  const J = F[0] * stress[0] + F[1] * stress[1] + F[2] * stress[2], pressure = (lambda * Math.log(J) - mu) / J;
  for (let k = 0; k < 9; k++) stress[k] = volume * (mu * F[k] + pressure * stress[k]);
  for (let c = 0; c < 4; c++) {
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) forces[3 * corners[c] + i] -= stress[3 * i + j] * gradients[3 * c + j];
  }
}

/** Stops the node whose X is at `at` from passing Y = 0, with Coulomb's friction. */
function meetFloor(places, velocities, at, seconds) {
  const push = -places[at + 1] / seconds - velocities[at + 1];
  if (push <= 0) return;
  const kept = Math.max(0, 1 - (FRICTION * push) / Math.hypot(velocities[at], velocities[at + 2]));
  velocities[at] *= kept;
  velocities[at + 1] += push;
  velocities[at + 2] *= kept;
}

function lameOf({ young, poisson }) {
  const mu = young / (2 + 2 * poisson);
  return { mu, lambda: (2 * mu * poisson) / (1 - 2 * poisson) };
}

/** How many times in a step sound crosses the thinnest tet. */
export function countCrossings(scene) {
  const { mesh, density } = scene, { mu, lambda } = lameOf(scene);
  const steepest = most(mesh.cells.flatMap((tet) => gradientsOf(mesh.nodes, tet).map((gradient) => dot(gradient, gradient))));
  return STEP * Math.sqrt((steepest * (lambda + 2 * mu)) / density);
}

/** The places of the first body's nodes after each step. It meets only the floor. */
export function runReference(scene) {
  const { mesh, density, damping, pins, planes, bodies } = scene, { mu, lambda } = lameOf(scene);
  const substeps = Math.ceil(countCrossings(scene) / COURANT), seconds = STEP / substeps;
  const tets = mesh.cells.map((corners) =>
    ({ corners, gradients: Float64Array.from(gradientsOf(mesh.nodes, corners).flat()), volume: sizeOf(mesh.nodes, corners) }));
  const masses = lumpMasses(mesh, density), free = [...masses.keys()].filter((node) => !pins.includes(node));
  const places = Float64Array.from(placeNodes(mesh.nodes, bodies[0]).flat());
  const velocities = new Float64Array(places.length), forces = new Float64Array(places.length), frames = [];
  for (let substep = 1; substep <= STEPS * substeps; substep++) {
    forces.fill(0);
    for (const tet of tets) addTetForces(tet, mu, lambda, places, forces);
    for (const node of free) {
      const at = 3 * node;
      velocities[at + 1] -= GRAVITY * seconds;
      for (let k = at; k < at + 3; k++) velocities[k] = (velocities[k] + (seconds * forces[k]) / masses[node]) / (1 + damping * seconds);
      if (planes.length) meetFloor(places, velocities, at, seconds);
      for (let k = at; k < at + 3; k++) places[k] += seconds * velocities[k];
    }
    if (substep % substeps === 0) frames.push(places.slice());
  }
  return frames;
}
