/* Lists of words, as they are shown to users. */
#ifndef BASE_WORDS_H
#define BASE_WORDS_H

#include "base/arena.h"

/* The place of `word` among words that are parted by ", ", or -1. */
int find_word(const char *words, const char *word);

/* The names in an array of structs. */
typedef struct name_table {
    const char *first;
    size_t stride;
    uint32_t count;
} name_table;

static inline const char *name_at(name_table names, uint32_t index) {
    return names.first + index * names.stride;
}

/* NO_INDEX if it is not there. */
uint32_t find_name(name_table names, const char *name);

/* The one that was most likely meant. There must be at least one. */
uint32_t nearest_name(name_table names, const char *name);

#endif
