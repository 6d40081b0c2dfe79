// Meshes and the arithmetic on them. A mesh is { nodes, cells }: points in metres, and tets or triangles.

export const add = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a, by) => [a[0] * by, a[1] * by, a[2] * by];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const length = (a) => Math.sqrt(dot(a, a));
export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
export const mean = (numbers) => sum(numbers) / numbers.length;
export const most = (numbers) => numbers.reduce((a, b) => Math.max(a, b), -Infinity);
export const centerOf = (points) => scale(points.reduce(add), 1 / points.length);
export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Of three numbers for each point. */
export const pointsOf = (numbers) => range(numbers.length / 3).map((i) => [numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]]);

/** The rows of the inverse of the matrix with these columns. */
export function invert([a, b, c]) {
  const determinant = dot(a, cross(b, c));
  return [cross(b, c), cross(c, a), cross(a, b)].map((row) => scale(row, 1 / determinant));
}

/** From a cell's first corner to its others. */
export const spokesOf = (nodes, cell) => cell.slice(1).map((node) => subtract(nodes[node], nodes[cell[0]]));

/** A tet's signed volume, or a triangle's area. */
export function sizeOf(nodes, cell) {
  const [a, b, c] = spokesOf(nodes, cell);
  return c ? dot(cross(a, b), c) / 6 : length(cross(a, b)) / 2;
}

/** Each cell's mass, in equal parts at its corners. */
export function lumpMasses({ nodes, cells }, density) {
  const masses = nodes.map(() => 0);
  for (const cell of cells) for (const node of cell) masses[node] += (density * sizeOf(nodes, cell)) / cell.length;
  return masses;
}

/**
 * Each has its `ends`, its `length` at rest, and its `share` of the volume or area round it. A cell is shared
 * out by the squares of its edges, which makes springs on a grid nearly as stiff one way as another.
 */
export function edgesOf({ nodes, cells }) {
  const edges = new Map();
  for (const cell of cells) {
    const pairs = cell.flatMap((a) => cell.filter((b) => a < b).map((b) => [a, b]));
    const squares = pairs.map((ends) => length(spokesOf(nodes, ends)[0]) ** 2);
    for (const [i, ends] of pairs.entries()) {
      const edge = edges.get(`${ends}`) ?? { ends, length: Math.sqrt(squares[i]), share: 0 };
      edge.share += (sizeOf(nodes, cell) * squares[i]) / sum(squares);
      edges.set(`${ends}`, edge);
    }
  }
  return [...edges.values()];
}

/** Its outer triangles, facing out. */
export function boundaryOf({ cells }) {
  if (cells[0].length === 3) return cells;
  const faces = new Map();
  for (const [a, b, c, d] of cells) {
    for (const face of [[a, c, b], [a, b, d], [b, c, d], [a, d, c]]) {
      const key = `${[...face].sort()}`;
      if (!faces.delete(key)) faces.set(key, face);
    }
  }
  return [...faces.values()];
}

/** A grid of cubes, each of five tets. `place` is given a node's three coordinates, from 0 to 1. */
export function makeGrid([nx, ny, nz], place) {
  const coordinates = range(nx * ny * nz).map((i) => [i % nx, Math.floor(i / nx) % ny, Math.floor(i / (nx * ny))]);
  const nodes = coordinates.map(([x, y, z]) => place([x / (nx - 1), y / (ny - 1), z / (nz - 1)])), cells = [];
  for (const [x, y, z] of coordinates) {
    if (x === nx - 1 || y === ny - 1 || z === nz - 1) continue;
    // Neighbours are mirror images, so that their faces match.
    const corner = (bits) => x + ((bits ^ x) & 1) + nx * (y + (((bits >> 1) ^ y) & 1) + ny * (z + (((bits >> 2) ^ z) & 1)));
    for (const tet of [[0, 3, 5, 6], [1, 0, 3, 5], [2, 0, 3, 6], [4, 0, 5, 6], [7, 3, 5, 6]]) {
      const [a, b, c, d] = tet.map(corner);
      cells.push(sizeOf(nodes, [a, b, c, d]) > 0 ? [a, b, c, d] : [b, a, c, d]);
    }
  }
  return { nodes, cells };
}

/** Where a body's nodes start: turned by degrees about X, then Y, then Z, and moved. */
export function placeNodes(nodes, { position, rotation }) {
  const turn = (point, degrees, axis) => {
    const u = (axis + 1) % 3, v = (axis + 2) % 3, angle = (degrees * Math.PI) / 180, turned = [...point];
    turned[u] = point[u] * Math.cos(angle) - point[v] * Math.sin(angle);
    turned[v] = point[u] * Math.sin(angle) + point[v] * Math.cos(angle);
    return turned;
  };
  return nodes.map((node) => add(rotation.reduce(turn, node), position));
}

const POLAR_ROUNDS = 12; // Newton's iteration has reached a double's precision well before this

/** The points, moved rigidly to lie as near to `rest` as they can. */
export function alignTo(rest, points) {
  const from = centerOf(points), to = centerOf(rest), offsets = points.map((point) => subtract(point, from));
  let rows = range(3).map((k) => offsets.reduce((row, offset, i) => add(row, scale(offset, rest[i][k] - to[k])), [0, 0, 0]));
  const size = length(rows.map(length));
  rows = rows.map((row) => scale(row, 1 / size));
  for (let round = 0; round < POLAR_ROUNDS; round++) rows = invert(rows).map((row, k) => scale(add(row, rows[k]), 0.5));
  return offsets.map((offset) => add(rows.map((row) => dot(row, offset)), to));
}
