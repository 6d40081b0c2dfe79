/* Random calls, with floating-point traps on, and from several threads. KNEAD_SOAK is the seconds
 * of processor time to go on for, past the first few scenes. */
#define _GNU_SOURCE
#include "base/table.h"
#include "cli/pool.h"
#include "support/everything.h"
#include "support/kinds.h"
#include "support/random_calls.h"
#include "support/testing.h"

#include <fenv.h>
#include <stdlib.h>
#include <time.h>

enum { BLOBS = 8, BODIES = 8, CALLS = 150, USUAL_SCENES = 6 };

#ifdef __GLIBC__
#define SET_TRAPS(are_on)                                                                          \
    ((are_on) ? feenableexcept : fedisableexcept)(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW)
#else
#define SET_TRAPS(are_on) (void)(are_on)
#endif

static void bake_blobs(const kn_blob *blobs[BLOBS + 1]) {
    const char *bodies = TEXT("%s, %s", brick(SOFT, "cutting = { cuts = 2 }"), shelf(EXPLICIT));
    for (kind k = 0; k < KINDS; k++)
        bodies = TEXT("%s, %s", bodies, brick(k, TEXT("position = { %d, 0, 0 }", 1 + k)));
    const session all[BLOBS] = {open_crowd(ON_GROUND, brick(SOFT, "")),
                                open_crowd("step = 1 / 90", bodies),
                                open_every_rig(2, "kn.elastic {}"),
                                open_every_gait(2),
open_every_matter(30),
                                open_every_weave(2, ""),
                                open_every_puppet(50, "mode = 'anchored'"),
                                open_everything_with(5, 2, 2, DIRECTED_ELASTIC)};
    for (int i = 0; i < BLOBS; i++) blobs[i] = all[i].blob;
    blobs[BLOBS] = NULL;
}

static kn_world *create(const kn_blob *blob, kn_threads threads) {
    kn_world_def def = kn_default_world_def(blob);
    def.threads = threads;
    def.pair_room = 5;
    return kn_world_create(&def, NULL);
}

static void make_a_call(caller *c) {
    kn_body_id ids[BODIES] = {{0}};
    uint32_t count = kn_world_read_bodies(c->world, ids, BODIES);
    if (draw_below(c, 2)) call_on_world(c);
    else call_on_body(c, ids[draw_below(c, count)]);
}

static void copy(const caller *from, caller *to) {
    size_t size = kn_world_save(from->world, NULL, 0);
    void *saved = malloc(size);
    kn_error error = {0};
    kn_world_save(from->world, saved, size);
    kn_world_restore(to->world, saved, size, from->blobs, &error);
    free(saved);
    assert_string_equal(error.message, "");
    *to = (caller){to->world, from->blobs, from->luck, from->hold, from->collider};
}

/* The twin is on threads, has done other things, and is restored from the first now and then. */
static void play(const kn_blob *const *blobs, uint64_t seed, kn_threads threads) {
    caller first = {create(*blobs, (kn_threads){0}), blobs, seed << 32},
           twin = {create(*blobs, threads), blobs, ~first.luck};
    for (int round = 0; round < 4; round++) {
        for (int i = 0; i < CALLS / 5; i++) make_a_call(&twin);
        copy(&first, &twin);
        for (int i = 0; i < CALLS; i++) {
            make_a_call(&first);
            make_a_call(&twin);
            if (kn_world_hash(first.world) != kn_world_hash(twin.world))
                fail_msg("the twins part in call %d of round %d of scene %d", i, round, (int)seed);
        }
    }
    kn_world_destroy(first.world);
    kn_world_destroy(twin.world);
}

TEST(a_restored_twin_keeps_step_and_nothing_traps) {
    const kn_blob *blobs[BLOBS + 1];
    const char *wanted = getenv("KNEAD_SOAK");
    clock_t end = clock() + CLOCKS_PER_SEC * (wanted ? strtol(wanted, NULL, 10) : 0);
    bake_blobs(blobs);
    SET_TRAPS(true); /* the pool's threads inherit them */
    kn_threads threads = pool_open(2);
    uint64_t seed = 0;
    for (; seed < USUAL_SCENES || clock() < end; seed++) play(blobs, seed, threads);
    pool_close(threads);
    SET_TRAPS(false);
    if (wanted) print_message("%d scenes\n", (int)seed);
}

typedef struct crowd {
    caller callers[BODIES];
    kn_body_id ids[BODIES];
} crowd;

static void call_on_each(void *context, uint32_t first, uint32_t end) {
    crowd *all = context;
    for (uint32_t i = first; i < end; i++) {
        for (int k = 0; k < 8; k++) call_on_body(&all->callers[i], all->ids[i]);
        kn_hold_release(all->callers[i].world, all->callers[i].hold);
        kn_world_destroy(create(*all->callers[i].blobs, (kn_threads){0})); /* they share its blob */
    }
}

TEST(calls_on_different_bodies_may_overlap) {
    const kn_blob *blobs[BLOBS + 1];
    bake_blobs(blobs);
    kn_threads threads = pool_open(4);
    caller host = {create(*blobs, threads), blobs};
    for (uint64_t round = 0; round < 100; round++) {
        crowd all = {0};
        for (int i = 0; i < 9; i++) call_on_world(&host);
        kn_world_read_bodies(host.world, all.ids, BODIES);
        for (uint32_t i = 0; i < BODIES; i++)
            all.callers[i] = (caller){host.world, blobs, (round * BODIES + i) << 32};
        threads.parallel_for(threads.user, call_on_each, &all, BODIES);
        assert_int_equal(kn_world_read_bodies(host.world, NULL, 0),
                         kn_world_describe(host.world)->body_count);
    }
    kn_world_destroy(host.world);
    pool_close(threads);
}

RUN_TESTS(CASE(calls_on_different_bodies_may_overlap),
          CASE(a_restored_twin_keeps_step_and_nothing_traps))
