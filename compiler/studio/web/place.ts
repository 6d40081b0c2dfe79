// Tells the place under the pointer, in the form that a script takes.
import { Plane, Raycaster, Vector3 } from "three";
import { element, keycap, setChildren } from "./dom";
import { Viewer } from "./viewer";

const MILLISECONDS_BETWEEN_LOOKS = 100;

/** To about a thousandth of `size`. */
function written(place: Vector3, size: number): string {
  const digits = Math.min(Math.max(3 - Math.round(Math.log10(size)), 0), 9);
  return `{ ${[...place].map((each) => Number(each.toFixed(digits))).join(", ")} }`;
}

export class PlaceReadout {
  readonly element = element("output", { id: "place", hidden: true });
  private text = "";
  private seen = "";
  private lookedAt = 0;

  constructor(private readonly viewer: Viewer) {}

  tick(): void {
    const { pointer, runtime, stage } = this.viewer, now = performance.now();
    const state = [pointer?.x, pointer?.y, runtime.steps, ...stage.camera.position, this.viewer.figure.id].join();
    if (state === this.seen || now - this.lookedAt < MILLISECONDS_BETWEEN_LOOKS) return;
    [this.seen, this.lookedAt, this.text] = [state, now, ""];
    if (pointer) this.look(stage.rayAt(pointer.x, pointer.y));
    this.element.hidden = !this.text;
  }

  copy(): void {
    const { text, viewer } = this;
    if (!text) return viewer.say("Point at a body or at the ground first.");
    Promise.resolve().then(() => navigator.clipboard.writeText(text))
      .then(() => viewer.say(`Copied ${text}`), () => viewer.say(`The browser would not copy it. The place is ${text}`));
  }

  private look(caster: Raycaster): void {
    const { viewer } = this, figure = viewer.figureAt(caster), hit = figure?.pick(caster);
    const { ground } = viewer.runtime.sceneFacts(), { size } = figure ?? viewer.figure;
    const floor = ground === undefined ? null : caster.ray.intersectPlane(new Plane(new Vector3(0, 1, 0), -ground), new Vector3());
    const point = hit?.point ?? floor;
    if (!point) return;
    this.text = written(hit?.rest ?? point, size);
    setChildren(this.element, element("b", {}, hit ? figure!.facts.name : "ground"),
      hit?.rest && element("span", {}, `rest ${this.text}`),
      element("span", {}, `world ${written(point, size)}`), element("span", {}, keycap("X"), " copies"));
  }
}
