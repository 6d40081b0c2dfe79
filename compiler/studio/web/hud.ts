// All that lies over the stage: tools, panels, the clock, messages, and their keys.
import { Child, button, drawing, element, icon, keycap, setChildren } from "./dom";
import { Link } from "./link";
import { bodyList, viewControls } from "./panels";
import { paramControls } from "./params";
import { PlaceReadout } from "./place";
import { SIDES, Side } from "./stage";
import { Tool, Viewer } from "./viewer";

const PLAY = "M8 5v14l11-7z", PAUSE = "M9 5v14M15 5v14";
const MILLISECONDS_OF_A_MESSAGE = 4000;

function section(title: string, ...children: Child[]): Child {
  return children.some(Boolean) && element("section", {}, element("h2", {}, title), ...children);
}

function iconButton(label: string, key: string, path: string, onclick: () => void): HTMLElement {
  return element("button", { onclick, ariaLabel: label, title: `${label} (${key})` }, icon(path));
}

export class Hud {
  private readonly rail = element("nav", { className: "card" });
  private readonly panel = element("aside", { className: "card" });
  private readonly hint = element("div", { id: "hint" });
  private readonly error = element("pre", { id: "error", role: "alert" });
  private readonly message = element("div", { id: "message", role: "status", hidden: true });
  private readonly play = iconButton("Play or pause", "Space", PLAY, () => this.togglePlay());
  private readonly scrubber = element("input", { type: "range", min: "0", ariaLabel: "Step" });
  private readonly clock = element("output", { id: "clock" });
  private readonly work = element("small");
  private readonly place: PlaceReadout;
  private isStale = true;
  private isHeld = false;
  private messageTimer = 0;

  constructor(private readonly viewer: Viewer, private readonly tools: Tool[], private readonly link?: Link) {
    const { playback } = viewer;
    this.place = new PlaceReadout(viewer);
    const transport = element("footer", { className: "card" },
      iconButton("To the start", "Home", "M6 5v14M19 5v14L9 12z", () => playback.pauseAt(0)),
      iconButton("Step back", "←", "M15 6l-6 6 6 6", () => playback.pauseAt(playback.step - 1)),
      this.play,
      iconButton("Step on", "→", "M9 6l6 6-6 6", () => playback.pauseAt(playback.step + 1)),
      this.scrubber, this.clock);
    this.scrubber.oninput = () => playback.pauseAt(this.scrubber.valueAsNumber);
    document.body.append(viewer.stage.canvas, drawing("svg", { id: "ink" }, viewer.ink, viewer.ring), this.rail,
      this.panel, transport, this.hint, this.place.element, this.error, this.message);
    viewer.addEventListener("change", () => (this.isStale = true));
    viewer.addEventListener("say", (event) => this.say((event as CustomEvent<string>).detail));
    addEventListener("keydown", (event) => this.obey(event));
    addEventListener("pointerdown", (event) => (this.isHeld = event.target !== viewer.stage.canvas), true);
    for (const name of ["pointerup", "pointercancel"]) addEventListener(name, () => (this.isHeld = false));
  }

  /** Panels are not rebuilt under the user's hand. */
  tick(): void {
    const { playback, runtime, figure } = this.viewer;
    if (this.isStale && !this.isHeld && !this.panel.querySelector(":is(input:not([type]), [type=number]):focus")) this.build();
    if (this.link) this.tellWork(this.link);
    if (!figure) return;
    this.place.tick();
    this.play.querySelector("path")!.setAttribute("d", playback.isPlaying ? PAUSE : PLAY);
    this.scrubber.max = `${playback.lastStep}`;
    this.scrubber.value = `${playback.step}`;
    const time = `${(runtime.steps * playback.seconds).toFixed(2)} s · step ${runtime.steps}`;
    if (this.clock.value !== time) this.clock.value = time;
    this.clock.title = playback.isPlaying ? "" : `state ${runtime.hash}`;
  }

  private build(): void {
    const { viewer, link } = this, { tool } = viewer, focused = document.activeElement?.ariaLabel;
    this.isStale = false;
    setChildren(this.rail,
      element("h1", { title: document.body.dataset.title }, document.body.dataset.title),
      link && element("div", { id: "status", className: link.status.split(" ")[0].toLowerCase() }, link.status, this.work),
      ...this.tools.map((each) => element("button",
        { onclick: () => viewer.take(each), ariaLabel: each.name, ariaPressed: String(each === tool) },
        icon(each.icon), element("span", {}, each.name), keycap(each.key))),
      link && element("hr"),
      link && Object.assign(button("Undo", () => link.undo(), "Ctrl Z"), { disabled: !link.done.length }),
      link && Object.assign(button("Redo", () => link.redo(), "Ctrl Y"), { disabled: !link.undone.length }));
    this.panel.hidden = !viewer.figure;
    if (viewer.figure) {
      const scrolled = this.panel.querySelector("#bodies")?.scrollTop ?? 0;
      setChildren(this.panel,
        section("Bodies", bodyList(viewer)),
        section(tool?.name ?? "", ...(tool?.panel?.() ?? [])),
        link && section("Parameters", ...paramControls(link)),
        section("View", ...viewControls(viewer)),
        section("Warnings", !!link?.report.warnings && element("pre", {}, link.report.warnings)));
      this.panel.querySelector("#bodies")?.scrollTo(0, scrolled);
    }
    this.hint.textContent = `${tool?.hint}\nRight-drag orbits, Shift-drag pans, and the wheel zooms.`;
    this.error.textContent = link?.report.error ?? "";
    this.error.hidden = !link?.report.error;
    [...this.panel.querySelectorAll<HTMLElement>("[type=range]")].find((each) => each.ariaLabel === focused)?.focus();
  }

  /** Of a bake, or of training that goes on behind another tool. */
  private tellWork({ baking, errands: { training } }: Link): void {
    const text = baking?.work ? baking.work : training.state === "running" ? `training, ${Math.round(100 * training.share)}%` : "";
    if (this.work.textContent !== text) this.work.textContent = text;
  }

  private togglePlay(): void {
    this.viewer.playback.isPlaying = !this.viewer.playback.isPlaying;
  }

  private say(text: string): void {
    this.message.textContent = text;
    this.message.hidden = false;
    clearTimeout(this.messageTimer);
    this.messageTimer = setTimeout(() => (this.message.hidden = true), MILLISECONDS_OF_A_MESSAGE);
  }

  private obey(event: KeyboardEvent): void {
    const { viewer, link } = this, { playback } = viewer, target = event.target as HTMLElement;
    const key = (event.ctrlKey || event.metaKey ? "Ctrl " : "") + event.key.toUpperCase();
    if (target.matches("input:not([type=range], [type=checkbox]), select")) {
      if (key === "ENTER" || key === "ESCAPE") target.blur();
      return;
    }
    const actions: Record<string, (() => void) | undefined> = {
      ...Object.fromEntries(this.tools.map((tool) => [tool.key, () => viewer.take(tool)])),
      " ": () => this.togglePlay(),
      HOME: () => playback.pauseAt(0),
      ARROWLEFT: () => playback.pauseAt(playback.step - 1),
      ARROWRIGHT: () => playback.pauseAt(playback.step + 1),
      ...Object.fromEntries(Object.keys(SIDES).map((side, i) => [i + 1, () => viewer.stage.turnTo(side as Side)])),
      ...viewer.tool?.keys,
      A: () => viewer.frame(),
      B: () => viewer.frame(viewer.figure),
      X: () => this.place.copy(),
      ENTER: viewer.tool?.confirm && (() => viewer.tool?.confirm?.()),
      "Ctrl Z": () => (event.shiftKey ? link?.redo() : link?.undo()),
      "Ctrl Y": () => link?.redo(),
    };
    const isSliding = target.matches("[type=range]") && key.startsWith("ARROW");
    if (!actions[key] || !viewer.figure || event.altKey || isSliding) return;
    event.preventDefault();
    actions[key]();
  }
}
