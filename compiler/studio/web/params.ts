// A control for each kn.param. They are for trying values: the script keeps its defaults.
import { Child, Range, button, element, row, slider, toggle } from "./dom";
import { Link, Slider } from "./link";

function rangeOf({ kind, usual, range }: Slider): Range {
  const middle = Number(usual), step = kind === "integer" && Math.abs(middle) > 10 ? 1 : undefined;
  const [low, high] = range ?? (middle ? [middle / 4, middle * 3].sort((a, b) => a - b) : [-1, 1]);
  return step ? { low: Math.ceil(low), high, step } : { low, high };
}

export function paramControls(link: Link): Child[] {
  const sliders = link.scene?.sliders ?? [];
  const values = new Map(sliders.filter((s) => s.value !== s.usual).map((s) => [s.name, s.value]));
  const controls = sliders.map((s) => {
    const set = (value: string | number | boolean) =>
      link.set([...values.set(s.name, String(value))].map((pair) => pair.join("=")));
    if (s.kind === "boolean") return toggle(s.name, s.value === "true", set);
    if (s.kind === "integer" || s.kind === "float") return slider(s.name, Number(s.value), rangeOf(s), set);
    const box = element("input", { value: s.value, ariaLabel: s.name, onchange: () => set(box.value) });
    return row(s.name, box);
  });
  return sliders.length ? [...controls, button("Back to the script's", () => link.set([]))] : [];
}
