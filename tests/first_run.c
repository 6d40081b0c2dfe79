/* A mesh in place of a scene, `knead new --from`, and the presets of kn.elastic. */
#include "support/shell.h"
#include "support/testing.h"

#define GRAVITY 9.81

/* 400 by 100 by 200, far from the origin, as a CAD program leaves it. */
static const char BRICK[] =
    "v 900 50 0\nv 1300 50 0\nv 1300 150 0\nv 900 150 0\nv 900 50 200\nv 1300 50 200\n"
    "v 1300 150 200\nv 900 150 200\nvt 0 0\nf 1/1 4/1 3/1 2/1\nf 5/1 6/1 7/1 8/1\n"
    "f 1/1 2/1 6/1 5/1\nf 4/1 8/1 7/1 3/1\nf 1/1 5/1 8/1 4/1\nf 2/1 3/1 7/1 6/1\n";

static box bounds_in(session s) {
    return bounds_of(surface_of(s).points);
}

static void assert_sides(session s, vec sides, double tolerance) {
    for (int i = 0; i < 3; i++) assert_near(box_size(bounds_in(s)).at[i], sides.at[i], tolerance);
}

static void succeed(const char *line) {
    outcome o = run_shell(TEXT("PATH=\"$BUILD:$PATH\"; set -e; %s", line));
    if (o.status != 0) fail_msg("%s\n%s", line, o.err);
}

TEST(a_mesh_of_any_units_lands_on_the_ground) {
    session s = open_scene(write_text("brick.obj", BRICK), "nodes=60");
    assert_string_equal(kn_blob_body(s.blob, 0)->name, "brick");
    assert_between(bounds_in(s).low.y, 0.1, 0.3);
    advance(s, 150);
    assert_near(bounds_in(s).low.y, 0, 0.02);
    assert_sides(s, xyz(1, 0.25, 0.5), 0.06);
    assert_says(knead("info brick.obj --set nodes=60").err, "side of 400 is scaled to 1 m");
    succeed("knead info brick.obj --set nodes=60 --set preset=clay --set size=0.0001");
}

/* The scene tilts it by 4 degrees, which changes its box a little. */
TEST(tets_keep_their_nodes_and_take_a_size_and_an_axis) {
    write_text("bar.node", "4 3 0 0\n0 0 0 0\n1 2 0 0\n2 0 1 0\n3 0 0 0.5\n");
    write_text("bar.ele", "1 4 0\n0 0 1 2 3\n");
    session own = open_scene(temporary("bar.ele"), NULL);
    assert_int_equal(own.info->node_count, 4);
    assert_sides(own, xyz(2, 1, 0.5), 0.1);
    assert_sides(open_scene(temporary("bar.node"), "up=z"), xyz(2, 0.5, 1), 0.1);
    assert_sides(open_body("", "cage = kn.tets { file = 'bar.node', size = 6, up = 'z' }"),
                 xyz(6, 1.5, 3), 1e-5);
    assert_sides(open_body("", "shape = kn.mesh { file = 'bar.node' }, cage = kn.lattice { cells "
                               "= { 1, 1, 1 } }"),
                 xyz(2, 1, 0.5), 1e-5);
}

TEST(a_rigged_mesh_plays_its_clip_on_the_ground) {
    session s = open_scene("scenes/models/piglet.glb", "nodes=100");
    vec_list before = surface_of(s).points;
    advance(s, 10);
    assert_non_null(kn_model_rig(s.model));
    assert_near(bounds_in(s).low.y, 0, 0.03);
    assert_above(farthest_apart(before, surface_of(s).points), 0.02);
}

TEST(a_new_project_is_the_same_scene_with_all_of_its_files) {
    succeed("mkdir -p art/maps outside; cp \"$ROOT/docs/pictures/moai.png\" art/maps/a.png;"
            "cp \"$ROOT/docs/pictures/worm.png\" outside/b.png");
    write_text("art/it's \"$1\".OBJ", TEXT("mtllib a.mtl\nusemtl a\n%s", BRICK));
    write_text("art/a.mtl", "newmtl a\nmap_Kd maps/a.png\nmap_Ke ../outside/b.png\n");
    succeed("run='knead run --set nodes=60 --steps 30'; $run art/*.OBJ -o a.npy;"
            "knead new deep --from art/*.OBJ; knead new art --from art/*.OBJ;"
            "cmp art/maps/a.png deep/maps/a.png; cmp outside/b.png deep/b.png; rm -r art outside;"
            "$run deep/scene.lua -o b.npy 2>said; cmp a.npy b.npy; test ! -s said");
}

TEST(faults_name_the_mesh_and_lose_nothing) {
    write_text("brick.obj", BRICK);
    write_text("torn.obj", "v 0 0 0\nv 1 zero 0\n");
    assert_says(knead("new p --from torn.obj").err, "torn.obj:2: ");
    assert_int_equal(knead("new p --from brick.dae").status, 2);
    succeed("test ! -e p; mkdir p; echo mine > p/brick.obj");
    assert_says(knead("new p --from brick.obj").err, "p/brick.obj: this is there already");
    assert_string_equal(run_shell("ls -A p; cat p/brick.obj").out, "brick.obj\nmine\n");
    assert_says(knead("info brick.obj --set preset=jely").err, "brick.obj: kn.elastic: preset");
    assert_int_equal(knead("run brick.obj -o brick.obj --set nodes=60").status, 1);
    assert_string_equal(contents_of("brick.obj").at, BRICK);
}

/* A body that starts `fall` of its heights above a slippery floor. Its step is the same share of a
 * fall at any size. */
static session open_dropped(const char *geometry, const char *material, double size, double fall) {
    return open_body(
        TEXT("gravity = { 0, -9.81, 0 }, step = %g, colliders = { kn.ground { friction = 0 } }",
             sqrt(size) / 60),
        TEXT("%s, vertices = 100, material = kn.elastic { %s }, position = { 0, %g, 0 }", geometry,
             material, size * (0.5 + fall)));
}

/* The share of its height that a cube has lost, once it is at rest. */
static double loss_of_height(const char *material, double side, double fall) {
    const char *cube = TEXT("shape = kn.box { size = { 1, 1, 1 }, scale = %g }, "
                            "cage = kn.lattice { cells = { 3, 3, 3 } }",
                            side);
    session s = open_dropped(cube, material, side, fall);
    advance(s, 120);
    return 1 - box_size(bounds_of(nodes_of(s))).y / side;
}

/* The share of a fall of its own height that a ball regains. */
static double rebound_of(const char *material, double size) {
    const char *ball =
        TEXT("shape = kn.sphere { radius = %g }, cage = kn.fit { nodes = 60 }", size / 2);
    session s = open_dropped(ball, material, size, 1);
    double highest = 0;
    advance(s, (int)ceil(60 * sqrt(2 / GRAVITY)) + 1);
    for (int i = 0; i < 40; i++, advance(s, 1))
        highest = greater(center_of(s).y / size - 0.5, highest);
    return highest;
}

static const double SIZES[] = {0.01, 1, 10};

TEST(presets_sag_and_bounce_alike_at_any_size) {
    for (const double *size = SIZES; size < SIZES + COUNT_OF(SIZES); size++) {
        assert_near(loss_of_height("preset = 'flesh'", *size, 0), 0.03, 0.004);
        assert_between(rebound_of("preset = 'rubber'", *size), 0.55, 0.9);
        assert_between(rebound_of("preset = 'flesh'", *size), 0.1, 0.5);
        assert_below(rebound_of("preset = 'clay'", *size), 0.05);
    }
}

/* A column that sags by s has a modulus of rho g h / 2s. If all of it yielded at a strain y, a fall
 * of h would shorten it by 2s / y, a half. Only its foot does, and that widens, so it loses less.
 */
TEST(clay_stands_and_keeps_a_dent_at_any_size) {
    for (const double *size = SIZES; size < SIZES + COUNT_OF(SIZES); size++) {
        assert_near(loss_of_height("preset = 'clay'", *size, 0), 0.005, 0.001);
        assert_between(loss_of_height("preset = 'clay'", *size, 1), 0.05, 0.5);
    }
}

TEST(a_stated_field_overrides_the_preset) {
    assert_near(loss_of_height("preset = 'flesh', sag = 0.01", 1, 0), 0.01, 0.002);
    assert_near(loss_of_height("preset = 'flesh', young = 245250, poisson = 0", 1, 0),
                1000 * GRAVITY / (2 * 245250), 0.003);
    assert_below(loss_of_height("preset = 'clay', yield = 10, creep = 1", 1, 1), 0.01);
}

RUN_TESTS(CASE(a_mesh_of_any_units_lands_on_the_ground),
          CASE(tets_keep_their_nodes_and_take_a_size_and_an_axis),
          CASE(a_rigged_mesh_plays_its_clip_on_the_ground),
          CASE(a_new_project_is_the_same_scene_with_all_of_its_files),
          CASE(faults_name_the_mesh_and_lose_nothing),
          CASE(presets_sag_and_bounce_alike_at_any_size),
          CASE(clay_stands_and_keeps_a_dent_at_any_size), CASE(a_stated_field_overrides_the_preset))
