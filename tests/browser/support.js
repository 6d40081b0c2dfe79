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

  /** Gives its address. */
  async studio(scene) {
    this.server = spawn(KNEAD, ["studio", scene, "--no-open"], { cwd: this.folder, stdio: ["ignore", "pipe", "inherit"] });
    return String((await once(this.server.stdout, "data"))[0]).split("\n")[0];
  }

  async open(address) {
    this.browser ??= await chromium.launch({
      executablePath: "/usr/bin/chromium", args: ["--enable-unsafe-swiftshader"],
    });
    const page = await this.browser.newPage({ viewport: { width: 1000, height: 620 }, hasTouch: true });
    page.on("console", (line) => line.type() === "error" && this.errors.push(line.text()));
    page.on("pageerror", (error) => this.errors.push(error.stack));
    await page.goto(address);
    await page.locator("aside h2").first().waitFor();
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

async function shoot(page, name) {
  if (process.env.SHOTS) await page.screenshot({ path: path.join(process.env.SHOTS, `${name}.png`) });
}

module.exports = { Bench, press, seek, shoot, stroke, until };
