/* Kernels on tets take a share of them as large as the span's of the slots. */
#ifndef KN_ELASTIC_KERNELS_H
#define KN_ELASTIC_KERNELS_H

#include "material/elastic/elastic.h"
#include "simd/isa.h"

typedef struct kn_elastic_kernels {
    kn_kernel *share_stretch; /* stretch -> rows */
    kn_kernel *reshape;       /* on tets: rows, keys.pose -> inverses */
    kn_kernel *coast;         /* velocity -> guess */
    kn_kernel *aim;           /* velocity, guess, anchor -> inertial, guess, move */
    kn_kernel *try_move;      /* move -> goal */
    kn_kernel *find_stress;   /* on tets: goal -> corner_forces, strains; sums energy */
    kn_kernel *balance;       /* corner_forces -> gradient; sums energy */
    kn_kernel *orient;        /* goal -> rotations */
    kn_kernel *measure_arms;  /* matched, center -> arms */
    kn_kernel *take_move;     /* move -> velocity */

    /* These work on the whole of a solver's vectors, on one thread. */
    void (*substitute)(const kn_body *body, kn_vectors vectors, bool is_rotated);
    float (*dot)(const kn_body *body, const kn_vector_block *a, const kn_vector_block *b,
                 bool by_mass);
    void (*combine)(const kn_body *body, kn_vectors sum, const kn_vector_block *a, float factor,
                    const kn_vector_block *b);
    kn_spatial (*resultant)(const kn_body *body, const kn_vector_block *vectors, bool by_mass);
    void (*add_rigid)(const kn_body *body, kn_vectors vectors, kn_spatial motion, bool by_mass);
    void (*add_forces)(const kn_body *body, kn_vectors moves, const kn_vector_block *forces);
    void (*add_swing)(const kn_body *body, kn_vectors vectors, kn_vec rotation);
} kn_elastic_kernels;

KN_DECLARE_KERNELS(kn_elastic_kernels)

#endif
