// Has the server write the scene to a file, which the browser then downloads.
import { button, choice, element, remark, toggle } from "../dom";
import { Link } from "../link";
import { Tool, Viewer } from "../viewer";
import { ErrandView } from "./errand";

const FORMATS = {
  glb: "The whole run as an animation, for Blender or a game engine.",
  html: "One page that plays the scene, and works offline.",
  knb: "The baked scene, for a program that embeds the runtime.",
  gif: "A moving picture, from the side that you look from now.",
  mp4: "A film, from the side that you look from now. It needs ffmpeg.",
  png: "A picture of the last frame, from the side that you look from now.",
};
type Format = keyof typeof FORMATS;

const PICTURES: Format[] = ["gif", "mp4", "png"];
const MILLISECONDS_TO_SAVE = 60000;

export function exportTool(viewer: Viewer, link: Link): Tool {
  const errand = new ErrandView(link, "export");
  let format: Format = "glb", isAlone = false;
  const canBeAlone = () => viewer.figures.length > 1 && format !== "html" && format !== "knb";

  /** It goes on when another tool is taken. */
  async function start(): Promise<void> {
    const download = `${document.body.dataset.title!.replace(/\.\w+$/, "")}.${format}`;
    const file = await link.export({
      format,
      body: isAlone && canBeAlone() ? viewer.figure.facts.name : undefined,
      view: PICTURES.includes(format) ? viewer.stage.angles().join() : undefined,
    });
    if (!file) return;
    const href = URL.createObjectURL(file);
    element("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_SAVE);
    viewer.say(`${download} is among your browser's downloads.`);
  }

  return {
    name: "Export", key: "E", icon: "M12 4v11M7 10l5 5 5-5M5 20h14",
    hint: "The file has your edits and the sliders as they are, but no grabs or cuts.",
    tick: () => errand.tick(),
    panel: () => errand.isRunning ? errand.controls() : [
      choice(Object.keys(FORMATS) as Format[], format, (chosen) => {
        format = chosen;
        viewer.changed();
      }),
      remark(FORMATS[format]),
      canBeAlone() && toggle("Alone", isAlone, (isOn) => (isAlone = isOn), "only the chosen body"),
      button("Make the file", () => start().catch((problem: Error) => viewer.say(problem.message))),
      ...errand.controls(),
    ],
  };
}
