// The exported page, opened from the disk.
const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const { Bench, click, colorAt, press, seek, shoot, stroke, until } = require("./support");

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
  assert.equal(await page.locator("#bodies span").first().textContent(), name);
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

test("cloth is seen from both sides, shows its strain, and is rebuilt when it tears", async (t) => {
  const bench = new Bench(t);
  bench.write("a.lua", `local kn = require "knead"
    local function pull(side) return kn.grab { body = "rag", point = { 0.5 * side, 0, 0 }, radius = 0.15,
      path = { { time = 1, position = { 0.9 * side, 0, 0 } } } } end
    return kn.scene { gravity = { 0, 0, 0 }, duration = 600, events = { pull(-1), pull(1) }, bodies = { kn.body {
      name = "rag", shape = kn.sheet { size = { 1, 0.4 } }, color = "#2040c0", vertices = 600, cage = kn.fit { nodes = 150 },
      material = kn.cloth { tear = function(x) return 0.3 + 40 * x * x end } } } }`);
  const page = await exported(bench, "a.lua"), nodes = async () => Number((await page.textContent("#bodies small")).match(/\d+/));
  await seek(page, 0);
  const whole = await nodes();
  assert.match(await page.textContent("#bodies"), /cloth/);
  await press(page, "1");
  await page.mouse.move(500, 520);
  await page.mouse.down({ button: "right" });
  await page.mouse.move(190, 520);
  await page.mouse.up({ button: "right" });
  const back = await colorAt(page, [500, 310]);
  assert.ok(back.blue > back.red + 40, "its back is not drawn");
  await click(page, "strain");
  const slack = await colorAt(page, [500, 310]);
  await seek(page, 14);
  const taut = await colorAt(page, [500, 310]);
  assert.ok(taut.blue < slack.blue - 15, "its strain does not show");
  await shoot(page, "cloth-strain");
  await click(page, "cage");
  await click(page, "y");
  assert.equal(await seek(page, 70), bench.run("a.lua", "--steps", 70).hash);
  await until("the cage is the torn one", async () => (await nodes()) > whole);
  await shoot(page, "cloth-torn");
  await seek(page, 0);
  await until("the cage is whole again", async () => (await nodes()) === whole);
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
