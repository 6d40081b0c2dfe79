// The C API. `make docs` writes this from knead.h, which documents it.
import type { Form } from "./marshal.js";

/** In the runtime's memory. 0 is null. */
export type Address = number;

export const NONE = 4294967295;
export const LONGEST_STEP = 16;
export const MAX_TRIANGLES = 33554432;
export const MAX_HULL_POINTS = 1048576;
export const MAX_SAMPLES_ACROSS = 65536;
export const MAX_DETAIL = 8;
export const JOINT_COUNT = 22;
export const SENSOR_COUNT = 22;

export enum Status {
  Ok = 0,
  Argument = 1,
  Memory = 2,
  NoBody = 3,
  Isa = 4,
  NotABlob = 5,
  Version = 6,
  Size = 7,
  Checksum = 8,
  Malformed = 9,
  Unsupported = 10,
  NoRoom = 11,
  OtherBlob = 12,
}

export enum Isa {
  Best = 0,
  Scalar = 1,
  Sse2 = 2,
  Avx2 = 3,
  Avx512 = 4,
  Neon = 5,
  Wasm = 6,
}

export enum Material {
  Soft = 0,
  Elastic = 1,
  Puppet = 2,
  Modal = 3,
  Cloth = 4,
}

export enum Map {
  Color = 0,
  MetalRough = 1,
  Normal = 2,
  Occlusion = 3,
  Emission = 4,
}

export enum Wrap {
  Repeat = 0,
  Clamp = 1,
  Mirror = 2,
}

export enum Alpha {
  Opaque = 0,
  Mask = 1,
  Blend = 2,
}

export enum Field {
  Depth = 0,
  Amplitude = 1,
  Phase = 2,
}

export enum Shape {
  Plane = 0,
  Sphere = 1,
  Capsule = 2,
  Box = 3,
  Mesh = 4,
  Ground = 5,
  Hull = 6,
  HeightField = 7,
}

export enum Action {
  Anchor = 0,
  Commit = 1,
  Lift = 2,
  Press = 3,
}

export interface Error {
  status: Status;
  message: string;
}

export interface Allocator {
  allocate: Address;
  release: Address;
  user: Address;
}

export interface Threads {
  parallel_for: Address;
  user: Address;
}

export interface SceneInfo {
  format_version: number;
  body_count: number;
  model_count: number;
  step: number;
  duration: number;
  gravity: number[];
  has_ground: boolean;
  has_water: boolean;
  ground_height: number;
  water_level: number;
  water_density: number;
  glove_count: number;
  has_wind: boolean;
  collider_count: number;
  cut_count: number;
}

export interface Placement {
  name: string;
  model: Address;
  position: number[];
  rotation: number[];
  velocity: number[];
  spin: number[];
  time_offset: number;
  color: number[];
  groups: number;
  meets: number;
  friction: number;
  meets_itself: boolean;
}

export interface Embedding {
  nodes: number[];
  weights: number[];
}

export interface ModelInfo {
  node_count: number;
  tet_count: number;
  face_count: number;
  vertex_count: number;
  triangle_count: number;
  muscle_count: number;
  pin_count: number;
  volume: number;
  mass: number;
  tets: Address;
  faces: Address;
  triangles: Address;
  embedding: Address;
  colors: Address;
  uvs: Address;
  distinct_vertex_count: number;
  originals: Address;
  shading_count: number;
  image_count: number;
  material: Material;
  handle_count: number;
  mode_count: number;
  frequencies: Address;
  weave: Address;
  example_set_count: number;
  is_cuttable: boolean;
  cut_count: number;
  piece_count: number;
  pieces: Address;
  substeps: number;
  is_implicit: boolean;
  young: number;
  sag: number;
  cost: number;
  most_nodes: number;
  most_vertices: number;
  most_triangles: number;
  has_gas: boolean;
  can_tear: boolean;
}

export interface Texture {
  image: number;
  wrap: number[];
}

export interface Shading {
  name: string;
  first_triangle: number;
  triangle_count: number;
  color: number[];
  emission: number[];
  metallic: number;
  roughness: number;
  alpha_cutoff: number;
  alpha: number;
  is_two_sided: number;
  maps: Texture[];
}

export interface WorldDef {
  size: number;
  blob: Address;
  spawn_scene: boolean;
  isa: Isa;
  allocator: Allocator;
  threads: Threads;
  collider_room: number;
  hold_room: number;
  step: number;
  pair_room: number;
  serial: number;
}

export interface WorldInfo {
  isa: Isa;
  body_count: number;
  step_count: bigint;
  reset_count: bigint;
  unconverged_count: bigint;
  dropped_count: bigint;
  refused_count: bigint;
  sleeping_count: number;
  irregular_count: bigint;
  time: number;
}

export interface Surroundings {
  size: number;
  gravity: number[];
  has_wind: boolean;
  has_water: boolean;
  wind: number[];
  gusts: number;
  air_density: number;
  water_density: number;
  water_level: number;
  water_drag: number;
  flow: number[];
}

export interface BodyId {
  index: number;
  generation: number;
}

export interface BodyDef {
  size: number;
  model: Address;
  position: number[];
  rotation: number[];
  velocity: number[];
  spin: number[];
  time_offset: number;
  groups: number;
  meets: number;
  friction: number;
  meets_itself: boolean;
  scale: number;
  user_data: bigint;
}

export interface BodySettings {
  size: number;
  stiffness: number;
  damping: number;
  friction: number;
  groups: number;
  meets: number;
  meets_itself: boolean;
  is_rigid: boolean;
  user_data: bigint;
}

export interface Output {
  size: number;
  positions: Address;
  position_stride: number;
  normals: Address;
  normal_stride: number;
  origin: number[];
  detail: number;
  lag: number;
  capacity: number;
}

export interface Measures {
  size: number;
  volume: number;
  kinetic_energy: number;
  elastic_energy: number;
  momentum: number[];
  angular_momentum: number[];
}

export interface SolveInfo {
  iterations: number;
  substitutions: number;
  contacts: number;
  converged: boolean;
}

export interface Steering {
  size: number;
  goal: number[];
  pace: number;
  within: number;
  is_direction: boolean;
}

export interface Transform {
  translation: number[];
  rotation: number[];
  scale: number[];
}

export interface Bone {
  name: string;
  parent: number;
  rest: Transform;
}

export interface Bind {
  bone: number;
  inverse: number[];
}

export interface Influence {
  bind: number;
  weight: number;
}

export interface Morph {
  name: string;
  weight: number;
}

export interface MorphOffset {
  morph: number;
  position: number[];
  normal: number[];
}

export interface SkinnedVertex {
  position: number[];
  normal: number[];
  first_influence: number;
  influence_count: number;
  first_offset: number;
  offset_count: number;
}

export interface Clip {
  name: string;
  duration: number;
}

export interface RigInfo {
  bone_count: number;
  bind_count: number;
  morph_count: number;
  clip_count: number;
  bones: Address;
  binds: Address;
  morphs: Address;
  clips: Address;
  vertices: Address;
  influences: Address;
  morph_offsets: Address;
  frame: Address;
  last_clip: number;
  last_start: number;
  period: number;
}

export interface BoneFrame {
  size: number;
  matrices: Address;
  stride: number;
  bones: Address;
  count: number;
  morph_weights: Address;
  origin: number[];
  lead: number;
  is_teleport: boolean;
}

export interface ColliderId {
  index: number;
  generation: number;
}

export interface ColliderDef {
  size: number;
  shape: Shape;
  half: number[];
  position: number[];
  rotation: number[];
  friction: number;
  groups: number;
  meets: number;
  color: number[];
  static_friction: number;
  mass: number;
  inertia: number[];
  velocity: number[];
  spin: number[];
  user_data: bigint;
}

export interface Contact {
  body: BodyId;
  other: BodyId;
  collider: ColliderId;
  point: number[];
  normal: number[];
  force: number[];
}

export interface MeshDef {
  size: number;
  points: Address;
  stride: number;
  triangles: Address;
  point_count: number;
  triangle_count: number;
}

export interface HullDef {
  size: number;
  points: Address;
  stride: number;
  point_count: number;
}

export interface HeightFieldDef {
  size: number;
  heights: Address;
  stride: number;
  columns: number;
  rows: number;
  spacing: number[];
  depth: number;
}

export interface Hit {
  size: number;
  body: BodyId;
  triangle: number;
  distance: number;
  point: number[];
  normal: number[];
}

export interface ColliderHit {
  size: number;
  collider: ColliderId;
  triangle: number;
  source: number;
  distance: number;
  point: number[];
  normal: number[];
}

export interface HoldId {
  index: number;
  generation: number;
}

export interface Blade {
  size: number;
  point: number[];
  normal: number[];
  along: number[];
  length: number;
  width: number;
}

export interface ControlPoint {
  weights: number[];
  tet: number;
}

export interface WeaveInfo {
  threads: number[];
  crimp: number[];
  thickness: number;
  cover: number;
  detail: number;
  patch_count: number;
  control_point_count: number;
  control_points: Address;
}

export interface Hand {
  joints: number[];
  angles: number[];
}

export interface HandDef {
  size: number;
  is_left: boolean;
  position: number[];
  rotation: number[];
  scale: number;
}

export interface GloveInfo {
  name: string;
  placement: Address;
  device: string;
  calibration: Address;
}

export interface Native {
  kn_version(): string | null;
  kn_status_text(status: Status): string | null;
  kn_isa_available(isa: Isa): boolean;
  kn_isa_name(isa: Isa): string | null;
  kn_blob_load(bytes: Address, size: number, allocator: Partial<Allocator> | Address | null, error: Partial<Error> | Address | null): Address;
  kn_blob_destroy(blob: Address): void;
  kn_blob_scene(blob: Address): SceneInfo | null;
  kn_blob_note(blob: Address, index: number, name: Address): string | null;
  kn_blob_body(blob: Address, index: number): Placement | null;
  kn_blob_find_body(blob: Address, name: string): number;
  kn_model_describe(model: Address): ModelInfo | null;
  kn_model_shading(model: Address, shading: number): Shading | null;
  kn_model_image(model: Address, image: number, size: Address): Address;
  kn_model_muscle_name(model: Address, muscle: number): string | null;
  kn_model_pin_name(model: Address, pin: number): string | null;
  kn_model_probe_name(model: Address, probe: number): string | null;
  kn_model_find_muscle(model: Address, name: string): number;
  kn_model_find_pin(model: Address, name: string): number;
  kn_model_find_probe(model: Address, name: string): number;
  kn_model_example_set_name(model: Address, set: number): string | null;
  kn_model_find_example_set(model: Address, name: string): number;
  kn_model_example_count(model: Address, set: number): number;
  kn_model_read_rest(model: Address, places: Address, stride: number): Status;
  kn_model_read_field(model: Address, muscle: number, field: Field, values: Address, stride: number): Status;
  kn_world_create(def: Partial<WorldDef> | Address | null, error: Partial<Error> | Address | null): Address;
  kn_world_destroy(world: Address): void;
  kn_world_step(world: Address): void;
  kn_world_step_by(world: Address, seconds: number): Status;
  kn_world_describe(world: Address): WorldInfo | null;
  kn_world_read_surroundings(world: Address, surroundings: Partial<Surroundings> | Address | null): Status;
  kn_world_set_surroundings(world: Address, surroundings: Partial<Surroundings> | Address | null): Status;
  kn_body_spawn(world: Address, def: Partial<BodyDef> | Address | null, error: Partial<Error> | Address | null): BodyId;
  kn_body_remove(world: Address, id: BodyId): Status;
  kn_world_scene_body(world: Address, index: number): BodyId;
  kn_world_read_bodies(world: Address, ids: Partial<BodyId> | Address | null, room: number): number;
  kn_body_model(world: Address, id: BodyId): Address;
  kn_body_read_settings(world: Address, id: BodyId, settings: Partial<BodySettings> | Address | null): Status;
  kn_body_set_settings(world: Address, id: BodyId, settings: Partial<BodySettings> | Address | null): Status;
  kn_body_read_pose(world: Address, id: BodyId, position: number[] | null, rotation: number[] | null): Status;
  kn_body_teleport(world: Address, id: BodyId, position: ArrayLike<number> | null, rotation: ArrayLike<number> | null): Status;
  kn_body_set_velocity(world: Address, id: BodyId, velocity: ArrayLike<number> | null, spin: ArrayLike<number> | null): Status;
  kn_body_sleep(world: Address, id: BodyId): Status;
  kn_body_wake(world: Address, id: BodyId): Status;
  kn_body_is_asleep(world: Address, id: BodyId): boolean;
  kn_world_save(world: Address, state: Address, room: number): number;
  kn_world_restore(world: Address, state: Address, size: number, others: Address, error: Partial<Error> | Address | null): Status;
  kn_world_reset(world: Address, error: Partial<Error> | Address | null): Status;
  kn_world_hash(world: Address): bigint;
  kn_body_read_vertices(world: Address, id: BodyId, output: Partial<Output> | Address | null): Status;
  kn_model_make_tangents(model: Address, vertices: Partial<Output> | Address | null, tangents: Address, stride: number): Status;
  kn_body_read_bounds(world: Address, id: BodyId, low: number[] | null, high: number[] | null): Status;
  kn_body_read_nodes(world: Address, id: BodyId, output: Partial<Output> | Address | null): Status;
  kn_body_read_motion(world: Address, id: BodyId, center: number[] | null, velocity: number[] | null): Status;
  kn_body_read_probe(world: Address, id: BodyId, probe: number, place: number[] | null): Status;
  kn_body_measure(world: Address, id: BodyId, measures: Partial<Measures> | Address | null): Status;
  kn_body_read_fibers(world: Address, id: BodyId, muscle: number, fibers: Address, stride: number): Status;
  kn_body_read_strain(world: Address, id: BodyId, strains: Address, stride: number): Status;
  kn_body_read_stress(world: Address, id: BodyId, stresses: Address, stride: number): Status;
  kn_body_describe_solve(world: Address, id: BodyId): SolveInfo | null;
  kn_body_apply_force(world: Address, id: BodyId, force: ArrayLike<number> | null): Status;
  kn_body_apply_force_at(world: Address, id: BodyId, force: ArrayLike<number> | null, point: ArrayLike<number> | null, radius: number): Status;
  kn_body_apply_node_force(world: Address, id: BodyId, node: number, force: ArrayLike<number> | null): Status;
  kn_body_apply_impulse(world: Address, id: BodyId, impulse: ArrayLike<number> | null, point: ArrayLike<number> | null, radius: number): Status;
  kn_body_move_pin(world: Address, id: BodyId, pin: number, position: ArrayLike<number> | null, rotation: ArrayLike<number> | null): Status;
  kn_body_release_pin(world: Address, id: BodyId, pin: number): Status;
  kn_body_pin_node(world: Address, id: BodyId, node: number, position: ArrayLike<number> | null): Status;
  kn_body_release_node(world: Address, id: BodyId, node: number): Status;
  kn_body_set_muscle_gain(world: Address, id: BodyId, muscle: number, gain: number): Status;
  kn_body_set_muscle_tempo(world: Address, id: BodyId, muscle: number, tempo: number): Status;
  kn_body_read_examples(world: Address, id: BodyId, set: number, weights: Address): Status;
  kn_body_set_examples(world: Address, id: BodyId, set: number, weights: Address): Status;
  kn_body_steer(world: Address, id: BodyId, steering: Partial<Steering> | Address | null): Status;
  kn_body_read_progress(world: Address, id: BodyId, heading: number[] | null, has_arrived: Address): Status;
  kn_model_rig(model: Address): RigInfo | null;
  kn_model_find_bone(model: Address, name: string): number;
  kn_body_set_bones(world: Address, id: BodyId, frame: Partial<BoneFrame> | Address | null): Status;
  kn_body_read_bones(world: Address, id: BodyId, origin: ArrayLike<number> | null, matrices: Address, stride: number, morph_weights: Address): Status;
  kn_collider_add(world: Address, def: Partial<ColliderDef> | Address | null, id: Partial<ColliderId> | Address | null): Status;
  kn_collider_remove(world: Address, id: ColliderId): Status;
  kn_world_scene_collider(world: Address, index: number): ColliderId;
  kn_world_find_collider(world: Address, name: string): ColliderId;
  kn_blob_collider_name(blob: Address, index: number): string | null;
  kn_collider_describe(world: Address, id: ColliderId): ColliderDef | null;
  kn_collider_read_triangles(world: Address, id: ColliderId, corners: Address): number;
  kn_collider_move(world: Address, id: ColliderId, position: ArrayLike<number> | null, rotation: ArrayLike<number> | null): Status;
  kn_collider_teleport(world: Address, id: ColliderId, position: ArrayLike<number> | null, rotation: ArrayLike<number> | null): Status;
  kn_collider_change(world: Address, id: ColliderId, def: Partial<ColliderDef> | Address | null): Status;
  kn_collider_set_motion(world: Address, id: ColliderId, position: ArrayLike<number> | null, rotation: ArrayLike<number> | null, velocity: ArrayLike<number> | null, spin: ArrayLike<number> | null): Status;
  kn_collider_read_load(world: Address, id: ColliderId, force: number[] | null, torque: number[] | null): Status;
  kn_body_read_pin_load(world: Address, id: BodyId, pin: number, force: number[] | null, torque: number[] | null): Status;
  kn_world_read_contacts(world: Address, contacts: Partial<Contact> | Address | null, room: number, size: number): number;
  kn_world_read_begun_contacts(world: Address, contacts: Partial<Contact> | Address | null, room: number, size: number): number;
  kn_world_read_ended_contacts(world: Address, contacts: Partial<Contact> | Address | null, room: number, size: number): number;
  kn_collider_add_mesh(world: Address, def: Partial<ColliderDef> | Address | null, mesh: Partial<MeshDef> | Address | null, id: Partial<ColliderId> | Address | null, error: Partial<Error> | Address | null): Status;
  kn_collider_add_hull(world: Address, def: Partial<ColliderDef> | Address | null, hull: Partial<HullDef> | Address | null, id: Partial<ColliderId> | Address | null, error: Partial<Error> | Address | null): Status;
  kn_collider_add_height_field(world: Address, def: Partial<ColliderDef> | Address | null, field: Partial<HeightFieldDef> | Address | null, id: Partial<ColliderId> | Address | null, error: Partial<Error> | Address | null): Status;
  kn_world_cast_ray(world: Address, origin: ArrayLike<number> | null, direction: ArrayLike<number> | null, reach: number, hit: Partial<Hit> | Address | null): Status;
  kn_world_cast_ray_at_colliders(world: Address, origin: ArrayLike<number> | null, direction: ArrayLike<number> | null, reach: number, groups: number, hit: Partial<ColliderHit> | Address | null): Status;
  kn_body_grab(world: Address, id: BodyId, point: ArrayLike<number> | null, radius: number, hold: Partial<HoldId> | Address | null): Status;
  kn_body_attach(world: Address, id: BodyId, other: BodyId, point: ArrayLike<number> | null, radius: number, hold: Partial<HoldId> | Address | null): Status;
  kn_hold_drag(world: Address, hold: HoldId, position: ArrayLike<number> | null): Status;
  kn_hold_read_force(world: Address, hold: HoldId, force: number[] | null): Status;
  kn_hold_release(world: Address, hold: HoldId): Status;
  kn_body_cut(world: Address, id: BodyId, blade: Partial<Blade> | Address | null): Status;
  kn_body_heal(world: Address, id: BodyId, seconds: number): Status;
  kn_body_set_gas_amount(world: Address, id: BodyId, amount: number): Status;
  kn_body_set_gas_pressure(world: Address, id: BodyId, pressure: number): Status;
  kn_body_read_gas(world: Address, id: BodyId, pressure: Address, volume: Address): Status;
  kn_body_jump(world: Address, id: BodyId, seconds: number): Status;
  kn_body_read_modes(world: Address, id: BodyId, amounts: Address, rates: Address): Status;
  kn_body_set_modes(world: Address, id: BodyId, amounts: Address, rates: Address): Status;
  kn_model_tessellate(model: Address, detail: number, vertex_count: Address, triangle_count: Address, triangles: Address, colors: Address): Status;
  kn_model_read_patches(model: Address, indices: Address): Status;
  kn_body_read_control_points(world: Address, id: BodyId, output: Partial<Output> | Address | null): Status;
  kn_body_move_handle(world: Address, id: BodyId, handle: number, position: ArrayLike<number> | null): Status;
  kn_body_read_handles(world: Address, id: BodyId, output: Partial<Output> | Address | null): Status;
  kn_body_act(world: Address, id: BodyId, action: Action): Status;
  kn_joint_name(joint: number): string | null;
  kn_sensor_name(sensor: number): string | null;
  kn_hand_from_angles(hand: Partial<Hand> | Address | null, def: Partial<HandDef> | Address | null, angles: Address, count: number): Status;
  kn_hand_from_points(hand: Partial<Hand> | Address | null, def: Partial<HandDef> | Address | null, points: Address, count: number, stride: number): Status;
  kn_hand_from_image(hand: Partial<Hand> | Address | null, def: Partial<HandDef> | Address | null, landmarks: Address, stride: number, aspect: number): Status;
  kn_blob_glove(blob: Address, glove: number): GloveInfo | null;
  kn_world_set_hand(world: Address, glove: number, hand: Partial<Hand> | Address | null): Status;
  kn_world_hand(world: Address, glove: number): Hand | null;
  kn_init_world_def(def: Partial<WorldDef> | Address | null, size: number): void;
  kn_init_body_def(def: Partial<BodyDef> | Address | null, size: number): void;
  kn_init_output(output: Partial<Output> | Address | null, size: number): void;
  kn_init_steering(steering: Partial<Steering> | Address | null, size: number): void;
  kn_init_bone_frame(frame: Partial<BoneFrame> | Address | null, size: number): void;
  kn_init_collider_def(def: Partial<ColliderDef> | Address | null, size: number): void;
  kn_init_mesh_def(def: Partial<MeshDef> | Address | null, size: number): void;
  kn_init_hull_def(def: Partial<HullDef> | Address | null, size: number): void;
  kn_init_height_field_def(def: Partial<HeightFieldDef> | Address | null, size: number): void;
  kn_init_blade(blade: Partial<Blade> | Address | null, size: number): void;
  kn_init_hand_def(def: Partial<HandDef> | Address | null, size: number): void;
}

export const STRUCTS: Record<string, Record<string, Form>> = {
  Error: { status: ["Uint32", 0], message: ["text", 252] },
  Allocator: { allocate: ["Uint32", 0], release: ["Uint32", 0], user: ["Uint32", 0] },
  Threads: { parallel_for: ["Uint32", 0], user: ["Uint32", 0] },
  SceneInfo: { format_version: ["Uint32", 0], body_count: ["Uint32", 0], model_count: ["Uint32", 0], step: ["Float64", 0], duration: ["Float64", 0], gravity: ["Float32", 3], has_ground: ["Bool", 0], has_water: ["Bool", 0], ground_height: ["Float64", 0], water_level: ["Float64", 0], water_density: ["Float32", 0], glove_count: ["Uint32", 0], has_wind: ["Bool", 0], collider_count: ["Uint32", 0], cut_count: ["Uint32", 0] },
  Placement: { name: ["text", 0], model: ["Uint32", 0], position: ["Float64", 3], rotation: ["Float32", 4], velocity: ["Float32", 3], spin: ["Float32", 3], time_offset: ["Float64", 0], color: ["Uint8", 3], groups: ["Uint32", 0], meets: ["Uint32", 0], friction: ["Float32", 0], meets_itself: ["Bool", 0] },
  Embedding: { nodes: ["Uint32", 4], weights: ["Float32", 4] },
  ModelInfo: { node_count: ["Uint32", 0], tet_count: ["Uint32", 0], face_count: ["Uint32", 0], vertex_count: ["Uint32", 0], triangle_count: ["Uint32", 0], muscle_count: ["Uint32", 0], pin_count: ["Uint32", 0], volume: ["Float64", 0], mass: ["Float64", 0], tets: ["Uint32", 0], faces: ["Uint32", 0], triangles: ["Uint32", 0], embedding: ["Uint32", 0], colors: ["Uint32", 0], uvs: ["Uint32", 0], distinct_vertex_count: ["Uint32", 0], originals: ["Uint32", 0], shading_count: ["Uint32", 0], image_count: ["Uint32", 0], material: ["Uint32", 0], handle_count: ["Uint32", 0], mode_count: ["Uint32", 0], frequencies: ["Uint32", 0], weave: ["Uint32", 0], example_set_count: ["Uint32", 0], is_cuttable: ["Bool", 0], cut_count: ["Uint32", 0], piece_count: ["Uint32", 0], pieces: ["Uint32", 0], substeps: ["Uint32", 0], is_implicit: ["Bool", 0], young: ["Float32", 0], sag: ["Float32", 0], cost: ["Float32", 0], most_nodes: ["Uint32", 0], most_vertices: ["Uint32", 0], most_triangles: ["Uint32", 0], has_gas: ["Bool", 0], can_tear: ["Bool", 0] },
  Texture: { image: ["Uint32", 0], wrap: ["Uint16", 2] },
  Shading: { name: ["text", 128], first_triangle: ["Uint32", 0], triangle_count: ["Uint32", 0], color: ["Float32", 4], emission: ["Float32", 3], metallic: ["Float32", 0], roughness: ["Float32", 0], alpha_cutoff: ["Float32", 0], alpha: ["Uint16", 0], is_two_sided: ["Uint16", 0], maps: ["Texture", 5] },
  WorldDef: { size: ["Uint32", 0], blob: ["Uint32", 0], spawn_scene: ["Bool", 0], isa: ["Uint32", 0], allocator: ["Allocator", 0], threads: ["Threads", 0], collider_room: ["Uint32", 0], hold_room: ["Uint32", 0], step: ["Float64", 0], pair_room: ["Uint32", 0], serial: ["Uint32", 0] },
  WorldInfo: { isa: ["Uint32", 0], body_count: ["Uint32", 0], step_count: ["BigUint64", 0], reset_count: ["BigUint64", 0], unconverged_count: ["BigUint64", 0], dropped_count: ["BigUint64", 0], refused_count: ["BigUint64", 0], sleeping_count: ["Uint32", 0], irregular_count: ["BigUint64", 0], time: ["Float64", 0] },
  Surroundings: { size: ["Uint32", 0], gravity: ["Float32", 3], has_wind: ["Bool", 0], has_water: ["Bool", 0], wind: ["Float32", 3], gusts: ["Float32", 0], air_density: ["Float32", 0], water_density: ["Float32", 0], water_level: ["Float64", 0], water_drag: ["Float32", 0], flow: ["Float32", 3] },
  BodyId: { index: ["Uint32", 0], generation: ["Uint32", 0] },
  BodyDef: { size: ["Uint32", 0], model: ["Uint32", 0], position: ["Float64", 3], rotation: ["Float32", 4], velocity: ["Float32", 3], spin: ["Float32", 3], time_offset: ["Float64", 0], groups: ["Uint32", 0], meets: ["Uint32", 0], friction: ["Float32", 0], meets_itself: ["Bool", 0], scale: ["Float64", 0], user_data: ["BigUint64", 0] },
  BodySettings: { size: ["Uint32", 0], stiffness: ["Float32", 0], damping: ["Float32", 0], friction: ["Float32", 0], groups: ["Uint32", 0], meets: ["Uint32", 0], meets_itself: ["Bool", 0], is_rigid: ["Bool", 0], user_data: ["BigUint64", 0] },
  Output: { size: ["Uint32", 0], positions: ["Uint32", 0], position_stride: ["Uint32", 0], normals: ["Uint32", 0], normal_stride: ["Uint32", 0], origin: ["Float64", 3], detail: ["Uint32", 0], lag: ["Float64", 0], capacity: ["Uint32", 0] },
  Measures: { size: ["Uint32", 0], volume: ["Float64", 0], kinetic_energy: ["Float64", 0], elastic_energy: ["Float64", 0], momentum: ["Float64", 3], angular_momentum: ["Float64", 3] },
  SolveInfo: { iterations: ["Uint32", 0], substitutions: ["Uint32", 0], contacts: ["Uint32", 0], converged: ["Bool", 0] },
  Steering: { size: ["Uint32", 0], goal: ["Float64", 3], pace: ["Float32", 0], within: ["Float32", 0], is_direction: ["Bool", 0] },
  Transform: { translation: ["Float32", 3], rotation: ["Float32", 4], scale: ["Float32", 3] },
  Bone: { name: ["text", 128], parent: ["Uint32", 0], rest: ["Transform", 0] },
  Bind: { bone: ["Uint32", 0], inverse: ["Float32", 16] },
  Influence: { bind: ["Uint32", 0], weight: ["Float32", 0] },
  Morph: { name: ["text", 128], weight: ["Float32", 0] },
  MorphOffset: { morph: ["Uint32", 0], position: ["Float32", 3], normal: ["Float32", 3] },
  SkinnedVertex: { position: ["Float32", 3], normal: ["Float32", 3], first_influence: ["Uint32", 0], influence_count: ["Uint32", 0], first_offset: ["Uint32", 0], offset_count: ["Uint32", 0] },
  Clip: { name: ["text", 128], duration: ["Float64", 0] },
  RigInfo: { bone_count: ["Uint32", 0], bind_count: ["Uint32", 0], morph_count: ["Uint32", 0], clip_count: ["Uint32", 0], bones: ["Uint32", 0], binds: ["Uint32", 0], morphs: ["Uint32", 0], clips: ["Uint32", 0], vertices: ["Uint32", 0], influences: ["Uint32", 0], morph_offsets: ["Uint32", 0], frame: ["Uint32", 0], last_clip: ["Uint32", 0], last_start: ["Float64", 0], period: ["Float64", 0] },
  BoneFrame: { size: ["Uint32", 0], matrices: ["Uint32", 0], stride: ["Uint32", 0], bones: ["Uint32", 0], count: ["Uint32", 0], morph_weights: ["Uint32", 0], origin: ["Float64", 3], lead: ["Float64", 0], is_teleport: ["Bool", 0] },
  ColliderId: { index: ["Uint32", 0], generation: ["Uint32", 0] },
  ColliderDef: { size: ["Uint32", 0], shape: ["Uint32", 0], half: ["Float32", 3], position: ["Float64", 3], rotation: ["Float32", 4], friction: ["Float32", 0], groups: ["Uint32", 0], meets: ["Uint32", 0], color: ["Uint8", 4], static_friction: ["Float32", 0], mass: ["Float32", 0], inertia: ["Float32", 3], velocity: ["Float32", 3], spin: ["Float32", 3], user_data: ["BigUint64", 0] },
  Contact: { body: ["BodyId", 0], other: ["BodyId", 0], collider: ["ColliderId", 0], point: ["Float64", 3], normal: ["Float32", 3], force: ["Float32", 3] },
  MeshDef: { size: ["Uint32", 0], points: ["Uint32", 0], stride: ["Uint32", 0], triangles: ["Uint32", 0], point_count: ["Uint32", 0], triangle_count: ["Uint32", 0] },
  HullDef: { size: ["Uint32", 0], points: ["Uint32", 0], stride: ["Uint32", 0], point_count: ["Uint32", 0] },
  HeightFieldDef: { size: ["Uint32", 0], heights: ["Uint32", 0], stride: ["Uint32", 0], columns: ["Uint32", 0], rows: ["Uint32", 0], spacing: ["Float32", 2], depth: ["Float32", 0] },
  Hit: { size: ["Uint32", 0], body: ["BodyId", 0], triangle: ["Uint32", 0], distance: ["Float64", 0], point: ["Float64", 3], normal: ["Float32", 3] },
  ColliderHit: { size: ["Uint32", 0], collider: ["ColliderId", 0], triangle: ["Uint32", 0], source: ["Uint32", 0], distance: ["Float64", 0], point: ["Float64", 3], normal: ["Float32", 3] },
  HoldId: { index: ["Uint32", 0], generation: ["Uint32", 0] },
  Blade: { size: ["Uint32", 0], point: ["Float64", 3], normal: ["Float32", 3], along: ["Float32", 3], length: ["Float32", 0], width: ["Float32", 0] },
  ControlPoint: { weights: ["Float32", 3], tet: ["Uint32", 0] },
  WeaveInfo: { threads: ["Uint32", 2], crimp: ["Float32", 2], thickness: ["Float32", 0], cover: ["Float32", 0], detail: ["Uint32", 0], patch_count: ["Uint32", 0], control_point_count: ["Uint32", 0], control_points: ["Uint32", 0] },
  Hand: { joints: ["Float32", 66], angles: ["Float32", 22] },
  HandDef: { size: ["Uint32", 0], is_left: ["Bool", 0], position: ["Float32", 3], rotation: ["Float32", 4], scale: ["Float32", 0] },
  GloveInfo: { name: ["text", 0], placement: ["Uint32", 0], device: ["text", 0], calibration: ["Uint32", 0] },
};

/** Each function's result, and then its parameters. */
export const SIGNATURES: Record<string, Form[]> = {
  kn_version: [["text", 0]],
  kn_status_text: [["text", 0], ["Uint32", 0]],
  kn_isa_available: [["Bool", 0], ["Uint32", 0]],
  kn_isa_name: [["text", 0], ["Uint32", 0]],
  kn_blob_load: [["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Allocator", 0, "in"], ["Error", 0, "out"]],
  kn_blob_destroy: [["void", 0], ["Uint32", 0]],
  kn_blob_scene: [["SceneInfo", 0, "in"], ["Uint32", 0]],
  kn_blob_note: [["text", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_blob_body: [["Placement", 0, "in"], ["Uint32", 0], ["Uint32", 0]],
  kn_blob_find_body: [["Uint32", 0], ["Uint32", 0], ["text", 0]],
  kn_model_describe: [["ModelInfo", 0, "in"], ["Uint32", 0]],
  kn_model_shading: [["Shading", 0, "in"], ["Uint32", 0], ["Uint32", 0]],
  kn_model_image: [["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_model_muscle_name: [["text", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_model_pin_name: [["text", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_model_probe_name: [["text", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_model_find_muscle: [["Uint32", 0], ["Uint32", 0], ["text", 0]],
  kn_model_find_pin: [["Uint32", 0], ["Uint32", 0], ["text", 0]],
  kn_model_find_probe: [["Uint32", 0], ["Uint32", 0], ["text", 0]],
  kn_model_example_set_name: [["text", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_model_find_example_set: [["Uint32", 0], ["Uint32", 0], ["text", 0]],
  kn_model_example_count: [["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_model_read_rest: [["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_model_read_field: [["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_world_create: [["Uint32", 0], ["WorldDef", 0, "in"], ["Error", 0, "out"]],
  kn_world_destroy: [["void", 0], ["Uint32", 0]],
  kn_world_step: [["void", 0], ["Uint32", 0]],
  kn_world_step_by: [["Uint32", 0], ["Uint32", 0], ["Float64", 0]],
  kn_world_describe: [["WorldInfo", 0, "in"], ["Uint32", 0]],
  kn_world_read_surroundings: [["Uint32", 0], ["Uint32", 0], ["Surroundings", 0, "out"]],
  kn_world_set_surroundings: [["Uint32", 0], ["Uint32", 0], ["Surroundings", 0, "in"]],
  kn_body_spawn: [["BodyId", 0], ["Uint32", 0], ["BodyDef", 0, "in"], ["Error", 0, "out"]],
  kn_body_remove: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0]],
  kn_world_scene_body: [["BodyId", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_world_read_bodies: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0, "out"], ["Uint32", 0]],
  kn_body_model: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0]],
  kn_body_read_settings: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["BodySettings", 0, "out"]],
  kn_body_set_settings: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["BodySettings", 0, "in"]],
  kn_body_read_pose: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float64", 3, "out"], ["Float32", 4, "out"]],
  kn_body_teleport: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float64", 3, "in"], ["Float32", 4, "in"]],
  kn_body_set_velocity: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float32", 3, "in"], ["Float32", 3, "in"]],
  kn_body_sleep: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0]],
  kn_body_wake: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0]],
  kn_body_is_asleep: [["Bool", 0], ["Uint32", 0], ["BodyId", 0]],
  kn_world_save: [["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_world_restore: [["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Error", 0, "out"]],
  kn_world_reset: [["Uint32", 0], ["Uint32", 0], ["Error", 0, "out"]],
  kn_world_hash: [["BigUint64", 0], ["Uint32", 0]],
  kn_body_read_vertices: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Output", 0, "in"]],
  kn_model_make_tangents: [["Uint32", 0], ["Uint32", 0], ["Output", 0, "in"], ["Uint32", 0], ["Uint32", 0]],
  kn_body_read_bounds: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float64", 3, "out"], ["Float64", 3, "out"]],
  kn_body_read_nodes: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Output", 0, "in"]],
  kn_body_read_motion: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float64", 3, "out"], ["Float32", 3, "out"]],
  kn_body_read_probe: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Float64", 3, "out"]],
  kn_body_measure: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Measures", 0, "out"]],
  kn_body_read_fibers: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_body_read_strain: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_body_read_stress: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_body_describe_solve: [["SolveInfo", 0, "in"], ["Uint32", 0], ["BodyId", 0]],
  kn_body_apply_force: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float32", 3, "in"]],
  kn_body_apply_force_at: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float32", 3, "in"], ["Float64", 3, "in"], ["Float32", 0]],
  kn_body_apply_node_force: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Float32", 3, "in"]],
  kn_body_apply_impulse: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float32", 3, "in"], ["Float64", 3, "in"], ["Float32", 0]],
  kn_body_move_pin: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Float64", 3, "in"], ["Float32", 4, "in"]],
  kn_body_release_pin: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0]],
  kn_body_pin_node: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Float64", 3, "in"]],
  kn_body_release_node: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0]],
  kn_body_set_muscle_gain: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Float32", 0]],
  kn_body_set_muscle_tempo: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Float32", 0]],
  kn_body_read_examples: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_body_set_examples: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_body_steer: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Steering", 0, "in"]],
  kn_body_read_progress: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float32", 3, "out"], ["Uint32", 0]],
  kn_model_rig: [["RigInfo", 0, "in"], ["Uint32", 0]],
  kn_model_find_bone: [["Uint32", 0], ["Uint32", 0], ["text", 0]],
  kn_body_set_bones: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["BoneFrame", 0, "in"]],
  kn_body_read_bones: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float64", 3, "in"], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_collider_add: [["Uint32", 0], ["Uint32", 0], ["ColliderDef", 0, "in"], ["ColliderId", 0, "out"]],
  kn_collider_remove: [["Uint32", 0], ["Uint32", 0], ["ColliderId", 0]],
  kn_world_scene_collider: [["ColliderId", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_world_find_collider: [["ColliderId", 0], ["Uint32", 0], ["text", 0]],
  kn_blob_collider_name: [["text", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_collider_describe: [["ColliderDef", 0, "in"], ["Uint32", 0], ["ColliderId", 0]],
  kn_collider_read_triangles: [["Uint32", 0], ["Uint32", 0], ["ColliderId", 0], ["Uint32", 0]],
  kn_collider_move: [["Uint32", 0], ["Uint32", 0], ["ColliderId", 0], ["Float64", 3, "in"], ["Float32", 4, "in"]],
  kn_collider_teleport: [["Uint32", 0], ["Uint32", 0], ["ColliderId", 0], ["Float64", 3, "in"], ["Float32", 4, "in"]],
  kn_collider_change: [["Uint32", 0], ["Uint32", 0], ["ColliderId", 0], ["ColliderDef", 0, "in"]],
  kn_collider_set_motion: [["Uint32", 0], ["Uint32", 0], ["ColliderId", 0], ["Float64", 3, "in"], ["Float32", 4, "in"], ["Float32", 3, "in"], ["Float32", 3, "in"]],
  kn_collider_read_load: [["Uint32", 0], ["Uint32", 0], ["ColliderId", 0], ["Float32", 3, "out"], ["Float32", 3, "out"]],
  kn_body_read_pin_load: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Float32", 3, "out"], ["Float32", 3, "out"]],
  kn_world_read_contacts: [["Uint32", 0], ["Uint32", 0], ["Contact", 0, "out"], ["Uint32", 0], ["Uint32", 0]],
  kn_world_read_begun_contacts: [["Uint32", 0], ["Uint32", 0], ["Contact", 0, "out"], ["Uint32", 0], ["Uint32", 0]],
  kn_world_read_ended_contacts: [["Uint32", 0], ["Uint32", 0], ["Contact", 0, "out"], ["Uint32", 0], ["Uint32", 0]],
  kn_collider_add_mesh: [["Uint32", 0], ["Uint32", 0], ["ColliderDef", 0, "in"], ["MeshDef", 0, "in"], ["ColliderId", 0, "out"], ["Error", 0, "out"]],
  kn_collider_add_hull: [["Uint32", 0], ["Uint32", 0], ["ColliderDef", 0, "in"], ["HullDef", 0, "in"], ["ColliderId", 0, "out"], ["Error", 0, "out"]],
  kn_collider_add_height_field: [["Uint32", 0], ["Uint32", 0], ["ColliderDef", 0, "in"], ["HeightFieldDef", 0, "in"], ["ColliderId", 0, "out"], ["Error", 0, "out"]],
  kn_world_cast_ray: [["Uint32", 0], ["Uint32", 0], ["Float64", 3, "in"], ["Float32", 3, "in"], ["Float64", 0], ["Hit", 0, "out"]],
  kn_world_cast_ray_at_colliders: [["Uint32", 0], ["Uint32", 0], ["Float64", 3, "in"], ["Float32", 3, "in"], ["Float64", 0], ["Uint32", 0], ["ColliderHit", 0, "out"]],
  kn_body_grab: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float64", 3, "in"], ["Float32", 0], ["HoldId", 0, "out"]],
  kn_body_attach: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["BodyId", 0], ["Float64", 3, "in"], ["Float32", 0], ["HoldId", 0, "out"]],
  kn_hold_drag: [["Uint32", 0], ["Uint32", 0], ["HoldId", 0], ["Float64", 3, "in"]],
  kn_hold_read_force: [["Uint32", 0], ["Uint32", 0], ["HoldId", 0], ["Float32", 3, "out"]],
  kn_hold_release: [["Uint32", 0], ["Uint32", 0], ["HoldId", 0]],
  kn_body_cut: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Blade", 0, "in"]],
  kn_body_heal: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float64", 0]],
  kn_body_set_gas_amount: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float64", 0]],
  kn_body_set_gas_pressure: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float64", 0]],
  kn_body_read_gas: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_body_jump: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Float64", 0]],
  kn_body_read_modes: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_body_set_modes: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_model_tessellate: [["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_model_read_patches: [["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_body_read_control_points: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Output", 0, "in"]],
  kn_body_move_handle: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0], ["Float64", 3, "in"]],
  kn_body_read_handles: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Output", 0, "in"]],
  kn_body_act: [["Uint32", 0], ["Uint32", 0], ["BodyId", 0], ["Uint32", 0]],
  kn_joint_name: [["text", 0], ["Uint32", 0]],
  kn_sensor_name: [["text", 0], ["Uint32", 0]],
  kn_hand_from_angles: [["Uint32", 0], ["Hand", 0, "out"], ["HandDef", 0, "in"], ["Uint32", 0], ["Uint32", 0]],
  kn_hand_from_points: [["Uint32", 0], ["Hand", 0, "out"], ["HandDef", 0, "in"], ["Uint32", 0], ["Uint32", 0], ["Uint32", 0]],
  kn_hand_from_image: [["Uint32", 0], ["Hand", 0, "out"], ["HandDef", 0, "in"], ["Uint32", 0], ["Uint32", 0], ["Float32", 0]],
  kn_blob_glove: [["GloveInfo", 0, "in"], ["Uint32", 0], ["Uint32", 0]],
  kn_world_set_hand: [["Uint32", 0], ["Uint32", 0], ["Uint32", 0], ["Hand", 0, "in"]],
  kn_world_hand: [["Hand", 0, "in"], ["Uint32", 0], ["Uint32", 0]],
  kn_init_world_def: [["void", 0], ["WorldDef", 0, "out"], ["Uint32", 0]],
  kn_init_body_def: [["void", 0], ["BodyDef", 0, "out"], ["Uint32", 0]],
  kn_init_output: [["void", 0], ["Output", 0, "out"], ["Uint32", 0]],
  kn_init_steering: [["void", 0], ["Steering", 0, "out"], ["Uint32", 0]],
  kn_init_bone_frame: [["void", 0], ["BoneFrame", 0, "out"], ["Uint32", 0]],
  kn_init_collider_def: [["void", 0], ["ColliderDef", 0, "out"], ["Uint32", 0]],
  kn_init_mesh_def: [["void", 0], ["MeshDef", 0, "out"], ["Uint32", 0]],
  kn_init_hull_def: [["void", 0], ["HullDef", 0, "out"], ["Uint32", 0]],
  kn_init_height_field_def: [["void", 0], ["HeightFieldDef", 0, "out"], ["Uint32", 0]],
  kn_init_blade: [["void", 0], ["Blade", 0, "out"], ["Uint32", 0]],
  kn_init_hand_def: [["void", 0], ["HandDef", 0, "out"], ["Uint32", 0]],
};
