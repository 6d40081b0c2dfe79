// Draws fibre strokes on a layer of the depth field.
import * as T from "three";
import { mirrored } from "../cage";
import { valuesOf } from "../colors";
import { removable, slider } from "../dom";
import { Link, Point, rounded } from "../link";
import { carryHit, fill, slice } from "../mesh";
import { Tool, Viewer } from "../viewer";
import { guarded, mirrorChoice, rewind, toWorld, wire, without } from "./common";
import { inMuscle } from "./muscles";

export function fiberTool(viewer: Viewer, link: Link): Tool {
  let depth = 0, layer: { mesh: T.Mesh; rest: ArrayLike<number> } | undefined;
  const path = () => inMuscle(viewer, "fibers");

  /** At a depth of 0 it is the cage's boundary. */
  function makeLayer(): NonNullable<typeof layer> {
    const { facts, nodes } = viewer.figure, geometry = new T.BufferGeometry();
    const depths = valuesOf(viewer.runtime, facts, "depth", viewer.muscle)!;
    const carry = depth > 0 ? slice(facts.tets, depths.map((each) => each - depth))
      : (values: Float32Array) => [...facts.faces].flatMap((node) => [...values.subarray(3 * node, 3 * node + 3)]);
    fill(geometry, "position", carry(nodes, 3));
    const material = new T.MeshStandardMaterial({
      color: "#b9c6dd", flatShading: true, side: T.DoubleSide, transparent: true, opacity: 0.55, depthWrite: false,
    });
    return { mesh: new T.Mesh(geometry, material), rest: carry(facts.rest, 3) };
  }

  return guarded(viewer, link, "muscles", {
    name: "Fibres", key: "F", icon: "M3 8c6-5 12 5 18 0M3 13c6-5 12 5 18 0M3 18c6-5 12 5 18 0",
    hint: "Draw on the layer the way that the muscle pulls.",
    enter: () => rewind(viewer),
    look: () => ({ show: "fibers" }),
    panel: () => [
      slider("Layer", depth, { low: 0, high: 0.95, step: 0.05 }, (given) => {
        depth = given;
        viewer.redraw();
      }),
      mirrorChoice(viewer),
      ...(link.read<Point[][]>(...path()) ?? []).map((_, i) =>
        removable(`Stroke ${i + 1}`, () => link.change<Point[][]>(path(), (old) => without(old, i)))),
    ],
    mark(marks) {
      marks.add((layer = makeLayer()).mesh);
      for (const stroke of (viewer.runtime.steps === 0 && link.read<Point[][]>(...path())) || []) {
        marks.add(wire(stroke.map((place) => toWorld(viewer, place)), viewer.figure.size / 350));
      }
    },
    press(first) {
      if (!layer || !first.intersectObject(layer.mesh).length) return undefined;
      const stroke: T.Vector3[] = [];
      return {
        inks: true,
        move(ray) {
          const [hit] = ray.intersectObject(layer!.mesh), place = hit && carryHit(hit, layer!.rest);
          const isNew = place && (stroke.at(-1)?.distanceTo(place) ?? Infinity) > viewer.figure.size / 40;
          if (isNew) stroke.push(place);
        },
        end() {
          const { mirror, figure: { facts } } = viewer;
          const both = mirror === "none" ? [stroke] : [stroke, stroke.map((place) => mirrored(facts, mirror, place))];
          if (stroke.length > 1) link.change<Point[][]>(path(), (old = []) => [...old, ...both.map((each) => each.map(rounded))]);
        },
      };
    },
  });
}
