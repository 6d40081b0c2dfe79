// As index.ts, for Node, whose fetch reads no files.
import { readFile } from "node:fs/promises";
import { Runtime } from "./runtime.js";

export * from "./index.js";

export async function load(): Promise<Runtime> {
  return Runtime.from(new Uint8Array(await readFile(new URL("knead.wasm", import.meta.url))));
}
