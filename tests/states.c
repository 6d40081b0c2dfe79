/* Saved states, beyond what tests/golden/replay.c asks of them; and the floats of a host. */
#include "support/crowds.h"
#include "support/everything.h"
#include "support/shell.h"
#include "support/testing.h"

#include <fenv.h>
#include <stdlib.h>

static bytes save(session s) {
    size_t size = kn_world_save(s.world, NULL, 0);
    bytes saved = {NEW(bench_memory, char, size + 1) + 1, size}; /* out of line */
    assert_int_equal(kn_world_save(s.world, saved.at, size), size);
    return saved;
}

static kn_status restore(session s, bytes saved) {
    return kn_world_restore(s.world, saved.at, saved.size, NULL, NULL);
}

TEST(stored_blobs_and_states_end_at_their_golden_hashes) {
    outcome o = run_shell("cd \"$ROOT\" && \"$BUILD/tests/replay\" $(cut -d' ' -f1 "
                          "tests/golden/hashes.txt) | diff - tests/golden/hashes.txt");
    assert_string_equal(o.err, "");
    assert_string_equal(o.out, "");
    assert_int_equal(o.status, 0);
}

TEST(a_wrong_or_damaged_state_changes_nothing) {
    session s = open_every_meeting(3, "kn.elastic {}"), other = open_every_meeting(3, "kn.soft {}");
    advance(s, 3);
    bytes saved = save(s);
    advance(s, 3);
    uint64_t hash = kn_world_hash(s.world);
    assert_int_equal(restore(other, saved), KN_ERROR_OTHER_BLOB);
    assert_int_equal(restore(s, s.file), KN_ERROR_NOT_A_BLOB);
    for (size_t at = 0; at < saved.size; at += at < 200 ? 1 : 97) {
        assert_int_equal(restore(s, (bytes){saved.at, at}), KN_ERROR_SIZE);
        saved.at[at] ^= 2;
        assert_int_not_equal(restore(s, saved), KN_OK);
        saved.at[at] ^= 2;
    }
    assert_int_equal(kn_world_hash(s.world), hash);
    assert_int_equal(restore(s, saved), KN_OK);
    assert_int_not_equal(kn_world_hash(s.world), hash);
    advance(s, 3);
    assert_int_equal(kn_world_hash(s.world), hash);
}

TEST(bodies_of_other_blobs_need_those) {
    session s = open_crowd("", block("")), guest = open_crowd("", block(ELASTIC_BLOCK));
    kn_body_def def = kn_default_body_def(guest.model);
    kn_body_id id = kn_body_spawn(s.world, &def, NULL);
    bytes saved = save(s);
    assert_int_equal(kn_world_reset(s.world, NULL), KN_OK);
    assert_null(kn_body_model(s.world, id));
    assert_int_equal(restore(s, saved), KN_ERROR_OTHER_BLOB);
    assert_int_equal(kn_world_restore(s.world, saved.at, saved.size,
                                      (const kn_blob *[]){guest.blob, NULL}, NULL),
                     KN_OK);
    assert_ptr_equal(kn_body_model(s.world, id), guest.model);
}

static void *lend(void *allowed, size_t size, size_t alignment) {
    void *memory = NULL;
    return --*(int *)allowed >= 0 && posix_memalign(&memory, alignment, size) == 0 ? memory : NULL;
}

static void take_back(void *allowed, void *memory, size_t size) {
    (void)allowed, (void)size;
    free(memory);
}

TEST(restoring_allocates_only_for_new_bodies_and_may_fail) {
    session s = open_crowd("", block(""));
    kn_body_def body = kn_default_body_def(s.model);
    for (int i = 0; i < 20; i++) kn_body_spawn(s.world, &body, NULL);
    bytes saved = save(s);
    uint64_t hash = kn_world_hash(s.world);
    int allowed = 99;
    kn_world_def def = kn_default_world_def(s.blob);
    def.allocator = (kn_allocator){lend, take_back, &allowed};
    s.world = kn_world_create(&def, NULL);
    uint64_t before = kn_world_hash(s.world);
    for (int tries = 0; tries < 20; tries++) {
        allowed = tries;
        assert_int_equal(restore(s, saved), KN_ERROR_MEMORY);
        assert_int_equal(kn_world_hash(s.world), before);
    }
    for (allowed = 20; allowed >= 0; allowed--) assert_int_equal(restore(s, saved), KN_OK);
    assert_int_equal(kn_world_hash(s.world), hash);
    kn_world_destroy(s.world);
}

static void run_flushing(void *user, kn_task *task, void *context, uint32_t count) {
    (void)user;
#ifdef __x86_64__
    unsigned usual = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr(usual | 0x8000);
    task(context, 0, count);
    __builtin_ia32_ldmxcsr(usual);
#else
    fesetround(FE_UPWARD);
    task(context, 0, count);
    fesetround(FE_TONEAREST);
#endif
}

TEST(irregular_floats_are_detected_on_any_thread) {
    session small = open_every_meeting(3, "kn.soft {}"), large = open_everything(29, 9, 9);
    advance(small, 1);
    fesetround(FE_TOWARDZERO);
    advance(small, 1);
    fesetround(FE_TONEAREST);
    assert_int_equal(kn_world_describe(small.world)->irregular_count, 1);
    session apart = open_crowd("", TEXT("%s%s", block(""), block("position = { 5, 0, 0 }")));
    for (int i = 0; i < 2; i++) {
        session s = reopen(i ? large : apart, KN_ISA_BEST, (kn_threads){run_flushing, NULL});
        advance(s, 2);
        assert_int_equal(kn_world_describe(s.world)->irregular_count, 2);
    }
}

RUN_TESTS(CASE(stored_blobs_and_states_end_at_their_golden_hashes),
          CASE(a_wrong_or_damaged_state_changes_nothing), CASE(bodies_of_other_blobs_need_those),
          CASE(restoring_allocates_only_for_new_bodies_and_may_fail),
          CASE(irregular_floats_are_detected_on_any_thread))
