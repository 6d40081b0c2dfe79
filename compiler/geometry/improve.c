#include "geometry/improve.h"

#define POOR 0.3 /* the quality below which a tet's nodes are moved */
#define FLAT 0.2 /* the quality below which a tet on the boundary is peeled off */

enum { ROUNDS = 3, SWEEPS = 4, MOVES = 12 };

static bool is_edge_on_boundary(const tet_mesh *m, const node_lists *tets_at, uint32_t a,
                                uint32_t b) {
    for (uint32_t i = tets_at->start[a]; i < tets_at->start[a + 1]; i++) {
        tet t = m->tets.at[tets_at->at[i]];
        for (int k = 0; k < 4 && tet_has(t, b); k++)
            if (t.node[k] != a && t.node[k] != b &&
                tet_across(m, tets_at, tets_at->at[i], k) == NO_INDEX)
                return true;
    }
    return false;
}

/* Peeling a tet with two bare faces flips an edge of the boundary. That keeps the boundary a
 * manifold if the new edge is not on it already. */
static bool can_peel(const tet_mesh *m, const node_lists *tets_at, uint32_t index) {
    uint32_t under_bare[4], bare_count = 0;
    for (int k = 0; k < 4; k++)
        if (tet_across(m, tets_at, index, k) == NO_INDEX)
            under_bare[bare_count++] = m->tets.at[index].node[k];
    return bare_count == 2 && !is_edge_on_boundary(m, tets_at, under_bare[0], under_bare[1]);
}

static void peel(tet_mesh *m) {
    arena scratch = {0};
    node_lists tets_at = tets_at_nodes(&scratch, m);
    for (uint32_t i = 0; i < m->tets.count; i++)
        if (tet_quality(m, m->tets.at[i]) < FLAT && can_peel(m, &tets_at, i))
            m->tets.at[i] = (tet){{NO_INDEX, NO_INDEX, NO_INDEX, NO_INDEX}};
    tets_compact(m); /* no node goes */
    arena_free(&scratch);
}

typedef struct smoother {
    tet_mesh *mesh;
    node_lists tets_at;
    const vec *homes;
    bool *is_on_boundary;
    double leeway;
} smoother;

/* Of a node's tets: steep for poor ones, and nothing for good ones. */
static double badness(const smoother *s, uint32_t node) {
    double sum = 0;
    for (uint32_t i = s->tets_at.start[node]; i < s->tets_at.start[node + 1]; i++) {
        double quality = tet_quality(s->mesh, s->mesh->tets.at[s->tets_at.at[i]]);
        double shortfall =
            quality > 1e-3 ? greater(1 / quality - 2, 0) : 1e3 + 1e6 * (1e-3 - quality);
        sum += shortfall * shortfall;
    }
    if (!s->is_on_boundary[node]) return sum;
    double strayed = distance(s->mesh->nodes.at[node], s->homes[node]) / s->leeway;
    return strayed > 1 ? INFINITY : sum + 40 * strayed * strayed;
}

static void descend(const smoother *s, uint32_t node) {
    vec *place = &s->mesh->nodes.at[node];
    double stride = s->leeway / 2, now = badness(s, node);
    for (int move = 0; move < MOVES && stride > 0.02 * s->leeway; move++) {
        vec start = *place, slope;
        for (int axis = 0; axis < 3; axis++) {
            *place = add_scaled(start, unit_axis(axis), 1e-4 * s->leeway);
            slope.at[axis] = lesser(badness(s, node) - now, 1e30);
        }
        *place = add_scaled(start, normalize(slope), -stride);
        double then = badness(s, node);
        if (then < now) {
            now = then;
        } else {
            *place = start;
            stride /= 3;
        }
    }
}

static void smooth(tet_mesh *m, const vec *homes, double leeway) {
    arena scratch = {0};
    smoother s = {m, tets_at_nodes(&scratch, m), homes, NEW(&scratch, bool, m->nodes.count),
                  leeway};
    mesh boundary = tets_boundary(&scratch, m, &s.tets_at);
    for (uint32_t i = 0; i < boundary.triangles.count; i++)
        for (int k = 0; k < 3; k++) s.is_on_boundary[boundary.triangles.at[i].corner[k]] = true;
    uint32_t *moved_in = NEW(&scratch, uint32_t, m->nodes.count);
    for (uint32_t sweep = 1; sweep <= SWEEPS; sweep++)
        for (const tet *t = m->tets.at; t < m->tets.at + m->tets.count; t++)
            for (int k = 0; k < 4 && tet_quality(m, *t) < POOR / (sweep > 1 ? 1.5 : 1); k++) {
                if (moved_in[t->node[k]] != sweep) descend(&s, t->node[k]);
                moved_in[t->node[k]] = sweep;
            }
    arena_free(&scratch);
}

void improve_tets(tet_mesh *m, double leeway) {
    arena scratch = {0};
    const vec *homes = arena_copy(&scratch, m->nodes.at, m->nodes.count, sizeof(vec));
    for (int round = 0; round < ROUNDS && worst_quality(m) < (round ? FLAT : POOR); round++) {
        peel(m);
        smooth(m, homes, leeway);
    }
    arena_free(&scratch);
}
