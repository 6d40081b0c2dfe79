// Reshapes the body in a stopped frame, and keeps that as a keyframe.
import { Vector3 } from "three";
import { ringsOf } from "../cage";
import { button, element, removable, slider } from "../dom";
import { Link, Point, rounded } from "../link";
import { align, pointsOf, spreadOut } from "../mesh";
import { carryChange } from "../reshape";
import { Tool, Viewer } from "../viewer";
import { guarded, without } from "./common";

/** `drag` is as kn.drag takes it. */
type Key = { time: number; drag: { from: Point; to: Point }[] };

const PATH = ["keyframes"];
const POINTS_OF_THE_CHANGE = 150, POINTS_IN_A_KEY = 240;
const NOTICEABLE = 0.05; // of the longest move

/** Those that stand for the shape: close together where it was changed, and spread out elsewhere. */
function chooseNodes(rest: Vector3[], before: Vector3[], after: Vector3[]): number[] {
  const moves = after.map((place, i) => place.distanceTo(before[i])), longest = moves.reduce((a, b) => Math.max(a, b));
  const moved = [...moves.keys()].filter((node) => moves[node] >= NOTICEABLE * longest).sort((a, b) => moves[b] - moves[a]);
  return spreadOut(rest, POINTS_IN_A_KEY, spreadOut(moved.map((node) => rest[node]), POINTS_OF_THE_CHANGE).map((i) => moved[i]));
}

export function keyframeTool(viewer: Viewer, link: Link): Tool {
  let reach = 0.4, posedAt = -1, isKeeping = false;

  function discard(): void {
    viewer.figures.forEach((figure) => (figure.posed = undefined));
    viewer.changed();
  }

  /**
   * A key is a rest shape, on which muscles and loads will act again. So it is not the pose that is seen, but the
   * shape that the body has without them, with the same change made to it.
   */
  async function keep(): Promise<void> {
    const { posed, facts } = viewer.figure, [time] = rounded([posedAt * viewer.playback.seconds]);
    if (!posed || isKeeping) return;
    const rest = pointsOf(facts.rest), seen = pointsOf(viewer.runtime.nodes(facts));
    const chosen = chooseNodes(rest, seen, pointsOf(posed)), path = link.whole(PATH);
    isKeeping = true;
    const unloaded = await viewer.runtime.unloadedNodes(facts, posedAt).finally(() => (isKeeping = false));
    const all = carryChange(ringsOf(facts), seen, pointsOf(posed), pointsOf(unloaded));
    const from = chosen.map((node) => rest[node]), to = align(chosen.map((node) => all[node]), from);
    const drag = from.map((place, i) => ({ from: rounded(place), to: rounded(to[i]) }));
    await link.changeWhole<Key[]>(path, (old = []) =>
      [...old.filter((key) => key.time !== time), { time, drag }].sort((a, b) => a.time - b.time));
    discard();
  }

  const confirm = () => void keep().catch((problem: Error) => viewer.say(problem.message));

  return guarded(viewer, link, "keyframes", {
    name: "Keyframe", key: "K", icon: "M12 4l8 8-8 8-8-8z",
    hint: "Stop on a frame, drag the body into shape, and keep it.",
    enter: () => viewer.playback.pauseAt(viewer.runtime.steps),
    leave: discard,
    confirm,
    panel: () => [
      slider("Reach", reach, { low: 0.05, high: 1 }, (given) => (reach = given)),
      element("div", { className: "choice" }, ...[button("Keep", confirm, "Enter"), button("Discard", discard)]
        .map((each) => Object.assign(each, { disabled: !viewer.figure.posed }))),
      ...(link.read<Key[]>(...PATH) ?? []).map(({ time }, i) =>
        removable(`Key at ${time.toFixed(2)} s`, () => link.change<Key[]>(PATH, (old) => without(old, i)))),
    ],
    mark: () => viewer.figure.posed && posedAt !== viewer.runtime.steps && discard(),
    press(caster) {
      const { figure } = viewer, hit = figure.pick(caster);
      if (!hit) return undefined;
      viewer.playback.pauseAt((posedAt = viewer.runtime.steps));
      const before = pointsOf(figure.nodes), gaps = before.map((place) => place.distanceTo(hit.point) / (reach * figure.size));
      const shares = gaps.map((gap) => Math.max(1 - gap, 0) ** 4 * (4 * gap + 1)); // Wendland's C2
      return {
        move(to) {
          const shift = viewer.stage.pointOn(to, hit.point).sub(hit.point);
          figure.posed = Float32Array.from(before.flatMap((place, i) => [...place.clone().addScaledVector(shift, shares[i])]));
        },
        end: () => viewer.changed(),
      };
    },
  });
}
