/* Reads words and numbers from a text file, keeping count of its lines. */
#ifndef GEOMETRY_READ_SCANNER_H
#define GEOMETRY_READ_SCANNER_H

#include "base/files.h"
#include "base/vec.h"

#define LARGEST_MESH_FILE (1024 * MEGABYTE)

typedef struct scanner {
    const char *at, *end; /* a zero lies at the end */
    location where;
    fault *error;
} scanner;

bool scan_text_file(arena *memory, const char *path, scanner *s, fault *error);

/* Skips white space, line ends and comments, which run from # to the end of a line. False at the
 * end of the file. */
bool skip_blank(scanner *s);

/* Whether there is more on this line than white space and a comment. */
bool line_has_more(scanner *s);
void skip_line(scanner *s);

/* These read on the present line. `what` names the value in an error. */
bool scan_number(scanner *s, const char *what, double *number);
bool scan_whole(scanner *s, const char *what, int64_t low, int64_t high, int64_t *whole);
bool scan_point(scanner *s, vec *point);

/* Moves to the line of item `index` of `count`, or says that the file ends too soon. */
bool next_item(scanner *s, const char *items, int64_t index, int64_t count);

#endif
