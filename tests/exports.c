/* What `knead run` writes for other tools, read back. tests/gltf checks the animation of a .glb. */
#include "geometry/read/surface.h"
#include "support/models.h"
#include "support/shell.h"
#include "support/testing.h"
#include "support/wriggle.h"

#define NAME "<a \\\"b\\\" & \xe7\x8c\xab>" /* as Lua has it */

/* A tile, and then a beam. */
static session open_pair(void) {
    write_tile();
    tet_mesh beam = make_beam(5, 3, 3, xyz(4, 1, 1));
    return open_scene(
        write_text("scene.lua",
                   TEXT("local kn = require 'knead' return kn.scene { duration = 0.1, bodies = {"
                        "kn.body { name = \"" NAME
                        "\", shape = kn.mesh { file = 'tile.obj' }, cage = kn.fit { nodes = 40 }, "
                        "spin = { 0, 90, 0 } },"
                        "kn.body { name = 'beam', %s, %s, start = function(x, y, z) return 1.25 * "
                        "x, y, z end, rotation = { 0, 0, 90 } } } }",
                        cage_field(&beam), WRIGGLE)),
        NULL);
}

static void run(const char *arguments) {
    outcome o = knead(TEXT("run scene.lua %s", arguments));
    if (o.status != 0) fail_msg("%s", o.err);
}

static textured_mesh read_back(const char *name, const char *part) {
    textured_mesh textured;
    fault error;
    if (!read_surface(bench_memory, temporary(name), part, &textured, &error))
        fail_msg("%s", error.message);
    return textured;
}

static void assert_is_the_tile(textured_mesh textured) {
    assert_int_equal(textured.faces.count, 2);
    const kn_shading *glaze = &textured.shadings.at[textured.faces.at->shading];
    assert_near(glaze->metallic, 0.25, 0);
    assert_memory_equal(textured.images.at[glaze->maps[KN_MAP_COLOR].image].at,
                        contents_of("a swatch.png").at, contents_of("a swatch.png").size);
    for (int k = 0; k < 3; k++) {
        vec place = textured.mesh.points.at[textured.mesh.triangles.at->corner[k]];
        assert_near(distance(xyz(textured.faces.at->corner[k].uv[0],
                                 1 - textured.faces.at->corner[k].uv[1], 0),
                             place),
                    0, 1e-5);
    }
}

TEST(an_obj_and_a_glb_keep_uvs_and_textures) {
    open_pair();
    run("-o 'out put.obj' --steps 0");
    assert_is_the_tile(read_back("out put.obj", "<a_\"b\"_&_\xe7\x8c\xab>"));
    assert_int_equal(read_back("out put.obj", "beam").faces.count, 80);
    run("-o a.glb");
    assert_is_the_tile(read_back("a.glb", "<a \"b\" & \xe7\x8c\xab>"));
}

TEST(a_sequence_and_a_point_cache_hold_each_frame) {
    session s = open_pair();
    run("-o f_###.obj --every 3");
    run("-o a.pc2 --every 3 --body '<a \"b\" & \xe7\x8c\xab>'");
    bytes cache = contents_of("a.pc2");
    assert_int_equal(cache.size, 32 + 3 * 4 * 12);
    assert_memory_equal(cache.at, "POINTCACHE2\0\1\0\0\0\4\0\0\0\0\0\0\0\0\0\x80\x3f\3\0\0\0", 32);
    const float *cached = (const float *)(cache.at + 32);
    for (int frame = 0; frame < 3; frame++, advance(s, 3)) {
        vec_list now = surface_of(s).points,
                 saved = read_back(TEXT("f_%03d.obj", frame), NULL).mesh.points;
        assert_int_equal(saved.count, 4 + 42);
        for (int i = 0; i < 12; i++) {
            assert_near(*cached++, now.at[i / 3].at[i % 3], 0);
            assert_near(saved.at[i / 3].at[i % 3], now.at[i / 3].at[i % 3], 1e-8);
        }
    }
    assert_null(contents_of("f_003.obj").at);
    assert_says(knead("run scene.lua -o a.pc2 --body nobody").err, "no body is named 'nobody'");
}

TEST(a_sequence_that_fails_replaces_nothing) {
    open_pair();
    write_text("f_00.obj", "precious");
    assert_says(
        run_shell("mkdir f_02.obj; \"$BUILD/knead\" run scene.lua -o f_%02d.obj; rmdir f_02.obj")
            .err,
        "f_02.obj: this is a folder");
    assert_string_equal(contents_of("f_00.obj").at, "precious");
    assert_null(contents_of("f_01.obj").at);
}

static const float *vtu_array(const char *file, const char *name, size_t count) {
    assert_int_equal(
        run_shell(
            TEXT("grep 'Name=\"%s\"' '%s' | sed 's/<[^>]*>//g' | base64 -d >array", name, file))
            .status,
        0);
    bytes array = contents_of("array");
    assert_int_equal(array.size, 8 + 4 * count);
    assert_int_equal(*(const uint64_t *)array.at, 4 * count);
    return (const float *)(array.at + 8);
}

TEST(paraview_gets_strain_and_fibers) {
    open_pair();
    run("-o 'a&b.pvd' --every 6 --body beam");
    assert_says(contents_of("a&b.pvd").at, "<DataSet timestep=\"0.1\" file=\"a&#38;b_0001.vtu\"/>");
    const float *strain = vtu_array("a&b_0000.vtu", "strain", (size_t)6 * 96),
                *fibers = vtu_array("a&b_0000.vtu", "wriggle fiber", (size_t)3 * 45);
    for (int i = 0; i < 6 * 96; i++) assert_near(strain[i], i % 6 == 1 ? 0.25 : 0, 1e-5);
    for (const float *f = fibers; f < fibers + (size_t)3 * 45; f += 3)
        assert_near(length(xyz(f[0], f[1], f[2])), 1, 1e-5);
}

TEST(a_video_is_piped_to_ffmpeg) {
    open_pair();
    write_text("ffmpeg", "#!/bin/sh\nfor last; do :; done\nwc -c >\"${last#file:}\"\n");
    const char *line =
        "chmod +x ffmpeg; PATH=\"$PWD:$PATH\" \"$BUILD/knead\" run scene.lua -o a.mp4 --size 31x20";
    assert_int_equal(run_shell(line).status, 0);
    assert_string_equal(contents_of("a.mp4").at, TEXT("%d\n", 7 * 32 * 20 * 4));
    write_text("ffmpeg", "#!/bin/sh\nexit 1\n");
    assert_says(run_shell(line).err, "ffmpeg failed");
    assert_says(run_shell("PATH=/nowhere \"$BUILD/knead\" run scene.lua -o a.mp4").err,
                "cannot run ffmpeg");
    assert_string_equal(contents_of("a.mp4").at, TEXT("%d\n", 7 * 32 * 20 * 4));
}

TEST(a_world_too_large_to_step_is_baked_but_not_run) {
    write_text(
        "scene.lua",
        "local kn = require 'knead' local all = {} for i = 1, 2500 do all[i] = kn.body {\n"
        "shape = kn.box { size = { 1, 1, 1 } }, vertices = 100, position = { 2 * i, 0, 0 },\n"
        "cage = kn.lattice { cells = { 15, 15, 15 } }, material = kn.soft { iterations = 1 } } "
        "end\n"
        "return kn.scene { bodies = all }");
    outcome o = knead("bake scene.lua -o a.knb");
    assert_int_equal(o.status, 0);
    assert_says(o.err, "only a host can step them");
    assert_says(knead("run a.knb -o a.csv").err,
                TEXT("have %d nodes together", 2500 * 16 * 16 * 16));
}

RUN_TESTS(CASE(a_world_too_large_to_step_is_baked_but_not_run),
          CASE(an_obj_and_a_glb_keep_uvs_and_textures),
          CASE(a_sequence_and_a_point_cache_hold_each_frame),
          CASE(a_sequence_that_fails_replaces_nothing), CASE(paraview_gets_strain_and_fibers),
          CASE(a_video_is_piped_to_ffmpeg))
