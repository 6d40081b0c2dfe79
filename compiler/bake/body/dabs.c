/* A dab starts at the nearest face of the cage and walks its edges, so it cannot jump a gap.
 * compiler/studio/web/dabs.ts does the same, to show paint before it is baked. */
#include "bake/body/dabs.h"

#include "base/progress.h"

#define CORE 0.6    /* of its radius: within this a dab covers fully */
#define ZIGZAG 0.75 /* a straight line is at least this share of the way along edges */

typedef struct painter {
    model *model;
    mesh_index faces;
    point_index nodes;
    double spacing;     /* m between nodes */
    double *ways;       /* m along edges from the dab in hand, by node; infinite out of its reach */
    index_list reached; /* a node comes again whenever a shorter way to it is found */
    double *cover;      /* by node, from 0 to 1 */
    double *paint;      /* by node, already multiplied by `cover` */
} painter;

static void reach_node(painter *p, uint32_t node, double way) {
    if (way >= p->ways[node]) return;
    p->ways[node] = way;
    PUSH(p->model->scratch, p->reached, node);
}

/* Gives the nearest of the nodes that it starts from, or NO_INDEX if it misses the body. */
static uint32_t start_dab(painter *p, vec middle, double radius) {
    const body_geometry *f = p->model->geometry;
    mesh_spot spot = nearest_on_mesh(&p->faces, middle, INFINITY);
    uint32_t nearest = nearest_point(&p->nodes, middle, &(double){spot.distance * (1 - 1e-6)});
    if (nearest != NO_INDEX) { /* it lies deep inside */
        reach_node(p, nearest, distance(f->cage.nodes.at[nearest], middle));
        return nearest;
    }
    for (int k = 0; k < 3 && spot.distance <= radius + p->spacing; k++) {
        uint32_t node = f->boundary.triangles.at[spot.triangle].corner[k];
        reach_node(p, node, distance(f->cage.nodes.at[node], middle));
        if (nearest == NO_INDEX || p->ways[node] < p->ways[nearest]) nearest = node;
    }
    return nearest;
}

static void walk_edges(painter *p, double radius) {
    const body_geometry *f = p->model->geometry;
    for (uint32_t i = 0; i < p->reached.count; i++) {
        uint32_t node = p->reached.at[i];
        for (uint32_t k = f->rings.start[node]; k < f->rings.start[node + 1]; k++) {
            uint32_t next = f->rings.at[k];
            double way = p->ways[node] + distance(f->cage.nodes.at[node], f->cage.nodes.at[next]);
            if (ZIGZAG * way < radius) reach_node(p, next, way);
        }
    }
}

/* The nearest node is always covered, so that a dab which is finer than the cage still counts. */
static void lay_dab(painter *p, const value *dab, bool by_ratio) {
    const value *given = field(dab, "value");
    vec middle = vec_field(dab, "at");
    double radius = number_field(dab, "radius"),
           level = !given ? 0 : (by_ratio ? log(given->number) : given->number);
    p->reached.count = 0;
    uint32_t nearest = start_dab(p, middle, radius);
    walk_edges(p, radius);
    for (uint32_t i = 0; i < p->reached.count; i++) {
        uint32_t node = p->reached.at[i];
        double gap = greater(distance(p->nodes.points[node], middle), ZIGZAG * p->ways[node]),
               t = clamp((1 - gap / radius) / (1 - CORE), 0, 1),
               share = node == nearest ? 1 : t * t * (3 - 2 * t);
        p->cover[node] += share * ((given ? 1 : 0) - p->cover[node]);
        p->paint[node] += share * (level - p->paint[node]);
        p->ways[node] = INFINITY; /* so that it has no share if it comes again */
        if (node == nearest) nearest = NO_INDEX;
    }
}

/* A place outside the cage takes no more than its tet's corners have. */
static double value_at(const embedding *e, const double *by_node) {
    double sum = 0, weights = 0;
    for (int k = 0; k < 4; k++) {
        sum += greater(e->weight[k], 0) * by_node[e->tet.node[k]];
        weights += greater(e->weight[k], 0);
    }
    return sum / weights;
}

double *carry_from_nodes(model *m, const double *by_node, vec_list places) {
    if (places.at == m->geometry->cage.nodes.at)
        return arena_copy(m->scratch, by_node, places.count, sizeof *by_node);
    const embedding *embeddings = embed_points(m->scratch, &m->geometry->cage, places);
    double *results = NEW(m->scratch, double, places.count);
    for (uint32_t i = 0; i < places.count; i++) results[i] = value_at(&embeddings[i], by_node);
    return results;
}

void lay_dabs(model *m, const value *dabs, bool by_ratio, vec_list places, double *values) {
    const body_geometry *f = m->geometry;
    uint32_t count = f->cage.nodes.count;
    painter p = {m,
                 index_mesh(m->scratch, &f->boundary),
                 index_points(m->scratch, f->cage.nodes),
                 usual_edge(&f->boundary),
                 .ways = NEW(m->scratch, double, count),
                 .cover = NEW(m->scratch, double, count),
                 .paint = NEW(m->scratch, double, count)};
    for (uint32_t i = 0; i < count; i++) p.ways[i] = INFINITY;
    for (uint32_t i = 0; i < dabs->count; i++) {
        progress_show("laying dabs", (double)i / dabs->count);
        lay_dab(&p, dabs->items[i], by_ratio);
    }
    const double *cover = carry_from_nodes(m, p.cover, places),
                 *paint = carry_from_nodes(m, p.paint, places);
    for (uint32_t i = 0; i < places.count; i++)
        values[i] = by_ratio ? exp(paint[i]) * pow(values[i], 1 - cover[i])
                             : paint[i] + (1 - cover[i]) * values[i];
}
