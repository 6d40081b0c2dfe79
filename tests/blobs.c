/* Damaged blobs. These tests matter most under the sanitizers. */
#include "blob/format.h"
#include "support/everything.h"
#include "support/models.h"
#include "support/testing.h"

#include <stdlib.h>

static void look_at_surface(const kn_model *model) {
    const kn_model_info *info = kn_model_describe(model);
    for (uint32_t i = info->distinct_vertex_count; i < info->vertex_count; i++)
        assert_true(info->originals[i - info->distinct_vertex_count] < info->distinct_vertex_count);
    for (uint32_t i = 0; i < info->shading_count; i++) {
        const kn_shading *shading = kn_model_shading(model, i);
        assert_true((uint64_t)shading->first_triangle + shading->triangle_count <=
                    info->triangle_count);
        size_t size = 0;
        const void *file = kn_model_image(model, shading->maps[KN_MAP_COLOR].image, &size);
        arena_release(bench_memory, arena_copy(bench_memory, file, size, 1));
    }
}

static void exercise(const kn_blob *blob) {
    kn_world_def def = kn_default_world_def(blob);
    kn_world *world = kn_world_create(&def, NULL);
    kn_world_step(world);
    kn_world_step(world);
    kn_body_id body = kn_world_scene_body(world, 0);
    const kn_model_info *info = kn_model_describe(kn_body_model(world, body));
    if (info) {
        arena scratch = {0};
        kn_output output =
            kn_default_output(NEW(&scratch, kn_quad, info->vertex_count + info->node_count));
        assert_int_equal(kn_body_read_nodes(world, body, &output), KN_OK);
        kn_body_read_fibers(world, body, 0, output.positions, 0);
        output.normals = NEW(&scratch, kn_quad, info->vertex_count);
        assert_int_equal(kn_body_read_vertices(world, body, &output), KN_OK);
        assert_int_equal(
            kn_body_read_strain(world, body, NEW(&scratch, float, 6 * (size_t)info->tet_count), 0),
            KN_OK);
        kn_body_read_stress(world, body, NEW(&scratch, float, 6 * (size_t)info->tet_count), 0);
        look_at_surface(kn_body_model(world, body));
        arena_free(&scratch);
    }
    kn_world_destroy(world);
}

/* From a buffer of just that size, so that a read past it is caught. */
static kn_status load(const char *data, size_t size) {
    char *copy = malloc(size + (size == 0));
    if (!copy) return KN_ERROR_MEMORY;
    kn_error error = {0};
    kn_blob *blob = kn_blob_load(memcpy(copy, data, size), size, NULL, &error);
    assert_true(blob ? error.status == KN_OK : strlen(error.message) > 20);
    if (blob) exercise(blob);
    kn_blob_destroy(blob);
    free(copy);
    return error.status;
}

static kn_status load_resealed(bytes file) {
    ((kn_header *)file.at)->checksum = kn_checksum(file.at, file.size);
    return load(file.at, file.size);
}

TEST(every_cut_is_refused) {
    bytes file = open_everything(3, 3, 2).file;
    assert_int_equal(load(file.at, file.size), KN_OK);
    assert_int_equal(load(file.at, 0), KN_ERROR_NOT_A_BLOB);
    for (size_t size = 1; size < file.size; size++)
        assert_int_equal(load(file.at, size), KN_ERROR_SIZE);
}

TEST(every_changed_byte_is_refused) {
    bytes file = open_everything(3, 3, 2).file;
    for (size_t at = 0; at < file.size; at++) {
        file.at[at] ^= 16;
        kn_status status = load(file.at, file.size);
        file.at[at] ^= 16;
        assert_int_equal(status, at < 8                ? KN_ERROR_NOT_A_BLOB
                                 : at < 12             ? KN_ERROR_VERSION
                                 : at >= 16 && at < 24 ? KN_ERROR_SIZE
                                                       : KN_ERROR_CHECKSUM);
    }
}

/* Whether it is far into a section, and so in an array, whose words are much alike. */
static bool is_among_many(bytes file, size_t offset) {
    const kn_header *header = (const kn_header *)file.at;
    const kn_section *sections = (const kn_section *)(header + 1);
    for (const kn_section *s = sections; s < sections + header->section_count; s++)
        if (offset >= s->offset + 128 && offset < s->offset + s->size) return true;
    return false;
}

/* With every poison, or in an array, with one after another. */
static void poison_each_word(bytes file) {
    const uint32_t poisons[] = {0, 1, 64, 0x7f7fffff, 0x7fc00000, 0xffffffff};
    int refused = 0;
    for (uint32_t *word = (uint32_t *)file.at + 2; (char *)word < file.at + file.size; word++) {
        uint32_t sound = *word;
        size_t offset = (size_t)((char *)word - file.at);
        bool takes_one = is_among_many(file, offset);
        for (size_t i = 0; i < COUNT_OF(poisons); i++) {
            if (takes_one && i != offset / 4 % COUNT_OF(poisons)) continue;
            *word = poisons[i];
            refused += load_resealed(file) == KN_ERROR_MALFORMED;
        }
        *word = sound;
    }
    assert_above(refused, 500);
    assert_int_equal(load_resealed(file), KN_OK);
}

TEST(a_right_checksum_on_wrong_contents_is_refused_or_harmless) {
    poison_each_word(open_everything(3, 3, 2).file);
    poison_each_word(open_everything_with(2, 2, 2, DIRECTED_ELASTIC).file);
    poison_each_word(open_every_puppet(9, "mode = 'anchored'").file);
    poison_each_word(open_every_puppet(9, "mode = 'sculpt'").file);
    poison_each_word(open_every_weave(1, "").file);
    poison_each_word(open_every_gait(1).file);
    poison_each_word(open_every_matter(12).file);
    poison_each_word(open_every_rig(1, "kn.soft {}").file);
    poison_each_word(open_every_meeting(2, "kn.soft {}").file);
    write_tile();
    tet_mesh cube = make_beam(2, 2, 2, all(1));
    poison_each_word(
        open_body("", TEXT("shape = kn.mesh { file = 'tile.obj' }, %s", cage_field(&cube))).file);
}

TEST(an_unknown_section_is_passed_over) {
    bytes file = open_everything(3, 3, 2).file;
    kn_section *section = (kn_section *)((kn_header *)file.at + 1);
    while (section->tag != KN_TAG("WATR")) section++;
    section->tag = KN_TAG("NEW!");
    assert_int_equal(load_resealed(file), KN_OK);
}

RUN_TESTS(CASE(every_cut_is_refused), CASE(every_changed_byte_is_refused),
          CASE(a_right_checksum_on_wrong_contents_is_refused_or_harmless),
          CASE(an_unknown_section_is_passed_over))
