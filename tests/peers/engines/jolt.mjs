// Jolt's soft bodies, as WebAssembly. They are XPBD constraints on edges and volumes, and have no modulus.
import { boundaryOf, edgesOf, lumpMasses, sizeOf } from "../geometry.mjs";
import { record } from "../record.mjs";
import { FRICTION, GRAVITY, STEP } from "../scenes.mjs";
import { ladder } from "./ladder.mjs";
import { startModule, versionOf } from "./packages.mjs";

// Only the build for threads has SIMD. It is given no workers.
const Jolt = await startModule("jolt-physics/dist/jolt-physics.multithread.wasm-compat.js");
const FIXED = 0, MOVING = 1; // layers

function openWorld() {
  const settings = new Jolt.JoltSettings(), pairs = new Jolt.ObjectLayerPairFilterTable(2);
  const layers = new Jolt.BroadPhaseLayerInterfaceTable(2, 2);
  for (const layer of [FIXED, MOVING]) {
    pairs.EnableCollision(layer, MOVING);
    layers.MapObjectToBroadPhaseLayer(layer, new Jolt.BroadPhaseLayer(layer));
  }
  settings.mMaxWorkerThreads = 0;
  settings.mObjectLayerPairFilter = pairs;
  settings.mBroadPhaseLayerInterface = layers;
  settings.mObjectVsBroadPhaseLayerFilter = new Jolt.ObjectVsBroadPhaseLayerFilterTable(layers, 2, pairs, 2);
  const world = new Jolt.JoltInterface(settings);
  world.GetPhysicsSystem().SetGravity(new Jolt.Vec3(0, -GRAVITY, 0));
  return world;
}

function addObstacles(bodies, { planes, ball }) {
  const shapes = planes.map(({ normal, offset }) => new Jolt.PlaneShape(new Jolt.Plane(new Jolt.Vec3(...normal), -offset)));
  if (ball) shapes.push(new Jolt.SphereShape(ball.radius));
  for (const shape of shapes) {
    const def = new Jolt.BodyCreationSettings(shape, new Jolt.RVec3(0, 0, 0), Jolt.Quat.prototype.sIdentity(), Jolt.EMotionType_Static, FIXED);
    def.mFriction = FRICTION;
    bodies.CreateAndAddBody(def, Jolt.EActivation_DontActivate);
  }
}

/** Adds a copy, and frees the original. */
function push(array, item) {
  array.push_back(item);
  Jolt.destroy(item);
}

/**
 * An even net of springs has a Young's modulus of a sixth of its sum of k L² for each unit of volume, or a third
 * for a sheet, so each edge is given that for its share. `volumes` is a Lamé constant for the tets, over the modulus.
 */
function makeModel({ mesh, young, density, pins }, { stiffness, volumes }) {
  const model = new Jolt.SoftBodySharedSettings(), modulus = stiffness * young, factor = mesh.cells[0].length === 4 ? 6 : 3;
  lumpMasses(mesh, density).forEach((mass, node) => {
    const vertex = new Jolt.SoftBodySharedSettingsVertex();
    [vertex.mPosition.x, vertex.mPosition.y, vertex.mPosition.z] = mesh.nodes[node];
    vertex.mInvMass = pins.includes(node) ? 0 : 1 / mass;
    push(model.mVertices, vertex);
  });
  for (const face of boundaryOf(mesh)) push(model.mFaces, new Jolt.SoftBodySharedSettingsFace(...face, 0));
  for (const { ends, length, share } of edgesOf(mesh)) {
    if (ends.every((node) => pins.includes(node))) continue;
    push(model.mEdgeConstraints, new Jolt.SoftBodySharedSettingsEdge(...ends, length ** 2 / (factor * modulus * share)));
  }
  for (const tet of volumes ? mesh.cells : []) { // its constraint is on six times the volume
    push(model.mVolumeConstraints, new Jolt.SoftBodySharedSettingsVolume(...tet, (36 * sizeOf(mesh.nodes, tet)) / (volumes * modulus)));
  }
  model.CalculateEdgeLengths();
  model.CalculateVolumeConstraintVolumes();
  model.Optimize();
  return model;
}

function addBody(bodies, model, scene, { position, rotation }, { iterations }) {
  const turn = Jolt.Quat.prototype.sEulerAngles(new Jolt.Vec3(...rotation.map((degrees) => (degrees * Math.PI) / 180)));
  const def = new Jolt.SoftBodyCreationSettings(model, new Jolt.RVec3(...position), turn, MOVING);
  def.mNumIterations = iterations;
  def.mLinearDamping = scene.damping;
  def.mFriction = FRICTION;
  def.mAllowSleeping = false;
  const body = bodies.CreateSoftBody(def);
  bodies.AddBody(body.GetID(), Jolt.EActivation_Activate);
  Jolt.destroy(def);
  return body;
}

/** A body keeps its nodes as offsets from its position, and never turns. */
function readNodes(body, frame, at) {
  const vertices = Jolt.castObject(body.GetMotionProperties(), Jolt.SoftBodyMotionProperties).GetVertices();
  const first = Jolt.getPointer(vertices.at(0).mPosition) / 4, stride = Jolt.getPointer(vertices.at(1).mPosition) / 4 - first;
  const position = body.GetPosition(), origin = [position.GetX(), position.GetY(), position.GetZ()], heap = Jolt.HEAPF32;
  for (let i = 0, count = vertices.size(); i < count; i++) {
    for (let k = 0; k < 3; k++) frame[at + 3 * i + k] = origin[k] + heap[first + stride * i + k];
  }
}

function run(scene, settings, budget) {
  const world = openWorld(), system = world.GetPhysicsSystem(), model = makeModel(scene, settings), size = 3 * scene.mesh.nodes.length;
  addObstacles(system.GetBodyInterface(), scene);
  const bodies = scene.bodies.map((place) => addBody(system.GetBodyInterface(), model, scene, place, settings));
  system.OptimizeBroadPhase();
  const result = record(() => world.Step(STEP, 1), () => {
    const frame = new Float32Array(size * bodies.length);
    bodies.forEach((body, i) => readNodes(body, frame, size * i));
    return frame;
  }, budget);
  Jolt.destroy(world);
  return result;
}

const ladders = (scene) => (scene.sheet ? [{}] : [{}, { volumes: 0.2 }, { volumes: 1 }])
  .map((constraints) => ladder({ ...constraints, stiffness: 1 }, "iterations"));

export const jolt = { name: "Jolt", version: versionOf("jolt-physics"), platform: "WebAssembly", run, ladders };
