// Chooses, adds and removes muscles, for the tools that work on one.
import { Child, button, element, menu, remark } from "../dom";
import { Graph, Link } from "../link";
import { Viewer } from "../viewer";

const FIRST_GRAPH: Partial<Graph> = { period: 1, along: [[0, 1.2], [0.5, 0.7]] };
const MOST_MUSCLES = 64;

/** The path of edits to the chosen muscle. */
export function inMuscle(viewer: Viewer, ...path: string[]): string[] {
  return ["muscles", viewer.figure.facts.muscles[viewer.muscle], ...path];
}

/** Those that a gait has made are in the blob, but are not the scene's to edit. */
export function hasMuscle(viewer: Viewer, link: Link): boolean {
  return viewer.muscle < Math.min(link.body?.muscles.length ?? 0, viewer.figure.facts.muscles.length);
}

function addMuscle(viewer: Viewer, link: Link): void {
  const baked = viewer.figure.facts.muscles;
  link.change<Record<string, unknown>>(["muscles"], (old = {}) => {
    let number = baked.length + 1;
    while (baked.includes(`muscle${number}`) || Object.hasOwn(old, `muscle${number}`)) number++;
    viewer.awaitedMuscle = `muscle${number}`;
    return { ...old, [viewer.awaitedMuscle]: { graph: FIRST_GRAPH } };
  });
}

export function muscleControls(viewer: Viewer, link: Link): Child[] {
  const { muscles } = viewer.figure.facts, add = button("Add a muscle", () => addMuscle(viewer, link));
  if (!hasMuscle(viewer, link)) return [remark("This body has no muscle yet."), add];
  const drop = button("Drop its edits", () => link.change(inMuscle(viewer), () => undefined));
  drop.title = "A muscle that was added here is removed. One from the script goes back to how it is written.";
  drop.disabled = link.read(...inMuscle(viewer)) === undefined;
  add.disabled = muscles.length >= MOST_MUSCLES;
  return [
    menu("Muscle", muscles, viewer.muscle, (i) => viewer.choose(viewer.body, i)),
    element("div", { className: "choice" }, add, drop),
  ];
}
