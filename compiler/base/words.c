#include "base/words.h"

#include "base/vec.h"

#include <ctype.h>
#include <string.h>

int find_word(const char *words, const char *word) {
    for (int index = 0; *words; index++) {
        size_t size = strcspn(words, ",");
        if (size == strlen(word) && strncmp(words, word, size) == 0) return index;
        words += size + strspn(words + size, ", ");
    }
    return -1;
}

uint32_t find_name(name_table names, const char *name) {
    for (uint32_t i = 0; i < names.count; i++)
        if (strcmp(name_at(names, i), name) == 0) return i;
    return NO_INDEX;
}

/* Levenshtein's distance, in any case of letters. Riggers put prefixes and numbers round a name, so
 * it costs little to leave out letters of the known one. */
static double edit_distance(const char *typed, const char *known) {
    enum { LONGEST = 256 };
    const double omission = 0.1;
    size_t size = strnlen(known, LONGEST);
    double row[LONGEST + 1];
    for (size_t k = 0; k <= size; k++) row[k] = omission * (double)k;
    for (; *typed; typed++) {
        double diagonal = row[0]++;
        for (size_t k = 1; k <= size; k++) {
            bool differs = tolower((unsigned char)*typed) != tolower((unsigned char)known[k - 1]);
            double best = lesser(diagonal + differs,
                                 lesser(row[k] + 1, row[k - 1] + (typed[1] ? 0.5 : omission)));
            diagonal = row[k];
            row[k] = best;
        }
    }
    return row[size];
}

uint32_t nearest_name(name_table names, const char *name) {
    uint32_t nearest = 0;
    for (uint32_t i = 1; i < names.count; i++)
        if (edit_distance(name, name_at(names, i)) < edit_distance(name, name_at(names, nearest)))
            nearest = i;
    return nearest;
}
