// Painting, seen from the front. What it saves is then run on the command line.
const assert = require("node:assert/strict");
const { test } = require("node:test");
const { Bench, click, colorAt, press, says, seek, shoot, stroke, type } = require("./support");

/** Two legs that are close together, and are joined only at the top. */
const LEGS = `local kn = require "knead"
local function leg(x) return kn.box { size = { 0.2, 1, 0.2 }, position = { x, 0, 0 } } end
return kn.scene { edits = "a.edits.lua", gravity = { 0, 0, 0 }, duration = 9, bodies = { kn.body { name = "legs",
  shape = kn.union { leg(-0.17), leg(0.17), kn.box { size = { 0.54, 0.2, 0.2 }, position = { 0, 0.4, 0 } } },
  color = function(_, y) local shade = y * 12 % 1 < 0.5 and 0.95 or 0.45 return shade, shade, shade end,
  vertices = 2500, cage = kn.fit { nodes = 300 } } } }`;
const LEFT_FOOT = [440, 460], RIGHT_FOOT = [565, 460], LEFT_HIP = [430, 190];

const BEAM = `local kn = require "knead"
return kn.scene { edits = "a.edits.lua", duration = 9, bodies = { kn.body { name = "beam", vertices = 500,
  shape = kn.box { size = { 1, 0.2, 0.2 } }, cage = kn.lattice { cells = { 10, 2, 2 } } } } }`;

async function openFront(t, script) {
  const bench = new Bench(t), page = await bench.show(script);
  await seek(page, 0);
  for (const key of ["1", "b", "p"]) await press(page, key);
  return { bench, page };
}

test("a stroke stays on its leg, lies over the body's own colours, and can be mirrored and wiped", async (t) => {
  const { bench, page } = await openFront(t, LEGS);
  const greenness = async (place) => {
    const { red, green } = await colorAt(page, place, 24);
    return green - red;
  };
  await bench.edit(page, () => click(page, "Add a muscle"));
  await page.getByLabel("Size", { exact: true }).fill("0.2"); // it would reach the other leg through the air
  await bench.edit(page, () => stroke(page, LEFT_FOOT, [455, 470]));
  await shoot(page, "paint-leg");
  assert.ok(await greenness(LEFT_FOOT) > 50);
  for (const place of [RIGHT_FOOT, LEFT_HIP]) assert.ok(Math.abs(await greenness(place)) < 5, "the paint has spread");
  assert.ok((await colorAt(page, LEFT_HIP, 40)).red > 100, "the body has gone dark");
  assert.ok((await colorAt(page, LEFT_FOOT, 40)).contrast > 12, "the paint hides the stripes");

  await bench.edit(page, () => click(page, "Clear phase"));
  await click(page, "Mirror x");
  await bench.edit(page, () => stroke(page, LEFT_FOOT));
  assert.ok(await greenness(RIGHT_FOOT) > 50);
  await click(page, "Mirror none");
  await click(page, "Erase");
  await page.getByLabel("Size", { exact: true }).fill("0.3");
  await bench.edit(page, () => stroke(page, LEFT_FOOT));
  assert.ok(await greenness(LEFT_FOOT) < 10 && await greenness(RIGHT_FOOT) > 50);

  await bench.edit(page, () => click(page, "Add a muscle"));
  assert.deepEqual(await page.getByLabel("Muscle", { exact: true }).locator("option").allTextContents(), ["muscle1", "muscle2"]);
  assert.equal(await page.getByLabel("Muscle", { exact: true }).inputValue(), "muscle2");
  assert.ok(await greenness(RIGHT_FOOT) < 10, "the new muscle has the first one's paint");
  await bench.edit(page, () => click(page, "Drop its edits"));
  assert.doesNotMatch(bench.read("a.edits.lua"), /muscle2/);
});

test("painted pins hold, painted stiffness bends, painted follow holds, and painted tearing parts", async (t) => {
  const { bench, page } = await openFront(t, BEAM), rest = bench.nodes("a.lua", 0);
  const dropAt = (x, steps = 20) => {
    const node = rest.findIndex((place) => Math.abs(place[0] - x) < 0.01 && place[1] > 0.09 && place[2] > 0.09);
    return rest[node][1] - bench.nodes("a.lua", steps)[node][1];
  };
  await click(page, "pin");
  await page.getByLabel("Size", { exact: true }).fill("0.25");
  await bench.edit(page, () => stroke(page, [280, 290], [280, 335]));
  await shoot(page, "paint-pin");
  assert.ok(Math.abs(dropAt(-0.5)) < 1e-6 && dropAt(0.5) > 1e-3);

  await click(page, "stiffness");
  await bench.edit(page, () => click(page, "Make it elastic"));
  const plain = dropAt(0.5);
  await type(page, "Value", 0.1);
  await bench.edit(page, () => stroke(page, [420, 290], [420, 335]));
  await shoot(page, "paint-stiffness");
  assert.ok(dropAt(0.5) > 2 * plain, `it droops by ${dropAt(0.5)} m, and did by ${plain}`);

  await click(page, "follow");
  await says(page, "nothing to follow");
  await bench.edit(page, () => bench.write("a.lua", BEAM.replace("vertices", "keyframes = { { time = 1 } }, vertices")));
  const loose = dropAt(0.5);
  await type(page, "Value", 1);
  await bench.edit(page, () => stroke(page, [280, 310], [500, 310], [720, 310]));
  assert.ok(dropAt(0.5) < loose / 3, `it droops by ${dropAt(0.5)} m, and did by ${loose}`);

  await click(page, "tear");
  await says(page, "A body with keyframes cannot tear");
  await bench.edit(page, () => bench.write("a.lua", BEAM));
  await type(page, "Value", 0.02);
  await bench.edit(page, () => stroke(page, [440, 290], [440, 335]));
  await seek(page, 60);
  await shoot(page, "paint-tear");
  assert.ok(Number((await page.textContent("#bodies small")).match(/\d+/)) > rest.length, "it has not torn");
  assert.equal(await seek(page, 60), bench.run("a.lua", "--steps", 60).hash);
});
