// The C runtime, through bridge.c. Whatever is read from it is copied, since its memory may move.
import { Quaternion, Ray, Vector3 } from "three";

type Call = (...numbers: number[]) => number;
type Calls = Record<
  | "reserve" | "openBlob" | "step" | "stepCount" | "save" | "restore" | "sceneFacts" | "bodyFacts"
  | "vertexCount" | "muscleName" | "shadingFacts" | "readVertices" | "readNodes" | "readRest"
  | "readField" | "readFibers" | "readStrain" | "readCenter" | "readHand" | "wearGlove"
  | "colliderFacts" | "readCollider" | "castRay" | "grab" | "drag" | "release" | "moveHandle"
  | "cut" | "_initialize",
  Call
> & { hash(): bigint; memory: WebAssembly.Memory };

export const FIELDS = ["depth", "amplitude", "phase"] as const;
export type Field = (typeof FIELDS)[number];
export const SHAPES = ["plane", "sphere", "capsule", "box", "mesh", "ground"] as const;

const MATERIALS = ["soft", "elastic", "puppet", "modal"] as const;
const JOINTS = 22;

export type SceneFacts = ReturnType<Runtime["sceneFacts"]>;
export type BodyFacts = ReturnType<Runtime["bodyFacts"]>;
export type ColliderFacts = ReturnType<Runtime["colliderFacts"]>;

export class Runtime {
  private constructor(readonly calls: Calls) {}

  static async start(program: Uint8Array<ArrayBuffer>): Promise<Runtime> {
    const calls = (await WebAssembly.instantiate(program)).instance.exports as unknown as Calls;
    calls._initialize();
    return new Runtime(calls);
  }

  /** Throws, and keeps the old scene, if the blob is refused. */
  open(blob: Uint8Array): void {
    const problem = this.calls.openBlob(this.give(blob));
    if (problem) throw new Error(this.text(problem));
  }

  get steps(): number {
    return this.calls.stepCount();
  }

  /** As a manifest has it. */
  get hash(): string {
    return BigInt.asUintN(64, this.calls.hash()).toString(16).padStart(16, "0");
  }

  save(): Uint8Array {
    const size = this.calls.save();
    return this.bytes(this.calls.reserve(size), size);
  }

  restore(state: Uint8Array): void {
    this.calls.restore(this.give(state));
  }

  sceneFacts() {
    const [bodies, step, duration, hasGround, ground, hasWater, water, colliders, gloves, isLive] =
      this.doubles(this.calls.sceneFacts(), 10);
    return {
      bodies, step, duration, colliders, gloves, isLive: !!isLive,
      ground: hasGround ? ground : undefined,
      water: hasWater ? water : undefined,
    };
  }

  bodyFacts(body: number) {
    const facts = this.doubles(this.calls.bodyFacts(body), 27);
    const [name, material, isCuttable, muscles, handleCount, shadings, nodeCount, vertexCount] = facts;
    const [triangleCount, triangles, faceCount, faces, tetCount, tets, embedding, colors, uvs] =
      facts.subarray(8);
    return {
      index: body, nodeCount, handleCount, vertexCount,
      name: this.text(name),
      material: MATERIALS[material],
      isCuttable: !!isCuttable,
      muscles: Array.from({ length: muscles }, (_, i) => this.text(this.calls.muscleName(body, i))),
      shadings: Array.from({ length: shadings }, (_, i) => this.shadingFacts(body, i)),
      triangles: this.words(triangles, 3 * triangleCount),
      faces: this.words(faces, 3 * faceCount),
      tets: this.words(tets, 4 * tetCount),
      /** For each vertex, four nodes and then their weights as floats. */
      embedding: embedding ? this.words(embedding, 8 * vertexCount) : undefined,
      colors: this.bytes(colors, 4 * vertexCount),
      uvs: uvs ? this.floats(uvs, 2 * vertexCount) : undefined,
      rest: this.floats(this.calls.readRest(body), 3 * nodeCount),
      color: [...facts.subarray(17, 20)],
      position: new Vector3().fromArray(facts, 20),
      rotation: new Quaternion().fromArray(facts, 23),
    };
  }

  colliderFacts(index: number) {
    const facts = this.doubles(this.calls.colliderFacts(index), 16);
    return {
      index,
      shape: SHAPES[facts[0]],
      triangleCount: facts[1],
      half: new Vector3().fromArray(facts, 2),
      color: [...facts.subarray(5, 8)],
      isVisible: facts[8] > 0,
      position: new Vector3().fromArray(facts, 9),
      rotation: new Quaternion().fromArray(facts, 12),
    };
  }

  colliderCorners(collider: ColliderFacts): Float32Array {
    return this.floats(this.calls.readCollider(collider.index), 9 * collider.triangleCount);
  }

  /** The places, and then the normals. */
  vertices(body: BodyFacts): Float32Array {
    return this.floats(this.calls.readVertices(body.index), 6 * body.vertexCount);
  }

  /** A puppet's are its handles. */
  nodes(body: BodyFacts): Float32Array {
    return this.floats(this.calls.readNodes(body.index), 3 * (body.nodeCount + body.handleCount));
  }

  field(body: BodyFacts, muscle: number, field: Field): Float32Array {
    return this.floats(this.calls.readField(body.index, muscle, FIELDS.indexOf(field)), body.nodeCount);
  }

  /** For each node, a direction and the ratio that is asked along it. */
  fibers(body: BodyFacts, muscle: number): Float32Array {
    return this.floats(this.calls.readFibers(body.index, muscle), 4 * body.nodeCount);
  }

  strain(body: BodyFacts): Float32Array {
    return this.floats(this.calls.readStrain(body.index), (6 * body.tets.length) / 4);
  }

  center(body: number): Vector3 {
    return new Vector3().fromArray(this.doubles(this.calls.readCenter(body), 3));
  }

  hand(glove: number): Float32Array {
    return this.floats(this.calls.readHand(glove), 3 * JOINTS);
  }

  wearGlove(glove: number, angles: number[]): void {
    this.give(Float32Array.from(angles));
    this.calls.wearGlove(glove);
  }

  castRay(ray: Ray): { body: number; point: Vector3 } | undefined {
    const [body, distance] = this.doubles(this.calls.castRay(...ray.origin, ...ray.direction), 2);
    return body < 0 ? undefined : { body, point: ray.at(distance, new Vector3()) };
  }

  /** False if there is no room. */
  cut(body: number, point: Vector3, normal: Vector3, along: Vector3): boolean {
    this.give(Float64Array.of(...point, ...normal, ...along, along.length()));
    return this.calls.cut(body) === 0;
  }

  private shadingFacts(body: number, index: number) {
    const [first, count, red, green, blue, image, size] =
      this.doubles(this.calls.shadingFacts(body, index), 7);
    return { first, count, color: [red, green, blue], image: this.bytes(image, size) };
  }

  /** Into the bridge's buffer. Gives its size. */
  private give(data: ArrayBufferView): number {
    const at = this.calls.reserve(data.byteLength) >>> 0;
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    new Uint8Array(this.calls.memory.buffer).set(bytes, at);
    return data.byteLength;
  }

  private bytes(at: number, count: number) {
    return new Uint8Array(this.calls.memory.buffer, at >>> 0, count).slice();
  }

  private words(at: number, count: number) {
    return new Uint32Array(this.bytes(at, 4 * count).buffer);
  }

  private floats(at: number, count: number) {
    return new Float32Array(this.bytes(at, 4 * count).buffer);
  }

  private doubles(at: number, count: number) {
    return new Float64Array(this.bytes(at, 8 * count).buffer);
  }

  private text(at: number): string {
    const all = new Uint8Array(this.calls.memory.buffer, at >>> 0);
    return new TextDecoder().decode(all.subarray(0, all.indexOf(0)));
  }
}
