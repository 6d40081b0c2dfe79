/* What the readers of tet files share. */
#ifndef GEOMETRY_READ_VOLUME_FORMATS_H
#define GEOMETRY_READ_VOLUME_FORMATS_H

#include "base/table.h"
#include "geometry/cells.h"
#include "geometry/read/scanner.h"

enum { MOST_FILE_NODES = 4000000, MOST_FILE_CELLS = 30000000 };

typedef struct tagged_cell {
    cell_shape shape;
    int line;
} tagged_cell;

/* A mesh as a file gives it, where a node is known by any whole number: its tag. */
typedef struct tagged_mesh {
    arena *memory;
    vec_list nodes;
    table node_of_tag;
    LIST(tagged_cell) cells;
    LIST(int64_t) corners; /* the tags of each cell in turn */
    const char *cell_file;
    int64_t polyhedra; /* which are left out */
} tagged_mesh;

bool add_tagged_node(tagged_mesh *m, scanner *s, int64_t tag, vec place);
bool add_tagged_cell(tagged_mesh *m, location where, cell_shape shape, const int64_t *tags,
                     fault *error);

/* Reads the corners, which come first in a cell of any order. */
bool scan_cell(tagged_mesh *m, scanner *s, cell_shape shape, value_type type);

/* A format's numbers for one shape of cell. */
typedef struct cell_kind {
    cell_shape shape;
    int types[8]; /* 0 where there are no more */
} cell_kind;

cell_shape find_cell_shape(const cell_kind *kinds, size_t count, int64_t type);

typedef bool volume_reader(const char *path, tagged_mesh *m, fault *error);
volume_reader read_tetgen, read_gmsh, read_medit, read_vtk, read_vtu;

#endif
