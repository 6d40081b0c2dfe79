/* Kernels on tets take a share of them as large as the span's of the slots. */
#ifndef KN_ELASTIC_KERNELS_H
#define KN_ELASTIC_KERNELS_H

#include "material/elastic/elastic.h"
#include "simd/isa.h"

typedef struct kn_elastic_kernels {
    kn_kernel *share_stretch;   /* stretch -> rows */
    kn_kernel *reshape;         /* on tets: plastic, rows, keys.pose -> inverses */
    kn_kernel *flow;            /* on tets: position, retention -> plastic, corner_forces */
    kn_kernel *pool_volumes;    /* corner_forces -> goal */
    kn_kernel *trade_volumes;   /* on tets: corner_forces, goal -> plastic, inverses */
    kn_kernel *prepare_rests;   /* on tets: inverses -> rests */
    kn_kernel *measure_volumes; /* on tets: matched -> corner_forces */
    kn_kernel *gather_volumes;  /* matched, corner_forces -> goal, with each node's dilation */
    kn_kernel *find_forces;     /* on tets: matched -> corner_forces */
    kn_kernel *accelerate;      /* corner_forces -> velocity; sums the drift */
    kn_kernel *orient;          /* matched -> rotations */

    /* The implicit path */
    kn_kernel *measure_arms; /* position -> arms */
    kn_kernel *coast;        /* velocity -> guess */
    kn_kernel *aim;          /* velocity, guess, anchor -> inertial, guess, move */
    kn_kernel *try_move;     /* move -> goal */
    kn_kernel *balance;      /* corner_forces -> gradient, relaxed; sums the residual */
    kn_kernel *take_move;    /* move -> velocity */
    kn_kernel *hold_back;    /* guess, velocity -> guess */
    kn_kernel *follow_frame; /* frame, guess -> velocity, relaxed, support */

    /* These work on the whole of its vectors, on one thread. */
    void (*substitute)(const kn_body *body, kn_vectors vectors, bool is_rotated);
    float (*dot)(const kn_body *body, const kn_vector_block *a, const kn_vector_block *b,
                 bool by_mass);
    void (*combine)(const kn_body *body, kn_vectors sum, const kn_vector_block *a, float factor,
                    const kn_vector_block *b);
    kn_spatial (*resultant)(const kn_body *body, const kn_vector_block *vectors, bool by_mass);
    void (*add_rigid)(const kn_body *body, kn_vectors vectors, kn_spatial motion, bool by_mass);
    void (*add_forces)(const kn_body *body, kn_vectors moves, float factor,
                       const kn_vector_block *forces);
    void (*add_centrifugal)(const kn_body *body, kn_vectors moves, kn_vec angle);
    void (*halt)(const kn_body *body); /* clears `move` */
} kn_elastic_kernels;

KN_DECLARE_KERNELS(kn_elastic_kernels)

#endif
