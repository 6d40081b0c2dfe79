#include "bake/material/standing.h"

#include "bake/solve/stand_in.h"
#include "bake/solve/statics.h"

#define SQUARELY 5 /* degrees: a body tilted by less falls back onto the same side */

#define BASE 0.1  /* of its height: a ball that is held so far up rolls only once it is crushed */
#define ROUND 1.5 /* a base's spread over its feet's: about 1 for legs, and over 2 for a ball */

#define SLENDER 0.05 /* of its height: a side so narrow that a tilt of 3 degrees tips it over */

/* Past these, a factor takes longer than making a stand-in. The soft material's couples each node
 * to its neighbours' neighbours, and so fills sooner. */
enum { MOST_ELASTIC_NODES = 5000, MOST_SOFT_NODES = 2500 };

/* A sheet or a rod has a sparse factor, and a stand-in would be too thick. */
enum { THIN_ALLOWANCE = 4 };
#define THIN 1.8 /* faces for each node; there are 2 if no node is inside */

/* In the rest frame. */
static vec find_down(const model *m, bool has_pins) {
    vec gravity = normalize(vec_field(script_scene(m->script), "gravity")), usual = xyz(0, -1, 0);
    quat back = conjugate(quat_from_degrees(vec_field(m->body, "rotation")));
    vec down = rotate(back, square(gravity) > 0 ? gravity : usual);
    if (has_pins) return down;
    for (int i = 0; i < 3; i++)
        if (fabs(down.at[i]) > cos(SQUARELY * PI / 180))
            return scale(unit_axis(i), copysign(1, down.at[i]));
    return usual;
}

/* In m, as drawn: its height, or its longest side if it has pins. */
static double find_size(const specimen *s, vec down) {
    box drawn = empty_box();
    for (uint32_t i = 0; i < s->cage.nodes.count; i++) {
        vec node = s->cage.nodes.at[i];
        drawn = box_union(drawn, (box){sub(node, all(s->skin[i])), add(node, all(s->skin[i]))});
    }
    vec sides = box_size(drawn);
    if (!(smallest_of(sides) > 0)) sides = box_size(bounds_of(s->cage.nodes));
    return s->is_pinned ? largest_of(sides) : fabs(dot(sides, down));
}

/* A rope, or a strip or a sheet on its edge. It would topple however stiff it was, so it may fold.
 */
static bool is_slender(const specimen *s, vec down) {
    vec sides = box_size(bounds_of(s->cage.nodes));
    return !s->is_pinned && smallest_of(sides) < SLENDER * fabs(dot(sides, down));
}

static bool needs_stand_in(const specimen *s) {
    uint32_t count = s->cage.nodes.count, limit = s->young ? MOST_ELASTIC_NODES : MOST_SOFT_NODES;
    return count > limit * (s->boundary.triangles.count > THIN * count ? THIN_ALLOWANCE : 1);
}

/* A round base that is held where it touches would seem to buckle when it merely rolls, which no
 * stiffness prevents. So its buckling is found with more of it held. */
static bool bear(model *m, arena *memory, const specimen *s, vec down, double size,
                 double expected_sag, standing *found) {
    /* By Hertz, a ball touches as far out as where it was half of its sag above the floor. */
    footing feet = find_footing(memory, s, down, expected_sag * size / 2);
    vec gravity = scale(down, EARTH);
    statics solved;
    if (!solve_statics(memory, s, &feet, gravity, m->body->where, &solved, m->error)) return false;
    *found = (standing){solved.drop / size, solved.buckling, size, 1.5 * solved.mean_drop / size};
    if (s->is_pinned) return true;
    footing base = find_footing(memory, s, down, BASE * size);
    if (spread_of(s, &base, down) <= ROUND * spread_of(s, &feet, down)) return true;
    if (!solve_statics(memory, s, &base, gravity, m->body->where, &solved, m->error)) return false;
    found->buckling = solved.buckling;
    return true;
}

bool find_standing(model *m, const double *young, double poisson, double expected_sag,
                   standing *found) {
    const body_geometry *f = m->geometry;
    uint32_t pinned = 0;
    for (uint32_t i = 0; i < m->node_count; i++) pinned += m->is_pinned[i];
    *found = (standing){0};
    if (pinned == m->node_count) return true;

    specimen s = {.cage = f->cage,
                  .tets_at = f->tets_at,
                  .rings = f->rings,
                  .boundary = f->boundary,
                  .masses = m->masses,
                  .skin = f->skin,
                  .is_pinned = pinned ? m->is_pinned : NULL,
                  .young = young,
                  .poisson = poisson};
    vec down = find_down(m, pinned > 0);
    double size = find_size(&s, down);
    arena scratch = {0};
    if (needs_stand_in(&s)) s = make_stand_in(&scratch, &s);
    bool is_solved = bear(m, &scratch, &s, down, size, expected_sag, found);
    if (is_slender(&s, down)) found->buckling = 0;
    arena_free(&scratch);
    return is_solved;
}
