#include "geometry/slide.h"

/* Strides grow slowly and shrink fast, so that most first tries succeed. */
#define GROWTH 1.5
#define SHRINKAGE 0.35
#define SHORTEST 0.01 /* of the reach: a stride never dies, since neighbours move on */

enum { TRIES = 3 }; /* enough to go from a full stride to a useless one */

typedef struct slopes {
    vec cost, volume;
} slopes;

/* Adds a tet's part, as one corner moves. */
static void add_slopes(const tuner *t, uint32_t index, uint32_t node, slopes *sum) {
    static const int others[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}; /* as tet_face */
    const uint32_t *corners = t->mesh.tets.at[index].node;
    const tet_load *load = &t->loads.at[index];
    double urgency[4], shared = 0, by_mass = 0, inverse = 1 / load->mass;
    int own = 0;
    for (int k = 0; k < 4; k++) {
        const tuned_node *n = &t->nodes[corners[k]];
        urgency[k] = urgency_of(t, n);
        shared += COUPLING * urgency[k];
        by_mass -= urgency[k] * (load->stiffness[k] * inverse + pitch_of(n));
        if (corners[k] == node) own = k;
    }
    vec to[3];
    for (int k = 0; k < 3; k++)
        to[k] = sub(t->mesh.nodes.at[corners[others[own][k]]], t->mesh.nodes.at[node]);
    vec growth = cross(sub(to[2], to[0]), sub(to[1], to[0]));
    sum->volume = add(sum->volume, growth);
    sum->cost = add_scaled(sum->cost, growth, by_mass);
    for (int k = 0; k < 3; k++) {
        vec from = to[(k + 1) % 3], edge = sub(to[(k + 2) % 3], from);
        vec by_face = sub(scale(edge, dot(edge, from)), scale(from, square(edge)));
        sum->cost =
            add_scaled(sum->cost, by_face, 2 * (urgency[others[own][k]] + shared) * inverse);
    }
}

/* A sliver comes before any pitch, so its node heads away from the opposite face. */
static slopes slopes_at(const tuner *t, uint32_t node) {
    const index_list *tets = &t->nodes[node].tets;
    slopes sum = {0}, sliver = {0};
    uint32_t worst = tets->at[0];
    for (const uint32_t *i = tets->at; i < tets->at + tets->count; i++) {
        add_slopes(t, *i, node, &sum);
        if (t->loads.at[*i].quality < t->loads.at[worst].quality) worst = *i;
    }
    if (t->loads.at[worst].quality >= SLIVER) return sum;
    add_slopes(t, worst, node, &sliver);
    return (slopes){scale(sliver.volume, -1), sum.volume};
}

/* x^T this x is 1 on the tether's ellipsoid. */
static mat metric_of(const tether *line) {
    mat metric = diagonal(all(1 / (line->reach * line->reach)));
    for (int i = 0; i < 3; i++)
        metric.column[i] =
            add_scaled(metric.column[i], line->planes.column[i], 1 / (line->slack * line->slack));
    return metric;
}

/* The steepest way down as the ellipsoid measures it. Keeping the volume keeps a flat face exactly
 * flat, and stops a curved one from swelling, which would always lower the pitch. */
static vec way_along(const tether *line, const mat *metric, slopes s) {
    mat freedom = inverse_transposed(metric);
    vec way = apply(&freedom, s.cost), out = apply(&freedom, s.volume);
    if (!line->may_swell) way = add_scaled(way, out, -dot(way, s.volume) / dot(out, s.volume));
    double size = line->reach * sqrt(dot(way, apply(metric, way)));
    return size > 0 ? scale(way, -1 / size) : all(0);
}

static vec held(const tether *line, const mat *metric, vec place) {
    vec strayed = sub(place, line->home);
    double taut = dot(strayed, apply(metric, strayed));
    return taut > 1 ? add_scaled(line->home, strayed, 1 / sqrt(taut)) : place;
}

typedef struct move {
    uint32_t node;
    vec place;
    tet_load loads[LARGEST_CHANGE];
    change change;
} move;

static void weigh_move(tuner *t, uint32_t node, vec place, move *m) {
    const index_list *tets = &t->nodes[node].tets;
    vec start = t->mesh.nodes.at[node];
    m->node = node;
    m->place = t->mesh.nodes.at[node] = place;
    change_begin(&m->change);
    for (uint32_t i = 0; i < tets->count; i++) {
        m->loads[i] = load_of(t, t->mesh.tets.at[tets->at[i]]);
        change_take(t, &m->change, tets->at[i]);
        change_give(t, &m->change, t->mesh.tets.at[tets->at[i]], &m->loads[i]);
    }
    t->mesh.nodes.at[node] = start;
}

static void make_move(tuner *t, const move *m) {
    const index_list *tets = &t->nodes[m->node].tets;
    t->mesh.nodes.at[m->node] = m->place;
    for (uint32_t i = 0; i < tets->count; i++) tuner_reload(t, tets->at[i], &m->loads[i]);
}

void settle_node(tuner *t, const tether *line, uint32_t node, vec place, double ceiling) {
    if (t->nodes[node].tets.count > LARGEST_CHANGE) return;
    mat metric = metric_of(line);
    move m;
    weigh_move(t, node, held(line, &metric, place), &m);
    if (change_is_harmless(t, &m.change, ceiling)) make_move(t, &m);
}

void slide_node(tuner *t, tether *line, uint32_t node) {
    if (t->nodes[node].tets.count > LARGEST_CHANGE) return;
    slopes s = slopes_at(t, node);
    mat metric = is_tied(line) ? metric_of(line) : diagonal(all(0));
    vec way = is_tied(line) ? way_along(line, &metric, s) : scale(normalize(s.cost), -1);
    for (int i = 0; i < TRIES; i++) {
        vec place = add_scaled(t->mesh.nodes.at[node], way, line->stride);
        move m;
        weigh_move(t, node, held(line, &metric, place), &m);
        if (change_is_better(t, &m.change)) {
            make_move(t, &m);
            line->stride = lesser(GROWTH * line->stride, line->reach);
            return;
        }
        if (line->stride <= SHORTEST * line->reach) return;
        line->stride = greater(SHRINKAGE * line->stride, SHORTEST * line->reach);
    }
}
