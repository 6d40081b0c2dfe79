/* Surface meshes from files. */
#include "geometry/read/surface.h"
#include "support/models.h"
#include "support/pack.h"
#include "support/shell.h"
#include "support/testing.h"

#include <assimp/cexport.h>
#include <assimp/cimport.h>

/* A pyramid on a square, of volume 1. Its faces do not use its points in order. */
#define POINTS "0 0 0\n1 0 0\n1 1 0\n0 1 0\n0.5 0.5 3\n"
#define FACES "3 4 0 1\n3 4 1 2\n3 4 2 3\n3 4 3 0\n4 3 2 1 0\n"
#define OBJ_POINTS "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0.5 0.5 3\n"
#define OBJ OBJ_POINTS "f 5 1 2\nf 5 2 3\nf 5 3 4\nf 5 4 1\nf 4 3 2 1\n"
#define PLY_HEADER                                                                                 \
    " 1.0\nelement vertex 5\nproperty float x\nproperty float y\nproperty float z\n"               \
    "element face 5\nproperty list uchar int vertex_indices\nend_header\n"

static textured_mesh read_part(const char *path, const char *part) {
    textured_mesh textured;
    fault error;
    if (!read_surface(bench_memory, path, part, &textured, &error)) fail_msg("%s", error.message);
    return textured;
}

static const char *refusal_of(const char *path, const char *part) {
    textured_mesh textured;
    fault error;
    return read_surface(bench_memory, path, part, &textured, &error) ? ""
                                                                     : TEXT("%s", error.message);
}

static const char *write_packed(const char *name, const char *text) {
    bytes file = pack(text);
    return write_bytes(name, file.at, file.size);
}

TEST(points_keep_their_order_however_they_are_saved) {
    const char *cases[][2] = {
        {"a.obj", OBJ},
        {"\xe7\x8c\xab b.OBJ", "\xef\xbb\xbfv 0 0 0 1\r\nv 1 0 0\r\nv 1 1 0\r\nv 0 1 0\r\nf -1 -2 "
                               "-3 -4 # base\r\nv\t0,5 0,5 3,0\r\n"
                               "vn nan 0 1\r\nf -1//1 1//1 2//1\r\nf 5/ 2/ 3/\r\nl 1 2\r\nf 5 3 "
                               "\\\r\n4\r\nf 5 4 1\r\nf 1 1 2"},
        {"c.obj", "mtllib lost.mtl\nusemtl lost\nf 5 1 2\nf 5 2 3\nf 5 3 4\nf 5 4 1\nf 4 3 2 "
                  "1\n" OBJ_POINTS},
        {"a.off", "OFF\n# a pyramid\n5 5 8\n" POINTS FACES},
        {"b.off", "OFF5 5 0\n" POINTS FACES},
        {"a.ply", "ply\nMade by a program\nformat ascii" PLY_HEADER POINTS FACES},
        {"b.ply", "ply\nformat binary_little_endian" PLY_HEADER "<f " POINTS
                  "b 3 i 4 0 1 b 3 i 4 1 2 b 3 i 4 2 3 b 3 i 4 3 0 b 4 i 3 2 1 0>"},
        {"c.ply",
         "ply\r\nformat binary_big_endian 1.0\r\nelement vertex 5\r\nproperty double x\r\nproperty "
         "double y\r\nproperty double z\r\n"
         "element tristrips 1\r\nproperty list int short vertex_indices\r\nend_header\r\n<D " POINTS
         "I 14 S 0 1 4 2 -1 2 3 4 0 -1 0 3 1 2>"},
    };
    vec points[] = {all(0), xyz(1, 0, 0), xyz(1, 1, 0), xyz(0, 1, 0), xyz(0.5, 0.5, 3)};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesh m = read_part(write_packed(cases[i][0], cases[i][1]), NULL).mesh;
        assert_near(farthest_apart(m.points, (vec_list){points, 5, 0}), 0, 0);
        assert_int_equal(m.triangles.count, 6);
        assert_near(mesh_volume(&m), 1, 1e-12);
    }
}

TEST(a_concave_polygon_is_cut_inside_itself) {
    const char *corners[] = {"1", "2", "3", "4", "5", "6", "7", "8"};
    for (int start = 0; start < 8; start++) {
        const char *text =
            "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 2 3 0\nv 2 1 0\nv 1 1 0\nv 1 3 0\nv 0 3 0\nf";
        for (int i = 0; i < 8; i++) text = TEXT("%s %s", text, corners[(start + i) % 8]);
        mesh m = read_part(write_text("u.obj", text), NULL).mesh;
        assert_near(mesh_area(&m), 7, 1e-12);
    }
}

static const char *convert(const char *from, const char *format, const char *name) {
    const struct aiScene *scene = aiImportFile(from, 0);
    assert_int_equal(aiExportScene(scene, format, temporary(name), 0), aiReturn_SUCCESS);
    aiReleaseImport(scene);
    return temporary(name);
}

TEST(assimps_formats_give_the_same_solid) {
    const char *formats[][2] = {{"stl", "a.STL"},
                                {"stlb", "b.stl"},
                                {"fbxa", "b.fbx"},
                                {"glb2", "a.glb"},
                                {"gltf2", "a b.gltf"}};
    mesh brick = box_mesh(2, xyz(1, 2, 3));
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const char *path = convert(write_obj_file("box.obj", &brick), formats[i][0], formats[i][1]);
        mesh m = read_part(path, NULL).mesh;
        assert_near(mesh_volume(&m), 6, 1e-6);
        if (i < 3) assert_int_equal(m.points.count, 8);
        bytes file = contents_of(formats[i][1]);
        if (strlen(file.at) == file.size)
            assert_int_equal(
                read_part(write_text(formats[i][1], TEXT("\xef\xbb\xbf%s", file.at)), NULL)
                    .faces.count,
                12);
        if (i == 1)
            assert_int_equal(
                read_part(write_bytes("padded.stl", file.at, file.size + 1), NULL).faces.count, 12);
        if (i > 0)
            assert_says(refusal_of(write_bytes(formats[i][1], file.at, 100), NULL), formats[i][1]);
    }
}

TEST(gltf_nodes_place_and_name_their_meshes) {
    write_packed("one triangle.bin", "<f 0 0 0 1 0 0 0 1 0>");
    const char *path = write_text(
        "a.gltf",
        "{\"asset\":{\"version\":\"2.0\"},\"scene\":0,\"scenes\":[{\"nodes\":[0,2]}],"
        "\"nodes\":[{\"name\":\"arm\",\"translation\":[5,0,0],\"children\":[1]},{\"scale\":[-2,1,1]"
        ",\"mesh\":0},{\"name\":\"leg\",\"mesh\":0}],"
        "\"meshes\":[{\"primitives\":[{\"attributes\":{\"POSITION\":0}}]}],"
        "\"accessors\":[{\"bufferView\":0,\"componentType\":5126,\"count\":3,\"type\":\"VEC3\"}],"
        "\"bufferViews\":[{\"buffer\":0,\"byteLength\":36}],\"buffers\":[{\"byteLength\":36,"
        "\"uri\":\"one%20triangle.bin\"}]}");
    assert_int_equal(read_part(path, NULL).faces.count, 2);
    textured_mesh arm = read_part(path, "arm");
    facet f = facet_at(&arm.mesh, 0);
    assert_near(distance(facet_center(&f), xyz(13.0 / 3, 1.0 / 3, 0)), 0, 1e-6);
    assert_near(facet_area(&f).z, 1, 1e-6); /* mirrored, and still facing +Z */
    assert_int_equal(arm.faces.at->shading, NO_INDEX);
    assert_says(refusal_of(path, "head"), "'arm'");
}

TEST(an_obj_has_parts) {
    const char *path = write_text(
        "a.obj", OBJ_POINTS "o roof top\nf 5 1 2\ng north side\nf 5 3 4\no floor\nf 4 3 2 1\n");
    assert_int_equal(read_part(path, "roof top").faces.count, 2);
    assert_int_equal(read_part(path, "side").faces.count, 1);
    assert_int_equal(read_part(path, "floor").mesh.points.count, 4);
    assert_says(refusal_of(path, "wall"),
                "no part 'wall' with faces; use one of 'roof top' 'north side' 'floor'");
}

TEST(textures_are_found_or_left_out) {
    textured_mesh textured = read_part(write_tile(), NULL);
    assert_int_equal(textured.images.count, 1);
    assert_int_equal(textured.shadings.at->maps[KN_MAP_COLOR].wrap[0], KN_WRAP_CLAMP);
    assert_near(textured.shadings.at->metallic, 0.25, 0);
    write_text("a swatch.png", "not a picture");
    write_text("scene.lua",
               one_body("", "shape = kn.mesh { file = 'tile.obj' }, cage = kn.fit { nodes = 50 }"));
    assert_says(knead("bake scene.lua -o a.knb").err, "warning: left out the texture");
    outcome o = run_shell("rm a\\ swatch.png; \"$BUILD/knead\" bake scene.lua -o a.knb");
    assert_says(o.err, "tile.mtl: warning: the texture");
    assert_int_equal(o.status, 0);
}

TEST(broken_files_are_refused_with_their_cause) {
    const char *cases[][3] = {
        {"a.blend", "", "give a .obj"},
        {"a.obj", OBJ_POINTS, "a.obj: it has no faces"},
        {"a.obj", OBJ_POINTS "f 1 2 6\n", "a.obj:6: a face names vertex 6"},
        {"a.obj", OBJ_POINTS "f 1 2 -6\n", "a.obj:6: a face names vertex -6"},
        {"a.obj", OBJ_POINTS "f 1 2 x\n", "a.obj:6: a face's vertex is 'x'"},
        {"a.obj", "v 0 inf 0\n", "a.obj:1: a coordinate is 'inf'"},
        {"a.off", "OFF 5 6 0\n" POINTS FACES, "ends after 5 of its 6 faces"},
        {"a.off", "OFF 5 6000000 0\n", "from 0 to 5000000"},
        {"a.ply", "ply\nformat ascii" PLY_HEADER POINTS "3 0 1 5\n",
         "a.ply:15: a face names vertex 5"},
        {"a.ply", "ply\nelement vertex 1\nproperty half x\n",
         "a.ply:3: a property's type is 'half'"},
        {"a.glb", "version https://git-lfs.github.com/spec/v1\n", "cannot be read as .glb"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_says(refusal_of(write_text(cases[i][0], cases[i][1]), NULL), cases[i][2]);
    run_shell("truncate -s 2G huge.fbx");
    assert_says(refusal_of(temporary("huge.fbx"), NULL), "the limit for its kind is 1024 MB");
    assert_says(bake_error(one_body("", "shape = kn.mesh { file = 'gone.stl' }")),
                "scene.lua:3: kn.mesh: ");
}

TEST(too_many_materials_are_refused) {
    const char *path = write_text("a.obj", "mtllib a.mtl\n" OBJ);
    run_shell("seq -f 'newmtl m%g' 10000 > a.mtl");
    assert_string_equal(refusal_of(path, NULL), "");
    run_shell("echo newmtl last >> a.mtl");
    assert_says(refusal_of(path, NULL), "10000 materials");
}

TEST(objects_and_groups_are_left_out_by_name) {
    write_text("a.obj",
               OBJ_POINTS "o sides\ng a\nf 5 1 2\ng a b\nf 5 2 3\ng\nf 5 3 4\no base\nf 4 3 2 1\n");
    static const struct {
        const char *name;
        uint32_t triangles, points;
    } cases[] = {{"a", 3, 5}, {"b", 4, 5}, {"sides", 2, 4}, {"base", 3, 5}, {"lid"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        textured_mesh read;
        fault error;
        part_choice parts = {NULL, (const char *[]){cases[i].name}, 1};
        bool is_read =
            read_rigged_surface(bench_memory, temporary("a.obj"), parts, &read, NULL, &error);
        assert_int_equal(is_read, cases[i].triangles > 0);
        if (!is_read) assert_says(error.message, "no part 'lid' to leave out; use one of 'sides'");
        else assert_int_equal(read.mesh.triangles.count, cases[i].triangles);
        if (is_read) assert_int_equal(read.mesh.points.count, cases[i].points);
    }
}

RUN_TESTS(CASE(objects_and_groups_are_left_out_by_name), CASE(too_many_materials_are_refused),
          CASE(points_keep_their_order_however_they_are_saved),
          CASE(a_concave_polygon_is_cut_inside_itself), CASE(assimps_formats_give_the_same_solid),
          CASE(gltf_nodes_place_and_name_their_meshes), CASE(an_obj_has_parts),
          CASE(textures_are_found_or_left_out), CASE(broken_files_are_refused_with_their_cause))
