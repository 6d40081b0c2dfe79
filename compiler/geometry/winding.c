#include "geometry/winding.h"

#define FAR 2.0 /* radii of a node, beyond which its triangles act as one */

typedef struct dipole {
    vec center, area;
    double weight, radius;
} dipole;

static void gather(dipole *sum, vec center, vec area, double weight) {
    sum->weight += weight;
    sum->center = mix(sum->center, center, weight / sum->weight);
    sum->area = add(sum->area, area);
}

winding prepare_winding(arena *memory, const mesh *m) {
    winding w = {index_mesh(memory, m), NULL};
    const bvh *tree = &w.index.tree;
    w.dipoles = NEW(memory, dipole, tree->node_count);
    for (uint32_t i = tree->item_count ? tree->node_count : 0; i-- > 0;) {
        const bvh_node *node = &tree->nodes[i];
        dipole *own = &w.dipoles[i];
        for (uint32_t k = 0; k < node->count; k++) {
            facet f = facet_at(m, tree->items[node->first + k]);
            gather(own, facet_center(&f), facet_area(&f), length(facet_area(&f)) + 1e-100);
        }
        own->radius =
            length(most(sub(node->bounds.high, own->center), sub(own->center, node->bounds.low)));
        if (i > 0) gather(&w.dipoles[node->parent], own->center, own->area, own->weight);
    }
    return w;
}

/* Van Oosterom and Strackee's formula. */
static double solid_angle(facet f, vec point) {
    vec a = sub(f.a, point), b = sub(f.b, point), c = sub(f.c, point);
    double la = length(a), lb = length(b), lc = length(c);
    return 2 * atan2(dot(a, cross(b, c)),
                     la * lb * lc + dot(a, b) * lc + dot(b, c) * la + dot(c, a) * lb);
}

static double angle_under(const winding *w, uint32_t index, vec point) {
    const dipole *own = &w->dipoles[index];
    vec offset = sub(own->center, point);
    double gap = square(offset), sum = 0;
    if (gap > FAR * FAR * own->radius * own->radius)
        return dot(offset, own->area) / (gap * sqrt(gap));
    const bvh_node *node = &w->index.tree.nodes[index];
    if (node->count == 0)
        return angle_under(w, node->first, point) + angle_under(w, node->first + 1, point);
    for (uint32_t k = 0; k < node->count; k++)
        sum += solid_angle(facet_at(w->index.mesh, w->index.tree.items[node->first + k]), point);
    return sum;
}

double winding_number(const winding *w, vec point) {
    return w->index.tree.item_count ? angle_under(w, 0, point) / (4 * PI) : 0;
}
