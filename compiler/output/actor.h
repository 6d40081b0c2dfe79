/* A body of the scene, as writers see it. */
#ifndef OUTPUT_ACTOR_H
#define OUTPUT_ACTOR_H

#include "base/image.h"
#include "output/output.h"

typedef struct actor {
    uint32_t index;  /* in the scene */
    kn_world *world; /* may be null, if nothing is to be read from it */
    kn_body_id id;
    const kn_placement *placement; /* null past the last */
    const kn_model *model;         /* as it is now, if there is a world */
    const kn_model_info *info;
    uint32_t detail;
    uint32_t plain_count; /* of triangles: those below it have no shading */
} actor;

actor actor_at(kn_world *world, const run_plan *plan, uint32_t index);

#define FOR_EACH_ACTOR(a, world, plan)                                                             \
    for (actor a = actor_at(world, plan, (plan)->first_body); (a).placement;                       \
         (a) = actor_at(world, plan, (a).index + 1))

static inline void to_floats(float *floats, vec v) {
    for (int k = 0; k < 3; k++) floats[k] = (float)v.at[k];
}

/* Three floats for each, relative to `origin`. The normals are skipped if `normals` is null. */
float *read_vertices(arena *memory, const actor *a, vec origin, float **normals);
float *read_nodes(arena *memory, const actor *a, vec origin);

vec read_center(const actor *a);

/* From that to its farthest node. */
double read_radius(const actor *a);

/* Of the box round some points. */
double diagonal_of(const float *places, size_t count);

/* About the origin: the one that lays the points `from` best over `to`. */
quat rotation_between(const float *from, const float *to, size_t count, quat guess);

bool has_vertex_colors(const actor *a);

/* Cloth, but not a balloon's. */
static inline bool is_fabric(const actor *a) {
    return a->info->material == KN_MATERIAL_CLOTH &&
           !kn_model_describe(a->placement->model)->has_gas;
}

/* For each vertex, its own colour over the body's, or over white where it has a shading. */
pixel *blend_colors(arena *memory, const actor *a);

#endif
