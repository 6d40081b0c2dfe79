/* Knead runtime: loads baked soft bodies and steps them.
 *
 * A kn_blob is constant and holds models. A kn_world holds bodies, which are instances of models.
 * Units are metres, kilograms, seconds and radians; Y is up; a quaternion is (x, y, z, w).
 *
 * Threads: a blob and its models may be read from any number of threads. A world belongs to one
 * thread at a time, except that calls on different bodies may overlap between steps.
 *
 * Growth: a struct that you fill starts with its size, so take it from its kn_default_ function.
 * A struct that you get by pointer may gain members at its end.
 */
#ifndef KNEAD_H
#define KNEAD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__) && !defined(_WIN32)
#pragma GCC visibility push(default) /* a shared library exports these names, and no others */
#endif

#define KN_VERSION "0.1.0"

/** The version of the library in use, which may be newer than KN_VERSION. */
const char *kn_version(void);

/* ---- Errors ---------------------------------------------------------------------------------- */

typedef enum kn_status {
    KN_OK = 0,
    KN_ERROR_ARGUMENT = 1,     /**< Null, out of range or not finite. Nothing was changed. */
    KN_ERROR_MEMORY = 2,       /**< The allocator returned null. */
    KN_ERROR_NO_BODY = 3,      /**< The id is of something that has gone, or was never given out. */
    KN_ERROR_ISA = 4,          /**< This build or this processor lacks the instruction set. */
    KN_ERROR_NOT_A_BLOB = 5,   /**< The bytes are some other kind of file. */
    KN_ERROR_VERSION = 6,      /**< The blob is newer than this runtime. */
    KN_ERROR_SIZE = 7,         /**< The blob was cut short or has grown. */
    KN_ERROR_CHECKSUM = 8,     /**< Bytes have changed since the bake. */
    KN_ERROR_MALFORMED = 9,    /**< A size, index or value inside the blob is impossible. */
    KN_ERROR_UNSUPPORTED = 10, /**< The body was not baked for this. Nothing was changed. */
    KN_ERROR_NO_ROOM = 11,     /**< What was reserved for this is used up. Nothing was changed. */
    KN_ERROR_OTHER_BLOB = 12   /**< The state was saved with another blob. Nothing was changed. */
} kn_status;

/** Filled by a call that fails. Every kn_error argument may be null. */
typedef struct kn_error {
    kn_status status;
    char message[252];
} kn_error;

/** A short phrase for a status. */
const char *kn_status_text(kn_status status);

/* ---- Hooks ----------------------------------------------------------------------------------- */

/** All zero means malloc and free. Alignments are powers of two, at most 64. */
typedef struct kn_allocator {
    void *(*allocate)(void *user, size_t size, size_t alignment);
    void (*release)(void *user, void *memory, size_t size);
    void *user;
} kn_allocator;

/** Does items first..end-1 of some work. */
typedef void kn_task(void *context, uint32_t first, uint32_t end);

/** Lends the host's threads. All zero means that everything runs on the calling thread. */
typedef struct kn_threads {
    /** Calls `task` on ranges that cover 0..count-1 once, split and ordered in any way and on any
     *  threads, and returns when all are done. Calls never nest. */
    void (*parallel_for)(void *user, kn_task *task, void *context, uint32_t count);
    void *user;
} kn_threads;

/* ---- Instruction sets: all give the same bits ------------------------------------------------ */

typedef enum kn_isa {
    KN_ISA_BEST = 0, /**< The widest that is available. */
    KN_ISA_SCALAR = 1,
    KN_ISA_SSE2 = 2,
    KN_ISA_AVX2 = 3,
    KN_ISA_AVX512 = 4,
    KN_ISA_NEON = 5,
    KN_ISA_WASM = 6
} kn_isa;

bool kn_isa_available(kn_isa isa);

/** "scalar", "sse2" and so on; null past the last. */
const char *kn_isa_name(kn_isa isa);

/* ---- Blobs and models ------------------------------------------------------------------------ */

typedef struct kn_blob kn_blob;
typedef struct kn_model kn_model;

#define KN_NONE 0xffffffffu /**< An index that names nothing. */

/** Checks `bytes` and reads them in place; returns null on failure. They must be aligned to 8
 *  (64 is fastest) and stay unchanged until kn_blob_destroy. `allocator` may be null. */
kn_blob *kn_blob_load(const void *bytes, size_t size, const kn_allocator *allocator,
                      kn_error *error);

/** Call after every body of its models is gone. Null is ignored. */
void kn_blob_destroy(kn_blob *blob);

typedef struct kn_scene_info {
    uint32_t format_version;
    uint32_t body_count, model_count;
    double step, duration; /**< s */
    float gravity[3];      /**< m/s^2 */
    bool has_ground, has_water;
    double ground_height; /**< m */
    double water_level;   /**< m */
    float water_density;  /**< kg/m^3 */
    uint32_t glove_count;
    bool has_wind;
    uint32_t collider_count, cut_count; /**< The second is of timed cuts. */
} kn_scene_info;

const kn_scene_info *kn_blob_scene(const kn_blob *blob);

/** What made the blob, as pairs of texts. "version" is Knead's; "param:NAME" has a parameter's
 * value; "file:PATH" has the SHA-256 of a file, by its path from the scene. Null past the last. */
const char *kn_blob_note(const kn_blob *blob, uint32_t index, const char **name);

/** A body as the scene script placed it. Bodies that differ only here share a model. */
typedef struct kn_placement {
    const char *name; /**< UTF-8 */
    const kn_model *model;
    double position[3];
    float rotation[4], velocity[3], spin[3];
    double time_offset;
    uint8_t color[3]; /**< sRGB */
    uint32_t groups, meets;
    float friction;
    bool meets_itself;
} kn_placement;

/** Null when `index` is not below the scene's body_count. */
const kn_placement *kn_blob_body(const kn_blob *blob, uint32_t index);

/** The index of the body with this name, or KN_NONE. */
uint32_t kn_blob_find_body(const kn_blob *blob, const char *name);

/** A drawn vertex lies at the weighted sum of four nodes. Weights sum to 1; some may be negative.
 */
typedef struct kn_embedding {
    uint32_t nodes[4];
    float weights[4];
} kn_embedding;

typedef enum kn_material {
    KN_MATERIAL_SOFT = 0,
    KN_MATERIAL_ELASTIC = 1,
    KN_MATERIAL_PUPPET = 2, /**< It has handles, and no cage, embedding or mass. */
    KN_MATERIAL_MODAL = 3
} kn_material;

/** Nodes and tets make the cage, which is simulated. Vertices and triangles are what is drawn. */
typedef struct kn_model_info {
    uint32_t node_count, tet_count, face_count;
    uint32_t vertex_count, triangle_count;
    uint32_t muscle_count, pin_count;
    double volume;                 /**< m^3, of the cage at rest */
    double mass;                   /**< kg */
    const uint32_t *tets;          /**< 4 nodes each, of positive volume */
    const uint32_t *faces;         /**< The cage's boundary: 3 nodes each, anticlockwise outside */
    const uint32_t *triangles;     /**< 3 vertices each, anticlockwise outside */
    const kn_embedding *embedding; /**< One for each vertex; null for a weave */
    const uint8_t *colors; /**< sRGB and alpha for each vertex, to lay over the body's colour */
    const float *uvs;      /**< 2 for each vertex, from an image's top left; null for none */

    /** Vertices below this count are those of the source mesh, in its order. The rest are copies of
     * them, which differ in normal, colour or UV. */
    uint32_t distinct_vertex_count;
    const uint32_t *originals; /**< For each copy, the vertex that it repeats */
    uint32_t shading_count, image_count;
    kn_material material;
    uint32_t handle_count;
    uint32_t mode_count;
    const double *frequencies;         /**< Hz, undamped and rising: one for each mode */
    const struct kn_weave_info *weave; /**< Null unless it is woven */
    uint32_t example_set_count;
    bool is_cuttable;
    uint32_t cut_count; /**< That made this model: see kn_body_cut */
    uint32_t piece_count;
    const uint32_t *pieces; /**< For each node; null before any cut */
} kn_model_info;

const kn_model_info *kn_model_describe(const kn_model *model);

typedef enum kn_map {
    KN_MAP_COLOR = 0,
    KN_MAP_METAL_ROUGH = 1, /**< Roughness in green, metallic in blue */
    KN_MAP_NORMAL = 2,
    KN_MAP_OCCLUSION = 3,
    KN_MAP_EMISSION = 4
} kn_map;

typedef enum kn_wrap { KN_WRAP_REPEAT = 0, KN_WRAP_CLAMP = 1, KN_WRAP_MIRROR = 2 } kn_wrap;
typedef enum kn_alpha { KN_ALPHA_OPAQUE = 0, KN_ALPHA_MASK = 1, KN_ALPHA_BLEND = 2 } kn_alpha;

typedef struct kn_texture {
    uint32_t image;   /**< KN_NONE for none */
    uint16_t wrap[2]; /**< A kn_wrap for U and for V */
} kn_texture;

/** A mesh file's material, as glTF defines one, and the run of triangles that it covers. Runs are
 * in order. Triangles before the first have the body's colour; on the others that counts as white.
 */
typedef struct kn_shading {
    char name[128];
    uint32_t first_triangle, triangle_count;
    float color[4], emission[3]; /**< Linear */
    float metallic, roughness, alpha_cutoff;
    uint16_t alpha; /**< A kn_alpha */
    uint16_t is_two_sided;
    kn_texture maps[5]; /**< By kn_map */
} kn_shading;

/** Null when there is no such index. */
const kn_shading *kn_model_shading(const kn_model *model, uint32_t shading);

/** The bytes of a PNG or JPEG file. Null when there is no such index. */
const void *kn_model_image(const kn_model *model, uint32_t image, size_t *size);

/** Null when there is no such index. */
const char *kn_model_muscle_name(const kn_model *model, uint32_t muscle);
const char *kn_model_pin_name(const kn_model *model, uint32_t pin);
const char *kn_model_probe_name(const kn_model *model, uint32_t probe);

/** KN_NONE when there is no such name. */
uint32_t kn_model_find_muscle(const kn_model *model, const char *name);
uint32_t kn_model_find_pin(const kn_model *model, const char *name);
uint32_t kn_model_find_probe(const kn_model *model, const char *name);

/** A set is one kn.examples. Null, KN_NONE and 0 when there is no such set. */
const char *kn_model_example_set_name(const kn_model *model, uint32_t set);
uint32_t kn_model_find_example_set(const kn_model *model, const char *name);
uint32_t kn_model_example_count(const kn_model *model, uint32_t set);

/** Writes three floats for each node: its place at rest, in the model's own frame. */
kn_status kn_model_read_rest(const kn_model *model, void *places, size_t stride);

typedef enum kn_field { KN_FIELD_DEPTH = 0, KN_FIELD_AMPLITUDE = 1, KN_FIELD_PHASE = 2 } kn_field;

/** Writes one float for each node. Here and below, `stride` is the bytes from one item to the
 *  next, and 0 means tightly packed. */
kn_status kn_model_read_field(const kn_model *model, uint32_t muscle, kn_field field, void *values,
                              size_t stride);

/* ---- Worlds ---------------------------------------------------------------------------------- */

typedef struct kn_world kn_world;

typedef struct kn_world_def {
    size_t size;
    const kn_blob *blob; /**< Gives the step, gravity, ground and water. Required. */
    bool spawn_scene;    /**< Start with the scene's bodies; otherwise empty. */
    kn_isa isa;
    kn_allocator allocator;
    kn_threads threads;
    uint32_t collider_room,
        hold_room; /**< How many the host may have at once, besides the scene's */
} kn_world_def;

static inline kn_world_def kn_default_world_def(const kn_blob *blob) {
    kn_world_def def = {sizeof def, blob, true, KN_ISA_BEST, {0, 0, 0}, {0, 0}, 64, 8};
    return def;
}

/** Returns null on failure. */
kn_world *kn_world_create(const kn_world_def *def, kn_error *error);

/** Removes its bodies too. Null is ignored. */
void kn_world_destroy(kn_world *world);

/** Advances every body by the scene's step. Allocates nothing. */
void kn_world_step(kn_world *world);

typedef struct kn_world_info {
    kn_isa isa; /**< The one in use; never KN_ISA_BEST. */
    uint32_t body_count;
    uint64_t step_count;
    uint64_t reset_count; /**< Times that a body went non-finite and was put back as spawned. */
    uint64_t unconverged_count; /**< Times that an elastic solve stopped at its cap. */
    uint64_t dropped_count;     /**< Contacts and pairs of bodies that there was no room for. */
    uint64_t refused_count;     /**< Timed cuts that there was no room for. */
    uint32_t
        sleeping_count; /**< Bodies that were at rest in the last step, and cost next to nothing. */
    /** Steps in which a thread flushed denormals or did not round to nearest. They are sound, but
     * their bits may differ from those of other hosts. */
    uint64_t irregular_count;
} kn_world_info;

/** Stays valid, and current, for the life of the world. */
const kn_world_info *kn_world_describe(const kn_world *world);

/* ---- Bodies ---------------------------------------------------------------------------------- */

/** All zero is no body. The id of a removed body is never given out again. */
typedef struct kn_body_id {
    uint32_t index, generation;
} kn_body_id;

typedef struct kn_body_def {
    size_t size;
    const kn_model *model; /**< From any loaded blob that has the world's step. Required. */
    double position[3];    /**< Where the origin of the model's rest frame goes. */
    float rotation[4];     /**< About that origin. Need not be of unit length. */
    float velocity[3];     /**< m/s */
    float spin[3];         /**< rad/s about the centre of mass, on the world's axes */
    double
        time_offset; /**< s: how far into their time its muscles, keyframes and trajectory start */
    /** A bit for each group that it is in, and for each that it meets. Two things collide if each
     * meets a group of the other. */
    uint32_t groups, meets;
    float friction; /**< Against another body; a pair has the geometric mean. */
    bool meets_itself;
} kn_body_def;

static inline kn_body_def kn_default_body_def(const kn_model *model) {
    kn_body_def def = {sizeof def, model, {0, 0, 0}, {0, 0, 0, 1}, {0, 0, 0}, {0, 0, 0},
                       0,          1,     KN_NONE,   0.5f,         false};
    return def;
}

/** Returns the zero id on failure. */
kn_body_id kn_body_spawn(kn_world *world, const kn_body_def *def, kn_error *error);

kn_status kn_body_remove(kn_world *world, kn_body_id id);

/** The id that spawn_scene gave to kn_blob_body(blob, index), or the zero id. */
kn_body_id kn_world_scene_body(const kn_world *world, uint32_t index);

/** Null when the id names no body. A cut changes it. */
const kn_model *kn_body_model(const kn_world *world, kn_body_id id);

/* ---- Saving, restoring and resetting --------------------------------------------------------- */

/** Gives the bytes that the world's state takes, and writes it if `room` is enough. It has bodies,
 * cuts, contacts, colliders, holds and hands, and is the same on every platform. */
size_t kn_world_save(const kn_world *world, void *state, size_t room);

/** The world goes on exactly as the saved one did, and ids mean what they meant then. It allocates
 * only for bodies that it does not have. `others` has the blobs of any bodies that are not from the
 * world's own, and ends with a null; it may be null. A failure changes nothing, unless the state
 * was forged with a right checksum: that is KN_ERROR_MALFORMED, and may leave the world empty. */
kn_status kn_world_restore(kn_world *world, const void *state, size_t size,
                           const kn_blob *const *others, kn_error *error);

/** Makes it as kn_world_create did. A failure changes nothing. */
kn_status kn_world_reset(kn_world *world, kn_error *error);

/** Of the count of steps, and the place and velocity of every node. To compare two runs. */
uint64_t kn_world_hash(const kn_world *world);

/* ---- Reading a body -------------------------------------------------------------------------- */

/** Where to write three floats for each point. No alignment is needed, and nothing is read back. */
typedef struct kn_output {
    size_t size;
    void *positions; /**< Null to skip. */
    size_t position_stride;
    void *normals; /**< Unit length. Null to skip. Vertices only. */
    size_t normal_stride;
    double origin[3]; /**< Subtracted from positions before they are rounded to float. */
    uint32_t detail;  /**< For the vertices of a weave: see kn_model_tessellate. 0 is as baked. */
} kn_output;

static inline kn_output kn_default_output(void *positions) {
    kn_output output = {sizeof output, positions, 0, 0, 0, {0, 0, 0}, 0};
    return output;
}

/** The drawn mesh, in world space. */
kn_status kn_body_read_vertices(kn_world *world, kn_body_id id, const kn_output *output);

/** The cage, in world space. */
kn_status kn_body_read_nodes(const kn_world *world, kn_body_id id, const kn_output *output);

/** The centre of mass and its velocity. Either may be null. */
kn_status kn_body_read_motion(const kn_world *world, kn_body_id id, double center[3],
                              float velocity[3]);

/** The place in the world of a point that the scene named. */
kn_status kn_body_read_probe(const kn_world *world, kn_body_id id, uint32_t probe, double place[3]);

/** Sums over a body's cage. */
typedef struct kn_measures {
    size_t size;
    double volume;                           /**< m^3 */
    double kinetic_energy, elastic_energy;   /**< J. The soft material has none of the second. */
    double momentum[3], angular_momentum[3]; /**< The second is about its centre of mass. */
} kn_measures;

/** Set their `size` first. */
kn_status kn_body_measure(const kn_world *world, kn_body_id id, kn_measures *measures);

/** Writes four floats for each node: the muscle's fibre as the body has turned it, then the ratio
 *  of length that the muscles asked along it in the last step (below 1 is contraction). */
kn_status kn_body_read_fibers(const kn_world *world, kn_body_id id, uint32_t muscle, void *fibers,
                              size_t stride);

/** Writes six floats for each tet, in the order xx yy zz xy yz zx on the world's axes: its stretch
 * from the baked rest shape, less 1. So 0.1 is 10% longer, however the tet has turned. */
kn_status kn_body_read_strain(const kn_world *world, kn_body_id id, void *strains, size_t stride);

/** The same for stress, in pascals, with tension above 0. It leaves out damping, and is zero in the
 * shape that muscles and keyframes ask for. KN_ERROR_UNSUPPORTED unless the body is elastic. */
kn_status kn_body_read_stress(const kn_world *world, kn_body_id id, void *stresses, size_t stride);

/** How the last step of an elastic body went. */
typedef struct kn_solve_info {
    uint32_t iterations;
    uint32_t substitutions; /**< Passes through the factor, which take most of the time */
    uint32_t contacts;      /**< Nodes that the ground or a releasable pin pushed on */
    bool converged;
} kn_solve_info;

/** Stays valid, and current, for the life of the body. Null unless it is elastic. */
const kn_solve_info *kn_body_describe_solve(const kn_world *world, kn_body_id id);

/* ---- Directing a body ------------------------------------------------------------------------ */

/* Forces are in newtons on the world's axes. They add up, act during the next step, and clear. */

/** Spread by mass over the whole body. */
kn_status kn_body_apply_force(kn_world *world, kn_body_id id, const float force[3]);

/** Spread over the nodes within `radius` of `point`, fading outwards; if there are none, it goes
 *  to the nearest. */
kn_status kn_body_apply_force_at(kn_world *world, kn_body_id id, const float force[3],
                                 const double point[3], float radius);

kn_status kn_body_apply_node_force(kn_world *world, kn_body_id id, uint32_t node,
                                   const float force[3]);

/** In newton seconds, spread as by kn_body_apply_force_at. It changes the velocity at once. */
kn_status kn_body_apply_impulse(kn_world *world, kn_body_id id, const float impulse[3],
                                const double point[3], float radius);

/** Carries a pin's nodes, over the next step, to where they would be had the body been spawned at
 *  `position` and `rotation`. A null rotation keeps the pin's last. Takes hold if released.
 * KN_ERROR_UNSUPPORTED for a modal body. */
kn_status kn_body_move_pin(kn_world *world, kn_body_id id, uint32_t pin, const double position[3],
                           const float rotation[4]);

/** KN_ERROR_UNSUPPORTED unless the body is soft, or the pin was baked as `releasable`. */
kn_status kn_body_release_pin(kn_world *world, kn_body_id id, uint32_t pin);

/** Multiplies the muscle's amplitude: 0 relaxes it, 1 is as baked, -1 reverses it. At most 16
 *  either way. */
kn_status kn_body_set_muscle_gain(kn_world *world, kn_body_id id, uint32_t muscle, float gain);

/** The rate of the muscle's clock, changed without a jump: 0 holds the pose, 1 is as baked, and
 *  below 0 runs backwards. At most 1000 either way. */
kn_status kn_body_set_muscle_tempo(kn_world *world, kn_body_id id, uint32_t muscle, float tempo);

/** One for each example of the set: its share of the rest shape in the last step. */
kn_status kn_body_read_examples(const kn_world *world, kn_body_id id, uint32_t set, float *weights);

/** Holds those shares, which are from 0 up and sum to at most 1. Null lets the body choose again.
 */
kn_status kn_body_set_examples(kn_world *world, kn_body_id id, uint32_t set, const float *weights);

/* ---- Colliders: rigid things that soft and elastic bodies meet ------------------------------- */

/** All zero is none. */
typedef struct kn_collider_id {
    uint32_t index, generation;
} kn_collider_id;

/** Each is centred on its position, with its axis or its normal along Y. */
typedef enum kn_shape {
    KN_SHAPE_PLANE = 0,
    KN_SHAPE_SPHERE = 1,  /**< Of radius `half[0]` */
    KN_SHAPE_CAPSULE = 2, /**< The same, swept up and down by `half[1]` */
    KN_SHAPE_BOX = 3,
    KN_SHAPE_MESH = 4,  /**< Only from a scene, as is the next */
    KN_SHAPE_GROUND = 5 /**< It cannot move. */
} kn_shape;

typedef struct kn_collider_def {
    size_t size;
    kn_shape shape;
    float half[3];
    double position[3];
    float rotation[4];
    float friction;
    uint32_t groups, meets; /**< As a body's */
    uint8_t color[4];       /**< For drawing; an alpha of 0 hides it */
} kn_collider_def;

static inline kn_collider_def kn_default_collider_def(kn_shape shape) {
    kn_collider_def def = {sizeof def, shape,   {0.5f, 0.5f, 0.5f},  {0, 0, 0}, {0, 0, 0, 1}, 0.6f,
                           1,          KN_NONE, {160, 160, 160, 255}};
    return def;
}

kn_status kn_collider_add(kn_world *world, const kn_collider_def *def, kn_collider_id *id);
kn_status kn_collider_remove(kn_world *world, kn_collider_id id);

/** In the order of the scene's `colliders`. The zero id if there is no such index or name. */
kn_collider_id kn_world_scene_collider(const kn_world *world, uint32_t index);
kn_collider_id kn_world_find_collider(const kn_world *world, const char *name);

/** As it is now. Null when the id names none. */
const kn_collider_def *kn_collider_describe(const kn_world *world, kn_collider_id id);

/** Gives the count of a mesh's triangles. Unless `corners` is null, writes nine floats for each, in
 * the collider's frame. */
uint32_t kn_collider_read_triangles(const kn_world *world, kn_collider_id id, float *corners);

/** Takes it from its path, and sweeps it there over the next step. A null rotation keeps its last.
 */
kn_status kn_collider_move(kn_world *world, kn_collider_id id, const double position[3],
                           const float rotation[4]);

/** What bodies did to it in the last step: newtons, and newton metres about its position. Either
 * may be null. */
kn_status kn_collider_read_load(const kn_world *world, kn_collider_id id, float force[3],
                                float torque[3]);

/** The same for what a soft or an elastic body did to a pin, about the position that
 * kn_body_move_pin takes. */
kn_status kn_body_read_pin_load(const kn_world *world, kn_body_id id, uint32_t pin, float force[3],
                                float torque[3]);

/** Where a body was pushed in the last step, by another, by itself or by a collider. The ground has
 * none. */
typedef struct kn_contact {
    kn_body_id body, other;
    kn_collider_id collider; /**< If `other` is the zero id */
    double point[3];
    float normal[3], force[3]; /**< Towards `body`, and on it */
} kn_contact;

/** Gives how many there are, and writes up to `room` of them. `size` is sizeof(kn_contact). */
uint32_t kn_world_read_contacts(const kn_world *world, kn_contact *contacts, uint32_t room,
                                size_t size);

/* ---- Picking, holding and cutting ------------------------------------------------------------ */

typedef struct kn_hit {
    size_t size;
    kn_body_id body;   /**< The zero id for a miss */
    uint32_t triangle; /**< For a weave, a face of its cage */
    double distance, point[3];
    float normal[3];
} kn_hit;

/** Finds the nearest drawn surface within `reach` metres. Set the hit's `size` first. */
kn_status kn_world_cast_ray(const kn_world *world, const double origin[3], const float direction[3],
                            double reach, kn_hit *hit);

/** All zero is none. */
typedef struct kn_hold_id {
    uint32_t index, generation;
} kn_hold_id;

/** Takes hold of a soft or an elastic body at a point, and of its nodes within `radius` of that. */
kn_status kn_body_grab(kn_world *world, kn_body_id id, const double point[3], float radius,
                       kn_hold_id *hold);

/** The same, but another body holds it, and each pulls the other. They then do not collide. */
kn_status kn_body_attach(kn_world *world, kn_body_id id, kn_body_id other, const double point[3],
                         float radius, kn_hold_id *hold);

/** Carries a grabbed point there over the next step. */
kn_status kn_hold_drag(kn_world *world, kn_hold_id hold, const double position[3]);

/** The newtons with which the body pulled on it in the last step. */
kn_status kn_hold_read_force(const kn_world *world, kn_hold_id hold, float force[3]);

/** The body keeps its speed. A hold also ends when either of its bodies is removed or reset. */
kn_status kn_hold_release(kn_world *world, kn_hold_id hold);

/** A plane, or a rectangle in it that is centred on `point`. */
typedef struct kn_blade {
    size_t size;
    double point[3];
    float normal[3];
    float along[3];      /**< The direction of its length */
    float length, width; /**< 0 has no end */
} kn_blade;

static inline kn_blade kn_default_blade(void) {
    kn_blade blade = {sizeof blade, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, 0, 0};
    return blade;
}

/** Cuts a body that was baked with `cutting`, and allocates nothing. Its pieces stay one body. Its
 * model is then its own, with more nodes, vertices and triangles: ask kn_body_model for it anew
 * after each cut, and whenever the world's reset_count rises. Old nodes and vertices keep their
 * numbers. A miss is KN_OK. */
kn_status kn_body_cut(kn_world *world, kn_body_id id, const kn_blade *blade);

/* ---- Modal bodies: on any other, these give KN_ERROR_UNSUPPORTED ----------------------------- */

/** Puts the body as it is `seconds` after it was spawned, at a cost that does not grow with the
 * time. It goes on from now, or for an earlier time from the start, under gravity and the forces
 * that have been applied since the last step. KN_ERROR_UNSUPPORTED if the loads would not be
 * constant: in wind or water, or with forces on a body that has no pins. */
kn_status kn_body_jump(kn_world *world, kn_body_id id, double seconds);

/** One for each mode: the metres by which it moves the node that it moves most, and the rate of
 * that. Either may be null. */
kn_status kn_body_read_modes(const kn_world *world, kn_body_id id, double *amounts, double *rates);
kn_status kn_body_set_modes(kn_world *world, kn_body_id id, const double *amounts,
                            const double *rates);

/* ---- Weaves: on any other body or model, these give KN_ERROR_UNSUPPORTED --------------------- */

#define KN_MAX_DETAIL 8

/** It lies in a tet, by the weights of corners 1 to 3. Corner 0 has the rest. */
typedef struct kn_control_point {
    float weights[3];
    uint32_t tet;
} kn_control_point;

/** Yarns of bicubic Bezier patches. Of each pair below, the first is for the warp. */
typedef struct kn_weave_info {
    uint32_t threads[2];
    float crimp[2];  /**< A yarn's length over the cloth's, less 1 */
    float thickness; /**< m */
    float cover;     /**< The share of the cloth's area that yarns hide */
    uint32_t detail; /**< That of the mesh in kn_model_info */
    uint32_t patch_count, control_point_count;
    const kn_control_point *control_points;
} kn_weave_info;

/** The mesh with `detail` x `detail` squares a patch, from 1 to KN_MAX_DETAIL. Gives its counts,
 * and fills `triangles` and `colors` as in kn_model_info, unless they are null. */
kn_status kn_model_tessellate(const kn_model *model, uint32_t detail, uint32_t *vertex_count,
                              uint32_t *triangle_count, uint32_t *triangles, uint8_t *colors);

/** Writes 16 indices of control points for each patch, in four rows of four. A row runs round the
 * yarn; that direction, crossed with the one from row to row, points outwards. */
kn_status kn_model_read_patches(const kn_model *model, uint32_t *indices);

/** In world space. */
kn_status kn_body_read_control_points(kn_world *world, kn_body_id id, const kn_output *output);

/* ---- Puppets: on any other body, these give KN_ERROR_UNSUPPORTED ----------------------------- */

/** Takes a handle from its path or its glove, and carries it to a place in the world over the next
 * step. A null position gives it back. */
kn_status kn_body_move_handle(kn_world *world, kn_body_id id, uint32_t handle,
                              const double position[3]);

/** The handles, in world space. */
kn_status kn_body_read_handles(const kn_world *world, kn_body_id id, const kn_output *output);

typedef enum kn_action {
    KN_ACTION_ANCHOR = 0, /**< Handles start anew from where they are; the shape springs back. */
    KN_ACTION_COMMIT = 1, /**< The same, but the shape stays as it is. */
    KN_ACTION_LIFT = 2,   /**< Commits, and then handles move nothing... */
    KN_ACTION_PRESS = 3   /**< ...until this. */
} kn_action;

/** Acts at once. A sculpted puppet commits at every step, so only lifting and pressing change it.
 */
kn_status kn_body_act(kn_world *world, kn_body_id id, kn_action action);

/* ---- Hands ----------------------------------------------------------------------------------- */

#define KN_JOINT_COUNT 22
#define KN_SENSOR_COUNT 22

/** Joints are in MediaPipe's order: the wrist, and then four for each of thumb, index, middle, ring
 * and little finger, from knuckle to tip. The middle of the palm is last. Angles are in the order
 * of a 22-sensor CyberGlove, and rise as joints close and as fingers part. */
typedef struct kn_hand {
    float joints[KN_JOINT_COUNT][3];
    float angles[KN_SENSOR_COUNT];
} kn_hand;

/** "wrist", "index_tip", "index_pip" and so on; null past the last. */
const char *kn_joint_name(uint32_t joint);
const char *kn_sensor_name(uint32_t sensor);

/** Places a hand. Before that, one from angles has its wrist at the origin, its fingers along +Y
 * and its palm towards -Z, and is 0.19 m long. */
typedef struct kn_hand_def {
    size_t size;
    bool is_left; /**< For a hand from angles */
    float position[3], rotation[4], scale;
} kn_hand_def;

static inline kn_hand_def kn_default_hand_def(void) {
    kn_hand_def def = {sizeof def, false, {0, 0, 0}, {0, 0, 0, 1}, 1};
    return def;
}

/** `count` is 22, or 18 for a glove without sensors on the last finger joints. Each joint is kept
 * within its natural range. */
kn_status kn_hand_from_angles(kn_hand *hand, const kn_hand_def *def, const float *angles,
                              uint32_t count);

/** From three floats for each of 26 OpenXR joints or 21 MediaPipe landmarks. Of the angles, those
 * of the fingers' bending are worked out, and the rest are 0. */
kn_status kn_hand_from_points(kn_hand *hand, const kn_hand_def *def, const void *points,
                              uint32_t count, size_t stride);

/** A hand of the scene, which may drive handles and muscles. */
typedef struct kn_glove_info {
    const char *name;
    const kn_hand_def *placement;
    const char *device;       /**< The serial port that the scene names for it, or null. */
    const float *calibration; /**< For each sensor of that: radians = [0] + [1] * its byte */
} kn_glove_info;

/** Null when `glove` is not below the scene's glove_count. */
const kn_glove_info *kn_blob_glove(const kn_blob *blob, uint32_t glove);

/** Takes a glove from its recording. What it drives follows in the next step, but a puppet that has
 * not yet stepped starts from this hand. A null hand gives the glove back. */
kn_status kn_world_set_hand(kn_world *world, uint32_t glove, const kn_hand *hand);

/** In world space. Null if there is no such glove. */
const kn_hand *kn_world_hand(const kn_world *world, uint32_t glove);

#if defined(__GNUC__) && !defined(_WIN32)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
