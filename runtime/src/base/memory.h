/* Memory from the host's allocator, and arenas that lay out one allocation. */
#ifndef KN_BASE_MEMORY_H
#define KN_BASE_MEMORY_H

#include "knead.h"

#include <string.h>

enum { KN_CACHE_LINE = 64 };

/* Zeroed and aligned to a cache line; null on failure. */
void *kn_allocate(const kn_allocator *allocator, uint64_t size);

/* The same, but only its first `zeroed` bytes are written. A system gives no real memory to the
 * rest until that is used. */
void *kn_allocate_lazily(const kn_allocator *allocator, uint64_t size, uint64_t zeroed);
void kn_release(const kn_allocator *allocator, void *memory, uint64_t size);
bool kn_allocator_is_whole(const kn_allocator *allocator);

/* Hands out cache-aligned pieces of one allocation. Without `memory` it only measures. */
typedef struct kn_arena {
    char *memory;
    uint64_t used;
} kn_arena;

static inline void *kn_arena_take(kn_arena *from, uint64_t count, size_t size) {
    void *piece = from->memory ? from->memory + from->used : NULL;
    from->used += (count * size + KN_CACHE_LINE - 1) / KN_CACHE_LINE * KN_CACHE_LINE;
    return piece;
}

#endif
