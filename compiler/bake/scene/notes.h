/* Records what made a blob. */
#ifndef BAKE_SCENE_NOTES_H
#define BAKE_SCENE_NOTES_H

#include "bake/blob/writer.h"
#include "script/script.h"

/* Of the files that have been read so far. */
void bake_notes(arena *memory, const script *s, kn_scene_data *data);

#endif
