/* Goes through a party's pairs, and turns what touches into constraints. */
#include "contact/narrow_phase.h"

/* Of a spacing: how far things may move before a fixed normal is too far off. */
#define STRIDE 0.5f

/* An overlap that is not the solver's own, such as that of a body spawned in the ground, is let be
 * and mended gently, so that it throws nothing. */
#define FASTEST_RECOVERY 0.5f /* m/s */
#define RECOVERY_TIME 0.03f   /* s: two frames, so that the eye does not catch it */

/* m/s: the slip at which friction has dropped half of the way from static. */
#define BREAKAWAY 0.1f

/* How many times as far as its point a constraint may move a node. Among equals it is under 1.5. */
#define LONGEST_LEVER 4.0f

#define CREASE 0.05f /* of a spacing: deeper than a contact that was seen coming would be */

#define CRAWL 0.05f   /* of a ray's tolerance: a shorter move is only a tremor */
#define GRAZING 0.01f /* the sine at which a plane that is met turns a point aside unseen */

/* ---- Constraints ---- */

/* A point that pinned or heavy nodes carry could be moved only by flinging a free one, which has
 * little share in it. Such a point is taken to give more than it does, and so its contact is soft.
 */
static float inverse_mass_of(const kn_side *side, bool *is_levered) {
    float sum = 0, most = 0;
    for (uint32_t i = 0; i < side->count && !side->party->frame; i++) {
        float weight = side->weights[i], inverse_mass = side->party->velocity[side->slots[i]].w;
        sum += weight * weight * inverse_mass;
        most = kn_max(kn_abs(weight) * inverse_mass, most);
    }
    *is_levered |= most > LONGEST_LEVER * sum;
    return kn_max(sum, most / LONGEST_LEVER);
}

/* Along each of three directions. */
static kn_vec compliances_of(const kn_side *side, kn_vec arm, const kn_vec ways[3], float tick) {
    const kn_frame *f = side->party->frame;
    float sums[3], own = 0;
    kn_vec within[3];
    for (uint32_t i = 0; i < side->count; i++)
        own += side->weights[i] * side->weights[i] * f->dents[side->slots[i]].w;
    for (int k = 0; k < 3; k++) {
        kn_vec lever = kn_cross(arm, ways[k]);
        sums[k] = own + tick * (f->inverse_mass + kn_dot(lever, kn_spin_from(f, lever)));
        within[k] = kn_apply_transposed(f->axes, ways[k]);
    }
    for (uint32_t mode = 0; mode < f->mode_count; mode++) {
        kn_vec shape = {0};
        for (uint32_t i = 0; i < side->count; i++)
            shape = kn_add_scaled(shape,
                                  kn_xyz(f->shapes[(size_t)side->slots[i] * f->mode_count + mode]),
                                  side->weights[i]);
        for (int k = 0; k < 3; k++) sums[k] += kn_dot(shape, within[k]) * kn_dot(shape, within[k]);
    }
    return kn_vec_of(sums);
}

/* Makes its error `error` now, and finds how it answers to an impulse. */
static void keep(const kn_narrow_phase *n, kn_constraint *c, kn_vec error) {
    kn_party *own = n->own;
    kn_vec arms[2], sum = {0};
    c->offset = kn_sub(error, kn_error_of(c, n->time, arms));
    for (int k = 0; k < 2 && c->sides[k].party; k++) {
        c->node_inverse_masses[k] = inverse_mass_of(&c->sides[k], &c->is_levered);
        if (!c->sides[k].party->frame) continue;
        kn_vec normal = kn_is_hold(c) ? kn_axis(1) : c->normal, tangent = kn_perpendicular(normal);
        sum =
            kn_add(sum, compliances_of(&c->sides[k], arms[k],
                                       (const kn_vec[]){normal, tangent, kn_cross(normal, tangent)},
                                       n->tick));
    }
    c->normal_compliance = sum.x;
    c->tangent_compliance = kn_max(kn_max(sum.y, sum.z), kn_is_hold(c) ? sum.x : 0);
    own->may_bounce |= c->restitution > 0;
    if (own->shared_count + own->own_count == own->capacity) own->dropped++;
    else
        own->constraints[c->sides[1].party ? own->shared_count++
                                           : own->capacity - ++own->own_count] = *c;
}

static float recovery_speed(const kn_narrow_phase *n, float distance, float fastest) {
    return kn_min(distance / kn_max(RECOVERY_TIME, 2 * (float)n->world->seconds), fastest);
}

/* Bodies with free nodes bounce by their own springiness. */
static float restitution_of(const kn_touch *touch) {
    float least = 1;
    for (const kn_side *side = touch->sides; side < touch->sides + 2; side++)
        if (side->party && side->party->body)
            least = kn_min(side->party->frame ? side->party->body->model->stepping.restitution : 0,
                           least);
    return least < 1 && kn_dot(touch->velocity, touch->normal) < -0.25f ? least : 0;
}

/* Stribeck's curve. A body that is set down slips a little as it takes its weight, and were
 * friction to drop at once, it would never stop. */
static float friction_of(const kn_other *o, const kn_touch *touch) {
    kn_vec slip = kn_across(touch->velocity, touch->normal);
    float square = kn_dot(slip, slip) / (BREAKAWAY * BREAKAWAY);
    return o->friction + (o->static_friction - o->friction) / (1 + square * square);
}

/* How many ticks apart a party's velocities are found. */
static uint32_t interval_of(const kn_party *p) {
    return p->frame ? 1 : p->stride;
}

static float memory_of(const kn_touch *touch) {
    if (!touch->sides[1].party) return 0;
    float first = (float)interval_of(touch->sides[0].party),
          second = (float)interval_of(touch->sides[1].party);
    return 1 - kn_min(first, second) / kn_max(first, second);
}

static bool has_grip(const kn_side *side) {
    return side->count && side->party->body->model->data.grip.count;
}

bool kn_is_crease(const kn_narrow_phase *n, const kn_other *o, const kn_touch *touch) {
    const kn_model *model = n->own->body->model;
    kn_vec apart = kn_sub(kn_model_rest(model, touch->sides[0].slots[0]),
                          kn_model_rest(model, touch->sides[1].slots[0]));
    return touch->gap < -CREASE * o->spacing && kn_length(apart) < KN_NEIGHBOURING * o->spacing &&
           !kn_find_cached(n->own, o->key | touch->feature);
}

void kn_add_contact(const kn_narrow_phase *n, const kn_other *o, const kn_touch *touch) {
    if (!kn_may_close(n, o, touch->normal, touch->gap, touch->velocity)) return;
    kn_constraint c = {{touch->sides[0], touch->sides[1]},
                       .normal = touch->normal,
                       .memory = memory_of(touch),
                       .friction = friction_of(o, touch),
                       .restitution = restitution_of(touch),
                       .has_grip = has_grip(&touch->sides[0]) || has_grip(&touch->sides[1]),
                       .key = o->key | touch->feature};
    const kn_cached_contact *last = kn_find_cached(n->own, c.key);
    kn_vec error = last ? last->error : (kn_vec){0};
    float gap = kn_max(touch->gap, kn_min(kn_dot(error, c.normal), 0));
    c.drift = kn_add_scaled(
        touch->drift, c.normal,
        recovery_speed(n, kn_max(gap - touch->gap - touch->slop, 0), FASTEST_RECOVERY));
    n->own->deepest = kn_max(kn_min(-touch->gap, n->deepest + n->own->spacing), n->own->deepest);
    keep(n, &c, kn_add_scaled(kn_across(error, c.normal), c.normal, gap));
}

void kn_add_hold(const kn_narrow_phase *n, kn_constraint draft, kn_vec error) {
    const kn_cached_contact *last = kn_find_cached(n->own, draft.key);
    kn_vec owed = last ? last->error : (kn_vec){0}, rest = kn_sub(error, owed);
    float speed = recovery_speed(n, kn_length(rest), n->own->spacing / (float)n->world->seconds);
    draft.drift = kn_add_scaled(draft.drift, kn_unit(rest, (kn_vec){0}), -speed);
    uint32_t ticks = interval_of(draft.sides[0].party);
    const kn_party *other = draft.sides[1].party;
    if (other && interval_of(other) < ticks) ticks = interval_of(other);
    draft.friction *= (float)ticks * n->tick;
    keep(n, &draft, owed);
}

/* The plane at the nearest point is a wall that is not there, if the point will pass beside what it
 * is nearest to: a corner, or the join of two tiles. So it goes on as far as is free, and looks
 * again. */
kn_vec kn_look_ahead(kn_clearance_finder *find, const void *shape, const kn_ray *ray,
                     kn_clearance *clear) {
    float length = kn_length(ray->move), floor = kn_min(ray->thickness, ray->radius), share = 0;
    float distance = clear->distance, least = kn_min(distance, ray->thickness);
    kn_vec nearest = kn_add_scaled(ray->from, clear->normal, -distance);
    for (int round = 0; round < 3 && length > CRAWL * ray->tolerance && share < 1; round++) {
        float closing = -kn_dot(clear->normal, ray->move);
        if (closing < GRAZING * length ||
            clear->distance - closing >= ray->thickness + ray->tolerance ||
            distance < floor + (round ? ray->tolerance : -ray->tolerance))
            break;
        share += (distance - floor + ray->tolerance) / length;
        kn_vec place = kn_add_scaled(ray->from, ray->move, share);
        kn_clearance ahead;
        float reach = ray->radius + 2 * (kn_abs(distance) - kn_min(floor, 0) + ray->tolerance);
        if (!find(shape, place, reach, &ahead)) break;
        distance = ahead.distance;
        nearest = kn_add_scaled(place, ahead.normal, -distance);
        *clear = ahead;
        clear->distance = kn_max(distance - share * kn_dot(ahead.normal, ray->move), least);
    }
    return nearest;
}

/* ---- Pairs ---- */

static kn_other view_body(const kn_party *from, kn_party *p) {
    float friction = kn_sqrtf(from->body->spawned_as.friction * p->body->spawned_as.friction);
    return (kn_other){p,
                      NULL,
                      &p->bvh,
                      (uint64_t)p->who << 32,
                      kn_between(from->origin, p->origin),
                      {0, 0, 0, 1},
                      .friction = friction,
                      .static_friction = friction,
                      .spacing = kn_min(from->spacing, p->spacing),
                      .sweep = kn_widest_gap(&from->speeds, &p->speeds)};
}

/* Its `sweep` is that of a second. False if the pair is the other party's to find. */
static bool view_other(const kn_world *world, const kn_party *p, uint32_t pair, float time,
                       kn_other *o) {
    uint32_t who = (uint32_t)world->broad_phase->pairs[pair];
    kn_party *other = kn_party_of(world, who);
    if (other && !kn_owns_pair(p, other)) return false;
    *o = other && other->body && p->body ? view_body(p, other)
                                         : kn_view_collider(world, p, who & KN_INDEX_BITS, time);
    return true;
}

float kn_refreshes_needed(const kn_world *world, const kn_party *p, float time) {
    float rate = 0;
    kn_other o;
    for (uint32_t i = p->first_pair; i < p->end_pair && p->capacity; i++)
        if (view_other(world, p, i, time, &o)) rate = kn_max(o.sweep / (STRIDE * o.spacing), rate);
    return rate * (float)world->seconds;
}

static void collide(const kn_narrow_phase *n, const kn_other *o) {
    if (o->party && !o->party->is_sound) return;
    if (!n->own->body) kn_collide_rigidly(n, o);
    else if (n->own->bvh.is_sheet && kn_is_fine_mesh(o)) kn_drape_over_mesh(n, o);
    else if (o->collider) kn_collide_with_collider(n, o);
    else if (n->own->bvh.is_sheet && o->bvh->is_sheet) kn_collide_sheets(n, o);
    else kn_collide_with_body(n, o);
}

void kn_refresh_constraints(const kn_world *world, kn_party *p, uint32_t tick,
                            uint32_t tick_count) {
    float seconds = (float)(world->seconds / tick_count), left = (float)(tick_count - tick);
    kn_narrow_phase n = {world, p, seconds * (float)tick, seconds, .deepest = p->deepest};
    if (tick == 0) kn_open_cache(p);
    else kn_store_constraints(p, n.time);

    /* What is left of the step is cut evenly. */
    float longest = kn_max((float)tick_count / kn_refreshes_needed(world, p, n.time), 1);
    uint32_t parts = longest < left ? 1 + (uint32_t)(left / longest) : 1,
             ticks = (tick_count - tick + parts - 1) / parts;
    p->next_refresh = tick + ticks;
    n.horizon = seconds * (float)ticks;
    p->deepest = 0;
    p->may_bounce = p->stays_emerging = false;
    if (!p->is_sound) return;
    if (p->body) kn_add_holds(&n);
    kn_other o;
    for (uint32_t i = p->first_pair; i < p->end_pair; i++) {
        if (!view_other(world, p, i, n.time, &o)) continue;
        o.sweep *= n.horizon;
        collide(&n, &o);
    }
    kn_find_plain_runs(p);
}
