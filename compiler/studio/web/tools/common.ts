// What the tools that edit have in common.
import * as T from "three";
import { Child, choice, element, remark } from "../dom";
import { Link, Point, rounded } from "../link";
import { Tool, Viewer } from "../viewer";
import { hasMuscle, muscleControls } from "./muscles";
import { Direction, objectToDirection } from "./obstacles";

export const ACCENT = "#6a24d1";

/** Keeps a tool from what it cannot edit, and says why in its panel. `gives` is what the tool adds to a body. */
export function guarded(viewer: Viewer, link: Link, gives: Direction | undefined, tool: Tool, savesNothing = () => false): Tool {
  const obstacle = (): Child[] | undefined => {
    const { material } = viewer.figure.facts, objection = gives && objectToDirection(viewer, link, gives);
    if (material === "puppet" || material === "modal") return [remark(`The studio can play a ${material} body, but not edit it.`)];
    if (objection) return [remark(objection)];
    if (!link.scene?.file && !savesNothing()) return [remark(nameAFile())];
    return gives === "muscles" && !hasMuscle(viewer, link) ? muscleControls(viewer, link) : undefined;
  };
  return {
    ...tool,
    look: tool.look && (() => (obstacle() ? {} : tool.look!())),
    reach: () => (obstacle() ? undefined : tool.reach?.()),
    panel: () => obstacle() ?? [...(gives === "muscles" ? muscleControls(viewer, link) : []), ...(tool.panel?.() ?? [])],
    mark: (marks) => obstacle() ?? tool.mark?.(marks),
    press: (ray) => (obstacle() ? undefined : tool.press?.(ray)),
    confirm: tool.confirm && (() => obstacle() ?? tool.confirm!()),
  };
}

export function nameAFile(): string {
  const name = document.body.dataset.title!.replace(/\.lua$/i, "");
  return `Name a file for this to be saved in. In your kn.scene, add: edits = "${name}.edits.lua"`;
}

export function mirrorChoice(viewer: Viewer): Child {
  const names = ["none", "x", "y", "z"], buttons = choice(names, viewer.mirror, (axis) => (viewer.mirror = axis));
  [...buttons.children].forEach((each, i) => (each.ariaLabel = `Mirror ${names[i]}`));
  return element("div", { className: "row", title: "Across this axis, through the middle of the body at rest" },
    element("span", {}, "Mirror"), buttons);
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
