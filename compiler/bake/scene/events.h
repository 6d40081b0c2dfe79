/* A scene's timed grabs, attachments and cuts. */
#ifndef BAKE_SCENE_EVENTS_H
#define BAKE_SCENE_EVENTS_H

#include "bake/blob/writer.h"
#include "script/value.h"

/* `data` has its bodies, whose models are `models`. */
bool bake_events(arena *memory, const value *scene, const kn_model_data *models,
                 kn_scene_data *data, fault *error);

#endif
