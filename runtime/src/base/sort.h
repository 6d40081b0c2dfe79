#ifndef KN_BASE_SORT_H
#define KN_BASE_SORT_H

#include "knead.h"

/* Gives whichever of the two arrays ends up in rising order. */
uint64_t *kn_sort(uint64_t *keys, uint64_t *spare, uint32_t count);

#endif
