/* Artwork as a GPU takes it: one dressing for each vertex, and triangles in runs by shading. */
#ifndef GEOMETRY_DRAWING_H
#define GEOMETRY_DRAWING_H

#include "geometry/artwork.h"

typedef struct drawing {
    mesh mesh; /* the artwork's points, then copies of those that are dressed in several ways */
    LIST(dressing) dressings;
    LIST(bool) is_shaded;
    index_list originals; /* by copy */
    shading_list shadings;
    image_list images;
    bool has_uvs, has_paint;
} drawing;

drawing split_vertices(arena *memory, const artwork *art);

#endif
