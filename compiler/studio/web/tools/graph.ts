// Edits a muscle's three deformation graphs while the body moves.
import { MathUtils } from "three";
import { Child, button, dial, drawing, element, setChildren } from "../dom";
import { Graph, Keys, Link, rounded } from "../link";
import { Tool, Viewer } from "../viewer";
import { guarded } from "./common";
import { inMuscle } from "./muscles";

const CHANNELS = [["along", "#d9402f"], ["through", "#2f9e57"], ["across", "#3569d6"]] as const;
const WIDTH = 240, HEIGHT = 84, MARGIN = 8, SAMPLES = 60;
const LEAST_GAP = 0.02; // of the period

/** The logarithm of the ratio, on the curve that compiler/bake/graph.c lays through the keys. */
function levelAt(keys: Keys, period: number, time: number): number {
  const round = [-2, -1, 0, 1, 2].flatMap((lap) => keys.map(([t, ratio]) => [t + lap * period, Math.log(ratio)]));
  const slopeAt = (i: number) => {
    const before = round[i][0] - round[i - 1][0], after = round[i + 1][0] - round[i][0];
    const into = (round[i][1] - round[i - 1][1]) / before, out = (round[i + 1][1] - round[i][1]) / after;
    return into * out <= 0 ? 0 : (3 * (before + after)) / ((2 * after + before) / into + (after + 2 * before) / out);
  };
  const i = round.findIndex(([t]) => t >= time) - 1, [[from, low], [to, high]] = round.slice(i);
  const t = (time - from) / (to - from), bend = (1 - t) * slopeAt(i) - t * slopeAt(i + 1);
  return low + (high - low) * t * t * (3 - 2 * t) + (to - from) * t * (1 - t) * bend;
}

/** Ratios are drawn by their logarithms, so that halving and doubling look alike. */
function chart(name: string, color: string, given: Keys | null, period: number, save: (keys?: Keys) => void) {
  const keys: Keys = (given ?? [[0, 1]]).filter(([t], _, [first]) => t - first[0] < period * (1 - 1e-9));
  const reach = Math.max(Math.LN2, ...keys.map(([, ratio]) => Math.abs(Math.log(ratio))));
  const xOf = (time: number) => MARGIN + ((WIDTH - 2 * MARGIN) * time) / period;
  const yOf = (level: number) => HEIGHT / 2 - ((HEIGHT / 2 - MARGIN) * level) / reach;
  const playhead = drawing("path", { class: "playhead" });
  const svg = drawing("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: "chart", "aria-label": name });
  const draw = () => setChildren(svg,
    drawing("path", { d: `M0 ${HEIGHT / 2}H${WIDTH}`, class: "axis" }), playhead,
    drawing("text", { x: 6, y: 13, fill: color }, name),
    drawing("polyline", {
      stroke: color, "stroke-dasharray": given ? "" : "3 4",
      points: Array.from({ length: SAMPLES + 1 }, (_, i) => (period * i) / SAMPLES)
        .map((time) => `${xOf(time)},${yOf(levelAt(keys, period, time))}`).join(" "),
    }),
    ...keys.map(([time, ratio]) => drawing("circle", { cx: xOf(time), cy: yOf(Math.log(ratio)), r: 4.5, stroke: color },
      drawing("title", {}, `${ratio} at ${time} s`))));
  const keyAt = (event: MouseEvent) => {
    const box = svg.getBoundingClientRect(), zoom = WIDTH / box.width;
    const x = (event.clientX - box.left) * zoom, y = (event.clientY - box.top) * zoom;
    const level = MathUtils.clamp(((HEIGHT / 2 - y) * reach) / (HEIGHT / 2 - MARGIN), -Math.LN10, Math.LN10);
    const index = keys.findIndex(([t, ratio]) => Math.hypot(xOf(t) - x, yOf(Math.log(ratio)) - y) < 9);
    return { index, time: (period * (x - MARGIN)) / (WIDTH - 2 * MARGIN), ratio: Number(Math.exp(level).toFixed(2)) };
  };
  svg.oncontextmenu = (event) => event.preventDefault();
  svg.onpointerdown = (down) => {
    const first = keyAt(down), gap = LEAST_GAP * period;
    let { index } = first;
    if (down.button === 2 && index >= 0) save(keys.length > 1 ? keys.filter((_, i) => i !== index) : undefined);
    if (down.button !== 0) return;
    if (index < 0) index = keys.findIndex(([t]) => Math.abs(t - first.time) < 2 * gap);
    if (index < 0) keys.splice((index = keys.filter(([t]) => t < first.time).length), 0, [first.time, 1]);
    const move = (event: PointerEvent) => {
      const { time, ratio } = keyAt(event), low = index ? keys[index - 1][0] + gap : 0;
      const high = (keys[index + 1]?.[0] ?? period) - gap;
      keys[index] = [low <= high ? rounded([MathUtils.clamp(time, low, high)])[0] : keys[index][0], ratio];
      draw();
    };
    svg.setPointerCapture(down.pointerId);
    svg.onpointermove = move;
    svg.onlostpointercapture = () => {
      svg.onpointermove = null;
      save([...keys]);
    };
    move(down);
  };
  return { svg: draw(), showTime: (time: number) => playhead.setAttribute("d", `M${xOf(time % period)} 0V${HEIGHT}`) };
}

export function graphTool(viewer: Viewer, link: Link): Tool {
  let charts: ReturnType<typeof chart>[] = [];
  const update = (changes: Partial<Graph>) =>
    link.change<Partial<Graph>>(inMuscle(viewer, "graph"), (old) => ({ ...old, ...changes }));

  /** The keys keep their shares of it. */
  function setPeriod(graph: Graph, period: number): void {
    const changes: Partial<Graph> = { period };
    for (const [name] of CHANNELS) {
      changes[name] = graph[name]?.filter(([time]) => time < graph.period)
        .map(([time, ratio]) => [rounded([(time * period) / graph.period])[0], ratio]);
    }
    update(changes);
  }

  function timeDial(label: string, value: number, save: (value: number) => void): Child {
    return dial(label, value, { low: 0.1, high: Math.max(4, 2 * value), step: 0.05 }, (given) => given >= 0.001 && save(given));
  }

  return guarded(viewer, link, "muscles", {
    name: "Graphs", key: "D", icon: "M3 12c3-11 6-11 9 0s6 11 9 0",
    hint: "Click or drag to set a key, and right-click to remove it. Lower is shorter.",
    enter: () => (viewer.playback.isPlaying = true),
    look: () => ({ show: "stretch" }),
    mark: () => charts.forEach((each) => each.showTime(viewer.runtime.steps * viewer.playback.seconds)),
    panel() {
      // What has been saved may not have been baked yet.
      const muscle = { ...link.body!.muscles[viewer.muscle], ...link.read<Partial<Graph>>(...inMuscle(viewer, "graph")) };
      charts = CHANNELS.map(([name, color]) =>
        chart(name, color, muscle[name], muscle.period, (keys) => update({ [name]: keys })));
      return [
        element("div", {}, ...charts.map((each) => each.svg)),
        timeDial("Period", muscle.period, (period) => setPeriod(muscle, period)),
        timeDial("Speed", link.read<number>(...inMuscle(viewer, "speed")) ?? muscle.speed, (speed) => link.change(inMuscle(viewer, "speed"), () => speed)),
        link.read(...inMuscle(viewer, "graph")) !== undefined
          && button("Clear graphs", () => link.change(inMuscle(viewer, "graph"), () => undefined)),
      ];
    },
  });
}
