/* The layouts of arrays. A *block* holds sixteen slots, one component after another, so that a
 * vector of any width loads from it. A *quad* holds one slot, for gathering. */
#ifndef KN_BASE_BLOCKS_H
#define KN_BASE_BLOCKS_H

#include "knead.h"

enum { KN_BLOCK = 16 }; /* slots in a block */

typedef float kn_lanes[KN_BLOCK];

typedef struct kn_quad {
    float x, y, z, w;
} kn_quad;

/* Up to 12 floats of one slot on one cache line, so that summing neighbours needs no shuffles. */
typedef struct kn_row {
    kn_quad quad[4];
} kn_row;

typedef struct kn_vector_block {
    kn_lanes xyz[3];
} kn_vector_block;

typedef struct kn_matrix_block {
    kn_lanes column[3][3];
} kn_matrix_block;

typedef struct kn_rotation_block {
    kn_lanes xyzw[4];
} kn_rotation_block;

static inline uint32_t kn_blocks_for(uint32_t count) {
    return count / KN_BLOCK + (count % KN_BLOCK != 0);
}

/* From one array of blocks that are `size` bytes of lanes to another. */
static inline void kn_copy_slot(void *to, uint32_t to_slot, const void *from, uint32_t from_slot,
                                size_t size) {
    kn_lanes *out = (kn_lanes *)((char *)to + to_slot / KN_BLOCK * size);
    const float *in = (const float *)((const char *)from + from_slot / KN_BLOCK * size);
    for (size_t i = 0; i < size / sizeof *out; i++)
        out[i][to_slot % KN_BLOCK] = in[i * KN_BLOCK + from_slot % KN_BLOCK];
}

static inline void kn_fill_rotations(kn_rotation_block *blocks, uint32_t count,
                                     const float rotation[4]) {
    for (uint32_t block = 0; block < count; block++)
        for (int i = 0; i < 4; i++)
            for (int lane = 0; lane < KN_BLOCK; lane++) blocks[block].xyzw[i][lane] = rotation[i];
}

/* Of a mask that is not 0. */
static inline uint32_t kn_lowest_bit(uint32_t bits) {
#if defined(__GNUC__) || defined(__clang__)
    return (uint32_t)__builtin_ctz(bits);
#else
    return bits & 1 ? 0 : 1 + kn_lowest_bit(bits >> 1);
#endif
}

#endif
