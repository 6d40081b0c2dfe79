/* Normals for a mesh from a file. */
#ifndef GEOMETRY_NORMALS_H
#define GEOMETRY_NORMALS_H

#include "geometry/artwork.h"
#include "geometry/survey.h"

/* Turns the file's own normals outwards, and makes those that it lacks. Where it has no smoothing
 * groups either, edges that bend by more than `crease` degrees are hard. */
void complete_normals(artwork *art, const survey *s, double crease);

#endif
