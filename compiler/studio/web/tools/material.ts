// The chosen body's material: its kind, its preset and its main numbers.
import { Child, Range, button, choice, dial, menu, remark, row, toggle } from "../dom";
import { Link } from "../link";
import { Tool, Viewer } from "../viewer";
import { guarded } from "./common";
import { objectToDents, objectToTearing } from "./obstacles";

/** "none" takes away what the script gives. */
type Changes = Record<string, number | string | undefined>;
type Dial = Range & { label: string; about: string; least: number; most: number };

const PATH = ["material"];

/** `low` and `high` are the slider's, and `least` and `most` the schema's. */
const DIALS = {
  sag: { label: "Sag", low: 0.001, high: 0.3, isLog: true, least: 1e-6, most: 1, about: "The share by which it gives under its own weight. More is softer." },
  damping: { label: "Damping", low: 0, high: 40, least: 0, most: 1e6, about: "How fast its wobbles die away, in 1/s." },
  density: { label: "Density", low: 10, high: 10000, isLog: true, least: 1e-3, most: 1e6, about: "In kg/m³. Water has 1000." },
  poisson: { label: "Poisson", low: 0, high: 0.49, step: 0.01, least: 0, most: 0.49, about: "Near 0.5 it keeps its volume." },
  weight: { label: "Weight", low: 0.01, high: 2, isLog: true, least: 1e-4, most: 1e4, about: "In kg/m²." },
  bending_length: { label: "Bending", low: 0.003, high: 0.3, isLog: true, least: 0, most: 100, about: "In metres. More gives wider folds." },
  shear: { label: "Shear", low: 0.005, high: 1, isLog: true, least: 0, most: 1, about: "Its stiffness on the bias. A film has 1." },
  yield: { label: "Yield", low: 0.005, high: 1, isLog: true, least: 0, most: 1e6, about: "The stretch past which it keeps its new shape." },
  tear: { label: "Tear at", low: 0.02, high: 5, isLog: true, least: 1e-3, most: 1e6, about: "The stretch at which it parts: 0.5 is half as long again." },
} satisfies Record<string, Dial>;
type Name = keyof typeof DIALS;

const DIALS_OF: Record<string, Name[]> = {
  soft: ["sag", "damping", "density"],
  elastic: ["sag", "poisson", "density"],
  cloth: ["weight", "bending_length", "shear", "damping"],
};

export function materialTool(viewer: Viewer, link: Link): Tool {
  const edited = () => link.read<Changes>(...PATH) ?? {};
  const valueOf = (name: string) => (edited()[name] === "none" ? undefined : edited()[name] ?? link.body?.material[name]);
  const update = (changes: Changes) => link.change<Changes>(PATH, (old) => ({ ...old, ...changes }));

  function dialFor(name: Name): Child {
    const spec: Dial = DIALS[name], value = valueOf(name) ?? (name === "sag" ? viewer.figure.facts.sag || 0.02 : spec.low);
    if (typeof value !== "number") return row(spec.label, remark("It varies over the body."));
    return Object.assign(dial(spec.label, value, spec, (given) => {
      if (given >= spec.least && given <= spec.most) return void update({ [name]: given, ...(name === "sag" && { young: undefined }) });
      viewer.say(`${spec.label} must be from ${spec.least} to ${spec.most}.`);
      viewer.changed();
    }), { title: spec.about });
  }

  /** One that a material may do without. */
  function option(label: string, name: Name, first: number, objection?: string): Child[] {
    const isOn = valueOf(name) !== undefined;
    if (name === "yield" && valueOf("preset") === "clay") return [dialFor(name)];
    if (objection && !isOn) return [row(label, remark(objection))];
    return [toggle(label, isOn, (wanted) => update({ [name]: wanted ? first : "none" })), isOn && dialFor(name)];
  }

  /** A preset replaces the numbers that were set by hand. */
  function presetMenu(presets: string[]): Child {
    const now = presets.indexOf(String(valueOf("preset"))), names = now < 0 ? ["none", ...presets] : presets;
    return menu("Preset", names, Math.max(now, 0), (i) => {
      const objection = names[i] === "clay" && objectToDents(link);
      if (!objection) return void link.change<Changes>(PATH, (old = {}) => ({ kind: old.kind, tear: old.tear, preset: names[i] }));
      viewer.say(`${objection} So it cannot be clay.`);
      viewer.changed();
    });
  }

  return guarded(viewer, link, undefined, {
    name: "Material", key: "M", icon: "M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9",
    hint: "Change the material while the scene plays. Each slider has a tooltip.",
    enter: () => (viewer.playback.isPlaying = true),
    panel() {
      const { material } = viewer.figure.facts, presets = link.scene?.presets[material];
      return [
        material !== "cloth" && choice(["soft", "elastic"], material, (kind) => kind !== material
          && link.change<Changes>(PATH, (old = {}) => ({ kind, sag: old.sag, density: old.density, tear: old.tear }))),
        presets && presetMenu(presets),
        ...DIALS_OF[material].map(dialFor),
        ...(material === "elastic" ? option("Dents", "yield", 0.05, objectToDents(link)) : []),
        ...option("Tears", "tear", 0.5, objectToTearing(link)),
        link.read(...PATH) !== undefined && button("Back to the script's material", () => link.change(PATH, () => undefined)),
      ];
    },
  });
}
