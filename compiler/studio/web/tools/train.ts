// Gives a body a gait, and trains it. Training rewrites the gait's file as it goes, so the scene shows the best so far.
import * as T from "three";
import { Child, button, choice, element, remark, slider } from "../dom";
import { Link, Point } from "../link";
import { Tool, Viewer } from "../viewer";
import { ACCENT, guarded } from "./common";
import { ErrandView } from "./errand";

const PATH = ["gait"];
const WAYS: Record<string, Point> = { "+x": [1, 0, 0], "-x": [-1, 0, 0], "+z": [0, 0, 1], "-z": [0, 0, -1] };

export function trainTool(viewer: Viewer, link: Link): Tool {
  const errand = new ErrandView(link, "training");
  let way = "+z", rounds = 0;

  function train(fresh: boolean): void {
    link.send("training", { body: viewer.figure.facts.name, fresh, rounds: rounds || undefined });
    viewer.playback.isPlaying = true;
  }

  const offerGait = (): Child[] => [
    remark("Turn the arrow to the way that the creature faces. Knead then finds its muscles and their rhythm."),
    choice(Object.keys(WAYS), way, (chosen) => {
      way = chosen;
      viewer.redraw();
    }),
    link.body?.has.includes("animation") && remark("It will stop playing its clips."),
    button("Give it a gait", () => link.change(PATH, () => ({ forward: WAYS[way] }))),
  ];

  const offerTraining = (): Child[] => [
    remark(`Training takes a few minutes, and keeps the best gait so far in ${link.body?.gait_file}.`),
    slider("Rounds", rounds, { low: 0, high: 20, step: 1 }, (given) => (rounds = Math.max(Math.round(given), 0))),
    remark("With 0 rounds, Knead chooses how many."),
    element("div", { className: "choice" }, button("Start training", () => train(false)), button("Start afresh", () => train(true))),
    link.read(...PATH) !== undefined && button("Remove the gait", () => link.change(PATH, () => undefined)),
    ...errand.controls(),
  ];

  return guarded(viewer, link, "gait", {
    name: "Train", key: "W", icon: "M4 19l5-6 4 3 7-10M15 6h5v5",
    hint: "Teach the body to walk, or in water to swim.",
    tick: () => errand.tick(),
    panel() {
      if (!errand.isRunning) return link.body?.gait_file ? offerTraining() : offerGait();
      return [remark(`${link.errands.training.body} is learning. The scene plays its best gait so far.`), ...errand.controls()];
    },
    mark(marks) {
      if (link.body?.gait_file) return;
      const { facts, size } = viewer.figure, along = new T.Vector3().fromArray(WAYS[way]).applyQuaternion(facts.rotation);
      const arrow = new T.Group(), material = new T.MeshStandardMaterial({ color: ACCENT });
      arrow.add(new T.Mesh(new T.CylinderGeometry(0.012, 0.012, 0.5).translate(0, 0.25, 0), material),
        new T.Mesh(new T.ConeGeometry(0.04, 0.1).translate(0, 0.55, 0), material));
      arrow.position.copy(viewer.runtime.center(facts.index));
      arrow.quaternion.setFromUnitVectors(new T.Vector3(0, 1, 0), along);
      arrow.scale.setScalar(size);
      marks.add(arrow);
    },
  }, () => !!link.body?.gait_file);
}
