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
  const numbers = (accessor) => {
    const { bufferView, componentType } = gltf.accessors[accessor];
    const Kind = { 5123: Uint16Array, 5126: Float32Array }[componentType];
    const view = gltf.bufferViews[bufferView];
    return new Kind(file.buffer, 28 + size + view.byteOffset, view.byteLength / Kind.BYTES_PER_ELEMENT);
  };
  return { gltf, numbers };
}

const cross = (a, b) => [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

function rotate(q, v) {
  const once = cross(q, v);
  const twice = cross(q, once);
  return v.map((own, i) => own + 2 * (q[3] * once[i] + twice[i]));
}

// A node's translation, rotation or weights in a frame.
function keyOf({ gltf, numbers }, node, name, frame) {
  const { channels, samplers } = gltf.animations?.[0] ?? { channels: [] };
  const channel = channels.find(({ target }) => target.node === node && target.path === name);
  if (!channel) return gltf.nodes[node][name];
  const { input, output } = samplers[channel.sampler];
  const width = gltf.accessors[output].count / gltf.accessors[input].count * ({ translation: 3, rotation: 4 }[name] ?? 1);
  return numbers(output).subarray(width * frame, width * (frame + 1));
}

// A function from a node's frame to the world's.
function transformOf(model, node, frame) {
  const [move, turn] = ["translation", "rotation"].map((name) => keyOf(model, node, name, frame));
  const parent = model.gltf.nodes.findIndex(({ children }) => children?.includes(node));
  const outer = parent < 0 ? (v) => v : transformOf(model, parent, frame);
  return (v) => outer(rotate(turn, v).map((own, i) => own + move[i]));
}

// A function from a vertex's index to its place in the world.
function playNode(model, node, frame) {
  const { gltf, numbers } = model;
  const { attributes, targets = [] } = gltf.meshes[gltf.nodes[node].mesh].primitives[0];
  const [base, ...offsets] = [attributes, ...targets].map(({ POSITION }) => numbers(POSITION));
  const shares = keyOf(model, node, "weights", frame) ?? [];
  assert.ok(shares.every((share) => share >= 0 && share <= 1));
  const morphed = (vertex) => [0, 1, 2].map((i) =>
    offsets.reduce((sum, offset, k) => sum + shares[k] * offset[3 * vertex + i], base[3 * vertex + i]));
  const skin = gltf.skins?.[gltf.nodes[node].skin];
  if (!skin) {
    const transform = transformOf(model, node, frame);
    return (vertex) => transform(morphed(vertex));
  }
  const [binds, joints, weights] = [skin.inverseBindMatrices, attributes.JOINTS_0, attributes.WEIGHTS_0].map(numbers);
  const transforms = skin.joints.map((joint) => transformOf(model, joint, frame));
  return (vertex) => [0, 1, 2, 3].reduce((sum, k) => {
    const joint = joints[4 * vertex + k];
    const bound = [0, 1, 2].map((row) =>
      [...morphed(vertex), 1].reduce((total, own, column) => total + binds[16 * joint + 4 * column + row] * own, 0));
    return transforms[joint](bound).map((own, i) => sum[i] + weights[4 * vertex + k] * own);
  }, [0, 0, 0]);
}

const nodeNamed = ({ gltf }, name) => gltf.nodes.findIndex((node) => node.name === name);

// Of the first body, in every fifth vertex.
function worstError(model, array) {
  const [frames, points] = /\((\d+), (\d+)/.exec(String.fromCharCode(...array.subarray(10, 128))).slice(1);
  const truth = new Float32Array(array.buffer, 128);
  let worst = 0;
  for (let frame = 0; frame < frames; frame++) {
    const placeOf = playNode(model, nodeNamed(model, model.gltf.meshes[0].name), frame);
    for (let vertex = frame % 5; vertex < points; vertex += 5) {
      const misses = placeOf(vertex).map((own, i) => own - truth[3 * (frame * points + vertex) + i]);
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
  for (const flags of [[], ["--skin"]]) {
    const { gltf } = await openValid(run("tests/gltf/tumble.lua", "a.glb", ["--steps", "0", ...flags]));
    assert.strictEqual(gltf.animations, undefined);
  }
});

test("a skinned jellyfish is as true as it says", async () => {
  const model = await openValid(run("scenes/jellyfish.lua", "a.glb", ["--skin", "--steps", "240", "--tolerance", "0.02"]));
  const stated = model.gltf.meshes[0].extras.error;
  const found = worstError(model, run("scenes/jellyfish.lua", "a.npy", ["--steps", "240", "--every", "2"]));
  assert.strictEqual(model.gltf.meshes[0].primitives[0].targets, undefined);
  assert.ok(stated <= 0.02 && found < stated + 1e-5 && found > stated / 2, `${found} of ${stated} m`);
});

test("too few bones state their error all the same", async () => {
  const scene = "tests/gltf/tumble.lua";
  const model = await openValid(run(scene, "a.glb", ["--skin", "--bones", "3", "--tolerance", "1e-5"]));
  const { name, extras } = model.gltf.meshes[0];
  assert.deepStrictEqual(model.gltf.skins.map(({ joints }) => joints.length), [4, 4]);
  assert.ok(worstError(model, run(scene, "a.npy", ["--body", name])) < extras.error + 1e-5);
});

test("a character keeps its skeleton, as a run and as a loop", async () => {
  for (const flags of [["--steps", "30"], ["--loop"]]) {
    const { gltf } = await openValid(run("tests/gltf/trot.lua", "a.glb", flags));
    assert.ok(gltf.skins[0].joints.some((joint) => gltf.nodes[joint].name === "Ear.L"));
    assert.strictEqual(gltf.animations[0].name, "Trot");
    assert.ok(gltf.meshes[0].primitives[0].targets.length > 0);
  }
});

test("a mesh has at most 255 targets", async () => {
  const flags = ["--tolerance", "1e-9", "--steps", "400", "--every", "1"];
  const { gltf } = await openValid(run("scenes/jellyfish.lua", "a.glb", flags));
  assert.strictEqual(gltf.meshes[0].primitives[0].targets.length, 255);
});

test("visible colliders have their sizes, and move as they did", async () => {
  for (const flags of [[], ["--skin"]]) {
    const model = await openValid(run("tests/gltf/props.lua", "a.glb", flags));
    const boxOf = (name, frame) => {
      const node = nodeNamed(model, name);
      const { POSITION } = model.gltf.meshes[model.gltf.nodes[node].mesh].primitives[0].attributes;
      const placeOf = playNode(model, node, frame);
      const places = Array.from({ length: model.gltf.accessors[POSITION].count }, (_, i) => placeOf(i));
      return [Math.min, Math.max].flatMap((pick) => [0, 1, 2].map((i) => pick(...places.map((place) => place[i]))));
    };
    const assertBox = (found, wanted) =>
      assert.ok(found.every((own, i) => Math.abs(own - wanted[i]) < 0.01), `${found} is not ${wanted}`);
    assertBox(boxOf("paddle", 0), [4, -0.5, -0.25, 6, 0.5, 0.25]);
    assertBox(boxOf("paddle", 60), [4.5, 2, -0.25, 5.5, 4, 0.25]);
    assertBox(boxOf("marble", 60), [-5.5, 0.5, -0.5, -4.5, 1.5, 0.5]);
    const floor = boxOf("floor", 60);
    assert.ok(floor[1] === -1 && floor[4] === -1 && floor[0] < -0.3 && floor[3] > 0.3);
    assert.strictEqual(nodeNamed(model, "unseen"), -1);
  }
  const { gltf } = await openValid(run("tests/gltf/props.lua", "a.glb", ["--body", "ball"]));
  assert.deepStrictEqual(gltf.nodes.map(({ name }) => name), ["ball"]);
});

test("a body that tears shows one mesh at a time, and ends where the run does", async () => {
  const scene = "scenes/pulled.lua", flags = ["--steps", "100"];
  const { gltf, numbers } = await openValid(run(scene, "a.glb", flags));
  const [{ channels, samplers }] = gltf.animations;
  const showings = channels.filter(({ target }) => target.path === "scale").map(({ sampler }) => samplers[sampler]);
  assert.ok(showings.length > 1 && showings.every(({ interpolation }) => interpolation === "STEP"));
  for (let frame = 0; frame <= 100; frame++) {
    const sizes = showings.map(({ input, output }) =>
      numbers(output)[3 * numbers(input).findLastIndex((time) => time <= (frame + 0.5) / 60)]);
    assert.strictEqual(sizes.reduce((a, b) => a + b), 1);
  }
  run(scene, "a.obj", flags);
  const points = fs.readFileSync(path.join(folder, "a.obj"), "utf8").match(/^v .*/gm).map((line) => line.split(" ").slice(1, 4));
  const node = gltf.nodes.findLastIndex(({ name }) => name === "jelly");
  const lastFrame = numbers(samplers[channels.find(({ target }) => target.node === node).sampler].input).length - 1;
  const whole = { ...gltf, animations: [{ samplers, channels: channels.filter(({ target }) => target.path !== "scale") }] };
  delete whole.nodes[node].scale;
  const placeOf = playNode({ gltf: whole, numbers }, node, lastFrame);
  assert.ok(points.every((point, i) => Math.hypot(...placeOf(i).map((own, k) => own - point[k])) < 0.01));
});
