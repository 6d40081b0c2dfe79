/* Cages of triangles, for cloth. */
#ifndef GEOMETRY_SHEET_H
#define GEOMETRY_SHEET_H

#include "geometry/embed.h"

typedef struct rectangle {
    vec corner, sides[2]; /* anticlockwise from the front */
} rectangle;

/* False unless a surface is one. Its second side is the one that is nearer to upright. */
bool find_rectangle(const mesh *surface, rectangle *found);

/* With cells of about `spacing` square. Their diagonals alternate, so that it leans neither way. */
mesh make_grid(arena *memory, const rectangle *r, double spacing);

/* Even triangles over any surface, with about `spacing` squared for each point. Rims and their
 * corners are kept. Pieces too small for that are dropped, so it may be empty. */
mesh remesh_sheet(arena *memory, const mesh *surface, double spacing);

/* m^2 that are nearer to each point than to any other, as Meyer, Desbrun, Schroeder and Barr mix
 * them. A third of each face would leave every other node of a grid half as heavy. */
double *areas_of_points(arena *memory, const mesh *sheet);

/* Each at its nearest on the sheet, in a `tet` whose last corner repeats. */
embedding *embed_on_sheet(arena *memory, const mesh *sheet, vec_list points);

#endif
