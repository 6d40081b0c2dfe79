// Drags the keys of a body's trajectory.
import { Vector3 } from "three";
import { button, remark, removable } from "../dom";
import { Link, Waypoint, rounded } from "../link";
import { pointAt } from "../mesh";
import { Tool, Viewer } from "../viewer";
import { beads, guarded, wire, without } from "./common";

const PATH = ["trajectory"];

export function trajectoryTool(viewer: Viewer, link: Link): Tool {
  let held: { time: number; place: Vector3 } | undefined, followed = true;
  const scripted = () => link.body?.trajectory;
  const keys = () => link.read<Waypoint[]>(...PATH) ?? scripted()?.items ?? [];
  const placed = () => keys().filter((key) => key.position && !scripted()?.hold)
    .map(({ time, position }) => (held?.time === time ? held : { time, place: pointAt(position!, 0) }));

  function put(time: number, place: Vector3): void {
    const first = keys();
    link.change<Waypoint[]>(PATH, (old = first) => [
      ...old.filter((key) => key.time !== time),
      { ...old.find((key) => key.time === time), time, position: rounded(place) },
    ].sort((a, b) => a.time - b.time));
  }

  function confirm(): void {
    put(rounded([viewer.runtime.steps * viewer.playback.seconds])[0], viewer.runtime.center(viewer.body));
  }

  return guarded(viewer, link, "trajectory", {
    name: "Trajectory", key: "T", icon: "M4 19C6 5 14 2 20 12M3 18h2v2H3zM19 11h2v2h-2z",
    hint: "Drag a key of the path that the body's centre keeps to.",
    enter: () => ([followed, viewer.follows] = [viewer.follows, false]),
    leave: () => (viewer.follows = followed),
    confirm: () => !scripted()?.hold && confirm(),
    panel: () => scripted()?.hold ? [remark("This body holds its own path, so its keys are offsets. Edit them in the script.")] : [
      button("Add a key here", confirm, "Enter"),
      ...keys().map(({ time }, i, first) =>
        removable(`Key at ${time.toFixed(2)} s`, () => link.change<Waypoint[]>(PATH, (old = first) => without(old, i)))),
    ],
    mark(marks) {
      const places = placed().map(({ place }) => place);
      marks.add(wire(places, viewer.figure.size / 300), beads(places, viewer.figure.size / 45));
    },
    press({ ray }) {
      const [key] = placed().sort((a, b) => ray.distanceToPoint(a.place) - ray.distanceToPoint(b.place));
      if (!key || ray.distanceToPoint(key.place) > ray.origin.distanceTo(key.place) / 60) return undefined;
      return {
        move: (to) => (held = { time: key.time, place: viewer.stage.pointOn(to, key.place) }),
        end() {
          put(key.time, held!.place);
          held = undefined;
        },
      };
    },
  });
}
