// Tools that touch the running scene, and save nothing.
import * as T from "three";
import { Figure } from "../figure";
import { pointsOf } from "../mesh";
import { Drag, Tool, Viewer } from "../viewer";
import { beads } from "./common";

const GRIP = 0.1; // of a body's size

function touching(viewer: Viewer, from: T.Vector3, move: (to: T.Vector3) => void, end: () => void): Drag {
  const { playback } = viewer;
  playback.touch();
  playback.touches++;
  return {
    move: (ray) => move(viewer.stage.pointOn(ray, from)),
    end() {
      playback.touches = Math.max(playback.touches - 1, 0);
      end();
    },
  };
}

export function handleTool(viewer: Viewer): Tool {
  const { runtime } = viewer, taken = new Set<string>();

  /** Each finger takes the nearest handle that is free, and leaves it where it lets go. */
  function takeHandle({ facts, nodes }: Figure, ray: T.Ray, touched: T.Vector3): Drag | undefined {
    const [nearest] = pointsOf(nodes)
      .map((place, index) => ({ place, index, key: `${facts.index} ${index}`, gap: ray.distanceToPoint(place) }))
      .filter(({ key }) => !taken.has(key)).sort((a, b) => a.gap - b.gap);
    if (!nearest) return undefined;
    taken.add(nearest.key);
    return touching(viewer, touched,
      (to) => runtime.moveHandle(facts.index, nearest.index, to.sub(touched).add(nearest.place)),
      () => taken.delete(nearest.key));
  }

  const puppets = () => viewer.figures.filter((figure) => figure.facts.material === "puppet");

  return {
    name: "Grab", key: "G", icon: "M6 3l12 9-6 1-3 6z",
    hint: "Drag a body, or a puppet's handles with one finger each.",
    mark: (marks) => puppets().forEach(({ nodes, size }) => marks.add(beads(pointsOf(nodes), size / 150))),
    press({ ray }) {
      for (const puppet of puppets()) {
        const handle = pointsOf(puppet.nodes).find((place) => ray.distanceToPoint(place) < puppet.size / 40);
        if (handle) return takeHandle(puppet, ray, ray.closestPointToPoint(handle, new T.Vector3()));
      }
      const hit = runtime.castRay(ray), figure = hit && viewer.figures[hit.body];
      if (!hit || !figure) return undefined;
      if (figure.facts.material === "puppet") return takeHandle(figure, ray, hit.point);
      const hold = runtime.grab(hit.body, hit.point, GRIP * figure.size);
      if (!hold) return undefined;
      return touching(viewer, hit.point, (to) => runtime.drag(hold, to), () => hold.release());
    },
  };
}

export function cutTool(viewer: Viewer): Tool {
  const { runtime, stage } = viewer;

  /** The blade runs from the eye through the stroke, and is as long as that looks at the body. */
  function cut({ facts }: Figure, first: T.Raycaster, last: T.Raycaster): void {
    const [from, to] = [first, last].map((ray) => stage.pointOn(ray, runtime.center(facts.index)));
    const normal = first.ray.direction.clone().cross(last.ray.direction);
    if (normal.length() < 1e-3) return;
    viewer.playback.touch();
    if (!runtime.cut(facts.index, from.clone().lerp(to, 0.5), normal, to.sub(from))) {
      viewer.say(`${facts.name} has no room for more cuts.`);
    }
  }

  return {
    name: "Cut", key: "C", icon: "M3 21L20 4c2 5-2 10-7 12l-2-3",
    hint: "Draw a line through a body.",
    press: (first) => ({
      inks: true,
      end(last) {
        const cuttable = viewer.figures.filter((figure) => figure.facts.isCuttable);
        if (!cuttable.length) viewer.say("Nothing here can be cut. Give a soft body cutting = {} in the script.");
        cuttable.forEach((figure) => cut(figure, first, last));
      },
    }),
  };
}
