#include "geometry/read/scanner.h"

#include <stdlib.h>
#include <string.h>

#define FARTHEST 1e12 /* of a coordinate */

bool scan_text_file(arena *memory, const char *path, scanner *s, fault *error) {
    bytes text;
    if (!read_text(memory, path, LARGEST_MESH_FILE, &text, error)) return false;
    *s = (scanner){text.at, text.at + text.size, {path, 1}, error};
    return true;
}

bool line_has_more(scanner *s) {
    while (*s->at == ' ' || *s->at == '\t' || *s->at == '\r' || *s->at == '\f') s->at++;
    return s->at < s->end && *s->at != '\n' && *s->at != '#';
}

void skip_line(scanner *s) {
    const char *end = memchr(s->at, '\n', (size_t)(s->end - s->at));
    s->at = end ? end + 1 : s->end;
    s->where.line += end != NULL;
}

bool skip_blank(scanner *s) {
    while (!line_has_more(s) && s->at < s->end) skip_line(s);
    return s->at < s->end;
}

static int word_length(const scanner *s) {
    int size = 0;
    while (size < 40 && (unsigned char)s->at[size] > ' ' && s->at[size] != '#') size++;
    return size;
}

bool scan_number(scanner *s, const char *what, double *number) {
    if (!line_has_more(s))
        return FAIL(s->error, s->where, "the line ends where %s should be; export the file again",
                    what);
    char *after;
    *number = strtod(s->at, &after);
    if (after == s->at || ((unsigned char)*after > ' ' && *after != '#') || !isfinite(*number))
        return FAIL(s->error, s->where, "%s is '%.*s', but must be a number%s", what,
                    word_length(s), s->at, *after == ',' ? " with a decimal point" : "");
    s->at = after;
    return true;
}

bool scan_whole(scanner *s, const char *what, int64_t low, int64_t high, int64_t *whole) {
    double number;
    if (!scan_number(s, what, &number)) return false;
    if (number != floor(number) || number < (double)low || number > (double)high)
        return FAIL(s->error, s->where, "%s is %.12g, but must be a whole number from %lld to %lld",
                    what, number, (long long)low, (long long)high);
    *whole = (int64_t)number;
    return true;
}

bool scan_point(scanner *s, vec *point) {
    for (int i = 0; i < 3; i++) {
        if (!scan_number(s, "a coordinate", &point->at[i])) return false;
        if (fabs(point->at[i]) > FARTHEST)
            return FAIL(s->error, s->where, "a coordinate is %g, but must be within %g of 0",
                        point->at[i], FARTHEST);
    }
    return true;
}

bool next_item(scanner *s, const char *items, int64_t index, int64_t count) {
    return skip_blank(s) ||
           FAIL(s->error, s->where, "the file ends after %lld of its %lld %s; export it again",
                (long long)index, (long long)count, items);
}
