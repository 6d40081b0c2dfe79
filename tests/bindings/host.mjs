// See run, beside it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { load, Shape, Status, World } from "knead";
import { BodyMesh } from "knead/three";
import { Box3, Quaternion, Vector3 } from "three";

const runtime = await load(), near = (a, b, by) => assert.ok(Math.abs(a - b) < by, `${a} is not near ${b}`);

function jellyfish() {
  const blob = runtime.loadBlob(readFileSync("jellyfish.knb")), world = new World(blob), body = world.body();
  world.spawn(blob, 0, { position: [3, 0, 0], scale: 0.5 });
  body.setMuscle("ring", { tempo: 1.5 });
  body.applyForce([0, 0, 40]);
  for (let i = 0; i < 60; i++) world.step();
  const saved = world.save();
  world.step();
  world.restore(saved);
  body.teleport(new Vector3(1, 2, 3), new Quaternion(0, 1, 0, 1));
  world.step(0.01);
  process.stdout.write(`${world.hash.toString(16).padStart(16, "0")}\n`);
  blob.dispose();
  assert.throws(() => body.vertices(), { status: Status.NoBody });
  world.dispose();
}

function block() {
  const world = new World(runtime, { step: 0.01, pair_room: 4 }), begun = [];
  const body = world.spawn(runtime.loadBlob(readFileSync("props.knb")), "block", { position: [0, 0.11, 0], user_data: 2n ** 63n });
  const floor = world.addCollider({ shape: Shape.Plane }), mesh = new BodyMesh(body);
  for (let i = 0; i < 200; i++) {
    world.step();
    begun.push(...world.contacts("begun"));
  }
  assert.deepEqual([begun[0].body, begun[0].collider], [body.id, floor]);
  assert.ok(world.bodies[0].is(body));
  assert.equal(body.settings.user_data, 2n ** 63n);
  near(world.contacts().reduce((sum, each) => sum + each.force[1], 0) / body.info.mass, 9.81, 1);
  near(world.castRay([0, 1, 0], [0, -1, 0]).distance, 0.8, 0.02);

  body.cut({ point: [0.01, 0, 0] });
  body.teleport([1e6, 5, 0]);
  mesh.update();
  assert.equal(mesh.geometry.getAttribute("position").count, body.info.vertex_count);
  near(new Box3().setFromObject(mesh).getSize(new Vector3()).x, 0.2, 0.01);
  near(mesh.position.x, 1e6, 0.01);
  assert.throws(() => body.readVertices(new Float32Array(30)), { status: Status.NoRoom });
  assert.throws(() => world.change({ weight: 1 }), /gravity/);
  assert.throws(() => runtime.loadBlob(new Uint8Array(3)), /not a Knead/);
}

jellyfish();
block();
