// The panels that do not belong to a tool: the list of bodies, and the view.
import { rampOf } from "./colors";
import { Child, button, choice, element, legend, menu, row, slider, toggle } from "./dom";
import { SHOWS, scaleOf } from "./figure";
import { SIDES, Side } from "./stage";
import { Viewer } from "./viewer";

const LONGEST_LIST = 200; // bodies; more go in a menu
const OF_ANY_BODY: readonly string[] = ["surface", "cage", "strain"];

export function bodyList(viewer: Viewer): Child {
  const { figures } = viewer;
  if (figures.length > LONGEST_LIST) {
    return menu("Body", figures.map((each) => each.facts.name), viewer.body, (i) => viewer.choose(i, 0));
  }
  return element("div", { id: "bodies" }, ...figures.map(({ facts }, i) => {
    const swatch = element("i");
    swatch.style.background = `rgb(${facts.color.slice(0, 3).join()})`;
    return element("button", { ariaLabel: facts.name, ariaPressed: String(i === viewer.body), onclick: () => viewer.choose(i, 0) },
      swatch, element("span", {}, facts.name),
      element("small", {}, facts.nodeCount ? `${facts.material}, ${facts.nodeCount} nodes` : facts.material));
  }));
}

export function viewControls(viewer: Viewer): Child[] {
  const scale = scaleOf(viewer.look.show), { muscles } = viewer.figure.facts, isOwnLook = !viewer.tool?.look;
  const hasMuscles = viewer.figures.some(({ facts }) => facts.muscles.length);
  const shows = SHOWS.filter((show) => hasMuscles || show === viewer.show || OF_ANY_BODY.includes(show));
  const setAndRebuild = (change: Partial<Viewer>) => Object.assign(viewer, change).changed();
  return [
    element("div", { className: "choice" }, ...(Object.keys(SIDES) as Side[]).map((side, i) =>
      Object.assign(button(side, () => viewer.stage.turnTo(side)), { title: `Look from there (${i + 1})` }))),
    isOwnLook && muscles.length > 1 && menu("Muscle", muscles, viewer.muscle, (i) => viewer.choose(viewer.body, i)),
    isOwnLook && choice(shows, viewer.show, (show) => setAndRebuild({ show })),
    scale && legend(rampOf(scale)),
    element("div", { className: "row" }, element("span", {}, "Section"),
      choice(["none", "x", "y", "z"], viewer.section.axis, (axis) => setAndRebuild({ section: { axis, share: 0.5 } }))),
    viewer.section.axis !== "none" && slider("At", viewer.section.share, { low: 0, high: 1 }, (share) => {
      viewer.section.share = share;
      viewer.redraw();
    }),
    toggle("Follow", viewer.follows, (isOn) => (viewer.follows = isOn)),
    row("Frame", button("All", () => viewer.frame(), "A"), button("Body", () => viewer.frame(viewer.figure), "B")),
  ];
}
