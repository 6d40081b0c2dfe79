/* The header's inline defaults, as functions that a library exports. */
#include "base/arguments.h"

#define DEFINE_INIT(name, arguments)                                                               \
    void kn_init_##name(kn_##name *theirs, size_t size) {                                          \
        kn_##name ours = kn_default_##name arguments;                                              \
        if (!theirs || size < sizeof ours.size) return;                                            \
        theirs->size = size;                                                                       \
        kn_write_sized(theirs, &ours, sizeof ours, 0);                                             \
    }

DEFINE_INIT(world_def, (NULL))
DEFINE_INIT(body_def, (NULL))
DEFINE_INIT(output, (NULL))
DEFINE_INIT(steering, ())
DEFINE_INIT(bone_frame, (NULL, 0))
DEFINE_INIT(collider_def, (KN_SHAPE_PLANE))
DEFINE_INIT(mesh_def, (NULL, 0, NULL, 0))
DEFINE_INIT(hull_def, (NULL, 0))
DEFINE_INIT(height_field_def, (NULL, 0, 0))
DEFINE_INIT(blade, ())
DEFINE_INIT(hand_def, ())
