#include "bake/bake.h"
#include "base/cache.h"
#include "base/progress.h"
#include "base/staging.h"
#include "cli/info.h"
#include "cli/live.h"
#include "cli/pool.h"

#include <signal.h>

#include <malloc.h>
#include <math.h>

#define LARGEST_BLOB (16384 * MEGABYTE)

enum { BAD_INPUT = 1, BAD_USAGE = 2, USUAL_THREADS = 8 };

static bool obtain_blob(arena *memory, const options *o, bytes *blob, fault *error) {
    if (o->command == BAKE || has_extension(o->input, ".lua"))
        return bake_scene(memory, o->input, o->settings,
                          o->skips_cache ? NULL : find_cache_folder(memory), blob, error);
    if (o->settings[0])
        return FAIL(error, in_file(o->input), "--set cannot change a blob; give the scene's .lua");
    return read_file(memory, o->input, LARGEST_BLOB, blob, error);
}

static bool save(arena *memory, const char *path, bytes blob, fault *error) {
    staged_file *file = stage_file(memory, path, error);
    if (file) fwrite(blob.at, 1, blob.size, file->stream);
    return finish_staging(file != NULL, error);
}

static bool run(arena *memory, const options *o, const kn_blob *blob, fault *error) {
    const kn_scene_info *scene = kn_blob_scene(blob);
    uint32_t usual = processor_count() < USUAL_THREADS ? processor_count() : USUAL_THREADS;
    run_plan plan = o->plan;
    if (!o->has_steps) plan.steps = (uint64_t)round(scene->duration / scene->step);
    plan.world.blob = blob;
    if (!perform(memory, &plan, error)) return false;
    plan.world.threads = pool_open(o->threads ? o->threads : usual);
    bool is_written = write_output(&plan, o->output, error);
    pool_close(plan.world.threads);
    return is_written;
}

static bool obey(arena *memory, const options *o, fault *error) {
    if (!o->input) return record_take(memory, o, NULL, error);
    bytes file;
    if (!obtain_blob(memory, o, &file, error)) return false;
    kn_error refusal;
    kn_blob *blob = kn_blob_load(file.at, file.size, NULL, &refusal);
    if (!blob) return FAIL(error, in_file(o->input), "%s", refusal.message);
    bool is_done = true;
    progress_clear();
    if (o->command == BAKE) is_done = save(memory, o->output, file, error);
    else if (o->command == RUN) is_done = run(memory, o, blob, error);
    else if (o->command == RECORD) is_done = record_take(memory, o, blob, error);
    else (o->wants_json ? print_info_as_json : print_info)(blob, file.size);
    kn_blob_destroy(blob);
    return is_done;
}

/* Stages and frames free and take large blocks by turns, and fresh pages are slow to touch. */
static void keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 * (int)MEGABYTE);
    mallopt(M_TRIM_THRESHOLD, 256 * (int)MEGABYTE);
#endif
}

int main(int count, char **arguments) {
    keep_freed_memory();
    signal(SIGXFSZ, SIG_IGN); /* so that a write past the limit fails as on a full disk */
    arena memory = {0};
    options o;
    fault error;
    int status = 0;
    if (!parse_options(&memory, count, arguments, &o, &error)) status = BAD_USAGE;
    else if (o.command == HELP) print_help();
    else if (o.command == VERSION) printf("knead %s\n", kn_version());
    else if (!obey(&memory, &o, &error)) status = BAD_INPUT;
    progress_clear();
    if (status == BAD_USAGE) fprintf(stderr, "knead: %s\nSee `knead --help`.\n", error.message);
    if (status == BAD_INPUT) fprintf(stderr, "%s\n", error.message);
    arena_free(&memory);
    return status == 0 && fflush(stdout) != 0 ? BAD_INPUT : status;
}
