// Runs an engine through a scene, here or in a native program. A run is { times, frames }: the processor's
// seconds for each step, and the nodes after it. It ends early if it blows up, or has spent its budget of seconds.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { STEPS } from "./scenes.mjs";

export const BUILD = resolve(process.env.KNEAD_BUILD ?? "build");

const FARTHEST = 20; // m: no sound run of any scene goes half as far
const PATIENCE = 8; // budgets on the wall clock, for a busy machine. A step that has blown up may never end.

/** Node is started with no helper threads, so this is the time of the one that steps. */
function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return 1e-6 * (user + system);
}

export function record(step, readNodes, budget) {
  const times = [], frames = [];
  for (let spent = 0; times.length < STEPS && spent < budget; spent += times.at(-1)) {
    const start = processorSeconds();
    step();
    const seconds = processorSeconds() - start, frame = readNodes();
    if (!frame.every((coordinate) => Math.abs(coordinate) < FARTHEST)) break;
    times.push(seconds);
    frames.push(frame);
  }
  return { times, frames };
}

/** native/record.h has the other half. */
export function recordProgram(name, input, nodeCount, budget) {
  const timeout = Math.ceil(1000 * PATIENCE * (1 + budget));
  const { stdout, stderr, status, error } = spawnSync(`${BUILD}/peers/${name}`, [STEPS, budget, FARTHEST].map(String), { input, timeout, maxBuffer: Infinity });
  if (error?.code === "ETIMEDOUT") return { times: [], frames: [] };
  if (status !== 0) throw new Error(`${name} failed: ${error ?? stderr}`);
  const numbers = new Float32Array(new Uint8Array(stdout).buffer), stride = 1 + 3 * nodeCount, times = [], frames = [];
  for (let at = 0; at < numbers.length; at += stride) {
    times.push(numbers[at]);
    frames.push(numbers.subarray(at + 1, at + stride));
  }
  return { times, frames };
}
