/* What an FBX's models make of their properties: places, and the weights of blend shapes. */
#ifndef GEOMETRY_ASSET_FBX_MODELS_H
#define GEOMETRY_ASSET_FBX_MODELS_H

#include "base/affine.h"
#include "geometry/asset/fbx_objects.h"

enum { FBX_MOTIONS = 3 }; /* translation, Euler angles in degrees, and scale */

extern const char *const fbx_motion_names[FBX_MOTIONS];

/* One percentage, which passes through some shapes in turn. */
typedef struct fbx_blend {
    fbx_object *channel;
    fbx_object_list shapes;
    fbx_array full_at; /* by shape, rising */
    double percent;
} fbx_blend;

typedef struct fbx_model {
    fbx_object *object;
    uint32_t parent; /* an earlier model, or NO_INDEX */
    vec motion[FBX_MOTIONS];
    vec rotation_offset, rotation_pivot, scaling_offset, scaling_pivot;
    quat before, after; /* its own rotation lies between these */
    int order, inheritance;
    LIST(fbx_blend) blends;
    uint32_t shape_count; /* in all of those */

    /* Set by place_fbx_models */
    affine local, world, unscaled; /* the last is `world` without its `scale` */
    vec scale;                     /* its own, with what it takes of others' axis by axis */
} fbx_model;

typedef LIST(fbx_model) fbx_model_list;

fbx_model read_fbx_model(arena *memory, fbx_object *object, uint32_t parent);
void place_fbx_models(fbx_model_list models);

/* Writes one for each of its shapes. */
void weigh_fbx_shapes(const fbx_model *m, float *weights);

#endif
