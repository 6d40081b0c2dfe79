/* Arithmetic on the whole of a solver's vectors. Sums are kept by lane, and folded at the end. */
#ifndef KN_ELASTIC_KERNELS_VECTORS_H
#define KN_ELASTIC_KERNELS_VECTORS_H

#include "material/elastic/kernels/implicit.h"

/* The slots of one part of every block. */
#define FOR_EACH_BLOCK(at, body, part)                                                             \
    for (cursor at = cursor_at((size_t)(part)*WIDE); (at).block < (body)->model->block_count;      \
         (at) = cursor_at((at).slot + KN_BLOCK))

static float dot_vectors(const kn_body *body, const kn_vector_block *a, const kn_vector_block *b,
                         bool by_mass) {
    wide sums[VECTORS_IN_A_BLOCK];
    for (int part = 0; part < VECTORS_IN_A_BLOCK; part++) {
        wide sum = splat(0);
        FOR_EACH_BLOCK(at, body, part) {
            wide product = dot(load_vectors(a, at), load_vectors(b, at));
            if (by_mass) product = product * mass_at(body, at);
            sum = sum + product;
        }
        sums[part] = sum;
    }
    return fold_block(sums);
}

/* sum = a + factor b */
static void combine(const kn_body *body, kn_vectors sum, const kn_vector_block *a, float factor,
                    const kn_vector_block *b) {
    FOR_EACH_VECTOR(at, every_slot(body))
        store_vectors(sum, at, add_scaled(load_vectors(a, at), load_vectors(b, at), splat(factor)));
}

/* The sum of the vectors, and of their moments about the centre. */
static kn_spatial resultant(const kn_body *body, const kn_vector_block *vectors, bool by_mass) {
    wide sums[6][VECTORS_IN_A_BLOCK];
    for (int part = 0; part < VECTORS_IN_A_BLOCK; part++) {
        wide3 sum = zero3(), moment = zero3();
        FOR_EACH_BLOCK(at, body, part) {
            wide3 v = by_mass ? scale(load_vectors(vectors, at), mass_at(body, at))
                              : load_vectors(vectors, at);
            sum = add(sum, v);
            moment = add(moment, cross(load_vectors(kn_implicit_of(body)->arms, at), v));
        }
        const wide parts[6] = {sum.x, sum.y, sum.z, moment.x, moment.y, moment.z};
        for (int i = 0; i < 6; i++) sums[i][part] = parts[i];
    }
    return (kn_spatial){{fold_block(sums[0]), fold_block(sums[1]), fold_block(sums[2])},
                        {fold_block(sums[3]), fold_block(sums[4]), fold_block(sums[5])}};
}

static void add_rigid(const kn_body *body, kn_vectors vectors, kn_spatial motion, bool by_mass) {
    FOR_EACH_VECTOR(at, every_slot(body)) {
        wide mass = mass_at(body, at),
             factor = by_mass ? mass : pick(less(splat(0), mass), splat(1), mass);
        wide3 rigid =
            add(splat_vec(motion.linear),
                cross(splat_vec(motion.angular), load_vectors(kn_implicit_of(body)->arms, at)));
        store_vectors(vectors, at, add_scaled(load_vectors(vectors, at), rigid, factor));
    }
}

static void add_forces(const kn_body *body, kn_vectors moves, float factor,
                       const kn_vector_block *forces) {
    FOR_EACH_VECTOR(at, every_slot(body)) {
        wide mass = mass_at(body, at);
        store_vectors(
            moves, at,
            add_scaled(load_vectors(moves, at), load_vectors(forces, at),
                       pick(less(splat(0), mass), factor / higher(mass, splat(TINY)), mass)));
    }
}

/* The centrifugal load in a frame that turns by `angle` in a substep. */
static void add_centrifugal(const kn_body *body, kn_vectors moves, kn_vec angle) {
    FOR_EACH_VECTOR(at, every_slot(body)) {
        wide3 inwards =
            cross(splat_vec(angle),
                  cross(splat_vec(angle), load_vectors(kn_implicit_of(body)->arms, at)));
        store_vectors(moves, at, sub(load_vectors(moves, at), inwards));
    }
}

#endif
