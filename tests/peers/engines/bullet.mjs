// Bullet, natively: its deformable world, and its older world of position-based links.
import { execFileSync } from "node:child_process";
import { boundaryOf, edgesOf, lumpMasses, placeNodes } from "../geometry.mjs";
import { recordProgram } from "../record.mjs";
import { FRICTION, GRAVITY, STEP } from "../scenes.mjs";
import { COUNTS, explicitLadder, ladder } from "./ladder.mjs";

const list = (items) => [items.flat().length, ...items.flat()];

function run(scene, settings, budget) {
  const { law, implicit = false, substeps, iterations = 10, tolerance = 1e-3, margin = 0.005, stiffness } = settings;
  const { mesh, bodies } = scene, hasLinks = law === "links" || law === "springs", bodiesMeet = scene.judge === "overlap";
  const masses = lumpMasses(mesh, scene.density).map((mass, node) => (scene.pins.includes(node) ? 0 : mass));
  const job = [
    law, +implicit, +bodiesMeet, substeps, iterations, tolerance, margin, STEP, GRAVITY, FRICTION, scene.damping,
    law === "links" ? stiffness : stiffness * scene.young, scene.poisson, scene.ball?.radius ?? 0,
    list(scene.planes.map(({ normal, offset }) => [...normal, offset])), list(masses),
    list(bodies.flatMap((body) => placeNodes(mesh.nodes, body))), list(hasLinks ? [] : mesh.cells),
    list(boundaryOf(mesh)), list(edgesOf(mesh).map(({ ends }) => ends)), // it builds its trees from both
  ];
  return recordProgram("bullet", job.flat().join(" "), bodies.length * mesh.nodes.length, budget);
}

function ladders(scene) {
  // Its bodies meet only within their margins, so a pile may need a wide one.
  return (scene.judge === "overlap" ? [{ margin: 0.02 }, { margin: 0.005 }] : [{}]).flatMap((contact) => {
    const common = { stiffness: 1, ...contact };
    const links = [4, 8, 16, 2].map((iterations) => ladder({ law: "links", iterations, ...common }));
    if (scene.sheet) return [...links, ladder({ law: "springs", ...common })];
    const implicit = [1, 0.01].map((tolerance) =>
      ladder({ law: "corotated", implicit: true, tolerance, ...common }, "substeps", COUNTS.slice(0, 8)));
    const explicit = ["neo-hookean", "corotated"].map((law) => explicitLadder(scene, { law, ...common }));
    return [...links, ...explicit, ...implicit]; // the likeliest first, which cuts the others short
  });
}

const mostStiffness = ({ law }) => (law === "links" ? 1 : Infinity);

const version = execFileSync("pkg-config", ["--modversion", "bullet"], { encoding: "utf8" }).trim();

export const bullet = { name: "Bullet", version, platform: "Native", run, ladders, mostStiffness };
