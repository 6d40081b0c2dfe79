#include "base/table.h"

#include <stdbool.h>
#include <string.h>

typedef struct table_entry {
    uint64_t key;
    uint32_t value;
    bool is_used;
} table_entry;

uint64_t scramble(uint64_t key) {
    for (int round = 0; round < 2; round++) key = (key ^ key >> 31) * 0x9e3779b97f4a7c15u;
    return key ^ key >> 32;
}

static table_entry *probe(const table *t, uint64_t key) {
    size_t at = scramble(key) & (t->capacity - 1);
    while (t->entries[at].is_used && t->entries[at].key != key) at = (at + 1) & (t->capacity - 1);
    return &t->entries[at];
}

static void grow(arena *memory, table *t) {
    table old = *t;
    t->capacity = old.capacity ? 4 * old.capacity : 256;
    t->entries = NEW(memory, table_entry, t->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].is_used) *probe(t, old.entries[i].key) = old.entries[i];
    arena_release(memory, old.entries);
}

uint32_t *table_slot(arena *memory, table *t, uint64_t key) {
    if (3 * t->count >= 2 * t->capacity) grow(memory, t);
    table_entry *entry = probe(t, key);
    if (!entry->is_used) {
        *entry = (table_entry){key, NO_INDEX, true};
        t->count++;
    }
    return &entry->value;
}

uint32_t table_find(const table *t, uint64_t key) {
    const table_entry *entry = t->count ? probe(t, key) : NULL;
    return entry && entry->is_used ? entry->value : NO_INDEX;
}

uint64_t hash_bytes(uint64_t seed, const void *data, size_t size) {
    for (size_t at = 0; at < size; at += sizeof seed) {
        uint64_t word = 0;
        memcpy(&word, (const char *)data + at, size - at < sizeof word ? size - at : sizeof word);
        seed = scramble(seed + 1) ^ word;
    }
    return seed;
}
