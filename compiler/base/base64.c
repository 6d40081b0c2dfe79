#include "base/base64.h"

#include <ctype.h>

static int value_of(char c) {
    if (c >= 'A' && c <= 'Z') return c - 'A';
    if (c >= 'a' && c <= 'z') return c - 'a' + 26;
    if (c >= '0' && c <= '9') return c - '0' + 52;
    return c == '+' ? 62 : c == '/' ? 63 : -1;
}

bool decode_base64(arena *memory, const char *text, size_t size, bytes *decoded) {
    *decoded = (bytes){NEW(memory, char, size / 4 * 3 + 3), 0};
    uint32_t bits = 0, held = 0;
    for (size_t i = 0; i < size; i++) {
        int value = value_of(text[i]);
        if (text[i] == '=') held = 0;
        else if (value < 0 && !isspace((unsigned char)text[i])) return false;
        if (value < 0) continue;
        bits = (bits & 0xff) << 6 | (uint32_t)value;
        held += 6;
        if (held >= 8) decoded->at[decoded->size++] = (char)(bits >> (held -= 8));
    }
    return true;
}
