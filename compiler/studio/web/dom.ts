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
  return element("label", { className: "row" }, element("span", { title: label }, label), ...children);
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
  const select = element("select", { ariaLabel: label, onchange: () => choose(select.selectedIndex) },
    ...names.map((name, i) => element("option", { selected: i === chosen }, name)));
  return row(label, select);
}

export interface Range {
  low: number;
  high: number;
  step?: number;
  css?: string;
}

/** With a box for typing a number that is finer, or out of its range. */
export function slider(label: string, value: number, range: Range, set: (value: number) => void): HTMLElement {
  const step = range.step ?? 10 ** Math.floor(Math.log10((range.high - range.low) / 100));
  const bar = element("input", { type: "range", min: `${range.low}`, max: `${range.high}`, step: `${step}`, ariaLabel: label });
  const box = element("input", { type: "number", step: "any", ariaLabel: `${label}, typed` });
  const take = (from: HTMLInputElement) => () => {
    if (!Number.isFinite(from.valueAsNumber)) return;
    bar.value = box.value = from.value;
    set(from.valueAsNumber);
  };
  bar.value = box.value = `${Number(value.toPrecision(4))}`;
  bar.oninput = take(bar);
  box.onchange = take(box);
  if (range.css) bar.style.background = range.css;
  return row(label, bar, box);
}

export function toggle(label: string, checked: boolean, set: (isOn: boolean) => void): HTMLElement {
  const box = element("input", { type: "checkbox", checked, ariaLabel: label, onchange: () => set(box.checked) });
  return row(label, box);
}

export function removable(label: string, remove: () => void): HTMLElement {
  return element("div", { className: "item" }, element("span", {}, label),
    element("button", { onclick: remove, ariaLabel: `Remove ${label}` }, "×"));
}
