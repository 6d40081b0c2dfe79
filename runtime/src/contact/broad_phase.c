/* Finds which bodies may meet what, by sweeping their boxes along one axis; and so which may sleep.
 */
#include "base/sort.h"
#include "base/union_find.h"
#include "contact/narrow_phase.h"
#include "material/elastic/elastic.h"

#define STILL 5e-4f       /* of a body's radius, in a second */
#define TIME_TO_SLEEP 0.5 /* s of that before it sleeps */
#define JOSTLED 6.0f /* of STILL, for a body with contacts: they are not solved to the last bit */
#define UNSUPPORTED 1e-3f /* of STILL, for a body that nothing holds up: it may be drifting */

static float top_speed(const kn_body *body) {
    return kn_widest_gap(&body->speeds, &(kn_box){0});
}

static kn_extent extent_of(const double origin[3], kn_box box, uint32_t who) {
    kn_extent e = {.who = who};
    kn_shift(e.low, origin, box.low);
    kn_shift(e.high, origin, box.high);
    return e;
}

static uint32_t list_extents(const kn_world *world, kn_extent *extents) {
    float step = (float)world->blob->info.step,
          fall = kn_length(kn_vec_of(world->blob->info.gravity)) * step;
    uint32_t count = 0;
    for (uint32_t i = 0; i < world->entry_count; i++) {
        const kn_body *body = world->entries[i].body;
        if (!kn_can_collide(body) || !body->is_sound || !body->spawned_as.meets) continue;
        float reach = step * (1.5f * top_speed(body) + fall) + body->model->thickest_skin +
                      0.25f * kn_spacing(body);
        extents[count] = extent_of(body->origin, kn_box_moved(body->bounds, (kn_vec){0}, reach), i);
        extents[count].groups = body->spawned_as.groups;
        extents[count++].meets = body->spawned_as.meets;
    }
    for (uint32_t i = 0; i < world->collider_count; i++) {
        const kn_collider *c = &world->colliders[i];
        if (!c->is_used || c->def.shape == KN_SHAPE_GROUND) continue;
        extents[count] = extent_of(c->was.position, kn_collider_reach(c), KN_A_COLLIDER + i);
        extents[count].groups = c->def.groups;
        extents[count++].meets = c->def.meets;
    }
    return count;
}

/* The one along which bodies are most spread out. */
static int choose_axis(const kn_extent *extents, uint32_t count) {
    double sums[3] = {0}, squares[3] = {0}, bodies = 0;
    for (const kn_extent *e = extents; e < extents + count && e->who < KN_A_COLLIDER; e++, bodies++)
        for (int k = 0; k < 3; k++) {
            double offset = e->low[k] - extents->low[k];
            sums[k] += offset;
            squares[k] += offset * offset;
        }
    int axis = 0;
    for (int k = 1; k < 3; k++)
        if (bodies * squares[k] - sums[k] * sums[k] >
            bodies * squares[axis] - sums[axis] * sums[axis])
            axis = k;
    return axis;
}

/* Rises with the value. */
static uint32_t rank_of(double value) {
    uint32_t bits;
    memcpy(&bits, &(float){kn_within(value, 1e38) ? (float)value : 0}, sizeof bits);
    return bits >> 31 ? ~bits : bits | 1u << 31;
}

static bool may_collide(const kn_world *world, const kn_extent *a, const kn_extent *b) {
    if ((a->who & b->who & KN_A_COLLIDER) ||
        !kn_groups_meet(a->groups, a->meets, b->groups, b->meets))
        return false;
    for (const kn_hold *h = world->holds; h < world->holds + world->hold_count; h++)
        if (h->count && ((h->body == a->who && h->other == b->who) ||
                         (h->body == b->who && h->other == a->who)))
            return false;
    return true;
}

static uint32_t add_pair(kn_world *world, uint32_t count, uint32_t a, uint32_t b) {
    if (count + 2 > world->key_capacity) {
        world->info.dropped_count++;
        return count;
    }
    if (a < KN_A_COLLIDER) world->keys[0][count++] = (uint64_t)a << 32 | b;
    if (b < KN_A_COLLIDER && a != b) world->keys[0][count++] = (uint64_t)b << 32 | a;
    return count;
}

static uint32_t find_pairs(kn_world *world) {
    kn_extent *listed = world->extents[0], *sorted = world->extents[1];
    uint32_t count = list_extents(world, listed), pairs = 0;
    int axis = choose_axis(listed, count), u = (axis + 1) % 3, v = (axis + 2) % 3;
    for (uint32_t i = 0; i < count; i++)
        world->keys[0][i] = (uint64_t)rank_of(listed[i].low[axis]) << 32 | i;
    const uint64_t *order = kn_sort(world->keys[0], world->keys[1], count);
    for (uint32_t i = 0; i < count; i++) sorted[i] = listed[(uint32_t)order[i]];

    for (const kn_extent *a = sorted; a < sorted + count; a++) {
        const kn_body *body = a->who < KN_A_COLLIDER ? world->entries[a->who].body : NULL;
        if (body && (body->spawned_as.meets_itself || body->model->info.cut_count))
            pairs = add_pair(world, pairs, a->who, a->who);
        double end = a->high[axis] + 3e-7 * (a->high[axis] < 0
                                                 ? -a->high[axis]
                                                 : a->high[axis]); /* they are sorted as floats */
        for (const kn_extent *b = a + 1; b < sorted + count && b->low[axis] <= end; b++)
            if (((a->low[u] <= b->high[u]) & (b->low[u] <= a->high[u]) & (a->low[v] <= b->high[v]) &
                 (b->low[v] <= a->high[v])) &&
                may_collide(world, a, b))
                pairs = add_pair(world, pairs, a->who, b->who);
    }
    world->pairs = kn_sort(world->keys[0], world->keys[1], pairs);
    return pairs;
}

static bool is_driven(const kn_world *world, const kn_body *body) {
    const kn_scene_data *scene = &world->blob->data;
    const kn_model_data *data = &body->model->data;
    double time = kn_body_time(body, 0);
    for (uint32_t i = 0; i < data->muscles.count; i++)
        if (body->muscles[i].gain != 0 &&
            (body->muscles[i].tempo != 0 || body->muscles[i].effort != body->muscles[i].gain))
            return true;
    return !scene->scene.at->sleeps || scene->wind.count ||
           (data->keys.count &&
            (data->keyframes.at->period > 0 ||
             time <= data->keys.at[data->keys.count - 1].time + TIME_TO_SLEEP)) ||
           (data->waypoints.count &&
            (data->trajectory.at->period > 0 ||
             time <= data->waypoints.at[data->waypoints.count - 1].time + TIME_TO_SLEEP));
}

static bool is_ready_to_sleep(const kn_world *world, kn_body *body) {
    if (!kn_can_collide(body)) return false;
    kn_body_contacts *c = body->contacts;
    bool is_supported = body->is_pinned || c->ground_load.linear.y > 0;
    bool is_still = top_speed(body) < STILL *
                                          (c->cache_count ? JOSTLED
                                           : is_supported ? 1
                                                          : UNSUPPORTED) *
                                          body->model->data.cage.at->radius &&
                    !is_driven(world, body);
    bool has_waited = body->still_steps * body->model->step >= TIME_TO_SLEEP;
    body->still_steps = is_still ? body->still_steps + !has_waited : 0;
    return is_still && has_waited;
}

static void read_pairs(kn_world *world, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        uint32_t own = (uint32_t)(world->pairs[i] >> 32), other = (uint32_t)world->pairs[i];
        kn_entry *entry = &world->entries[own];
        if (entry->activity == KN_ALONE) entry->first_pair = i;
        entry->end_pair = i + 1;
        entry->activity = KN_IN_CONTACT;
        if (other < KN_A_COLLIDER) kn_join(world->parents, own, other);
        else if (world->colliders[other & KN_INDEX_BITS].has_moved) entry->stays_awake = true;
    }
    for (const kn_hold *h = world->holds; h < world->holds + world->hold_count; h++) {
        if (!h->count) continue;
        uint32_t other = h->other == KN_NONE ? h->body : h->other;
        world->entries[h->body].activity = world->entries[other].activity = KN_IN_CONTACT;
        world->entries[h->body].stays_awake |= kn_length(kn_between(h->was, h->place)) > 0;
        kn_join(world->parents, h->body, other);
    }
}

/* Whether it needs the solver even if it meets nothing else. */
static bool leans_on_solver(const kn_world *world, const kn_body *body) {
    if (kn_solver_of(body)) return kn_solver_of(body)->has_outer;
    return kn_solidity(body) > 0 && world->blob->info.has_ground && body->is_sound;
}

bool kn_run_broad_phase(kn_world *world) {
    kn_entry *entries = world->entries;
    for (uint32_t i = 0; i < world->entry_count; i++) {
        entries[i].stays_awake = !is_ready_to_sleep(world, entries[i].body);
        entries[i].activity = KN_ALONE;
        entries[i].first_pair = entries[i].end_pair = 0;
        world->parents[i] = i;
    }
    read_pairs(world, find_pairs(world));
    for (uint32_t i = 0; i < world->entry_count; i++)
        entries[kn_root_of(world->parents, i)].stays_awake |= entries[i].stays_awake;

    bool has_pairs = false;
    for (uint32_t i = 0; i < world->entry_count; i++) {
        const kn_body *body = entries[i].body;
        if (!entries[kn_root_of(world->parents, i)].stays_awake) entries[i].activity = KN_ASLEEP;
        else if (body && leans_on_solver(world, body)) entries[i].activity = KN_IN_CONTACT;
        has_pairs |= entries[i].activity == KN_IN_CONTACT;
    }
    return has_pairs;
}

void kn_find_islands(kn_world *world) {
    kn_entry *entries = world->entries;
    for (uint32_t i = 0; i < world->entry_count; i++) {
        world->parents[i] = i;
        entries[i].next = KN_NONE;
    }
    for (uint32_t i = 0; i < world->entry_count; i++) {
        if (entries[i].activity != KN_IN_CONTACT) continue;
        kn_body_contacts *own = entries[i].body->contacts;
        own->is_emerging = own->stays_emerging;
        world->info.dropped_count += own->dropped;
        for (uint32_t k = 0, last = i; k < own->count; k++) {
            uint32_t other = (uint32_t)(own->constraints[k].key >> 32);
            if (other == last || other >= KN_A_SUPPORT) continue;
            last = other;
            if (other >= KN_A_HOLD) other = world->holds[other & KN_INDEX_BITS].other;
            if (other < KN_A_COLLIDER) kn_join(world->parents, i, other);
        }
    }
    for (uint32_t i = world->entry_count; i-- > 0;) {
        uint32_t root = world->parents[i] = kn_root_of(world->parents, i);
        if (root == i) continue;
        entries[i].next = entries[root].next;
        entries[root].next = i;
    }
}
