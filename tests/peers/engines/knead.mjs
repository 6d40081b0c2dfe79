// Knead, natively and as its JavaScript package. Both step the same baked file.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { length, pointsOf, range, subtract } from "../geometry.mjs";
import { BUILD, record, recordProgram } from "../record.mjs";
import { FRICTION, GRAVITY, STEP } from "../scenes.mjs";
import { COUNTS, ladder } from "./ladder.mjs";

const { Runtime, World } = await import(`${BUILD}/web/knead/dist/index.js`);
const runtime = await Runtime.from(readFileSync(`${BUILD}/web/runtime.wasm`));
const FOLDER = `${BUILD}/peers`, baked = new Map();

/** Gives the file, and its first body's cage. */
function bake(fields, cage) {
  const script = `local kn = require "knead"\nreturn kn.scene { ${fields} }\n`, key = script + JSON.stringify(cage);
  if (baked.has(key)) return baked.get(key);
  if (cage) {
    const rows = (items) => items.map((item, i) => `${i} ${item.join(" ")}\n`).join("");
    writeFileSync(`${FOLDER}/cage.node`, `${cage.nodes.length} 3 0 0\n${rows(cage.nodes)}`);
    writeFileSync(`${FOLDER}/cage.ele`, `${cage.cells.length} 4 0\n${rows(cage.cells)}`);
  }
  writeFileSync(`${FOLDER}/scene.lua`, script);
  execFileSync(`${BUILD}/knead`, ["bake", "scene.lua", "-o", "scene.knb", "--no-cache"], { cwd: FOLDER, stdio: "pipe" });
  const file = readFileSync(`${FOLDER}/scene.knb`), blob = runtime.loadBlob(file), world = new World(blob);
  const body = world.body(0), { info } = body;
  const nodes = pointsOf(body.floats(3 * info.node_count, (at) => runtime.native.kn_model_read_rest(body.model, at, 0)));
  const faces = pointsOf(runtime.copy(Uint32Array, info.faces, 3 * info.face_count));
  world.dispose();
  baked.set(key, { file, blob, nodes, faces });
  return baked.get(key);
}

const sheetFields = ({ width, nodes }) =>
  `shape = kn.sheet { size = { ${width}, ${width} }, rotation = { -90, 0, 0 } }, cage = kn.fit { nodes = ${nodes} }`;

export function makeSheet(sheet) {
  const { nodes, faces } = bake(`bodies = { kn.body { ${sheetFields(sheet)}, material = kn.cloth {} } }`);
  return { nodes, cells: faces };
}

function bodyFields({ sheet, young, poisson, density, damping, pins }, { iterations, substeps, stiffness }) {
  if (sheet) {
    return `${sheetFields(sheet)}, self_collision = false, material = kn.cloth { weight = ${density}, damping = ${damping},
      bending_length = 0, shear = 1, drag = 0, stiffness = ${stiffness ? stiffness * young : "nil"} }`;
  }
  const cage = `cage = kn.tets { file = "cage.node" }, pins = { ${pins.length ? "function(x) return x == 0 end" : ""} }`;
  return `${cage}, material = kn.elastic { young = ${young}, poisson = ${poisson}, density = ${density}, damping = { mass = ${damping} },
      substeps = ${substeps ?? "nil"}, iterations = ${iterations ?? "nil"} }`;
}

/** Also gives `reorder`, which puts a frame's nodes in the scene's order, since the bake has its own. */
function bakeScene(scene, settings) {
  const fields = bodyFields(scene, settings);
  const bodies = scene.bodies.map(({ position, rotation }) =>
    `kn.body { ${fields}, friction = ${FRICTION}, position = { ${position} }, rotation = { ${rotation} } }`);
  const colliders = scene.planes.map(({ normal, offset }) => (normal[1] ? `kn.ground { friction = ${FRICTION} }`
    : `kn.plane { friction = ${FRICTION}, position = { ${normal.map((n) => n * offset)} }, rotation = { ${90 * normal[2]}, 0, ${-90 * normal[0]} } }`));
  if (scene.ball) colliders.push(`kn.collider { shape = kn.sphere { radius = ${scene.ball.radius} }, friction = ${FRICTION} }`);
  const result = bake(`step = ${STEP}, gravity = { 0, ${-GRAVITY}, 0 }, sleep = false, bodies = { ${bodies} }, colliders = { ${colliders} }`,
    scene.sheet ? undefined : scene.mesh);
  const order = scene.mesh.nodes.map((node) => result.nodes.findIndex((other) => length(subtract(node, other)) < 1e-5)); // a float's rounding
  if (order.includes(-1) || order.length !== result.nodes.length) throw new Error("the bake has changed the cage");
  const sources = range(bodies.length).flatMap((body) => order.flatMap((node) => range(3).map((k) => 3 * (body * order.length + node) + k)));
  return { ...result, reorder: (frame) => frame.map((_, i) => frame[sources[i]]) };
}

function runNatively(scene, settings, budget) {
  const { file, nodes, reorder } = bakeScene(scene, settings);
  const { times, frames } = recordProgram("knead", file, nodes.length * scene.bodies.length, budget);
  return { times, frames: frames.map(reorder) };
}

function runInWebAssembly(scene, settings, budget) {
  const { blob, nodes, reorder } = bakeScene(scene, settings), world = new World(blob);
  const bodies = scene.bodies.map((_, i) => world.body(i)), frame = new Float32Array(3 * nodes.length * bodies.length);
  const run = record(() => world.step(), () => {
    bodies.forEach((body, i) => frame.set(body.nodes(), 3 * nodes.length * i));
    return reorder(frame);
  }, budget);
  world.dispose();
  return run;
}

/** What the bake chooses, and then stated substeps, with fewer iterations where those are implicit. The modulus of a solid is never fitted. */
function ladders(scene) {
  if (scene.sheet) return [[{}], ladder({}, "stiffness", [0.25, 0.35, 0.5, 0.7, 1])];
  return [[{}], ...[{}, { iterations: 3 }, { iterations: 1 }].map((budget) => ladder(budget, "substeps", COUNTS.slice(0, 8)))];
}

const { version } = JSON.parse(readFileSync(`${BUILD}/web/knead/package.json`));

export const nativeKnead = { name: "Knead", version, platform: "Native", run: runNatively, ladders };
export const webKnead = { name: "Knead", version, platform: "WebAssembly", run: runInWebAssembly, ladders };
