// A page with a blob in it is a player. One without is the studio, and asks its server.
import { element } from "./dom";
import { Hud } from "./hud";
import { Link } from "./link";
import { Runtime } from "./runtime";
import { clipTool } from "./tools/clip";
import { exportTool } from "./tools/export";
import { fiberTool } from "./tools/fibers";
import { graphTool } from "./tools/graph";
import { cutTool, handleTool } from "./tools/handle";
import { keyframeTool } from "./tools/keyframe";
import { materialTool } from "./tools/material";
import { outlineTool } from "./tools/outline";
import { paintTool } from "./tools/paint";
import { trainTool } from "./tools/train";
import { trajectoryTool } from "./tools/trajectory";
import { Viewer } from "./viewer";

function embedded(id: string): Uint8Array<ArrayBuffer> | undefined {
  const source = document.getElementById(id);
  if (!source) return undefined;
  const text = atob(source.textContent), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

async function start(): Promise<void> {
  document.title = `${document.body.dataset.title} · Knead`;
  const viewer = new Viewer(await Runtime.start(embedded("runtime")!)), blob = embedded("blob");
  const link = blob ? undefined : new Link(viewer);
  const editors = [
    materialTool, paintTool, fiberTool, graphTool, outlineTool, keyframeTool, trajectoryTool, clipTool, trainTool, exportTool,
  ];
  const tools = [handleTool(viewer), cutTool(viewer), ...(link ? editors.map((make) => make(viewer, link)) : [])];
  const hud = new Hud(viewer, tools, link);
  viewer.take(tools[0]);
  if (blob) viewer.load(blob);
  void link?.watch();
  void link?.wearGloves();
  for (let last = performance.now(); ;) {
    const now = await new Promise<number>(requestAnimationFrame);
    viewer.tick(Math.max(now - last, 0) / 1000);
    hud.tick();
    last = now;
  }
}

start().catch((problem: Error) => {
  console.error(problem);
  document.body.append(element("pre", { id: "error" },
    `${problem.message}\nThis page needs WebGL 2, and WebAssembly with SIMD.`));
});
