// A running scene on the stage, and the tool that is in hand.
import * as T from "three";
import { Child, drawing } from "./dom";
import { Figure, Look, Show } from "./figure";
import { empty } from "./mesh";
import { Playback } from "./playback";
import { Props } from "./props";
import { Runtime } from "./runtime";
import { Stage } from "./stage";

const CROWD = 6; // bodies

export interface Drag {
  move?(ray: T.Raycaster): void;
  end?(ray: T.Raycaster): void;
  /** Leave a line on the screen. */
  inks?: boolean;
}

export interface Tool {
  name: string;
  key: string;
  icon: string;
  hint: string;
  /** Laid over the user's choice, for the chosen body. */
  look?(): Partial<Look>;
  enter?(): void;
  leave?(): void;
  panel?(): Child[];
  /** Adds what it shows in the scene. */
  mark?(marks: T.Group): void;
  /** Without a drag, the camera orbits. */
  press?(ray: T.Raycaster): Drag | undefined;
  /** The radius of the ring round the pointer, in metres. */
  reach?(): number | undefined;
  /** In every frame, for what changes in its panel. */
  tick?(): void;
  keys?: Record<string, () => void>;
  /** For the Enter key. */
  confirm?(): void;
}

export class Viewer extends EventTarget {
  readonly stage = new Stage(() => (this.needsDrawing = true));
  readonly ink = drawing("path", {});
  readonly ring = drawing("circle", {});
  readonly playback: Playback;
  figures: Figure[] = [];
  tool?: Tool;
  show: Show = "surface";
  section = { axis: "none", share: 0.5 };
  follows = true;
  body = 0;
  muscle = 0;
  /** The name of one that is being added, to be chosen once it is baked. */
  awaitedMuscle?: string;
  /** The axis across which strokes are repeated, or "none". */
  mirror = "none";
  /** Where it is on the screen, while it is over the stage. */
  pointer?: { x: number; y: number };
  private readonly bodies = new T.Group();
  private readonly marks = new T.Group();
  private readonly props: Props;
  private readonly drags = new Map<number, Drag>();
  private followed = new T.Vector3();
  private needsUpdate = false;
  private needsDrawing = false;

  constructor(readonly runtime: Runtime) {
    super();
    this.playback = new Playback(runtime);
    this.props = new Props(runtime);
    this.stage.scene.add(this.bodies, this.marks, this.props);
    this.stage.setSky(false);
    addEventListener("pointerdown", (event) => this.press(event), true); // before the camera's controls
    addEventListener("pointermove", (event) => this.move(event));
    this.stage.canvas.onpointerleave = () => (this.pointer = undefined);
    this.stage.canvas.ondblclick = (event) => this.chooseAt(event);
    addEventListener("pointerup", (event) => this.lift(event));
    addEventListener("pointercancel", (event) => this.lift(event));
  }

  get figure(): Figure {
    return this.figures[this.body];
  }

  get look(): Look {
    return { show: this.show, muscle: this.muscle, ...this.tool?.look?.() };
  }

  /** The camera and the time stay. */
  load(blob: Uint8Array): void {
    this.runtime.open(blob);
    const isFirst = !this.figures.length, scene = this.runtime.sceneFacts();
    empty(this.bodies);
    this.figures = Array.from({ length: scene.bodies }, (_, i) => this.addFigure(i));
    this.choose(this.body, this.muscle);
    const awaited = this.figure.facts.muscles.indexOf(this.awaitedMuscle ?? "");
    if (awaited >= 0) [this.muscle, this.awaitedMuscle] = [awaited, undefined];
    this.props.build(this.bounds().getSize(new T.Vector3()).length());
    this.stage.setSky(scene.water !== undefined);
    this.playback.begin();
    if (isFirst) this.frame();
  }

  choose(body: number, muscle: number): void {
    const old = this.body;
    this.body = Math.min(body, this.figures.length - 1);
    if (this.body !== old) this.followed = this.center(); // so that the camera does not jump
    this.muscle = Math.max(Math.min(muscle, this.figure.facts.muscles.length - 1), 0);
    this.changed();
  }

  take(tool: Tool): void {
    this.tool?.leave?.();
    this.tool = tool;
    if (this.figure) tool.enter?.();
    this.changed();
  }

  figureAt({ ray }: T.Raycaster): Figure | undefined {
    const hit = this.runtime.castRay(ray);
    return hit ? this.figures[hit.body] : this.figure; // a surface may stand out beyond its cage
  }

  /** One body, or else all of them with the ground below. */
  frame(only?: Figure): void {
    const bounds = only?.bounds() ?? this.bounds(), { ground = Infinity } = this.runtime.sceneFacts();
    if (!only) bounds.min.y = Math.min(bounds.min.y, ground);
    this.stage.frame(bounds);
    this.followed = this.center();
  }

  /** After a change that only the picture shows. */
  redraw(): void {
    this.needsUpdate = true;
  }

  /** After one that the panels show too. */
  changed(): void {
    this.redraw();
    this.dispatchEvent(new Event("change"));
  }

  say(text: string): void {
    this.dispatchEvent(new CustomEvent("say", { detail: text }));
  }

  tick(seconds: number): void {
    if (!this.figure) return;
    if (this.playback.tick(seconds)) this.needsUpdate = true;
    if (this.needsUpdate) this.update();
    if (this.needsUpdate || this.needsDrawing) this.stage.draw();
    this.needsUpdate = this.needsDrawing = false;
    this.placeRing();
    this.tool?.tick?.();
  }

  private placeRing(): void {
    const reach = this.pointer && this.tool?.reach?.();
    const radius = reach ? this.stage.pixelsOf(reach, this.runtime.center(this.body)) : 0;
    for (const [name, value] of Object.entries({ cx: this.pointer?.x ?? 0, cy: this.pointer?.y ?? 0, r: radius })) {
      if (this.ring.getAttribute(name) !== value.toFixed(1)) this.ring.setAttribute(name, value.toFixed(1));
    }
  }

  private chooseAt(event: MouseEvent): void {
    const caster = this.rayOf(event), figure = this.figure && this.figureAt(caster);
    if (figure && figure !== this.figure) this.choose(figure.facts.index, 0);
  }

  private addFigure(index: number, size?: number): Figure {
    const figure = new Figure(this.runtime, this.runtime.bodyFacts(index), () => this.redraw(), size);
    this.bodies.add(figure);
    return figure;
  }

  private bounds(): T.Box3 {
    return this.figures.reduce((box, figure) => box.union(figure.bounds()), new T.Box3());
  }

  /** The chosen body's, or a crowd's. Over a ground the camera keeps its height, so that a fall shows. */
  private center(): T.Vector3 {
    const watched = this.figures.length < CROWD ? [this.figure] : this.figures;
    const sum = watched.reduce((all, { facts }) => all.add(this.runtime.center(facts.index)), new T.Vector3());
    if (this.runtime.sceneFacts().ground !== undefined) sum.y = 0;
    return sum.divideScalar(watched.length);
  }

  private sectionPlane(): T.Plane | undefined {
    const axis = "xyz".indexOf(this.section.axis);
    if (axis < 0) return undefined;
    const { min, max } = this.bounds();
    return new T.Plane(new T.Vector3().setComponent(axis, -1), min.lerp(max, this.section.share).getComponent(axis));
  }

  private update(): void {
    const section = this.sectionPlane(), center = this.center();
    this.figures.forEach((figure, i) => {
      if (this.runtime.isOutdated(figure.facts)) {
        empty(figure.removeFromParent());
        this.figures[i] = this.addFigure(i, figure.size);
        this.dispatchEvent(new Event("change"));
      }
      this.figures[i].update(i === this.body ? { ...this.look, section } : { show: this.show, muscle: 0, section });
    });
    this.props.update();
    empty(this.marks);
    this.tool?.mark?.(this.marks);
    if (this.follows && !this.drags.size) this.stage.glide(center.clone().sub(this.followed));
    if (!this.drags.size) this.followed = center;
  }

  private rayOf(event: MouseEvent): T.Raycaster {
    return this.stage.rayAt(event.clientX, event.clientY);
  }

  private press(event: PointerEvent): void {
    if (event.target !== this.stage.canvas || event.button !== 0 || event.shiftKey || !this.figure) return;
    const drag = this.tool?.press?.(this.rayOf(event));
    if (!drag) return;
    event.stopPropagation();
    this.drags.set(event.pointerId, drag);
    if (drag.inks) this.ink.setAttribute("d", `M${event.clientX} ${event.clientY}`);
    this.move(event);
  }

  private move(event: PointerEvent): void {
    if (event.target === this.stage.canvas) this.pointer = { x: event.clientX, y: event.clientY };
    const drag = this.drags.get(event.pointerId);
    if (!drag) return;
    drag.move?.(this.rayOf(event));
    if (drag.inks) this.ink.setAttribute("d", `${this.ink.getAttribute("d")}L${event.clientX} ${event.clientY}`);
    this.redraw();
  }

  private lift(event: PointerEvent): void {
    const drag = this.drags.get(event.pointerId);
    if (!drag) return;
    this.drags.delete(event.pointerId);
    this.ink.removeAttribute("d");
    drag.end?.(this.rayOf(event));
    this.redraw();
  }
}
