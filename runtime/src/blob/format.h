/* The blob as it is stored: little-endian, fixed-width, without implicit padding.
 *
 * The runtime keeps a model's nodes in its own order, as *slots*. Sixteen slots make a *block*,
 * stored one component after another so that a vector of any width loads from it. Slots past the
 * last node have no mass. docs/format.md describes the whole.
 */
#ifndef KN_BLOB_FORMAT_H
#define KN_BLOB_FORMAT_H

#include "base/blocks.h"

#define KN_MAGIC "KNEAD\r\n\x1a" /* a transfer in text mode changes these bytes */
#define KN_TAG(text)                                                                               \
    ((uint32_t)(text)[0] | (uint32_t)(text)[1] << 8 | (uint32_t)(text)[2] << 16 |                  \
     (uint32_t)(text)[3] << 24)

enum {
    KN_FORMAT_VERSION = 2,
    KN_SECTION_ALIGNMENT = 64,

    KN_CHUNK = 256,         /* slots in one item of parallel work, and in one partial sum */
    KN_GRAPH_SAMPLES = 512, /* over one period */
    KN_NAME_SIZE = 128,     /* bytes, with the closing zero */
    KN_MAX_NODES = 1 << 24,
    KN_MAX_TETS = 1 << 25, /* of an elastic body */
    KN_MAX_MUSCLES = 64,
    KN_MAX_GLOVES = 64,
    KN_MAX_COLLIDERS = 100000,
    KN_MAX_EVENTS = 1000,
    KN_MAX_ITERATIONS = 1000,
    KN_MAX_SUBSTEPS = 1024,
    KN_CONTACT_MODES =
        24 /* the most vibrations by which a stiff or a modal body gives way to contact */
};

typedef struct kn_header {
    char magic[8];
    uint32_t version, section_count;
    uint64_t size;     /* bytes in the whole blob; a multiple of KN_SECTION_ALIGNMENT */
    uint64_t checksum; /* kn_checksum of the blob */
} kn_header;

/* The table of these follows the header, in order of offset. */
typedef struct kn_section {
    uint32_t tag;
    uint32_t model; /* KN_NONE for a section of the scene */
    uint64_t offset, size;
} kn_section;

/* One-to-one in each argument, so no change within one word can go unseen. */
static inline uint64_t kn_hash_word(uint64_t sum, uint64_t word) {
    sum = (sum ^ word) * 0x9e3779b97f4a7c15u;
    return sum ^ sum >> 32;
}

/* Covers every byte but the header's checksum. `size` is a multiple of 8. */
uint64_t kn_checksum(const void *blob, size_t size);

/* ---- The scene ---- */

typedef struct kn_stored_scene {
    double step, duration;
    float gravity[3];
    uint32_t model_count;
    uint32_t sleeps, zero;
} kn_stored_scene;

typedef struct kn_stored_ground {
    double height;
    float sliding_friction, static_friction;
} kn_stored_ground;

typedef struct kn_stored_water {
    double level;
    float density;
    float drag;    /* the drag coefficient of a flat plate */
    float flow[3]; /* m/s */
    uint32_t zero;
} kn_stored_water;

/* A gust is a wave, which adds `sway` times sin(2 pi (number . place - rate time)) to the wind. */
typedef struct kn_stored_gust {
    double rate;     /* 1/s */
    float number[3]; /* 1/m */
    float sway[3];   /* m/s */
} kn_stored_gust;

enum { KN_GUSTS = 5 };

typedef struct kn_stored_wind {
    float velocity[3];
    float drag; /* kg/m^3: the air's density times the drag coefficient of a flat plate */
    kn_stored_gust gusts[KN_GUSTS];
} kn_stored_wind;

typedef struct kn_stored_body {
    char name[KN_NAME_SIZE];
    double position[3], time_offset;
    float rotation[4], velocity[3], spin[3];
    uint32_t model;
    uint8_t color[4];
    uint32_t groups, meets;
    float friction;
    uint32_t meets_itself;
} kn_stored_body;

typedef struct kn_stored_note {
    uint32_t name, value; /* where each starts in `note_text`; each ends with a zero */
} kn_stored_note;

/* ---- A model's cage ---- */

typedef struct kn_stored_cage {
    double center[3]; /* of mass, in the rest frame; stored places are relative to it */
    double volume, mass;
    float radius;  /* m, from the centre to the farthest node */
    float spacing; /* m: the usual edge of its boundary */
} kn_stored_cage;

typedef struct kn_node_block {
    kn_lanes rest[3];
    kn_lanes mass_share;   /* of the body's mass */
    kn_lanes inverse_mass; /* 1/kg */
    kn_lanes volume;       /* m^3 */
    kn_lanes thickness;    /* m: the side of a cube of that volume */
    kn_lanes skin;         /* m: how far the render mesh stands out beyond the node */
} kn_node_block;

/* One neighbour for each slot of a block. A link is a slot times sizeof(kn_quad), which saves the
 * inner loops a shift. A block's rows run from its entry in a "starts" section to the next. */
typedef struct kn_link_row {
    uint32_t link[KN_BLOCK];
} kn_link_row;

/* A region is a node and its ring of neighbours. Short rings are padded with links to the slot one
 * past the last block, which weighs nothing. */
typedef struct kn_region_block {
    kn_lanes weight;         /* the node's mass over its region's size, scaled to a mean of 1 */
    kn_lanes inverse_weight; /* of the whole region */
    kn_lanes inverse_size;   /* 1 over the count of its nodes */
    kn_lanes center[3];      /* weighted, at rest */
    kn_lanes
        inverse_moment[6]; /* xx yy zz yz zx xy: turns the moment into a deformation gradient */
} kn_region_block;

/* ---- Material and direction ---- */

enum { KN_ARMS = 2 };

/* How a soft or an elastic body's step is cut up. Format 1 has none, and takes one substep.
 *
 * The material is a generalised Maxwell solid. By each arm, its stress leads its strain by
 * `viscosity` in slow motion, and in motion that is quicker than `relaxation` it is only stiffer.
 * With no relaxation, that is Rayleigh's stiffness damping. */
typedef struct kn_stored_stepping {
    uint32_t substeps;
    uint32_t is_implicit;
    float stiffness; /* of the soft material: the share of the way to its goal, in a substep */
    float viscosity[KN_ARMS],
        relaxation[KN_ARMS]; /* s; the implicit path has its own, in kn_stored_elastic */
    float settling;          /* as in kn_stored_soft, for the elastic material */
    float bulk; /* Lame's first constant over the second, of the pressure that is kept at nodes */
    float restitution;      /* on the implicit path */
    float young, sag, cost; /* for display: see kn_model_info */
} kn_stored_stepping;

/* Of `bulk`, at rest: a Poisson's ratio of 0.48, at which a beam bends within 2% of one of 0.3. */
#define KN_SLACK_SHARE 0.22f

/* The usual viscosity over the relaxation: that of a rubber toy, which regains 60% of a drop. With
 * much less, a block on a slope that should hold it would hop down, as undamped rubber does. */
#define KN_QUICK_STIFFENING 0.6f

typedef struct kn_stored_soft {
    uint32_t iterations;
    /* The shares of velocity that one step removes: */
    float damping;  /* of what is not rigid within a region */
    float settling; /* of what is not rigid over the whole body */

    float unused; /* since format 2 */
} kn_stored_soft;

/* Factors on the friction of each contact, by the way that a node slides. */
typedef struct kn_stored_grip {
    float forward, backward, sideways;
} kn_stored_grip;

typedef struct kn_stored_muscle {
    char name[KN_NAME_SIZE];
    double period, ease_in; /* s */
} kn_stored_muscle;

typedef struct kn_muscle_block {
    kn_lanes along[3], through[3]; /* perpendicular unit vectors */
    kn_lanes amplitude;
    kn_lanes delay;        /* cycles, in [0, 1] */
    kn_lanes depth, phase; /* for display */
} kn_muscle_block;

/* Logarithms of the ratios (along, through, across, 0). The last sample repeats the first. */
typedef struct kn_stored_graph {
    kn_quad sample[KN_GRAPH_SAMPLES + 1];
} kn_stored_graph;

typedef struct kn_stored_pin {
    char name[KN_NAME_SIZE];
    uint32_t first, count; /* in pin_slots */
    uint32_t is_releasable;
} kn_stored_pin;

typedef struct kn_stored_probe {
    char name[KN_NAME_SIZE];
    kn_embedding at;
} kn_stored_probe;

/* ---- The elastic material. Forces are scaled by substep^2 / (a node's mean mass), to metres. */

typedef struct kn_stored_elastic {
    uint32_t iterations;
    float tolerance;
    float inertia;   /* 1 + step * Rayleigh's mass damping */
    float viscosity; /* Rayleigh's stiffness damping / step */
    float total_mu;  /* over all tets, times 1 + viscosity: the energy of a strain of about 1 */
    uint32_t is_anchored; /* whether any node is left out of the factor, for a pin */
    uint32_t has_releasable_pins;
} kn_stored_elastic;

/* Sixteen tets, in the order of `tet_slots`. Spare ones have no stiffness. A step leaves the force
 * on each corner in a quad, by block, corner and lane; a node's *star* links to its own. */
typedef struct kn_tet_block {
    kn_link_row corners[4];
    kn_lanes mu, lambda; /* Lame's constants, times the volume, scaled as forces are */
} kn_tet_block;

/* Only on the implicit path, as are `contact_modes`. Those are its lowest vibrations, by block and
 * then by mode, scaled so that the sum of their squares is their part of the system's inverse. */
typedef struct kn_elastic_block {
    kn_lanes mass; /* over the mean, times `inertia`; 0 unless the node is in the factor */
    kn_lanes inverse_diagonal; /* 1 over the mean of the node's diagonal in the system */
    kn_lanes unused[6];        /* since format 2 */
} kn_elastic_block;

/* The system is L D L^T, and L is cut into panels of columns. With U as a panel's top square and B
 * as the rest, what is stored is [U^-1 - I; -B U^-1], so both substitutions are plain products. */
typedef struct kn_panel {
    uint32_t own, size; /* nodes that are its columns, and its rows; the first rows are its own */
} kn_panel;

/* The six columns of two nodes. Their tiles start at the one that holds their diagonal. */
typedef struct kn_column_group {
    float scale[6]; /* of the integers */
    float pivot[6]; /* 1 / D */
} kn_column_group;

/* Sixteen rows of a group. A word is one column's entry, and its lower half, shifted up, the
 * next's. Sixteen bits are enough: the factor only guides an iteration, and memory is what it waits
 * for. */
typedef struct kn_tile {
    int32_t words[3][KN_BLOCK];
} kn_tile;

static inline uint32_t kn_groups_in(kn_panel panel) {
    return (panel.own + 1) / 2;
}

static inline uint32_t kn_tile_rows(kn_panel panel) {
    return (3 * panel.size + KN_BLOCK - 1) / KN_BLOCK;
}

static inline uint32_t kn_first_tile(uint32_t group) {
    return 6 * group / KN_BLOCK;
}

/* Clay: an elastic body that flows. `tet_yields` has the strain at which each tet begins to. */
typedef struct kn_stored_clay {
    float creep; /* 1/s at which strain past that is let go; 0 for at once */
    float limit; /* of |P|^2 + |P^-1|^2, where P is a tet's plastic deformation */
} kn_stored_clay;

/* ---- Cloth. Its cage is a *sheet*, which has faces and no tets. Each stiffness is over the mass
 * of a square metre. What follows from its faces is not stored, since cuts change them. ---- */

typedef struct kn_stored_cloth {
    double area;     /* m^2 */
    float stiffness; /* m^2/s^2, along the warp and the weft */
    float shear;     /* the share of that along each bias */
    float crush;     /* the share of those that resists shortening */
    float bending;   /* m^4/s^2 */
    float sharpest;  /* 1/m^2: the square of the highest wave number that its substeps can hold */
    float drag;      /* a factor on the air's */
    float warp[3];   /* in the rest frame; each face takes the part that lies in it */
    float weft[3];   /* the same, for a face that the warp stands on */
} kn_stored_cloth;

/* Bending is found now and then, and held in between. This is the longest hold, in radians of the
 * quickest bend of an even sheet. Holds are unstable from 1.15, and an uneven sheet is quicker. */
#define KN_BENDING_HOLD 0.9f

/* ---- Gas. `gas_walls` has 1 for a node whose faces look away from it, -1 for one whose faces look
 * into it, and otherwise 0. ---- */

typedef struct kn_stored_gas {
    double volume;         /* m^3 at rest */
    float lightness;       /* kg/m^3 by which it is lighter than air */
    uint32_t has_pressure; /* its keys are pressures, and not amounts */
} kn_stored_gas;

typedef struct kn_gas_key {
    double time, value;
} kn_gas_key;

/* ---- The modal material. Shapes and their turns are stored by block, and then by mode. ---- */

enum { KN_MAX_MODES = 1000 };

typedef struct kn_stored_modal {
    double damping;                          /* 1/s: Rayleigh's, of mass */
    float inertia[3];                        /* kg m^2, rising */
    float axes[4];                           /* turns X, Y and Z to the axes of those */
    float start_rotation[4], start_shift[3]; /* the rigid part of `start` */
    uint32_t is_free, collides;
} kn_stored_modal;

/* What w'' + 2 mu w' + lambda w = q makes of w after some time: `by_place` w + `by_rate` w' +
 * `by_load` q. */
typedef struct kn_response {
    double by_place, by_rate, by_load;
    double rate_by_rate;
} kn_response;

/* Its shape is scaled so that the node that moves most moves by 1. */
typedef struct kn_stored_mode {
    double lambda, mu;
    kn_response step;
    double inverse_mass; /* 1/kg */
    double start;
    float by_shift[3], by_rotation[3]; /* how much of it a rigid motion holds */
    float drag_share; /* of its rate, that fluids see: a mode that is quicker than the step would be
                         pumped up */
    uint32_t zero;
} kn_stored_mode;

/* ---- Weaves. A yarn is a chain of segments, and a segment is four patches round. Its control
 * points are four rings, of which the last is the next segment's first. At a yarn's ends a ring
 * shrinks to a point. ---- */

enum { KN_RING = 12, KN_MAX_SEGMENTS = 1 << 20 };

typedef struct kn_stored_weave {
    uint32_t threads[2], detail;
    float crimp[2], thickness, cover;
} kn_stored_weave;

/* ---- Examples. Each is a stretch less the identity, stored by block and then by example. ---- */

enum { KN_MAX_EXAMPLES = 256 };

typedef struct kn_strain_block {
    kn_lanes symmetric[6]; /* xx yy zz yz zx xy */
} kn_strain_block;

/* Sets follow one another among the examples. `example_products` has the product of every two
 * examples, as a mean over the mass. */
typedef struct kn_example_set {
    char name[KN_NAME_SIZE];
    uint32_t first, count;
    float strength;
} kn_example_set;

/* ---- Keyframes and trajectories ---- */

typedef struct kn_stored_timeline {
    double period;  /* s; 0 if it does not repeat */
    float firmness; /* from 0 to 1: the rate of the spring that holds the body to it, w h / (1 + w
                       h) */
    uint32_t flags;
} kn_stored_timeline;

/* A trajectory's flags. */
enum {
    KN_HAS_ROTATIONS = 1,
    KN_LETS_GO = 2,
    KN_ROAMS = 4, /* it has no positions */
    KN_TURNS = 8  /* it leaves the body free to turn about the vertical */
};

/* The way from a key to the next runs through the poses from its own to the next key's.
 * `pose_progress` has the share of that way at which each is reached. */
typedef struct kn_stored_key {
    double time;
    uint32_t pose;
    uint32_t eases;
} kn_stored_key;

/* A knot of a cubic spline, in the frame that the body is spawned in. */
typedef struct kn_waypoint {
    double time;
    double value[7]; /* the centre of mass, and a quaternion */
    double slope[7]; /* 1/s */
} kn_waypoint;

/* ---- Gaits. Each of a gait's muscles is a field of strain, stored by block and then by muscle.
 * Or else it works the model's own muscles. ---- */

typedef struct kn_stored_gait {
    double period;           /* s */
    double route_period;     /* s; 0 if its goal's path does not repeat */
    float forward[3], up[3]; /* perpendicular unit vectors in the rest frame */
    float pace, within;      /* as in kn_steering */
    float most_strain;       /* the logarithm of a ratio */
    float trim;              /* radians that are added to the error of its heading */
    float slowing;           /* the share of its beat that it gives up in the tightest turn */
    uint32_t swims, works_muscles, zero;
} kn_stored_gait;

/* What a gait asks of one muscle. A pair multiplies the cosine and the sine of the stride. */
typedef struct kn_drive {
    float stance; /* all the while that it goes */
    float beat[2];
    float turn_beat[2], turn; /* times how hard it turns left, from -1 to 1 */
    float roll, pitch;        /* times the sines of those errors */
} kn_drive;

/* ---- Rigs. Bones, binds, morph targets and skinned vertices are stored as knead.h has them. ----
 */

enum { KN_MAX_BONES = 4096, KN_MAX_MORPHS = 4096, KN_MAX_CUES = 1000 };

typedef struct kn_stored_rig {
    float frame[16]; /* as in kn_rig_info */
} kn_stored_rig;

/* From the rest frame, less the cage's centre, to a bone's. */
typedef struct kn_bone_inverse {
    float inverse[16];
} kn_bone_inverse;

/* By slot. The weights fall, and sum to 1. `node_morphs` is by morph target, and then by block. */
typedef struct kn_node_skin {
    uint32_t bones[4];
    float weights[4];
} kn_node_skin;

#define KN_RIGID_RATE 1e9f /* rad/s: a node with this is just where it should be */

/* The spring that holds each node to its skinned place, or to its keyframes. */
typedef struct kn_follow_block {
    kn_lanes rate;  /* rad/s */
    kn_lanes reach; /* m that it may depart by, in a rig */
} kn_follow_block;

typedef enum kn_interpolation { KN_KEYS_STEP, KN_KEYS_LINEAR, KN_KEYS_CUBIC } kn_interpolation;

/* A clip that is played has a track for each bone's translation, rotation and scale, and then one
 * for each morph target. A cubic key has three values: the slope in, itself, and the slope out. */
enum { KN_BONE_TRACKS = 3 };

typedef struct kn_stored_track {
    uint32_t key_count, interpolation; /* with no keys, the saved value holds */
    uint32_t first_time, first_value;  /* in `key_numbers` */
} kn_stored_track;

/* A clip's turn to play. They are in order of time. */
typedef struct kn_stored_cue {
    double start, fade; /* s */
    double speed;
    double shift[3], stride[3]; /* m in the rest frame: where it starts, and how far a lap goes */
    uint32_t clip, first_track;
    uint32_t loops, has_seam; /* the second: a lap does not end as the next begins */
} kn_stored_cue;

/* As kn_stored_tendon, by the angle of a bone against its parent. It multiplies the gain. */
typedef struct kn_stored_flexor {
    uint32_t muscle, bone;
    float angles[2], gains[2];
} kn_stored_flexor;

/* A pin that rides on a bone of a body, or with no bone on a collider. */
typedef struct kn_stored_mount {
    uint32_t body, pin, carrier, bone;
} kn_stored_mount;

/* ---- Colliders and events ---- */

/* Sixteen triangles that lie near each other. The last block repeats its last triangle. */
typedef struct kn_face_block {
    kn_link_row corners[3];
} kn_face_block;

typedef struct kn_pose {
    double position[3];
    float rotation[4];
} kn_pose;

typedef struct kn_stored_collider {
    char name[KN_NAME_SIZE];
    uint32_t shape;
    float half[3], friction;
    uint32_t groups, meets;
    uint8_t color[4];
    uint32_t first_pose, pose_count, loops; /* in `collider_poses`: one for each step */
    uint32_t first_point, point_count, first_block,
        triangle_count; /* of a mesh; links count from its first point */
} kn_stored_collider;

/* More of a collider. Format 1 has none. */
typedef struct kn_stored_dynamics {
    float static_friction;
    float mass, inertia[3]; /* kg, and kg m^2 about its own axes; 0 for one that nothing moves */
    float velocity[3], spin[3];
} kn_stored_dynamics;

typedef enum kn_event_kind { KN_EVENT_GRAB, KN_EVENT_ATTACH, KN_EVENT_CUT } kn_event_kind;

typedef struct kn_stored_event {
    double point[3]; /* of a cut; for the others, in the body's rest frame from its centre */
    uint32_t kind, body, other;
    uint32_t step, last_step; /* it is done before the first, and undone before the second */
    uint32_t first_place,
        place_count;      /* in `drags`, by step: the hand is at xyz + w (where it took hold) */
    uint32_t is_centered; /* a cut's point is from the body's centre */
    float radius, normal[3], along[3], length, width;
    uint32_t zero;
} kn_stored_event;

typedef struct kn_stored_cutting {
    uint32_t more_nodes, more_vertices; /* that there is room for */
    uint8_t color[4];
} kn_stored_cutting;

/* ---- Gloves ---- */

typedef struct kn_stored_glove {
    char name[KN_NAME_SIZE];
    char device[2 * KN_NAME_SIZE]; /* empty for none */
    float calibration[KN_SENSOR_COUNT][2];
    float position[3], rotation[4], scale;
    uint32_t is_left, touches;
    uint32_t first_hand, hand_count; /* in `hands`: one for each step, and the last is held */
} kn_stored_glove;

/* A muscle's gain runs from gains[0] to gains[1] as an angle runs from angles[0] to angles[1]. */
typedef struct kn_stored_tendon {
    uint32_t glove, body, muscle;
    uint32_t sensors; /* a bit for each that the angle is the mean of */
    float angles[2], gains[2];
} kn_stored_tendon;

/* ---- Puppets. Their slots hold vertices, and places are relative to `center`. ---- */

typedef enum kn_basis { KN_BASIS_C0, KN_BASIS_C2, KN_BASIS_C4 } kn_basis;

enum { KN_MAX_DENSE_HANDLES = 128, KN_MAX_HANDLES = 100000 };

typedef struct kn_stored_puppet {
    double center[3];
    uint32_t sculpts, basis, is_affine;
    uint32_t is_mixed; /* radii differ, so the system A is not symmetric, and A A^T is factored */
    uint32_t track_count; /* of places in each step's row of `tracks` */
    uint32_t pair_count;  /* of entries in A */
} kn_stored_puppet;

typedef struct kn_stored_handle {
    float start[3], radius;
    uint32_t track;        /* or KN_NONE */
    uint32_t glove, joint; /* the first may be KN_NONE */
} kn_stored_handle;

typedef struct kn_stored_action {
    uint32_t step, action;
} kn_stored_action;

typedef struct kn_place {
    float xyz[3];
} kn_place;

/* One number for each lane. In `tet_headroom` it is the factor by which a tet may stiffen before an
 * explicit substep would be unstable. */
typedef struct kn_weight_row {
    kn_lanes weight;
} kn_weight_row;

/* ---- The sections: S(name, tag, element, bytes in an element) ---- */

typedef struct kn_tet {
    uint32_t node[4];
} kn_tet;

typedef struct kn_triangle {
    uint32_t corner[3];
} kn_triangle;

typedef struct kn_color {
    uint8_t rgba[4];
} kn_color;

typedef struct kn_uv {
    float uv[2];
} kn_uv;

typedef struct kn_stored_image {
    uint32_t first, size; /* in image_bytes */
} kn_stored_image;

#define KN_SCENE_SECTIONS(S)                                                                       \
    S(scene, "SCEN", kn_stored_scene, 40)                                                          \
    S(ground, "GRND", kn_stored_ground, 16)                                                        \
    S(water, "WATR", kn_stored_water, 32)                                                          \
    S(wind, "WIND", kn_stored_wind, 176)                                                           \
    S(colliders, "CLDR", kn_stored_collider, 188)                                                  \
    S(collider_dynamics, "CLDM", kn_stored_dynamics, 44)                                           \
    S(collider_poses, "CLDP", kn_pose, 40)                                                         \
    S(collider_points, "CLDV", kn_quad, 16)                                                        \
    S(collider_faces, "CLDF", kn_face_block, 192)                                                  \
    S(events, "DEED", kn_stored_event, 96)                                                         \
    S(drags, "DRAG", kn_quad, 16)                                                                  \
    S(gloves, "GLOV", kn_stored_glove, 608)                                                        \
    S(hands, "HAND", kn_hand, 352)                                                                 \
    S(tendons, "TEND", kn_stored_tendon, 32)                                                       \
    S(mounts, "MONT", kn_stored_mount, 16)                                                         \
    S(notes, "NOTE", kn_stored_note, 8)                                                            \
    S(note_text, "NOTX", char, 1)                                                                  \
    S(bodies, "BODY", kn_stored_body, 224)

#define KN_MODEL_SECTIONS(S)                                                                       \
    S(cage, "CAGE", kn_stored_cage, 48)                                                            \
    S(slots, "SLOT", uint32_t, 4)                                                                  \
    S(tets, "TETS", kn_tet, 16)                                                                    \
    S(faces, "FACE", kn_triangle, 12)                                                              \
    S(nodes, "NODE", kn_node_block, 512)                                                           \
    S(regions, "REGN", kn_region_block, 768)                                                       \
    S(ring_starts, "RNGS", uint32_t, 4)                                                            \
    S(rings, "RING", kn_link_row, 64)                                                              \
    S(ring_offsets, "RNGO", kn_vector_block, 192)                                                  \
    S(fan_starts, "FANS", uint32_t, 4)                                                             \
    S(fans, "FANL", kn_link_row, 64)                                                               \
    S(face_blocks, "HULL", kn_face_block, 192)                                                     \
    S(cutting, "CUTS", kn_stored_cutting, 12)                                                      \
    S(stepping, "SUBS", kn_stored_stepping, 52)                                                    \
    S(soft, "SOFT", kn_stored_soft, 16)                                                            \
    S(elastic, "ELAS", kn_stored_elastic, 28)                                                      \
    S(elastic_nodes, "ENOD", kn_elastic_block, 512)                                                \
    S(tet_slots, "TSLT", uint32_t, 4)                                                              \
    S(tet_blocks, "TBLK", kn_tet_block, 384)                                                       \
    S(tet_headroom, "THED", kn_weight_row, 64)                                                     \
    S(contact_modes, "CMOD", kn_vector_block, 192)                                                 \
    S(rest_inverses, "TINV", kn_matrix_block, 576)                                                 \
    S(star_starts, "STAS", uint32_t, 4)                                                            \
    S(stars, "STAR", kn_link_row, 64)                                                              \
    S(panels, "PANL", kn_panel, 8)                                                                 \
    S(panel_rows, "PROW", uint32_t, 4)                                                             \
    S(column_groups, "PCOL", kn_column_group, 48)                                                  \
    S(tiles, "TILE", kn_tile, 192)                                                                 \
    S(clay, "CLAY", kn_stored_clay, 8)                                                             \
    S(tet_yields, "TYLD", kn_weight_row, 64)                                                       \
    S(tear_strains, "TEAR", kn_weight_row, 64)                                                     \
    S(cloth, "CLTH", kn_stored_cloth, 56)                                                          \
    S(gas, "GASS", kn_stored_gas, 16)                                                              \
    S(gas_keys, "GASK", kn_gas_key, 16)                                                            \
    S(gas_walls, "GASW", kn_weight_row, 64)                                                        \
    S(modal, "MODL", kn_stored_modal, 72)                                                          \
    S(modes, "MODE", kn_stored_mode, 96)                                                           \
    S(frequencies, "FREQ", double, 8)                                                              \
    S(mode_shapes, "MSHP", kn_vector_block, 192)                                                   \
    S(mode_rotations, "MTRN", kn_vector_block, 192)                                                \
    S(weave, "WEAV", kn_stored_weave, 28)                                                          \
    S(yarn_starts, "YARN", uint32_t, 4)                                                            \
    S(control_points, "CTRL", kn_control_point, 16)                                                \
    S(segment_colors, "SCOL", kn_color, 4)                                                         \
    S(example_sets, "EXST", kn_example_set, 140)                                                   \
    S(example_products, "EXPR", double, 8)                                                         \
    S(example_regions, "EXRG", kn_strain_block, 384)                                               \
    S(example_tets, "EXTT", kn_strain_block, 384)                                                  \
    S(keyframes, "KEYF", kn_stored_timeline, 16)                                                   \
    S(keys, "KEYS", kn_stored_key, 16)                                                             \
    S(pose_progress, "POSP", float, 4)                                                             \
    S(poses, "POSE", kn_vector_block, 192)                                                         \
    S(trajectory, "TRAJ", kn_stored_timeline, 16)                                                  \
    S(waypoints, "WAYP", kn_waypoint, 120)                                                         \
    S(gait, "GAIT", kn_stored_gait, 72)                                                            \
    S(drives, "DRIV", kn_drive, 32)                                                                \
    S(gait_strains, "GSTR", kn_strain_block, 384)                                                  \
    S(route, "ROUT", kn_waypoint, 120)                                                             \
    S(follow, "FOLW", kn_follow_block, 128)                                                        \
    S(rig, "RIGG", kn_stored_rig, 64)                                                              \
    S(bones, "BONE", kn_bone, 172)                                                                 \
    S(bone_inverses, "BINV", kn_bone_inverse, 64)                                                  \
    S(binds, "BIND", kn_bind, 68)                                                                  \
    S(morphs, "MRPH", kn_morph, 132)                                                               \
    S(skinned_vertices, "SKIN", kn_skinned_vertex, 40)                                             \
    S(influences, "INFL", kn_influence, 8)                                                         \
    S(morph_offsets, "MOFF", kn_morph_offset, 28)                                                  \
    S(node_skins, "NSKN", kn_node_skin, 32)                                                        \
    S(node_morphs, "NMRP", kn_vector_block, 192)                                                   \
    S(clips, "CLIP", kn_clip, 136)                                                                 \
    S(cues, "CUES", kn_stored_cue, 88)                                                             \
    S(clip_tracks, "CTRK", kn_stored_track, 16)                                                    \
    S(key_numbers, "CKEY", float, 4)                                                               \
    S(flexors, "FLEX", kn_stored_flexor, 24)                                                       \
    S(start, "STRT", kn_vector_block, 192)                                                         \
    S(grip, "GRIP", kn_stored_grip, 12)                                                            \
    S(grip_directions, "GRPD", kn_vector_block, 192)                                               \
    S(muscles, "MUSC", kn_stored_muscle, 144)                                                      \
    S(muscle_fields, "MFLD", kn_muscle_block, 640)                                                 \
    S(graphs, "GRPH", kn_stored_graph, 8208)                                                       \
    S(pins, "PINS", kn_stored_pin, 140)                                                            \
    S(pin_slots, "PINN", uint32_t, 4)                                                              \
    S(probes, "PROB", kn_stored_probe, 160)                                                        \
    S(puppet, "PUPT", kn_stored_puppet, 48)                                                        \
    S(places, "PLAC", kn_vector_block, 192)                                                        \
    S(vertex_slots, "VSLT", uint32_t, 4)                                                           \
    S(normal_groups, "NGRP", uint32_t, 4)                                                          \
    S(group_normals, "NGRN", kn_place, 12)                                                         \
    S(handles, "HNDL", kn_stored_handle, 28)                                                       \
    S(handle_order, "HORD", uint32_t, 4)                                                           \
    S(tracks, "TRAK", kn_place, 12)                                                                \
    S(actions, "EVNT", kn_stored_action, 8)                                                        \
    S(column_starts, "CCOL", uint32_t, 4)                                                          \
    S(entry_rows, "CROW", uint32_t, 4)                                                             \
    S(entries, "CVAL", double, 8)                                                                  \
    S(weight_starts, "WSTA", uint32_t, 4)                                                          \
    S(weight_handles, "WHND", uint32_t, 4)                                                         \
    S(weights, "WGHT", kn_weight_row, 64)                                                          \
    S(embedding, "EMBD", kn_embedding, 32)                                                         \
    S(normals, "NORM", kn_vector_block, 192)                                                       \
    S(colors, "COLR", kn_color, 4)                                                                 \
    S(uvs, "TEXC", kn_uv, 8)                                                                       \
    S(originals, "ORIG", uint32_t, 4)                                                              \
    S(triangles, "TRIS", kn_triangle, 12)                                                          \
    S(shadings, "SHAD", kn_shading, 220)                                                           \
    S(images, "IMGS", kn_stored_image, 8)                                                          \
    S(image_bytes, "IMGB", uint8_t, 1)

/* The materials: M(the section that marks a model as made of it). */
#define KN_MATERIALS(M) M(soft) M(elastic) M(modal) M(puppet) M(cloth)

#define KN_ASSERT_SIZE(name, tag, element, bytes) _Static_assert(sizeof(element) == (bytes), tag);
KN_SCENE_SECTIONS(KN_ASSERT_SIZE)
KN_MODEL_SECTIONS(KN_ASSERT_SIZE)
_Static_assert(sizeof(kn_header) == 32 && sizeof(kn_section) == 24, "header and table");

/* The sections as arrays. One that is absent has a count of 0. */
#define KN_DECLARE_ARRAY(name, tag, element, bytes)                                                \
    struct {                                                                                       \
        const element *at;                                                                         \
        uint32_t count;                                                                            \
    } name;

typedef struct kn_scene_data {
    KN_SCENE_SECTIONS(KN_DECLARE_ARRAY)
} kn_scene_data;

typedef struct kn_model_data {
    KN_MODEL_SECTIONS(KN_DECLARE_ARRAY)
} kn_model_data;

#endif
