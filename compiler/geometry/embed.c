#include "geometry/embed.h"

#include "geometry/weld.h"

void weigh_in_tet(const tet_mesh *cage, tet t, vec point, double weight[4]) {
    mat edges = tet_edges(cage, t), inverse = inverse_transposed(&edges);
    vec w = apply_transposed(&inverse, sub(point, cage->nodes.at[t.node[0]]));
    weight[0] = 1 - w.x - w.y - w.z;
    for (int i = 0; i < 3; i++) weight[i + 1] = w.at[i];
}

static bool holds(const tet_mesh *cage, tet t, vec point) {
    double weight[4];
    weigh_in_tet(cage, t, point, weight);
    return lesser(lesser(weight[0], weight[1]), lesser(weight[2], weight[3])) > 0;
}

/* Squared. Negative weights magnify a tet's every tremor, so they count as distance: of two tets
 * that are about as near, the fuller one wins. */
static double measure_gap(const tet_mesh *cage, uint32_t index, vec point, double most_overreach) {
    const mesh nodes = {.points = cage->nodes};
    double weight[4], gap = INFINITY, overreach = 0;
    weigh_in_tet(cage, cage->tets.at[index], point, weight);
    for (int corner = 0; corner < 4; corner++) {
        if (weight[corner] >= 0) continue;
        facet f = facet_of(&nodes, tet_face(cage->tets.at[index], corner));
        gap = lesser(gap, square(sub(facet_nearest(&f, point), point)));
        overreach -= weight[corner];
    }
    return overreach > 0 ? gap * (1 + lesser(overreach, most_overreach)) : 0;
}

static double gap_to_tet(const void *cage, uint32_t index, vec point) {
    return measure_gap(cage, index, point, 4);
}

embedding *embed_points(arena *memory, const tet_mesh *cage, vec_list points) {
    arena scratch = {0};
    box *boxes = NEW(&scratch, box, cage->tets.count);
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        boxes[i] = empty_box();
        for (int k = 0; k < 4; k++)
            boxes[i] = box_with(boxes[i], cage->nodes.at[cage->tets.at[i].node[k]]);
    }
    bvh tree = bvh_build(&scratch, boxes, cage->tets.count);
    embedding *embeddings = NEW(memory, embedding, points.count);
    const uint32_t *first = weld_points(&scratch, points, WELDING);
    for (uint32_t i = 0; i < points.count; i++) {
        if (first[i] < i) {
            embeddings[i] = embeddings[first[i]];
        } else if (i > 0 && holds(cage, embeddings[i - 1].tet, points.at[i])) {
            embeddings[i] = (embedding){embeddings[i - 1].tet, .index = embeddings[i - 1].index};
        } else {
            double gap = INFINITY;
            uint32_t found = bvh_nearest(&tree, points.at[i], gap_to_tet, cage, &gap);
            if (found == NO_INDEX) found = 0;
            embeddings[i] =
                (embedding){cage->tets.at[found],
                            .gap = sqrt(measure_gap(cage, found, points.at[i], 0)), .index = found};
        }
        weigh_in_tet(cage, embeddings[i].tet, points.at[i], embeddings[i].weight);
    }
    arena_free(&scratch);
    return embeddings;
}
