// Makes an example from an outline that is drawn over the body.
import * as T from "three";
import { remark, removable } from "../dom";
import { Link, Point, rounded } from "../link";
import { pointAt } from "../mesh";
import { Tool, Viewer } from "../viewer";
import { guarded, rewind, toRest, toWorld, wire, without } from "./common";

/** As kn.sketch takes it. */
type Sketch = { view: { eye: Point; target: Point; up: Point }; outline: Point[] };

const PATH = ["examples"];

function placesOf({ view, outline }: Sketch): Point[] {
  const [eye, target, up] = [view.eye, view.target, view.up].map((point) => pointAt(point, 0));
  const frame = new T.Matrix4().lookAt(eye, target, up).setPosition(target);
  return outline.map(([x, y]) => new T.Vector3(x, y, 0).applyMatrix4(frame).toArray());
}

export function outlineTool(viewer: Viewer, link: Link): Tool {
  const sketches = () => link.read<Sketch[]>(...PATH) ?? [];

  function keep(places: T.Vector3[]): void {
    const { camera } = viewer.stage, { facts } = viewer.figure, center = viewer.runtime.center(facts.index);
    const target = viewer.stage.pointOn(viewer.stage.rayAt(innerWidth / 2, innerHeight / 2), center);
    const toCamera = camera.quaternion.clone().invert();
    const up = new T.Vector3(0, 1, 0).applyQuaternion(camera.quaternion).applyQuaternion(facts.rotation.clone().invert());
    const outline = places.map((place) => rounded(place.sub(target).applyQuaternion(toCamera)).slice(0, 2));
    const area = Math.abs(T.ShapeUtils.area(outline.map(([x, y]) => new T.Vector2(x, y))));
    if (area < (viewer.figure.size / 20) ** 2) return viewer.say("Draw all the way round the shape that you want.");
    const view = { eye: toRest(viewer, camera.position), target: toRest(viewer, target), up: rounded(up) };
    link.change<Sketch[]>(PATH, (old = []) => [...old, { view, outline }]);
  }

  return guarded(viewer, link, "examples", {
    name: "Outline", key: "O", icon: "M12 4c5 0 3 5 7 8s-1 8-7 8-10-4-7-8 2-8 7-8z",
    hint: "Draw round the shape that the body should take when it is squashed.",
    enter: () => rewind(viewer),
    panel: () => [
      remark("Each outline is an example: a shape that the body gives way into. Play to see it."),
      ...sketches().map((_, i) => removable(`Outline ${i + 1}`, () => link.change<Sketch[]>(PATH, (old) => without(old, i)))),
    ],
    mark(marks) {
      for (const sketch of viewer.runtime.steps === 0 ? sketches() : []) {
        marks.add(wire(placesOf(sketch).map((place) => toWorld(viewer, place)), viewer.figure.size / 350, true));
      }
    },
    press() {
      if (viewer.runtime.steps > 0) return void rewind(viewer);
      const places: T.Vector3[] = [];
      return {
        inks: true,
        move(ray) {
          const place = viewer.stage.pointOn(ray, viewer.runtime.center(viewer.body));
          if ((places.at(-1)?.distanceTo(place) ?? Infinity) > viewer.figure.size / 60) places.push(place);
        },
        end: () => keep(places),
      };
    },
  });
}
