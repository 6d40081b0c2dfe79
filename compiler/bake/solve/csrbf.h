/* The system of compactly supported radial basis functions on a set of handles, factored by
 * CHOLMOD. */
#ifndef SOLVE_CSRBF_H
#define SOLVE_CSRBF_H

#include "bake/blob/writer.h"
#include "geometry/mesh.h"
#include "script/value.h"

typedef struct csrbf {
    vec_list starts;
    const double *radii;
    kn_basis basis;
    bool is_mixed; /* the radii differ */
    bvh reaches;
    uint32_t pair_count; /* of entries in the system, once it is factored */
} csrbf;

/* `declared` has a `kernel`. */
csrbf open_csrbf(arena *memory, const value *declared, vec_list starts, const double *radii);

double csrbf_weight(const csrbf *c, uint32_t handle, vec point);

/* Fills the sections of the factor. */
bool store_csrbf_factor(arena *memory, csrbf *c, kn_model_data *data, location where, fault *error);

/* Bends space so that each start goes by its move, and moves `points` with it. The radii are equal.
 */
bool warp_by_csrbf(csrbf *c, const vec *moves, vec_list points, location where, fault *error);

#endif
