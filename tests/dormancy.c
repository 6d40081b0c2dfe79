/* Steps pass sleeping bodies by, and that must change nothing. A world that has just been restored
 * passes none by, so a twin that is restored before each step is the plain reference. */
#include "support/kinds.h"
#include "support/ledger.h"
#include "support/random_calls.h"
#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

enum { BRICKS = 9 };

static void refresh(kn_world *world, const kn_blob *const *blobs) {
    size_t size = kn_world_save(world, NULL, 0);
    void *saved = malloc(size);
    kn_world_save(world, saved, size);
    assert_int_equal(kn_world_restore(world, saved, size, blobs, NULL), KN_OK);
    free(saved);
}

/* Three rows, in each of which the blocks nearly touch. */
static session open_rows(void) {
    const char *bodies = "";
    for (int i = 0; i < BRICKS; i++)
        bodies = TEXT("%s%s", bodies,
                      block(TEXT("%s, position = { %g, 0, %g }", i % 2 ? SOFT_BLOCK : ELASTIC_BLOCK,
                                 0.51 * (i % 3) - 0.7, 1.2 * (int)(i / 3) - 1.4)));
    return open_crowd(ON_GROUND, bodies);
}

static void make_a_call(caller *c) {
    kn_body_id ids[BRICKS] = {{0}};
    uint32_t count = kn_world_read_bodies(c->world, ids, BRICKS);
    if (draw_below(c, 2)) call_on_world(c);
    else call_on_body(c, ids[draw_below(c, count < BRICKS ? count : BRICKS)]);
}

TEST(sleepers_answer_every_call_as_if_each_step_looked_at_them) {
    session s = open_rows();
    const kn_blob *const blobs[] = {s.blob, NULL};
    assert_below(run_until_asleep(s, 30), 30);
    size_t size = kn_world_save(s.world, NULL, 0);
    void *asleep = NEW(bench_memory, char, size);
    kn_world_save(s.world, asleep, size);
    kn_world *const worlds[] = {s.world, reopen(s, KN_ISA_BEST, (kn_threads){0}).world};
    uint32_t sleepers = 0, rounds = 300;
    for (uint64_t round = 0; round < rounds; round++) {
        for (int k = 0; k < 2; k++) {
            caller c = {worlds[k], blobs, round << 32};
            assert_int_equal(kn_world_restore(c.world, asleep, size, blobs, NULL), KN_OK);
            for (int i = 0; i < 4; i++) {
                kn_world_step(c.world);
                if (k) refresh(c.world, blobs);
                make_a_call(&c);
                if (k) refresh(c.world, blobs);
            }
            kn_world_step(c.world);
        }
        if (kn_world_hash(worlds[0]) != kn_world_hash(worlds[1]))
            fail_msg("the twins part in round %d", (int)round);
        assert_int_equal(count_sleepers(s), kn_world_describe(worlds[1])->sleeping_count);
        sleepers += count_sleepers(s);
    }
    assert_between(sleepers, rounds, rounds * (BRICKS - 1));
}

TEST(a_blow_wakes_its_row_and_no_other) {
    session s = open_rows();
    run_until_asleep(s, 30);
    advance(s, 2);
    kn_body_set_velocity(s.world, s.body, (const float[]){3, 0, 0}, NULL);
    advance(s, 1);
    for (uint32_t i = 0; i < BRICKS; i++)
        assert_int_equal(kn_body_is_asleep(s.world, body_at(s, i).body), i >= 3);
    assert_int_equal(count_sleepers(s), BRICKS - 3);
}

static void *allocate_dirty(void *user, size_t size, size_t alignment) {
    return memset(aligned_alloc(alignment, size + -size % alignment), *(int *)user, size);
}

static void release_dirty(void *user, void *memory, size_t size) {
    (void)user, (void)size;
    free(memory);
}

TEST(room_for_contacts_need_not_start_as_zeros) {
    session s = open_rows();
    uint64_t hashes[3];
    int fillings[] = {0, 0x7f, 0xff};
    for (int k = 0; k < 3; k++) {
        kn_world_def def = kn_default_world_def(s.blob);
        def.allocator = (kn_allocator){allocate_dirty, release_dirty, &fillings[k]};
        kn_world *world = kn_world_create(&def, NULL);
        kn_body_set_velocity(world, kn_world_scene_body(world, 0), (const float[]){3, 0, 0}, NULL);
        for (int i = 0; i < 30; i++) kn_world_step(world);
        hashes[k] = kn_world_hash(world);
        kn_world_destroy(world);
        assert_int_equal(hashes[k], hashes[0]);
    }
}

RUN_TESTS(CASE(sleepers_answer_every_call_as_if_each_step_looked_at_them),
          CASE(a_blow_wakes_its_row_and_no_other), CASE(room_for_contacts_need_not_start_as_zeros))
