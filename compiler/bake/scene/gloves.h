/* A scene's gloves: a hand for each step, and the muscles that each pulls. */
#ifndef BAKE_SCENE_GLOVES_H
#define BAKE_SCENE_GLOVES_H

#include "bake/blob/writer.h"
#include "script/script.h"

bool bake_gloves(arena *memory, const script *s, kn_scene_data *data, fault *error);

#endif
