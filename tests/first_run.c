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
    assert_near(bounds_in(s).low.y, 0, 0.01);
    assert_sides(s, xyz(1, 0.25, 0.5), 0.06);
    assert_says(knead("info brick.obj --set nodes=60").err, "side of 400 is scaled to 1 m");
}

/* Tilted by 4 degrees along its length, a box grows by about 0.07 of each side in the other. */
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

/* A cube that starts `fall` sides above a slippery floor. A step is the same share of any fall. */
static session open_cube(const char *material, double side, double fall) {
    return open_body(
        TEXT("gravity = { 0, -9.81, 0 }, step = %g, colliders = { kn.ground { friction = 0 } }",
             sqrt(side) / 60),
        TEXT("shape = kn.box { size = { %g, %g, %g } }, vertices = 100, cage = kn.lattice { cells "
             "= { 3, 3, 3 } }, material = kn.elastic { %s }, position = { 0, %g, 0 }",
             side, side, side, material, side * (0.5 + fall)));
}

static double height_after(session s, int steps) {
    advance(s, steps);
    return box_size(bounds_of(nodes_of(s))).y;
}

/* The highest that it rises after it lands, as a share of a fall of one side. */
static double rebound_of(const char *material, double side) {
    session s = open_cube(material, side, 1);
    double highest = 0;
    advance(s, (int)ceil(60 * sqrt(2 / GRAVITY)));
    for (int i = 0; i < 60; i++, advance(s, 1))
        highest = greater(center_of(s).y / side - 0.5, highest);
    return highest;
}

static const double SIDES[] = {0.01, 1, 10};

TEST(presets_land_alike_at_any_size) {
    for (size_t i = 0; i < COUNT_OF(SIDES); i++) {
        double side = SIDES[i];
        printf("%g: %g %g %g %g\n", side, rebound_of("preset = 'rubber'", side), rebound_of("preset = 'jelly'", side), rebound_of("preset = 'flesh'", side), rebound_of("preset = 'clay'", side));
        printf("%g: %g %g %g %g\n", side, height_after(open_cube("preset = 'flesh'", side, 0), 120) / side, height_after(open_cube("preset = 'clay'", side, 0), 120) / side, height_after(open_cube("preset = 'clay'", side, 1), 120) / side, height_after(open_cube("preset = 'clay', yield = 10", side, 1), 120) / side);
    }
}

RUN_TESTS(CASE(a_mesh_of_any_units_lands_on_the_ground),
          CASE(tets_keep_their_nodes_and_take_a_size_and_an_axis),
          CASE(a_rigged_mesh_plays_its_clip_on_the_ground),
          CASE(a_new_project_is_the_same_scene_with_all_of_its_files),
          CASE(faults_name_the_mesh_and_lose_nothing), CASE(presets_land_alike_at_any_size))
