#include "bake/poses/poses.h"

#include "bake/body/fields.h"
#include "bake/poses/drag.h"
#include "bake/poses/sculpt.h"
#include "bake/poses/sketch.h"
#include "geometry/deform.h"

#include <string.h>

#define DEGENERATE 0.002 /* of its volume: a tet this flat cannot be a rest shape */
#define REPAIRABLE 0.05  /* of the tets: if no more are degenerate, they are eased open */

enum { REPAIR_ROUNDS = 8 };

static deformer describe_deformer(const value *v, vec_list places) {
    deformer d = {normalize(vec_field(v, "axis")),
                  .keeps_volume = number_field(v, "keep_volume") != 0};
    double low = INFINITY, high = -INFINITY;
    for (uint32_t i = 0; i < places.count; i++) {
        low = lesser(low, dot(places.at[i], d.axis));
        high = greater(high, dot(places.at[i], d.axis));
    }
    if (field(v, "from")) low = number_field(v, "from");
    if (field(v, "to")) high = number_field(v, "to");
    vec through = field(v, "through") ? vec_field(v, "through") : box_center(bounds_of(places));
    d.base = add_scaled(reject(through, d.axis), d.axis, low);
    d.length = high - low;
    d.amount = field(v, "angle") ? number_field(v, "angle") * PI / 180 : number_field(v, "ratio");
    if (field(v, "toward")) d.toward = normalize(reject(vec_field(v, "toward"), d.axis));
    return d;
}

static bool apply_pose(model *m, const value *pose, const char *name, vec_list places) {
    if (pose->form == VALUE_FUNCTION) {
        vec *moved = vector_field(m, pose, name, 1e7, places);
        if (moved) memcpy(places.at, moved, places.count * sizeof *moved);
        arena_release(m->scratch, moved);
        return moved != NULL;
    }
    if (is_a(pose, "drag")) return apply_drag(m, pose, name, places.at);
    if (is_a(pose, "sculpt")) return apply_sculpt(m, pose, name, places.at);
    if (is_a(pose, "sketch")) return apply_sketch(m, pose, name, places.at);
    if (is_a(pose, "compose")) {
        const value *items = field(pose, "items");
        for (uint32_t i = 0; i < items->count; i++)
            if (!apply_pose(m, items->items[i], name, places)) return false;
        return true;
    }
    deformation *deform = is_a(pose, "bend")     ? bend
                          : is_a(pose, "twist")  ? twist
                          : is_a(pose, "squash") ? squash
                                                 : taper;
    deformer d = describe_deformer(pose, places);
    if (deform != squash && !(d.length > 0))
        return FAIL(
            m->error, pose->where,
            "%s: its kn.%s starts beyond the body, or ends before it; check from, to and axis",
            name, pose->text);
    for (uint32_t i = 0; i < places.count; i++) places.at[i] = deform(&d, places.at[i]);
    return largest_of(box_size(bounds_of(places))) < 1e8 ||
           FAIL(m->error, pose->where, "%s makes the body over 1e8 m across; use gentler ratios",
                name);
}

vec *find_pose(model *m, const value *pose, const char *name) {
    vec_list places = m->geometry->cage.nodes;
    places.at = arena_copy(m->scratch, places.at, places.count, sizeof(vec));
    return apply_pose(m, pose, name, places) ? places.at : NULL;
}

static bool is_degenerate(const model *m, const vec *places, uint32_t index) {
    const tet_mesh *rest = &m->geometry->cage, posed = {{(vec *)places, m->node_count, 0}};
    return !(tet_volume(&posed, rest->tets.at[index]) >
             DEGENERATE * tet_volume(rest, rest->tets.at[index]));
}

static uint32_t count_degenerate(const model *m, const vec *places, uint32_t *last) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < m->geometry->cage.tets.count; i++)
        if (is_degenerate(m, places, i)) {
            *last = i;
            count++;
        }
    return count;
}

/* A coarse tet can fold where the pose itself does not. Nodes are held to the pose, and only the
 * degenerate tets push back, harder each round. */
static bool repair_tets(model *m, vec *places) {
    relaxer *r = prepare_relaxer(m, m->geometry->cage.nodes.at, places);
    if (!r) return false;
    for (uint32_t i = 0; i < m->node_count; i++)
        r->drag[i] = cbrt(m->data.cage.at->volume / m->node_count);
    for (uint32_t i = 0; i < r->shape.tets.count; i++) r->volumes[i] *= 1e-3;
    uint32_t unused;
    for (int round = 0; round < REPAIR_ROUNDS && count_degenerate(m, r->shape.nodes.at, &unused);
         round++) {
        for (uint32_t i = 0; i < r->shape.tets.count; i++)
            if (is_degenerate(m, r->shape.nodes.at, i))
                r->volumes[i] =
                    greater(5 * r->volumes[i], tet_volume(&m->geometry->cage, r->shape.tets.at[i]));
        if (!settle(r, 2)) return false;
    }
    memcpy(places, r->shape.nodes.at, m->node_count * sizeof *places);
    return true;
}

vec *find_rest_pose(model *m, const value *pose, const char *name) {
    vec *places = find_pose(m, pose, name);
    if (!places) return NULL;
    const tet_mesh *cage = &m->geometry->cage;
    uint32_t last = 0, degenerate = count_degenerate(m, places, &last);
    if (degenerate > 0 && degenerate <= REPAIRABLE * cage->tets.count && !repair_tets(m, places))
        return NULL;
    if (count_degenerate(m, places, &last) == 0) return places;
    vec near = cage->nodes.at[cage->tets.at[last].node[0]];
    describe_fault(m->error, pose->where,
                   "%s turns %u of the %u tets inside out or flat, as near {%.3g, %.3g, %.3g}; "
                   "make the pose gentler, and do not mirror it",
                   name, degenerate, cage->tets.count, near.x, near.y, near.z);
    return NULL;
}
