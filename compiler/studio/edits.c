#include "studio/edits.h"
#include "base/staging.h"
#include "base/words.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define KEYWORDS                                                                                   \
    "and, break, do, else, elseif, end, false, for, function, goto, if, in, local, nil, not, or, " \
    "repeat, return, then, true, until, while"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

enum { DEEPEST = 10, MOST_ON_A_LINE = 8 }; /* tables; numbers */

digest revision_of(const char *path) {
    arena scratch = {0};
    bytes file;
    fault unused;
    digest revision =
        read_unlisted(&scratch, path, SIZE_MAX, &file, &unused) ? digest_of(file) : (digest){""};
    arena_free(&scratch);
    forget_read(path);
    return revision;
}

/* A text counts as one. Gives -1 for what is not plain data. */
static long count_numbers(json_t *data, int depth) {
    if (json_is_number(data) || json_is_string(data)) return 1;
    if (depth > DEEPEST || !(json_is_array(data) || json_is_object(data))) return -1;
    long total = 0;
    void *at = json_object_iter(data);
    for (size_t i = 0; at || i < json_array_size(data); i++, at = json_object_iter_next(data, at)) {
        long count =
            count_numbers(at ? json_object_iter_value(at) : json_array_get(data, i), depth + 1);
        if (count < 0) return -1;
        total += count;
    }
    return total;
}

static void write_text(FILE *out, const char *text) {
    fputc('"', out);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        fprintf(out, *c < ' ' || *c == '"' || *c == '\\' ? "\\%03d" : "%c", *c);
    fputc('"', out);
}

static void write_key(FILE *out, const char *key) {
    if (*key && strchr(LETTERS, *key) && !key[strspn(key, LETTERS "0123456789")] &&
        find_word(KEYWORDS, key) < 0) {
        fprintf(out, "%s = ", key);
        return;
    }
    fputc('[', out);
    write_text(out, key);
    fputs("] = ", out);
}

static void write_data(FILE *out, json_t *data, int depth) {
    if (json_is_number(data)) {
        fprintf(out, "%.15g", json_number_value(data));
        return;
    }
    if (json_is_string(data)) {
        write_text(out, json_string_value(data));
        return;
    }
    bool is_short = count_numbers(data, 0) <= MOST_ON_A_LINE && depth > 2;
    void *at = json_object_iter(data);
    size_t i = 0;
    for (fputc('{', out); at || i < json_array_size(data);
         i++, at = json_object_iter_next(data, at)) {
        fprintf(out, is_short ? "%s " : "%s\n%*s", i ? "," : "", 2 * depth + 2, "");
        if (at) write_key(out, json_object_iter_key(at));
        write_data(out, at ? json_object_iter_value(at) : json_array_get(data, i), depth + 1);
    }
    fprintf(out, i == 0 ? "}" : is_short ? " }" : ",\n%*s}", 2 * depth, "");
}

bool save_edits(const char *path, json_t *edits, fault *error) {
    if (!json_is_object(edits) || count_numbers(edits, 0) < 0)
        return FAIL(error, in_file(path), "edits may hold only numbers, text and tables");
    if (json_is_string(json_object_get(edits, "format")))
        return FAIL(error, in_file(path), "the format of edits is a number");
    arena scratch = {0};
    staged_file *file = stage_file(&scratch, path, error);
    if (file) {
        fputs("-- Saved by `knead studio`, which rewrites it. It holds only data, and may be "
              "edited by hand.\nreturn ",
              file->stream);
        write_data(file->stream, edits, 0);
        fputc('\n', file->stream);
    }
    bool is_saved =
        finish_staging(file && ((fflush(file->stream) == 0 && fsync(fileno(file->stream)) == 0) ||
                                FAIL(error, in_file(path), "cannot write it: %s", strerror(errno))),
                       error);
    arena_free(&scratch);
    return is_saved;
}
