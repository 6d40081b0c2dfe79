#include "base/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };

/* Lies just before the bytes that are handed out. */
typedef struct allocation {
    _Alignas(ALIGNMENT) struct allocation *older;
    struct allocation *newer;
    void *block; /* to free */
} allocation;

_Noreturn void run_out_of_memory(void) {
    fputs("knead: out of memory; use fewer nodes, vertices or frames\n", stderr);
    exit(1);
}

void *arena_allocate(arena *memory, size_t count, size_t size) {
    if (size && count > (SIZE_MAX - 2 * sizeof(allocation)) / size) run_out_of_memory();
    /* calloc leaves fresh pages untouched, so room that a list never fills costs nothing. */
    char *block = calloc(1, ALIGNMENT + sizeof(allocation) + count * size);
    if (!block) run_out_of_memory();
    allocation *made = (allocation *)(block + -(uintptr_t)block % ALIGNMENT);
    *made = (allocation){.older = memory->newest, .block = block};
    if (made->older) made->older->newer = made;
    memory->newest = made;
    return made + 1;
}

void *arena_copy(arena *memory, const void *items, size_t count, size_t size) {
    void *copy = arena_allocate(memory, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *arena_print(arena *memory, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = NEW(memory, char, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void arena_release(arena *memory, void *items) {
    if (!items) return;
    allocation *gone = (allocation *)items - 1;
    if (gone->older) gone->older->newer = gone->newer;
    if (gone->newer) gone->newer->older = gone->older;
    else memory->newest = gone->older;
    free(gone->block);
}

void arena_free(arena *memory) {
    while (memory->newest) {
        allocation *gone = memory->newest;
        memory->newest = gone->older;
        free(gone->block);
    }
}

void *arena_grow(arena *memory, void *items, uint32_t count, uint32_t *capacity, size_t size) {
    if (count > UINT32_MAX / 2) run_out_of_memory();
    *capacity = count < 8 ? 16 : 2 * count;
    void *grown = arena_allocate(memory, *capacity, size);
    if (count) memcpy(grown, items, count * size);
    arena_release(memory, items);
    return grown;
}
