/* What the readers of tet files share. */
#ifndef GEOMETRY_READ_VOLUME_FORMATS_H
#define GEOMETRY_READ_VOLUME_FORMATS_H

#include "base/table.h"
#include "geometry/read/scanner.h"
#include "geometry/tets.h"

enum { MOST_FILE_NODES = 4000000, MOST_FILE_CELLS = 30000000 };

#define LARGEST_TAG ((int64_t)1 << 53)

/* A mesh as a file gives it, where a node is known by any whole number: its tag. */
typedef struct tagged_mesh {
    arena *memory;
    tet_mesh mesh;
    table node_of_tag;
} tagged_mesh;

bool add_tagged_node(tagged_mesh *m, scanner *s, int64_t tag, vec place);
bool add_tagged_tet(tagged_mesh *m, scanner *s, const int64_t tags[4]);

typedef bool volume_reader(const char *path, tagged_mesh *m, fault *error);
volume_reader read_tetgen;

#endif
