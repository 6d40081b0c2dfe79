// Exports scenes as .glb. Khronos's validator must find no fault in them, and playing them by the
// rules of glTF must give the vertices of the .npy, within the error that they state.
const assert = require("node:assert");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, test } = require("node:test");
const validator = require("gltf-validator");

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "knead-gltf-"));
after(() => fs.rmSync(folder, { recursive: true }));

function run(scene, name, flags) {
  const target = path.join(folder, name);
  execFileSync(process.env.KNEAD, ["run", scene, "-o", target, ...flags]);
  return new Uint8Array(fs.readFileSync(target));
}

async function openValid(file) {
  const { issues } = await validator.validateBytes(file);
  assert.deepStrictEqual(issues.messages.filter((message) => message.severity < 2), []);
  const size = new DataView(file.buffer).getUint32(12, true);
  const gltf = JSON.parse(new globalThis.TextDecoder().decode(file.subarray(20, 20 + size)));
  const floats = (accessor) => {
    const view = gltf.bufferViews[gltf.accessors[accessor].bufferView];
    return new Float32Array(file.buffer, 28 + size + view.byteOffset, view.byteLength / 4);
  };
  return { gltf, floats };
}

const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

function rotate(q, v) {
  const once = cross(q, v);
  const twice = cross(q, once);
  return v.map((own, i) => own + 2 * (q[3] * once[i] + twice[i]));
}

// Of the first body, in every fifth vertex.
function worstError({ gltf, floats }, array) {
  const [frames, points] = /\((\d+), (\d+)/.exec(String.fromCharCode(...array.subarray(10, 128))).slice(1);
  const truth = new Float32Array(array.buffer, 128);
  const { channels, samplers } = gltf.animations[0];
  const curve = (name) => floats(samplers[channels.find((c) => c.target.path === name).sampler].output);
  const [moves, turns, weights] = ["translation", "rotation", "weights"].map(curve);
  const primitive = gltf.meshes[0].primitives[0];
  const base = floats(primitive.attributes.POSITION);
  const targets = primitive.targets.map((target) => floats(target.POSITION));
  assert.ok(weights.every((weight) => weight >= 0 && weight <= 1));
  let worst = 0;
  for (let frame = 0; frame < frames; frame++) {
    for (let at = 0; at < 3 * points; at += 15) {
      const morphed = [at, at + 1, at + 2].map((i) =>
        targets.reduce((sum, target, k) => sum + weights[frame * targets.length + k] * target[i], base[i]));
      const misses = rotate(turns.subarray(4 * frame), morphed).map(
        (own, i) => own + moves[3 * frame + i] - truth[3 * frame * points + at + i]);
      worst = Math.max(worst, Math.hypot(...misses));
    }
  }
  return worst;
}

test("ten seconds of jellyfish are small and true", async () => {
  const file = run("scenes/jellyfish.lua", "a.glb", []);
  const model = await openValid(file);
  const stated = model.gltf.meshes[0].extras.error;
  assert.ok(file.length < 3e6, `${file.length} bytes`);
  assert.ok(stated < 0.02);
  assert.ok(worstError(model, run("scenes/jellyfish.lua", "a.npy", ["--every", "2"])) < stated + 1e-5);
});

test("a tumbling, textured mesh keeps to a tolerance", async () => {
  const scene = "tests/gltf/tumble.lua";
  const model = await openValid(run(scene, "a.glb", ["--tolerance", "0.0005"]));
  assert.strictEqual(model.gltf.nodes[0].name, 'a "tumbling" \\ 猫');
  assert.strictEqual(model.gltf.images.length, 1);
  assert.ok(worstError(model, run(scene, "a.npy", ["--body", model.gltf.nodes[0].name])) < 0.00051);
});

test("one frame has no animation", async () => {
  const { gltf } = await openValid(run("tests/gltf/tumble.lua", "a.glb", ["--steps", "0"]));
  assert.strictEqual(gltf.animations, undefined);
});
