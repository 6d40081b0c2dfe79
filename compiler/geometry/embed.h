/* Embeds points in a cage, by barycentric weights. */
#ifndef GEOMETRY_EMBED_H
#define GEOMETRY_EMBED_H

#include "geometry/tets.h"

typedef struct embedding {
    tet tet;
    double weight[4];     /* sum to 1; some are negative for a point outside the tet */
    double gap;           /* m from the point to the tet */
    uint32_t index, zero; /* of the tet; the second leaves no padding */
} embedding;

static inline vec embedded_position(const embedding *t, const vec *nodes) {
    vec place = all(0);
    for (int k = 0; k < 4; k++) place = add_scaled(place, nodes[t->tet.node[k]], t->weight[k]);
    return place;
}

void weigh_in_tet(const tet_mesh *cage, tet t, vec point, double weight[4]);

/* Embeds each point in the tet that holds it, or else in a near one. Points that lie together get
 * one tet, so that no seam opens. */
embedding *embed_points(arena *memory, const tet_mesh *cage, vec_list points);

#endif
