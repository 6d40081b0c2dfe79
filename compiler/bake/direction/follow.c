/* How firmly each node is held to a body's animation or its keyframes.
 *
 * With no setting, the deeper that flesh lies over its bone, the slower it swings.
 * Its rates are in seconds and by the character's own depths, so it looks the same at any size. */
#include "bake/body/bones.h"
#include "bake/body/fields.h"
#include "bake/direction/direction.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

/* The share of the skin that lies nearer to a bone than the depth that counts as fleshy. */
#define FLESHY_SHARE 0.8

#define FLESHY_RATE 16.0 /* rad/s there: the 2.5 Hz of a belly */
#define LOOSEST 1.3      /* times that depth: an ear's tip is no slower than this would be */

/* The power of depth in its period: 1 if flesh only sheared, and 2 if it bent. */
#define SLOWING 1.5

/* Of its area. With less skin than this it is built of stiff parts, and those are not props. */
#define SKINNED_SHARE 0.1

/* Of its nodes. A slime may be all head, and a fish's spine may hang from its head. */
#define LARGEST_HEAD 0.75

#define HARD_DEPTH 1e-3  /* of its radius: skin with less under it is no flesh at all */
#define SOLES 0.05       /* of its height: what it stands on, which must not slide */
#define USUAL_REACH 0.08 /* of its longest side */

/* Whether a word of a name, in any style of capitals and digits, is this one. */
static bool has_word(const char *name, const char *word, size_t size) {
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        bool starts = c == (const unsigned char *)name || !isalpha(c[-1]) ||
                      (isupper(*c) && (islower(c[-1]) || islower(c[1])));
        if (starts && strncasecmp((const char *)c, word, size) == 0 && !islower(c[size]))
            return true;
    }
    return false;
}

/* Nothing in its shape tells a tail from an arm. */
static bool is_limp(const skeleton *s, uint32_t index) {
    const char *name = s->source->bones.at[index].name;
    return has_word(name, "tail", 4) || has_word(name, "ear", 3);
}

/* Nor does anything tell a skull, or the hat on it, from a belly. */
static bool is_hard(const skeleton *s, uint32_t index) {
    for (; index != NO_INDEX && !is_limp(s, index); index = s->source->bones.at[index].parent)
        if (has_word(s->source->bones.at[index].name, "head", 4)) return true;
    return false;
}

static double share_on(const skeleton *s, const bone_weights *w,
                       bool is_meant(const skeleton *, uint32_t)) {
    double share = 0;
    for (int k = 0; k < 4; k++) share += w->weight[k] * is_meant(s, w->bone[k]);
    return share;
}

static double depth_of(const skeleton *s, const bone_weights *w, vec place) {
    double depth = INFINITY;
    for (int k = 0; k < 4 && w->weight[k] > 0; k++)
        depth = lesser(distance(nearest_on_bone(s, w->bone[k], place), place), depth);
    return depth;
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* A cage's faces are of nearly one size, so their corners sample the skin evenly. */
static double find_fleshy_depth(const model *m, const double *depths) {
    const mesh *boundary = &m->geometry->boundary;
    uint32_t count = 0;
    double *sorted = NEW(m->scratch, double, 3 * (size_t)boundary->triangles.count);
    for (uint32_t i = 0; i < 3 * boundary->triangles.count; i++) {
        double depth = depths[boundary->triangles.at[i / 3].corner[i % 3]];
        if (depth > HARD_DEPTH * m->data.cage.at->radius) sorted[count++] = depth;
    }
    qsort(sorted, count, sizeof *sorted, compare_doubles);
    return sorted[(uint32_t)(FLESHY_SHARE * count)];
}

/* What it stands on; and props such as a sword, which hang from a bone of a skinned character. */
static void hold_soles_and_props(const model *m, double *dials) {
    const body_geometry *f = m->geometry;
    const mesh *render = &f->render.mesh;
    double skinned_area = 0;
    for (uint32_t i = 0; i < render->triangles.count; i++) {
        facet each = facet_at(render, i);
        if (f->skeleton->bindings[render->triangles.at[i].corner[0]]->is_skinned)
            skinned_area += length(facet_area(&each));
    }
    bool has_props = skinned_area > SKINNED_SHARE * mesh_area(render);
    box bounds = bounds_of(render->points);
    for (uint32_t i = 0; i < render->points.count; i++) {
        bool is_held = render->points.at[i].y < bounds.low.y + SOLES * box_size(bounds).y ||
                       (has_props && !f->skeleton->bindings[i]->is_skinned);
        for (int k = 0; k < 4 && is_held; k++)
            if (f->embeddings[i].weight[k] > 0) dials[f->embeddings[i].tet.node[k]] = 1;
    }
}

/* The farthest that any morph target moves a node. Where that is far, targets stand in for a limb's
 * bones. */
static double swing_of(const model *m, uint32_t node) {
    uint32_t slot = m->geometry->slot_of[node];
    double farthest = 0;
    for (size_t i = 0; i < m->data.morphs.count; i++) {
        const kn_lanes *by = m->data.node_morphs.at[i * m->block_count + slot / KN_BLOCK].xyz;
        farthest = greater(
            length(xyz(by[0][slot % KN_BLOCK], by[1][slot % KN_BLOCK], by[2][slot % KN_BLOCK])),
            farthest);
    }
    return farthest;
}

/* m of flesh over the bone at each node */
static double *find_depths(const model *m) {
    const body_geometry *f = m->geometry;
    double *depths = NEW(m->scratch, double, m->node_count), hard_count = 0;
    for (uint32_t i = 0; i < m->node_count; i++)
        hard_count += share_on(f->skeleton, &f->bound.weights[i], is_hard);
    for (uint32_t i = 0; i < m->node_count; i++) {
        const bone_weights *w = &f->bound.weights[i];
        depths[i] = depth_of(f->skeleton, w, f->cage.nodes.at[i]);
        if (hard_count < LARGEST_HEAD * m->node_count)
            depths[i] *= greater(1 - share_on(f->skeleton, w, is_hard), 0);
    }
    return depths;
}

static double *usual_dials(const model *m) {
    const body_geometry *f = m->geometry;
    const skeleton *s = f->skeleton;
    double *depths = find_depths(m), *dials = NEW(m->scratch, double, m->node_count);

    double fleshy = greater(find_fleshy_depth(m, depths), HARD_DEPTH * m->data.cage.at->radius);
    for (uint32_t i = 0; i < m->node_count; i++) {
        const bone_weights *w = &f->bound.weights[i];
        double looseness =
            greater(depths[i] / (fleshy + 2 * swing_of(m, i)), share_on(s, w, is_limp));
        dials[i] = dial_of(FLESHY_RATE / pow(clamp(looseness, 1e-6, LOOSEST), SLOWING));
    }
    hold_soles_and_props(m, dials);
    return dials;
}

static const double *find_dials(model *m, const value *follow) {
    if (!follow) return usual_dials(m);
    if (is_a(follow, "by_bone") && m->geometry->skeleton)
        return field_by_bone(m, follow, usual_dials(m));
    if (is_a(follow, "dabs") && m->geometry->skeleton)
        return dabbed_field(m, follow, "follow", 0, 1, m->geometry->cage.nodes, usual_dials(m));
    return scalar_field(m, follow, "follow", 0, 1, m->geometry->cage.nodes);
}

bool bake_follow(model *m) {
    const body_geometry *f = m->geometry;
    const value *follow = field(m->body, "follow"), *reach = field(m->body, "max_distance"),
                usual = {VALUE_NUMBER,
                         .number = USUAL_REACH * largest_of(box_size(bounds_of(f->cage.nodes)))};
    if (!f->skeleton && !(m->data.keys.count && follow && follow->form != VALUE_NUMBER))
        return true;
    const double *dials = find_dials(m, follow),
                 *reaches = dials ? scalar_field(m, reach ? reach : &usual, "max_distance", 0, 1e6,
                                                 f->cage.nodes)
                                  : NULL;
    if (!reaches) return false;
    kn_follow_block *blocks =
        ADD_SECTION(m->memory, m->data.follow, kn_follow_block, m->block_count);
    double mean = 0;
    for (uint32_t slot = 0; slot < m->node_count; slot++) {
        uint32_t node = f->node_in[slot];
        blocks[slot / KN_BLOCK].rate[slot % KN_BLOCK] =
            reaches[node] > 0 ? (float)lesser(rate_of_dial(dials[node]), KN_RIGID_RATE)
                              : KN_RIGID_RATE;
        blocks[slot / KN_BLOCK].reach[slot % KN_BLOCK] = (float)reaches[node];
        mean += dials[node];
    }
    if (m->data.keys.count) /* it is 0 or 1 only if all of the field is */
        ((kn_stored_timeline *)m->data.keyframes.at)->firmness =
            firmness_of(m, mean / m->node_count);
    return true;
}
