/* A body's geometry: its render mesh, its cage, and the embedding of the one in the other. It is
 * the slow part of a bake, so bodies that have the same shape and cage share one. */
#ifndef BAKE_BODY_GEOMETRY_H
#define BAKE_BODY_GEOMETRY_H

#include "bake/body/shapes.h"
#include "geometry/embed.h"
#include "geometry/limbs.h"
#include "geometry/render_mesh.h"
#include "geometry/weave.h"

typedef struct body_geometry {
    const value *body; /* the first that had it */

    tet_mesh cage; /* a sheet has no tets, and is its own boundary */
    node_lists tets_at, rings;
    mesh boundary;
    uint32_t *slot_of, *node_in; /* the runtime's order of the nodes, and its inverse */

    render_mesh render;
    mat from_file; /* for a shape that is one mesh, how its file was rotated and scaled; else the
                      identity */
    weave *cloth;  /* in place of a render mesh; or null */
    embedding *embeddings; /* by vertex, or by control point */
    double *skin;          /* by node: how far the render mesh stands out beyond it */

    vec warp, weft;         /* of a sheet, as in kn_stored_cloth */
    const char *clip_names; /* of a shape that is one mesh; or "" */
    skeleton *skeleton;     /* null unless the body is animated */
    bound_cage bound;
} body_geometry;

static inline bool is_animated(const value *body) {
    return field(body, "animation") && field(body, "animation")->form != VALUE_NUMBER;
}

static inline bool is_sheet(const value *body) {
    return field(body, "material") && is_a(field(body, "material"), "cloth");
}

#endif
