/* A body's materials, as glTF's. */
#ifndef GLTF_MATERIALS_H
#define GLTF_MATERIALS_H

#include "output/actor.h"
#include "output/gltf/document.h"

/* For triangles with no shading: the body's colour, or white if vertex colours carry that. */
uint32_t add_plain_material(document *d, const actor *a, bool is_white);

/* One for each of a model's shadings, with their images. Gives the index of the first. */
uint32_t add_shadings(document *d, const kn_model *model);

#endif
