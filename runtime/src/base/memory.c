#include "base/memory.h"

#include <stdlib.h>

/* malloc is the one allocator that every platform has, so align by hand and keep the distance
 * moved in the byte before. */
static void *default_allocate(size_t size) {
    unsigned char *block = malloc(size + KN_CACHE_LINE);
    if (!block) return NULL;
    size_t shift = KN_CACHE_LINE - (uintptr_t)block % KN_CACHE_LINE;
    block[shift - 1] = (unsigned char)shift;
    return block + shift;
}

static void default_release(unsigned char *memory) {
    free(memory - memory[-1]);
}

void *kn_allocate_lazily(const kn_allocator *allocator, uint64_t size, uint64_t zeroed) {
    if (size > SIZE_MAX / 2) return NULL;
    void *memory = allocator->allocate
                       ? allocator->allocate(allocator->user, (size_t)size, KN_CACHE_LINE)
                       : default_allocate((size_t)size);
    return memory ? memset(memory, 0, (size_t)zeroed) : NULL;
}

void *kn_allocate(const kn_allocator *allocator, uint64_t size) {
    return kn_allocate_lazily(allocator, size, size);
}

void kn_release(const kn_allocator *allocator, void *memory, uint64_t size) {
    if (!memory) return;
    if (allocator->release) allocator->release(allocator->user, memory, (size_t)size);
    else default_release(memory);
}

bool kn_allocator_is_whole(const kn_allocator *allocator) {
    return !allocator->allocate == !allocator->release;
}
