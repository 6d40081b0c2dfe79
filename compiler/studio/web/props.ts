// What is drawn besides the bodies: the ground, colliders and hands.
import * as T from "three";
import { fromBytes } from "./colors";
import { empty, fill, pointAt } from "./mesh";
import { ColliderFacts, Runtime } from "./runtime";

const BONES = 20;
const UP = new T.Vector3(0, 1, 0);

export class Props extends T.Group {
  private colliders = new Map<number, T.Mesh>();
  private hands: T.Mesh[][] = [];

  constructor(private readonly runtime: Runtime) {
    super();
  }

  /** `size` is that of the scene. */
  build(size: number): void {
    const scene = this.runtime.sceneFacts();
    empty(this);
    this.colliders.clear();
    if (scene.ground !== undefined) this.addGround(scene.ground, size);
    for (let i = 0; i < scene.colliders; i++) {
      const facts = this.runtime.colliderFacts(i);
      if (facts.shape === "ground" || !facts.isVisible) continue;
      this.colliders.set(i, this.addSolid(this.shapeOf(facts, size), fromBytes(facts.color)));
    }
    this.hands = Array.from({ length: scene.gloves }, () =>
      Array.from({ length: BONES }, () => this.addSolid(new T.CapsuleGeometry(0.2, 1), new T.Color("#e8e4da"))));
  }

  update(): void {
    this.colliders.forEach((mesh, i) => {
      const { position, rotation } = this.runtime.colliderFacts(i);
      mesh.position.copy(position);
      mesh.quaternion.copy(rotation);
    });
    this.hands.forEach((bones, glove) => {
      const joints = this.runtime.hand(glove), girth = 0.4 * pointAt(joints, 0).distanceTo(pointAt(joints, 9));
      bones.forEach((bone, i) => {
        const from = pointAt(joints, i % 4 ? i : 0), way = pointAt(joints, i + 1).sub(from);
        bone.position.copy(from).addScaledVector(way, 0.5);
        bone.scale.set(girth, 0.8 * way.length(), girth);
        bone.quaternion.setFromUnitVectors(UP, way.normalize());
      });
    });
  }

  private addSolid(geometry: T.BufferGeometry, color: T.Color): T.Mesh {
    const mesh = new T.Mesh(geometry, new T.MeshStandardMaterial({ color, roughness: 0.7 }));
    mesh.castShadow = mesh.receiveShadow = true;
    this.add(mesh);
    return mesh;
  }

  private addGround(height: number, size: number): void {
    const cell = 10 ** Math.round(Math.log10(size / 4)), cells = 200, texels = 64;
    const shades = Uint8Array.from({ length: 4 * texels * texels }, (_, i) =>
      (i / 4) % texels < texels / 2 === i < 2 * texels * texels ? 255 : 232);
    const map = new T.DataTexture(shades, texels, texels);
    Object.assign(map, {
      wrapS: T.RepeatWrapping, wrapT: T.RepeatWrapping, magFilter: T.LinearFilter,
      minFilter: T.LinearMipmapLinearFilter, generateMipmaps: true, needsUpdate: true,
    }).repeat.setScalar(cells / 2);
    const plane = new T.PlaneGeometry(cell * cells, cell * cells, 20, 20).rotateX(-Math.PI / 2).translate(0, height, 0);
    const floor = new T.Mesh(plane, new T.MeshBasicMaterial({ map, color: "#e6e6e4", depthWrite: false }));
    const shadows = new T.Mesh(plane, new T.ShadowMaterial({ opacity: 0.16, depthWrite: false }));
    floor.renderOrder = -1;
    shadows.receiveShadow = true;
    this.add(floor, shadows);
  }

  private shapeOf(facts: ColliderFacts, size: number): T.BufferGeometry {
    const { x, y, z } = facts.half;
    if (facts.shape === "plane") return new T.PlaneGeometry(4 * size, 4 * size).rotateX(-Math.PI / 2);
    if (facts.shape === "sphere") return new T.SphereGeometry(x, 48, 24);
    if (facts.shape === "capsule") return new T.CapsuleGeometry(x, 2 * y, 12, 48);
    if (facts.shape === "box") return new T.BoxGeometry(2 * x, 2 * y, 2 * z);
    const geometry = new T.BufferGeometry();
    fill(geometry, "position", this.runtime.colliderCorners(facts));
    geometry.computeVertexNormals();
    return geometry;
  }
}
