/* The kernels that serve every material. */
#ifndef KN_BODY_KERNELS_H
#define KN_BODY_KERNELS_H

#include "body/output.h"
#include "body/step.h"
#include "simd/isa.h"

typedef struct kn_body_kernels {
    kn_kernel *apply_loads;      /* fall, force, water, wind -> velocity */
    kn_kernel *blend_rigid;      /* retention, velocity, spin -> velocity */
    kn_kernel *measure_gas;      /* position -> velocity, goal; sums the volume */
    kn_kernel *press_gas;        /* pressure, goal -> velocity */
    kn_kernel *move;             /* velocity -> position */
    kn_kernel *leave_frame;      /* frame, velocity -> position, velocity, rotations */
    kn_kernel *recenter;         /* shift, anchor -> position; sums the centre */
    kn_kernel *measure_momentum; /* position, velocity -> sums */
    /* False if a node is faster than KN_FASTEST. */
    bool (*measure_boxes)(const kn_body *body, const kn_quad *positions, const kn_quad *velocities,
                          kn_box *bounds, kn_box *speed_bounds);
    void (*measure_bounds)(kn_body *body); /* position, velocity -> bounds, speeds, is_sound */
    /* Fills the frame's shapes from the first of those that are stored, each by its factor. */
    void (*spread_shapes)(const kn_body *body, const kn_vector_block *shapes, size_t stored_count,
                          const float *factors);
    void (*fit_rotation)(const kn_vec moment[3], float rotation[4]);
    void (*measure_gradients)(const kn_body *body); /* position -> rows, as kn_measure_sheet */
    void (*skin)(kn_body *body, const kn_target *target);
    void (*tessellate)(const kn_body *body, const kn_target *target);
    void (*write_control_points)(const kn_body *body, const kn_target *target);
} kn_body_kernels;

KN_DECLARE_KERNELS(kn_body_kernels)

#endif
