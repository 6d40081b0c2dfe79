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
uint64_t hash_bytes(uint64_t seed, const void *data, size_t size);

#endif
