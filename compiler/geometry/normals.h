/* Normals for a mesh from a file. */
#ifndef GEOMETRY_NORMALS_H
#define GEOMETRY_NORMALS_H

#include "geometry/mesh_analysis.h"
#include "geometry/textured_mesh.h"

/* Flips the file's own normals outwards, and makes those that it lacks. Where it has no smoothing
 * groups either, edges that bend by more than `crease` degrees are hard. */
void complete_normals(textured_mesh *textured, const mesh_analysis *s, double crease);

#endif
