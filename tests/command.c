/* The command: its statuses, its arrays, and its care for files. */
#include "support/models.h"
#include "support/shell.h"
#include "support/testing.h"
#include "support/wriggle.h"

static session open_wriggler(void) {
    tet_mesh beam = make_beam(5, 3, 3, xyz(4, 1, 1));
    return open_body("duration = 0.5",
                     TEXT("name = 'a \"b\"', %s, %s", cage_field(&beam), WRIGGLE));
}

TEST(bad_usage_is_status_2) {
    const char *cases[][2] = {
        {"", "say what to do"},
        {"cook a.lua", "no command 'cook'"},
        {"bake", "name a scene"},
        {"bake a.lua", "say what to write"},
        {"bake a.lua -o a.lua", "ends in .knb"},
        {"bake a.lua b.lua", "one input"},
        {"bake a.lua -o a.knb --steps 3", "--steps does not go with `knead bake`"},
        {"run a.lua -o a.txt", ".npy"},
        {"run a.lua -o a.npy --steps -1", "whole number"},
        {"run a.lua -o a.npy --every 0", "whole number"},
        {"run a.lua -o a.npy --isa mmx", "scalar"},
        {"run a.lua -o a.npy --threads", "--threads takes N"},
        {"run a.lua -o a.png --size 9", "WIDTHxHEIGHT"},
        {"run a.lua -o a.png --show guts", "fibers"},
        {"run a.lua -o a.gif --sheet 4", "--sheet goes with a .png"},
        {"info a.knb --jsn", "no option --jsn"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome o = knead(cases[i][0]);
        assert_int_equal(o.status, 2);
        assert_says(o.err, cases[i][1]);
    }
    assert_says(knead("run --help").out, "Examples:");
    assert_string_equal(knead("--version").out, "knead " KN_VERSION "\n");
}

TEST(bad_input_is_status_1_and_loses_nothing) {
    open_wriggler();
    write_text("bad.lua", "return 1 +");
    write_text("old.npy", "precious");
    const char *cases[][2] = {{"run bad.lua -o old.npy", "bad.lua:1: "},
                              {"run gone.knb -o old.npy", "gone.knb: there is no such file"},
                              {"run old.npy -o old.npy", "old.npy: not a Knead blob"},
                              {"run . -o old.npy", "folder"},
                              {"run scene.lua -o no/such.npy", "its folder does not exist"},
                              {"run scene.lua -o old.npy --steps 1e12", "the limit is"},
                              {"run old.npy -o old.npy --set a=1", "--set"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome o = knead(cases[i][0]);
        assert_int_equal(o.status, 1);
        assert_says(o.err, cases[i][1]);
    }
    outcome full = run_shell("ulimit -f 1; \"$BUILD/knead\" run scene.lua -o old.npy");
    assert_int_equal(full.status, 1);
    assert_says(full.err, "old.npy: cannot write it");
    assert_string_equal(contents_of("old.npy").at, "precious");
    assert_null(strstr(run_shell("ls -A").out, ".part"));
}

TEST(an_interrupted_run_leaves_no_file) {
    open_wriggler();
    outcome o = run_shell("\"$BUILD/knead\" run scene.lua -o a.npy --steps 1e11 --every 1e10 & "
                          "until ls -A | grep -q part; do sleep 0.05; done; kill $!; wait; ls -A");
    assert_null(strstr(o.out, "part"));
    assert_null(strstr(o.out, "a.npy"));
}

TEST(an_array_holds_frame_0_and_every_kth_step) {
    session s = open_wriggler();
    assert_int_equal(knead("run scene.lua -o a.NPY --nodes --every=7").status, 0);
    bytes file = contents_of("a.NPY");
    assert_memory_equal(file.at, "\x93NUMPY\x01\x00\x76\x00", 10);
    assert_says(file.at + 10, "{'descr': '<f4', 'fortran_order': False, 'shape': (5, 45, 3), }");
    assert_int_equal(file.size, 128 + 5 * 45 * 12);
    const float *number = (const float *)(file.at + 128);
    for (int frame = 0; frame < 5; frame++, advance(s, 7)) {
        vec_list nodes = nodes_of(s);
        for (uint32_t i = 0; i < 3 * nodes.count; i++)
            assert_near(*number++, nodes.at[i / 3].at[i % 3], 0);
    }
}

TEST(two_bakes_give_the_same_bytes) {
    write_text(
        "a.lua",
        one_body(
            "",
            "shape = kn.torus { radius = 1 + math.random(), tube_radius = 0.3 }, vertices = 500"));
    assert_int_equal(knead("bake a.lua -o 1.knb").status +
                         knead("bake \"$PWD/a.lua\" -o 2.knb --no-cache").status,
                     0);
    assert_int_equal(run_shell("cmp 1.knb 2.knb").status, 0);
}

TEST(the_cache_never_changes_a_blob) {
    write_tile();
    write_text(
        "a.lua",
        one_body("",
                 "shape = kn.union { kn.mesh { file = 'tile.obj' }, kn.sphere { radius = 0.3 } },"
                 "vertices = 300, cage = kn.fit { nodes = kn.param('nodes', 80) }"));
    const char *changes[] = {
        "true",
        "true",
        "sed -i 's/v 1 1 0/v 1 2 0/' tile.obj",
        "echo Pm 1 >>tile.mtl",
        "sed -i s/80/90/ a.lua",
        "for entry in .cache/knead/*; do printf x | dd of=$entry bs=1 seek=99 conv=notrunc; done"};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        assert_int_equal(run_shell(changes[i]).status, 0);
        assert_int_equal(knead("bake a.lua -o 1.knb").status +
                             knead("bake a.lua -o 2.knb --no-cache").status,
                         0);
        assert_int_equal(run_shell("cmp 1.knb 2.knb && ls .cache/knead/*").status, 0);
    }
}

TEST(info_describes_each_body) {
    open_wriggler();
    knead("bake scene.lua -o a.knb");
    assert_says(knead("info a.knb").out, "45 nodes, 96 tets, 4 m^3, 4000 kg");
    const char *json = knead("info a.knb --json").out;
    assert_says(json, "{\"name\": \"a \\u0022b\\u0022\", \"nodes\": 45, \"tets\": 96, "
                      "\"vertices\": 42, \"triangles\": 80");
    assert_says(json, "\"muscles\": [\"wriggle\"]");
}

TEST(the_example_host_runs_with_the_runtime_alone) {
    open_wriggler();
    knead("bake scene.lua -o a.knb");
    assert_says(run_shell("\"$BUILD/examples/host\" a.knb").out,
                "centre of mass at (2.00, 0.50, 0.50)");
}

RUN_TESTS(CASE(the_cache_never_changes_a_blob), CASE(bad_usage_is_status_2),
          CASE(bad_input_is_status_1_and_loses_nothing), CASE(an_interrupted_run_leaves_no_file),
          CASE(an_array_holds_frame_0_and_every_kth_step), CASE(two_bakes_give_the_same_bytes),
          CASE(info_describes_each_body), CASE(the_example_host_runs_with_the_runtime_alone))
