/* Lays sections out as a blob. */
#ifndef BAKE_BLOB_WRITER_H
#define BAKE_BLOB_WRITER_H

#include "base/files.h"
#include "base/vec.h"
#include "blob/format.h"

/* Gives a section `number` zeroed elements, and is a pointer through which to fill them. */
#define ADD_SECTION(memory, section, type, number)                                                 \
    ((type *)((section).at = NEW(memory, type, (section).count = (number))))

#define TAKE_SECTION(section, list) ((section).at = (list).at, (section).count = (list).count)

static inline void store_floats(float *to, vec v) {
    for (int i = 0; i < 3; i++) to[i] = (float)v.at[i];
}

static inline void store_quat(float to[4], quat q) {
    store_floats(to, q.axis);
    to[3] = (float)q.w;
}

/* There are as many models as the scene's model_count. */
bytes write_blob(arena *memory, const kn_scene_data *scene, const kn_model_data *models);

bool same_model_data(const kn_model_data *a, const kn_model_data *b);

#endif
