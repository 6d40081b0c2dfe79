// Knead's runtime. Units are metres, kilograms and seconds, and a quaternion is (x, y, z, w).
import { Runtime } from "./runtime.js";

export { Body, Hold, type Vector } from "./body.js";
export { sizeOf } from "./marshal.js";
export * from "./native.js";
export { Blob, KneadError, Runtime } from "./runtime.js";
export { World } from "./world.js";

/** Starts the package's own knead.wasm. `Runtime.from` takes its bytes from anywhere else. */
export async function load(): Promise<Runtime> {
  return Runtime.from(await (await fetch(new URL("knead.wasm", import.meta.url))).arrayBuffer());
}
