// Builds elements. Text only ever goes in as text, since names and messages come from the scene.
export type Child = Node | string | false | undefined;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K, properties: Partial<HTMLElementTagNameMap[K]> = {}, ...children: Child[]
): HTMLElementTagNameMap[K] {
  return setChildren(Object.assign(document.createElement(tag), properties), ...children);
}

export function setChildren<E extends Element>(parent: E, ...children: Child[]): E {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return parent;
}

export function drawing(tag: string, attributes: Record<string, string | number>, ...children: Child[]): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return setChildren(made, ...children);
}

/** From a path in a square of 24. */
export function icon(path: string): SVGElement {
  return drawing("svg", { viewBox: "0 0 24 24", class: "icon" }, drawing("path", { d: path }));
}

export function keycap(key: string): HTMLElement {
  return element("kbd", {}, key);
}

export function button(label: string, onclick: () => void, key?: string): HTMLButtonElement {
  return element("button", { onclick, ariaLabel: label }, label, key && keycap(key));
}

export function row(label: string, ...children: Child[]): HTMLElement {
  return element("label", { className: "row" }, element("span", label.length > 9 ? { title: label } : {}, label), ...children);
}

export function remark(text: string): HTMLElement {
  return element("p", { className: "remark" }, text);
}

/** A row of buttons, of which one is on. */
export function choice<V extends string>(values: readonly V[], chosen: V, choose: (value: V) => void): HTMLElement {
  const buttons = values.map((value) => button(value, () => {
    buttons.forEach((each, i) => (each.ariaPressed = String(values[i] === value)));
    choose(value);
  }));
  buttons.forEach((each, i) => (each.ariaPressed = String(values[i] === chosen)));
  return element("div", { className: "choice" }, ...buttons);
}

export function menu(label: string, names: string[], chosen: number, choose: (index: number) => void): HTMLElement {
  const select = element("select", { ariaLabel: label, onchange: () => (select.blur(), choose(select.selectedIndex)) },
    ...names.map((name, i) => element("option", { selected: i === chosen }, name)));
  return row(label, select);
}

export function legend({ low, high, css }: Range): HTMLElement {
  const bar = element("i");
  bar.style.background = css ?? "";
  return element("div", { className: "legend" }, `${low}`, bar, `${high}`);
}

export interface Range {
  low: number;
  high: number;
  step?: number;
  css?: string;
  /** Equal ratios are equally far apart on it. */
  isLog?: boolean;
}

/** With a box for typing a number that is finer, or out of its range. */
export function slider(label: string, value: number, range: Range, set: (value: number) => void): HTMLElement {
  const toBar = (given: number) => (range.isLog ? Math.log(given) : given), [low, high] = [range.low, range.high].map(toBar);
  const step = range.isLog ? "any" : range.step ?? 10 ** Math.floor(Math.log10((high - low) / 100));
  const bar = element("input", { type: "range", min: `${low}`, max: `${high}`, step: `${step}`, ariaLabel: label });
  const box = element("input", { type: "number", step: "any", ariaLabel: `${label}, typed` });
  box.value = `${Number(value.toPrecision(4))}`;
  bar.value = `${Math.max(toBar(value), low)}`;
  bar.oninput = () => {
    box.value = range.isLog ? `${Number(Math.exp(bar.valueAsNumber).toPrecision(2))}` : bar.value;
    set(box.valueAsNumber);
  };
  box.onchange = () => {
    if (!Number.isFinite(box.valueAsNumber)) return;
    bar.value = `${Math.max(toBar(box.valueAsNumber), low)}`;
    set(box.valueAsNumber);
  };
  if (range.css) bar.style.background = range.css;
  return row(label, bar, box);
}

/** A slider that tells its value once, when it is let go. */
export function dial(label: string, value: number, range: Range, save: (value: number) => void): HTMLElement {
  const control = slider(label, value, range, (given) => (value = given));
  control.onchange = () => save(value);
  return control;
}

export function toggle(label: string, checked: boolean, set: (isOn: boolean) => void, more?: string): HTMLElement {
  const box = element("input", { type: "checkbox", checked, ariaLabel: label, onchange: () => set(box.checked) });
  return row(label, box, more && remark(more));
}

export function removable(label: string, remove: () => void): HTMLElement {
  return element("div", { className: "item" }, element("span", {}, label),
    element("button", { onclick: remove, ariaLabel: `Remove ${label}` }, "×"));
}
