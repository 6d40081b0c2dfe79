/* Tet meshes from files. Other solid cells are split into tets. */
#ifndef GEOMETRY_READ_VOLUME_H
#define GEOMETRY_READ_VOLUME_H

#include "base/fault.h"
#include "geometry/tets.h"

/* By its name. */
bool is_tets_file(const char *path);

/* Nodes keep the order of the file. Every tet has a positive volume, and every node a tet. */
bool read_tets(arena *memory, const char *path, tet_mesh *m, fault *error);

#endif
