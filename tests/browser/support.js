// A folder, the built command, and pages in Debian's Chromium. $SHOTS names a folder for screenshots.
const assert = require("node:assert/strict");
const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { chromium } = require("playwright-core");

const KNEAD = path.resolve(process.env.KNEAD);

async function until(what, holds) {
  for (const start = Date.now(); !(await holds()); await new Promise((wake) => setTimeout(wake, 30))) {
    assert.ok(Date.now() - start < 90000, `never: ${what}`);
  }
}

class Bench {
  constructor(t) {
    this.folder = fs.mkdtempSync(path.join(os.tmpdir(), "knead-browser-"));
    this.errors = [];
    t.after(async () => {
      await this.browser?.close();
      this.server?.kill();
      fs.rmSync(this.folder, { recursive: true });
      assert.deepEqual(this.errors, []);
    });
  }

  path(name) {
    return path.join(this.folder, name);
  }

  read(name) {
    return fs.existsSync(this.path(name)) ? fs.readFileSync(this.path(name), "utf8") : "";
  }

  write(name, text) {
    fs.writeFileSync(this.path(name), text);
  }

  knead(...words) {
    return execFileSync(KNEAD, words, { cwd: this.folder, encoding: "utf8" });
  }

  /** The manifest of a run on the command line. */
  run(input, ...words) {
    this.knead("run", input, "--manifest", "run.json", ...words);
    return JSON.parse(this.read("run.json"));
  }

  /** The cage's nodes after some steps on the command line, each as [x, y, z]. */
  nodes(input, steps) {
    this.knead("run", input, "--nodes", "--steps", steps, "-o", "nodes.npy");
    const file = fs.readFileSync(this.path("nodes.npy")), count = Number(file.toString("latin1").match(/\(\d+, (\d+), 3\)/)[1]);
    return Array.from({ length: count }, (_, i) => [0, 4, 8].map((k) => file.readFloatLE(file.length - 12 * (count - i) + k)));
  }

  /** Writes a scene, and opens the studio on it. */
  async show(script) {
    this.write("a.lua", script);
    return this.open(await this.studio("a.lua"));
  }

  /** Gives its address. */
  async studio(scene) {
    this.server = spawn(KNEAD, ["studio", scene, "--no-open"], { cwd: this.folder, stdio: ["ignore", "pipe", "inherit"] });
    return String((await once(this.server.stdout, "data"))[0]).split("\n")[0];
  }

  async open(address) {
    this.browser ??= await chromium.launch({
      executablePath: "/usr/bin/chromium", args: ["--enable-unsafe-swiftshader"],
    });
    const deviceScaleFactor = process.env.SHOTS ? 1 : 0.5; // drawing in software takes most of a test's time
    const page = await this.browser.newPage({ viewport: { width: 1000, height: 620 }, deviceScaleFactor, hasTouch: true });
    page.on("console", (line) => line.type() === "error" && this.errors.push(line.text()));
    page.on("pageerror", (error) => this.errors.push(error.stack));
    await page.goto(address);
    await page.locator("aside h2").first().waitFor();
    await page.keyboard.press("Home"); // a page that plays is slow to answer
    return page;
  }

  /** Does something that saves an edit, and waits for its bake. */
  async edit(page, act) {
    const baked = page.waitForResponse(/\/blob/);
    await act();
    await baked;
    await page.locator("#status", { hasText: "Up to date" }).waitFor();
    await settle(page);
  }
}

function settle(page) {
  return page.evaluate("new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go)))");
}

/** Gives the hash of the state there. */
async function seek(page, step) {
  await page.getByLabel("Step", { exact: true }).fill(String(step));
  await until(`step ${step}`, async () => (await page.textContent("#clock")).endsWith(`step ${step}`));
  await settle(page);
  return (await page.getAttribute("#clock", "title")).replace("state ", "");
}

async function press(page, key) {
  await page.keyboard.press(key);
  await settle(page);
}

async function stroke(page, ...points) {
  await page.mouse.move(...points[0]);
  await page.mouse.down();
  for (const point of points.slice(1)) await page.mouse.move(...point, { steps: 3 });
  await page.mouse.up();
}

function click(page, label) {
  return page.getByLabel(label, { exact: true }).click();
}

/** Into the box beside a slider. */
async function type(page, label, value) {
  await page.getByLabel(`${label}, typed`).fill(String(value));
  await press(page, "Enter");
}

/** Waits for the side panel to say it. */
function says(page, text) {
  return page.locator("aside", { hasText: text }).waitFor();
}

/** Red, green, blue and alpha for each pixel of a part of the screen. */
async function pixelsOf(page, clip) {
  await settle(page);
  return Buffer.from(await page.evaluate(async ({ png, width, height }) => {
    const { Blob, OffscreenCanvas, atob, btoa, createImageBitmap } = globalThis;
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (c) => c.charCodeAt(0))]));
    const pen = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
    pen.drawImage(image, 0, 0, width, height);
    return btoa(Array.from(pen.getImageData(0, 0, width, height).data, (byte) => String.fromCharCode(byte)).join(""));
  }, { ...clip, png: (await page.screenshot({ clip })).toString("base64") }), "base64");
}

/** The mean red, green and blue of a small square of the screen, and how far its green varies. */
async function colorAt(page, [x, y], side = 8) {
  const bytes = await pixelsOf(page, { x: x - side / 2, y: y - side / 2, width: side, height: side });
  const channels = [0, 1, 2].map((k) => bytes.filter((_, i) => i % 4 === k));
  const [red, green, blue] = channels.map((all) => all.reduce((a, b) => a + b) / all.length);
  return { red, green, blue, contrast: Math.max(...channels[1]) - Math.min(...channels[1]) };
}

/** The width and the height in pixels of a body of the first colour, which is orange. */
async function sizeOnScreen(page) {
  const clip = { x: 200, y: 60, width: 520, height: 450 }, bytes = await pixelsOf(page, clip), columns = new Set(), rows = new Set();
  for (let i = 0; 4 * i < bytes.length; i++) {
    if (bytes[4 * i] < bytes[4 * i + 2] + 30) continue;
    columns.add(i % clip.width);
    rows.add(Math.floor(i / clip.width));
  }
  return { width: columns.size, height: rows.size };
}

async function shoot(page, name) {
  if (process.env.SHOTS) await page.screenshot({ path: path.join(process.env.SHOTS, `${name}.png`) });
}

module.exports = { Bench, click, colorAt, press, says, seek, shoot, sizeOnScreen, stroke, type, until };
