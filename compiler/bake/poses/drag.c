/* A pose from a few points that are dragged, while the rest follows elastically or as space bends.
 */
#include "bake/poses/drag.h"
#include "bake/solve/csrbf.h"

#include <string.h>

#define GRIP 300.0 /* a constraint's strength, in those of the flesh about it */

/* Of the body's size: longer drags go in stages, so that limbs swing and do not buckle. */
#define STRIDE 0.1

enum { MOST_STAGES = 40, LAST_ROUNDS = 12 };

/* One point would draw out a spike, so the tets round it are made stiffer. */
static void stiffen_around(const model *m, relaxer *r, const embedding *point, bool *is_stiff) {
    const node_lists *tets_at = &m->geometry->tets_at;
    for (int k = 0; k < 4; k++)
        for (uint32_t i = tets_at->start[point->tet.node[k]];
             i < tets_at->start[point->tet.node[k] + 1]; i++) {
            if (!is_stiff[tets_at->at[i]]) r->volumes[tets_at->at[i]] *= 4;
            is_stiff[tets_at->at[i]] = true;
        }
}

static bool is_sound(const model *m, const vec *places) {
    const tet_mesh posed = {{(vec *)places, m->node_count, 0}, m->geometry->cage.tets};
    return worst_quality(&posed) > 0;
}

static bool warp(model *m, const value *drag, const embedding *embeddings, vec *places) {
    const value *items = field(drag, "items");
    vec_list starts = {NEW(m->scratch, vec, items->count), items->count, 0};
    vec *moves = NEW(m->scratch, vec, items->count);
    double *radii = NEW(m->scratch, double, items->count);
    for (uint32_t i = 0; i < items->count; i++) {
        starts.at[i] = embedded_position(&embeddings[i], places);
        moves[i] = field(items->items[i], "to")
                       ? sub(vec_field(items->items[i], "to"), starts.at[i])
                       : all(0);
        radii[i] = number_field(drag, "radius");
    }
    csrbf c = open_csrbf(m->scratch, drag, starts, radii);
    return warp_by_csrbf(&c, moves, (vec_list){places, m->node_count, 0}, drag->where, m->error);
}

bool apply_drag(model *m, const value *drag, const char *name, vec *places) {
    const value *items = field(drag, "items");
    vec_list grabbed = {0};
    for (uint32_t i = 0; i < items->count; i++)
        PUSH(m->scratch, grabbed, vec_field(items->items[i], "from"));
    const embedding *embeddings = embed_points(m->scratch, &m->geometry->cage, grabbed);
    if (field(drag, "radius")) return warp(m, drag, embeddings, places);
    if (!is_sound(m, places))
        return FAIL(m->error, drag->where,
                    "%s is inside out before its kn.drag; make the poses before it gentler", name);
    relaxer *r = prepare_relaxer(m, places, places);
    if (!r) return false;
    double size = length(box_size(bounds_of(m->geometry->cage.nodes))),
           spacing = cbrt(m->data.cage.at->volume / m->node_count), longest = 0;
    bool *is_stiff = NEW(m->scratch, bool, r->shape.tets.count);
    vec *ends = NEW(m->scratch, vec, items->count);
    for (uint32_t i = 0; i < items->count; i++) {
        if (embeddings[i].gap > 0.1 * size)
            return FAIL(m->error, drag->where,
                        "%s: point %u of its kn.drag is %.2g m outside the body; put it on the "
                        "body at rest",
                        name, i + 1, embeddings[i].gap);
        grabbed.at[i] = embedded_position(&embeddings[i], places);
        ends[i] = field(items->items[i], "to") ? vec_field(items->items[i], "to") : grabbed.at[i];
        longest = greater(longest, distance(grabbed.at[i], ends[i]));
        stiffen_around(m, r, &embeddings[i], is_stiff);
        PUSH(&r->memory, r->constraints,
             (point_constraint){embeddings[i], .strength = GRIP * spacing});
    }
    for (uint32_t i = 0; i < m->node_count; i++)
        r->drag[i] = 1e-4 * m->data.cage.at->volume / m->node_count / (size * size);
    int stages = 1 + (int)lesser(longest / (STRIDE * size), MOST_STAGES);
    for (int stage = 1; stage <= stages; stage++) {
        for (uint32_t i = 0; i < items->count; i++)
            r->constraints.at[i].place = mix(grabbed.at[i], ends[i], (double)stage / stages);
        if (!settle(r, stage < stages ? 3 : LAST_ROUNDS)) return false;
        memcpy(r->anchors, r->shape.nodes.at, m->node_count * sizeof *places);
    }
    memcpy(places, r->shape.nodes.at, m->node_count * sizeof *places);
    return true;
}
