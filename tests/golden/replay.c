/* Plays stored blobs under a fixed host, and prints three hashes for each: at the end of the run,
 * of the stored state as it is restored, and at the end of a run from that. The second may never
 * change. The third is the first, unless an earlier version stored the state.
 *
 * It needs only knead.h and the
 * C library, so that it runs on every platform. It fails unless all instruction sets agree, and
 * unless a world that is restored or reset ends as the first did.
 *
 * Usage: replay [--write] NAME..., for NAME.knb and NAME.state. --write makes the second. */
#include "knead.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STEPS = 48, STORED_AT = 20, ROOM = 1 << 22 };

static uint64_t blob_bytes[ROOM / 8];
static char state[ROOM];
static float points[2][ROOM / 16];

static void insist(bool holds, const char *name, const char *problem) {
    if (holds) return;
    fprintf(stderr, "%s: %s\n", name, problem);
    exit(EXIT_FAILURE);
}

static FILE *open_file(const char *name, const char *extension, const char *mode) {
    char path[4096];
    snprintf(path, sizeof path, "%s%s", name, extension);
    FILE *file = fopen(path, mode);
    insist(file, path, "cannot open it");
    return file;
}

static size_t read_file(const char *name, const char *extension, void *bytes) {
    FILE *file = open_file(name, extension, "rb");
    size_t size = fread(bytes, 1, ROOM, file);
    fclose(file);
    return size;
}

/* What a body does not support is refused, alike everywhere. */
static void direct(kn_world *world, const kn_blob *blob, uint64_t step) {
    kn_body_id first = kn_world_scene_body(world, 0), second = kn_world_scene_body(world, 1);
    const double place[3] = {0.5, 0.5, (double)step / 64};
    /* The push, the jerks and the ball would tangle cloth, which is slow to replay unoptimised. */
    bool is_frail = kn_model_describe(kn_blob_body(blob, 0)->model)->material == KN_MATERIAL_CLOTH;
    kn_body_apply_force_at(world, first, (const float[]){0, 0, is_frail ? 0.01f : 3}, place, 0.5f);
    if (step == 3) kn_body_set_muscle_tempo(world, first, 0, 1.5f);
    if (step == 5) kn_body_move_handle(world, first, 0, place);
    if (step == 7 && !is_frail)
        kn_body_move_pin(world, second, 0, (const double[]){0, 1.0625, 2}, NULL);
    if (step == 9 && !is_frail) kn_body_grab(world, first, place, 0.25f, &(kn_hold_id){0});
    if (step == 11 && !is_frail) {
        kn_collider_def ball = kn_default_collider_def(KN_SHAPE_SPHERE);
        ball.position[2] = 0.625;
        kn_collider_add(world, &ball, &(kn_collider_id){0});
    }
    if (step == 13 || step == 37) {
        kn_body_def def = kn_default_body_def(kn_blob_body(blob, 1)->model);
        def.position[1] = (double)step / 4;
        kn_body_spawn(world, &def, NULL);
    }
    if (step == 25) kn_body_release_pin(world, second, 0);
    if (step == 33) kn_body_remove(world, second);
}

static void play(kn_world *world, const kn_blob *blob, uint64_t until) {
    while (kn_world_describe(world)->step_count < until) {
        kn_world_step(world);
        direct(world, blob, kn_world_describe(world)->step_count);
    }
}

static uint64_t finish(kn_world *world, const kn_blob *blob) {
    play(world, blob, STEPS);
    kn_body_id body = kn_world_scene_body(world, 0);
    kn_output output = kn_default_output(points[0]);
    output.normals = points[1];
    kn_body_read_vertices(world, body, &output);
    uint64_t hash = kn_world_hash(world);
    for (uint32_t i = 0; i < 6 * kn_model_describe(kn_body_model(world, body))->vertex_count; i++) {
        uint32_t bits;
        memcpy(&bits, &(float){points[i % 2][i / 2] + 0}, sizeof bits);
        hash = (hash ^ bits) * 0x100000001b3u;
    }
    return kn_world_describe(world)->reset_count ? 0 : hash;
}

static kn_world *create(const kn_blob *blob, kn_isa isa) {
    kn_error error = {0};
    kn_world_def def = kn_default_world_def(blob);
    def.isa = isa;
    kn_world *world = kn_world_create(&def, &error);
    insist(world, "a world", error.message);
    return world;
}

typedef struct outcome {
    uint64_t restored, finished;
} outcome;

/* Into a new world, and into one that has run on. */
static outcome resume(const char *name, const kn_blob *blob, size_t size, kn_world *used) {
    outcome ends[2];
    kn_world *worlds[] = {create(blob, KN_ISA_BEST), used};
    for (int i = 0; i < 2; i++) {
        kn_error error = {0};
        insist(kn_world_restore(worlds[i], state, size, NULL, &error) == KN_OK, name,
               error.message);
        ends[i].restored = kn_world_hash(worlds[i]);
        ends[i].finished = finish(worlds[i], blob);
    }
    kn_world_destroy(worlds[0]);
    insist(ends[0].finished == ends[1].finished && ends[0].finished != 0, name,
           "restoring leaves something behind");
    return ends[0];
}

static void replay(const char *name, const kn_blob *blob, bool writes) {
    kn_world *used = create(blob, KN_ISA_BEST);
    uint64_t hash = finish(used, blob);
    insist(hash != 0, name, "a body burst");
    for (kn_isa isa = KN_ISA_SCALAR; kn_isa_name(isa); isa++) {
        if (!kn_isa_available(isa)) continue;
        kn_world *world = create(blob, isa);
        insist(finish(world, blob) == hash, name, kn_isa_name(isa));
        kn_world_destroy(world);
    }
    for (uint64_t step = 0; step < STEPS; step += STORED_AT / 2) {
        insist(kn_world_reset(used, NULL) == KN_OK, name, "cannot reset");
        play(used, blob, step);
        size_t size = kn_world_save(used, state, ROOM);
        insist(finish(used, blob) == hash, name, "a world that was reset ends differently");
        insist(resume(name, blob, size, used).finished == hash, name,
               "a restored world ends differently");
        if (!writes || step != STORED_AT) continue;
        FILE *file = open_file(name, ".state", "wb");
        insist(fwrite(state, 1, size, file) == size && fclose(file) == 0, name, "cannot write");
    }
    outcome stored = resume(name, blob, read_file(name, ".state", state), used);
    printf("%s %016llx %016llx %016llx\n", name, (unsigned long long)hash,
           (unsigned long long)stored.restored, (unsigned long long)stored.finished);
    kn_world_destroy(used);
}

int main(int count, char **arguments) {
    bool writes = count > 1 && strcmp(arguments[1], "--write") == 0;
    for (int i = 1 + writes; i < count; i++) {
        kn_error error = {0};
        kn_blob *blob =
            kn_blob_load(blob_bytes, read_file(arguments[i], ".knb", blob_bytes), NULL, &error);
        insist(blob, arguments[i], error.message);
        replay(arguments[i], blob, writes);
        kn_blob_destroy(blob);
    }
    return EXIT_SUCCESS;
}
