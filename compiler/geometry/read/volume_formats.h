/* What the readers of tet files share. */
#ifndef GEOMETRY_READ_VOLUME_FORMATS_H
#define GEOMETRY_READ_VOLUME_FORMATS_H

#include "base/table.h"
#include "geometry/read/scanner.h"
#include "geometry/tets.h"

enum { MOST_FILE_NODES = 4000000, MOST_FILE_CELLS = 30000000 };

typedef struct tagged_tet {
    int64_t tag[4];
    int line;
} tagged_tet;

/* A mesh as a file gives it, where a node is known by any whole number: its tag. */
typedef struct tagged_mesh {
    arena *memory;
    vec_list nodes;
    table node_of_tag;
    LIST(tagged_tet) tets;
    const char *tet_file;
    int64_t other_solids; /* hexahedra, prisms and pyramids */
} tagged_mesh;

bool add_tagged_node(tagged_mesh *m, scanner *s, int64_t tag, vec place);
bool add_tagged_tet(tagged_mesh *m, scanner *s, tagged_tet t);

/* Reads the four corners, which come first in a tet of any order. */
bool scan_tet(tagged_mesh *m, scanner *s, value_type type);

typedef bool volume_reader(const char *path, tagged_mesh *m, fault *error);
volume_reader read_tetgen, read_gmsh, read_medit, read_vtk;

#endif
