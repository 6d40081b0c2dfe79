// The results in words: the tables of docs/peers.md. A result is a scene, an engine, its settings and what was measured.
import { BOUNDS } from "./judge.mjs";
import { STEPS } from "./scenes.mjs";

export const passes = (result) => result.excess <= 1;

/** To two figures, or to the nearest whole. */
export const figure = (number) => (number >= 10 ? number.toFixed(0) : number.toPrecision(2));

export function describeSettings(settings) {
  const words = Object.entries(settings).filter(([name, value]) => name !== "stiffness" || value !== 1)
    .map(([name, value]) => (value === true ? name : typeof value === "string" ? value : `${name} ${value}`));
  return words.join(", ") || (settings.stiffness ? "stiffness 1" : "defaults");
}

/** Those past their bounds are in bold. Sinking is seldom of interest, and is shown only then. */
export function describeErrors(errors) {
  return Object.entries(errors).filter(([name, error]) => name !== "sink" || !(error <= BOUNDS.sink)).map(([name, error]) => {
    const text = `${name} ${(100 * error).toFixed(1)}%`;
    return error <= BOUNDS[name] ? text : `**${text}**`;
  }).join(", ");
}

/** Why a result does not count, in a few words. */
export function describeFailure(result) {
  if (!result.settings) return "no settings ran to the end";
  if (result.steps < STEPS) return `stopped at step ${result.steps}`;
  const [name, error] = Object.entries(result.errors).find(([name, error]) => !(error <= BOUNDS[name]));
  return `fails: ${name} ${figure(100 * error)}%`;
}

const fastestOf = (results) => results.filter(passes).sort((a, b) => a.mean - b.mean)[0];

/** The results of each scene on each platform, with the fastest that pass of Knead's own and of its peers'. */
export function makeRaces(results) {
  const races = new Map();
  for (const result of results) {
    const key = `${result.scene.title} ${result.engine.platform}`;
    races.set(key, [...(races.get(key) ?? []), result]);
  }
  return [...races.values()].map((all) => {
    const ours = all.filter(({ engine }) => engine.name === "Knead"), peers = all.filter((result) => !ours.includes(result));
    const own = fastestOf(ours) ?? ours[0];
    return { scene: own.scene, platform: own.engine.platform, own, rival: fastestOf(peers), entries: [own, ...peers] };
  });
}

/** How many times as fast as the rival Knead is, if both pass. */
export const leadOf = ({ own, rival }) => (own && rival && passes(own) ? rival.mean / own.mean : undefined);

const table = (heads, rows) => [heads, heads.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

const describeCost = (result) => (result.steps === STEPS ? `${figure(result.mean)} / ${figure(result.worst)}` : "");

/** The first of a scene's errors is its chief one. */
export const describeChiefError = ({ errors }) => `${(100 * Object.values(errors)[0]).toFixed(1)}%`;

function summaryRow(race) {
  const { scene, platform, own, rival } = race, lead = leadOf(race);
  const verdict = !passes(own) ? `**Knead ${describeFailure(own)}**` : !rival ? "" : lead < 1 ? `**${figure(lead)}: slower**` : figure(lead);
  const cells = (result) => (result?.steps === STEPS ? [describeCost(result), describeChiefError(result)] : ["", ""]);
  return [scene.title, platform, ...cells(own), rival?.engine.name ?? "None passes", ...cells(rival), verdict];
}

export function detailRow(result) {
  const { scene, engine, settings, errors, steps, runs } = result;
  return [scene.title, `${engine.name}, ${engine.platform === "Native" ? "native" : "WebAssembly"}`, describeCost(result), runs ?? "",
    steps === STEPS ? describeErrors(errors) : `**${describeFailure(result)}**`, settings ? describeSettings(settings) : ""];
}

/** The page, with new text between each pair of its markers. */
export function updatePage(page, results, machine) {
  const parts = {
    summary: `${table(["Scene", "Build", "Knead, ms", "Error", "Fastest peer", "Its ms", "Its error", "Knead's speed"],
      makeRaces(results).map(summaryRow))}\n\n${machine}`,
    details: table(["Scene", "Engine", "Mean / worst ms", "Runs", "Errors", "Settings"], results.map(detailRow)),
  };
  return page.replace(/(<!-- make peers: (\w+) -->)[^]*?(<!-- end -->)/g, (_, start, name, end) => `${start}\n\n${parts[name]}\n\n${end}`);
}
