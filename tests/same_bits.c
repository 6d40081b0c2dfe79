/* One blob gives one result, whatever runs it. */
#include "base/table.h"
#include "cli/pool.h"
#include "support/everything.h"
#include "support/testing.h"

/* Changes only when results are meant to: say why in the changelog. */
#define GOLDEN 0x40e1778471165526u

static uint64_t hash_after_a_run(session s) {
    advance(s, 40);
    s = body_at(s, 0);
    vec_list lists[] = {
        nodes_of(s), surface_of(s).points, {normals_of(s), s.info->vertex_count, 0}};
    uint64_t hash = 0, bits;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (size_t at = 0; at < lists[i].count * sizeof(vec); at += sizeof bits) {
            memcpy(&bits, (const char *)lists[i].at + at, sizeof bits);
            hash = scramble(hash + bits);
        }
    assert_int_equal(kn_world_describe(s.world)->reset_count, 0);
    return hash;
}

/* Large enough to be shared among threads, and not a whole number of blocks. */
static session open_large(void) {
    return open_everything(29, 9, 9);
}

TEST(every_instruction_set_gives_the_golden_hash) {
    session s = open_large();
    for (kn_isa isa = KN_ISA_BEST; kn_isa_name(isa); isa++)
        if (kn_isa_available(isa))
            assert_int_equal(hash_after_a_run(reopen(s, isa, (kn_threads){0})), GOLDEN);
        else print_message("this processor lacks %s\n", kn_isa_name(isa));
}

static void run_backwards(void *user, kn_task *task, void *context, uint32_t count) {
    (void)user;
    for (; count > 0; count--) task(context, count - 1, count);
}

TEST(every_split_among_threads_does) {
    session s = open_large();
    assert_int_equal(hash_after_a_run(reopen(s, KN_ISA_BEST, (kn_threads){run_backwards, NULL})),
                     GOLDEN);
    const uint32_t counts[] = {2, 3, 16};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        kn_threads threads = pool_open(counts[i]);
        assert_int_equal(hash_after_a_run(reopen(s, KN_ISA_BEST, threads)), GOLDEN);
        pool_close(threads);
    }
}

TEST(small_bodies_on_threads_move_as_they_do_alone) {
    session alone = open_everything(5, 3, 3);
    kn_threads threads = pool_open(3);
    session crowd = reopen(alone, KN_ISA_BEST, threads);
    kn_body_def def = kn_default_body_def(alone.model);
    def.meets = 0;
    for (int i = 0; i < 20; i++) kn_body_spawn(crowd.world, &def, NULL);
    assert_int_equal(hash_after_a_run(crowd), hash_after_a_run(alone));
    pool_close(threads);
}

/* A factor's last bits depend on the machine that bakes it, so these have no golden hash. */
TEST(other_materials_and_directions_agree_everywhere) {
    const session cases[] = {
        open_every_meeting(5, "kn.soft { iterations = 30 }"),
        open_every_meeting(5, "kn.elastic {}"),
        open_every_rig(8, "kn.soft {}"),
        open_every_rig(4, "kn.elastic {}"),
        open_every_gait(6),
        open_every_matter(2100),
        open_every_weave(33, ""),
        open_every_weave(3, "pins = { function(x) return x < -0.5 end }"),
        open_every_puppet(3000, "mode = 'anchored'"),
        open_every_puppet(3000, "mode = 'sculpt'"),
        open_everything_with(29, 9, 9, DIRECTED),
        open_everything_with(29, 9, 9, DIRECTED_ELASTIC),
        open_body("gravity = { 0, -9, 0 }, colliders = { kn.ground { height = -1.1 } }",
                  "shape = kn.sphere { radius = 1 }, vertices = 200, material = kn.elastic {}, "
                  "spin = { 99, 0, 0 }")};
    kn_threads threads = pool_open(3);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint64_t hash = hash_after_a_run(reopen(cases[i], KN_ISA_BEST, threads));
        for (kn_isa isa = KN_ISA_SCALAR; kn_isa_name(isa); isa++)
            if (kn_isa_available(isa))
                assert_int_equal(
                    hash_after_a_run(reopen(cases[i], isa, (kn_threads){run_backwards, NULL})),
                    hash);
    }
    pool_close(threads);
}

RUN_TESTS(CASE(other_materials_and_directions_agree_everywhere),
          CASE(every_instruction_set_gives_the_golden_hash), CASE(every_split_among_threads_does),
          CASE(small_bodies_on_threads_move_as_they_do_alone))
