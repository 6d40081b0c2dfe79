// The exported page, opened from the disk.
const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const { Bench, press, seek, shoot, stroke, until } = require("./support");

async function exported(bench, input) {
  bench.knead("run", input, "-o", "scene.html");
  return bench.open(`file://${bench.path("scene.html")}`);
}

test("it has the native bits after 120 steps, and scrubs back", async (t) => {
  const bench = new Bench(t), scene = path.resolve("scenes/jellyfish.lua");
  const page = await exported(bench, scene);
  for (const step of [120, 70]) assert.equal(await seek(page, step), bench.run(scene, "--steps", step).hash);
  const pictures = new Set();
  for (const name of ["cage", "fibers", "stretch", "strain", "amplitude", "phase", "depth", "z", "surface"]) {
    await page.getByLabel(name, { exact: true }).click();
    await seek(page, 70);
    pictures.add((await page.screenshot({ clip: { x: 350, y: 100, width: 300, height: 400 } })).toString("hex"));
    await shoot(page, `show-${name}`);
  }
  assert.equal(pictures.size, 9);
});

test("it plays every feature", async (t) => {
  const bench = new Bench(t);
  for (const name of ["elastic", "cloth", "puppets", "contact"]) {
    const blob = path.resolve(`tests/golden/${name}.knb`), page = await exported(bench, blob);
    assert.equal(await seek(page, 50), bench.run(blob, "--steps", 50).hash);
    await shoot(page, `feature-${name}`);
    await page.close();
  }
});

test("the mouse grabs and cuts, and names stay text", async (t) => {
  const bench = new Bench(t), name = "<img src=x></script>";
  bench.write("a.lua", `local kn = require "knead"
    return kn.scene { gravity = { 0, 0, 0 }, duration = 600, bodies = {
      kn.body { name = "${name}", shape = kn.sphere { radius = 1 }, vertices = 900, cutting = {} },
      kn.body { shape = kn.sphere { radius = 0.1 }, vertices = 100, collides = false } } }`);
  const page = await exported(bench, "a.lua");
  assert.equal(await page.locator("option").first().textContent(), name);
  for (const key of ["g", "c"]) {
    await seek(page, 0);
    await press(page, key);
    await stroke(page, ...(key === "g" ? [[500, 310], [600, 250]] : [[480, 60], [520, 520]]));
    const touched = await seek(page, 90);
    assert.notEqual(touched, bench.run("a.lua", "--steps", 90).hash);
    await shoot(page, `touch-${key}`);
  }
  assert.equal(await seek(page, 0), bench.run("a.lua", "--steps", 0).hash);
});

test("two fingers work two handles", async (t) => {
  const bench = new Bench(t);
  bench.write("a.lua", `local kn = require "knead"
    return kn.scene { duration = 600, bodies = { kn.puppet { shape = kn.sphere { radius = 1 }, radius = 1,
      handles = { { position = { -0.4, 0, 0.9 } }, { position = { 0.9, 0, 0.4 } } } } } }`);
  const page = await exported(bench, "a.lua"), screen = await page.context().newCDPSession(page);
  const halves = () => Promise.all([300, 540].map((x) => page.screenshot({ clip: { x, y: 100, width: 150, height: 420 } })));
  const touch = (type, ...xs) =>
    screen.send("Input.dispatchTouchEvent", { type, touchPoints: xs.map((x, id) => ({ x, y: 330, id })) });
  const before = await halves();
  await touch("touchStart", 420, 580);
  await touch("touchMove", 340, 670);
  await until("both sides move", async () => (await halves()).every((half, i) => !half.equals(before[i])));
  await shoot(page, "touch-puppet");
  await touch("touchEnd");
});
