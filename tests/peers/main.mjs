// `time` measures every engine at the settings in settings.json, and rewrites docs/peers.md and its chart.
// `search` finds those settings anew. Further arguments pick scenes or engines by name.
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { drawChart } from "./chart.mjs";
import { bullet } from "./engines/bullet.mjs";
import { jolt } from "./engines/jolt.mjs";
import { makeSheet, nativeKnead, webKnead } from "./engines/knead.mjs";
import { mujoco } from "./engines/mujoco.mjs";
import { detailRow, updatePage } from "./page.mjs";
import { BUILD } from "./record.mjs";
import { makeScenes } from "./scenes.mjs";
import { search } from "./search.mjs";
import { measure } from "./timing.mjs";

const [SETTINGS, PAGE, CHART] = ["settings.json", "../../docs/peers.md", "../../docs/pictures/peers.svg"].map((path) => new URL(path, import.meta.url));
const ENGINES = [nativeKnead, bullet, webKnead, jolt, mujoco], SCENES = makeScenes(makeSheet);
const [mode, ...picked] = process.argv.slice(2);

const say = (line) => process.stdout.write(`${line}\n`);
const readSettings = () => JSON.parse(readFileSync(SETTINGS));

/** Those of the names that were picked, or all if none was. */
function choose(names) {
  const chosen = names.filter((name) => picked.includes(name));
  return chosen.length ? chosen : names;
}

const sceneNames = choose(Object.keys(SCENES)), engineNames = choose(ENGINES.map(({ name }) => name));
const engines = ENGINES.filter(({ name }) => engineNames.includes(name));

function saveSettings(sceneName, engineName, found) {
  const settings = readSettings();
  settings[sceneName] = { ...settings[sceneName], [engineName]: found ?? null };
  writeFileSync(SETTINGS, `${JSON.stringify(settings, null, 2)}\n`);
}

/** Knead has the same bits on both platforms, and one choice of settings. */
function searchAll() {
  for (const name of sceneNames) {
    for (const engine of engines.filter((each) => each !== nativeKnead)) {
      say(`${SCENES[name].title}: ${engine.name}`);
      saveSettings(name, engine.name, search(engine, SCENES[name]));
    }
  }
}

function describeMachine() {
  const versions = [...new Set(ENGINES.map(({ name, version }) => `${name === "Jolt" ? "jolt-physics" : name} ${version}`))];
  return `Measured on ${cpus()[0].model.replace(/\((R|TM)\)/g, "")}, with ${versions.join(", ")} and Node ${process.versions.node}.`;
}

const COLUMNS = [20, 20, 14, 2, 32, 0]; // characters

/** Measures it, and prints its row. */
function report(entry) {
  const result = { ...entry, ...(entry.settings && measure(entry.engine, entry.scene, entry.settings)) };
  say(detailRow(result).map((cell, i) => `${cell}`.padEnd(COLUMNS[i])).join(" "));
  return result;
}

function timeAll() {
  const results = [];
  say("\nBeside the peers: mean / worst ms a step, runs, errors and settings");
  for (const name of sceneNames) {
    for (const engine of engines) {
      const scene = SCENES[name], settings = readSettings()[name]?.[engine.name];
      results.push(report({ scene, engine, settings }));
      const isTuned = engine.name === "Knead" && Object.keys(settings ?? {}).length > 0;
      if (isTuned) results.push(report({ scene, engine, settings: {} })); // what a user gets unasked
    }
  }
  writeFileSync(`${BUILD}/peers/results.json`, JSON.stringify(results)); // unrounded
  if (picked.length) return;
  writeFileSync(PAGE, updatePage(readFileSync(PAGE, "utf8"), results, describeMachine()));
  writeFileSync(CHART, drawChart(results));
  say("Wrote docs/peers.md and docs/pictures/peers.svg");
}

const unknown = picked.find((name) => ![...sceneNames, ...engineNames].includes(name)), act = { time: timeAll, search: searchAll }[mode];
if (unknown || !act) {
  process.stderr.write(`Give time or search, and then any of: ${[...Object.keys(SCENES), ...new Set(ENGINES.map(({ name }) => name))].join(" ")}\n`);
  process.exit(1);
}
act();
process.exit(0); // Jolt's idle workers would keep Node alive
