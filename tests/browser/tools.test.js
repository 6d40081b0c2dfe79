// Keyframes on muscles, materials, views, clips, training, export, and slow bakes.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { Bench, click, press, says, seek, shoot, sizeOnScreen, stroke, type, until } = require("./support");

function scene(bodies, more = "") {
  return `local kn = require "knead" return kn.scene { edits = "a.edits.lua", ${more} bodies = { ${bodies} } }`;
}

test("a keyframe that is kept on a muscled body is the pose that was kept", async (t) => {
  const bench = new Bench(t), page = await bench.show(scene(`kn.body { shape = kn.sphere { radius = 0.5 }, vertices = 900,
    cage = kn.fit { nodes = 150 }, muscles = { kn.muscle { fibers = { 0, 1, 0 },
    graph = kn.graph { along = { { 0, 0.6 } }, keep_volume = true, ease_in = 0.3 } } } }`, "gravity = { 0, 0, 0 },"));
  await seek(page, 90);
  for (const key of ["1", "k"]) await press(page, key);
  const before = await sizeOnScreen(page);
  await stroke(page, [660, 310], [715, 310]);
  const posed = await sizeOnScreen(page);
  assert.ok(posed.width > before.width + 25);
  await shoot(page, "keyframe-posed");
  await bench.edit(page, () => press(page, "Enter"));
  assert.equal(await seek(page, 90), bench.run("a.lua", "--steps", 90).hash);
  await shoot(page, "keyframe-kept");
  const kept = await sizeOnScreen(page);
  assert.ok(Math.abs(kept.width - posed.width) < 10 && Math.abs(kept.height - posed.height) < 6, JSON.stringify({ posed, kept }));
});

test("bodies are listed, seen from each side and pointed at; their materials change; and the scene is exported", async (t) => {
  const bench = new Bench(t), page = await bench.show(scene(`
    kn.body { name = "cube", shape = kn.box { size = { 1, 1, 1 } }, vertices = 300, cage = kn.lattice { cells = { 2, 2, 2 } },
      position = { 3, 0.5, 0 } },
    kn.body { name = "rag", shape = kn.sheet { size = { 1, 1 } }, vertices = 200, cage = kn.fit { nodes = 60 },
      material = kn.cloth {}, position = { 0, 1, -3 } }`, "duration = 0.5, colliders = { kn.ground {} },"));
  await seek(page, 0);
  await press(page, "b");
  for (const [side, place] of [["front", "0, 0, 0.5"], ["side", "0.5, 0, 0"], ["top", "0, 0.5, 0"]]) {
    await click(page, side);
    await page.mouse.move(500, 310);
    await until(`it is seen from the ${side}`, async () => {
      const found = (await page.textContent("#place")).match(/^cuberest \{ (.*?) \}/)?.[1].split(",");
      return found?.every((each, i) => Math.abs(each - place.split(",")[i]) < 0.02);
    });
  }
  assert.match(await page.textContent("#place"), /world \{ (3|2\.99|3\.0)/);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await press(page, "x");
  await page.locator("#message", { hasText: "Copied" }).waitFor();
  assert.match(await page.evaluate("navigator.clipboard.readText()"), /^\{ \S+, 0\.\d+, \S+ \}$/);

  await press(page, "m");
  await seek(page, 0);
  const info = () => JSON.parse(bench.knead("info", "a.lua", "--json")).bodies;
  await bench.edit(page, () => click(page, "elastic"));
  await bench.edit(page, () => type(page, "Sag", 0.08));
  assert.ok(info()[0].young > 0 && Math.abs(info()[0].sag - 0.08) < 1e-3);
  await type(page, "Poisson", 3);
  await page.locator("#message", { hasText: "Poisson must be from 0 to 0.49" }).waitFor();
  await bench.edit(page, () => click(page, "Dents"));
  await shoot(page, "tool-material");
  await press(page, "k");
  await says(page, "A body that keeps dents cannot have keyframes");

  await click(page, "rag");
  for (const key of ["k", "f", "d", "o", "t", "w"]) {
    await press(page, key);
    await says(page, "Cloth cannot have");
  }
  await press(page, "m");
  const cotton = bench.run("a.lua").hash;
  await bench.edit(page, () => page.getByLabel("Preset").selectOption("leather"));
  await until("leather's weight shows", async () => (await page.getByLabel("Weight, typed").inputValue()) === "1");
  assert.notEqual(bench.run("a.lua").hash, cotton);

  await press(page, "e");
  await seek(page, 0);
  for (const [format, command] of [["glb", "run"], ["knb", "bake"]]) {
    await click(page, format);
    const [download] = await Promise.all([page.waitForEvent("download"), click(page, "Make the file")]);
    assert.equal(download.suggestedFilename(), `a.${format}`);
    bench.knead(command, "a.lua", "-o", `a.${format}`);
    assert.ok(fs.readFileSync(await download.path()).equals(fs.readFileSync(bench.path(`a.${format}`))));
  }
  await shoot(page, "tool-export");
});

test("a clip is chosen and its flesh loosened, and then the body is given a gait and trained", async (t) => {
  const bench = new Bench(t);
  const piglet = (clip) => scene(`kn.body { name = "pig", shape = kn.mesh { file = "piglet.glb" }, cage = kn.fit { nodes = 100 },
    animation = kn.clip { ${clip} } }`, "colliders = { kn.ground {} },");
  fs.copyFileSync("scenes/models/piglet.glb", bench.path("piglet.glb"));
  bench.write("shake.lua", piglet('name = "Shake"').replace("a.edits", "none.edits"));
  const page = await bench.show(piglet('name = "Trot"'));
  await press(page, "l");
  await bench.edit(page, () => click(page, "Shake"));
  assert.equal(await seek(page, 30), bench.run("shake.lua", "--steps", 30).hash);
  await shoot(page, "tool-clip");
  await press(page, "p");
  await click(page, "follow");
  await page.getByLabel("Size", { exact: true }).fill("0.1");
  await bench.edit(page, () => stroke(page, [520, 300], [570, 290]));
  await shoot(page, "studio-follow");
  assert.notEqual(await seek(page, 30), bench.run("shake.lua", "--steps", 30).hash);

  await press(page, "w");
  await shoot(page, "tool-gait");
  await bench.edit(page, () => click(page, "Give it a gait"));
  const resting = await seek(page, 60);
  await click(page, "Start training");
  await seek(page, 0);
  await page.locator("#work", { hasText: /\d+% · best so far: score/ }).waitFor({ timeout: 90000 });
  assert.ok(await page.getByLabel("Progress").evaluate((bar) => bar.value > 0));
  await until("the scene plays what has been learnt", async () => (await seek(page, 60)) !== resting);
  await shoot(page, "studio-train");
  await click(page, "Stop");
  await page.getByLabel("Start training").waitFor();
  const best = bench.run("a.lua", "--steps", 60).hash;
  await until("it plays the gait's file", async () => (await seek(page, 60)) === best);
  assert.deepEqual(fs.readdirSync(bench.folder).filter((name) => /gait|part/.test(name)), ["a.pig.gait.lua"]);
});

test("a bare mesh takes a preset from the schema, and a slider of its own is saved", async (t) => {
  const bench = new Bench(t);
  bench.write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
  const page = await bench.open(await bench.studio("m.obj")), hash = (...words) => bench.run("m.obj", "--steps", 40, ...words).hash;
  const rubber = hash("--set", "preset=rubber", "--set", "nodes=40");
  await seek(page, 0);
  await bench.edit(page, () => type(page, "nodes", 40));
  await bench.edit(page, () => click(page, "Save these values"));
  await press(page, "m");
  await seek(page, 0);
  await bench.edit(page, () => page.getByLabel("Preset", { exact: true }).selectOption("rubber"));
  assert.equal(hash(), rubber);
});

test("a slow bake holds up neither the page nor the server, and a newer save cancels it", async (t) => {
  const ball = (nodes) => scene(`kn.body { shape = kn.sphere { radius = 1 }, vertices = 200, cage = kn.fit { nodes = ${nodes} },
    material = kn.elastic {} }`);
  const bench = new Bench(t), page = await bench.show(ball(40)), good = await seek(page, 5);
  const bakers = () => fs.readFileSync(`/proc/${bench.server.pid}/task/${bench.server.pid}/children`, "utf8").split(" ").filter(Boolean);
  bench.write("a.lua", ball(400000)); // many minutes
  await page.locator("#status", { hasText: "Baking" }).waitFor();
  const [slow] = bakers();
  await seek(page, 0);
  assert.equal(await seek(page, 5), good);
  await press(page, "t");
  await press(page, "Enter");
  await until("an edit is saved meanwhile", () => bench.read("a.edits.lua").includes("trajectory"));
  await until("that bake is cancelled", () => !fs.existsSync(`/proc/${slow}`));
  assert.match(await page.textContent("#status"), /Baking/);
  await bench.edit(page, () => bench.write("a.lua", ball(60)));
  assert.equal(await seek(page, 5), bench.run("a.lua", "--steps", 5).hash);
  assert.deepEqual(bakers(), []);
});
