#include "geometry/ring.h"

static int corner_of(tet corners, uint32_t node) {
    int k = 0;
    while (corners.node[k] != node) k++;
    return k;
}

/* The same tet, the same way out, starting with a and b. */
static tet starting_with(tet corners, uint32_t a, uint32_t b) {
    triangle face = tet_face(corners, corner_of(corners, a));
    int k = face.corner[0] == b ? 0 : face.corner[1] == b ? 1 : 2;
    return (tet){{a, b, face.corner[(k + 1) % 3], face.corner[(k + 2) % 3]}};
}

uint32_t find_tet(const tuner *t, triangle nodes, uint32_t except) {
    const index_list *tets = &t->nodes[nodes.corner[0]].tets;
    for (const uint32_t *i = tets->at; i < tets->at + tets->count; i++)
        if (*i != except && tet_has(t->mesh.tets.at[*i], nodes.corner[1]) &&
            tet_has(t->mesh.tets.at[*i], nodes.corner[2]))
            return *i;
    return NO_INDEX;
}

bool are_joined(const tuner *t, uint32_t a, uint32_t b) {
    return find_tet(t, (triangle){{a, b, b}}, NO_INDEX) != NO_INDEX;
}

bool find_ring(const tuner *t, double quality, ring *r) {
    uint32_t from[LARGEST_RING], to[LARGEST_RING], count = 0, first = 0;
    const index_list *tets = &t->nodes[r->a].tets;
    for (const uint32_t *i = tets->at; i < tets->at + tets->count; i++) {
        if (!tet_has(t->mesh.tets.at[*i], r->b)) continue;
        if (count == LARGEST_RING || t->loads.at[*i].quality < quality) return false;
        tet turned = starting_with(t->mesh.tets.at[*i], r->a, r->b);
        from[count] = turned.node[2];
        to[count] = turned.node[3];
        r->tets[count++] = *i;
    }
    if (count == 0) return false;
    for (uint32_t i = 0; i < count; i++) {
        bool follows = false;
        for (uint32_t j = 0; j < count; j++) follows |= to[j] == from[i];
        if (!follows) first = i;
    }
    r->node[0] = from[first];
    for (uint32_t i = 0; i < count; i++) {
        uint32_t j = 0;
        while (j < count && from[j] != r->node[i]) j++;
        if (j == count) return false;
        r->node[i + 1] = to[j];
    }
    r->tet_count = count;
    r->node_count = count + (r->node[count] != r->node[0]);
    return true;
}

bool is_edge_bare(const tuner *t, uint32_t a, uint32_t b) {
    const index_list *tets = &t->nodes[a].tets;
    for (const uint32_t *i = tets->at; i < tets->at + tets->count; i++) {
        tet corners = t->mesh.tets.at[*i];
        for (int k = 0; k < 4 && tet_has(corners, b); k++)
            if (corners.node[k] != a && corners.node[k] != b &&
                find_tet(t, tet_face(corners, k), *i) == NO_INDEX)
                return true;
    }
    return false;
}
