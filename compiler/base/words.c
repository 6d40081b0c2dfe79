#include "base/words.h"

#include <string.h>

int find_word(const char *words, const char *word) {
    for (int index = 0; *words; index++) {
        size_t size = strcspn(words, ",");
        if (size == strlen(word) && strncmp(words, word, size) == 0) return index;
        words += size + strspn(words + size, ", ");
    }
    return -1;
}
