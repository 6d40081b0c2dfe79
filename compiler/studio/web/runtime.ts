// The package's runtime as the page uses it: one world, with bodies by their index in the scene.
import * as K from "knead";
import { Quaternion, Ray, Vector3 } from "three";

export const FIELDS = ["depth", "amplitude", "phase"] as const;
export type Field = (typeof FIELDS)[number];
export const SHAPES = ["plane", "sphere", "capsule", "box", "mesh", "ground"] as const;

const MATERIALS = ["soft", "elastic", "puppet", "modal", "cloth"] as const;
const CLIP_BYTES = 136; // of a kn_clip
const MILLISECONDS_AT_A_TIME = 30;

export type SceneFacts = ReturnType<Runtime["sceneFacts"]>;
export type BodyFacts = ReturnType<Runtime["bodyFacts"]>;
export type ColliderFacts = ReturnType<Runtime["colliderFacts"]>;

export class Runtime {
  world: K.World;
  private readonly native: K.Native;
  private file: Uint8Array = new Uint8Array();

  private constructor(private readonly memory: K.Runtime) {
    this.native = memory.native;
    this.world = new K.World(memory, { step: 1 });
  }

  static async start(program: Uint8Array<ArrayBuffer>): Promise<Runtime> {
    return new Runtime(await K.Runtime.from(program));
  }

  /** Throws, and keeps the old scene, if the blob is refused. */
  open(file: Uint8Array): void {
    const blob = this.memory.loadBlob(file), old = this.world;
    try {
      this.world = new K.World(blob);
    } catch (problem) {
      blob.dispose();
      throw problem;
    }
    this.file = file;
    old.dispose();
    old.blob?.dispose();
  }

  get steps(): number {
    return Number(this.world.info.step_count);
  }

  /** As a manifest has it. */
  get hash(): string {
    return this.world.hash.toString(16).padStart(16, "0");
  }

  sceneFacts() {
    const { scene, handle } = this.world.blob!;
    const gloves = Array.from({ length: scene.glove_count }, (_, i) => this.native.kn_blob_glove(handle, i)!);
    return {
      bodies: scene.body_count, step: scene.step, duration: scene.duration, colliders: scene.collider_count,
      gloves: gloves.length, isLive: gloves.some((glove) => glove.device),
      ground: scene.has_ground ? scene.ground_height : undefined,
      water: scene.has_water ? scene.water_level : undefined,
    };
  }

  bodyFacts(index: number) {
    const body = this.world.body(index), { info, model } = body, { shadings, ...mesh } = body.mesh();
    const { name, color, position, rotation } = this.world.blob!.placement(index);
    const words = (at: K.Address, count: number) => this.memory.copy(Uint32Array, at, count);
    return {
      ...mesh, index, name, color,
      nodeCount: info.node_count, handleCount: info.handle_count, vertexCount: info.vertex_count,
      material: MATERIALS[info.material],
      isCuttable: info.is_cuttable, cutCount: info.cut_count, hasGas: info.has_gas, sag: info.sag,
      clips: this.clipsOf(model),
      muscles: Array.from({ length: info.muscle_count }, (_, i) => this.native.kn_model_muscle_name(model, i)!),
      shadings: shadings.map((each) => ({
        first: each.first_triangle, count: each.triangle_count, color: each.color.slice(0, 3),
        image: body.image(each.maps[K.Map.Color].image),
      })),
      faces: words(info.faces, 3 * info.face_count),
      tets: words(info.tets, 4 * info.tet_count),
      /** For each vertex, four nodes and then their weights as floats. */
      embedding: info.embedding ? words(info.embedding, 8 * info.vertex_count) : undefined,
      rest: body.floats(3 * info.node_count, (at) => this.native.kn_model_read_rest(model, at, 0)),
      position: new Vector3().fromArray(position),
      rotation: new Quaternion().fromArray(rotation),
    };
  }

  /** A cut or a tear changes the cage, though maybe not what is drawn. Going back in time mends it. */
  isOutdated({ index, cutCount, nodeCount, vertexCount }: BodyFacts): boolean {
    const { info } = this.world.body(index);
    return info.cut_count !== cutCount || info.node_count !== nodeCount || info.vertex_count !== vertexCount;
  }

  /** Its nodes at a step of another world, in which it is alone and weightless, and its muscles are slack. */
  async unloadedNodes({ index, muscles }: BodyFacts, step: number): Promise<Float32Array> {
    const blob = this.memory.loadBlob(this.file); // its own, since a bake may end meanwhile
    let world: K.World | undefined;
    try {
      world = new K.World(blob);
      const body = world.body(index);
      world.bodies.filter((other) => !other.is(body)).forEach((other) => other.remove());
      world.change({ gravity: [0, 0, 0], has_wind: false, has_water: false });
      body.change({ meets: 0, meets_itself: false });
      muscles.forEach((_, muscle) => body.setMuscle(muscle, { gain: 0 }));
      this.native.kn_body_steer(...body.own, { pace: 0 }); // refused unless it has a gait
      for (let done = 0; done < step; await new Promise((wake) => setTimeout(wake))) {
        for (const start = performance.now(); done < step && performance.now() - start < MILLISECONDS_AT_A_TIME; done++) world.step();
      }
      return body.nodes();
    } finally {
      world?.dispose();
      blob.dispose();
    }
  }

  private clipsOf(model: K.Address): K.Clip[] {
    const rig = this.native.kn_model_rig(model);
    return Array.from({ length: rig?.clip_count ?? 0 }, (_, i) => this.memory.read<K.Clip>(rig!.clips + CLIP_BYTES * i, ["Clip", 0]));
  }

  colliderFacts(index: number) {
    const id = this.native.kn_world_scene_collider(this.world.handle, index);
    const def = this.native.kn_collider_describe(this.world.handle, id)!;
    return {
      id, index,
      shape: SHAPES[def.shape as number],
      triangleCount: this.native.kn_collider_read_triangles(this.world.handle, id, 0),
      half: new Vector3().fromArray(def.half),
      color: def.color.slice(0, 3),
      isVisible: def.color[3] > 0,
      position: new Vector3().fromArray(def.position),
      rotation: new Quaternion().fromArray(def.rotation),
    };
  }

  colliderCorners({ id, triangleCount }: ColliderFacts): Float32Array {
    return this.memory.borrow(36 * triangleCount, (at) =>
      this.memory.copy(Float32Array, at, 9 * this.native.kn_collider_read_triangles(this.world.handle, id, at)));
  }

  /** The places, and then the normals. */
  vertices({ index, vertexCount }: BodyFacts): Float32Array {
    const both = new Float32Array(6 * vertexCount);
    this.world.body(index).readVertices(both.subarray(0, 3 * vertexCount), both.subarray(3 * vertexCount));
    return both;
  }

  /** A puppet's are its handles. */
  nodes({ index, handleCount }: BodyFacts): Float32Array {
    const body = this.world.body(index);
    if (!handleCount) return body.nodes();
    return body.floats(3 * handleCount, (positions) => this.native.kn_body_read_handles(...body.own, { positions }));
  }

  field({ index, nodeCount }: BodyFacts, muscle: number, field: Field): Float32Array {
    const body = this.world.body(index);
    return body.floats(nodeCount, (at) => this.native.kn_model_read_field(body.model, muscle, FIELDS.indexOf(field), at, 0));
  }

  /** For each node, a direction and the ratio that is asked along it. */
  fibers({ index, nodeCount }: BodyFacts, muscle: number): Float32Array {
    const body = this.world.body(index);
    return body.floats(4 * nodeCount, (at) => this.native.kn_body_read_fibers(...body.own, muscle, at, 0));
  }

  center(body: number): Vector3 {
    return new Vector3().fromArray(this.world.body(body).motion().center);
  }

  hand(glove: number): Float32Array {
    return Float32Array.from(this.native.kn_world_hand(this.world.handle, glove)!.joints);
  }

  wearGlove(glove: number, angles: number[]): void {
    const known = this.native.kn_blob_glove(this.world.blob?.handle ?? 0, glove), hand = {};
    const status = known && this.memory.borrow(4 * angles.length, (at) =>
      this.native.kn_hand_from_angles(hand, known.placement, this.memory.put(at, Float32Array.from(angles)), angles.length));
    if (status === K.Status.Ok) this.native.kn_world_set_hand(this.world.handle, glove, hand);
  }

  castRay(ray: Ray): { body: number; point: Vector3 } | undefined {
    const hit = this.world.castRay(ray.origin, ray.direction);
    return hit && { body: hit.body.id.index, point: ray.at(hit.distance, new Vector3()) };
  }

  /** These three do nothing where they cannot: a scene may be replaced under a finger. */
  grab(body: number, point: Vector3, radius: number): K.Hold | undefined {
    const id = {} as K.HoldId;
    return this.native.kn_body_grab(...this.world.body(body).own, [...point], radius, id) ? undefined : new K.Hold(this.world, id);
  }

  drag(hold: K.Hold, to: Vector3): void {
    this.native.kn_hold_drag(hold.world.handle, hold.id, [...to]);
  }

  moveHandle(body: number, handle: number, to: Vector3): void {
    this.native.kn_body_move_handle(this.world.handle, this.native.kn_world_scene_body(this.world.handle, body), handle, [...to]);
  }

  /** False if there is no room. */
  cut(body: number, point: Vector3, normal: Vector3, along: Vector3): boolean {
    const blade = { point: [...point], normal: [...normal], along: [...along], length: along.length() };
    return this.native.kn_body_cut(...this.world.body(body).own, blade) === K.Status.Ok;
  }
}
