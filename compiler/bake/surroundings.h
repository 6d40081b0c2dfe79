/* What a scene's bodies are in: the ground, water and wind. */
#ifndef BAKE_SURROUNDINGS_H
#define BAKE_SURROUNDINGS_H

#include "bake/writer.h"
#include "script/value.h"

void bake_surroundings(arena *memory, const value *scene, kn_scene_data *data);

#endif
