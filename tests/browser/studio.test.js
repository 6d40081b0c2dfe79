// The studio, as an artist uses it. What it saves is then run on the command line.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { test } = require("node:test");
const { Bench, click, press, seek, shoot, stroke, until } = require("./support");

const TUTORIAL = fs.readFileSync("docs/studio.md", "utf8").match(/```lua\n(.*?)```/s)[1];
const BALL = `local kn = require "knead"
return kn.scene { edits = "a.edits.lua", duration = 2, colliders = { kn.ground {} }, bodies = { kn.body {
  name = 'a "ball"', shape = kn.sphere { radius = kn.param("radius", 0.5, { 0.2, 1 }) }, vertices = 1500,
  cage = kn.fit { nodes = 200 }, position = { 0, 1, 0 } } } }`;

async function openBall(t) {
  const bench = new Bench(t);
  bench.write("a.lua", BALL);
  const address = await bench.studio("a.lua");
  return { bench, address, page: await bench.open(address) };
}

test("the tutorial's capsule becomes a worm that crawls", async (t) => {
  const bench = new Bench(t), travel = () => bench.run("worm.lua").bodies[0].center_x;
  bench.write("worm.lua", TUTORIAL);
  const page = await bench.open(await bench.studio("worm.lua"));
  assert.ok(Math.abs(travel()) < 0.01);
  await press(page, "f");
  await bench.edit(page, () => page.getByLabel("Add a muscle").click());
  await bench.edit(page, () => stroke(page, [400, 290], [500, 305], [600, 320]));
  await shoot(page, "studio-fibers");
  const unpainted = travel();

  await press(page, "p");
  await click(page, "Fill");
  await bench.edit(page, () => stroke(page, [325, 284], [330, 290]));
  await page.getByLabel("Value", { exact: true }).fill("0");
  await bench.edit(page, () => stroke(page, [680, 332], [690, 338]));
  await shoot(page, "studio-paint");
  assert.match(bench.read("worm.edits.lua"), /phase = \{\n +\{ \{ -?[\d.]+, /);
  assert.notEqual(travel(), unpainted);

  await press(page, "d");
  const chart = await page.getByLabel("along").boundingBox();
  await bench.edit(page, () => stroke(page, [chart.x + 8, chart.y + 33], [chart.x + 8, chart.y + 27]));
  assert.equal(await seek(page, 200), bench.run("worm.lua", "--steps", 200).hash);
  await shoot(page, "studio-graphs");
  assert.ok(travel() > 0.5, `it crawls only ${travel()} m`);
  assert.equal(bench.read("worm.lua"), TUTORIAL);
});

test("an outline, a keyframe and a trajectory each change the run, and can be undone", async (t) => {
  const { bench, page } = await openBall(t), plain = bench.run("a.lua").hash;
  const acts = {
    o: () => bench.edit(page, () => stroke(page, [500, 100], [650, 340], [350, 340], [490, 110])),
    async k() {
      await seek(page, 6);
      await stroke(page, [560, 250], [660, 190]);
      await shoot(page, "tool-posing");
      await bench.edit(page, () => press(page, "Enter"));
    },
    async t() {
      await seek(page, 6);
      await bench.edit(page, () => press(page, "Enter"));
      await bench.edit(page, () => stroke(page, [500, 268], [620, 200]));
      assert.ok(bench.run("a.lua").bodies[0].center_x > 0.3);
    },
  };
  for (const [key, act] of Object.entries(acts)) {
    await seek(page, 0);
    await press(page, key);
    await act();
    await shoot(page, `tool-${key}`);
    const edited = bench.run("a.lua").hash;
    assert.notEqual(edited, plain);
    await bench.edit(page, () => press(page, "Control+z"));
    if (key !== "t") assert.equal(bench.run("a.lua").hash, plain);
    await bench.edit(page, () => press(page, "Control+y"));
    assert.equal(bench.run("a.lua").hash, edited);
    if (key !== "t") await bench.edit(page, () => page.getByLabel(/^Remove/).click());
  }
});

test("each brush paints its own extent, and a stroke lies on its layer", async (t) => {
  const { bench, page } = await openBall(t);
  const places = (field) => [...bench.read("a.edits.lua").split(`${field} = `)[1]
    .matchAll(/\{ (\S+), (\S+), (\S+) \}/g)].map((match) => match.slice(1).map(Number));
  await press(page, "p");
  await bench.edit(page, () => page.getByLabel("Add a muscle").click());
  for (const [brush, fewest, most] of [["face", 3, 3], ["region", 6, 40]]) {
    await page.getByLabel(brush, { exact: true }).click();
    await bench.edit(page, () => stroke(page, [500, 255]));
    assert.ok(places("phase").length >= fewest && places("phase").length <= most);
    await bench.edit(page, () => page.getByLabel("Clear phase").click());
  }
  await press(page, "f");
  await page.getByLabel("Layer", { exact: true }).fill("0.5");
  await seek(page, 0);
  await bench.edit(page, () => stroke(page, [470, 250], [500, 255], [530, 250]));
  await shoot(page, "tool-layer");
  assert.ok(places("fibers").every((place) => Math.abs(Math.hypot(...place) - 0.27) < 0.06));
});

test("a broken script shows its line over the last good scene, and a slider rebakes and is saved", async (t) => {
  const { bench, page } = await openBall(t), good = await seek(page, 40);
  bench.write("a.lua", BALL.replace("nodes", "['<b>noeds</b>']"));
  await page.locator("#error", { hasText: "a.lua:4: kn.fit: unknown field '<b>noeds</b>'" }).waitFor();
  assert.equal(await seek(page, 40), good);
  await shoot(page, "error");
  await bench.edit(page, () => bench.write("a.lua", BALL));
  assert.ok(await page.locator("#error").isHidden());
  await bench.edit(page, () => page.getByLabel("radius", { exact: true }).fill("0.75"));
  assert.equal(await seek(page, 40), bench.run("a.lua", "--steps", 40, "--set", "radius=0.75").hash);
  assert.equal(bench.run("a.lua", "--steps", 40).hash, good);
  await click(page, "Save these values");
  await page.getByLabel("Save these values").waitFor({ state: "detached" });
  await page.locator("#status", { hasText: "Up to date" }).waitFor();
  assert.notEqual(await seek(page, 40), good);
  assert.equal(await seek(page, 40), bench.run("a.lua", "--steps", 40).hash);
  await click(page, "Back to the script's");
  await until("the script's value is back", async () => (await seek(page, 40)) === good);
  assert.equal(bench.run("a.lua", "--steps", 40).hash, good);
});

test("a second tab loses nothing of the first's", async (t) => {
  const { bench, address, page } = await openBall(t), second = await bench.open(address);
  let isHeldUp = true;
  await second.route(/news/, (route) => (isHeldUp ? route.fulfill({ json: { training: {}, export: {} } }) : route.continue()));
  await second.route(/edits/, (route) => ((isHeldUp = false), route.continue()));
  for (const [tab, step] of [[page, 10], [second, 20]]) {
    await press(tab, "t");
    await seek(tab, step);
    await bench.edit(tab, () => press(tab, "Enter"));
  }
  await until("both keys are saved", () => bench.read("a.edits.lua").match(/time = /g).length === 2);
});
