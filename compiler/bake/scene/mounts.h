/* Pins that ride on bones and on colliders. */
#ifndef BAKE_SCENE_MOUNTS_H
#define BAKE_SCENE_MOUNTS_H

#include "bake/blob/writer.h"
#include "script/value.h"

/* After the scene's bodies and colliders. */
bool bake_mounts(arena *memory, const value *scene, const kn_model_data *models,
                 kn_scene_data *data, fault *error);

#endif
