/* Finds which parties may touch what, and so the islands. Parties are swept against each other
 * along one axis, and each looks up the colliders in their tree. */
#include "base/sort.h"
#include "base/union_find.h"
#include "contact/contact.h"

enum { PAIRS_EACH = 48 };

kn_broad_phase *kn_lay_out_broad_phase(kn_arena *from, uint32_t entries, uint64_t things) {
    kn_broad_phase *placed = kn_arena_take(from, 1, sizeof *placed),
                   b = {.key_capacity = (uint32_t)(PAIRS_EACH * things)};
    b.parties = kn_arena_take(from, things, sizeof *b.parties);
    b.by_island = kn_arena_take(from, things, sizeof *b.by_island);
    b.islands = kn_arena_take(from, things, sizeof *b.islands);
    b.parents = kn_arena_take(from, things, sizeof *b.parents);
    for (int i = 0; i < 2; i++) {
        b.extents[i] = kn_arena_take(from, things, sizeof *b.extents[i]);
        b.keys[i] = kn_arena_take(from, b.key_capacity, sizeof *b.keys[i]);
    }
    kn_lay_out_collider_tree(from, entries, &b.dormant);
    b.found = kn_arena_take(from, entries, sizeof *b.found);
    b.stirred = kn_arena_take(from, entries, sizeof *b.stirred);
    if (placed) *placed = b;
    return placed;
}

/* m that something this fast may go in a step. A blow can speed a part of it up. */
static float reach_of(const kn_world *world, double seconds, const kn_box *speeds) {
    float step = (float)seconds, speed = kn_widest_gap(speeds, &(kn_box){0});
    return step * (1.5f * speed + step * kn_length(kn_vec_of(world->surroundings.gravity)));
}

static kn_extent extent_of(const double origin[3], kn_box box, float reach) {
    kn_extent e = {0};
    box = kn_box_moved(box, (kn_vec){0}, reach);
    kn_shift(e.low, origin, box.low);
    kn_shift(e.high, origin, box.high);
    return e;
}

kn_extent kn_body_extent(const kn_world *world, const kn_body *body, double seconds) {
    kn_extent e = extent_of(body->origin, body->bounds,
                            reach_of(world, seconds, &body->speeds) + body->model->thickest_skin +
                                body->model->spacing / 2);
    e.groups = body->spawned_as.groups;
    e.meets = body->spawned_as.meets;
    return e;
}

kn_extent kn_flying_extent(const kn_world *world, const kn_collider *c) {
    const kn_party *p = &c->party;
    kn_extent e = extent_of(p->origin, p->bounds,
                            reach_of(world, world->seconds, &p->speeds) + p->spacing / 2);
    e.groups = c->def.groups;
    e.meets = c->def.meets;
    return e;
}

/* ---- Parties ---- */

static void enlist(kn_broad_phase *b, kn_party *p, uint32_t who, bool may_sleep) {
    p->who = who;
    p->index = b->parents[b->party_count] = b->party_count;
    p->first_pair = p->end_pair = p->dropped = 0;
    p->stays_awake = !may_sleep;
    p->is_touching = p->needs_bvh = p->needs_flight = false;
    b->parties[b->party_count++] = p;
}

static void enlist_body(const kn_world *world, uint32_t entry) {
    kn_body *body = world->entries[entry].body;
    kn_party *p = body->party;
    kn_time_body(body, world->seconds); /* a neighbour may only just have stirred it */
    p->body = body;
    p->position = body->position;
    p->velocity = body->velocity;
    p->frame = body->frame;
    p->origin = body->origin;
    p->spacing = body->model->collides ? body->model->spacing : 0;
    p->bounds = body->bounds;
    p->speeds = body->speeds;
    enlist(world->broad_phase, p, entry, kn_is_ready_to_sleep(world, body));
}

/* Gives the count of extents. */
static uint32_t list_parties(const kn_world *world, kn_extent *extents) {
    kn_broad_phase *b = world->broad_phase;
    const kn_colliders *all = kn_colliders_of(world);
    uint32_t count = b->party_count = 0;
    for (uint32_t i = 0; i < world->entry_count; i++) {
        const kn_body *body = kn_stirred_body(world, i);
        if (!body) continue;
        enlist_body(world, i);
        if (!body->model->collides || !body->is_sound || !body->spawned_as.meets) continue;
        extents[count] = kn_body_extent(world, body, world->seconds);
        extents[count++].who = i;
    }
    for (uint32_t i = 0; i < all->mobile_count; i++) {
        kn_collider *c = &all->at[all->mobile[i]];
        if (!kn_has_mass(c)) continue;

        enlist(b, &c->party, KN_A_COLLIDER + all->mobile[i],
               kn_is_collider_ready_to_sleep(world, c));
        extents[count] = kn_flying_extent(world, c);
        extents[count++].who = c->party.who;
    }
    return count;
}

/* ---- Pairs ---- */

/* The one along which bodies are most spread out. */
static int choose_axis(const kn_extent *extents, uint32_t count) {
    double sums[3] = {0}, squares[3] = {0}, bodies = 0;
    for (const kn_extent *e = extents; e < extents + count; e++, bodies++)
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

static bool groups_meet(const kn_extent *a, uint32_t groups, uint32_t meets) {
    return (a->groups & meets) && (a->meets & groups);
}

/* A host's own engine keeps its rigid bodies out of each other, so those have no constraints. */
static bool may_collide(const kn_world *world, const kn_extent *a, const kn_extent *b) {
    const kn_collision *all = world->collision;
    if (!groups_meet(a, b->groups, b->meets)) return false;
    for (const kn_hold *h = all->holds; h < all->holds + all->hold_count; h++)
        if (h->count && ((h->body == a->who && h->other == b->who) ||
                         (h->body == b->who && h->other == a->who)))
            return false;
    return kn_party_of(world, a->who)->capacity || kn_party_of(world, b->who)->capacity;
}

static void add_pair(kn_world *world, uint32_t *count, uint32_t own, uint32_t other) {
    kn_broad_phase *b = world->broad_phase;
    const kn_party *second = own != other ? kn_party_of(world, other) : NULL;
    if (*count + 2 > b->key_capacity) {
        world->info.dropped_count++;
        return;
    }
    b->keys[0][(*count)++] = (uint64_t)kn_party_of(world, own)->index << 32 | other;
    if (second) b->keys[0][(*count)++] = (uint64_t)second->index << 32 | own;
}

/* For a plane that is tilted or moves, the tree knows only that it is everywhere. */
static bool reaches_plane(const kn_extent *e, const double position[3], const float rotation[4]) {
    kn_vec normal = kn_rotate_vec(rotation, kn_axis(1));
    double height = 0;
    for (int i = 0; i < 3; i++)
        height +=
            kn_part(normal, i) * ((kn_part(normal, i) > 0 ? e->low[i] : e->high[i]) - position[i]);
    return height <= 0;
}

/* The ground stops whatever meets its group, even a body that is in none. */
static void pair_with_colliders(kn_world *world, uint32_t *count, const kn_extent *e) {
    const kn_colliders *all = kn_colliders_of(world);
    for (uint32_t i = kn_party_of(world, e->who)->capacity ? kn_find_colliders(world, e) : 0;
         i-- > 0;) {
        const kn_collider *c = &all->at[all->found[i]];
        if (c->def.shape == KN_SHAPE_GROUND ? !(e->meets & c->def.groups)
                                            : !groups_meet(e, c->def.groups, c->def.meets))
            continue;
        if (!kn_is_plane(c) || reaches_plane(e, c->was.position, c->was.rotation) ||
            reaches_plane(e, c->def.position, c->def.rotation))
            add_pair(world, count, e->who, KN_A_COLLIDER + all->found[i]);
    }
}

/* The pieces of a cut or torn body always meet each other. */
static bool meets_itself(const kn_body *body) {
    return body->spawned_as.meets_itself || body->model->info.cut_count;
}

static uint32_t find_pairs(kn_world *world) {
    kn_broad_phase *own = world->broad_phase;
    kn_extent *listed = own->extents[0], *sorted = own->extents[1];
    uint32_t count = list_parties(world, listed), pairs = 0;
    int axis = choose_axis(listed, count);
    for (uint32_t i = 0; i < count; i++)
        own->keys[0][i] = (uint64_t)rank_of(listed[i].low[axis]) << 32 | i;
    const uint64_t *order = kn_sort(own->keys[0], own->keys[1], count);
    for (uint32_t i = 0; i < count; i++) sorted[i] = listed[(uint32_t)order[i]];

    for (const kn_extent *a = sorted; a < sorted + count; a++)
        pair_with_colliders(world, &pairs, a);
    for (const kn_extent *a = sorted; a < sorted + count; a++) {
        const kn_body *body = kn_party_of(world, a->who)->body;
        if (body && meets_itself(body)) add_pair(world, &pairs, a->who, a->who);
        double end = a->high[axis] + 3e-7 * (a->high[axis] < 0
                                                 ? -a->high[axis]
                                                 : a->high[axis]); /* they are sorted as floats */
        for (const kn_extent *b = a + 1; b < sorted + count && b->low[axis] <= end; b++)
            if (kn_extents_overlap(a, b) && may_collide(world, a, b))
                add_pair(world, &pairs, a->who, b->who);
    }
    own->pairs = kn_sort(own->keys[0], own->keys[1], pairs);
    return pairs;
}

/* ---- Islands ---- */

static void link_pairs(const kn_world *world, uint32_t count) {
    const kn_broad_phase *b = world->broad_phase;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t who = (uint32_t)b->pairs[i];
        kn_party *own = b->parties[b->pairs[i] >> 32], *other = kn_party_of(world, who);
        const kn_collider *c =
            who < KN_A_COLLIDER ? NULL : &kn_colliders_of(world)->at[who & KN_INDEX_BITS];
        if (!own->is_touching) own->first_pair = i;
        own->end_pair = i + 1;
        own->is_touching = true;
        own->needs_bvh |= !c || !kn_is_plane(c);
        own->needs_flight |= c && kn_is_round(c);
        own->stays_awake |= c && !other && c->has_moved;
        if (other) kn_join(b->parents, own->index, other->index);
    }
}

/* The pins of a body with a frame are holds too, if they may be released. */
static void link_holds(const kn_world *world) {
    const kn_collision *all = world->collision;
    for (uint32_t i = 0; i < world->broad_phase->party_count; i++) {
        const kn_body *body = world->broad_phase->parties[i]->body;
        if (!kn_has_free_nodes(body) || !body->frame || body->is_rigid) continue;
        body->party->is_touching |=
            body->has_host_pins && (body->is_pinned || body->anchors_are_stale);
        for (uint32_t k = 0; k < body->model->info.pin_count; k++)
            body->party->is_touching |=
                body->pins[k].held && body->model->data.pins.at[k].is_releasable;
    }
    for (const kn_hold *h = all->holds; h < all->holds + all->hold_count; h++) {
        if (!h->count) continue;
        kn_party *own = kn_party_of(world, h->body),
                 *other = h->other == KN_NONE ? own : kn_party_of(world, h->other);
        own->is_touching = other->is_touching = true;
        own->stays_awake |= kn_length(kn_between(h->was, h->place)) > 0;
        kn_join(world->broad_phase->parents, own->index, other->index);
    }
}

/* A set is named by its least member, so one pass can turn each parent into an island's number. */
static void list_islands(kn_broad_phase *b) {
    b->island_count = 0;
    for (uint32_t i = 0; i < b->party_count; i++) {
        if (b->parents[i] == i) b->islands[b->island_count] = (kn_island){0};
        b->parents[i] = b->parents[i] == i ? b->island_count++ : b->parents[b->parents[i]];
        b->islands[b->parents[i]].count++;
    }
    kn_party **next = b->by_island;
    for (kn_island *island = b->islands; island < b->islands + b->island_count; island++) {
        island->parties = next;
        next += island->count;
        island->count = 0;
    }
    for (uint32_t i = 0; i < b->party_count; i++) {
        kn_island *island = &b->islands[b->parents[i]];
        const kn_body *body = b->parties[i]->body;
        island->parties[island->count++] = b->parties[i];
        island->is_awake |= b->parties[i]->stays_awake;
        if (body)
            island->work +=
                (float)body->model->slot_count *
                (body->is_rigid ? 1 : (float)body->model->touching_substeps * body->quickness);
    }
}

void kn_run_broad_phase(kn_world *world) {
    const kn_colliders *all = kn_colliders_of(world);
    kn_wake_disturbed(world);
    for (uint32_t i = 0; i < all->mobile_count; i++)
        if (kn_has_mass(&all->at[all->mobile[i]]))
            kn_launch_collider(world, &all->at[all->mobile[i]]);
    kn_stir_neighbours(world);
    link_pairs(world, find_pairs(world));
    link_holds(world);
    list_islands(world->broad_phase);
}
