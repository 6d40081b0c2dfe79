/* Example-based materials. */
#include "support/testing.h"

#define LONG "function(x, y, z) return 1.4 * x, y, z end"
#define TALL "function(x, y, z) return x, 1.2 * y, z end"
#define BOTH "function(x, y, z) return 1.4 * x, 1.2 * y, z end"

static const char *const materials[] = {"kn.soft { damping = 30, iterations = 8 }",
                                        "kn.elastic { young = 1e7, substeps = 1 }"};

static session open_bar(int material, const char *fields) {
    tet_mesh bar = make_beam(9, 4, 4, xyz(2, 1, 1));
    return open_body("",
                     TEXT("%s, material = %s, %s", cage_field(&bar), materials[material], fields));
}

static vec weights_of(session s, uint32_t set) {
    float weights[3] = {0};
    assert_int_equal(kn_body_read_examples(s.world, s.body, set, weights), KN_OK);
    return xyz(weights[0], weights[1], weights[2]);
}

static vec size_of(session s) {
    vec_list nodes = nodes_of(s);
    return xyz(distance(nodes.at[0], nodes.at[8]), distance(nodes.at[0], nodes.at[27]),
               distance(nodes.at[0], nodes.at[108]));
}

TEST(weights_are_the_nearest_convex_blend_times_the_strength) {
    const double cases[][4] = {
        {1.1, 1.1, 0.25, 0.5}, {0.8, 1.1, 0, 0.5}, {1.4, 1.2, 0.8, 0.2}, {0.9, 0.9, 0, 0}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        const double *c = cases[i / 2];
        session s = open_bar(i % 2, TEXT("examples = kn.examples { " LONG ", " TALL
                                         ", strength = 0.5 }, rotation = { 20, 70, 0 }, start = "
                                         "function(x, y, z) return %g * x, %g * y, z end",
                                         c[0], c[1]));
        advance(s, 1);
        assert_below(distance(weights_of(s, 0), xyz(c[2] / 2, c[3] / 2, 0)), 1e-4);
        advance(s, 400);
        assert_below(distance(size_of(s), xyz(2, 1, 1)), 1e-3);
    }
}

TEST(examples_that_depend_on_each_other_still_fit) {
    session s =
        open_bar(0, "examples = kn.examples { " LONG ", " LONG ", " BOTH
                    ", strength = 1 }, start = function(x, y, z) return 1.3 * x, 1.05 * y, z end");
    advance(s, 1);
    vec w = weights_of(s, 0);
    assert_near(w.x + w.y, 0.5, 1e-3);
    assert_near(w.z, 0.25, 1e-3);
}

TEST(a_host_holds_weights_which_multiply_with_muscles) {
    for (int material = 0; material < 2; material++) {
        session s = open_bar(
            material, "examples = kn.examples { " LONG ", " TALL
                      ", name = 'mine' }, muscles = { kn.muscle { fibers = { 1, 0, 0 }, graph = "
                      "kn.graph { along = function() return 1.2 end, ease_in = 2 } } }");
        advance(s, 400);
        assert_below(length(weights_of(s, 0)), 1e-3);
        assert_int_equal(kn_body_set_examples(s.world, s.body,
                                              kn_model_find_example_set(s.model, "mine"),
                                              (float[]){0.5f, 0.5f}),
                         KN_OK);
        advance(s, 300);
        assert_below(distance(size_of(s), xyz(2 * 1.2 * 1.2, 1.1, 1)), 1e-3);
        assert_int_equal(kn_body_set_examples(s.world, s.body, 0, (float[]){0.6f, 0.5f}),
                         KN_ERROR_ARGUMENT);
        assert_int_equal(kn_body_set_examples(s.world, s.body, 0, (float[]){NAN, 0}),
                         KN_ERROR_ARGUMENT);
        kn_body_set_examples(s.world, s.body, 0, NULL);
        advance(s, 600);
        assert_below(distance(size_of(s), xyz(2.4, 1, 1)), 2e-3);
    }
}

TEST(a_keyed_pose_calls_up_no_example) {
    session s = open_bar(1, "examples = kn.examples { " LONG
                            " }, keyframes = { { time = 1, pose = " LONG " } }");
    advance(s, 300);
    assert_below(distance(size_of(s), xyz(2.8, 1, 1)), 2e-3);
}

TEST(regions_react_apart) {
    session s = open_bar(0, "examples = { kn.examples { " LONG
                            ", where = function(x) return x < 0.6 end }, kn.examples { " LONG
                            ", where = function(x) return x > 1.4 end } },"
                            "start = function(x, y, z) return x + 0.2 * math.min(x, 1), y, z end");
    advance(s, 1);
    assert_near(weights_of(s, 0).x, 0.45, 1e-3);
    assert_near(weights_of(s, 1).x, 0, 1e-3);
    assert_says(
        bake_error(one_body("", "cage = kn.tets { file = 'cage.node' }, examples = kn.examples { "
                                "function(x, y, z) return x + 1, y, z end }")),
        "example 1 does not change");
}

TEST(the_drawn_shapes_show_at_impact_and_not_at_rest) {
    const char *const scenes[] = {"scenes/triangle.lua", "scenes/balls.lua", "scenes/balls.lua"};
    for (uint32_t i = 0; i < COUNT_OF(scenes); i++) {
        session s = open_scene(scenes[i], NULL);
        for (uint32_t other = 0; other < 3; other++)
            if (other != i / 2) kn_body_remove(s.world, kn_world_scene_body(s.world, other));
        s.body = kn_world_scene_body(s.world, i / 2);
        double peak = 0;
        for (int step = 0; step < 720; step++) {
            advance(s, 1);
            peak = greater(peak, weights_of(s, 0).x);
        }
        assert_above(peak, 0.6);
        assert_below(weights_of(s, 0).x, 0.15);
    }
}

RUN_TESTS(CASE(weights_are_the_nearest_convex_blend_times_the_strength),
          CASE(examples_that_depend_on_each_other_still_fit),
          CASE(a_host_holds_weights_which_multiply_with_muscles),
          CASE(a_keyed_pose_calls_up_no_example), CASE(regions_react_apart),
          CASE(the_drawn_shapes_show_at_impact_and_not_at_rest))
