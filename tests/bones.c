/* Fitting bones to points whose true skeleton is known. tests/gltf plays the files. */
#include "output/bones/fit.h"
#include "support/testing.h"

enum { RINGS = 40, SIDES = 8, POINTS = RINGS * SIDES, FRAMES = 30 };

/* A tube from x = -1 to 1, whose right half swings about Z. Over `blend` metres it is skinned to
 * both halves. */
static point_cache make_elbow(double blend) {
    float *places = NEW(bench_memory, float, (size_t)3 * POINTS * FRAMES), *p = places;
    for (int frame = 0; frame < FRAMES; frame++)
        for (int ring = 0; ring < RINGS; ring++)
            for (int side = 0; side < SIDES; side++, p += 3) {
                double x = 2.0 * ring / (RINGS - 1) - 1, y = 0.2 * cos(2 * PI * side / SIDES),
                       angle = sin(0.2 * frame), share = clamp(0.5 + x / blend, 0, 1);
                p[0] = (float)(x + share * (x * cos(angle) - y * sin(angle) - x));
                p[1] = (float)(y + share * (x * sin(angle) + y * cos(angle) - y));
                p[2] = (float)(0.2 * sin(2 * PI * side / SIDES));
            }
    return (point_cache){places, POINTS, FRAMES};
}

/* By the quaternions, which are what a file gets. */
static double true_error(point_cache cache, bone_fit fit) {
    double worst = 0;
    for (size_t frame = 0; frame < cache.frame_count; frame++)
        for (size_t i = 0; i < cache.point_count; i++) {
            vec sum = all(0);
            double total = 0;
            for (int k = 0; k < INFLUENCES; k++) {
                double weight = fit.bindings[i].weights[k];
                const bone_pose *pose =
                    &fit.poses[frame * fit.bone_count + fit.bindings[i].bones[k]];
                assert_between(weight, 0, 1);
                sum = add_scaled(
                    sum, add(rotate(pose->rotation, place_in(&cache, 0, i)), pose->shift), weight);
                total += weight;
            }
            assert_near(total, 1, 1e-6);
            worst = greater(worst, distance(sum, place_in(&cache, frame, i)));
        }
    return worst;
}

TEST(a_hinge_gets_its_two_bones_back) {
    point_cache cache = make_elbow(1e-9);
    bone_fit fit = fit_bones(bench_memory, cache, 0.01, 255);
    assert_int_equal(fit.bone_count, 2);
    assert_below(true_error(cache, fit), 0.01);
    const bone_pose *swung = &fit.poses[8 * 2 + fit.bindings[POINTS - 1].bones[0]];
    assert_near(2 * atan2(swung->rotation.axis.z, swung->rotation.w), sin(0.2 * 8), 0.01);
}

TEST(the_stated_error_is_the_true_one) {
    point_cache cache = make_elbow(0.8);
    for (int digits = 1; digits <= 3; digits++) {
        bone_fit fit = fit_bones(bench_memory, cache, pow(0.1, digits), 255);
        assert_below(fit.error, pow(0.1, digits));
        assert_near(true_error(cache, fit), fit.error, 1e-6);
    }
    bone_fit stiff = fit_bones(bench_memory, cache, 1e-3, 1);
    assert_int_equal(stiff.bone_count, 1);
    assert_above(stiff.error, 0.1);
    assert_near(true_error(cache, stiff), stiff.error, 1e-6);
}

RUN_TESTS(CASE(a_hinge_gets_its_two_bones_back), CASE(the_stated_error_is_the_true_one))
