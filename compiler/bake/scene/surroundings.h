/* What a scene's bodies are in: the ground, water and wind. */
#ifndef BAKE_SCENE_SURROUNDINGS_H
#define BAKE_SCENE_SURROUNDINGS_H

#include "bake/blob/writer.h"
#include "script/value.h"

void bake_surroundings(arena *memory, const value *scene, kn_scene_data *data);

#endif
