/* The materials of bodies and colliders, as glTF's. */
#ifndef GLTF_MATERIALS_H
#define GLTF_MATERIALS_H

#include "output/actor.h"
#include "output/gltf/document.h"

/* For triangles with no shading. `rgb` is sRGB, or null for white. */
uint32_t add_plain_material(document *d, const char *name, const uint8_t *rgb);

/* One for each of a model's shadings, with their images. Gives the index of the first. */
uint32_t add_shadings(document *d, const kn_model *model);

#endif
