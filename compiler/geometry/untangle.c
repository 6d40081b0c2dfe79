#include "geometry/untangle.h"

#define OVERSHOOT 1.5 /* of the share: so that neighbours do not undo each other for ever */

enum { MOST_SWEEPS = 400 };

/* Along the gradient of its volume. */
static void swell(const tet_mesh *m, tet t, double more) {
    vec slopes[4];
    double sum = 1e-300;
    for (int k = 0; k < 4; k++) {
        facet f = facet_of(&(mesh){m->nodes}, tet_face(t, k));
        sum += square(slopes[k] = scale(facet_area(&f), -1.0 / 3));
    }
    double factor =
        lesser(more / sum, cbrt(more) / sqrt(sum)); /* a needle has hardly any gradient */
    for (int k = 0; k < 4; k++)
        m->nodes.at[t.node[k]] = add_scaled(m->nodes.at[t.node[k]], slopes[k], factor);
}

double untangle(const tet_mesh *rest, const node_lists *tets_at, vec *places, double share) {
    arena scratch = {0};
    const tet_mesh now = {{places, rest->nodes.count, 0}};
    bool *is_sound = NEW(&scratch, bool, rest->tets.count), has_moved = true;
    for (int sweep = 0; sweep < MOST_SWEEPS && has_moved; sweep++) {
        has_moved = false;
        for (uint32_t i = 0; i < rest->tets.count; i++) {
            if (is_sound[i]) continue;
            tet t = rest->tets.at[i];
            double wanted = share * tet_volume(rest, t), volume = tet_volume(&now, t);
            is_sound[i] = volume >= wanted;
            if (is_sound[i]) continue;
            swell(&now, t, OVERSHOOT * wanted - volume);
            has_moved = true;
            for (int k = 0; k < 4; k++)
                for (uint32_t at = tets_at->start[t.node[k]]; at < tets_at->start[t.node[k] + 1];
                     at++)
                    is_sound[tets_at->at[at]] = false;
        }
    }
    arena_free(&scratch);
    double least_share = INFINITY;
    for (uint32_t i = 0; i < rest->tets.count; i++) {
        double own = tet_volume(&now, rest->tets.at[i]) / tet_volume(rest, rest->tets.at[i]);
        least_share = lesser(least_share, isnan(own) ? -1 : own);
    }
    return least_share;
}
