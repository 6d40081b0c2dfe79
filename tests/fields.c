/* Muscle fields and graphs, as a host reads them back. */
#include "support/testing.h"

static tet_mesh cube;

static session open_muscle(const char *fields) {
    cube = make_beam(7, 7, 7, all(1));
    return open_body("step = 0.01", TEXT("%s, muscles = { kn.muscle { fibers = { 1, 0, 0 },"
                                         "graph = kn.graph {}, %s } }",
                                         cage_field(&cube), fields));
}

static float *field_of(session s, kn_field which) {
    float *values = NEW(bench_memory, float, s.info->node_count);
    assert_int_equal(kn_model_read_field(s.model, 0, which, values, 0), KN_OK);
    return values;
}

typedef struct fiber {
    float x, y, z, ratio;
} fiber;

static fiber *fibers_of(session s) {
    fiber *fibers = NEW(bench_memory, fiber, s.info->node_count);
    assert_int_equal(kn_body_read_fibers(s.world, s.body, 0, fibers, 0), KN_OK);
    return fibers;
}

/* The ratio that a graph asks at each of `count` steps from time 0. */
static double *ratios_of(const char *graph, int count) {
    session s = open_muscle(TEXT("graph = kn.graph { %s }", graph));
    double *ratios = NEW(bench_memory, double, (size_t)count);
    for (int i = 0; i < count; i++) {
        advance(s, 1);
        ratios[i] = fibers_of(s)[0].ratio;
    }
    return ratios;
}

TEST(two_samples_make_a_ramp_that_stops_at_them) {
    session s = open_muscle("phase = kn.paint { { { 0.25, 0, 0 }, 0 }, { { 0.75, 0, 0 }, 1 } }");
    const float *phase = field_of(s, KN_FIELD_PHASE);
    for (uint32_t i = 0; i < cube.nodes.count; i++)
        assert_near(phase[i], clamp(2 * cube.nodes.at[i].x - 0.5, 0, 1), 1e-5);
}

TEST(paint_passes_through_its_samples) {
    session s = open_muscle(
        "amplitude = kn.paint { { { 0, 0, 0 }, 1 }, { { 1, 0, 0 }, -1 }, { { 0, 1, 0 }, -0.5 },"
        "{ { 1, 1, 0 }, 0.7 }, { { 1, 1, 1 }, 0 }, { { 1, 1, 1 }, 0.4 } }");
    const float *amplitude = field_of(s, KN_FIELD_AMPLITUDE);
    const struct {
        int node;
        double value;
    } samples[] = {{0, 1}, {6, -1}, {42, -0.5}, {48, 0.7}, {342, 0.2}};
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        assert_near(amplitude[samples[i].node], samples[i].value, 1e-5);
}

TEST(a_dab_changes_nothing_beyond_its_radius) {
    session s = open_muscle("amplitude = kn.dabs { under = function(x) return -x end,"
                            "{ at = { 0.5, 0.5, 1 }, radius = 0.45, value = 0.8 } }");
    const float *amplitude = field_of(s, KN_FIELD_AMPLITUDE);
    int covered = 0;
    for (uint32_t i = 0; i < cube.nodes.count; i++) {
        double gap = distance(cube.nodes.at[i], xyz(0.5, 0.5, 1));
        if (gap >= 0.45) assert_near(amplitude[i], -cube.nodes.at[i].x, 1e-6);
        if (gap < 0.25) assert_near(amplitude[i], 0.8, 1e-6);
        covered += gap < 0.25;
    }
    assert_true(covered > 5);
}

TEST(later_dabs_cover_and_wipe_and_a_fine_one_takes_a_node) {
    session s = open_muscle("phase = kn.dabs { { at = { 0, 0, 0 }, radius = 9, value = 0.5 },"
                            "{ at = { 1, 1, 1 }, radius = 0.3 },"
                            "{ at = { 0.02, 0, 0 }, radius = 1e-3, value = 1 },"
                            "{ at = { 5, 0, 0 }, radius = 0.1, value = 1 } }");
    const float *phase = field_of(s, KN_FIELD_PHASE);
    assert_near(phase[0], 1, 1e-6);
    assert_near(phase[1], 0.5, 1e-6);
    assert_near(phase[6], 0.5, 1e-6);
    assert_near(phase[342], 0, 1e-6);
}

TEST(dabs_of_depth_lie_on_the_natural_depth) {
    const float *natural = field_of(open_muscle(""), KN_FIELD_DEPTH),
                *dabbed = field_of(
                    open_muscle(
                        "depth = kn.dabs { { at = { 0, 0, 0 }, radius = 0.1, value = 1 } }"),
                    KN_FIELD_DEPTH);
    for (uint32_t i = 0; i < cube.nodes.count; i++)
        assert_near(dabbed[i], i ? natural[i] : 1, 1e-6);
}

TEST(dabs_are_held_to_the_range_of_their_field) {
    static const char *const cases[][2] = {
        {"density = kn.dabs { under = 9, { at = { 0, 0, 0 }, radius = 1, value = 0 } }",
         "the value of dab 1"},
        {"density = kn.dabs { under = -1, { at = { 0, 0, 0 }, radius = 1 } }", "under is -1"},
        {"density = kn.dabs { { at = { 0, 0, 0 }, radius = 1, value = 9 } }", "under is missing"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_says(bake_error(one_body(
                        "", TEXT("shape = kn.sphere { radius = 1 }, material = kn.soft { %s }",
                                 cases[i][0]))),
                    cases[i][1]);
}

TEST(one_sample_paints_everything) {
    const float *values =
        field_of(open_muscle("amplitude = kn.paint { { { 9, 9, 9 }, 0.3 } }"), KN_FIELD_AMPLITUDE);
    for (uint32_t i = 0; i < cube.nodes.count; i++) assert_near(values[i], 0.3, 1e-6);
}

TEST(depth_defaults_to_distance_from_the_surface) {
    const float *depth = field_of(open_muscle(""), KN_FIELD_DEPTH);
    double deepest = smallest_of(least(cube.nodes.at[171], sub(all(1), cube.nodes.at[171])));
    for (uint32_t i = 0; i < cube.nodes.count; i++)
        assert_near(depth[i],
                    smallest_of(least(cube.nodes.at[i], sub(all(1), cube.nodes.at[i]))) / deepest,
                    1e-5);
}

TEST(strokes_agree_whichever_way_they_are_drawn) {
    const fiber *fibers = fibers_of(open_muscle(
        "depth = function(x, y) return y end,"
        "fibers = kn.strokes { { { 0, 1, 0 }, { 1, 1.3, 1 } }, { { 1, 0.3, 1 }, { 0, 0, 0 } } }"));
    for (uint32_t i = 0; i < cube.nodes.count; i++) {
        assert_near(fabs((double)fibers[i].x + fibers[i].z), sqrt(2), 1e-4);
        assert_near(fibers[i].y, 0, 1e-4); /* they lie in the layers of depth */
    }
}

TEST(ring_strokes_give_ring_fibres) {
    const fiber *fibers =
        fibers_of(open_muscle("depth = function(x, y) return y end, fibers = (function() local "
                              "rings = {} for y = 0, 1 do local ring = {}"
                              "  for i = 0, 40 do ring[i + 1] = { 0.5 + 0.5 * math.cos(i * math.pi "
                              "/ 20), y, 0.5 + 0.5 * math.sin(i * math.pi / 20) } end "
                              "  rings[y + 1] = ring end return kn.strokes(rings) end)()"));
    for (uint32_t i = 0; i < cube.nodes.count; i++) {
        vec out = xyz(cube.nodes.at[i].x - 0.5, 0, cube.nodes.at[i].z - 0.5);
        if (length(out) > 0.2)
            assert_near(dot(normalize(out), xyz(fibers[i].x, 0, fibers[i].z)), 0, 0.1);
    }
}

TEST(a_zero_fibre_still_gets_a_direction) {
    const fiber *f = fibers_of(open_muscle("fibers = function(x, y, z) return x, y, z end"));
    assert_near(length(xyz(f->x, f->y, f->z)), 1, 1e-5);
}

TEST(a_graph_meets_its_keys_and_never_overshoots) {
    const double *ratio = ratios_of(
        "period = 0.8, along = { { 0.1, 1 }, { 0.2, 0.6 }, { 0.5, 0.6 }, { 0.6, 1.2 } }", 160);
    assert_near(ratio[10], 1, 1e-3);
    assert_near(ratio[60], 1.2, 1e-3);
    for (int i = 20; i <= 50; i++) assert_near(ratio[i], 0.6, 1e-3);
    for (int i = 0; i < 80; i++) {
        assert_between(ratio[i], 0.6 - 1e-4, 1.2 + 1e-4);
        assert_near(ratio[i + 80], ratio[i], 1e-4);
    }
    /* Smooth where it wraps round. */
    assert_near(ratio[81] - ratio[80], ratio[80] - ratio[79], 1e-3);
}

TEST(a_key_at_the_period_is_the_key_at_zero) {
    const double *closed = ratios_of("along = { { 0, 1 }, { 0.3, 0.7 }, { 1, 1 } }", 100);
    assert_memory_equal(closed, ratios_of("along = { { 0, 1 }, { 0.3, 0.7 } }", 100),
                        100 * sizeof *closed);
}

TEST(ease_in_rises_from_rest) {
    const double *ratio = ratios_of("along = { { 0, 0.25 } }, ease_in = 0.5", 60);
    assert_near(ratio[0], 1, 1e-6);
    assert_near(ratio[25], 0.5, 1e-4);
    assert_near(ratio[59], 0.25, 1e-4);
}

RUN_TESTS(CASE(two_samples_make_a_ramp_that_stops_at_them), CASE(paint_passes_through_its_samples),
          CASE(a_dab_changes_nothing_beyond_its_radius),
          CASE(later_dabs_cover_and_wipe_and_a_fine_one_takes_a_node),
          CASE(dabs_of_depth_lie_on_the_natural_depth),
          CASE(dabs_are_held_to_the_range_of_their_field), CASE(one_sample_paints_everything),
          CASE(depth_defaults_to_distance_from_the_surface),
          CASE(strokes_agree_whichever_way_they_are_drawn), CASE(ring_strokes_give_ring_fibres),
          CASE(a_zero_fibre_still_gets_a_direction),
          CASE(a_graph_meets_its_keys_and_never_overshoots),
          CASE(a_key_at_the_period_is_the_key_at_zero), CASE(ease_in_rises_from_rest))
