// Chooses the clip that a rigged body plays.
import { button, element, remark } from "../dom";
import { Link } from "../link";
import { Tool, Viewer } from "../viewer";
import { guarded } from "./common";

const PATH = ["clip"];

export function clipTool(viewer: Viewer, link: Link): Tool {
  function choose(name?: string): void {
    void link.change(PATH, () => name);
    viewer.playback.pauseAt(0);
    viewer.playback.isPlaying = true;
  }

  return guarded(viewer, link, "animation", {
    name: "Clip", key: "L", icon: "M4 5h16v14H4zM10 9l5 3-5 3z",
    hint: "Choose the clip that the body's skeleton plays.",
    panel() {
      const { clips } = viewer.figure.facts, chosen = link.read<string>(...PATH);
      if (!clips.length) {
        return [remark("This body plays no clips. It needs a rigged kn.mesh, animation = kn.clip {} in the script, and no gait.")];
      }
      return [element("div", { className: "list" },
        Object.assign(button("As in the script", () => choose()), { ariaPressed: String(chosen === undefined) }),
        ...clips.map(({ name, duration }) =>
          element("button", { ariaLabel: name, ariaPressed: String(name === chosen), onclick: () => choose(name) },
            element("span", {}, name), element("small", {}, `${duration.toFixed(2)} s`))))];
    },
  });
}
