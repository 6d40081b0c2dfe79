/* Physics-oriented interpolation, after Kondo, Kanai and Anjyo: the body starts in one key with the
 * next as its rest shape, and relaxes, losing its velocity at each step.
 *
 * Ripples go at once and long bends take far longer, so the steps lengthen as it goes. They are
 * timed afterwards, by the distance that each covers. */
#include "bake/direction/interpolation.h"

#include "base/rigid.h"

#include <string.h>

/* These two are changes of the deformation gradient, as change_between measures them. */
#define SHORT_STEP 0.07 /* after which the next is longer */
#define SPACING 0.12    /* from one stored shape to the next: a chord then loses 0.4% of a volume */
#define ARRIVED 0.002   /* of the way */
#define PIN_WEIGHT 1e7  /* a narrow clamp must outweigh a long lever */

enum { MOST_STEPS = 300 };

static double distance_between(const model *m, const vec *a, const vec *b) {
    double sum = 0;
    for (uint32_t i = 0; i < m->node_count; i++) sum += m->masses[i] * square(sub(a[i], b[i]));
    return sqrt(sum / m->data.cage.at->mass);
}

double lay_shape_over(const model *m, vec *moved, const vec *other) {
    double *weights = NEW(m->scratch, double, m->node_count);
    for (uint32_t i = 0; i < m->node_count; i++)
        weights[i] = m->masses[i] * (1 + PIN_WEIGHT * m->is_pinned[i]);
    rigid_motion over = fit_rigidly(moved, other, weights, m->node_count, (quat){.w = 1});
    for (uint32_t i = 0; i < m->node_count; i++) moved[i] = move_rigidly(&over, moved[i]);
    arena_release(m->scratch, weights);
    return distance_between(m, moved, other);
}

/* A fourth-power mean over the volume: near the worst tet, but not ruled by one sliver. */
static double change_between(const relaxer *r, const vec *a, const vec *b) {
    double sum = 0, volume = 0;
    for (uint32_t i = 0; i < r->shape.tets.count; i++) {
        const uint32_t *node = r->shape.tets.at[i].node;
        mat moves;
        for (int k = 0; k < 3; k++)
            moves.column[k] = sub(sub(a[node[k + 1]], b[node[k + 1]]), sub(a[node[0]], b[node[0]]));
        mat change = multiply(&moves, &r->inverses[i]);
        double size =
            (square(change.column[0]) + square(change.column[1]) + square(change.column[2])) / 2;
        sum += r->volumes[i] * size * size;
        volume += r->volumes[i];
    }
    return sqrt(sqrt(sum / volume));
}

static bool set_drag(const model *m, relaxer *r, double rate) {
    for (uint32_t i = 0; i < m->node_count; i++)
        r->drag[i] = rate * m->masses[i] * m->data.cage.at->volume / m->data.cage.at->mass;
    return refresh(r);
}

static void append(const model *m, in_between_list *shapes, const vec *places) {
    in_between last = shapes->at[shapes->count - 1],
               next = {arena_copy(m->scratch, places, m->node_count, sizeof(vec)), 0};
    next.progress = last.progress + lay_shape_over(m, next.places, last.places);
    PUSH(m->scratch, *shapes, next);
}

/* Leaves `goal` laid over where it ends, and `left` as the distance to that. */
static bool flow(model *m, vec *goal, in_between_list *shapes, double *left) {
    relaxer *r = prepare_relaxer(m, goal, shapes->at[shapes->count - 1].places);
    double volume = m->data.cage.at->volume,
           size = length(box_size(bounds_of(m->geometry->cage.nodes)));
    double rate = 30 / pow(volume / m->node_count, 2.0 / 3), least_rate = 1e-6 / (size * size),
           way = *left;
    if (!r || !set_drag(m, r, rate)) return false;
    vec *now = r->shape.nodes.at, *stored = arena_copy(m->scratch, now, m->node_count, sizeof(vec));
    for (int step = 0; step<MOST_STEPS && * left> ARRIVED * way; step++) {
        improve(r);
        double change = change_between(r, now, r->anchors);
        if (change > SHORT_STEP / 2) improve(r); /* a straight step round a bend stretches it */
        if (change_between(r, now, stored) > SPACING - change / 2) {
            append(m, shapes, now);
            memcpy(stored, now, m->node_count * sizeof *now);
        }
        memcpy(r->anchors, now, m->node_count * sizeof *now);
        *left = lay_shape_over(m, goal, now);
        if (change > SHORT_STEP / 2) continue;
        if (rate < least_rate) break;
        if (!set_drag(m, r, rate /= change < SHORT_STEP / 8 ? 8 : 3)) return false;
    }
    return true;
}

/* Rotates the shapes little by little, so that the last lies as its key was posed. */
static void rotate_to_key(const model *m, const vec *key, const in_between *first,
                          const in_between *end) {
    rigid_motion whole = fit_rigidly(end[-1].places, key, m->masses, m->node_count, (quat){.w = 1});
    vec rotation = scale(normalize(whole.rotation.axis),
                         2 * atan(length(whole.rotation.axis) / whole.rotation.w));
    for (const in_between *own = first; own < end; own++) {
        rigid_motion part = {quat_from_rotation_vector(scale(rotation, own->progress)), whole.from,
                             mix(whole.from, whole.to, own->progress)};
        for (uint32_t i = 0; i < m->node_count; i++)
            own->places[i] = move_rigidly(&part, own->places[i]);
    }
}

bool relax_towards(model *m, const vec *goal, in_between_list *shapes, bool *arrives) {
    uint32_t first = shapes->count - 1;
    vec *laid = arena_copy(m->scratch, goal, m->node_count, sizeof(vec));
    double way = lay_shape_over(m, laid, shapes->at[first].places), left = way;
    shapes->at[first].progress = 0;
    if (way > 1e-7 * m->data.cage.at->radius && !flow(m, laid, shapes, &left)) return false;
    *arrives = left < 0.05 * way + 1e-6 * m->data.cage.at->radius;
    append(m, shapes, laid);
    double total = shapes->at[shapes->count - 1].progress + 1e-300;
    for (uint32_t i = first; i < shapes->count; i++) shapes->at[i].progress /= total;
    shapes->at[shapes->count - 1].progress = 1;
    if (!m->data.pins.count)
        rotate_to_key(m, goal, shapes->at + first + 1, shapes->at + shapes->count);
    return true;
}
