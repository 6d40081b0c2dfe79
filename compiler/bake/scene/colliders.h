/* A scene's colliders, and the pose of each at every step. */
#ifndef BAKE_SCENE_COLLIDERS_H
#define BAKE_SCENE_COLLIDERS_H

#include "bake/blob/writer.h"
#include "bake/body/shapes.h"

bool bake_colliders(shape_builder *b, const value *scene, kn_scene_data *data);

/* Of a body or a collider. */
void store_groups(const value *declared, uint32_t *groups, uint32_t *meets);

#endif
