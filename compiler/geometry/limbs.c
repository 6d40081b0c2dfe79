#include "geometry/limbs.h"

typedef struct binder {
    arena *memory, scratch;
    const skeleton *s;
    mesh_index render;
    tet_mesh *cage;
    double spacing; /* m: a usual edge */
    vec_list centers;
    mesh_spot *spots; /* by tet: the nearest skin, */
    flesh *tets;      /* and what that makes it */
} binder;

static void describe_tets(binder *b) {
    uint32_t count = b->cage->tets.count;
    b->spacing = cbrt(tets_volume(b->cage) / count * 6 * sqrt(2));
    b->centers = tet_centers(&b->scratch, b->cage);
    b->spots = NEW(&b->scratch, mesh_spot, count);
    b->tets = NEW(&b->scratch, flesh, count);
    for (uint32_t i = 0; i < count; i++) {
        b->spots[i] = nearest_on_mesh(&b->render, b->centers.at[i], INFINITY);
        b->tets[i] =
            flesh_at(b->s, weights_at(b->s, b->render.mesh, b->spots[i]), b->centers.at[i]);
    }
}

/* The tets round a node fall into limbs. The first keeps it, and each other gets a copy. */
static void split_node(binder *b, uint32_t node, const uint32_t *tets, uint32_t count,
                       index_list *originals) {
    arena scratch = {0};
    uint32_t *limb = NEW(&scratch, uint32_t, count), *copy = NEW(&scratch, uint32_t, count);
    for (uint32_t i = 0; i < count; i++) {
        limb[i] = i;
        copy[i] = NO_INDEX;
        for (uint32_t k = 0; k < i; k++)
            if (root_of(limb, i) != root_of(limb, k) &&
                is_one_limb(b->s, &b->tets[tets[i]], &b->tets[tets[k]], b->spacing))
                limb[root_of(limb, i)] = root_of(limb, k);
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t *own = &copy[root_of(limb, i)];
        if (*own == NO_INDEX) *own = i ? originals->count : node;
        if (*own == originals->count) PUSH(b->memory, *originals, node);
        for (uint32_t *corner = b->cage->tets.at[tets[i]].node, k = 0; k < 4; k++)
            if (corner[k] == node) corner[k] = *own;
    }
    arena_free(&scratch);
}

static uint32_t *split_nodes(binder *b) {
    vec_list old = b->cage->nodes;
    node_lists at = tets_at_nodes(&b->scratch, b->cage);
    index_list originals = {0};
    for (uint32_t i = 0; i < old.count; i++) PUSH(b->memory, originals, i);
    for (uint32_t i = 0; i < old.count; i++)
        split_node(b, i, at.at + at.start[i], list_size(&at, i), &originals);
    b->cage->nodes = (vec_list){0};
    for (uint32_t i = 0; i < originals.count; i++)
        PUSH(b->memory, b->cage->nodes, old.at[originals.at[i]]);
    return originals.at;
}

/* A node near its own limb's skin moves as that does. Deeper in, the nearest skin changes suddenly
 * from place to place, so the mean of the node's tets takes over. */
static void weigh_node(const binder *b, uint32_t node, const uint32_t *tets, uint32_t count,
                       bound_cage *bound) {
    vec place = b->cage->nodes.at[node];
    mesh_spot spot = nearest_on_mesh(&b->render, place, INFINITY);
    flesh nearest = flesh_at(b->s, weights_at(b->s, b->render.mesh, spot), place);
    bone_weights mean = {0};
    for (uint32_t i = 0; i < count; i++) add_bone_weights(&mean, &b->tets[tets[i]].weights, 1);
    normalize_bone_weights(&mean);
    flesh own = flesh_at(b->s, mean, place);
    bool is_own = !count || is_one_limb(b->s, &nearest, &own, b->spacing);
    double share = is_own ? greater(1 - spot.distance / b->spacing, !count) : 0;
    add_bone_weights(&bound->weights[node], &nearest.weights, share);
    add_bone_weights(&bound->weights[node], &mean, 1 - share);
    normalize_bone_weights(&bound->weights[node]);
    bound->spots[node] = is_own ? spot : b->spots[*tets];
}

typedef struct limb_search {
    const binder *b;
    flesh own;
} limb_search;

static double gap_within_limb(const void *context, uint32_t index, vec point) {
    const limb_search *search = context;
    const binder *b = search->b;
    return is_one_limb(b->s, &search->own, &b->tets[index], b->spacing)
               ? square(sub(b->centers.at[index], point))
               : INFINITY;
}

/* A vertex takes only its nodes' departures, so it need not be where its weights would put it. With
 * none below 0, it departs no farther than they do. */
static void embed_in_limbs(binder *b, embedding *embeddings) {
    const mesh *render = b->render.mesh;
    point_index centers = index_points(&b->scratch, b->centers);
    for (uint32_t i = 0; i < render->points.count; i++) {
        vec point = render->points.at[i];
        limb_search search = {b, flesh_at(b->s, b->s->weights[i], point)};
        embedding *e = &embeddings[i];
        double reach = 9 * b->spacing * b->spacing, sum = 0; /* a limb has a tet within three */
        uint32_t found = gap_within_limb(&search, e->index, point) < INFINITY
                             ? NO_INDEX
                             : bvh_nearest(&centers.tree, point, gap_within_limb, &search, &reach);
        if (found != NO_INDEX) e->index = found;
        e->tet = b->cage->tets.at[e->index];
        weigh_in_tet(b->cage, e->tet, point, e->weight);
        for (int k = 0; k < 4; k++) sum += e->weight[k] = greater(e->weight[k], 0);
        for (int k = 0; k < 4; k++) e->weight[k] /= sum;
    }
}

bound_cage bind_cage(arena *memory, const skeleton *s, const mesh *render, tet_mesh *cage,
                     embedding *embeddings) {
    binder b = {memory, .s = s, .cage = cage};
    b.render = index_mesh(&b.scratch, render);
    describe_tets(&b);
    bound_cage bound = {split_nodes(&b)};
    bound.weights = NEW(memory, bone_weights, cage->nodes.count);
    bound.spots = NEW(memory, mesh_spot, cage->nodes.count);
    node_lists at = tets_at_nodes(&b.scratch, cage);
    for (uint32_t i = 0; i < cage->nodes.count; i++)
        weigh_node(&b, i, at.at + at.start[i], list_size(&at, i), &bound);
    embed_in_limbs(&b, embeddings);
    arena_free(&b.scratch);
    return bound;
}
