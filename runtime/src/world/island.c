/* Steps one island, tick by tick.
 *
 * In a tick, each party on its own finishes the last tick and finds its velocities. Those that are
 * due then refresh their constraints. Last, the constraints between parties are swept on one
 * thread, in order. So threads meet once or twice in a tick, and never change a bit. */
#include "direction/direction.h"
#include "world/world.h"

enum {
    FEWEST_TICKS = 4, /* in contact: one sweep does not settle even two soft bodies */
    FRAME_TICKS =
        32, /* a frame's only stiffness against contact is its mass over the tick's square */
    EASY_RATIO = 4,  /* of masses: what those ticks bear with no give that shows */
    MOST_TICKS = 256 /* for speed or for masses; a body's own substeps may be more */
};

typedef struct island_step {
    const kn_world *world;
    const kn_island *island;
    const kn_threads *threads;
    uint32_t tick, tick_count;
    float seconds; /* in a tick */
    void (*stage)(const struct island_step *s, kn_party *p);
} island_step;

static kn_entry *entry_of(const island_step *s, const kn_party *p) {
    return &s->world->entries[p->who];
}

/* ---- How many ticks ---- */

/* None is longer than it was baked to be. A frame's count stays a power of two. */
static uint32_t substeps_of(const kn_party *p) {
    const kn_body *body = p->body;
    if (!kn_has_free_nodes(body) || body->is_rigid) return 1;
    uint32_t baked =
        p->is_touching ? body->model->touching_substeps : body->model->stepping.substeps;
    if (kn_workload(body) == 1) return baked;
    uint32_t needed = 1 + (uint32_t)(baked * kn_workload(body) * (1 - 1e-6)), count = 1;
    while (count < needed) count *= 2;
    return p->frame ? count : needed;
}

/* A tick is as long at any step, since a bounce must be over within one. */
static float lengthening_of(const kn_world *world) {
    return (float)(world->seconds / world->blob->info.step);
}

static float ticks_wanted(const kn_world *world, const kn_party *p) {
    float longer = lengthening_of(world);
    if (!p->is_touching && p->body && p->body->is_rigid) return FEWEST_TICKS * longer;
    if (!p->is_touching)
        return p->frame && (!p->body || kn_has_free_nodes(p->body)) ? FRAME_TICKS * longer : 1;
    float ticks = p->frame || kn_follows_pose(p->body) ? FRAME_TICKS : FEWEST_TICKS;
    return kn_min(kn_max(kn_refreshes_needed(world, p, 0), kn_max(ticks * longer, 2)),
                  MOST_TICKS * kn_max(longer, 1));
}

/* A light frame between a heavy one and the floor is a spring, whose stiffness is its own mass over
 * the square of a tick. */
static float ticks_for_masses(const kn_island *island) {
    float lightest = 1e30f, heaviest = 0;
    for (kn_party *const *p = island->parties; p < island->parties + island->count; p++) {
        if (!(*p)->frame || ((*p)->body && (*p)->body->is_pinned)) continue;
        float mass =
            (*p)->body ? (float)(*p)->body->model->info.mass : 1 / (*p)->frame->inverse_mass;
        lightest = kn_min(mass, lightest);
        heaviest = kn_max(mass, heaviest);
    }
    return kn_min(FRAME_TICKS * kn_sqrtf(heaviest / (EASY_RATIO * lightest)), MOST_TICKS);
}

/* It is a multiple of the greatest count of substeps, so that the costliest body takes no more than
 * it must. If others have fewer, a multiple of 4 leaves them some choice. Frames have none, and
 * their counts are powers of two. */
static uint32_t count_ticks(const kn_world *world, const kn_island *island) {
    uint32_t most = 1, fixed = 1;
    float wanted = island->count > 1 ? ticks_for_masses(island) * lengthening_of(world) : 1;
    for (kn_party *const *p = island->parties; p < island->parties + island->count; p++) {
        uint32_t own = substeps_of(*p);

        wanted = kn_max(ticks_wanted(world, *p), wanted);
        if (own > most) most = own;
        if ((*p)->frame && own > fixed) fixed = own;
    }
    for (uint32_t i = 0; i < island->count && fixed < 4 && most > 4; i++)
        if (substeps_of(island->parties[i]) > 1 && 2 * substeps_of(island->parties[i]) <= most + 3)
            fixed = 4;
    most = (most + fixed - 1) / fixed * fixed;
    return most * (uint32_t)kn_max(wanted / (float)most + 0.75f, 1);
}

static uint32_t stride_of(const kn_party *p, uint32_t tick_count) {
    uint32_t stride = tick_count / substeps_of(p);
    while (tick_count % stride) stride--;
    return stride;
}

/* ---- Stages, each for one party ---- */

static kn_sweep sweep_of(const island_step *s, uint32_t ticks_done, bool is_shared) {
    return (kn_sweep){s->seconds * (float)ticks_done, s->seconds,
                      KN_FASTEST * (float)s->world->seconds, is_shared};
}

/* What nothing moves has the last word. */
static void finish_tick(const island_step *s, kn_party *p) {
    kn_sweep sweep = sweep_of(s, s->tick, false);
    if (p->is_touching) kn_solve_constraints(&p, 1, &sweep);
    if (p->frame) kn_end_tick(p->frame, s->seconds);
    p->lead = 0;
}

static void begin_tick(const island_step *s, kn_party *p) {
    if (s->tick > 0) finish_tick(s, p);
    bool begins_substep = s->tick % p->stride == 0;
    if (begins_substep) p->lag = 0;
    p->opens = begins_substep || p->frame;
    if (!p->body) return;
    if (s->tick == 0) kn_begin_body_step(s->world, entry_of(s, p), s->tick_count);
    else if (begins_substep) kn_end_body_substep(entry_of(s, p));
    /* A node that contact holds would seem fast between its forces and the sweep that meets them.
     */
    if (p->is_wanted && !p->frame) kn_take_snapshot(p);
    kn_begin_body_tick(entry_of(s, p), s->tick);
    if (p->is_wanted && p->frame) kn_take_snapshot(p);
}

static void refresh(const island_step *s, kn_party *p) {
    if (p->next_refresh == s->tick) kn_refresh_constraints(s->world, p, s->tick, s->tick_count);
}

static void store_contacts(const island_step *s, kn_party *p) {
    if (p->is_touching && p->capacity) kn_store_constraints(p, (float)s->world->seconds);
    kn_close_cache(p, s->world->seconds);
}

static void end_step(const island_step *s, kn_party *p) {
    p->is_emerging &= p->is_touching;
    if (!p->is_touching) p->deepest = 0;
    if (!p->body) {
        kn_land_collider(&kn_colliders_of(s->world)->at[p->who & KN_INDEX_BITS]);
        return;
    }
    kn_end_body_substep(entry_of(s, p));
    kn_end_body_step(entry_of(s, p));
}

/* ---- Sharing them out ---- */

static bool has_own_threads(const island_step *s, const kn_party *p) {
    return s->threads && p->body && p->body->model->slot_count >= KN_LARGE_BODY;
}

static void run_parties(void *context, uint32_t first, uint32_t end) {
    const island_step *s = context;
    bool is_irregular = s->threads && !kn_floats_are_regular();
    for (kn_party *const *p = s->island->parties + first; p < s->island->parties + end; p++) {
        if (has_own_threads(s, *p)) continue;
        if (is_irregular && (*p)->body) entry_of(s, *p)->is_irregular = true;
        s->stage(s, *p);
    }
}

static void run_stage(island_step *s, void stage(const island_step *, kn_party *)) {
    uint32_t small = s->island->count;
    s->stage = stage;
    for (uint32_t i = 0; i < s->island->count && s->threads; i++) {
        if (!has_own_threads(s, s->island->parties[i])) continue;
        stage(s, s->island->parties[i]);
        small--;
    }
    if (s->threads && small > 1) kn_run_in_parallel(s->threads, run_parties, s, s->island->count);
    else run_parties(s, 0, s->island->count);
}

/* Marks who must take a snapshot in this tick. False if no party is due. */
static bool plan_refresh(const island_step *s) {
    const kn_island *island = s->island;
    bool is_due = false;
    for (uint32_t i = 0; i < island->count; i++) island->parties[i]->is_wanted = false;
    for (kn_party *const *p = island->parties; p < island->parties + island->count; p++) {
        if ((*p)->next_refresh != s->tick) continue;
        is_due = (*p)->is_wanted = true;
        for (uint32_t i = (*p)->first_pair; i < (*p)->end_pair; i++) {
            kn_party *other = kn_party_of(s->world, (uint32_t)s->world->broad_phase->pairs[i]);
            if (other && kn_owns_pair(*p, other)) other->is_wanted = true;
        }
    }
    return is_due;
}

static void run_tick(island_step *s) {
    const kn_island *island = s->island;
    bool is_due = plan_refresh(s);
    run_stage(s, begin_tick);
    if (is_due) run_stage(s, refresh);
    for (kn_party *const *p = island->parties; p < island->parties + island->count; p++) {
        (*p)->lag = s->seconds * (float)(s->tick % (*p)->stride + 1);
        (*p)->lead = s->seconds;
        if (is_due) (*p)->is_emerging = (*p)->stays_emerging;
        if ((*p)->frame) kn_begin_tick((*p)->frame, s->seconds);
    }
    kn_sweep sweep = sweep_of(s, s->tick + 1, true);
    kn_solve_constraints(island->parties, island->count, &sweep);
}

void kn_step_island(const kn_world *world, const kn_island *island, const kn_threads *threads) {
    island_step s = {world, island, threads, 0, count_ticks(world, island)};
    s.seconds = (float)(world->seconds / s.tick_count);
    for (kn_party *const *p = island->parties; p < island->parties + island->count; p++) {
        (*p)->stride = stride_of(*p, s.tick_count);
        (*p)->next_refresh = (*p)->is_touching && (*p)->capacity ? 0 : KN_NONE;
        (*p)->shared_count = (*p)->own_count = 0;
        (*p)->lead = 0;
        if ((*p)->body)
            entry_of(&s, *p)->stepper.threads = has_own_threads(&s, *p) ? threads : NULL;
    }
    for (; s.tick < s.tick_count; s.tick++) run_tick(&s);
    run_stage(&s, finish_tick);
    run_stage(&s, store_contacts);
    run_stage(&s, end_step);
}
