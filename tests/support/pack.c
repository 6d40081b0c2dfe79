#include "support/pack.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static void pack_number(bytes *file, char type, double number) {
    int kind = tolower(type), size = kind == 'b' ? 1 : kind == 's' ? 2 : strchr("if", kind) ? 4 : 8;
    uint64_t bits = 0;
    if (kind == 'f') memcpy(&bits, &(float){(float)number}, sizeof(float));
    else if (kind == 'd') memcpy(&bits, &number, sizeof number);
    else bits = (uint64_t)(int64_t)number;
    for (int i = 0; i < size; i++)
        file->at[file->size++] = (char)(bits >> 8 * (isupper(type) ? size - 1 - i : i));
}

bytes pack(const char *text) {
    bytes file = {NEW(bench_memory, char, 8 * strlen(text) + 1), 0};
    for (char type = 0, *after; *text; text++) {
        if (*text == '<' || (type && *text == '>')) {
            type = *text == '<' ? 'b' : 0;
        } else if (!type) {
            file.at[file.size++] = *text;
        } else if (isalpha(*text)) {
            type = *text;
        } else if (!isspace(*text)) {
            pack_number(&file, type, strtod(text, &after));
            text = after - 1;
        }
    }
    return file;
}
