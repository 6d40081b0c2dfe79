/* A textured mesh as a GPU takes it: one set of attributes for each vertex, and triangles in runs
 * by shading. */
#ifndef GEOMETRY_RENDER_MESH_H
#define GEOMETRY_RENDER_MESH_H

#include "geometry/textured_mesh.h"

typedef struct render_mesh {
    mesh mesh; /* the source's points, then copies of those whose corners differ in attributes */
    LIST(vertex_attributes) attributes;
    LIST(bool) is_shaded;
    index_list originals; /* by copy */
    shading_list shadings;
    image_list images;
    bool has_uvs, has_paint;
} render_mesh;

render_mesh split_vertices(arena *memory, const textured_mesh *textured);

#endif
