#include "base/cache.h"
#include "base/progress.h"
#include "base/staging.h"
#include "cli/info.h"
#include "cli/live.h"
#include "cli/manifest.h"
#include "cli/new.h"
#include "cli/pool.h"
#include "cli/sweep.h"
#include "cli/train.h"
#include "studio/server.h"
#include "train/fit.h"

#include <signal.h>

#include <malloc.h>

enum { BAD_INPUT = 1, BAD_USAGE = 2 };

static bool save(arena *memory, const char *path, bytes blob, fault *error) {
    staged_file *file = stage_file(memory, path, error);
    if (file) fwrite(blob.at, 1, blob.size, file->stream);
    return finish_staging(file != NULL, error);
}

static bool run(arena *memory, const options *o, const input *in, fault *error) {
    for (uint32_t i = 0; o->manifest && kn_blob_glove(in->blob, i); i++)
        if (kn_blob_glove(in->blob, i)->device)
            return FAIL(error, in_file(o->input),
                        "a live glove cannot be repeated; `knead record` a take, and play that");
    run_plan plan = plan_run(o, in->blob);
    plan.file = in->file;
    bool is_written = perform(memory, &plan, error) &&
                      (!o->output || write_output(&plan, o->output, error)) &&
                      (!o->manifest || write_manifest(memory, o, in, &plan, error));
    pool_close(plan.world.threads);
    return is_written;
}

static bool obey(arena *memory, const options *o, fault *error) {
    if (o->command == START) return start_project(memory, o->input, o->mesh, error);
    if (o->command == STUDIO)
        return open_studio(memory,
                           &(studio_options){o->input, o->settings,
                                             o->skips_cache ? NULL : find_cache_folder(memory),
                                             o->port, !o->skips_browser},
                           error);
    if (o->command == VERIFY) return verify_manifest(memory, o, error);
    if (o->command == SWEEP) return sweep(memory, o, error);
    if (o->command == TRAIN) return train(memory, o, error);
    if (!o->input) return record_take(memory, o, NULL, error);
    input in;
    if (!open_input(memory, o, &in, error)) return false;
    bool is_done = true;
    if (o->command == BAKE) is_done = save(memory, o->output, in.file, error);
    else if (o->command == RUN) is_done = run(memory, o, &in, error);
    else if (o->command == FIT)
        is_done = fit_muscles(memory, in.blob, in_file(o->input), o->plan.body, o->muscles,
                              o->output, error);
    else if (o->command == RECORD) is_done = record_take(memory, o, in.blob, error);
    else (o->wants_json ? print_info_as_json : print_info)(in.blob, in.file.size);
    kn_blob_destroy(in.blob);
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
