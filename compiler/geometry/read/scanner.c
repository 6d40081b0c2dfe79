#include "geometry/read/scanner.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define FARTHEST 1e12 /* of a coordinate */

enum { LONGEST_WORD = 400 }; /* what %f makes of the largest double */

static bool start(scanner *s, bytes file, const char *path, fault *error) {
    *s = (scanner){file.at, file.at + file.size, {path, 1}, error, AS_TEXT};
    return true;
}

bool scan_text_file(arena *memory, const char *path, scanner *s, fault *error) {
    bytes text;
    return read_text(memory, path, LARGEST_MESH_FILE, &text, error) && start(s, text, path, error);
}

bool scan_mixed_file(arena *memory, const char *path, scanner *s, fault *error) {
    bytes file;
    if (!read_file(memory, path, LARGEST_MESH_FILE, &file, error)) return false;
    decode_text(memory, &file); /* binary indices always hold zeros, so they are left alone */
    return start(s, file, path, error);
}

/* ---- Lines ---- */

void skip_line(scanner *s) {
    const char *end = memchr(s->at, '\n', (size_t)(s->end - s->at));
    s->at = end ? end + 1 : s->end;
    s->where.line += end && s->where.line;
}

bool line_has_more(scanner *s) {
    for (;; skip_line(s)) {
        while (s->at < s->end && (unsigned char)*s->at <= ' ' && *s->at != '\n') s->at++;
        if (s->at[0] != '\\' || s->at[1] != '\n') break; /* OBJ's way to go on */
    }
    return s->at < s->end && *s->at != '\n' && *s->at != '#';
}

bool skip_blank(scanner *s) {
    while (!line_has_more(s) && s->at < s->end) skip_line(s);
    return s->at < s->end;
}

bool next_item(scanner *s, const char *items, int64_t index, int64_t count) {
    return (s->encoding == AS_TEXT ? skip_blank(s) : s->at < s->end) ||
           FAIL(s->error, s->where, "the file ends after %lld of its %lld %s; export it again",
                (long long)index, (long long)count, items);
}

bool find_line(scanner *s, const char *word) {
    for (; skip_blank(s); skip_line(s))
        if (take_word(s, word)) return true;
    return FAIL(s->error, s->where, "the file ends with no %s; export it again", word);
}

/* ---- Text ---- */

int word_length(const scanner *s) {
    int size = 0;
    while (size < LONGEST_WORD && (unsigned char)s->at[size] > ' ' && s->at[size] != '#') size++;
    return size;
}

bool take_word(scanner *s, const char *word) {
    size_t size = strlen(word);
    if (!line_has_more(s) || strncasecmp(s->at, word, size) != 0 || (size_t)word_length(s) != size)
        return false;
    s->at += size;
    return true;
}

void skip_word(scanner *s) {
    if (line_has_more(s)) s->at += word_length(s);
}

const char *take_rest(scanner *s, arena *memory) {
    line_has_more(s);
    const char *first = s->at;
    size_t size = strcspn(first, "\n");
    s->at += size;
    while (size > 0 && (unsigned char)first[size - 1] <= ' ') size--;
    return arena_print(memory, "%.*s", (int)lesser((double)size, 4096), first);
}

static bool scan_any_number(scanner *s, const char *what, double *number) {
    if (!line_has_more(s))
        return FAIL(s->error, s->where, "the %s ends where %s should be; export it again",
                    s->at < s->end ? "line" : "file", what);
    char word[LONGEST_WORD + 1], *after;
    int size = word_length(s);
    memcpy(word, s->at, (size_t)size);
    word[size] = '\0';
    char *comma = strchr(word, ',');
    if (comma && comma[1]) *comma = '.';
    *number = strtod(word, &after);
    if (*after || size == LONGEST_WORD)
        return FAIL(s->error, s->where, "%s is '%.*s', but must be a number", what,
                    size < 40 ? size : 40, s->at);
    s->at += size;
    return true;
}

bool scan_number(scanner *s, const char *what, double *number) {
    return scan_any_number(s, what, number) &&
           (isfinite(*number) ||
            FAIL(s->error, s->where, "%s is '%g', but must be a number", what, *number));
}

static bool make_whole(scanner *s, const char *what, double number, int64_t low, int64_t high,
                       int64_t *whole) {
    if (number != floor(number) || number < (double)low || number > (double)high)
        return FAIL(s->error, s->where, "%s is %.12g, but must be a whole number from %lld to %lld",
                    what, number, (long long)low, (long long)high);
    *whole = (int64_t)number;
    return true;
}

bool scan_whole(scanner *s, const char *what, int64_t low, int64_t high, int64_t *whole) {
    double number;
    return scan_number(s, what, &number) && make_whole(s, what, number, low, high, whole);
}

bool check_place(location where, vec place, fault *error) {
    for (int i = 0; i < 3; i++)
        if (!(fabs(place.at[i]) <= FARTHEST))
            return FAIL(error, where, "a coordinate is '%g', but must be a number within %g of 0",
                        place.at[i], FARTHEST);
    return true;
}

bool scan_point(scanner *s, vec *point) {
    for (int i = 0; i < 3; i++)
        if (!scan_any_number(s, "a coordinate", &point->at[i])) return false;
    return check_place(s->where, *point, s->error);
}

/* ---- Values ---- */

void set_encoding(scanner *s, encoding e) {
    s->encoding = e;
    if (e != AS_TEXT) s->where.line = 0;
}

static double decode(const uint8_t *raw, value_type type, encoding e) {
    union {
        uint64_t bits;
        double wide;
    } value = {0};
    for (int i = 0; i < type.size; i++)
        value.bits = value.bits << 8 | raw[e == AS_BIG_ENDIAN ? i : type.size - 1 - i];
    union {
        uint32_t bits;
        float narrow;
    } half = {(uint32_t)value.bits};
    if (type.kind == REAL) return type.size == 4 ? half.narrow : value.wide;
    double range = ldexp(1, 8 * type.size), whole = (double)value.bits;
    return type.kind == SIGNED && whole >= range / 2 ? whole - range : whole;
}

bool scan_value(scanner *s, value_type type, const char *what, double *number) {
    if (s->encoding == AS_TEXT) {
        skip_blank(s);
        return scan_any_number(s, what, number);
    }
    if (s->end - s->at < type.size)
        return FAIL(s->error, s->where, "the file ends where %s should be; export it again", what);
    *number = decode((const uint8_t *)s->at, type, s->encoding);
    s->at += type.size;
    return true;
}

bool skip_values(scanner *s, value_type type, int64_t count) {
    for (double unused; count > 0; count--)
        if (!scan_value(s, type, "a value", &unused)) return false;
    return true;
}

bool scan_count(scanner *s, value_type type, const char *what, int64_t most, int64_t *count) {
    double number;
    return scan_value(s, type, what, &number) && make_whole(s, what, number, 0, most, count);
}

bool scan_place(scanner *s, value_type type, vec *place) {
    for (int i = 0; i < 3; i++)
        if (!scan_value(s, type, "a coordinate", &place->at[i])) return false;
    return check_place(s->where, *place, s->error);
}
