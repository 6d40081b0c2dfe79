// Draws a body with three.js.
import * as T from "three";
import type { Body } from "./body.js";
import { Alpha, Map as Slot, type Shading, type Texture } from "./native.js";

const WRAPS = [T.RepeatWrapping, T.ClampToEdgeWrapping, T.MirroredRepeatWrapping];
const WHITE = [255, 255, 255];

/** A body's mesh, with its colours and textures. Call `update` before each frame. */
export class BodyMesh extends T.Mesh<T.BufferGeometry, T.MeshStandardMaterial[]> {
  /** Settles when its textures have been decoded. */
  readonly ready: Promise<unknown>;
  private readonly decoding: Promise<unknown>[] = [];
  private readonly tint: T.Color;
  private counts = "";

  /** `color` is sRGB from 0 to 255, as a placement's is. It is for triangles that have no material of their own. */
  constructor(readonly body: Body, color: number[] = WHITE) {
    super(new T.BufferGeometry(), []);
    this.tint = new T.Color().setRGB(color[0] / 255, color[1] / 255, color[2] / 255, T.SRGBColorSpace);
    this.material = [new T.MeshStandardMaterial({ vertexColors: true, roughness: 0.5, side: T.DoubleSide }),
      ...body.mesh().shadings.map((shading) => this.shade(shading))];
    this.ready = Promise.all(this.decoding);
    this.update();
  }

  /** A lag of 1 is as before the last step. It sets its own position, so that its floats stay small. */
  update(lag = 0): void {
    const { vertex_count, triangle_count } = this.body.info, { center } = this.body.motion();
    if (this.counts !== `${vertex_count} ${triangle_count}`) this.rebuild(); // it has been cut
    this.counts = `${vertex_count} ${triangle_count}`;
    const [places, normals] = ["position", "normal"].map((name) => this.geometry.getAttribute(name));
    this.body.readVertices(places.array as Float32Array, normals.array as Float32Array, { lag, origin: center });
    places.needsUpdate = normals.needsUpdate = true;
    this.position.fromArray(center);
    this.geometry.boundingSphere = this.geometry.boundingBox = null;
  }

  dispose(): void {
    this.geometry.dispose();
    for (const material of this.material) {
      for (const value of Object.values(material)) if (value instanceof T.Texture) value.dispose();
      material.dispose();
    }
  }

  private rebuild(): void {
    const { triangles, colors, uvs, shadings } = this.body.mesh(), count = colors.length / 4;
    this.geometry.dispose();
    this.geometry = new T.BufferGeometry().setIndex(new T.BufferAttribute(triangles, 1));
    for (const name of ["position", "normal"]) {
      this.geometry.setAttribute(name, new T.BufferAttribute(new Float32Array(3 * count), 3).setUsage(T.DynamicDrawUsage));
    }
    if (uvs) this.geometry.setAttribute("uv", new T.BufferAttribute(uvs, 2));
    const unshaded = shadings[0]?.first_triangle ?? triangles.length / 3;
    this.geometry.addGroup(0, 3 * unshaded, 0);
    shadings.forEach((each, i) => this.geometry.addGroup(3 * each.first_triangle, 3 * each.triangle_count, i + 1));
    this.paint(colors, triangles.subarray(0, 3 * unshaded));
  }

  /** A vertex's own colour lies over the body's, by its alpha. */
  private paint(colors: Uint8Array, unshaded: Uint32Array): void {
    const painted = new T.BufferAttribute(new Float32Array((colors.length / 4) * 3), 3), own = new T.Color();
    const isPlain = new Set(unshaded), white = new T.Color();
    for (let i = 0; i < painted.count; i++) {
      own.setRGB(colors[4 * i] / 255, colors[4 * i + 1] / 255, colors[4 * i + 2] / 255, T.SRGBColorSpace);
      own.lerp(isPlain.has(i) ? this.tint : white, 1 - colors[4 * i + 3] / 255);
      painted.setXYZ(i, own.r, own.g, own.b);
    }
    this.geometry.setAttribute("color", painted);
  }

  private shade(shading: Shading): T.MeshStandardMaterial {
    const map = (slot: Slot, colorSpace: T.ColorSpace = T.NoColorSpace) => this.decode(shading.maps[slot], colorSpace);
    const metalRough = map(Slot.MetalRough);
    return new T.MeshStandardMaterial({
      name: shading.name, vertexColors: true,
      color: new T.Color().fromArray(shading.color), emissive: new T.Color().fromArray(shading.emission),
      metalness: shading.metallic, roughness: shading.roughness, opacity: shading.color[3],
      transparent: shading.alpha === Alpha.Blend, alphaTest: shading.alpha === Alpha.Mask ? shading.alpha_cutoff : 0,
      side: shading.is_two_sided ? T.DoubleSide : T.FrontSide,
      map: map(Slot.Color, T.SRGBColorSpace), emissiveMap: map(Slot.Emission, T.SRGBColorSpace),
      metalnessMap: metalRough, roughnessMap: metalRough, aoMap: map(Slot.Occlusion),
      normalMap: map(Slot.Normal), normalScale: new T.Vector2(1, -1), // V runs down the image
    });
  }

  /** Null for none, and outside a browser. */
  private decode({ image, wrap }: Texture, colorSpace: T.ColorSpace): T.Texture | null {
    const bytes = this.body.image(image);
    if (!bytes.length || typeof createImageBitmap === "undefined") return null;
    const texture = new T.Texture();
    Object.assign(texture, { colorSpace, flipY: false, wrapS: WRAPS[wrap[0]], wrapT: WRAPS[wrap[1]] });
    this.decoding.push(createImageBitmap(new Blob([bytes]), { colorSpaceConversion: "none", premultiplyAlpha: "none" })
      .then((bitmap) => Object.assign(texture, { image: bitmap, needsUpdate: true })));
    return texture;
  }
}
