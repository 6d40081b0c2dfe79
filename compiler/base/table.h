/* A hash table from 64-bit keys to indices. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include "base/arena.h"

/* All zero is an empty table. */
typedef struct table {
    struct table_entry *entries;
    size_t count, capacity;
} table;

/* The key's value, which is NO_INDEX if the key is new. Good until the next call. */
uint32_t *table_slot(arena *memory, table *t, uint64_t key);

/* NO_INDEX if the key is not there. */
uint32_t table_find(const table *t, uint64_t key);

/* Every bit of the key stirs every bit of the result. */
uint64_t scramble(uint64_t key);

/* Between 0 and 1, and as good as random for keys that differ. */
static inline double random_share(uint64_t key) {
    return ((double)(scramble(key) >> 11) + 0.5) * 0x1p-53;
}

uint64_t hash_bytes(uint64_t seed, const void *data, size_t size);

#endif
