/* Memory that is freed all at once, and lists that grow in it.
 *
 * The compiler limits the size of everything that it reads, so running out of memory is not an
 * error to pass up: it ends the command, with a message, before any output is replaced.
 */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <stddef.h>
#include <stdint.h>

/* All zero is an empty arena. */
typedef struct arena {
    struct allocation *newest;
} arena;

/* Zeroed, aligned to a cache line, and never null. */
void *arena_allocate(arena *memory, size_t count, size_t size);
void *arena_copy(arena *memory, const void *items, size_t count, size_t size);
char *arena_print(arena *memory, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Frees one allocation early. Null is ignored. */
void arena_release(arena *memory, void *items);
void arena_free(arena *memory);

void run_out_of_memory(void) __attribute__((noreturn));

#define NEW(memory, type, count) ((type *)arena_allocate(memory, count, sizeof(type)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* All zero is an empty list. */
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *at;                                                                                  \
        uint32_t count, capacity;                                                                  \
    }

/* Appends to a list, which may move its items: the new item must not be read from among them. */
#define PUSH(memory, list, ...)                                                                    \
    do {                                                                                           \
        if ((list).count >= (list).capacity)                                                       \
            (list).at =                                                                            \
                arena_grow(memory, (list).at, (list).count, &(list).capacity, sizeof *(list).at);  \
        (list).at[(list).count] = (__VA_ARGS__);                                                   \
        (list).count++;                                                                            \
    } while (0)

void *arena_grow(arena *memory, void *items, uint32_t count, uint32_t *capacity, size_t size);

typedef LIST(uint32_t) index_list;

#define NO_INDEX UINT32_MAX

#endif
