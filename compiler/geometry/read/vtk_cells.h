/* VTK's types of cell, which its legacy and its XML files share. */
#ifndef GEOMETRY_READ_VTK_CELLS_H
#define GEOMETRY_READ_VTK_CELLS_H

#include "geometry/read/volume_formats.h"

enum { LAST_VTK_TYPE = 255 };

/* Keeps a solid cell of any order by its corners, and passes over points, lines and faces. */
bool add_vtk_cell(tagged_mesh *m, scanner *s, int64_t type, const uint32_t *nodes, int64_t count);

/* Appends `count` whole numbers, each from 0 to `most`. */
bool scan_indices(scanner *s, arena *memory, value_type type, const char *what, int64_t count,
                  int64_t most, index_list *list);

#endif
