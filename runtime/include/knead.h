/* Knead runtime: loads baked soft bodies and steps them.
 *
 * A kn_blob is constant and holds models. A kn_world holds bodies, which are instances of models.
 * Units are metres, kilograms, seconds and radians; Y is up; a quaternion is (x, y, z, w).
 *
 * Threads: a blob and its models may be used by any number of threads and worlds. A world belongs
 * to one thread at a time, except that calls on different bodies may overlap between steps. Those
 * are the calls that take the id of a body, or of a hold on it.
 *
 * Floating point: no call raises a trap that you have enabled, unless you hand it a NaN.
 *
 * Growth: a struct that you fill starts with its size, so take it from its kn_default_ function,
 * or in another language from its kn_init_ function.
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

/* A shared library exports these names, and no others. On Windows, define KN_BUILD_DLL to build
 * one, and KN_USE_DLL to use it. You may also define KN_API yourself. */
#if defined(KN_API)
#elif defined(_WIN32) && defined(KN_BUILD_DLL)
#define KN_API __declspec(dllexport)
#elif defined(_WIN32) && defined(KN_USE_DLL)
#define KN_API __declspec(dllimport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define KN_API __attribute__((visibility("default")))
#else
#define KN_API
#endif

#define KN_VERSION "0.2.0"

/** The version of the library in use, which may be newer than KN_VERSION. */
KN_API const char *kn_version(void);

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
KN_API const char *kn_status_text(kn_status status);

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

KN_API bool kn_isa_available(kn_isa isa);

/** "scalar", "sse2" and so on; null past the last. */
KN_API const char *kn_isa_name(kn_isa isa);

/* ---- Blobs and models ------------------------------------------------------------------------ */

typedef struct kn_blob kn_blob;
typedef struct kn_model kn_model;

#define KN_NONE 0xffffffffu /**< An index that names nothing. */

/** Checks `bytes` and reads them in place; returns null on failure. They must be aligned to 8
 *  (64 is fastest) and stay unchanged until kn_blob_destroy. `allocator` may be null. */
KN_API kn_blob *kn_blob_load(const void *bytes, size_t size, const kn_allocator *allocator,
                             kn_error *error);

/** Any body of its models that is left is gone with it, and a world that was created from it
 * loses all its bodies and colliders. Counts in kn_world_info follow at the next step. No other
 * thread may be using those worlds. Its bytes are yours again at once, and its allocator when they
 * have stepped or been destroyed. Null is ignored.
 */
KN_API void kn_blob_destroy(kn_blob *blob);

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

KN_API const kn_scene_info *kn_blob_scene(const kn_blob *blob);

/** What made the blob, as pairs of texts. "version" is Knead's; "param:NAME" has a parameter's
 * value; "file:PATH" has the SHA-256 of a file, by its path from the scene. Null past the last. */
KN_API const char *kn_blob_note(const kn_blob *blob, uint32_t index, const char **name);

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
KN_API const kn_placement *kn_blob_body(const kn_blob *blob, uint32_t index);

/** The index of the body with this name, or KN_NONE. */
KN_API uint32_t kn_blob_find_body(const kn_blob *blob, const char *name);

/** A drawn vertex lies at the weighted sum of four nodes. Weights sum to 1; some may be negative.
 * For a rig, see kn_rig_info. */
typedef struct kn_embedding {
    uint32_t nodes[4];
    float weights[4];
} kn_embedding;

typedef enum kn_material {
    KN_MATERIAL_SOFT = 0,
    KN_MATERIAL_ELASTIC = 1,
    KN_MATERIAL_PUPPET = 2, /**< It has handles, and no cage, embedding or mass. */
    KN_MATERIAL_MODAL = 3,
    KN_MATERIAL_CLOTH = 4 /**< Its cage has faces, which are seen from both sides, and no tets. */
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
    uint32_t substeps; /**< In a step, at the least. A body that touches others may take more. */
    bool is_implicit;  /**< An elastic body that is stepped through a baked factor */
    float young;       /**< Pa: an elastic body's mean modulus, stated or chosen by the bake */
    float sag; /**< The share by which it gives under its weight on Earth; 0 if that is not known */
    float cost; /**< The work of a step, in soft iterations of one node; 0 if that is not known */
    /** The most that cuts can leave it with. Buffers of these sizes are always enough. */
    uint32_t most_nodes, most_vertices, most_triangles;
    bool has_gas, can_tear;
} kn_model_info;

KN_API const kn_model_info *kn_model_describe(const kn_model *model);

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
KN_API const kn_shading *kn_model_shading(const kn_model *model, uint32_t shading);

/** The bytes of a PNG or JPEG file. Null when there is no such index. */
KN_API const void *kn_model_image(const kn_model *model, uint32_t image, size_t *size);

/** Null when there is no such index. */
KN_API const char *kn_model_muscle_name(const kn_model *model, uint32_t muscle);
KN_API const char *kn_model_pin_name(const kn_model *model, uint32_t pin);
KN_API const char *kn_model_probe_name(const kn_model *model, uint32_t probe);

/** KN_NONE when there is no such name. */
KN_API uint32_t kn_model_find_muscle(const kn_model *model, const char *name);
KN_API uint32_t kn_model_find_pin(const kn_model *model, const char *name);
KN_API uint32_t kn_model_find_probe(const kn_model *model, const char *name);

/** A set is one kn.examples. Null, KN_NONE and 0 when there is no such set. */
KN_API const char *kn_model_example_set_name(const kn_model *model, uint32_t set);
KN_API uint32_t kn_model_find_example_set(const kn_model *model, const char *name);
KN_API uint32_t kn_model_example_count(const kn_model *model, uint32_t set);

/** Writes three floats for each node: its place at rest, in the model's own frame. */
KN_API kn_status kn_model_read_rest(const kn_model *model, void *places, size_t stride);

typedef enum kn_field { KN_FIELD_DEPTH = 0, KN_FIELD_AMPLITUDE = 1, KN_FIELD_PHASE = 2 } kn_field;

/** Writes one float for each node. Here and below, `stride` is the bytes from one item to the
 *  next, and 0 means tightly packed. */
KN_API kn_status kn_model_read_field(const kn_model *model, uint32_t muscle, kn_field field,
                                     void *values, size_t stride);

/* ---- Worlds ---------------------------------------------------------------------------------- */

typedef struct kn_world kn_world;

typedef struct kn_world_def {
    size_t size;
    const kn_blob *blob; /**< Gives the step, gravity, colliders, wind and water. */
    bool spawn_scene;    /**< Start with the scene's bodies; otherwise empty. */
    kn_isa isa;
    kn_allocator allocator;
    kn_threads threads;
    uint32_t collider_room,
        hold_room; /**< How many the host may have at once, besides the scene's */
    /** s. With this and a null blob, the world starts with nothing in it but Earth's gravity. */
    double step;
    uint32_t pair_room; /**< Pairs in contact that it follows: see kn_world_read_begun_contacts */
    /** Worlds of one blob and one serial give out the same ids, and refuse those of any other. 0
     * takes the blob's next, or with no blob, one that differs from run to run. */
    uint32_t serial;
} kn_world_def;

static inline kn_world_def kn_default_world_def(const kn_blob *blob) {
    kn_world_def def = {sizeof def, blob, true, KN_ISA_BEST, {0, 0, 0}, {0, 0}, 64, 8, 0, 0, 0};
    return def;
}

/** Returns null on failure. */
KN_API kn_world *kn_world_create(const kn_world_def *def, kn_error *error);

/** Removes its bodies too. Null is ignored. */
KN_API void kn_world_destroy(kn_world *world);

/** Advances every body by the scene's step. Allocates nothing. */
KN_API void kn_world_step(kn_world *world);

#define KN_LONGEST_STEP 16 /**< Times the scene's step */

/** The same for a step of any length up to that, at a cost that goes with it. A time of less than a
 * thousandth of the scene's step is a pause. That only drops the forces that have been applied,
 * and leaves no contact begun or ended. */
KN_API kn_status kn_world_step_by(kn_world *world, double seconds);

typedef struct kn_world_info {
    kn_isa isa; /**< The one in use; never KN_ISA_BEST. */
    uint32_t body_count;
    uint64_t step_count;
    uint64_t reset_count; /**< Times that a body went non-finite and was put back as spawned. */
    uint64_t unconverged_count; /**< Times that an elastic solve stopped at its cap. */
    uint64_t dropped_count;     /**< Contacts and pairs of bodies that there was no room for. */
    uint64_t refused_count;     /**< Timed cuts, and tears, that there was no room for. */
    uint32_t
        sleeping_count; /**< Bodies that were at rest in the last step, and cost next to nothing. */
    /** Steps in which a thread flushed denormals or did not round to nearest. They are sound, but
     * their bits may differ from those of other hosts. */
    uint64_t irregular_count;
    double time; /**< s that it has been stepped by */
} kn_world_info;

/** Stays valid, and current, for the life of the world. */
KN_API const kn_world_info *kn_world_describe(const kn_world *world);

/** What acts on every body. */
typedef struct kn_surroundings {
    size_t size;
    float gravity[3]; /**< m/s^2 */
    bool has_wind, has_water;
    float wind[3];       /**< m/s */
    float gusts;         /**< A factor on those of the scene's wind */
    float air_density;   /**< kg/m^3, times the drag coefficient of a flat plate */
    float water_density; /**< kg/m^3 */
    double water_level;  /**< m along Y */
    float water_drag;    /**< The drag coefficient of a flat plate */
    float flow[3];       /**< m/s */
} kn_surroundings;

/** To change them, set `size`, read them, and set them again. A change wakes every body that has
 * fallen asleep by itself. */
KN_API kn_status kn_world_read_surroundings(const kn_world *world, kn_surroundings *surroundings);
KN_API kn_status kn_world_set_surroundings(kn_world *world, const kn_surroundings *surroundings);

/* ---- Bodies ---------------------------------------------------------------------------------- */

/** All zero is no body. The id of a removed body is never given out again, even after a restore or
 * a reset, and other worlds refuse it. The same goes for colliders and holds. */
typedef struct kn_body_id {
    uint32_t index, generation;
} kn_body_id;

typedef struct kn_body_def {
    size_t size;
    const kn_model *model; /**< From any loaded blob, whatever its step. Required. */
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
    /** From 0.01 to 100; 0 means 1. It keeps its density and its `sag`, so its vibrations and its
     * gait are slower by the square root of this. */
    double scale;
    uint64_t user_data; /**< Yours. It is saved with the world. */
} kn_body_def;

static inline kn_body_def kn_default_body_def(const kn_model *model) {
    kn_body_def def = {sizeof def, model,   {0, 0, 0}, {0, 0, 0, 1}, {0, 0, 0}, {0, 0, 0}, 0,
                       1,          KN_NONE, 0.5f,      false,        1,         0};
    return def;
}

/** Returns the zero id on failure. */
KN_API kn_body_id kn_body_spawn(kn_world *world, const kn_body_def *def, kn_error *error);

KN_API kn_status kn_body_remove(kn_world *world, kn_body_id id);

/** The id that spawn_scene gave to kn_blob_body(blob, index), or the zero id. */
KN_API kn_body_id kn_world_scene_body(const kn_world *world, uint32_t index);

/** Gives how many bodies there are, and writes up to `room` of their ids. */
KN_API uint32_t kn_world_read_bodies(const kn_world *world, kn_body_id *ids, uint32_t room);

/** Null when the id names no body. A cut changes it. That of a cut or a scaled body is its own,
 * lasts as long as the body does, and cannot be spawned. */
KN_API const kn_model *kn_body_model(const kn_world *world, kn_body_id id);

/** What may change while a body runs. */
typedef struct kn_body_settings {
    size_t size;
    /** A factor on the baked one, from 0.01 to 100. A step's cost goes with its square root. */
    float stiffness;
    float damping; /**< A factor on the baked one, from 0 to 1000 */
    float friction;
    uint32_t groups, meets;
    bool meets_itself;
    /** For a distant body. It keeps its present shape, and flies and collides as a rigid one, at a
     * fraction of the cost. Its muscles pause; pins, bones and a trajectory still carry it. */
    bool is_rigid;
    uint64_t user_data;
} kn_body_settings;

/** To change them, set `size`, read them, and set them again. KN_ERROR_UNSUPPORTED for the damping
 * of an implicit body, which is part of its factor; for a puppet's stiffness or damping; and for
 * `is_rigid` on a puppet or a modal body. */
KN_API kn_status kn_body_read_settings(const kn_world *world, kn_body_id id,
                                       kn_body_settings *settings);
KN_API kn_status kn_body_set_settings(kn_world *world, kn_body_id id,
                                      const kn_body_settings *settings);

/** Where its rest frame is now, in the sense of kn_body_def. Either may be null. */
KN_API kn_status kn_body_read_pose(const kn_world *world, kn_body_id id, double position[3],
                                   float rotation[4]);

/** Puts that frame in a place at once. The body keeps its shape, and its motion turns with it. Its
 * pins and its trajectory go along, and its holds end. A null rotation keeps its own.
 * KN_ERROR_UNSUPPORTED while a host sets its bones: see kn_bone_frame. */
KN_API kn_status kn_body_teleport(kn_world *world, kn_body_id id, const double position[3],
                                  const float rotation[4]);

/** Sets its motion as a whole, and leaves its wobble. Either may be null, and then stays as it is.
 * KN_ERROR_UNSUPPORTED for a puppet, a rig, and a modal body with pins. */
KN_API kn_status kn_body_set_velocity(kn_world *world, kn_body_id id, const float velocity[3],
                                      const float spin[3]);

/** Stops it as it is, with its muscles and its clips. It goes on from there when you wake it or
 * push it, or when something that is awake comes near. */
KN_API kn_status kn_body_sleep(kn_world *world, kn_body_id id);
KN_API kn_status kn_body_wake(kn_world *world, kn_body_id id);

/** Whether the last step passed it over, and it has not been woken since. */
KN_API bool kn_body_is_asleep(const kn_world *world, kn_body_id id);

/* ---- Saving, restoring and resetting --------------------------------------------------------- */

/** Gives the bytes that the world's state takes, and writes it if `room` is enough. It has bodies,
 * cuts, contacts, colliders, holds and hands, and is the same on every platform. */
KN_API size_t kn_world_save(const kn_world *world, void *state, size_t room);

/** The world goes on exactly as the saved one did, and ids mean what they meant then. It allocates
 * only for bodies and triangles that it does not have. `others` has the blobs of any bodies that
 * are not from the world's own, and ends with a null; it may be null. A failure changes nothing,
 * unless the state was forged with a right checksum: that is KN_ERROR_MALFORMED, and may leave the
 * world empty. */
KN_API kn_status kn_world_restore(kn_world *world, const void *state, size_t size,
                                  const kn_blob *const *others, kn_error *error);

/** Makes it as kn_world_create did, with the scene's bodies under their first ids. A failure
 * changes nothing. */
KN_API kn_status kn_world_reset(kn_world *world, kn_error *error);

/** Of the count of steps, and the place and velocity of every node. To compare two runs. */
KN_API uint64_t kn_world_hash(const kn_world *world);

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
    /** For drawing between steps: 0 is the body as it is, and 1 as it was before the last step. A
     * puppet, and a body whose bones you set, are always as they are. */
    double lag;
    uint32_t capacity; /**< Points that there is room for, or KN_ERROR_NO_ROOM. 0 is not checked. */
} kn_output;

static inline kn_output kn_default_output(void *positions) {
    kn_output output = {sizeof output, positions, 0, 0, 0, {0, 0, 0}, 0, 0, 0};
    return output;
}

/** The drawn mesh, in world space. */
KN_API kn_status kn_body_read_vertices(kn_world *world, kn_body_id id, const kn_output *output);

/** Writes four floats for each vertex: its tangent and its handedness, as glTF has them. It reads
 * the positions and normals that kn_body_read_vertices has left in `vertices`, and what it has
 * written itself. KN_ERROR_UNSUPPORTED for a model without UVs. */
KN_API kn_status kn_model_make_tangents(const kn_model *model, const kn_output *vertices,
                                        void *tangents, size_t stride);

/** A box that holds the drawn mesh at any `lag`, for culling. It takes no time, unless it is a
 * puppet's or a rig's. */
KN_API kn_status kn_body_read_bounds(const kn_world *world, kn_body_id id, double low[3],
                                     double high[3]);

/** The cage, in world space. */
KN_API kn_status kn_body_read_nodes(const kn_world *world, kn_body_id id, const kn_output *output);

/** The centre of mass and its velocity. Either may be null. */
KN_API kn_status kn_body_read_motion(const kn_world *world, kn_body_id id, double center[3],
                                     float velocity[3]);

/** The place in the world of a point that the scene named. */
KN_API kn_status kn_body_read_probe(const kn_world *world, kn_body_id id, uint32_t probe,
                                    double place[3]);

/** Sums over a body's cage. */
typedef struct kn_measures {
    size_t size;
    double volume;                           /**< m^3 */
    double kinetic_energy, elastic_energy;   /**< J. The soft material has none of the second. */
    double momentum[3], angular_momentum[3]; /**< The second is about its centre of mass. */
} kn_measures;

/** Set their `size` first. */
KN_API kn_status kn_body_measure(const kn_world *world, kn_body_id id, kn_measures *measures);

/** Writes four floats for each node: the muscle's fibre as the body has turned it, then the ratio
 *  of length that the muscles asked along it in the last step (below 1 is contraction). */
KN_API kn_status kn_body_read_fibers(const kn_world *world, kn_body_id id, uint32_t muscle,
                                     void *fibers, size_t stride);

/** Writes six floats for each tet, in the order xx yy zz xy yz zx on the world's axes: its stretch
 * from the baked rest shape, less 1. So 0.1 is 10% longer, however the tet has turned. */
KN_API kn_status kn_body_read_strain(const kn_world *world, kn_body_id id, void *strains,
                                     size_t stride);

/** The same for Kirchhoff's stress, in pascals, with tension above 0. It leaves out damping, and is
 * zero in the shape that muscles and keyframes ask for. KN_ERROR_UNSUPPORTED unless the body is
 * elastic. */
KN_API kn_status kn_body_read_stress(const kn_world *world, kn_body_id id, void *stresses,
                                     size_t stride);

/** How the last step of an elastic body went. */
typedef struct kn_solve_info {
    uint32_t iterations;    /**< On the explicit path, its substeps */
    uint32_t substitutions; /**< Passes through the factor; 0 on the explicit path */
    uint32_t contacts;      /**< Points of its own that were pushed on */
    bool converged;
} kn_solve_info;

/** Stays valid, and current, for the life of the body. Null unless it is elastic. */
KN_API const kn_solve_info *kn_body_describe_solve(const kn_world *world, kn_body_id id);

/* ---- Directing a body ------------------------------------------------------------------------ */

/* Forces are in newtons on the world's axes. They add up, act during the next step, and clear. */

/** Spread by mass over the whole body. */
KN_API kn_status kn_body_apply_force(kn_world *world, kn_body_id id, const float force[3]);

/** Spread over the nodes within `radius` of `point`, fading outwards; if there are none, it goes
 *  to the nearest. */
KN_API kn_status kn_body_apply_force_at(kn_world *world, kn_body_id id, const float force[3],
                                        const double point[3], float radius);

KN_API kn_status kn_body_apply_node_force(kn_world *world, kn_body_id id, uint32_t node,
                                          const float force[3]);

/** In newton seconds, spread as by kn_body_apply_force_at. It changes the velocity at once. */
KN_API kn_status kn_body_apply_impulse(kn_world *world, kn_body_id id, const float impulse[3],
                                       const double point[3], float radius);

/** Carries a pin's nodes, over the next step, to where they would be had the body been spawned at
 *  `position` and `rotation`. A null rotation keeps the pin's last. Takes hold if released.
 * KN_ERROR_UNSUPPORTED for a modal body. */
KN_API kn_status kn_body_move_pin(kn_world *world, kn_body_id id, uint32_t pin,
                                  const double position[3], const float rotation[4]);

/** KN_ERROR_UNSUPPORTED unless the body is soft, or the pin was baked as `releasable`. */
KN_API kn_status kn_body_release_pin(kn_world *world, kn_body_id id, uint32_t pin);

/** Pins any node of a soft or an elastic body, and carries it to `position` over the next step. A
 * null position holds it where it is. */
KN_API kn_status kn_body_pin_node(kn_world *world, kn_body_id id, uint32_t node,
                                  const double position[3]);

/** Frees a node from that, and from the scene's pins. KN_ERROR_UNSUPPORTED if it is left out of an
 * implicit body's factor, for a pin that is not `releasable`. */
KN_API kn_status kn_body_release_node(kn_world *world, kn_body_id id, uint32_t node);

/** Multiplies the muscle's amplitude: 0 relaxes it, 1 is as baked, -1 reverses it. At most 16
 *  either way. */
KN_API kn_status kn_body_set_muscle_gain(kn_world *world, kn_body_id id, uint32_t muscle,
                                         float gain);

/** The rate of the muscle's clock, changed without a jump: 0 holds the pose, 1 is as baked, and
 *  below 0 runs backwards. At most 1000 either way. */
KN_API kn_status kn_body_set_muscle_tempo(kn_world *world, kn_body_id id, uint32_t muscle,
                                          float tempo);

/** One for each example of the set: its share of the rest shape in the last step. */
KN_API kn_status kn_body_read_examples(const kn_world *world, kn_body_id id, uint32_t set,
                                       float *weights);

/** Holds those shares, which are from 0 up and sum to at most 1. Null lets the body choose again.
 */
KN_API kn_status kn_body_set_examples(kn_world *world, kn_body_id id, uint32_t set,
                                      const float *weights);

/* ---- Gaits: on a body that has no `gait`, these give KN_ERROR_UNSUPPORTED -------------------- */

/** Where a creature should go, by its own muscles. */
typedef struct kn_steering {
    size_t size;
    double goal[3];    /**< A place in the world. A walker takes no notice of its height. */
    float pace;        /**< From 0, which stands still, to 1, which is as it was trained. */
    float within;      /**< m from the goal at which it stops. 0 is as baked. */
    bool is_direction; /**< `goal` is a way to head in, for ever. */
} kn_steering;

static inline kn_steering kn_default_steering(void) {
    kn_steering steering = {sizeof steering, {0, 0, 0}, 1, 0, false};
    return steering;
}

/** It holds until the next call. Null gives the body back to its scene's `toward` and `pace`. */
KN_API kn_status kn_body_steer(kn_world *world, kn_body_id id, const kn_steering *steering);

/** The way that it faced when it last moved, and whether it has stopped at its goal. Either may be
 * null. */
KN_API kn_status kn_body_read_progress(const kn_world *world, kn_body_id id, float heading[3],
                                       bool *has_arrived);

/* ---- Rigs: on a body that has no `animation`, these give KN_ERROR_UNSUPPORTED ---------------- */

/* A matrix is 4 by 4 floats, column by column. Its last row is ignored. */

/** Scales, then rotates, then moves. */
typedef struct kn_transform {
    float translation[3], rotation[4], scale[3];
} kn_transform;

typedef struct kn_bone {
    char name[128];
    uint32_t parent;   /**< An earlier bone, or KN_NONE */
    kn_transform rest; /**< In its parent's frame, as its file was saved */
} kn_bone;

/** A bone, and the matrix from the bind pose to its frame. */
typedef struct kn_bind {
    uint32_t bone;
    float inverse[16];
} kn_bind;

typedef struct kn_influence {
    uint32_t bind;
    float weight; /**< A vertex's sum to 1 */
} kn_influence;

typedef struct kn_morph {
    char name[128];
    float weight; /**< As its file was saved */
} kn_morph;

/** What a morph target adds to a vertex, at a weight of 1. */
typedef struct kn_morph_offset {
    uint32_t morph;
    float position[3], normal[3];
} kn_morph_offset;

/** In the bind pose, with its runs of influences and of morph offsets. */
typedef struct kn_skinned_vertex {
    float position[3], normal[3];
    uint32_t first_influence, influence_count, first_offset, offset_count;
} kn_skinned_vertex;

typedef struct kn_clip {
    char name[128];
    double duration; /**< s */
} kn_clip;

/** A drawn vertex is morphed and skinned as in glTF. It then moves by the sum, over the nodes of
 * its kn_embedding, of how far each has departed from its own skinned place. */
typedef struct kn_rig_info {
    uint32_t bone_count, bind_count, morph_count, clip_count;
    const kn_bone *bones;
    const kn_bind *binds;
    const kn_morph *morphs;
    const kn_clip *clips;              /**< All that its files have, played or not */
    const kn_skinned_vertex *vertices; /**< One for each of the model's */
    const kn_influence *influences;
    const kn_morph_offset *morph_offsets;
    const float *frame; /**< The matrix from its file's coordinates to the rest frame */
    uint32_t last_clip; /**< The one that it ends by playing, or KN_NONE */
    double last_start;  /**< s at which that begins */
    double period;      /**< s in which that then repeats; 0 if it does not */
} kn_rig_info;

/** Null if it has no rig. */
KN_API const kn_rig_info *kn_model_rig(const kn_model *model);

/** KN_NONE when there is no such name. */
KN_API uint32_t kn_model_find_bone(const kn_model *model, const char *name);

/** A skeleton in one of the host's frames. A bone that is left out keeps its saved place on its
 * parent. */
typedef struct kn_bone_frame {
    size_t size;
    const void *matrices; /**< From each bone's frame to the world's, less `origin` */
    size_t stride;
    const uint32_t *bones; /**< Which each is of. Null means 0, 1, 2 and so on. */
    uint32_t count;
    const float *morph_weights; /**< One for each morph target. Null means as they were saved. */
    double origin[3];
    /** s by which this frame is ahead of the world: the time that the host has yet to step, with
     * this frame's added. 0 means one step. */
    double lead;
    /** The flesh goes along, and feels nothing. A jump of more than the body's size always does. */
    bool is_teleport;
} kn_bone_frame;

static inline kn_bone_frame kn_default_bone_frame(const void *matrices, uint32_t count) {
    kn_bone_frame frame = {sizeof frame, matrices, 0, 0, count, 0, {0, 0, 0}, 0, false};
    return frame;
}

/** Takes the skeleton from its clips. Call it once in each frame, before that frame's steps, even
 * if there are none. Vertices are skinned to it at once. Null gives the skeleton back. */
KN_API kn_status kn_body_set_bones(kn_world *world, kn_body_id id, const kn_bone_frame *frame);

/** Writes a matrix for each bone, as kn_bone_frame has them, and a weight for each morph target.
 * Either may be null, and so may `origin`. */
KN_API kn_status kn_body_read_bones(const kn_world *world, kn_body_id id, const double origin[3],
                                    void *matrices, size_t stride, float *morph_weights);

/* ---- Colliders: rigid things that bodies collide with ---------------------------------------- */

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
    KN_SHAPE_MESH = 4,
    KN_SHAPE_GROUND = 5, /**< Only from a scene. It cannot move. */
    KN_SHAPE_HULL = 6,
    KN_SHAPE_HEIGHT_FIELD = 7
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
    float
        static_friction; /**< To start sliding; anything below `friction` means the same as that */
    /** kg. With a mass, it falls and is pushed, and its centre of mass is its position. With 0 it
     * goes only where it is put. A plane can have none. */
    float mass;
    float inertia[3];           /**< kg m^2 about its own axes; 0 is that of the solid shape */
    float velocity[3], spin[3]; /**< Of one with a mass, on the world's axes */
    uint64_t user_data;         /**< Yours. It is saved with the world. */
} kn_collider_def;

static inline kn_collider_def kn_default_collider_def(kn_shape shape) {
    kn_collider_def def = {sizeof def,
                           shape,
                           {0.5f, 0.5f, 0.5f},
                           {0, 0, 0},
                           {0, 0, 0, 1},
                           0.6f,
                           1,
                           KN_NONE,
                           {160, 160, 160, 255},
                           0,
                           0,
                           {0, 0, 0},
                           {0, 0, 0},
                           {0, 0, 0},
                           0};
    return def;
}

/** A plane, a sphere, a capsule or a box. Other shapes have their own calls, below. */
KN_API kn_status kn_collider_add(kn_world *world, const kn_collider_def *def, kn_collider_id *id);
KN_API kn_status kn_collider_remove(kn_world *world, kn_collider_id id);

/** In the order of the scene's `colliders`. The zero id if there is no such index or name. */
KN_API kn_collider_id kn_world_scene_collider(const kn_world *world, uint32_t index);
KN_API kn_collider_id kn_world_find_collider(const kn_world *world, const char *name);

/** In the same order. Null when `index` is not below the scene's collider_count. */
KN_API const char *kn_blob_collider_name(const kn_blob *blob, uint32_t index);

/** As it is now. Null when the id names none. */
KN_API const kn_collider_def *kn_collider_describe(const kn_world *world, kn_collider_id id);

/** Gives the count of the triangles of a mesh, a hull or a height field. Unless `corners` is null,
 * writes nine floats for each, in the collider's frame. */
KN_API uint32_t kn_collider_read_triangles(const kn_world *world, kn_collider_id id,
                                           float *corners);

/** Takes it from its path, and sweeps it there over the next step. A null rotation keeps its last.
 * KN_ERROR_UNSUPPORTED if it has a mass. */
KN_API kn_status kn_collider_move(kn_world *world, kn_collider_id id, const double position[3],
                                  const float rotation[4]);

/** Takes it from its path, and puts it there at once, so that it strikes nothing on the way. Pins
 * that ride on it bring their bodies along as the next step begins. A null rotation keeps its last.
 */
KN_API kn_status kn_collider_teleport(kn_world *world, kn_collider_id id, const double position[3],
                                      const float rotation[4]);

/** Takes the two frictions, `groups`, `meets`, `color` and `user_data` of a def, such as a copy of
 * kn_collider_describe's. */
KN_API kn_status kn_collider_change(kn_world *world, kn_collider_id id, const kn_collider_def *def);

/** Puts a collider that has a mass in a place at once, and sets its motion. Any of the four may be
 * null, and then stays as it is. Call it before each step to mirror a rigid body of your own. */
KN_API kn_status kn_collider_set_motion(kn_world *world, kn_collider_id id,
                                        const double position[3], const float rotation[4],
                                        const float velocity[3], const float spin[3]);

/** What bodies did to it in the last step: newtons, and newton metres about its position. Either
 * may be null. */
KN_API kn_status kn_collider_read_load(const kn_world *world, kn_collider_id id, float force[3],
                                       float torque[3]);

/** The same for what a soft or an elastic body did to a pin, about the position that
 * kn_body_move_pin takes. */
KN_API kn_status kn_body_read_pin_load(const kn_world *world, kn_body_id id, uint32_t pin,
                                       float force[3], float torque[3]);

/** Where a body was pushed in the last step, by another, by itself or by a collider, the ground
 * included. */
typedef struct kn_contact {
    kn_body_id body, other;
    kn_collider_id collider; /**< If `other` is the zero id */
    double point[3];
    float normal[3], force[3]; /**< Towards `body`, and on it */
} kn_contact;

/** Gives how many there are, and writes up to `room` of them. `size` is sizeof(kn_contact). */
KN_API uint32_t kn_world_read_contacts(const kn_world *world, kn_contact *contacts, uint32_t room,
                                       size_t size);

/** The same, with one for each pair that began to touch in the last step, or that ceased to. It has
 * the pair's whole force, at its strongest point; for an end, as they were a step before. What has
 * ended may name something that has been removed. The world needs a `pair_room`, and pairs past
 * that are counted in its dropped_count. */
KN_API uint32_t kn_world_read_begun_contacts(const kn_world *world, kn_contact *contacts,
                                             uint32_t room, size_t size);
KN_API uint32_t kn_world_read_ended_contacts(const kn_world *world, kn_contact *contacts,
                                             uint32_t room, size_t size);

/* ---- Levels: colliders that are made of triangles -------------------------------------------- */

/* Points and heights are floats in the collider's frame, within 1000 km of its origin. They need no
 * alignment, and are copied. */

#define KN_MAX_TRIANGLES (1u << 25) /**< In one collider. A height field has two in each cell. */
#define KN_MAX_HULL_POINTS (1u << 20)
#define KN_MAX_SAMPLES_ACROSS (1u << 16)

/** A surface, which need not be closed. Points that lie together are welded, and triangles without
 * area are dropped. */
typedef struct kn_mesh_def {
    size_t size;
    const void *points; /**< Three floats each */
    size_t stride;
    /** Three points each, anticlockwise outside. Null takes the points three at a time. */
    const uint32_t *triangles;
    uint32_t point_count, triangle_count;
} kn_mesh_def;

static inline kn_mesh_def kn_default_mesh_def(const void *points, uint32_t point_count,
                                              const uint32_t *triangles, uint32_t triangle_count) {
    kn_mesh_def def = {sizeof def, points, 0, triangles, point_count, triangle_count};
    return def;
}

/** The least convex solid that holds some points. They must not all lie in one plane. */
typedef struct kn_hull_def {
    size_t size;
    const void *points; /**< Three floats each */
    size_t stride;
    uint32_t point_count;
} kn_hull_def;

static inline kn_hull_def kn_default_hull_def(const void *points, uint32_t point_count) {
    kn_hull_def def = {sizeof def, points, 0, point_count};
    return def;
}

/** A grid that is centred on the collider's origin in X and Z. A row runs along +X, and rows follow
 * one another along +Z. A cell is cut in two from its corner at low X and high Z. */
typedef struct kn_height_field_def {
    size_t size;
    const void *heights; /**< One float each, along Y */
    size_t stride;
    uint32_t columns, rows; /**< Of samples */
    float spacing[2];       /**< m between them, along X and along Z */
    float depth; /**< It is solid to this far below its lowest sample, and lifts what is in it. */
} kn_height_field_def;

static inline kn_height_field_def kn_default_height_field_def(const void *heights, uint32_t columns,
                                                              uint32_t rows) {
    kn_height_field_def def = {sizeof def, heights, 0, columns, rows, {1, 1}, 100};
    return def;
}

/** These allocate, and kn_collider_remove frees. They ignore the def's `shape` and `half`. A height
 * field can have no mass. A failure changes nothing. */
KN_API kn_status kn_collider_add_mesh(kn_world *world, const kn_collider_def *def,
                                      const kn_mesh_def *mesh, kn_collider_id *id, kn_error *error);
KN_API kn_status kn_collider_add_hull(kn_world *world, const kn_collider_def *def,
                                      const kn_hull_def *hull, kn_collider_id *id, kn_error *error);
KN_API kn_status kn_collider_add_height_field(kn_world *world, const kn_collider_def *def,
                                              const kn_height_field_def *field, kn_collider_id *id,
                                              kn_error *error);

/* ---- Picking, holding and cutting ------------------------------------------------------------ */

typedef struct kn_hit {
    size_t size;
    kn_body_id body;   /**< The zero id for a miss */
    uint32_t triangle; /**< For a weave, a face of its cage */
    double distance, point[3];
    float normal[3];
} kn_hit;

/** Finds the nearest drawn surface within `reach` metres. Set the hit's `size` first. */
KN_API kn_status kn_world_cast_ray(const kn_world *world, const double origin[3],
                                   const float direction[3], double reach, kn_hit *hit);

typedef struct kn_collider_hit {
    size_t size;
    kn_collider_id collider; /**< The zero id for a miss */
    uint32_t triangle;       /**< As kn_collider_read_triangles orders them, or KN_NONE */
    uint32_t source;         /**< As the kn_mesh_def ordered them, or KN_NONE */
    double distance, point[3];
    float normal[3]; /**< Outwards, even if the ray came from inside */
} kn_collider_hit;

/** The same for the colliders that are in any of `groups`, the ground included. KN_NONE has all
 * groups. It only reads, so any number of threads may cast at once while nothing else is called. */
KN_API kn_status kn_world_cast_ray_at_colliders(const kn_world *world, const double origin[3],
                                                const float direction[3], double reach,
                                                uint32_t groups, kn_collider_hit *hit);

/** All zero is none. */
typedef struct kn_hold_id {
    uint32_t index, generation;
} kn_hold_id;

/** Takes hold of a soft or an elastic body at a point, and of its nodes within `radius` of that.
 * KN_ERROR_ARGUMENT if that is farther from its bounds than the body's own radius. */
KN_API kn_status kn_body_grab(kn_world *world, kn_body_id id, const double point[3], float radius,
                              kn_hold_id *hold);

/** The same, but another body holds it, and each pulls the other. They then do not collide. */
KN_API kn_status kn_body_attach(kn_world *world, kn_body_id id, kn_body_id other,
                                const double point[3], float radius, kn_hold_id *hold);

/** Carries a grabbed point there over the next step. */
KN_API kn_status kn_hold_drag(kn_world *world, kn_hold_id hold, const double position[3]);

/** The newtons with which the body pulled on it in the last step. */
KN_API kn_status kn_hold_read_force(const kn_world *world, kn_hold_id hold, float force[3]);

/** The body keeps its speed. A hold also ends when either of its bodies is removed or reset. */
KN_API kn_status kn_hold_release(kn_world *world, kn_hold_id hold);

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
KN_API kn_status kn_body_cut(kn_world *world, kn_body_id id, const kn_blade *blade);

/* ---- Clay and gas: on a body that has none, these give KN_ERROR_UNSUPPORTED ------------------ */

/** Eases clay back to its baked shape over some seconds, in which it does not yield. They should be
 * longer than one of its wobbles, or the last of those will dent it again. Cuts stay. */
KN_API kn_status kn_body_heal(kn_world *world, kn_body_id id, double seconds);

/** Takes over a body's gas from its keys, and seals in an amount, from 0 to 125. That is the volume
 * which the gas would take in the open air, over the volume at rest. It flows in or out over a
 * fraction of a second. A cut or a tear lets it out for good, and the body then has none. */
KN_API kn_status kn_body_set_gas_amount(kn_world *world, kn_body_id id, double amount);

/** The same, but gas comes and goes so as to keep this many pascals over the air's pressure. */
KN_API kn_status kn_body_set_gas_pressure(kn_world *world, kn_body_id id, double pressure);

/** Pascals over the air's pressure, and cubic metres. Either may be null. */
KN_API kn_status kn_body_read_gas(const kn_world *world, kn_body_id id, double *pressure,
                                  double *volume);

/* ---- Modal bodies: on any other, these give KN_ERROR_UNSUPPORTED ----------------------------- */

/** Puts the body as it is `seconds` after it was spawned, at a cost that does not grow with the
 * time. It goes on from now, or for an earlier time from the start, under gravity and the forces
 * that have been applied since the last step. KN_ERROR_UNSUPPORTED if the loads would not be
 * constant: in wind or water, or with forces on a body that has no pins. */
KN_API kn_status kn_body_jump(kn_world *world, kn_body_id id, double seconds);

/** One for each mode: the metres by which it moves the node that it moves most, and the rate of
 * that. Either may be null. */
KN_API kn_status kn_body_read_modes(const kn_world *world, kn_body_id id, double *amounts,
                                    double *rates);
KN_API kn_status kn_body_set_modes(kn_world *world, kn_body_id id, const double *amounts,
                                   const double *rates);

/* ---- Weaves: on any other body or model, these give KN_ERROR_UNSUPPORTED --------------------- */

#define KN_MAX_DETAIL 8

/** It lies in a tet, by the weights of corners 1 to 3. Corner 0 has the rest. On cloth, `tet` is a
 * face, and the last weight is the height over it, in usual edges of the cage. */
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
KN_API kn_status kn_model_tessellate(const kn_model *model, uint32_t detail, uint32_t *vertex_count,
                                     uint32_t *triangle_count, uint32_t *triangles,
                                     uint8_t *colors);

/** Writes 16 indices of control points for each patch, in four rows of four. A row runs round the
 * yarn; that direction, crossed with the one from row to row, points outwards. */
KN_API kn_status kn_model_read_patches(const kn_model *model, uint32_t *indices);

/** In world space. */
KN_API kn_status kn_body_read_control_points(kn_world *world, kn_body_id id,
                                             const kn_output *output);

/* ---- Puppets: on any other body, these give KN_ERROR_UNSUPPORTED ----------------------------- */

/** Takes a handle from its path or its glove, and carries it to a place in the world over the next
 * step. A null position gives it back. */
KN_API kn_status kn_body_move_handle(kn_world *world, kn_body_id id, uint32_t handle,
                                     const double position[3]);

/** The handles, in world space. */
KN_API kn_status kn_body_read_handles(const kn_world *world, kn_body_id id,
                                      const kn_output *output);

typedef enum kn_action {
    KN_ACTION_ANCHOR = 0, /**< Handles start anew from where they are; the shape springs back. */
    KN_ACTION_COMMIT = 1, /**< The same, but the shape stays as it is. */
    KN_ACTION_LIFT = 2,   /**< Commits, and then handles move nothing... */
    KN_ACTION_PRESS = 3   /**< ...until this. */
} kn_action;

/** Acts at once. A sculpted puppet commits at every step, so only lifting and pressing change it.
 */
KN_API kn_status kn_body_act(kn_world *world, kn_body_id id, kn_action action);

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
KN_API const char *kn_joint_name(uint32_t joint);
KN_API const char *kn_sensor_name(uint32_t sensor);

/** Places a hand. Before that, one from angles has its wrist at the origin, its fingers along +Y
 * and its palm towards -Z, and is 0.19 m long. */
typedef struct kn_hand_def {
    size_t size;
    bool is_left; /**< For a hand from angles, or from points that do not show their side */
    float position[3], rotation[4], scale;
} kn_hand_def;

static inline kn_hand_def kn_default_hand_def(void) {
    kn_hand_def def = {sizeof def, false, {0, 0, 0}, {0, 0, 0, 1}, 1};
    return def;
}

/** `count` is 22, or 18 for a glove without sensors on the last finger joints. Each joint is kept
 * within its natural range. */
KN_API kn_status kn_hand_from_angles(kn_hand *hand, const kn_hand_def *def, const float *angles,
                                     uint32_t count);

/** From three floats for each of 26 OpenXR joints or 21 MediaPipe landmarks, in metres. Of the
 * angles, those of the fingers' bending are worked out, and the rest are 0. A knuckle's is from the
 * plane of the palm, and is below 0 when it bends back. */
KN_API kn_status kn_hand_from_points(kn_hand *hand, const kn_hand_def *def, const void *points,
                                     uint32_t count, size_t stride);

/** The same from MediaPipe's 21 landmarks in a picture: x and y run from 0 to 1, rightwards and
 * down, and z away from the camera. `aspect` is the picture's width over its height. Before it is
 * placed, the hand is about 0.19 m long, Y is up, +Z is towards the camera, and the middle of the
 * picture is at the origin. Landmarks that all coincide, as for "no hand", give KN_ERROR_ARGUMENT.
 */
KN_API kn_status kn_hand_from_image(kn_hand *hand, const kn_hand_def *def, const void *landmarks,
                                    size_t stride, float aspect);

/** A hand of the scene, which may drive handles and muscles. */
typedef struct kn_glove_info {
    const char *name;
    const kn_hand_def *placement;
    const char *device;       /**< The serial port that the scene names for it, or null. */
    const float *calibration; /**< For each sensor of that: radians = [0] + [1] * its byte */
} kn_glove_info;

/** Null when `glove` is not below the scene's glove_count. */
KN_API const kn_glove_info *kn_blob_glove(const kn_blob *blob, uint32_t glove);

/** Takes a glove from its recording. What it drives follows in the next step, but a puppet that has
 * not yet stepped starts from this hand. A null hand gives the glove back. */
KN_API kn_status kn_world_set_hand(kn_world *world, uint32_t glove, const kn_hand *hand);

/** In world space. Null if there is no such glove. */
KN_API const kn_hand *kn_world_hand(const kn_world *world, uint32_t glove);

/* ---- Defaults, for languages that cannot call inline functions ------------------------------- */

/* Each writes `size` bytes of what its kn_default_ function gives for arguments of zero. */
KN_API void kn_init_world_def(kn_world_def *def, size_t size);
KN_API void kn_init_body_def(kn_body_def *def, size_t size);
KN_API void kn_init_output(kn_output *output, size_t size);
KN_API void kn_init_steering(kn_steering *steering, size_t size);
KN_API void kn_init_bone_frame(kn_bone_frame *frame, size_t size);
KN_API void kn_init_collider_def(kn_collider_def *def, size_t size);
KN_API void kn_init_mesh_def(kn_mesh_def *def, size_t size);
KN_API void kn_init_hull_def(kn_hull_def *def, size_t size);
KN_API void kn_init_height_field_def(kn_height_field_def *def, size_t size);
KN_API void kn_init_blade(kn_blade *blade, size_t size);
KN_API void kn_init_hand_def(kn_hand_def *def, size_t size);

#ifdef __cplusplus
}
#endif

#endif
