// Reading and directing a body. knead.h documents each call in full.
import {
  type Address, type Blade, type BodyId, type BodySettings, type HoldId, type ModelInfo, NONE, type Output,
  type Shading, Status, type Steering,
} from "./native.js";
import { KneadError, type Runtime } from "./runtime.js";

/** An array, or anything that gives its numbers in turn, as three.js's vectors and quaternions do. */
export type Vector = Iterable<number>;

export const listed = (vector?: Vector): number[] | null => (vector ? [...vector] : null);

export interface Owner {
  readonly runtime: Runtime;
  readonly handle: Address;
}

export class Hold {
  constructor(readonly world: Owner, readonly id: HoldId) {}

  drag(position: Vector): void {
    this.world.runtime.check(this.world.runtime.native.kn_hold_drag(this.world.handle, this.id, listed(position)));
  }

  /** It may have ended already. */
  release(): void {
    this.world.runtime.native.kn_hold_release(this.world.handle, this.id);
  }
}

export class Body {
  constructor(readonly world: Owner, readonly id: BodyId) {}

  /** For `native`. */
  get model(): Address {
    const model = this.native.kn_body_model(...this.own);
    this.check(model ? Status.Ok : Status.NoBody);
    return model;
  }

  /** Its counts, mass and volume. A cut changes them. */
  get info(): ModelInfo {
    return this.native.kn_model_describe(this.model)!;
  }

  is(other: Body): boolean {
    return other.world === this.world && other.id.index === this.id.index && other.id.generation === this.id.generation;
  }

  /** What does not move, until it is cut. */
  mesh(): { triangles: Uint32Array; colors: Uint8Array; uvs?: Float32Array; shadings: Shading[] } {
    const { runtime } = this.world, info = this.info;
    return {
      triangles: runtime.copy(Uint32Array, info.triangles, 3 * info.triangle_count),
      colors: runtime.copy(Uint8Array, info.colors, 4 * info.vertex_count),
      uvs: info.uvs ? runtime.copy(Float32Array, info.uvs, 2 * info.vertex_count) : undefined,
      shadings: Array.from({ length: info.shading_count }, (_, i) => this.native.kn_model_shading(this.model, i)!),
    };
  }

  /** The bytes of a PNG or a JPEG. There are none if there is no such image. */
  image(index: number): Uint8Array<ArrayBuffer> {
    const { runtime } = this.world;
    return runtime.borrow(4, (size) => {
      const address = this.native.kn_model_image(this.model, index, size);
      return runtime.copy(Uint8Array, address, address && runtime.read<number>(size, ["Uint32", 0]));
    });
  }

  /** Fills arrays of three floats for each vertex. Throws if a cut has outgrown them. */
  readVertices(positions: Float32Array, normals?: Float32Array, more: Pick<Partial<Output>, "lag" | "origin"> = {}): void {
    const { runtime } = this.world, capacity = Math.floor(Math.min(positions.length, normals?.length ?? Infinity) / 3);
    this.check(capacity ? Status.Ok : Status.NoRoom);
    runtime.borrow(24 * capacity, (at) => {
      const output = { ...more, capacity, positions: at, normals: normals && at + 12 * capacity };
      this.check(this.native.kn_body_read_vertices(...this.own, output));
      const floats = new Float32Array(runtime.bytes(at, 0).buffer, at, 6 * capacity);
      positions.set(floats.subarray(0, 3 * capacity));
      normals?.set(floats.subarray(3 * capacity));
    });
  }

  /** A lag of 1 is as before the last step. */
  vertices(lag = 0): Float32Array {
    const positions = new Float32Array(3 * this.info.vertex_count);
    this.readVertices(positions, undefined, { lag });
    return positions;
  }

  nodes(lag = 0): Float32Array {
    return this.floats(3 * this.info.node_count, (positions) => this.native.kn_body_read_nodes(...this.own, { positions, lag }));
  }

  /** For each tet: xx yy zz xy yz zx. */
  strain(): Float32Array {
    return this.floats(6 * this.info.tet_count, (at) => this.native.kn_body_read_strain(...this.own, at, 0));
  }

  /** What a call of `native` writes. */
  floats(count: number, write: (address: Address) => Status): Float32Array {
    const { runtime } = this.world;
    return runtime.borrow(4 * count, (at) => {
      this.check(write(at));
      return runtime.copy(Float32Array, at, count);
    });
  }

  motion(): { center: number[]; velocity: number[] } {
    const center: number[] = [], velocity: number[] = [];
    this.check(this.native.kn_body_read_motion(...this.own, center, velocity));
    return { center, velocity };
  }

  bounds(): { low: number[]; high: number[] } {
    const low: number[] = [], high: number[] = [];
    this.check(this.native.kn_body_read_bounds(...this.own, low, high));
    return { low, high };
  }

  get isAsleep(): boolean {
    return this.native.kn_body_is_asleep(...this.own);
  }

  /** A copy: see `change`. */
  get settings(): BodySettings {
    const settings = {} as BodySettings;
    this.check(this.native.kn_body_read_settings(...this.own, settings));
    return settings;
  }

  change(settings: Partial<BodySettings>): void {
    this.check(this.native.kn_body_set_settings(...this.own, { ...this.settings, ...settings }));
  }

  teleport(position: Vector, rotation?: Vector): void {
    this.check(this.native.kn_body_teleport(...this.own, listed(position), listed(rotation)));
  }

  setVelocity(velocity?: Vector, spin?: Vector): void {
    this.check(this.native.kn_body_set_velocity(...this.own, listed(velocity), listed(spin)));
  }

  /** For the next step: near a point, or else on all of it. */
  applyForce(force: Vector, point?: Vector, radius = 0): void {
    this.check(point ? this.native.kn_body_apply_force_at(...this.own, listed(force), listed(point), radius)
      : this.native.kn_body_apply_force(...this.own, listed(force)));
  }

  applyImpulse(impulse: Vector, point: Vector, radius = 0): void {
    this.check(this.native.kn_body_apply_impulse(...this.own, listed(impulse), listed(point), radius));
  }

  setMuscle(muscle: number | string, { gain, tempo }: { gain?: number; tempo?: number }): void {
    const index = typeof muscle === "string" ? this.native.kn_model_find_muscle(this.model, muscle) : muscle;
    if (index === NONE) throw new KneadError(Status.Argument, `the body has no muscle ${muscle}`);
    if (gain !== undefined) this.check(this.native.kn_body_set_muscle_gain(...this.own, index, gain));
    if (tempo !== undefined) this.check(this.native.kn_body_set_muscle_tempo(...this.own, index, tempo));
  }

  steer(steering: Partial<Steering> | null): void {
    this.check(this.native.kn_body_steer(...this.own, steering));
  }

  grab(point: Vector, radius = 0): Hold {
    const id = {} as HoldId;
    this.check(this.native.kn_body_grab(...this.own, listed(point), radius, id));
    return new Hold(this.world, id);
  }

  cut(blade: Partial<Blade>): void {
    this.check(this.native.kn_body_cut(...this.own, blade));
  }

  /** Eases clay back to its baked shape. */
  heal(seconds = 1): void {
    this.check(this.native.kn_body_heal(...this.own, seconds));
  }

  /** Seals in a number of rest volumes, or keeps a pressure in pascals. */
  setGas(supply: { amount: number } | { pressure: number }): void {
    this.check("amount" in supply ? this.native.kn_body_set_gas_amount(...this.own, supply.amount)
      : this.native.kn_body_set_gas_pressure(...this.own, supply.pressure));
  }

  remove(): void {
    this.check(this.native.kn_body_remove(...this.own));
  }

  /** The first two arguments of a call of `native` on it. */
  get own(): [Address, BodyId] {
    return [this.world.handle, this.id];
  }

  private get native() {
    return this.world.runtime.native;
  }

  private check(status: Status): void {
    this.world.runtime.check(status);
  }
}
