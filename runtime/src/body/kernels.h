/* The kernels that serve every material. */
#ifndef KN_BODY_KERNELS_H
#define KN_BODY_KERNELS_H

#include "body/output.h"
#include "body/step.h"
#include "simd/isa.h"

typedef struct kn_body_kernels {
    kn_kernel *apply_loads; /* gravity, force, water, wind -> velocity */
    kn_kernel *advance;     /* drift, ground, pins -> velocity, position; sums the centre and the
                               ground's push */
    kn_kernel *measure_momentum;           /* position, velocity -> sums */
    void (*measure_bounds)(kn_body *body); /* position, velocity -> bounds, speeds, is_sound */
    void (*fit_rotation)(const kn_vec moment[3], float rotation[4]);
    void (*skin)(kn_body *body, const kn_target *target);
    void (*tessellate)(const kn_body *body, const kn_target *target);
    void (*write_control_points)(const kn_body *body, const kn_target *target);
} kn_body_kernels;

KN_DECLARE_KERNELS(kn_body_kernels)

#endif
