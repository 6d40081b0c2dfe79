// A control for each kn.param. A value is only tried, until it is saved among the edits.
import { Child, Range, button, element, remark, row, slider, toggle } from "./dom";
import { Link, Slider } from "./link";
import { nameAFile } from "./tools/common";

type Saved = Record<string, string>;

const PATH = ["params"];

function rangeOf({ kind, usual, range }: Slider): Range {
  const middle = Number(usual), step = kind === "integer" && Math.abs(middle) > 10 ? 1 : undefined;
  const [low, high] = range ?? (middle ? [middle / 4, middle * 3].sort((a, b) => a - b) : [-1, 1]);
  return step ? { low: Math.ceil(low), high, step } : { low, high };
}

/** What is the same as the script's is left out, so that it follows the script. */
async function save(link: Link): Promise<void> {
  const { tried } = link, usual = new Map(link.scene!.sliders.map((s) => [s.name, s.usual]));
  const isUsual = ([name, value]: [string, string]) => value === usual.get(name) || Number(value) === Number(usual.get(name));
  const isSaved = await link.changeWhole<Saved>(PATH, (old) => {
    const kept = Object.entries({ ...old, ...Object.fromEntries(tried) }).filter((pair) => !isUsual(pair));
    return kept.length ? Object.fromEntries(kept) : undefined;
  });
  if (isSaved) link.set(new Map());
}

export function paramControls(link: Link): Child[] {
  const sliders = link.scene?.sliders ?? [], isTrying = link.tried.size > 0;
  const controls = sliders.map((s) => {
    const value = link.tried.get(s.name) ?? s.value;
    const set = (given: string | number | boolean) => link.set(new Map(link.tried).set(s.name, String(given)));
    if (s.kind === "boolean") return toggle(s.name, value === "true", set);
    if (s.kind === "integer" || s.kind === "float") return slider(s.name, Number(value), rangeOf(s), set);
    const box = element("input", { value, ariaLabel: s.name, onchange: () => set(box.value) });
    return row(s.name, box);
  });
  const forget = () => {
    if (sliders.some((s) => s.saved !== undefined)) void link.changeWhole(PATH, () => undefined);
    link.set(new Map());
  };
  return [
    ...controls,
    isTrying && (link.scene?.file ? button("Save these values", () => void save(link)) : remark(nameAFile())),
    (isTrying || sliders.some((s) => s.saved !== undefined)) && button("Back to the script's", forget),
  ];
}
