// The results as an SVG: a row for each scene, a panel for each platform, and a bar for each engine.
import { range } from "./geometry.mjs";
import { describeChiefError, describeFailure, figure, leadOf, makeRaces, passes } from "./page.mjs";

// In pixels. The whole fits a README's column.
const MARGIN = 16, TITLES = 152, NAMES = 56, PLOT = 240, PANEL = 376, TOP = 96, BAR = 12, LINE = 16, ROW = 62, BOTTOM = 24;
const WIDTH = TITLES + 2 * PANEL;
const COLORS = { Knead: "#d9663f", Bullet: "#7d8ca3", Jolt: "#4f8a8b", MuJoCo: "#8b7bb0" };
const INK = "#24292f", FAINT = "#667080", GRID = "#e1e4e8", BAND = "#f6f7f9";

const text = (x, y, words, style = "") => `<text x="${x.toFixed(1)}" y="${y}"${style && ` ${style}`}>${words}</text>`;
const box = (x, y, width, height, fill, style = "") =>
  `<rect x="${x.toFixed(1)}" y="${y}" width="${width.toFixed(1)}" height="${height}" fill="${fill}"${style && ` ${style}`}/>`;

/** The powers of ten that hold every time, and how far along a bar each time is. */
function makeAxis(results) {
  const timed = results.filter(passes);
  const low = Math.floor(Math.log10(Math.min(...timed.map(({ mean }) => mean))) - 0.1); // so that no bar is empty
  const high = Math.log10(Math.max(...timed.map(({ worst }) => worst)));
  return {
    ticks: range(Math.floor(high) - low + 1).map((i) => Number(`1e${low + i}`)),
    place: (ms) => (PLOT * (Math.log10(ms) - low)) / (high - low),
  };
}

function drawResult(result, lead, axis, left, y) {
  const { name } = result.engine, base = y + BAR - 2, label = text(left - 6, base, name, 'text-anchor="end"');
  if (!passes(result)) return [label, text(left + 4, base, describeFailure(result), `fill="${FAINT}" font-style="italic"`)];
  const verdict = !lead ? "" : ` <tspan dx="6" font-weight="bold" fill="${lead < 1 ? INK : COLORS.Knead}">${
    lead < 1 ? `${figure(1 / lead)}× slower` : `${figure(lead)}× as fast`}</tspan>`;
  return [
    label, box(left, y, axis.place(result.worst), BAR, COLORS[name], 'opacity="0.35"'), box(left, y, axis.place(result.mean), BAR, COLORS[name]),
    text(left + axis.place(result.worst) + 4, base, `${figure(result.mean)} <tspan fill="${FAINT}">(${describeChiefError(result)})</tspan>${verdict}`),
  ];
}

function drawPanel(platform, races, axis, left, bottom) {
  const grid = axis.ticks.flatMap((ms) => [
    box(left + axis.place(ms), TOP, 1, bottom - TOP, GRID), text(left + axis.place(ms), bottom + 15, ms, `text-anchor="middle" fill="${FAINT}"`),
  ]);
  const bars = races.flatMap((race, row) => race.entries.flatMap((result, i) => drawResult(result, result === race.own && leadOf(race),
    axis, left, TOP + ROW * row + (ROW - LINE * (race.entries.length - 1) - BAR) / 2 + LINE * i)));
  return [text(left, TOP - 8, platform, 'font-size="13" font-weight="bold"'), ...grid, ...bars];
}

export function drawChart(results) {
  const races = makeRaces(results), axis = makeAxis(results);
  const scenes = [...new Set(races.map(({ scene }) => scene))], platforms = [...new Set(races.map(({ platform }) => platform))];
  const bottom = TOP + ROW * scenes.length, height = bottom + BOTTOM;
  const rows = scenes.flatMap(({ title, mesh, bodies }, row) => [
    ...(row % 2 ? [] : [box(0, TOP + ROW * row, WIDTH, ROW, BAND)]),
    text(MARGIN, TOP + ROW * (row + 0.5) - 2, title, 'font-size="12" font-weight="bold"'),
    text(MARGIN, TOP + ROW * (row + 0.5) + 12, `${(mesh.nodes.length * bodies.length).toLocaleString("en")} nodes`, `fill="${FAINT}"`),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="Helvetica, Arial, sans-serif" font-size="11" fill="${INK}">`,
    box(0, 0, WIDTH, height, "#fff"),
    text(MARGIN, 26, "Milliseconds for a step of 1/60 s, on one thread", 'font-size="16" font-weight="bold"'),
    text(MARGIN, 45, "Each engine at its cheapest settings within one bound of error; its own error is in brackets.", `fill="${FAINT}"`),
    text(MARGIN, 60, "Bars are means and pale ends are worst steps, on a logarithmic scale.", `fill="${FAINT}"`),
    ...rows,
    ...platforms.flatMap((platform, i) => drawPanel(platform, races.filter((race) => race.platform === platform), axis, TITLES + NAMES + PANEL * i, bottom)),
    "</svg>\n",
  ].join("\n");
}
