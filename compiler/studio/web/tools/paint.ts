// Paints a field on the body, as a tint that lies over its own colours and textures.
import { MathUtils } from "three";
import { cssOf, levelOn, valuesOf } from "../colors";
import { Coat, Dab } from "../dabs";
import { Child, button, choice, remark, slider, toggle } from "../dom";
import { Tint } from "../figure";
import { Link } from "../link";
import { Field } from "../runtime";
import { Drag, Tool, Viewer } from "../viewer";
import { BRUSHES, Brush, Stroke } from "./brush";
import { guarded, mirrorChoice, rewind } from "./common";
import { inMuscle, muscleControls } from "./muscles";
import { PAINTS, Paint, PaintName, isOfMuscle, objectToPaint, pathOfDabs } from "./paints";
import { addSamples } from "./samples";

const MOST_DABS = 20000;
const NAMES = Object.keys(PAINTS) as PaintName[];

class Painter {
  name: PaintName = "phase";
  size = 0.05;
  private kind: Brush["kind"] = "stroke";
  private wipes = false;
  private fills = false;
  private readonly values = new Map<PaintName, number>();
  /** Strokes that are not saved yet. */
  private readonly wet = new Set<Stroke>();
  private kept?: { name: PaintName; coat: Coat };

  constructor(private readonly viewer: Viewer, private readonly link: Link) {}

  get isOnCage(): boolean {
    return this.kind !== "stroke";
  }

  get obstacle(): Child[] | undefined {
    return objectToPaint(this.viewer, this.link, this.name);
  }

  private get paint(): Paint {
    return PAINTS[this.name];
  }

  private get value(): number {
    return this.values.get(this.name) ?? this.paint.first;
  }

  private get isFilling(): boolean {
    return this.fills && isOfMuscle(this.paint);
  }

  private get coat(): Coat {
    const { name, paint, viewer: { figure: { facts } } } = this;
    if (this.kept?.name !== name || this.kept.coat.facts !== facts) {
      this.kept = { name, coat: new Coat(facts, (value) => levelOn(paint, value)) };
    }
    return this.kept.coat;
  }

  /** A muscle's field shows wherever it is not bare, whoever made it so. Other fields show only their paint. */
  tint(): Tint {
    const { viewer, link, paint } = this, saved = link.read<Dab[]>(...pathOfDabs(viewer, paint)) ?? [];
    const coat = this.coat.show([...new Set([...saved, ...[...this.wet].flatMap((stroke) => stroke.dabs)])]);
    if (!isOfMuscle(paint)) return { ramp: paint, cover: coat.cover, paint: coat.paint };
    const baked = valuesOf(viewer.runtime, viewer.figure.facts, this.name as Field, viewer.muscle)!;
    const isBaked = !this.wet.size && link.status === "Up to date";
    const isFilled = link.read(...inMuscle(viewer, paint.key)) !== undefined;
    const cover = baked.map((value, i) => (isFilled ? 1 : Math.max(coat.cover[i], Math.min(2 * Math.abs(value - paint.bare!), 1))));
    const levels = baked.map((value, i) => (isBaked ? levelOn(paint, value) : coat.paint[i] + (1 - coat.cover[i]) * levelOn(paint, value)));
    return { ramp: paint, cover, paint: levels.map((level, i) => level * cover[i]) };
  }

  begin(): Drag {
    const { viewer, kind } = this, { figure } = viewer, value = this.wipes && !this.isFilling ? undefined : this.value;
    const stroke = new Stroke(figure, { kind, radius: this.size * figure.size, value, mirror: viewer.mirror }, this.coat.spacing);
    viewer.playback.pauseAt(viewer.runtime.steps);
    this.wet.add(stroke);
    return {
      move: (ray) => stroke.move(ray),
      end: () => void this.dry(stroke.dabs).then(() => {
        this.wet.delete(stroke);
        viewer.redraw();
      }),
    };
  }

  panel(): Child[] {
    const { viewer, link, paint, obstacle } = this;
    const set = (change: object) => (Object.assign(this, change), viewer.changed());
    const fields = choice(NAMES, this.name, (name) => set({ name }));
    if (obstacle) return [fields, ...obstacle];
    const path = pathOfDabs(viewer, paint), isWiping = this.wipes && !this.isFilling;
    const samples = isOfMuscle(paint) ? inMuscle(viewer, paint.key) : undefined;
    return [
      fields, remark(paint.about),
      ...(samples ? muscleControls(viewer, link) : []),
      choice(BRUSHES, this.kind, (kind) => set({ kind })),
      this.name !== "pin" && !isWiping && slider("Value", this.value, { ...paint, css: cssOf(paint) },
        (value) => this.values.set(this.name, MathUtils.clamp(value, paint.low, paint.high))),
      !this.isOnCage && slider("Size", this.size, { low: 0.01, high: 0.3 }, (size) => (this.size = MathUtils.clamp(size, 0.002, 2))),
      mirrorChoice(viewer),
      !this.isFilling && toggle("Erase", this.wipes, (wipes) => set({ wipes })),
      samples && toggle("Fill", this.fills, (fills) => set({ fills }), "between strokes"),
      link.read(...path) !== undefined && button(`Clear ${this.name}`, () => link.change(path, () => undefined)),
      samples && link.read(...samples) !== undefined && button("Clear the fill", () => link.change(samples, () => undefined)),
    ];
  }

  /** Paint that has all been wiped away is dropped, since a pin must hold something. */
  private async dry(dabs: Dab[]): Promise<void> {
    const { viewer, link, coat } = this, least = this.name === "pin" ? 0.55 : 0.01;
    if (!dabs.length) return;
    if (this.isFilling) {
      const nodes = dabs.flatMap((dab) => [...coat.sharesOf(dab)].filter(([, share]) => share > 0.5).map(([node]) => node));
      return addSamples(viewer, link, this.name as Field, [...new Set(nodes)], this.value);
    }
    await link.change<Dab[]>(pathOfDabs(viewer, this.paint), (old = []) => {
      const all = [...old, ...dabs];
      if (all.length > MOST_DABS) throw new Error(`A field holds ${MOST_DABS} dabs. Clear it, and use a larger brush.`);
      return coat.show(all).cover.some((each) => each > least) ? all : undefined;
    });
  }
}

export function paintTool(viewer: Viewer, link: Link): Tool {
  const painter = new Painter(viewer, link);
  const resize = (factor: number) => {
    painter.size = MathUtils.clamp(painter.size * factor, 0.01, 0.3);
    viewer.changed();
  };

  return guarded(viewer, link, undefined, {
    name: "Paint", key: "P", icon: "M20 4L10 14M10 14c-3-1-4 1-4 3 0 1-1 2-2 3 4 1 8-1 6-6",
    hint: "Paint on the body. The keys [ and ] change the size of the brush.",
    keys: { "[": () => resize(0.8), "]": () => resize(1.25) },
    enter() {
      if (viewer.figure.facts.material === "cloth" && painter.obstacle) painter.name = "pin";
      rewind(viewer);
    },
    look: () => (painter.obstacle ? { show: "surface" } : { show: "surface", tint: () => painter.tint(), hasWires: painter.isOnCage }),
    reach: () => (painter.obstacle || painter.isOnCage ? undefined : painter.size * viewer.figure.size),
    panel: () => painter.panel(),
    press: (first) => (!painter.obstacle && viewer.figure.pick(first, painter.isOnCage) ? painter.begin() : undefined),
  });
}
