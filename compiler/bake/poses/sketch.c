/* A pose from outlines, after Kumada, Fujisawa and Mikawa: project, fit the silhouette to the
 * stroke, move the inside as rigidly as possible, unproject, and settle the inner nodes.
 *
 * It is done in rounds, each from what the last one left. So several views come to agree, and what
 * a coarse cage or the mending of its tets has lost is made good. */
#include "bake/poses/sketch.h"
#include "bake/poses/strokes.h"
#include "bake/solve/plane.h"
#include "geometry/untangle.h"

#include <string.h>

#define FLATTEST 0.12 /* of the mean ratio of volumes: no tet is to be crushed more */
#define GOOD_FIT 0.985
#define POOR_FIT 0.85

enum { MOST_ROUNDS = 8, ROUGH_ROUNDS = 2 };

typedef struct sketcher {
    model *model;
    stroke *strokes;
    uint32_t count;
    tet_mesh before, now;
    bool *is_outer;
} sketcher;

/* Goes `share` of the way. Gives the overlap that there was. */
static double fit_view(const sketcher *s, const stroke *drawn, bool is_rough, double share) {
    arena scratch = {0};
    mask covered =
        cover_body(&scratch, s->model, &drawn->projection, s->now.nodes.at, SILHOUETTE_PIXELS);
    outline silhouette = trace_mask(&scratch, &covered);
    double overlap = overlap_of(silhouette, drawn->outline);
    if (share > 0 && overlap < GOOD_FIT && silhouette.count >= 8) {
        pairing_list pairs = match_outlines(&scratch, silhouette, drawn->outline, is_rough);
        for (pairing *p = pairs.at; p < pairs.at + pairs.count; p++)
            p->to = mix(p->from, p->to, share);
        vec_list nodes = s->now.nodes;
        for (uint32_t i = 0; i < nodes.count; i++)
            nodes.at[i] = project_point(&drawn->projection, nodes.at[i]);
        bend_plane(&covered, pairs, nodes);
        for (uint32_t i = 0; i < nodes.count; i++)
            nodes.at[i] = unproject_point(&drawn->projection, nodes.at[i]);
    }
    arena_free(&scratch);
    return overlap;
}

static double spacing_of(const sketcher *s) {
    return cbrt(tets_volume(&s->before) / s->now.nodes.count);
}

/* The surface is held, and the inside is drawn a little to where the plane has put it. */
static bool settle_inside(const sketcher *s) {
    relaxer *r = prepare_relaxer(s->model, s->before.nodes.at, s->now.nodes.at);
    if (!r) return false;
    double spacing = spacing_of(s);
    for (uint32_t i = 0; i < s->now.nodes.count; i++)
        r->drag[i] = spacing * (s->is_outer[i] ? 1e3 : 10);
    if (!settle(r, 1)) return false;
    memcpy(s->now.nodes.at, r->shape.nodes.at, s->now.nodes.count * sizeof(vec));
    return true;
}

static bool is_on_a_stroke(const sketcher *s, vec point, double reach) {
    for (const stroke *drawn = s->strokes; drawn < s->strokes + s->count; drawn++) {
        vec seen = project_point(&drawn->projection, point);
        for (uint32_t i = 0; i < drawn->outline.count; i += 4)
            if (square(sub(xyz(seen.x, seen.y, 0), drawn->outline.at[i])) < reach * reach)
                return true;
    }
    return false;
}

/* A way to swell that no view shows: in depth if there is one, or else as under pressure, with the
 * silhouettes held. */
static bool find_swelling(const sketcher *s, vec *moves) {
    const model *m = s->model;
    const projection *only = &s->strokes->projection;
    for (uint32_t i = 0; i < m->node_count && s->count == 1; i++) {
        vec seen = project_point(only, s->now.nodes.at[i]);
        moves[i] =
            sub(unproject_point(only, xyz(seen.x, seen.y,
                                          0.99 * seen.z + 0.01 * project_point(only, m->center).z)),
                s->now.nodes.at[i]);
    }
    if (s->count == 1) return true;

    relaxer *r = prepare_relaxer(s->model, s->before.nodes.at, s->now.nodes.at);
    if (!r) return false;
    double spacing = spacing_of(s);
    for (uint32_t i = 0; i < m->node_count; i++)
        r->drag[i] =
            spacing *
            (s->is_outer[i] && is_on_a_stroke(s, s->now.nodes.at[i], 0.1 * spacing) ? 1e3 : 1e-2);
    for (uint32_t i = 0; i < m->geometry->boundary.triangles.count; i++) {
        triangle t = m->geometry->boundary.triangles.at[i];
        facet f = facet_of(&(mesh){s->now.nodes}, t);
        for (int k = 0; k < 3; k++)
            moves[t.corner[k]] = add_scaled(moves[t.corner[k]], facet_area(&f), 1e-3);
    }
    if (!refresh(r)) return false;
    solve_system(&r->system, moves);
    return true;
}

static bool restore_volume(const sketcher *s) {
    double wanted = tets_volume(&s->before), volume = tets_volume(&s->now), stride = 1;
    if (fabs(volume / wanted - 1) < 0.005) return true;
    vec *moves = NEW(s->model->scratch, vec, s->now.nodes.count);
    if (!find_swelling(s, moves)) return false;
    for (int round = 0; round < 4 && isfinite(stride) && fabs(volume / wanted - 1) > 1e-6;
         round++) { /* secants */
        for (uint32_t i = 0; i < s->now.nodes.count; i++)
            s->now.nodes.at[i] = add_scaled(s->now.nodes.at[i], moves[i], stride);
        double last = volume;
        volume = tets_volume(&s->now);
        stride *= (wanted - volume) / (volume - last);
    }
    return true;
}

/* If the tets cannot be opened, the shape goes back towards `sound` until they can. */
static void mend(const sketcher *s, vec *sound) {
    vec *places = s->now.nodes.at;
    size_t size = s->now.nodes.count * sizeof *places;
    vec *wanted = arena_copy(s->model->scratch, places, size, 1);
    for (int halvings = 1; halvings <= 5; halvings++) {
        double share = FLATTEST * clamp(tets_volume(&s->now) / tets_volume(&s->before), 0.1, 1);
        if (untangle(&s->before, &s->model->geometry->tets_at, places, share) > share / 3) {
            memcpy(sound, places, size);
            return;
        }
        for (uint32_t i = 0; i < s->now.nodes.count; i++)
            places[i] = mix(sound[i], wanted[i], ldexp(1, -halvings));
    }
    memcpy(places, sound, size);
}

static bool fit_strokes(const sketcher *s, bool keeps_volume) {
    vec *sound = arena_copy(s->model->scratch, s->now.nodes.at, s->now.nodes.count, sizeof *sound);
    double last = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        double worst = 1;
        for (uint32_t i = 0; i < s->count; i++)
            worst = lesser(worst,
                           fit_view(s, &s->strokes[i], round < ROUGH_ROUNDS, round == 0 ? 0.5 : 1));
        if (worst < GOOD_FIT && round == ROUGH_ROUNDS - 1 && !settle_inside(s)) return false;
        if (keeps_volume && round > 0 && !restore_volume(s)) return false;
        mend(s, sound);
        if (round > ROUGH_ROUNDS && worst < last + 0.002) break;
        last = worst;
    }
    return true;
}

static void report(const sketcher *s, const value *sketch, const char *name) {
    for (uint32_t i = 0; i < s->count; i++) {
        double overlap = fit_view(s, &s->strokes[i], false, 0);
        if (overlap < POOR_FIT)
            warn_at(sketch->where,
                    "%s: the body covers stroke %u by only %.0f%%; give the cage more nodes, or "
                    "draw nearer to its shape",
                    name, i + 1, 100 * overlap);
    }
    double change = tets_volume(&s->now) / tets_volume(&s->before) - 1;
    if (number_field(sketch, "keep_volume") != 0 && fabs(change) > 0.03)
        warn_at(sketch->where,
                "%s: the strokes change its volume by %+.0f%% all the same; draw them nearer to "
                "its size",
                name, 100 * change);
}

bool apply_sketch(model *m, const value *sketch, const char *name, vec *places) {
    const value *views = field(sketch, "views");
    sketcher s = {m, .count = views ? views->count : 1, .before = m->geometry->cage,
                  .now = m->geometry->cage};
    s.before.nodes.at =
        arena_copy(m->scratch, s.now.nodes.at = places, m->node_count, sizeof *places);
    if (!(worst_quality(&s.before) > 0))
        return FAIL(m->error, sketch->where,
                    "%s is inside out before its kn.sketch; make the poses before it gentler",
                    name);
    s.strokes = NEW(m->scratch, stroke, s.count);
    for (uint32_t i = 0; i < s.count; i++)
        if (!read_stroke(m, views ? views->items[i] : sketch, NOWHERE, places, &s.strokes[i]))
            return blame(m->error, sketch->where,
                         views ? arena_print(m->scratch, "kn.sketch, view %u", i + 1)
                               : "kn.sketch");
    s.is_outer = NEW(m->scratch, bool, m->node_count);
    for (uint32_t i = 0; i < 3 * m->geometry->boundary.triangles.count; i++)
        s.is_outer[m->geometry->boundary.triangles.at[i / 3].corner[i % 3]] = true;

    if (!fit_strokes(&s, number_field(sketch, "keep_volume") != 0)) return false;
    report(&s, sketch, name);
    return true;
}
