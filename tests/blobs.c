/* Damaged blobs. These tests matter most under the sanitizers. */
#include "format.h"
#include "support/everything.h"
#include "support/testing.h"

#include <stdlib.h>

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

TEST(a_right_checksum_on_wrong_contents_is_refused_or_harmless) {
    bytes file = open_everything(3, 3, 2).file;
    const uint32_t poisons[] = {0, 1, 64, 0x7f7fffff, 0x7fc00000, 0xffffffff};
    int refused = 0;
    for (uint32_t *word = (uint32_t *)file.at + 2; (char *)word < file.at + file.size; word++) {
        uint32_t sound = *word;
        for (size_t i = 0; i < COUNT_OF(poisons); i++) {
            *word = poisons[i];
            refused += load_resealed(file) == KN_ERROR_MALFORMED;
        }
        *word = sound;
    }
    assert_above(refused, 1000);
    assert_int_equal(load_resealed(file), KN_OK);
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
