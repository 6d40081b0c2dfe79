// The studio's server, without a page.
const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const http = require("node:http");
const { test } = require("node:test");
const { Bench, seek, until } = require("./support");

function scene(fields) {
  return `local kn = require "knead" return kn.scene { ${fields}, bodies = { kn.body { name = "a",
    shape = kn.sphere { radius = require "size" }, vertices = 100, cage = kn.fit { nodes = 30 } } } }`;
}

async function serve(t, fields) {
  const bench = new Bench(t);
  bench.write("size.lua", "return 0.2");
  bench.write("a.lua", scene(fields));
  const address = new URL(await bench.studio("a.lua"));
  async function ask(route, { body, headers, search = address.search } = {}) {
    const method = body ? "PUT" : "GET";
    const request = http.request(address.origin + route + search, { method, headers, agent: false }).end(body && JSON.stringify(body));
    const [reply] = await once(request, "response");
    return { status: reply.statusCode, ...JSON.parse(Buffer.concat(await reply.toArray())) };
  }
  return { bench, address, ask };
}

test("it answers only its own page, and writes only data to its one file", async (t) => {
  const { bench, address, ask } = await serve(t, 'edits = "a.edits.lua"');
  assert.equal(address.hostname, "127.0.0.1");
  const strangers = [{ search: "" }, { search: `?token=${"0".repeat(32)}` },
    { headers: { Host: `example.test:${address.port}` } }, { headers: { Origin: "http://example.test" } }];
  for (const stranger of strangers) assert.equal((await ask("/report", stranger)).status, 403);
  assert.equal((await ask("/edits", { body: {}, headers: { "Content-Length": 1e8 } })).status, 413);
  assert.equal((await ask("/a.lua")).status, 404);

  const { revision } = await ask("/report"), name = 'end"]=1}os.exit()--\n\\';
  assert.equal((await ask("/edits", { body: { revision, edits: { format: "text" } } })).status, 400);
  const body = { revision, edits: { format: 1, bodies: { [name]: { trajectory: [{ time: 1 }] } } } };
  assert.ok((await ask("/edits", { body })).revision);
  assert.ok((await ask("/edits", { body })).stale);
  const report = await ask("/report");
  assert.deepEqual(report.scene.edits, body.edits);
  assert.match(report.warnings, /its edits are left out/);
  assert.deepEqual(fs.readdirSync(bench.folder).sort(), ["a.edits.lua", "a.lua", "size.lua"]);
});

test("it watches every file, and one that was missing", async (t) => {
  const { bench, ask } = await serve(t, "duration = 1");
  const { serial } = await ask("/report");
  assert.equal((await ask("/report")).serial, serial);
  fs.rmSync(bench.path("size.lua"));
  assert.match((await ask("/report")).error, /no such file/);
  await until("it is mended", async () => (bench.write("size.lua", "return 2"), !(await ask("/report")).error));
  assert.equal((await ask("/edits", { body: { revision: "", edits: { format: 1 } } })).status, 400);
});

test("it refuses a bad errand in words, and reports one that fails", async (t) => {
  const { ask } = await serve(t, "duration = 1");
  const refusals = [["/export", { format: "exe" }, /one of glb/], ["/export", [], /JSON object/], ["/training", {}, /name the body/],
    ["/training", { body: "a", rounds: -1 }, /at least 1/]];
  for (const [route, body, words] of refusals) assert.match((await ask(route, { body })).error, words);
  assert.equal((await ask("/export")).status, 404);
  assert.equal((await ask("/training", { body: { body: "a" } })).state, "running");
  await until("it has failed", async () => (await ask("/news")).training.state === "failed");
  assert.match((await ask("/news")).training.log, /no body named a has a gait/);
});

// A CyberGlove on a pseudo-terminal. It is open until its standard input ends, and then makes a fist.
const GLOVE = `
import os, pty, select, tty
own, port = pty.openpty()
tty.setraw(port)
print(os.ttyname(port), flush=True)
while True:
    if b"G" in os.read(own, 64):
        is_fist = select.select([0], [], [], 0)[0]
        os.write(own, b"G" + bytes([200 if is_fist else 60] * 22) + bytes(1))
`;

/** Waits until the page wears a hand that is not `last`, and gives it. */
async function nextHand(page, last) {
  const textOf = async (answer) => JSON.stringify((await answer.json()).hands);
  const isNew = async (answer) => /hands/.test(answer.url()) && ![last, undefined].includes(await textOf(answer));
  const hand = await textOf(await page.waitForResponse(isNew));
  await page.waitForRequest(/hands/); // it asks again only once it wears what it was sent
  return hand;
}

test("a serial glove drives the page", async (t) => {
  const glove = spawn("python3", ["-c", GLOVE]);
  t.after(() => glove.kill());
  const device = String((await once(glove.stdout, "data"))[0]).trim(), bench = new Bench(t);
  const script = (source) => `local kn = require "knead" return kn.scene { duration = 600,
    bodies = { kn.puppet { name = "a", shape = kn.sphere { radius = 0.2 }, vertices = 200, radius = 1 } },
    gloves = { kn.glove { ${source} puppets = { { name = "a" } } } } }`;
  bench.write("still.lua", script(""));
  const still = (steps) => bench.run("still.lua", "--steps", steps).hash;
  const page = await bench.show(script(`source = kn.serial { device = "${device}" },`)), open = await nextHand(page);
  assert.equal(await seek(page, 10), still(10), "a puppet starts from the hand that it finds");
  glove.stdin.end();
  await nextHand(page, open);
  assert.notEqual(await seek(page, 20), still(20));
});
