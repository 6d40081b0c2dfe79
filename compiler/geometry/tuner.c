#include "geometry/tuner.h"

tet_load load_of(const tuner *t, tet corners) {
    const vec *at = t->mesh.nodes.at, first = at[corners.node[0]];
    vec a = sub(at[corners.node[1]], first), b = sub(at[corners.node[2]], first),
        c = sub(at[corners.node[3]], first);
    vec bc = cross(b, c), ca = cross(c, a), ab = cross(a, b);
    tet_load load = {.mass = dot(a, bc)};
    if (!(load.mass > 0)) return load;
    const double faces[4] = {square(add(add(bc, ca), ab)), square(bc), square(ca), square(ab)};
    double shared = COUPLING * (faces[0] + faces[1] + faces[2] + faces[3]), inverse = 1 / load.mass;
    for (int k = 0; k < 4; k++) load.stiffness[k] = (faces[k] + shared) * inverse;
    double mean = (4 * (square(a) + square(b) + square(c)) - square(add(add(a, b), c))) / 6;
    load.quality = sqrt(2) * load.mass / (mean * sqrt(mean));
    return load;
}

static void bear(tuner *t, uint32_t index, double sign) {
    for (int k = 0; k < 4; k++) {
        tuned_node *n = &t->nodes[t->mesh.tets.at[index].node[k]];
        n->stiffness += sign * t->loads.at[index].stiffness[k];
        n->mass += sign * t->loads.at[index].mass;
    }
}

void tuner_add(tuner *t, tet corners, const tet_load *load) {
    uint32_t index = t->mesh.tets.count;
    PUSH(t->memory, t->mesh.tets, corners);
    PUSH(t->memory, t->loads, *load);
    for (int k = 0; k < 4; k++) PUSH(t->memory, t->nodes[corners.node[k]].tets, index);
    bear(t, index, 1);
}

void tuner_remove(tuner *t, uint32_t index) {
    bear(t, index, -1);
    for (int k = 0; k < 4; k++) {
        index_list *tets = &t->nodes[t->mesh.tets.at[index].node[k]].tets;
        uint32_t i = 0;
        while (tets->at[i] != index) i++;
        tets->at[i] = tets->at[--tets->count];
    }
    t->mesh.tets.at[index].node[0] = NO_INDEX;
}

void tuner_reload(tuner *t, uint32_t index, const tet_load *load) {
    bear(t, index, -1);
    t->loads.at[index] = *load;
    bear(t, index, 1);
}

tuner tuner_open(arena *memory, const tet_mesh *m) {
    tuner t = {memory, {.nodes = m->nodes}, {0}, NEW(memory, tuned_node, m->nodes.count), 1};
    for (uint32_t i = 0; i < m->tets.count; i++) {
        tet_load load = load_of(&t, m->tets.at[i]);
        tuner_add(&t, m->tets.at[i], &load);
    }
    return t;
}

static inline void change_by(tuner *t, change *c, tet corners, const tet_load *load, double sign) {
    for (int k = 0; k < 4; k++) {
        tuned_node *n = &t->nodes[corners.node[k]];
        if (n->slot >= c->count || c->at[n->slot].node != corners.node[k]) {
            n->slot = c->count++;
            c->at[n->slot].node = corners.node[k];
            c->at[n->slot].stiffness = n->stiffness;
            c->at[n->slot].mass = n->mass;
        }
        c->at[n->slot].stiffness += sign * load->stiffness[k];
        c->at[n->slot].mass += sign * load->mass;
    }
}

void change_take(tuner *t, change *c, uint32_t index) {
    change_by(t, c, t->mesh.tets.at[index], &t->loads.at[index], -1);
    c->worst_before = lesser(c->worst_before, t->loads.at[index].quality);
}

void change_give(tuner *t, change *c, tet corners, const tet_load *load) {
    change_by(t, c, corners, load, 1);
    c->worst_after = lesser(c->worst_after, load->quality);
}

static double change_gain(const tuner *t, const change *c) {
    double gain = 0;
    for (uint32_t i = 0; i < c->count; i++) {
        gain += cost_of(t, pitch_of(&t->nodes[c->at[i].node]));
        gain -= cost_of(t, c->at[i].stiffness / c->at[i].mass);
    }
    return gain;
}

bool change_is_better(const tuner *t, const change *c) {
    if (c->worst_after <= 0) return false;
    if (lesser(c->worst_before, c->worst_after) < SLIVER) return c->worst_after > c->worst_before;
    return change_gain(t, c) > 0;
}

bool change_is_harmless(const tuner *t, const change *c, double ceiling) {
    if (c->worst_after <= 0 || c->worst_after < lesser(c->worst_before, SLIVER)) return false;
    for (uint32_t i = 0; i < c->count; i++)
        if (c->at[i].stiffness / c->at[i].mass >
            greater(ceiling, pitch_of(&t->nodes[c->at[i].node])))
            return false;
    return true;
}
