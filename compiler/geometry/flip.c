/* Edge removal, after Shewchuk, "Two Discrete Optimization Algorithms for the Topological
 * Improvement of Tetrahedral Meshes": the nodes round an edge are a polygon, and each triangle of
 * it makes a tet with each end of the edge. That covers the 3-2 and 4-4 flips and, where the
 * polygon is open, the 2-2 flip and the peeling of a tet off the boundary. */
#include "geometry/flip.h"

#include "geometry/ring.h"

#define FLIP_SLACK 0.1 /* of the tethers' slack: only enough that ties on a flat face pass */

typedef struct new_tets {
    uint32_t count;
    tet at[2 * LARGEST_RING];
} new_tets;

static tet tet_on(const ring *r, uint32_t i, uint32_t j, uint32_t k, bool is_at_b) {
    return is_at_b ? (tet){{r->node[i], r->node[j], r->node[k], r->b}}
                   : (tet){{r->node[k], r->node[j], r->node[i], r->a}};
}

/* What a tet would add to the cost, to first order, so that tets can be weighed one by one. */
static double price_of(const tuner *t, tet corners, double least_quality) {
    tet_load load = load_of(t, corners);
    if (load.quality <= least_quality) return INFINITY;
    double price = 0;
    for (int k = 0; k < 4; k++) {
        const tuned_node *n = &t->nodes[corners.node[k]];
        price += urgency_of(t, n) * (load.stiffness[k] - pitch_of(n) * load.mass);
    }
    return price;
}

/* The cheapest triangles, by dynamic programming over the polygons from node i to node k. */
static bool cut_ring(const tuner *t, const ring *r, double least_quality, new_tets *made) {
    double best[LARGEST_RING + 1][LARGEST_RING + 1] = {{0}};
    uint32_t apex[LARGEST_RING + 1][LARGEST_RING + 1] = {{0}}, last = r->node_count - 1;
    for (uint32_t span = 2; span <= last; span++)
        for (uint32_t i = 0, k = span; k <= last; i++, k++) {
            best[i][k] = INFINITY;
            for (uint32_t j = i + 1; j < k; j++) {
                double price = best[i][j] + best[j][k];
                for (int end = 0; end < 2 && price < INFINITY; end++)
                    price += price_of(t, tet_on(r, i, j, k, end), least_quality);
                if (price >= best[i][k]) continue;
                best[i][k] = price;
                apex[i][k] = j;
            }
        }
    if (best[0][last] == INFINITY) return false;
    uint32_t lows[LARGEST_RING + 1] = {0}, highs[LARGEST_RING + 1] = {last};
    for (uint32_t waiting = 1; waiting > 0;) {
        waiting--;
        uint32_t i = lows[waiting], k = highs[waiting], j = apex[i][k];
        if (k - i < 2) continue;
        for (int end = 0; end < 2; end++) made->at[made->count++] = tet_on(r, i, j, k, end);
        highs[waiting++] = j;
        lows[waiting] = j;
        highs[waiting++] = k;
    }
    return true;
}

static bool is_better(tuner *t, const uint32_t *old, uint32_t old_count, const new_tets *made) {
    change c;
    change_begin(&c);
    for (uint32_t i = 0; i < made->count; i++) {
        tet_load load = load_of(t, made->at[i]);
        if (load.quality <= 0) return false;
        change_give(t, &c, made->at[i], &load);
    }
    for (uint32_t i = 0; i < old_count; i++) change_take(t, &c, old[i]);
    return change_is_better(t, &c);
}

static void replace(tuner *t, const uint32_t *old, uint32_t old_count, const new_tets *made) {
    for (uint32_t i = 0; i < old_count; i++) tuner_remove(t, old[i]);
    for (uint32_t i = 0; i < made->count; i++) {
        tet_load load = load_of(t, made->at[i]);
        tuner_add(t, made->at[i], &load);
    }
}

/* The boundary stays a manifold if the edge that joins the ring's ends is not on it already. */
static bool stays_manifold(const tuner *t, const ring *r) {
    uint32_t c = r->node[0], d = r->node[r->tet_count];
    return r->tet_count > 1 ? !are_joined(t, c, d) : !is_edge_bare(t, c, d);
}

static bool stays_near(const tuner *t, const solid *shape, const tether *tethers, const ring *r) {
    const vec *at = t->mesh.nodes.at;
    uint32_t c = r->node[0], d = r->node[r->tet_count];
    double slack = lesser(lesser(tethers[r->a].slack, tethers[r->b].slack),
                          lesser(tethers[c].slack, tethers[d].slack));
    return fabs(solid_distance(shape, mix(at[c], at[d], 0.5))) <=
           fabs(solid_distance(shape, mix(at[r->a], at[r->b], 0.5))) + FLIP_SLACK * slack;
}

/* Where the boundary is concave, new tets could reach round to an edge that exists. */
static bool are_chords_new(const tuner *t, const ring *r, const new_tets *made) {
    for (uint32_t i = 0; i + 2 < r->node_count; i++)
        for (uint32_t j = i + 2; j < r->node_count - (i == 0); j++)
            for (uint32_t k = 0; k < made->count; k += 2)
                if (tet_has(made->at[k], r->node[i]) && tet_has(made->at[k], r->node[j]) &&
                    are_joined(t, r->node[i], r->node[j]))
                    return false;
    return true;
}

/* Only the poorest tet round an edge tries it, which spares repeats. */
static bool remove_edge(tuner *t, const solid *shape, const tether *tethers, double quality,
                        ring *r) {
    new_tets made = {0};
    if (!find_ring(t, quality, r) || !cut_ring(t, r, lesser(quality, SLIVER), &made)) return false;
    bool is_open = ring_is_open(r);
    if ((is_open && !stays_manifold(t, r)) || !is_better(t, r->tets, r->tet_count, &made) ||
        !are_chords_new(t, r, &made) || (is_open && !stays_near(t, shape, tethers, r)))
        return false;
    replace(t, r->tets, r->tet_count, &made);
    return true;
}

/* The 2-3 flip. */
static bool remove_face(tuner *t, uint32_t index, int corner) {
    triangle face = tet_face(t->mesh.tets.at[index], corner);
    const uint32_t old[2] = {index, find_tet(t, face, index)}, *f = face.corner;
    if (old[1] == NO_INDEX || t->loads.at[old[1]].quality < t->loads.at[index].quality)
        return false;
    uint32_t near = t->mesh.tets.at[index].node[corner], far = near;
    for (int k = 0; k < 4; k++)
        if (!tet_has(t->mesh.tets.at[index], t->mesh.tets.at[old[1]].node[k]))
            far = t->mesh.tets.at[old[1]].node[k];
    new_tets made = {3};
    for (int k = 0; k < 3; k++) made.at[k] = (tet){{near, far, f[k], f[(k + 1) % 3]}};
    if (!is_better(t, old, 2, &made) || are_joined(t, near, far)) return false;
    replace(t, old, 2, &made);
    return true;
}

void flip_tet(tuner *t, const solid *shape, const tether *tethers, uint32_t index) {
    tet corners = t->mesh.tets.at[index];
    for (int i = 0; i < 3; i++)
        for (int j = i + 1; j < 4; j++)
            if (remove_edge(t, shape, tethers, t->loads.at[index].quality,
                            &(ring){corners.node[i], corners.node[j]}))
                return;
    for (int k = 0; k < 4; k++)
        if (remove_face(t, index, k)) return;
}
