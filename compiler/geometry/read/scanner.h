/* Reads words and numbers from a mesh file, which may be text or partly binary. */
#ifndef GEOMETRY_READ_SCANNER_H
#define GEOMETRY_READ_SCANNER_H

#include "base/files.h"
#include "base/vec.h"

#define LARGEST_MESH_FILE (1024 * MEGABYTE)
#define LARGEST_COUNT ((int64_t)1 << 53)

typedef enum encoding { AS_TEXT, AS_LITTLE_ENDIAN, AS_BIG_ENDIAN } encoding;

typedef struct scanner {
    const char *at, *end; /* a zero lies at the end */
    location where;
    fault *error;
    encoding encoding; /* of values */
} scanner;

bool scan_text_file(arena *memory, const char *path, scanner *s, fault *error);
bool scan_mixed_file(arena *memory, const char *path, scanner *s, fault *error);

/* ---- Lines ---- */

/* Skips white space, line ends and comments, which run from # to the end of a line. False at the
 * end of the file. */
bool skip_blank(scanner *s);

/* Whether there is more on this line than white space and a comment. */
bool line_has_more(scanner *s);
void skip_line(scanner *s);

/* Moves to the line of item `index` of `count`, or says that the file ends too soon. */
bool next_item(scanner *s, const char *items, int64_t index, int64_t count);

/* Moves past the next line's first word that is `word`, or says that there is none. */
bool find_line(scanner *s, const char *word);

/* ---- Text on the present line. `what` names a value in an error. ---- */

/* Moves past the next word if it is `word`, in either case. */
bool take_word(scanner *s, const char *word);
void skip_word(scanner *s);
int word_length(const scanner *s);

/* The rest of the line, trimmed. */
const char *take_rest(scanner *s, arena *memory);

/* With a decimal point or a decimal comma. */
bool scan_number(scanner *s, const char *what, double *number);
bool scan_whole(scanner *s, const char *what, int64_t low, int64_t high, int64_t *whole);
bool scan_point(scanner *s, vec *point);

/* ---- Values in the scanner's encoding. As text they may be on later lines. ---- */

typedef struct value_type {
    enum { SIGNED, UNSIGNED, REAL } kind;
    int size; /* bytes */
} value_type;

#define INT32_VALUE ((value_type){SIGNED, 4})
#define DOUBLE_VALUE ((value_type){REAL, 8})

/* Lines are not counted in a binary file. */
void set_encoding(scanner *s, encoding e);

/* It may be NaN or infinite. */
bool scan_value(scanner *s, value_type type, const char *what, double *number);
bool skip_values(scanner *s, value_type type, int64_t count);

/* A whole number from 0 to `most`. */
bool scan_count(scanner *s, value_type type, const char *what, int64_t most, int64_t *count);
bool scan_place(scanner *s, value_type type, vec *place);

/* Refuses one that is not finite, or absurdly far. */
bool check_place(location where, vec place, fault *error);

#endif
