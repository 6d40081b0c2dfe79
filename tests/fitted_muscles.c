/* `knead fit` finds muscles from a motion. */
#include "base/rigid.h"
#include "support/shell.h"
#include "support/testing.h"

#define BAR                                                                                        \
    "shape = kn.box { size = { 1, 0.2, 0.2 } }, vertices = 100,"                                   \
    "cage = kn.lattice { cells = { 10, 2, 2 } }, material = kn.elastic { young = 1e7 }"

static session fit(const char *direction) {
    write_text("posed.lua", one_body("", TEXT(BAR ", %s", direction)));
    outcome o = knead("fit posed.lua -o found.lua --muscles 1");
    if (o.status != 0) fail_msg("%s", o.err);
    return open_body("", BAR ", muscles = require 'found'");
}

static double misfit(vec_list a, vec_list b) {
    double *weights = NEW(bench_memory, double, a.count), sum = 0;
    for (uint32_t i = 0; i < a.count; i++) weights[i] = 1;
    rigid_motion best = fit_rigidly(a.at, b.at, weights, a.count, (quat){.w = 1});
    for (uint32_t i = 0; i < a.count; i++)
        sum += square(sub(move_rigidly(&best, a.at[i]), b.at[i]));
    return sqrt(sum / a.count);
}

/* A wave of bending, longer than half of a period, by a graph that is not a sine. */
TEST(a_known_muscle_is_recovered_from_its_own_motion) {
    const char *muscle = "muscles = { kn.muscle { fibers = { 1, 0, 0 }, amplitude = function(x, y) "
                         "return 10 * y end,"
                         "phase = function(x) return x + 0.5 end, speed = 0.6,"
                         "graph = kn.graph { period = 2, along = { { 0, 1.2 }, { 0.7, 0.85 } }, "
                         "keep_volume = true } } }";
    session found = fit(muscle), known = open_body("", TEXT(BAR ", %s", muscle));
    assert_int_equal(found.info->muscle_count, 1);
    vec_list rest = nodes_of(known);
    float *theirs = NEW(bench_memory, float, 4 * (size_t)rest.count),
          *ours = NEW(bench_memory, float, 4 * (size_t)rest.count);
    double miss = 0, size = 0;
    advance(known, 120);
    advance(found, 120);
    for (int i = 0; i < 8; i++) {
        advance(known, 25);
        advance(found, 25);
        kn_body_read_fibers(known.world, known.body, 0, theirs, 0);
        kn_body_read_fibers(found.world, found.body, 0, ours, 0);
        for (size_t k = 0; k < rest.count; k++) {
            if (fabs(rest.at[k].y) < 0.05 || fabs(rest.at[k].x) > 0.45) continue;
            assert_above(fabs(dot(vec_of(theirs + 4 * k), vec_of(ours + 4 * k))), 0.95);
            miss += pow(ours[4 * k + 3] - theirs[4 * k + 3], 2);
            size += pow(theirs[4 * k + 3] - 1, 2);
        }
        assert_below(misfit(nodes_of(found), nodes_of(known)),
                     0.1 * misfit(rest, nodes_of(known)) + 1e-3);
    }
    assert_below(sqrt(miss / size), 0.25);
}

TEST(keyframes_become_muscles) {
    session s = fit("keyframes = { { time = 1, pose = kn.squash { ratio = 0.7, axis = { 1, 0, 0 } "
                    "} }, loop = 2 }");
    advance(s, 60);
    vec_list nodes = nodes_of(s);
    assert_near(box_size(bounds_of(nodes)).x, 0.7, 0.02);
    advance(s, 60);
    assert_near(box_size(bounds_of(nodes_of(s))).x, 1, 0.02);
}

TEST(a_script_is_not_overwritten_and_a_still_body_is_refused) {
    write_text("posed.lua", one_body("", BAR));
    write_text("mine.lua", "return 1");
    assert_says(knead("fit posed.lua -o mine.lua").err, "it is kept");
    assert_says(knead("fit posed.lua -o found.lua").err, "repeats a motion");
}

RUN_TESTS(CASE(a_known_muscle_is_recovered_from_its_own_motion), CASE(keyframes_become_muscles),
          CASE(a_script_is_not_overwritten_and_a_still_body_is_refused))
