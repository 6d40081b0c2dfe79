// Worlds and their colliders. knead.h documents each call in full.
import { Body, listed, type Vector } from "./body.js";
import { sizeOf } from "./marshal.js";
import {
  type Address, type BodyDef, type BodyId, type ColliderDef, type ColliderId, type Contact, type Hit, Status,
  type Surroundings, type WorldDef, type WorldInfo,
} from "./native.js";
import { Blob, KneadError, type Runtime } from "./runtime.js";

export class World {
  readonly runtime: Runtime;
  readonly blob?: Blob;
  /** 0 once it is disposed. */
  handle: Address;
  private readonly blobs = new Set<Blob>();

  /** With a runtime in place of a blob, it starts empty, and needs a `step`. */
  constructor(from: Blob | Runtime, def: Partial<WorldDef> = {}) {
    this.runtime = from instanceof Blob ? from.runtime : from;
    if (from instanceof Blob) this.blob = from;
    this.handle = this.runtime.attempt((error) => this.native.kn_world_create({ ...def, blob: this.blob?.handle }, error));
  }

  /** By the scene's step, unless you give another. */
  step(seconds?: number): void {
    if (!this.handle) throw new KneadError(Status.Argument, "the world has been disposed");
    if (seconds === undefined) this.native.kn_world_step(this.handle);
    else this.runtime.check(this.native.kn_world_step_by(this.handle, seconds));
  }

  /** Its time and its counts. */
  get info(): WorldInfo {
    return this.native.kn_world_describe(this.handle)!;
  }

  get hash(): bigint {
    return this.native.kn_world_hash(this.handle);
  }

  /** A copy: see `change`. */
  get surroundings(): Surroundings {
    const now = {} as Surroundings;
    this.runtime.check(this.native.kn_world_read_surroundings(this.handle, now));
    return now;
  }

  change(surroundings: Partial<Surroundings>): void {
    this.runtime.check(this.native.kn_world_set_surroundings(this.handle, { ...this.surroundings, ...surroundings }));
  }

  /** One of the scene's, by its index or its name. */
  body(body: number | string = 0): Body {
    if (!this.blob) throw new KneadError(Status.NoBody, "a world without a blob has no scene");
    return new Body(this, this.native.kn_world_scene_body(this.handle, this.blob.indexOf(body)));
  }

  get bodies(): Body[] {
    const ids = this.list<BodyId>("BodyId", (at, room) => this.native.kn_world_read_bodies(this.handle, at, room));
    return ids.map((id) => new Body(this, id));
  }

  /** One more of a blob's bodies. */
  spawn(blob: Blob, body: number | string = 0, def: Partial<BodyDef> = {}): Body {
    const { model } = this.keep(blob).placement(body);
    return new Body(this, this.runtime.attempt((error) => this.native.kn_body_spawn(this.handle, { ...def, model }, error)));
  }

  /** A plane, a sphere, a capsule or a box. */
  addCollider(def: Partial<ColliderDef>): ColliderId {
    const id = {} as ColliderId;
    this.runtime.check(this.native.kn_collider_add(this.handle, def, id));
    return id;
  }

  /** Sweeps it there over the next step. */
  moveCollider(id: ColliderId, position: Vector, rotation?: Vector): void {
    this.runtime.check(this.native.kn_collider_move(this.handle, id, listed(position), listed(rotation)));
  }

  removeCollider(id: ColliderId): void {
    this.runtime.check(this.native.kn_collider_remove(this.handle, id));
  }

  /** Those that have begun or ended need a world with a `pair_room`. */
  contacts(which?: "begun" | "ended"): Contact[] {
    const read = this.native[which ? (`kn_world_read_${which}_contacts` as const) : "kn_world_read_contacts"];
    return this.list("Contact", (at, room) => read(this.handle, at, room, sizeOf("Contact")));
  }

  castRay(origin: Vector, direction: Vector, reach = 1e9): (Omit<Hit, "body"> & { body: Body }) | undefined {
    const hit = {} as Hit;
    this.runtime.check(this.native.kn_world_cast_ray(this.handle, listed(origin), listed(direction), reach, hit));
    return hit.body.generation ? { ...hit, body: new Body(this, hit.body) } : undefined;
  }

  save(): Uint8Array {
    const size = this.native.kn_world_save(this.handle, 0, 0);
    return this.runtime.borrow(size, (at) =>
      this.runtime.copy(Uint8Array, at, this.native.kn_world_save(this.handle, at, size)));
  }

  /** It knows the blobs that it has spawned from. Give any others that the state needs. */
  restore(state: Uint8Array, ...others: Blob[]): void {
    const { runtime } = this;
    others.forEach((blob) => this.keep(blob));
    const known = Uint32Array.from([...[...this.blobs].map((blob) => blob.handle).filter(Boolean), 0]);
    runtime.borrow(known.byteLength + state.length, (at) => runtime.attempt((error) => this.native.kn_world_restore(
      this.handle, runtime.put(at + known.byteLength, state), state.length, runtime.put(at, known), error)));
  }

  reset(): void {
    this.runtime.attempt((error) => this.native.kn_world_reset(this.handle, error));
  }

  dispose(): void {
    this.native.kn_world_destroy(this.handle);
    this.handle = 0;
  }

  private get native() {
    return this.runtime.native;
  }

  private keep(blob: Blob): Blob {
    if (blob.runtime !== this.runtime) throw new KneadError(Status.Argument, "the blob is of another runtime");
    this.blobs.add(blob);
    return blob;
  }

  private list<T>(struct: string, read: (address: Address, room: number) => number): T[] {
    const count = read(0, 0);
    return this.runtime.borrow(count * sizeOf(struct), (at) => (read(at, count) ? this.runtime.read(at, [struct, count]) : []));
  }
}
