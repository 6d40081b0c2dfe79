// What the tools that edit have in common.
import * as T from "three";
import { Child, button, remark } from "../dom";
import { Graph, Link, Point, rounded } from "../link";
import { Tool, Viewer } from "../viewer";

export const ACCENT = "#6a24d1";

const FIRST_GRAPH: Partial<Graph> = { period: 1, along: [[0, 1.2], [0.5, 0.7]] };

/** The path of edits to the chosen muscle. */
export function inMuscle(viewer: Viewer, ...path: string[]): string[] {
  return ["muscles", viewer.figure.facts.muscles[viewer.muscle], ...path];
}

/** Keeps a tool from what it cannot edit, and says why in its panel. */
export function guarded(viewer: Viewer, link: Link, needsMuscle: boolean, tool: Tool): Tool {
  const obstacle = (): Child[] | undefined => {
    const { material, muscles } = viewer.figure.facts;
    if (!link.scene?.file) {
      const name = document.body.dataset.title!.replace(/\.lua$/i, "");
      return [remark(`Name a file for this to be saved in. In your kn.scene, add: edits = "${name}.edits.lua"`)];
    }
    if (material === "puppet" || material === "modal") return [remark("This tool is for soft and elastic bodies.")];
    if (!needsMuscle || muscles.length) return undefined;
    return [
      remark("This body has no muscle yet."),
      button("Add a muscle", () => link.change(["muscles", "muscle1"], (old) => old ?? { graph: FIRST_GRAPH })),
    ];
  };
  return {
    ...tool,
    panel: () => obstacle() ?? tool.panel?.() ?? [],
    mark: (marks) => obstacle() ?? tool.mark?.(marks),
    press: (ray) => (obstacle() ? undefined : tool.press?.(ray)),
  };
}

/** Edits are made on the body as it starts. */
export function rewind(viewer: Viewer): void {
  viewer.playback.pauseAt(0);
}

export function toWorld(viewer: Viewer, rest: Point): T.Vector3 {
  const { position, rotation } = viewer.figure.facts;
  return new T.Vector3().fromArray(rest).applyQuaternion(rotation).add(position);
}

export function toRest(viewer: Viewer, place: T.Vector3): Point {
  const { position, rotation } = viewer.figure.facts;
  return rounded(place.clone().sub(position).applyQuaternion(rotation.clone().invert()));
}

export function beads(places: T.Vector3[], radius: number, colors?: Float32Array): T.InstancedMesh {
  const mesh = new T.InstancedMesh(new T.SphereGeometry(radius, 12, 8),
    new T.MeshBasicMaterial({ color: colors ? "white" : ACCENT, depthTest: !!colors }), places.length);
  places.forEach((place, i) => mesh.setMatrixAt(i, new T.Matrix4().setPosition(place)));
  if (colors?.length) mesh.instanceColor = new T.InstancedBufferAttribute(colors, 3);
  mesh.renderOrder = 1;
  return mesh;
}

/** A smooth line that shows through bodies. */
export function wire(places: T.Vector3[], radius: number, isClosed = false): T.Object3D {
  if (places.length < 2) return new T.Group();
  const tube = new T.TubeGeometry(new T.CatmullRomCurve3(places, isClosed), 8 * places.length, radius, 5);
  return new T.Mesh(tube, new T.MeshBasicMaterial({ color: ACCENT, depthTest: false, transparent: true, opacity: 0.9 }));
}

/** Undefined once it is empty, so that the script's own value comes back. */
export function without<V>(list: V[] | undefined, index: number): V[] | undefined {
  const rest = list?.filter((_, i) => i !== index);
  return rest?.length ? rest : undefined;
}
