/* A rig inside its render mesh, in the body's rest frame: which bones move a place, how deep it
 * lies over them, and whether two places are of one limb. */
#ifndef GEOMETRY_SKELETON_H
#define GEOMETRY_SKELETON_H

#include "geometry/render_mesh.h"
#include "geometry/rig.h"

/* The four greatest weights, falling. They sum to 1, and any that are not needed are 0. */
typedef struct bone_weights {
    uint32_t bone[4];
    double weight[4];
} bone_weights;

typedef struct skeleton {
    const rig *source;
    affine frame;   /* from its file to the rest frame */
    affine *places; /* by bone */
    vec_list *ends; /* by bone: it runs from its own joint to each of these */

    /* By vertex */
    const vertex_binding **bindings;
    mat *skinning; /* the linear part of what takes it from the bind pose to rest */
    bone_weights *weights;
} skeleton;

skeleton make_skeleton(arena *memory, const rig *source, const affine *frame,
                       const render_mesh *render);

/* Adds some times `more`. Any bone past the fourth is dropped, and nothing is scaled to sum to 1.
 */
void add_bone_weights(bone_weights *sum, const bone_weights *more, double factor);
void normalize_bone_weights(bone_weights *w);

/* At a place on the render mesh. */
bone_weights weights_at(const skeleton *s, const mesh *render, mesh_spot spot);

vec nearest_on_bone(const skeleton *s, uint32_t bone, vec point);

/* Flesh, and its place on its chief bone. */
typedef struct flesh {
    bone_weights weights;
    vec on_bone;
} flesh;

flesh flesh_at(const skeleton *s, bone_weights weights, vec point);

/* False for two that lie side by side on different limbs. `slack` is how near places may be and
 * still be told apart. */
bool is_one_limb(const skeleton *s, const flesh *a, const flesh *b, double slack);

#endif
