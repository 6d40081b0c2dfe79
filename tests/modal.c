/* The modal material, against closed forms, conserved quantities and plain integration. */
#include "material/modal/oscillator.h"
#include "support/shell.h"
#include "support/testing.h"

#define CLAMP "pins = { function(x) return x == 0 end }"

static session open_beam(const char *world, const char *material, const char *more) {
    tet_mesh beam = make_beam(9, 4, 3, xyz(4, 1, 0.6));
    return open_body(world, TEXT("%s, material = %s, %s", cage_field(&beam), material, more));
}

static vec slope_of(vec now, double lambda, double mu) {
    return xyz(now.y, 3 - 2 * mu * now.y - lambda * now.x, 0);
}

TEST(every_kind_of_oscillator_matches_runge_kutta) {
    const double lambdas[] = {0, 1e-9, 0.5, 4, 4.0001, 900}, mus[] = {0, 1e-7, 0.3, 2, 30, 500},
                 h = 1e-4;
    for (int i = 0; i < 36; i++) {
        double lambda = lambdas[i / 6], mu = mus[i % 6];
        vec now = xyz(1, -2, 0);
        for (int step = 1; step <= 20000; step++) {
            vec a = slope_of(now, lambda, mu), b = slope_of(add_scaled(now, a, h / 2), lambda, mu);
            vec c = slope_of(add_scaled(now, b, h / 2), lambda, mu),
                d = slope_of(add_scaled(now, c, h), lambda, mu);
            now = add_scaled(now, add_scaled(add(a, d), add(b, c), 2), h / 6);
            if (step % 500) continue;
            kn_response r = kn_oscillate(lambda, mu, step * h);
            assert_near(r.by_place - 2 * r.by_rate + 3 * r.by_load, now.x, 1e-9);
            assert_near(-2 * r.rate_by_rate + (3 - lambda) * r.by_rate, now.y, 1e-8);
        }
    }
}

TEST(a_rod_rings_at_the_speed_of_sound) {
    tet_mesh rod = make_beam(41, 3, 3, xyz(4, 1, 1));
    session s = open_body(
        "", TEXT("%s, material = kn.modal { young = 1e7, poisson = 0, modes = 8 }, " CLAMP,
                 cage_field(&rod)));
    double nearest = INFINITY; /* to c / 4 L, with c = 100 m/s */
    for (uint32_t i = 0; i < s.info->mode_count; i++)
        nearest = lesser(nearest, fabs(s.info->frequencies[i] / 6.25 - 1));
    assert_below(nearest, 1e-3);
}

TEST(arpack_finds_what_lapack_does_and_every_copy_of_a_repeated_mode) {
    const char *cube = "shape = kn.box { size = { 1, 1, 1 } }, vertices = 100, cage = kn.lattice { "
                       "cells = { 4, 4, 4 } }, material = kn.modal { modes = ";
    session all_modes = open_body("", TEXT("%s 1000 }", cube));
    assert_int_equal(all_modes.info->mode_count, 3 * 125 - 6);
    assert_near(all_modes.info->frequencies[1] / all_modes.info->frequencies[0], 1, 1e-6);
    for (int count = 1; count < 40; count += 4) {
        session s = open_body("", TEXT("%s %d }", cube, count)),
                again = open_body("", TEXT("%s %d }", cube, count));
        for (int i = 0; i < count; i++)
            assert_near(s.info->frequencies[i] / all_modes.info->frequencies[i], 1, 1e-6);
        assert_memory_equal(s.file.at, again.file.at, s.file.size);
    }
}

TEST(with_all_modes_it_rests_as_the_elastic_material_does) {
    const char *fields = "young = 1e9, damping = { mass = 30 }";
    session bodies[] = {
        open_beam("gravity = { 0, -9, 0 }", TEXT("kn.modal { modes = 1000, %s }", fields),
                  CLAMP ", rotation = { 40, 0, 0 }"),
        open_beam("gravity = { 0, -9, 0 }", TEXT("kn.elastic { tolerance = 0, %s }", fields),
                  CLAMP ", rotation = { 40, 0, 0 }")};
    vec_list rest = nodes_of(bodies[0]);
    for (int step = 0; step < 240; step++) {
        kn_body_apply_node_force(bodies[step % 2].world, bodies[step % 2].body, 8,
                                 (float[]){0, 0, 5000});
        advance(bodies[step % 2], 1);
    }
    assert_below(farthest_apart(nodes_of(bodies[0]), nodes_of(bodies[1])),
                 0.01 * farthest_apart(nodes_of(bodies[1]), rest));
}

TEST(a_jump_lands_where_steps_do) {
    const char *const holds[] = {CLAMP, "velocity = { 1, 2, 0 }, spin = { 200, 40, 10 }"};
    for (int i = 0; i < 2; i++) {
        session stepped = open_beam(
            "gravity = { 0, -1, 0 }",
            "kn.modal { young = 1e6, warp = true, damping = { mass = 0.1 } }",
            TEXT("%s, start = kn.bend { angle = 9, axis = { 1, 0, 0 }, toward = { 0, 0, 1 } }",
                 holds[i]));
        session jumped = reopen(stepped, KN_ISA_BEST, (kn_threads){0});
        advance(stepped, 300);
        const double times[] = {1000, 2, 5};
        for (int k = 0; k < 3; k++)
            assert_int_equal(kn_body_jump(jumped.world, jumped.body, times[k]), KN_OK);
        assert_below(farthest_apart(nodes_of(jumped), nodes_of(stepped)), i ? 5e-3 : 1e-6);
    }
}

TEST(a_start_pose_is_met_with_or_without_warping) {
    const char *start =
        CLAMP ", start = kn.bend { angle = 60, axis = { 1, 0, 0 }, toward = { 0, 1, 0 } }";
    vec_list posed = nodes_of(open_beam("", "kn.soft {}", start));
    assert_below(farthest_apart(nodes_of(open_beam("", "kn.modal { modes = 1000 }", start)), posed),
                 1e-5);
    assert_below(
        farthest_apart(nodes_of(open_beam("", "kn.modal { modes = 1000, warp = true }", start)),
                       posed),
        0.02);
    start = "start = function(x, y, z) return 1 - y, 1.1 * x, z end";
    assert_below(farthest_apart(nodes_of(open_beam("", "kn.modal { modes = 1000 }", start)),
                                nodes_of(open_beam("", "kn.soft {}", start))),
                 0.01);
}

TEST(warping_keeps_a_far_bend_from_swelling) {
    for (int warps = 0; warps < 2; warps++) {
        session s = open_beam("gravity = { 0, -9.81, 0 }",
                              TEXT("kn.modal { young = 1.5e6, warp = %s, damping = { mass = 5 } }",
                                   warps ? "true" : "false"),
                              CLAMP);
        kn_body_jump(s.world, s.body, 100);
        tet_mesh bent = cage_of(s);
        assert_between(tets_volume(&bent) / s.info->volume, warps ? 0.95 : 1.15, warps ? 1.05 : 2);
    }
}

TEST(a_struck_free_body_takes_the_momentum_and_rings) {
    session s = open_beam("", "kn.modal { young = 1e9 }", "");
    vec_list rest = nodes_of(s);
    vec center = center_of(s);
    assert_int_equal(
        kn_body_apply_impulse(s.world, s.body, (float[]){0, 600, 0}, xyz(4, 0, 0.3).at, 0), KN_OK);
    double rates[30];
    kn_body_read_modes(s.world, s.body, NULL, rates);
    assert_above(fabs(rates[0]) + fabs(rates[1]), 0.1);
    advance(s, 60);
    assert_below(distance(center_of(s), add(center, xyz(0, 600 / s.info->mass, 0))), 1e-5);
    double angle = 600 * 2 / (s.info->mass * (16 + 1) / 12);
    vec edge = sub(nodes_of(s).at[8], nodes_of(s).at[0]);
    assert_near(atan2(edge.y, edge.x), angle, 1e-3);
    assert_near(length(edge), distance(rest.at[8], rest.at[0]), 2e-3);
}

TEST(a_spin_about_the_middle_axis_flips) {
    session s = open_beam("", "kn.modal {}", "spin = { 1, 360, 0 }");
    double least_up = 1;
    for (int step = 0; step < 600; step++) {
        advance(s, 1);
        least_up = lesser(least_up, sub(nodes_of(s).at[27], nodes_of(s).at[0]).y);
    }
    assert_below(least_up, -0.99);
}

TEST(wind_pushes_every_material_by_its_drag_and_gusts_vary) {
    const char *const materials[] = {"kn.modal {}", "kn.soft {}", "kn.elastic {}"};
    for (size_t i = 0; i < COUNT_OF(materials); i++) {
        tet_mesh plate = make_beam(21, 21, 2, xyz(2, 2, 0.05));
        session s = open_body("wind = kn.wind { velocity = { 0, 0, 5 }, gusts = 0 }",
                              TEXT("%s, material = %s", cage_field(&plate), materials[i]));
        advance(s, 1);
        assert_near(velocity_of(s).z * s.info->mass * 60 / (0.5 * 1.2 * 1.2 * 4 * 25), 1, 0.05);
    }
    session flag = open_beam("wind = kn.wind { velocity = { 0, 0, 20 } }",
                             "kn.modal { density = 1, modes = 1000 }", CLAMP);
    box swing = empty_box();
    for (int step = 0; step < 1200; step++) {
        advance(flag, 1);
        if (step > 600) swing = box_with(swing, center_of(flag));
    }
    assert_between(box_size(swing).z, 0.1, 4);
    assert_int_equal(kn_body_jump(flag.world, flag.body, 1), KN_ERROR_UNSUPPORTED);
}

TEST(what_modes_cannot_do_is_refused_by_name) {
    tet_mesh beam = make_beam(4, 3, 3, xyz(4, 1, 1));
    const char *const cases[][3] = {
        {"", "keyframes = { { time = 1 } }", "keyframes cannot go with kn.modal; use kn.elastic"},
        {"", "muscles = { kn.muscle { fibers = { 1, 0, 0 }, graph = kn.graph {} } }",
         "muscles cannot go"},

        {"", "pins = { function(x, y) return x == 0 and y == 0 end }", "swing or drift freely"},
        {"", "pins = { function() return true end }", "every node"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_says(bake_error(one_body(cases[i][0], TEXT("%s, material = kn.modal {}, %s",
                                                          cage_field(&beam), cases[i][1]))),
                    cases[i][2]);
    session s =
        open_beam("colliders = { kn.ground {} }", "kn.modal {}", CLAMP ", collides = false");
    assert_int_equal(kn_body_move_pin(s.world, s.body, 0, all(0).at, NULL), KN_ERROR_UNSUPPORTED);
    assert_says(knead("run scene.lua -o a.png --mode 31").err, "no body has a mode 31");
    assert_says(knead("info scene.lua").out, " Hz");
    assert_int_equal(knead("run scene.lua -o a.obj --mode 2").status +
                         knead("run scene.lua -o b.obj").status,
                     0);
    assert_int_equal(run_shell("cmp a.obj b.obj").status, 1);
}

RUN_TESTS(CASE(every_kind_of_oscillator_matches_runge_kutta),
          CASE(a_rod_rings_at_the_speed_of_sound),
          CASE(arpack_finds_what_lapack_does_and_every_copy_of_a_repeated_mode),
          CASE(with_all_modes_it_rests_as_the_elastic_material_does),
          CASE(a_jump_lands_where_steps_do), CASE(a_start_pose_is_met_with_or_without_warping),
          CASE(warping_keeps_a_far_bend_from_swelling),
          CASE(a_struck_free_body_takes_the_momentum_and_rings),
          CASE(a_spin_about_the_middle_axis_flips),
          CASE(wind_pushes_every_material_by_its_drag_and_gusts_vary),
          CASE(what_modes_cannot_do_is_refused_by_name))
