/* Makes a body's geometry: meshes its shape, builds its cage, and embeds the one in the other. */
#ifndef BAKE_BODY_MESHING_H
#define BAKE_BODY_MESHING_H

#include "bake/body/geometry.h"

bool has_same_geometry(const value *body, const value *other);

/* Null on failure. */
body_geometry *make_geometry(shape_builder *shapes, const value *body);

#endif
