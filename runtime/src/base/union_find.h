/* Disjoint sets, each named by its least member. */
#ifndef KN_BASE_UNION_FIND_H
#define KN_BASE_UNION_FIND_H

#include "knead.h"

static inline uint32_t kn_root_of(uint32_t *parents, uint32_t member) {
    while (parents[member] != member) member = parents[member] = parents[parents[member]];
    return member;
}

static inline void kn_join(uint32_t *parents, uint32_t a, uint32_t b) {
    a = kn_root_of(parents, a);
    b = kn_root_of(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
}

#endif
