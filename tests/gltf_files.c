/* glTF means what its specification says. */
#include "base/image.h"
#include "geometry/read/surface.h"
#include "support/drafts.h"
#include "support/models.h"
#include "support/pack.h"
#include "support/shell.h"
#include "support/testing.h"

#include <meshoptimizer.h>
#include <webp/encode.h>

#define ONE_NODE "'nodes':[{'mesh':0}],"
#define MESH(attributes, more)                                                                     \
    "'meshes':[{'primitives':[{'attributes':{'POSITION':0" attributes "}" more "}]}]"
#define TEXTURED ONE_NODE MESH(",'TEXCOORD_0':1,'TEXCOORD_1':2,'COLOR_0':3", ",'material':0") ","

static textured_mesh read_whole(const char *path) {
    textured_mesh textured;
    fault error;
    if (!read_surface(bench_memory, path, NULL, &textured, &error)) fail_msg("%s", error.message);
    return textured;
}

static void assert_points(const char *path, const double *expected, uint32_t count) {
    vec_list points = read_whole(path).mesh.points;
    assert_int_equal(points.count, count);
    for (uint32_t i = 0; i < 3 * count; i++)
        assert_near(points.at[i / 3].at[i % 3], expected[i], 1e-4);
}

#define ASSERT_POINTS(path, ...)                                                                   \
    assert_points(path, (double[]){__VA_ARGS__}, COUNT_OF(((double[]){__VA_ARGS__})) / 3)

static gltf_draft one_triangle(void) {
    gltf_draft d = {0};
    add_accessor(&d, "VEC3", "f 0 0 0 1 0 0 0 1 0", "");
    return d;
}

static const char *complaints_about(const char *name) {
    write_text("scene.lua", one_body("", TEXT("shape = kn.mesh { file = '%s' }, "
                                              "cage = kn.lattice { cells = { 1, 1, 1 } }",
                                              name)));
    return knead("bake scene.lua -o a.knb").err;
}

TEST(every_type_of_component_is_read) {
    const struct {
        const char *values, *fields;
        double low, high;
    } cases[] = {
        {"b 0 0 0 255 0 0 0 255 0", "'normalized':true", 0, 1},
        {"b -128 -128 -128 127 -128 -128 -128 127 -128", "'componentType':5120,'normalized':true",
         -1, 1},
        {"s 0 0 0 65535 0 0 0 65535 0", "'normalized':true", 0, 1},
        {"s 0 0 0 40000 0 0 0 40000 0", "", 0, 40000},
        {"s -7 -7 -7 9 -7 -7 -7 9 -7", "'componentType':5122", -7, 9},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        gltf_draft d = {0};
        double a = cases[i].low, b = cases[i].high;
        add_accessor(&d, "VEC3", cases[i].values, cases[i].fields);
        ASSERT_POINTS(write_gltf(&d, "a.gltf", ONE_NODE MESH("", "")), a, a, a, b, a, a, a, b, a);
    }
}

TEST(sparse_and_interleaved_data_are_read) {
    gltf_draft d = {0};
    add_view(&d, pack("<f 9 0 0 0 9 1 0 0 9 0 1 0>"), "'byteStride':16");
    add_view(&d, pack("<s 2>"), "");
    add_view(&d, pack("<f 0 5 0>"), "");
    const char *members =
        "'accessors':[{'bufferView':0,'byteOffset':4,'type':'VEC3','componentType':5126,'count':3,"
        "'sparse':{'count':1,'indices':{'bufferView':1,'componentType':5123},"
        "'values':{'bufferView':2}}}]," ONE_NODE MESH("", "");
    ASSERT_POINTS(write_gltf(&d, "a.gltf", members), 0, 0, 0, 1, 0, 0, 0, 5, 0);
}

TEST(a_skinned_mesh_goes_by_its_joints_and_not_by_its_node) {
    gltf_draft d = one_triangle();
    add_accessor(&d, "VEC4", "b 0 0 0 0 0 1 0 0 1 0 0 0", "");
    add_accessor(&d, "VEC4", "f 1 0 0 0 0.5 0.5 0 0 1 0 0 0", "");
    add_accessor(&d, "MAT4", "f 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 1 0 0 0 0 1 0 0 0 0 1 0 0 -1 0 1",
                 "");
    const char *members =
        "'nodes':[{'mesh':0,'skin':0,'translation':[50,0,0]},{'children':[2]},"
        "{'translation':[0,1,2]}],'skins':[{'joints':[1,2],'inverseBindMatrices':3}]," MESH(
            ",'JOINTS_0':1,'WEIGHTS_0':2", "");
    ASSERT_POINTS(write_gltf(&d, "a.gltf", members), 0, 0, 0, 1, 0, 1, 0, 1, 2);
}

TEST(saved_morph_weights_and_instances_count) {
    gltf_draft d = one_triangle();
    add_accessor(&d, "VEC3", "f 0 0 0 0 0 0 0 2 0", "");
    add_accessor(&d, "VEC3", "f 0 0 0 0 0 3", "");
    const char *members = "'nodes':[{'mesh':0,'weights':[0.5],'scale':[1,1,2],'extensions':{"
                          "'EXT_mesh_gpu_instancing':{'attributes':{'TRANSLATION':2}}}}]," MESH(
                              "", ",'targets':[{'POSITION':1}]");
    ASSERT_POINTS(write_gltf(&d, "a.gltf", members), 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 6, 1, 0, 6, 0,
                  2, 6);
}

TEST(meshopt_is_unpacked) {
    const float points[] = {0, 0, 0, 1, 0, 0, 0, 3, 0};
    unsigned char packed[400];
    size_t size = meshopt_encodeVertexBuffer(packed, sizeof packed, points, 3, 12);
    gltf_draft d = {0};
    add_view(&d, (bytes){(char *)packed, size},
             TEXT("'extensions':{'EXT_meshopt_compression':{'buffer':0,'byteLength':%zu,"
                  "'byteStride':12,'count':3,'mode':'ATTRIBUTES'}}",
                  size));
    const char *members =
        "'extensionsRequired':['EXT_meshopt_compression'],'accessors':[{'bufferView':0,"
        "'type':'VEC3','componentType':5126,'count':3}]," ONE_NODE MESH("", "");
    ASSERT_POINTS(write_gltf(&d, "a.gltf", members), 0, 0, 0, 1, 0, 0, 0, 3, 0);
}

TEST(draco_is_unpacked) {
    mesh brick = box_mesh(2, xyz(1, 2, 3));
    write_obj_file("brick.obj", &brick);
    assert_int_equal(run_shell("draco_encoder -qp 20 -i brick.obj -o brick.drc").status, 0);
    gltf_draft d = {0};
    add_view(&d, contents_of("brick.drc"), "");
    const char *members =
        "'extensionsRequired':['KHR_draco_mesh_compression'],'accessors':["
        "{'type':'VEC3','componentType':5126,'count':8},"
        "{'type':'SCALAR','componentType':5123,'count':36}]," ONE_NODE MESH(
            "", ",'indices':1,'extensions':{'KHR_draco_mesh_compression':{'bufferView':0,"
                "'attributes':{'POSITION':0}}}");
    mesh m = read_whole(write_gltf(&d, "a.gltf", members)).mesh;
    assert_near(mesh_volume(&m), 6, 1e-4);
}

TEST(a_glb_need_not_be_padded) {
    gltf_draft d = one_triangle();
    write_gltf(&d, "a.gltf", ONE_NODE MESH("", ""));
    char *json = contents_of("a.gltf").at;
    strstr(json, "uri")[2] = 'l';
    for (int spaces = 0; spaces < 4; spaces++) {
        const char *text = TEXT("%s%*s", json, spaces, "");
        bytes file = pack(TEXT("glTF<i 2 %zu %zu>JSON%s<i 36>BIN<b 0 f 0 0 0 1 0 0 0 1 0>",
                               strlen(text) + 64, strlen(text), text));
        ASSERT_POINTS(write_bytes("a.glb", file.at, file.size), 0, 0, 0, 1, 0, 0, 0, 1, 0);
    }
}

static textured_mesh read_textured(const char *material, const char *texture, const char *uri) {
    gltf_draft d = one_triangle();
    add_accessor(&d, "VEC2", "s 0 0 65535 0 0 65535", "'normalized':true");
    add_accessor(&d, "VEC2", "f 0.5 0.5 0.75 0.5 0.5 0.75", "");
    add_accessor(&d, "VEC3", "f 1 0 0 1 0 0 1 0 0", "");
    write_swatch("swatch.png");
    return read_whole(
        write_gltf(&d, "a.gltf",
                   TEXT(TEXTURED "'materials':[{%s}],'textures':[{%s}],'images':[{'uri':'%s'}]",
                        material, texture, uri)));
}

static textured_mesh read_material(const char *material) {
    return read_textured(material, "'source':0", "swatch.png");
}

static pixel first_pixel(const textured_mesh *t, kn_map map) {
    bytes file = t->images.at[t->shadings.at->maps[map].image];
    image decoded;
    assert_true(decode_image(bench_memory, file.at, file.size, &decoded));
    return *decoded.pixels;
}

TEST(a_map_has_its_own_uv_set_and_transform) {
    const struct {
        const char *fields;
        double u, v; /* of the second corner */
    } cases[] = {
        {"'texCoord':0", 1, 0},
        {"'texCoord':1", 0.75, 0.5},
        {"'extensions':{'KHR_texture_transform':{'scale':[0.5,2],'offset':[0,0.25]}}", 0.5, 0.25},
        {"'extensions':{'KHR_texture_transform':{'rotation':1.5707963}}", 0, -1},
        {"'extensions':{'KHR_texture_transform':{'texCoord':1,'scale':[2,2]}}", 1.5, 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        textured_mesh t = read_material(
            TEXT("'pbrMetallicRoughness':{'baseColorTexture':{'index':0,%s}}", cases[i].fields));
        assert_near(t.faces.at->corner[1].uv[0], cases[i].u, 1e-6);
        assert_near(t.faces.at->corner[1].uv[1], cases[i].v, 1e-6);
    }
}

TEST(vertex_colours_tint_a_texture) {
    read_material("'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}");
    session s = open_body("", "shape = kn.mesh { file = 'a.gltf' }, "
                              "cage = kn.lattice { cells = { 1, 1, 1 } }");
    assert_int_not_equal(kn_model_shading(s.model, 0)->maps[KN_MAP_COLOR].image, KN_NONE);
    assert_memory_equal(s.info->colors, ((uint8_t[]){255, 0, 0}), 3);
}

TEST(webp_is_decoded) {
    uint8_t *file;
    size_t size = WebPEncodeLosslessRGB((uint8_t[]){10, 200, 30}, 1, 1, 3, &file);
    write_bytes("a.webp", file, size);
    WebPFree(file);
    textured_mesh t = read_textured("'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}",
                                    "'extensions':{'EXT_texture_webp':{'source':0}}", "a.webp");
    assert_memory_equal(first_pixel(&t, KN_MAP_COLOR).rgba, ((uint8_t[]){10, 200, 30, 255}), 4);
}

#define GLOSSY(fields) "'extensions':{'KHR_materials_pbrSpecularGlossiness':{" fields "}}"

TEST(specular_and_gloss_become_metal_and_roughness) {
    kn_shading gold = *read_material(GLOSSY("'diffuseFactor':[0,0,0,1],'glossinessFactor':0.75,"
                                            "'specularFactor':[1,0.8,0.3]"))
                           .shadings.at;
    assert_near(gold.metallic, 1, 1e-3);
    assert_near(gold.roughness, 0.25, 1e-6);
    assert_near(gold.color[1], 0.8, 1e-3);
    kn_shading plastic = *read_material(GLOSSY("'diffuseFactor':[0.5,0.2,0.1,1],"
                                               "'specularFactor':[0.04,0.04,0.04]"))
                              .shadings.at;
    assert_near(plastic.metallic, 0, 1e-3);
    assert_near(plastic.color[0], 0.5, 1e-3);
}

/* The swatch begins with red: a normal of (1, -1, -1). */
TEST(normal_scale_and_occlusion_strength_are_kept) {
    textured_mesh t = read_material("'normalTexture':{'index':0,'scale':0.5}");
    assert_near(first_pixel(&t, KN_MAP_NORMAL).rgba[0], 127.5 * (1 + 0.5 / sqrt(1.5)), 1);
    bytes dark = encode_png(bench_memory, &(image){1, 1, &(pixel){{55, 0, 0, 255}}});
    write_bytes("dark.png", dark.at, dark.size);
    t = read_textured("'occlusionTexture':{'index':0,'strength':0.25}", "'source':0", "dark.png");
    assert_int_equal(first_pixel(&t, KN_MAP_OCCLUSION).rgba[0], 205);
}

TEST(what_is_left_out_is_named) {
    read_textured("'pbrMetallicRoughness':{'baseColorTexture':{'index':0}}",
                  "'extensions':{'KHR_texture_basisu':{'source':0}}", "a.ktx2");
    assert_says(complaints_about("a.gltf"), "warning: left out its textures in KTX2");
    read_material("'emissiveTexture':{'index':0},'occlusionTexture':{'index':0,'texCoord':1}");
    assert_says(complaints_about("a.gltf"), "warning: left out the occlusion map");
    gltf_draft d = one_triangle();
    write_gltf(&d, "a.gltf", "'extensionsUsed':['KHR_materials_sheen']," ONE_NODE MESH("", ""));
    assert_says(complaints_about("a.gltf"), "warning: left out the extension KHR_materials_sheen");
}

TEST(broken_files_are_refused_with_their_cause) {
    const char *cases[][2] = {
        {"'extensionsRequired':['ACME_voxels']," ONE_NODE MESH("", ""), "extension ACME_voxels"},
        {"'scenes':[{'nodes':[0]}],'nodes':[{'mesh':0,'children':[0]}]," MESH("", ""),
         "nodes[0] holds itself"},
        {"'nodes':[{'mesh':4}]," MESH("", ""), "it names meshes[4], but has 1"},
        {ONE_NODE MESH("", ",'indices':1"), "names vertex 7, but has 3"},
        {ONE_NODE MESH(",'NORMAL':1", ""), "accessors[1] has the wrong type"},
    };
    gltf_draft d = one_triangle();
    add_accessor(&d, "SCALAR", "b 0 1 7", "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_gltf(&d, "a.gltf", cases[i][0]);
        assert_says(complaints_about("a.gltf"), cases[i][1]);
    }
    write_gltf(&d, "a.gltf", ONE_NODE MESH("", ""));
    write_bytes("a.gltf.bin", d.data.at, 20);
    assert_says(complaints_about("a.gltf"), "accessors[0] runs past the end of its data");
}

RUN_TESTS(CASE(every_type_of_component_is_read), CASE(sparse_and_interleaved_data_are_read),
          CASE(a_skinned_mesh_goes_by_its_joints_and_not_by_its_node),
          CASE(saved_morph_weights_and_instances_count), CASE(meshopt_is_unpacked),
          CASE(draco_is_unpacked), CASE(a_glb_need_not_be_padded),
          CASE(a_map_has_its_own_uv_set_and_transform), CASE(vertex_colours_tint_a_texture),
          CASE(webp_is_decoded), CASE(specular_and_gloss_become_metal_and_roughness),
          CASE(normal_scale_and_occlusion_strength_are_kept), CASE(what_is_left_out_is_named),
          CASE(broken_files_are_refused_with_their_cause))
