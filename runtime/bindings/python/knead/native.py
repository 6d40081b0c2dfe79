"""The C API, for ctypes.

`make docs` writes this from knead.h, which documents it.
"""
import ctypes as c
import enum
from typing import Any

VERSION = "0.2.0"
NONE = 4294967295
LONGEST_STEP = 16
MAX_TRIANGLES = 33554432
MAX_HULL_POINTS = 1048576
MAX_SAMPLES_ACROSS = 65536
MAX_DETAIL = 8
JOINT_COUNT = 22
SENSOR_COUNT = 22


class Status(enum.IntEnum):
    OK = 0
    ARGUMENT = 1
    MEMORY = 2
    NO_BODY = 3
    ISA = 4
    NOT_A_BLOB = 5
    VERSION = 6
    SIZE = 7
    CHECKSUM = 8
    MALFORMED = 9
    UNSUPPORTED = 10
    NO_ROOM = 11
    OTHER_BLOB = 12


class Isa(enum.IntEnum):
    BEST = 0
    SCALAR = 1
    SSE2 = 2
    AVX2 = 3
    AVX512 = 4
    NEON = 5
    WASM = 6


class Material(enum.IntEnum):
    SOFT = 0
    ELASTIC = 1
    PUPPET = 2
    MODAL = 3
    CLOTH = 4


class Map(enum.IntEnum):
    COLOR = 0
    METAL_ROUGH = 1
    NORMAL = 2
    OCCLUSION = 3
    EMISSION = 4


class Wrap(enum.IntEnum):
    REPEAT = 0
    CLAMP = 1
    MIRROR = 2


class Alpha(enum.IntEnum):
    OPAQUE = 0
    MASK = 1
    BLEND = 2


class Field(enum.IntEnum):
    DEPTH = 0
    AMPLITUDE = 1
    PHASE = 2


class Shape(enum.IntEnum):
    PLANE = 0
    SPHERE = 1
    CAPSULE = 2
    BOX = 3
    MESH = 4
    GROUND = 5
    HULL = 6
    HEIGHT_FIELD = 7


class Action(enum.IntEnum):
    ANCHOR = 0
    COMMIT = 1
    LIFT = 2
    PRESS = 3


class Struct(c.Structure):
    def __repr__(self) -> str:
        values = ((each[0], getattr(self, each[0])) for each in self._fields_)
        return type(self).__name__ + "(" + ", ".join(
            f"{name}={value[:] if isinstance(value, c.Array) else value!r}"
            for name, value in values) + ")"


class Error(Struct):
    _fields_ = [
        ("status", c.c_int),
        ("message", c.c_char * 252),
    ]


class Allocator(Struct):
    _fields_ = [
        ("allocate", c.c_void_p),
        ("release", c.c_void_p),
        ("user", c.c_void_p),
    ]


class Threads(Struct):
    _fields_ = [
        ("parallel_for", c.c_void_p),
        ("user", c.c_void_p),
    ]


class SceneInfo(Struct):
    _fields_ = [
        ("format_version", c.c_uint32),
        ("body_count", c.c_uint32),
        ("model_count", c.c_uint32),
        ("step", c.c_double),
        ("duration", c.c_double),
        ("gravity", c.c_float * 3),
        ("has_ground", c.c_bool),
        ("has_water", c.c_bool),
        ("ground_height", c.c_double),
        ("water_level", c.c_double),
        ("water_density", c.c_float),
        ("glove_count", c.c_uint32),
        ("has_wind", c.c_bool),
        ("collider_count", c.c_uint32),
        ("cut_count", c.c_uint32),
    ]


class Placement(Struct):
    _fields_ = [
        ("name", c.c_char_p),
        ("model", c.c_void_p),
        ("position", c.c_double * 3),
        ("rotation", c.c_float * 4),
        ("velocity", c.c_float * 3),
        ("spin", c.c_float * 3),
        ("time_offset", c.c_double),
        ("color", c.c_uint8 * 3),
        ("groups", c.c_uint32),
        ("meets", c.c_uint32),
        ("friction", c.c_float),
        ("meets_itself", c.c_bool),
    ]


class Embedding(Struct):
    _fields_ = [
        ("nodes", c.c_uint32 * 4),
        ("weights", c.c_float * 4),
    ]


class ModelInfo(Struct):
    _fields_ = [
        ("node_count", c.c_uint32),
        ("tet_count", c.c_uint32),
        ("face_count", c.c_uint32),
        ("vertex_count", c.c_uint32),
        ("triangle_count", c.c_uint32),
        ("muscle_count", c.c_uint32),
        ("pin_count", c.c_uint32),
        ("volume", c.c_double),
        ("mass", c.c_double),
        ("tets", c.c_void_p),
        ("faces", c.c_void_p),
        ("triangles", c.c_void_p),
        ("embedding", c.c_void_p),
        ("colors", c.c_void_p),
        ("uvs", c.c_void_p),
        ("distinct_vertex_count", c.c_uint32),
        ("originals", c.c_void_p),
        ("shading_count", c.c_uint32),
        ("image_count", c.c_uint32),
        ("material", c.c_int),
        ("handle_count", c.c_uint32),
        ("mode_count", c.c_uint32),
        ("frequencies", c.c_void_p),
        ("weave", c.c_void_p),
        ("example_set_count", c.c_uint32),
        ("is_cuttable", c.c_bool),
        ("cut_count", c.c_uint32),
        ("piece_count", c.c_uint32),
        ("pieces", c.c_void_p),
        ("substeps", c.c_uint32),
        ("is_implicit", c.c_bool),
        ("young", c.c_float),
        ("sag", c.c_float),
        ("cost", c.c_float),
        ("most_nodes", c.c_uint32),
        ("most_vertices", c.c_uint32),
        ("most_triangles", c.c_uint32),
        ("has_gas", c.c_bool),
        ("can_tear", c.c_bool),
    ]


class Texture(Struct):
    _fields_ = [
        ("image", c.c_uint32),
        ("wrap", c.c_uint16 * 2),
    ]


class Shading(Struct):
    _fields_ = [
        ("name", c.c_char * 128),
        ("first_triangle", c.c_uint32),
        ("triangle_count", c.c_uint32),
        ("color", c.c_float * 4),
        ("emission", c.c_float * 3),
        ("metallic", c.c_float),
        ("roughness", c.c_float),
        ("alpha_cutoff", c.c_float),
        ("alpha", c.c_uint16),
        ("is_two_sided", c.c_uint16),
        ("maps", Texture * 5),
    ]


class WorldDef(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("blob", c.c_void_p),
        ("spawn_scene", c.c_bool),
        ("isa", c.c_int),
        ("allocator", Allocator),
        ("threads", Threads),
        ("collider_room", c.c_uint32),
        ("hold_room", c.c_uint32),
        ("step", c.c_double),
        ("pair_room", c.c_uint32),
        ("serial", c.c_uint32),
    ]


class WorldInfo(Struct):
    _fields_ = [
        ("isa", c.c_int),
        ("body_count", c.c_uint32),
        ("step_count", c.c_uint64),
        ("reset_count", c.c_uint64),
        ("unconverged_count", c.c_uint64),
        ("dropped_count", c.c_uint64),
        ("refused_count", c.c_uint64),
        ("sleeping_count", c.c_uint32),
        ("irregular_count", c.c_uint64),
        ("time", c.c_double),
    ]


class Surroundings(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("gravity", c.c_float * 3),
        ("has_wind", c.c_bool),
        ("has_water", c.c_bool),
        ("wind", c.c_float * 3),
        ("gusts", c.c_float),
        ("air_density", c.c_float),
        ("water_density", c.c_float),
        ("water_level", c.c_double),
        ("water_drag", c.c_float),
        ("flow", c.c_float * 3),
    ]


class BodyId(Struct):
    _fields_ = [
        ("index", c.c_uint32),
        ("generation", c.c_uint32),
    ]


class BodyDef(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("model", c.c_void_p),
        ("position", c.c_double * 3),
        ("rotation", c.c_float * 4),
        ("velocity", c.c_float * 3),
        ("spin", c.c_float * 3),
        ("time_offset", c.c_double),
        ("groups", c.c_uint32),
        ("meets", c.c_uint32),
        ("friction", c.c_float),
        ("meets_itself", c.c_bool),
        ("scale", c.c_double),
        ("user_data", c.c_uint64),
    ]


class BodySettings(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("stiffness", c.c_float),
        ("damping", c.c_float),
        ("friction", c.c_float),
        ("groups", c.c_uint32),
        ("meets", c.c_uint32),
        ("meets_itself", c.c_bool),
        ("is_rigid", c.c_bool),
        ("user_data", c.c_uint64),
    ]


class Output(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("positions", c.c_void_p),
        ("position_stride", c.c_size_t),
        ("normals", c.c_void_p),
        ("normal_stride", c.c_size_t),
        ("origin", c.c_double * 3),
        ("detail", c.c_uint32),
        ("lag", c.c_double),
        ("capacity", c.c_uint32),
    ]


class Measures(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("volume", c.c_double),
        ("kinetic_energy", c.c_double),
        ("elastic_energy", c.c_double),
        ("momentum", c.c_double * 3),
        ("angular_momentum", c.c_double * 3),
    ]


class SolveInfo(Struct):
    _fields_ = [
        ("iterations", c.c_uint32),
        ("substitutions", c.c_uint32),
        ("contacts", c.c_uint32),
        ("converged", c.c_bool),
    ]


class Steering(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("goal", c.c_double * 3),
        ("pace", c.c_float),
        ("within", c.c_float),
        ("is_direction", c.c_bool),
    ]


class Transform(Struct):
    _fields_ = [
        ("translation", c.c_float * 3),
        ("rotation", c.c_float * 4),
        ("scale", c.c_float * 3),
    ]


class Bone(Struct):
    _fields_ = [
        ("name", c.c_char * 128),
        ("parent", c.c_uint32),
        ("rest", Transform),
    ]


class Bind(Struct):
    _fields_ = [
        ("bone", c.c_uint32),
        ("inverse", c.c_float * 16),
    ]


class Influence(Struct):
    _fields_ = [
        ("bind", c.c_uint32),
        ("weight", c.c_float),
    ]


class Morph(Struct):
    _fields_ = [
        ("name", c.c_char * 128),
        ("weight", c.c_float),
    ]


class MorphOffset(Struct):
    _fields_ = [
        ("morph", c.c_uint32),
        ("position", c.c_float * 3),
        ("normal", c.c_float * 3),
    ]


class SkinnedVertex(Struct):
    _fields_ = [
        ("position", c.c_float * 3),
        ("normal", c.c_float * 3),
        ("first_influence", c.c_uint32),
        ("influence_count", c.c_uint32),
        ("first_offset", c.c_uint32),
        ("offset_count", c.c_uint32),
    ]


class Clip(Struct):
    _fields_ = [
        ("name", c.c_char * 128),
        ("duration", c.c_double),
    ]


class RigInfo(Struct):
    _fields_ = [
        ("bone_count", c.c_uint32),
        ("bind_count", c.c_uint32),
        ("morph_count", c.c_uint32),
        ("clip_count", c.c_uint32),
        ("bones", c.c_void_p),
        ("binds", c.c_void_p),
        ("morphs", c.c_void_p),
        ("clips", c.c_void_p),
        ("vertices", c.c_void_p),
        ("influences", c.c_void_p),
        ("morph_offsets", c.c_void_p),
        ("frame", c.c_void_p),
        ("last_clip", c.c_uint32),
        ("last_start", c.c_double),
        ("period", c.c_double),
    ]


class BoneFrame(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("matrices", c.c_void_p),
        ("stride", c.c_size_t),
        ("bones", c.c_void_p),
        ("count", c.c_uint32),
        ("morph_weights", c.c_void_p),
        ("origin", c.c_double * 3),
        ("lead", c.c_double),
        ("is_teleport", c.c_bool),
    ]


class ColliderId(Struct):
    _fields_ = [
        ("index", c.c_uint32),
        ("generation", c.c_uint32),
    ]


class ColliderDef(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("shape", c.c_int),
        ("half", c.c_float * 3),
        ("position", c.c_double * 3),
        ("rotation", c.c_float * 4),
        ("friction", c.c_float),
        ("groups", c.c_uint32),
        ("meets", c.c_uint32),
        ("color", c.c_uint8 * 4),
        ("static_friction", c.c_float),
        ("mass", c.c_float),
        ("inertia", c.c_float * 3),
        ("velocity", c.c_float * 3),
        ("spin", c.c_float * 3),
        ("user_data", c.c_uint64),
    ]


class Contact(Struct):
    _fields_ = [
        ("body", BodyId),
        ("other", BodyId),
        ("collider", ColliderId),
        ("point", c.c_double * 3),
        ("normal", c.c_float * 3),
        ("force", c.c_float * 3),
    ]


class MeshDef(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("points", c.c_void_p),
        ("stride", c.c_size_t),
        ("triangles", c.c_void_p),
        ("point_count", c.c_uint32),
        ("triangle_count", c.c_uint32),
    ]


class HullDef(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("points", c.c_void_p),
        ("stride", c.c_size_t),
        ("point_count", c.c_uint32),
    ]


class HeightFieldDef(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("heights", c.c_void_p),
        ("stride", c.c_size_t),
        ("columns", c.c_uint32),
        ("rows", c.c_uint32),
        ("spacing", c.c_float * 2),
        ("depth", c.c_float),
    ]


class Hit(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("body", BodyId),
        ("triangle", c.c_uint32),
        ("distance", c.c_double),
        ("point", c.c_double * 3),
        ("normal", c.c_float * 3),
    ]


class ColliderHit(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("collider", ColliderId),
        ("triangle", c.c_uint32),
        ("source", c.c_uint32),
        ("distance", c.c_double),
        ("point", c.c_double * 3),
        ("normal", c.c_float * 3),
    ]


class HoldId(Struct):
    _fields_ = [
        ("index", c.c_uint32),
        ("generation", c.c_uint32),
    ]


class Blade(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("point", c.c_double * 3),
        ("normal", c.c_float * 3),
        ("along", c.c_float * 3),
        ("length", c.c_float),
        ("width", c.c_float),
    ]


class ControlPoint(Struct):
    _fields_ = [
        ("weights", c.c_float * 3),
        ("tet", c.c_uint32),
    ]


class WeaveInfo(Struct):
    _fields_ = [
        ("threads", c.c_uint32 * 2),
        ("crimp", c.c_float * 2),
        ("thickness", c.c_float),
        ("cover", c.c_float),
        ("detail", c.c_uint32),
        ("patch_count", c.c_uint32),
        ("control_point_count", c.c_uint32),
        ("control_points", c.c_void_p),
    ]


class Hand(Struct):
    _fields_ = [
        ("joints", c.c_float * 3 * 22),
        ("angles", c.c_float * 22),
    ]


class HandDef(Struct):
    _fields_ = [
        ("size", c.c_size_t),
        ("is_left", c.c_bool),
        ("position", c.c_float * 3),
        ("rotation", c.c_float * 4),
        ("scale", c.c_float),
    ]


class GloveInfo(Struct):
    _fields_ = [
        ("name", c.c_char_p),
        ("placement", c.c_void_p),
        ("device", c.c_char_p),
        ("calibration", c.c_void_p),
    ]


# Each function's result, and then its parameters.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "kn_version": (
        c.c_char_p,),
    "kn_status_text": (
        c.c_char_p, c.c_int,),
    "kn_isa_available": (
        c.c_bool, c.c_int,),
    "kn_isa_name": (
        c.c_char_p, c.c_int,),
    "kn_blob_load": (
        c.c_void_p, c.c_void_p, c.c_size_t, c.POINTER(Allocator),
        c.POINTER(Error),),
    "kn_blob_destroy": (
        None, c.c_void_p,),
    "kn_blob_scene": (
        c.POINTER(SceneInfo), c.c_void_p,),
    "kn_blob_note": (
        c.c_char_p, c.c_void_p, c.c_uint32, c.c_void_p,),
    "kn_blob_body": (
        c.POINTER(Placement), c.c_void_p, c.c_uint32,),
    "kn_blob_find_body": (
        c.c_uint32, c.c_void_p, c.c_char_p,),
    "kn_model_describe": (
        c.POINTER(ModelInfo), c.c_void_p,),
    "kn_model_shading": (
        c.POINTER(Shading), c.c_void_p, c.c_uint32,),
    "kn_model_image": (
        c.c_void_p, c.c_void_p, c.c_uint32, c.c_void_p,),
    "kn_model_muscle_name": (
        c.c_char_p, c.c_void_p, c.c_uint32,),
    "kn_model_pin_name": (
        c.c_char_p, c.c_void_p, c.c_uint32,),
    "kn_model_probe_name": (
        c.c_char_p, c.c_void_p, c.c_uint32,),
    "kn_model_find_muscle": (
        c.c_uint32, c.c_void_p, c.c_char_p,),
    "kn_model_find_pin": (
        c.c_uint32, c.c_void_p, c.c_char_p,),
    "kn_model_find_probe": (
        c.c_uint32, c.c_void_p, c.c_char_p,),
    "kn_model_example_set_name": (
        c.c_char_p, c.c_void_p, c.c_uint32,),
    "kn_model_find_example_set": (
        c.c_uint32, c.c_void_p, c.c_char_p,),
    "kn_model_example_count": (
        c.c_uint32, c.c_void_p, c.c_uint32,),
    "kn_model_read_rest": (
        c.c_int, c.c_void_p, c.c_void_p, c.c_size_t,),
    "kn_model_read_field": (
        c.c_int, c.c_void_p, c.c_uint32, c.c_int, c.c_void_p, c.c_size_t,),
    "kn_world_create": (
        c.c_void_p, c.POINTER(WorldDef), c.POINTER(Error),),
    "kn_world_destroy": (
        None, c.c_void_p,),
    "kn_world_step": (
        None, c.c_void_p,),
    "kn_world_step_by": (
        c.c_int, c.c_void_p, c.c_double,),
    "kn_world_describe": (
        c.POINTER(WorldInfo), c.c_void_p,),
    "kn_world_read_surroundings": (
        c.c_int, c.c_void_p, c.POINTER(Surroundings),),
    "kn_world_set_surroundings": (
        c.c_int, c.c_void_p, c.POINTER(Surroundings),),
    "kn_body_spawn": (
        BodyId, c.c_void_p, c.POINTER(BodyDef), c.POINTER(Error),),
    "kn_body_remove": (
        c.c_int, c.c_void_p, BodyId,),
    "kn_world_scene_body": (
        BodyId, c.c_void_p, c.c_uint32,),
    "kn_world_read_bodies": (
        c.c_uint32, c.c_void_p, c.POINTER(BodyId), c.c_uint32,),
    "kn_body_model": (
        c.c_void_p, c.c_void_p, BodyId,),
    "kn_body_read_settings": (
        c.c_int, c.c_void_p, BodyId, c.POINTER(BodySettings),),
    "kn_body_set_settings": (
        c.c_int, c.c_void_p, BodyId, c.POINTER(BodySettings),),
    "kn_body_read_pose": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p,),
    "kn_body_teleport": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p,),
    "kn_body_set_velocity": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p,),
    "kn_body_sleep": (
        c.c_int, c.c_void_p, BodyId,),
    "kn_body_wake": (
        c.c_int, c.c_void_p, BodyId,),
    "kn_body_is_asleep": (
        c.c_bool, c.c_void_p, BodyId,),
    "kn_world_save": (
        c.c_size_t, c.c_void_p, c.c_void_p, c.c_size_t,),
    "kn_world_restore": (
        c.c_int, c.c_void_p, c.c_void_p, c.c_size_t, c.c_void_p,
        c.POINTER(Error),),
    "kn_world_reset": (
        c.c_int, c.c_void_p, c.POINTER(Error),),
    "kn_world_hash": (
        c.c_uint64, c.c_void_p,),
    "kn_body_read_vertices": (
        c.c_int, c.c_void_p, BodyId, c.POINTER(Output),),
    "kn_model_make_tangents": (
        c.c_int, c.c_void_p, c.POINTER(Output), c.c_void_p, c.c_size_t,),
    "kn_body_read_bounds": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p,),
    "kn_body_read_nodes": (
        c.c_int, c.c_void_p, BodyId, c.POINTER(Output),),
    "kn_body_read_motion": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p,),
    "kn_body_read_probe": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_void_p,),
    "kn_body_measure": (
        c.c_int, c.c_void_p, BodyId, c.POINTER(Measures),),
    "kn_body_read_fibers": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_void_p, c.c_size_t,),
    "kn_body_read_strain": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_size_t,),
    "kn_body_read_stress": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_size_t,),
    "kn_body_describe_solve": (
        c.POINTER(SolveInfo), c.c_void_p, BodyId,),
    "kn_body_apply_force": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p,),
    "kn_body_apply_force_at": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p, c.c_float,),
    "kn_body_apply_node_force": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_void_p,),
    "kn_body_apply_impulse": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p, c.c_float,),
    "kn_body_move_pin": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_void_p, c.c_void_p,),
    "kn_body_release_pin": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32,),
    "kn_body_pin_node": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_void_p,),
    "kn_body_release_node": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32,),
    "kn_body_set_muscle_gain": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_float,),
    "kn_body_set_muscle_tempo": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_float,),
    "kn_body_read_examples": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_void_p,),
    "kn_body_set_examples": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_void_p,),
    "kn_body_steer": (
        c.c_int, c.c_void_p, BodyId, c.POINTER(Steering),),
    "kn_body_read_progress": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p,),
    "kn_model_rig": (
        c.POINTER(RigInfo), c.c_void_p,),
    "kn_model_find_bone": (
        c.c_uint32, c.c_void_p, c.c_char_p,),
    "kn_body_set_bones": (
        c.c_int, c.c_void_p, BodyId, c.POINTER(BoneFrame),),
    "kn_body_read_bones": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p, c.c_size_t,
        c.c_void_p,),
    "kn_collider_add": (
        c.c_int, c.c_void_p, c.POINTER(ColliderDef), c.POINTER(ColliderId),),
    "kn_collider_remove": (
        c.c_int, c.c_void_p, ColliderId,),
    "kn_world_scene_collider": (
        ColliderId, c.c_void_p, c.c_uint32,),
    "kn_world_find_collider": (
        ColliderId, c.c_void_p, c.c_char_p,),
    "kn_blob_collider_name": (
        c.c_char_p, c.c_void_p, c.c_uint32,),
    "kn_collider_describe": (
        c.POINTER(ColliderDef), c.c_void_p, ColliderId,),
    "kn_collider_read_triangles": (
        c.c_uint32, c.c_void_p, ColliderId, c.c_void_p,),
    "kn_collider_move": (
        c.c_int, c.c_void_p, ColliderId, c.c_void_p, c.c_void_p,),
    "kn_collider_teleport": (
        c.c_int, c.c_void_p, ColliderId, c.c_void_p, c.c_void_p,),
    "kn_collider_change": (
        c.c_int, c.c_void_p, ColliderId, c.POINTER(ColliderDef),),
    "kn_collider_set_motion": (
        c.c_int, c.c_void_p, ColliderId, c.c_void_p, c.c_void_p, c.c_void_p,
        c.c_void_p,),
    "kn_collider_read_load": (
        c.c_int, c.c_void_p, ColliderId, c.c_void_p, c.c_void_p,),
    "kn_body_read_pin_load": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_void_p, c.c_void_p,),
    "kn_world_read_contacts": (
        c.c_uint32, c.c_void_p, c.POINTER(Contact), c.c_uint32, c.c_size_t,),
    "kn_world_read_begun_contacts": (
        c.c_uint32, c.c_void_p, c.POINTER(Contact), c.c_uint32, c.c_size_t,),
    "kn_world_read_ended_contacts": (
        c.c_uint32, c.c_void_p, c.POINTER(Contact), c.c_uint32, c.c_size_t,),
    "kn_collider_add_mesh": (
        c.c_int, c.c_void_p, c.POINTER(ColliderDef), c.POINTER(MeshDef),
        c.POINTER(ColliderId), c.POINTER(Error),),
    "kn_collider_add_hull": (
        c.c_int, c.c_void_p, c.POINTER(ColliderDef), c.POINTER(HullDef),
        c.POINTER(ColliderId), c.POINTER(Error),),
    "kn_collider_add_height_field": (
        c.c_int, c.c_void_p, c.POINTER(ColliderDef),
        c.POINTER(HeightFieldDef), c.POINTER(ColliderId), c.POINTER(Error),),
    "kn_world_cast_ray": (
        c.c_int, c.c_void_p, c.c_void_p, c.c_void_p, c.c_double,
        c.POINTER(Hit),),
    "kn_world_cast_ray_at_colliders": (
        c.c_int, c.c_void_p, c.c_void_p, c.c_void_p, c.c_double, c.c_uint32,
        c.POINTER(ColliderHit),),
    "kn_body_grab": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_float,
        c.POINTER(HoldId),),
    "kn_body_attach": (
        c.c_int, c.c_void_p, BodyId, BodyId, c.c_void_p, c.c_float,
        c.POINTER(HoldId),),
    "kn_hold_drag": (
        c.c_int, c.c_void_p, HoldId, c.c_void_p,),
    "kn_hold_read_force": (
        c.c_int, c.c_void_p, HoldId, c.c_void_p,),
    "kn_hold_release": (
        c.c_int, c.c_void_p, HoldId,),
    "kn_body_cut": (
        c.c_int, c.c_void_p, BodyId, c.POINTER(Blade),),
    "kn_body_heal": (
        c.c_int, c.c_void_p, BodyId, c.c_double,),
    "kn_body_set_gas_amount": (
        c.c_int, c.c_void_p, BodyId, c.c_double,),
    "kn_body_set_gas_pressure": (
        c.c_int, c.c_void_p, BodyId, c.c_double,),
    "kn_body_read_gas": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p,),
    "kn_body_jump": (
        c.c_int, c.c_void_p, BodyId, c.c_double,),
    "kn_body_read_modes": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p,),
    "kn_body_set_modes": (
        c.c_int, c.c_void_p, BodyId, c.c_void_p, c.c_void_p,),
    "kn_model_tessellate": (
        c.c_int, c.c_void_p, c.c_uint32, c.c_void_p, c.c_void_p, c.c_void_p,
        c.c_void_p,),
    "kn_model_read_patches": (
        c.c_int, c.c_void_p, c.c_void_p,),
    "kn_body_read_control_points": (
        c.c_int, c.c_void_p, BodyId, c.POINTER(Output),),
    "kn_body_move_handle": (
        c.c_int, c.c_void_p, BodyId, c.c_uint32, c.c_void_p,),
    "kn_body_read_handles": (
        c.c_int, c.c_void_p, BodyId, c.POINTER(Output),),
    "kn_body_act": (
        c.c_int, c.c_void_p, BodyId, c.c_int,),
    "kn_joint_name": (
        c.c_char_p, c.c_uint32,),
    "kn_sensor_name": (
        c.c_char_p, c.c_uint32,),
    "kn_hand_from_angles": (
        c.c_int, c.POINTER(Hand), c.POINTER(HandDef), c.c_void_p, c.c_uint32,),
    "kn_hand_from_points": (
        c.c_int, c.POINTER(Hand), c.POINTER(HandDef), c.c_void_p, c.c_uint32,
        c.c_size_t,),
    "kn_hand_from_image": (
        c.c_int, c.POINTER(Hand), c.POINTER(HandDef), c.c_void_p, c.c_size_t,
        c.c_float,),
    "kn_blob_glove": (
        c.POINTER(GloveInfo), c.c_void_p, c.c_uint32,),
    "kn_world_set_hand": (
        c.c_int, c.c_void_p, c.c_uint32, c.POINTER(Hand),),
    "kn_world_hand": (
        c.POINTER(Hand), c.c_void_p, c.c_uint32,),
    "kn_init_world_def": (
        None, c.POINTER(WorldDef), c.c_size_t,),
    "kn_init_body_def": (
        None, c.POINTER(BodyDef), c.c_size_t,),
    "kn_init_output": (
        None, c.POINTER(Output), c.c_size_t,),
    "kn_init_steering": (
        None, c.POINTER(Steering), c.c_size_t,),
    "kn_init_bone_frame": (
        None, c.POINTER(BoneFrame), c.c_size_t,),
    "kn_init_collider_def": (
        None, c.POINTER(ColliderDef), c.c_size_t,),
    "kn_init_mesh_def": (
        None, c.POINTER(MeshDef), c.c_size_t,),
    "kn_init_hull_def": (
        None, c.POINTER(HullDef), c.c_size_t,),
    "kn_init_height_field_def": (
        None, c.POINTER(HeightFieldDef), c.c_size_t,),
    "kn_init_blade": (
        None, c.POINTER(Blade), c.c_size_t,),
    "kn_init_hand_def": (
        None, c.POINTER(HandDef), c.c_size_t,),
}
