/* Sag and buckling, against closed forms and the runtime. */
#include "bake/material/standing.h"
#include "bake/body/body.h"
#include "bake/body/meshing.h"
#include "support/ledger.h"
#include "support/shell.h"
#include "support/testing.h"

#define CLAMP "pins = { function(x) return x == 0 end }"
#define WEIGHT (1000 * 9.81) /* N/m^3 */
#define SOFT 0               /* in place of Young's modulus */
#define SAG 0.03

static standing stand_in_world(const char *world, const char *body, double young, double poisson) {
    fault error;
    const char *path = write_text("scene.lua", one_body(world, body));
    script *s = script_open(path, NULL, SCRIPT_LIMITS, &error);
    if (!s) fail_msg("%s", error.message);
    shape_builder shapes = {bench_memory, path, .error = &error};
    model m = {bench_memory, bench_memory, s,
               &error,       &shapes,      field(script_scene(s), "bodies")->items[0]};
    m.geometry = make_geometry(&shapes, m.body);
    if (!m.geometry || !bake_cage(&m) || !bake_pins(&m)) fail_msg("%s", error.message);
    double *moduli = NEW(bench_memory, double, m.data.tets.count);
    for (uint32_t i = 0; i < m.data.tets.count; i++) moduli[i] = young;
    standing found;
    assert_true(find_standing(&m, young == SOFT ? NULL : moduli, poisson, SAG, &found));
    script_close(s);
    assert_between(found.sag, 0, 1e30);
    assert_between(found.buckling, 0, 1e30);
    return found;
}

static standing stand(tet_mesh cage, const char *more, double young) {
    return stand_in_world("", TEXT("%s, %s", cage_field(&cage), more), young, 0);
}

static void add_piece(tet_mesh *whole, tet_mesh piece, vec shift) {
    for (uint32_t i = 0; i < piece.tets.count; i++) {
        tet t = piece.tets.at[i];
        for (int k = 0; k < 4; k++) t.node[k] += whole->nodes.count;
        PUSH(bench_memory, whole->tets, t);
    }
    for (uint32_t i = 0; i < piece.nodes.count; i++)
        PUSH(bench_memory, whole->nodes, add(piece.nodes.at[i], shift));
}

TEST(a_column_shortens_on_whichever_side_it_stands) {
    tet_mesh block = make_beam(6, 11, 6, xyz(1, 2, 1));
    double upright = WEIGHT * 2 / (2 * 1e6);
    assert_near(stand(block, "", 1e6).sag / upright, 1, 0.05);
    assert_near(stand(block, "rotation = { 0, 0, 88 }", 1e6).sag / upright, 0.5, 0.05);
    assert_near(stand(block, "rotation = { 0, 0, 60 }", 1e6).sag / upright, 1, 0.05);
    standing sideways = stand_in_world("gravity = { 2, 0, 0 }", cage_field(&block), 1e6, 0);
    assert_near(sideways.sag / upright, 0.5, 0.05);
}

/* Linear tets are a little too stiff in bending, here and below. */
TEST(a_cantilever_bends_as_timoshenko_says_and_hangs_without_buckling) {
    tet_mesh beam = make_beam(41, 7, 7, xyz(1, 0.15, 0.15));
    double tip = WEIGHT / 1e7 * (1.5 / (0.15 * 0.15) + 1.2);
    assert_between(stand(beam, CLAMP, 1e7).sag / tip, 0.87, 1);
    standing hung = stand(beam, CLAMP ", rotation = { 0, 0, -90 }", 1e7);
    assert_near(hung.sag / (WEIGHT / 2e7), 1, 0.03);
    assert_below(hung.buckling, 1e-6);
}

TEST(a_tower_buckles_at_greenhills_height) {
    double young = WEIGHT * 12 / (7.837 * 0.1 * 0.1);
    assert_between(stand(make_beam(7, 61, 7, xyz(0.1, 1, 0.1)), "", young).buckling, 0.85, 1);
}

TEST(a_ball_sags_roughly_as_hertz_says) {
    double load = WEIGHT * 4 / 3 * PI, young = 0.75 * load / pow(2 * SAG, 1.5) * (1 - 0.3 * 0.3);
    for (int nodes = 150; nodes < 2000; nodes *= 3) {
        const char *ball =
            TEXT("shape = kn.sphere { radius = 1 }, cage = kn.fit { nodes = %d }", nodes);
        standing found = stand_in_world("", ball, young, 0.3);
        assert_between(found.sag / SAG, 0.5, 2); /* a coarse ball stands on a node or two */
        assert_below(found.buckling, 0.15);      /* rolling is not buckling */
    }
}

TEST(the_soft_figure_is_the_runtimes) {
    tet_mesh beam = make_beam(7, 4, 4, xyz(1, 0.5, 0.5));
    double step = sqrt(0.01 / stand(beam, CLAMP, SOFT).sag);
    session s = open_body(TEXT("gravity = { 0, -9.81, 0 }, sleep = false, step = %.9g", step),
                          TEXT("%s, %s, material = kn.soft { iterations = 1, damping = 0 }",
                               cage_field(&beam), CLAMP));
    double mean = 0; /* undamped, it swings about its sag */
    const int steps = 4000;
    for (int i = 0; i < steps; i++) {
        advance(s, 1);
        vec_list nodes = nodes_of(s);
        mean += (beam.nodes.at[6].y - nodes.at[6].y) / steps;
    }
    assert_near(mean / 0.01, 1, 0.05);
}

TEST(a_hinge_is_measured_without_its_swing) {
    tet_mesh beam = make_beam(13, 3, 3, xyz(1, 0.15, 0.15));
    const char *hinges[] = {"x + y == 0", "x + y + z == 0"};
    for (int i = 0; i < 4; i++) {
        double young = i < 2 ? SOFT : 1e6;
        const char *pins = TEXT("pins = { function(x, y, z) return %s end }", hinges[i % 2]);
        assert_between(stand(beam, pins, young).sag / stand(beam, CLAMP, young).sag, 0.005, 0.5);
    }
}

TEST(odd_cages_have_sane_answers) {
    tet_mesh cube = make_beam(3, 3, 3, all(1)), two = {0}, leaning = make_beam(3, 9, 3, all(1));
    add_piece(&two, cube, all(0));
    add_piece(&two, cube, xyz(2, 1, 0));
    for (uint32_t i = 0; i < leaning.nodes.count; i++)
        leaning.nodes.at[i].x += 2 * leaning.nodes.at[i].y;
    for (int i = 0; i < 2; i++) {
        double young = i ? SOFT : 1e6, alone = stand(cube, "", young).sag;
        assert_near(stand(two, "", young).sag / alone, 0.5, 1e-6);
        assert_near(stand(two, CLAMP, young).sag / stand(cube, CLAMP, young).sag, 1.0 / 3, 1e-6);
        assert_between(stand(leaning, "", young).sag / alone, 1, 1000);
        assert_true(stand(cube, "pins = { function() return true end }", young).sag == 0);
        assert_above(stand(make_beam(2, 3, 2, all(1)), "", young).sag, 1e-9);
        assert_above(stand(make_beam(9, 2, 9, xyz(1, 1e-4, 1)), CLAMP, young).sag, 1e-9);
    }
}

static standing stand_lattice(int cells, const char *more, double young) {
    return stand_in_world("",
                          TEXT("shape = kn.box { size = { 1, 1, 1 } }, cage = kn.lattice { cells = "
                               "{ %d, %d, %d } }, %s",
                               cells, cells, cells, more),
                          young, 0);
}

TEST(a_fine_cage_is_measured_on_a_stand_in) {
    const char *wall = "pins = { function(x) return x < -0.49 end }";
    assert_near(stand_lattice(20, "", 1e6).sag / (WEIGHT / 2e6), 1, 0.1);
    assert_near(stand_lattice(20, wall, 1e6).sag / stand_lattice(10, wall, 1e6).sag, 1, 0.15);
    assert_near(stand_lattice(20, "", SOFT).sag / stand_lattice(10, "", SOFT).sag, 4, 0.8);
}

static session open_piglet(const char *cage, const char *material) {
    return open_body("gravity = { 0, -9.81, 0 }, " ON_GROUND,
                     TEXT("shape = kn.mesh { file = 'piglet.glb' }, animation = false, cage = %s,"
                          "material = kn.elastic { young = 3e6, poisson = 0.45, %s }",
                          cage, material));
}

static double strain_energy_at_rest(session s) {
    advance(s, 120);
    return sums_of(s).elastic_energy;
}

TEST(an_eased_cage_takes_fewer_substeps_and_stands_as_the_same_tets_do) {
    run_shell("cp \"$ROOT/scenes/models/piglet.glb\" .");
    session eased = open_piglet("kn.fit { nodes = 250 }", "");
    assert_int_equal(knead("run scene.lua --steps 0 -o cage.vtu").status, 0);
    session exact = open_piglet("kn.tets { file = 'cage.vtu' }", "");
    assert_between(eased.info->substeps, 0.6 * exact.info->substeps, 0.9 * exact.info->substeps);
    assert_between(strain_energy_at_rest(eased) / strain_energy_at_rest(exact), 1, 1.05);
    session stated =
        open_piglet("kn.fit { nodes = 250 }", TEXT("substeps = %u", eased.info->substeps));
    assert_false(stated.info->is_implicit);
}

RUN_TESTS(CASE(an_eased_cage_takes_fewer_substeps_and_stands_as_the_same_tets_do),
          CASE(a_column_shortens_on_whichever_side_it_stands),
          CASE(a_cantilever_bends_as_timoshenko_says_and_hangs_without_buckling),
          CASE(a_tower_buckles_at_greenhills_height), CASE(a_ball_sags_roughly_as_hertz_says),
          CASE(the_soft_figure_is_the_runtimes), CASE(a_hinge_is_measured_without_its_swing),
          CASE(odd_cages_have_sane_answers), CASE(a_fine_cage_is_measured_on_a_stand_in))
