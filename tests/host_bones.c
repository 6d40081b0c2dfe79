/* A host sets a skeleton at its own rate of frames. */
#include "support/arm.h"
#include "support/testing.h"

typedef double motion(double time); /* m along Z */

static session open_arm(void) {
    return open_body("", TEXT("%s, cage = kn.lattice { cells = { 8, 2, 2 } }, animation = 'host',"
                              "follow = 0.4",
                              write_arm("arm.gltf", 5)));
}

static kn_status set_upper(session s, double z, double lead, bool is_teleport) {
    const float matrix[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    uint32_t bone = kn_model_find_bone(s.model, "Upper");
    kn_bone_frame frame = kn_default_bone_frame(matrix, 1);
    frame.bones = &bone;
    frame.origin[2] = z;
    frame.lead = lead;
    frame.is_teleport = is_teleport;
    return kn_body_set_bones(s.world, s.body, &frame);
}

/* How far what is drawn is from the skinned arm, on the whole. */
static double departure(session s, double z) {
    return box_center(bounds_of(surface_of(s).points)).z - 0.25 - z;
}

/* A game's loop. Gives the greatest departure of the last two seconds. */
static double play(session s, motion *place, int frames_a_second) {
    double owed = 0, worst = 0;
    set_upper(s, place(0), 1e-9, true);
    for (int frame = 1; frame <= 4 * frames_a_second; frame++) {
        double time = (double)frame / frames_a_second;
        owed += 1.0 / frames_a_second;
        assert_int_equal(set_upper(s, place(time), owed, false), KN_OK);
        int steps = (int)(60 * owed + 1e-6);
        advance(s, steps);
        owed = greater(owed - steps / 60.0, 0);
        if (time > 2) worst = greater(worst, fabs(departure(s, place(time))));
    }
    return worst;
}

static double walk(double time) {
    return 3 * time;
}

static double sway(double time) {
    return 0.05 * sin(2 * PI * time);
}

TEST(no_rate_of_frames_shakes_the_flesh) {
    session s = open_arm();
    double at_60 = play(s, sway, 60);
    assert_above(at_60, 0.005);
    const int rates[] = {24, 30, 50, 144};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        assert_below(play(reopen(s, KN_ISA_BEST, (kn_threads){0}), walk, rates[i]), 1e-3);
        assert_near(play(reopen(s, KN_ISA_BEST, (kn_threads){0}), sway, rates[i]) / at_60, 1, 0.1);
    }
}

TEST(a_teleport_is_not_felt) {
    session s = open_arm();
    const struct {
        double z;
        bool is_said;
    } jumps[] = {{0, false}, {0.5, true}, {400, false}};
    for (size_t i = 0; i < COUNT_OF(jumps); i++)
        for (int step = 0; step < 10; step++) {
            set_upper(s, jumps[i].z, 0, jumps[i].is_said && step == 0);
            advance(s, 1);
            assert_near(departure(s, jumps[i].z), 0, 1e-4);
        }
}

TEST(bones_are_read_back_and_bad_ones_refused) {
    session s = open_arm();
    float matrices[8][16];
    uint32_t lower = kn_model_find_bone(s.model, "Lower"), none = 99;
    assert_int_equal(kn_model_find_bone(s.model, "Tail"), KN_NONE);
    assert_below(kn_model_rig(s.model)->bone_count, 8);
    set_upper(s, 2, 0, false);
    assert_int_equal(kn_body_read_bones(s.world, s.body, NULL, matrices, 0, NULL), KN_OK);
    assert_near(matrices[lower][12], 1, 1e-6);
    assert_near(matrices[lower][14], 2.25, 1e-6);

    assert_int_equal(set_upper(s, NAN, 0, false), KN_ERROR_ARGUMENT);
    assert_int_equal(set_upper(s, 0, -1, false), KN_ERROR_ARGUMENT);
    kn_bone_frame frame = kn_default_bone_frame(matrices, 1);
    frame.bones = &none;
    assert_int_equal(kn_body_set_bones(s.world, s.body, &frame), KN_ERROR_ARGUMENT);
    assert_near(departure(s, 2), 0, 1e-5);
}

TEST(a_saved_state_holds_the_hosts_frames) {
    session s = open_arm(), restored = reopen(s, KN_ISA_BEST, (kn_threads){0});
    play(s, sway, 50);
    set_upper(s, 0.02, 0.05, false);
    size_t size = kn_world_save(s.world, NULL, 0);
    char *saved = NEW(bench_memory, char, size);
    kn_world_save(s.world, saved, size);
    assert_int_equal(kn_world_restore(restored.world, saved, size, NULL, NULL), KN_OK);
    advance(s, 9);
    advance(restored, 9);
    assert_near(farthest_apart(surface_of(s).points, surface_of(restored).points), 0, 0);
}

RUN_TESTS(CASE(no_rate_of_frames_shakes_the_flesh), CASE(a_teleport_is_not_felt),
          CASE(bones_are_read_back_and_bad_ones_refused),
          CASE(a_saved_state_holds_the_hosts_frames))
