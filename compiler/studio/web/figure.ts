// One body, as it is drawn.
import * as T from "three";
import { Ramp, Scale, colorize, fromBytes, rampOf, valuesOf } from "./colors";
import { carryHit, embed, fill, pointAt, pointsOf, slice } from "./mesh";
import { BodyFacts, Runtime } from "./runtime";

export const SHOWS = ["surface", "cage", "fibers", "stretch", "strain", "amplitude", "phase", "depth"] as const;
export type Show = (typeof SHOWS)[number];

/** Colour that lies over the surface. Both arrays are by node. */
export interface Tint {
  ramp: Ramp;
  cover: Float32Array;
  /** A level on the ramp, already multiplied by `cover`. */
  paint: Float32Array;
}

export interface Hit {
  point: T.Vector3;
  distance: number;
  face: number;
  /** The same place in the rest frame. A puppet has none. */
  rest?: T.Vector3;
}

const TINT_OPACITY = 0.72; // a texture still shows through

export interface Look {
  show: Show;
  tint?(): Tint;
  /** Draw the cage's edges over the surface. */
  hasWires?: boolean;
  /** What lies behind it is cut away. */
  section?: T.Plane;
  muscle: number;
}

export function scaleOf(show: Show): Scale | undefined {
  return show === "surface" || show === "cage" ? undefined : show === "fibers" ? "stretch" : show;
}

function skin(options: T.MeshStandardMaterialParameters = {}) {
  return new T.MeshStandardMaterial({ vertexColors: true, roughness: 0.45, clipShadows: true, ...options });
}

export class Figure extends T.Group {
  nodes: Float32Array = new Float32Array();
  /** Nodes to draw in place of the body's own. */
  posed?: Float32Array;
  /** The diagonal of its box at first. */
  readonly size: number;
  readonly surface = new T.Mesh(new T.BufferGeometry(), [skin()]);
  readonly cage = new T.Mesh(new T.BufferGeometry(),
    skin({ flatShading: true, roughness: 0.9, polygonOffset: true, polygonOffsetFactor: 1 }));
  private readonly wires = new T.Mesh(this.cage.geometry,
    new T.MeshBasicMaterial({ wireframe: true, color: "#59606e", transparent: true, opacity: 0.45 }));
  /** Back faces in one flat colour look like the face of a cut. */
  private readonly inside = new T.Mesh(this.surface.geometry, new T.MeshBasicMaterial({ side: T.BackSide }));
  private readonly cap = new T.Mesh(new T.BufferGeometry(),
    new T.MeshBasicMaterial({ vertexColors: true, side: T.DoubleSide }));
  private readonly dashes = new T.LineSegments(new T.BufferGeometry(), new T.LineBasicMaterial({ vertexColors: true }));
  private readonly tint = new T.Mesh(new T.BufferGeometry(), skin({
    transparent: true, depthWrite: false, roughness: 0.8, side: T.DoubleSide, polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -1,
  }));
  private readonly ownColors: Float32Array;
  private restVertices?: Float32Array;
  private section?: T.Plane;

  constructor(private readonly runtime: Runtime, readonly facts: BodyFacts, onTexture: () => void, size?: number) {
    super();
    const geometry = this.surface.geometry;
    geometry.setIndex(new T.BufferAttribute(facts.triangles, 1));
    this.cage.geometry.setIndex(new T.BufferAttribute(facts.faces, 1));
    if (facts.uvs) fill(geometry, "uv", facts.uvs, 2);
    geometry.addGroup(0, 3 * (facts.shadings[0]?.first ?? facts.triangles.length / 3), 0);
    for (const shading of facts.shadings) this.addShading(shading, onTexture);
    this.tint.geometry.setIndex(new T.BufferAttribute(facts.embedding ? facts.triangles : facts.faces, 1));
    this.tint.material.depthTest = !!facts.embedding; // a weave's is on its cage, among the yarns
    if (facts.material === "cloth") this.makeSheet();
    this.ownColors = this.blendColors();
    this.inside.material.color.fromArray(this.ownColors, 3 * facts.triangles[0]).lerp(new T.Color("white"), 0.2);
    this.surface.castShadow = this.surface.receiveShadow = this.cage.castShadow = true;
    this.add(this.surface, this.cage, this.wires, this.inside, this.cap, this.dashes, this.tint);
    this.children.forEach((part) => (part.frustumCulled = false));
    this.update({ show: "surface", muscle: 0 });
    this.size = size ?? this.bounds().getSize(new T.Vector3()).length();
  }

  bounds(): T.Box3 {
    return new T.Box3().setFromArray(this.surface.geometry.getAttribute("position").array);
  }

  /** Where a ray first meets what a section has left of it. A weave is met by its cage. */
  pick(caster: T.Raycaster, wantsCage = false): Hit | undefined {
    const { embedding, rest, nodeCount } = this.facts, isOnCage = nodeCount > 0 && (wantsCage || !embedding || this.cage.visible);
    if (isOnCage) fill(this.cage.geometry, "position", this.nodes);
    const hit = caster.intersectObject(isOnCage ? this.cage : this.surface)
      .find(({ point }) => (this.section?.distanceToPoint(point) ?? 0) >= 0);
    if (!hit) return undefined;
    const places = isOnCage ? rest : embedding && nodeCount ? (this.restVertices ??= embed(embedding, rest, 3)) : undefined;
    return { point: hit.point, distance: hit.distance, face: hit.faceIndex!, rest: places && carryHit(hit, places) };
  }

  update(look: Look): void {
    const { facts, runtime } = this, scale = scaleOf(look.show);
    const values = scale && valuesOf(runtime, facts, scale, look.muscle);
    const hasDashes = look.show === "fibers" && !!values;
    this.nodes = this.posed ?? runtime.nodes(facts);
    this.section = look.section;
    // A weave has no embedding to carry values to its yarns.
    this.cage.visible = facts.nodeCount > 0 && (look.show === "cage" || (!!values && !facts.embedding && !hasDashes));
    this.wires.visible = facts.nodeCount > 0 && (look.show === "cage" || !!look.hasWires);
    this.surface.visible = !this.cage.visible;
    const hasCutFace = !!look.section && !hasDashes && facts.material !== "cloth";
    this.cap.visible = hasCutFace && (!!values || this.cage.visible);
    this.inside.visible = hasCutFace && !this.cap.visible;
    this.dashes.visible = hasDashes;
    for (const material of [...this.surface.material, this.cage.material, this.wires.material,
      this.inside.material, this.dashes.material, this.tint.material]) {
      material.clippingPlanes = look.section ? [look.section] : [];
    }
    this.placeSurface(hasDashes);
    const isTinted = values && facts.embedding && !hasDashes;
    fill(this.surface.geometry, "color", isTinted ? colorize(rampOf(scale), embed(facts.embedding!, values, 1)) : this.ownColors);
    this.placeTint(look.tint?.());
    if (!this.cage.visible && !this.wires.visible && !this.cap.visible && !hasDashes) return;
    const colors = values ? colorize(rampOf(scale), values) : this.nodes.map(() => 0.75);
    fill(this.cage.geometry, "position", this.nodes);
    fill(this.cage.geometry, "color", colors);
    if (this.cap.visible) this.placeCap(look.section!, colors);
    if (hasDashes) this.placeDashes(runtime.fibers(facts, look.muscle), colors);
  }

  /** Both of its sides are seen. Fabric is matt, and only a balloon shines. */
  private makeSheet(): void {
    this.cage.material.side = T.DoubleSide;
    for (const material of this.surface.material) material.setValues({ side: T.DoubleSide, roughness: this.facts.hasGas ? 0.3 : 1 });
  }

  private placeTint(tint?: Tint): void {
    this.tint.visible = !!tint;
    if (!tint) return;
    const { embedding } = this.facts, { geometry } = this.tint, { position, normal } = this.surface.geometry.attributes;
    const [cover, paint] = [tint.cover, tint.paint].map((values) => (embedding ? embed(embedding, values, 1) : values));
    const colors = colorize({ low: 0, high: 1, colors: tint.ramp.colors }, paint.map((level, i) => level / cover[i]));
    const rgba = new Float32Array(4 * cover.length);
    cover.forEach((share, i) => {
      rgba.set(colors.subarray(3 * i, 3 * i + 3), 4 * i);
      rgba[4 * i + 3] = TINT_OPACITY * T.MathUtils.clamp(share, 0, 1);
    });
    fill(geometry, "position", embedding ? position.array : this.nodes);
    fill(geometry, "color", rgba, 4);
    if (embedding) fill(geometry, "normal", normal.array);
    else geometry.computeVertexNormals();
  }

  private placeSurface(isGhost: boolean): void {
    const { geometry } = this.surface, count = 3 * this.facts.vertexCount;
    if (this.posed && this.facts.embedding) {
      fill(geometry, "position", embed(this.facts.embedding, this.posed, 3));
      geometry.computeVertexNormals();
    } else {
      const vertices = this.runtime.vertices(this.facts);
      fill(geometry, "position", vertices.subarray(0, count));
      fill(geometry, "normal", vertices.subarray(count));
    }
    for (const material of this.surface.material) {
      if (material.transparent !== isGhost) material.needsUpdate = true;
      material.setValues({ transparent: isGhost, opacity: isGhost ? 0.22 : 1, depthWrite: !isGhost });
    }
  }

  private placeCap(section: T.Plane, colors: Float32Array): void {
    const carry = slice(this.facts.tets, pointsOf(this.nodes).map((p) => section.distanceToPoint(p)));
    fill(this.cap.geometry, "position", carry(this.nodes, 3));
    fill(this.cap.geometry, "color", carry(colors, 3));
  }

  private placeDashes(fibers: Float32Array, colors: Float32Array): void {
    const half = (0.13 * this.size) / Math.cbrt(this.facts.nodeCount), ends: number[] = [], tints: number[] = [];
    for (let node = 0; node < this.facts.nodeCount; node++) {
      for (const side of [-half, half]) {
        ends.push(...pointAt(this.nodes, node).addScaledVector(new T.Vector3().fromArray(fibers, 4 * node), side));
        tints.push(...pointAt(colors, node).multiplyScalar(0.25));
      }
    }
    fill(this.dashes.geometry, "position", ends);
    fill(this.dashes.geometry, "color", tints);
  }

  private addShading(shading: BodyFacts["shadings"][number], onTexture: () => void): void {
    const material = skin({ color: new T.Color().fromArray(shading.color), side: T.DoubleSide });
    this.surface.geometry.addGroup(3 * shading.first, 3 * shading.count, this.surface.material.push(material) - 1);
    if (!shading.image.length) return;
    createImageBitmap(new Blob([shading.image])).then((image) => {
      material.map = new T.CanvasTexture(image, T.UVMapping, T.RepeatWrapping, T.RepeatWrapping);
      material.map.colorSpace = T.SRGBColorSpace;
      material.needsUpdate = true;
      onTexture();
    }, () => undefined); // it keeps its plain colour
  }

  /** A vertex's own colour lies over the body's, or over white where it has a shading. */
  private blendColors(): Float32Array {
    const { colors, color, triangles, shadings, vertexCount } = this.facts;
    const isShaded = new Set(triangles.subarray(3 * (shadings[0]?.first ?? triangles.length)));
    const blended = new Float32Array(3 * vertexCount);
    for (let i = 0; i < vertexCount; i++) {
      const mix = (k: number) =>
        T.MathUtils.lerp(isShaded.has(i) ? 255 : color[k], colors[4 * i + k], colors[4 * i + 3] / 255);
      fromBytes([mix(0), mix(1), mix(2)]).toArray(blended, 3 * i);
    }
    return blended;
  }
}
