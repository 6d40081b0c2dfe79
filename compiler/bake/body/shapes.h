/* Builds the shapes that a scene declares. */
#ifndef BAKE_BODY_SHAPES_H
#define BAKE_BODY_SHAPES_H

#include "geometry/shape.h"
#include "script/value.h"

typedef struct loaded_mesh {
    const value *declared;
    const imported_mesh *mesh;
    unsigned settings;
} loaded_mesh;

/* Reads each mesh once, however often a scene uses it. */
typedef struct shape_builder {
    arena *memory;
    const char *scene_path;
    const char *cache_folder; /* may be null */
    fault *error;
    LIST(loaded_mesh) loaded;
} shape_builder;

/* Null on failure. */
const shape *build_shape(shape_builder *b, const value *declared);

/* By the scale, the rotation and the position of a declared shape. */
void place_as_declared(vec_list points, const value *declared);

/* From a list of {x, y, z}, or of {x, y}. */
vec_list as_points(arena *memory, const value *list);

/* The same for one kn.mesh, perhaps within kn.transforms, with its rig. */
const shape *build_rigged_shape(shape_builder *b, const value *declared);

/* The same, with no opening filled. */
const shape *build_cloth_shape(shape_builder *b, const value *declared);

#endif
