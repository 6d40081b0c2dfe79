/* An FBX's animation curves: one number over time. */
#ifndef GEOMETRY_ASSET_FBX_CURVES_H
#define GEOMETRY_ASSET_FBX_CURVES_H

#include "geometry/asset/fbx_objects.h"

#define FBX_SECOND 46186158000.0 /* in the file's unit of time */

/* A handle of a Bezier curve: a slope by the second, and a share of the time to the next key. */
typedef struct fbx_handle {
    double slope, reach;
} fbx_handle;

typedef struct fbx_key {
    double time, value;
    uint32_t flags;
    fbx_handle in, out;
} fbx_key;

typedef LIST(fbx_key) fbx_curve;

/* Empty if it is damaged. */
fbx_curve read_fbx_curve(const fbx_document *d, const fbx_object *curve);

/* Whether it is to do more than hold its first and its last value, outside its keys. */
bool is_extrapolated(const fbx_object *curve);

double fbx_curve_at(fbx_curve curve, double time, double otherwise);

#endif
