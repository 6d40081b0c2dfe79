/* The rest stretch that a blend of examples asks for. */
#ifndef KN_DIRECTION_KERNELS_EXAMPLE_STRETCH_H
#define KN_DIRECTION_KERNELS_EXAMPLE_STRETCH_H

#include "body/kernels/regions.h"

INLINE symmetric add_strain(symmetric a, symmetric b, wide factor) {
    return (symmetric){a.xx + b.xx * factor, a.yy + b.yy * factor, a.zz + b.zz * factor,
                       a.yz + b.yz * factor, a.zx + b.zx * factor, a.xy + b.xy * factor};
}

/* Of regions or of tets. */
INLINE matrix example_stretch(const kn_body *body, const kn_strain_block *strains, cursor at) {
    size_t count = body->model->example_count;
    symmetric sum = diagonal(splat(1));
    for (size_t i = 0; i < count; i++)
        if (body->examples.weights[i] > 0)
            sum = add_strain(sum, load_symmetric(strains[at.block * count + i].symmetric, at),
                             splat(body->examples.weights[i]));
    return expand(sum);
}

#endif
