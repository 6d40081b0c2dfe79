/* The vector kernels, as the rest of the runtime calls them. Each is written once, in kernels/,
 * and compiled once for each instruction set, in isa/. */
#ifndef KN_KERNELS_H
#define KN_KERNELS_H

#include "body.h"
#include "solver.h"
#include "support.h"
#include "timeline.h"

#define KN_FASTEST_RISE 0.5f /* m/s: a body that starts under the ground is not shot out of it */

#define KN_FASTEST 1e4f /* m/s: a body with a faster node has flown apart, and meets nothing */

/* One body's step: what is the same for all of its nodes. Heights are relative to its origin. */
typedef struct kn_step {
    kn_body *body;
    float seconds;
    float gravity[3];
    const kn_stored_ground *ground; /* null for none */
    const kn_stored_water *water;   /* null for none */
    const kn_stored_wind *wind;     /* null for none */
    float ground_height, water_level;
    float gust_phases[KN_GUSTS]; /* cycles, at the origin */
    const kn_quad *matched;      /* the shape that regions are fitted to in this iteration */
    kn_pose_blend pose;          /* at the end of the step */
    float flight[3], spin[3];    /* the rigid motion to settle to: m/s at the centre, and rad/s */
    float center[3];             /* of mass, at `matched` */
    float drift[3];              /* m/s: the net velocity that rounding gave to internal forces */
    float shift[3];              /* m: how far the origin moves in this step */
} kn_step;

/* Slots first..end-1: one chunk. */
typedef struct kn_span {
    uint32_t first, end;
    kn_sums *sums;
} kn_span;

typedef void kn_kernel(const kn_step *step, kn_span span);

/* A host's buffers, checked. */
typedef struct kn_target {
    char *positions, *normals;
    size_t position_stride, normal_stride;
    double offset[3]; /* the body's origin less the host's */
    uint32_t detail;
} kn_target;

static inline void kn_write_position(const kn_target *target, size_t index, const kn_quad *place) {
    const float world[3] = {(float)(target->offset[0] + place->x),
                            (float)(target->offset[1] + place->y),
                            (float)(target->offset[2] + place->z)};
    memcpy(target->positions + index * target->position_stride, world, sizeof world);
}

/* False if `given` is not a sound one. */
bool kn_read_output(const kn_body *body, const kn_output *given, kn_target *target);

void kn_puppet_skin(const kn_body *body, const kn_target *target);

typedef struct kn_kernels {
    kn_kernel *flex;           /* muscles -> stretch */
    kn_kernel *measure_motion; /* position, velocity -> rows: each region's rigid motion */
    kn_kernel *damp;           /* rows -> velocity; sums the drift */
    kn_kernel *measure_flight; /* position, velocity -> sums */
    kn_kernel *settle;         /* flight, spin -> velocity; sums the drift */
    kn_kernel *match;          /* matched, stretch -> turn, and rows: each region's best fit */
    kn_kernel *blend;          /* rows -> goal */
    kn_kernel *pull;           /* rows -> velocity; sums the drift */
    kn_kernel *load;           /* gravity, force, water, wind -> velocity */
    kn_kernel *advance;        /* drift, ground, pins -> velocity, position; sums the centre and the
                                  ground's push */
    void (*skin)(kn_body *body, const kn_target *target);

    /* Contact */
    void (*measure_bounds)(kn_body *body); /* position, velocity -> bounds, speeds, is_sound */
    uint32_t (*find_nodes)(const kn_body *body, const kn_box *box, float reach, uint32_t *slots);
    void (*measure_normals)(const kn_body *body, kn_quad *normals); /* w is 0 inside the cage */
    void (*fit_hull)(const kn_hull *hull);
    bool (*find_nearest)(const kn_hull *hull, const kn_probe *probe, kn_nearest *found);

    /* Examples */
    kn_kernel *measure_examples; /* matched, stretch, keys.pose -> examples.sums */
    kn_kernel *blend_examples;   /* examples.weights -> stretch */

    /* Weaves */
    void (*tessellate)(const kn_body *body, const kn_target *target);
    void (*write_control_points)(const kn_body *body, const kn_target *target);

    /* The modal material */
    kn_kernel *project_loads; /* force, water, wind -> load_sums; sums their resultant */
    kn_kernel *superpose;     /* weights -> position, velocity; sums the centre */

    /* Puppets: base, coefficients -> places */
    kn_kernel *bend_space, *bend_by_weights;

    /* Keyframes */
    kn_kernel *pose;         /* the step's pose -> keys.pose */
    kn_kernel *pose_regions; /* keys.pose -> the rest of keys */
    void (*fit_rotation)(const kn_vec moment[3], float turn[4]);

    /* The elastic material. Those on tets take a share of them as large as the span's of the slots.
     */
    kn_kernel *share_stretch; /* stretch -> rows */
    kn_kernel *reshape;       /* on tets: rows, keys.pose -> inverses */
    kn_kernel *coast;         /* velocity -> guess */
    kn_kernel *aim;           /* velocity, guess, anchor -> inertial, guess, move */
    kn_kernel *try_move;      /* move -> goal */
    kn_kernel *stress;        /* on tets: goal -> corner_forces, strains; sums energy */
    kn_kernel *balance;       /* corner_forces -> gradient; sums energy */
    kn_kernel *orient;        /* goal -> turn */
    kn_kernel *measure_arms;  /* matched, center -> arms */
    kn_kernel *take_move;     /* move -> velocity */

    /* These work on the whole of a solver's vectors, on one thread. */
    void (*substitute)(const kn_body *body, kn_vectors vectors, bool turns);
    float (*dot)(const kn_body *body, const kn_vector_block *a, const kn_vector_block *b,
                 bool by_mass);
    void (*combine)(const kn_body *body, kn_vectors sum, const kn_vector_block *a, float factor,
                    const kn_vector_block *b);
    kn_screw (*resultant)(const kn_body *body, const kn_vector_block *vectors, bool by_mass);
    void (*add_rigid)(const kn_body *body, kn_vectors vectors, kn_screw motion, bool by_mass);
    void (*add_forces)(const kn_body *body, kn_vectors moves, const kn_vector_block *forces);
    void (*add_swing)(const kn_body *body, kn_vectors vectors, kn_vec turn);
} kn_kernels;

/* With KN_ONE_ISA, only the widest set that the compiler may use everywhere is built. */
#if defined(__x86_64__) && defined(__GNUC__)
#define KN_X86 1
#if !defined(KN_ONE_ISA) || defined(__AVX512F__)
#define KN_HAS_AVX512 1
#endif
#if !defined(KN_ONE_ISA) || (defined(__AVX2__) && !defined(__AVX512F__))
#define KN_HAS_AVX2 1
#endif
#if !defined(KN_ONE_ISA) || !defined(__AVX2__)
#define KN_HAS_SSE2 1
#endif
#elif defined(__aarch64__) && defined(__GNUC__)
#define KN_SIMD128 KN_ISA_NEON
#elif defined(__wasm_simd128__)
#define KN_SIMD128 KN_ISA_WASM
#endif
#if !defined(KN_ONE_ISA) || !(defined(KN_X86) || defined(KN_SIMD128))
#define KN_HAS_SCALAR 1
#endif

extern const kn_kernels kn_kernels_scalar, kn_kernels_sse2, kn_kernels_avx2, kn_kernels_avx512,
    kn_kernels_simd128;

/* Null if `isa` is not available. Replaces KN_ISA_BEST by what it stands for. */
const kn_kernels *kn_choose_kernels(kn_isa *isa);

#endif
