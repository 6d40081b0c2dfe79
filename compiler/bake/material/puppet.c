/* A puppet: its vertices in blocks, its factor, and its weights. */
#include "bake/material/handles.h"
#include "bake/material/material.h"
#include "bake/solve/csrbf.h"
#include "base/table.h"
#include "geometry/weld.h"

#include <string.h>

/* 256 MB; past that, working them out is as quick as reading. */
enum { MOST_WEIGHT_ROWS = 1 << 22 };

/* Vertices that lie together share a slot, so no seam can open. Spare slots repeat the last. */
static vec_list store_places(model *m, const uint32_t *welded) {
    vec_list points = m->geometry->render.mesh.points, distinct = {0}, sorted = {0};
    uint32_t *slots = ADD_SECTION(m->memory, m->data.vertex_slots, uint32_t, points.count);
    for (uint32_t i = 0; i < points.count; i++) {
        bool is_new = welded[i] == i || distance(points.at[welded[i]], points.at[i]) > 0;
        slots[i] = is_new ? distinct.count : slots[welded[i]];
        if (is_new) PUSH(m->scratch, distinct, sub(points.at[i], m->center));
    }
    const uint32_t *order = index_points(m->scratch, distinct).tree.items;
    uint32_t *slot_of = NEW(m->scratch, uint32_t, distinct.count);
    kn_vector_block *blocks =
        ADD_SECTION(m->memory, m->data.places, kn_vector_block, kn_blocks_for(distinct.count));
    for (uint32_t slot = 0; slot < m->data.places.count * KN_BLOCK; slot++) {
        uint32_t index = order[slot < distinct.count ? slot : distinct.count - 1];
        if (slot < distinct.count) slot_of[index] = slot;
        PUSH(m->scratch, sorted, distinct.at[index]);
        store_vector(blocks[slot / KN_BLOCK].xyz, slot, distinct.at[index]);
    }
    for (uint32_t i = 0; i < points.count; i++) slots[i] = slot_of[slots[i]];
    return sorted;
}

static void store_normal_groups(model *m, const uint32_t *welded) {
    const render_mesh *d = &m->geometry->render;
    uint32_t *groups =
                 ADD_SECTION(m->memory, m->data.normal_groups, uint32_t, d->mesh.points.count),
             count = 0;
    table known = {0};
    for (uint32_t i = 0; i < d->mesh.points.count; i++) {
        uint32_t *group = table_slot(
            m->scratch, &known,
            hash_bytes(welded[i], d->attributes.at[i].normal, sizeof d->attributes.at->normal));
        groups[i] = *group = *group == NO_INDEX ? count++ : *group;
    }
    vec *sums = NEW(m->scratch, vec, count);
    for (uint32_t i = 0; i < d->mesh.triangles.count; i++) {
        facet f = facet_at(&d->mesh, i);
        for (int k = 0; k < 3; k++) {
            vec *sum = &sums[groups[d->mesh.triangles.at[i].corner[k]]];
            *sum = add(*sum, facet_area(&f));
        }
    }
    kn_place *normals = ADD_SECTION(m->memory, m->data.group_normals, kn_place, count);
    for (uint32_t i = 0; i < count; i++)
        for (int k = 0; k < 3; k++)
            normals[i].xyz[k] =
                (float)(square(sums[i]) > 0 ? normalize(sums[i]) : unit_axis(1)).at[k];
}

static void store_weights(model *m, const csrbf *c, vec_list places) {
    uint32_t blocks = m->data.places.count, *starts = NEW(m->memory, uint32_t, blocks + 1);
    LIST(kn_weight_row) rows = {0};
    index_list handles = {0}, near = {0};
    for (uint32_t block = 0; block < blocks; starts[++block] = rows.count) {
        vec_list own = {places.at + (size_t)block * KN_BLOCK, KN_BLOCK, 0};
        box bounds = bounds_of(own);
        near.count = 0;
        bvh_collect(&c->reaches, &bounds, m->scratch, &near);
        for (uint32_t i = 0; i < near.count; i++) {
            if (box_gap(&bounds, c->starts.at[near.at[i]]) >= pow(c->radii[near.at[i]], 2))
                continue;
            kn_weight_row row;
            for (int lane = 0; lane < KN_BLOCK; lane++)
                row.weight[lane] = (float)csrbf_weight(c, near.at[i], own.at[lane]);
            PUSH(m->scratch, rows, row);
            PUSH(m->scratch, handles, near.at[i]);
        }
        if (rows.count > MOST_WEIGHT_ROWS) return;
    }
    m->data.weight_starts.at = starts;
    m->data.weight_starts.count = blocks + 1;
    m->data.weights.at =
        arena_copy(m->memory, rows.at, m->data.weights.count = rows.count, sizeof *rows.at);
    m->data.weight_handles.at = arena_copy(
        m->memory, handles.at, m->data.weight_handles.count = handles.count, sizeof *handles.at);
}

static void store_events(model *m) {
    static const char *const actions[] = {"anchor", "commit", "lift", "press"};
    const value *events = field(m->body, "events");
    kn_stored_action *stored =
        ADD_SECTION(m->memory, m->data.actions, kn_stored_action, events->count);
    for (uint32_t i = 0; i < events->count; i++) {
        stored[i].step = (uint32_t)lesser(
            round(number_field(events->items[i], "time") / step_of(m)), UINT32_MAX);
        for (uint32_t k = 0; k < COUNT_OF(actions); k++)
            if (strcmp(actions[k], field(events->items[i], "action")->text) == 0)
                stored[i].action = k;
    }
}

bool bake_puppet(model *m) {
    kn_stored_puppet *puppet = ADD_SECTION(m->memory, m->data.puppet, kn_stored_puppet, 1);
    m->center = box_center(bounds_of(m->geometry->render.mesh.points));
    memcpy(puppet->center, m->center.at, sizeof puppet->center);
    puppet->sculpts = strcmp(field(m->body, "mode")->text, "sculpt") == 0;
    puppet->is_affine = number_field(m->body, "affine") != 0;
    if (!bake_handles(m, puppet)) return false;
    store_events(m);
    const uint32_t *welded = weld_points(m->scratch, m->geometry->render.mesh.points, WELDING);
    vec_list places = store_places(m, welded), starts = {0};
    store_normal_groups(m, welded);

    double *radii = NEW(m->scratch, double, m->data.handles.count);
    for (uint32_t i = 0; i < m->data.handles.count; i++) {
        const kn_stored_handle *h = &m->data.handles.at[i];
        PUSH(m->scratch, starts, xyz(h->start[0], h->start[1], h->start[2]));
        radii[i] = h->radius;
    }
    csrbf c = open_csrbf(m->scratch, m->body, starts, radii);
    puppet->basis = c.basis;
    puppet->is_mixed = c.is_mixed;
    m->data.handle_order.at = arena_copy(
        m->memory, c.reaches.items, m->data.handle_order.count = starts.count, sizeof(uint32_t));
    if (puppet->sculpts) return true;
    if (!store_csrbf_factor(m->memory, &c, &m->data, m->body->where, m->error)) return false;
    puppet->pair_count = c.pair_count;
    store_weights(m, &c, places);
    return true;
}
