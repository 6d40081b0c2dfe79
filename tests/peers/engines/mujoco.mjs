// MuJoCo's flexes, as WebAssembly. Each node is a body on three sliders, as <flexcomp> makes them, but with its own mass.
import { lumpMasses, placeNodes } from "../geometry.mjs";
import { record } from "../record.mjs";
import { FRICTION, GRAVITY, STEP } from "../scenes.mjs";
import { explicitLadder, ladder } from "./ladder.mjs";
import { startModule, versionOf } from "./packages.mjs";

const silent = () => {}; // a search makes many runs unstable, and each would warn
const module = await startModule("@mujoco/mujoco/mujoco.js", { print: silent, printErr: silent });
const THICKNESS = 0.001; // m, of a sheet: only its product with the modulus matters
const RADIUS = 0.001; // m, round each cell, for contact

function describeNodes(scene, body, b) {
  const masses = lumpMasses(scene.mesh, scene.density);
  return placeNodes(scene.mesh.nodes, body).map((place, node) => {
    const sliders = scene.pins.includes(node) ? []
      : ["1 0 0", "0 1 0", "0 0 1"].map((axis) => `<joint type="slide" axis="${axis}"/>`);
    return `<body name="n${b}_${node}" pos="${place.join(" ")}">${sliders.join("")}
      <inertial pos="0 0 0" mass="${masses[node]}" diaginertia="1e-6 1e-6 1e-6"/></body>`; // they never turn
  }).join("\n");
}

function describeFlex({ mesh, sheet, young, poisson, judge }, { stiffness, equalities }, hardness, b) {
  const law = sheet ? `young="${(stiffness * young) / THICKNESS}" thickness="${THICKNESS}" elastic2d="stretch"` : `young="${stiffness * young}"`;
  return `<flex name="f${b}" dim="${sheet ? 2 : 3}" radius="${RADIUS}" body="${mesh.nodes.map((_, node) => `n${b}_${node}`).join(" ")}"
      vertex="${"0 0 0 ".repeat(mesh.nodes.length)}" element="${mesh.cells.flat().join(" ")}">
    <contact selfcollide="none" conaffinity="${judge === "overlap" ? 1 : 0}" friction="${FRICTION}" ${hardness}/>
    ${equalities ? "" : `<elasticity ${law} poisson="${poisson}"/>`}</flex>`;
}

function describe(scene, settings) {
  const { integrator, substeps, tolerance, equalities } = settings, seconds = STEP / substeps;
  // Nearly as hard as it allows at this step, with the impedance of its own flex examples.
  const hardness = `solref="${Math.max(2 * seconds, 0.004)} 1" solimp="0.95 0.99 0.0001"`;
  const obstacles = scene.planes.map(({ normal, offset }) =>
    `type="plane" size="0 0 1" zaxis="${normal.join(" ")}" pos="${normal.map((n) => n * offset).join(" ")}"`);
  if (scene.ball) obstacles.push(`type="sphere" size="${scene.ball.radius}"`);
  return `<mujoco><size memory="768M"/>
    <option timestep="${seconds}" gravity="0 ${-GRAVITY} 0" integrator="${integrator}" solver="CG" tolerance="${tolerance}" jacobian="sparse">
      <flag autoreset="disable" island="disable"/></option>
    <worldbody>${obstacles.map((shape) => `<geom ${shape} friction="${FRICTION}" ${hardness}/>`).join("")}
      ${scene.bodies.map((body, b) => describeNodes(scene, body, b)).join("")}</worldbody>
    <deformable>${scene.bodies.map((_, b) => describeFlex(scene, settings, hardness, b)).join("")}</deformable>
    <equality>${equalities ? `<flex flex="f0" ${hardness}/>` : ""}</equality></mujoco>`;
}

function run(scene, settings, budget) {
  const model = module.MjModel.from_xml_string(describe(scene, settings)), data = new module.MjData(model);
  const start = Float32Array.from(scene.bodies.flatMap((body) => placeNodes(scene.mesh.nodes, body).flat()));
  const sliders = [...start.keys()].filter((i) => !scene.pins.includes(Math.floor(i / 3)));
  // A flex may not be damped by mass, so that is done here.
  const kept = 1 / (1 + (scene.damping * STEP) / settings.substeps);
  const step = () => {
    for (let substep = 0; substep < settings.substeps; substep++) {
      const velocities = data.qvel;
      for (let i = 0; i < velocities.length; i++) velocities[i] *= kept;
      module.mj_step(model, data);
    }
  };
  const readNodes = () => {
    const frame = start.slice();
    data.qpos.forEach((slid, i) => (frame[sliders[i]] += slid));
    return frame;
  };
  try {
    return record(step, readNodes, budget);
  } catch (error) { // a pile that blows up has more contacts than there is room for
    if (!String(error.message ?? error).includes("out of memory")) throw error;
    return { times: [], frames: [] };
  } finally {
    data.delete();
    model.delete();
  }
}

function ladders(scene) {
  const laws = scene.sheet ? [{ stiffness: 1 }, { equalities: true }] : [{ stiffness: 1 }];
  return laws.flatMap((law) => [
    ladder({ integrator: "discrete", tolerance: 0.1, ...law }), ladder({ integrator: "discrete", tolerance: 1, ...law }),
    explicitLadder(scene, { integrator: "Euler", tolerance: 0.01, ...law }),
  ]);
}

export const mujoco = { name: "MuJoCo", version: versionOf("@mujoco/mujoco"), platform: "WebAssembly", run, ladders };
