#include "cli/input.h"
#include "bake/bake.h"
#include "base/cache.h"
#include "base/progress.h"
#include "base/system.h"
#include "cli/pool.h"
#include "script/script.h"

#include <math.h>

#define LARGEST_BLOB (16384 * MEGABYTE)

enum { USUAL_THREADS = 8 };

static bool obtain_bytes(arena *memory, const options *o, bytes *blob, fault *error) {
    if (o->command == BAKE || is_scene_file(o->input))
        return bake_scene(memory, o->input, o->settings,
                          o->skips_cache ? NULL : find_cache_folder(memory), blob, error);
    if (o->settings[0])
        return FAIL(error, in_file(o->input), "--set cannot change a blob; give the scene's .lua");
    return read_file(memory, o->input, LARGEST_BLOB, blob, error);
}

bool open_input(arena *memory, const options *o, input *opened, fault *error) {
    if (!obtain_bytes(memory, o, &opened->file, error)) return false;
    kn_error refusal;
    opened->blob = kn_blob_load(opened->file.at, opened->file.size, NULL, &refusal);
    progress_clear();
    bool is_strange = !is_scene_file(o->input) && !has_extension(o->input, ".knb");
    return opened->blob ||
           FAIL(error, in_file(o->input), "%s%s", refusal.message,
                is_strange ? "; a scene ends in .lua, and a mesh in " MESH_EXTENSIONS : "");
}

run_plan plan_run(const options *o, const kn_blob *blob) {
    const kn_scene_info *scene = kn_blob_scene(blob);
    uint32_t usual = processor_count() < USUAL_THREADS ? processor_count() : USUAL_THREADS;
    run_plan plan = o->plan;
    if (!o->has_steps) plan.steps = (uint64_t)round(scene->duration / scene->step);
    plan.world.blob = blob;
    plan.world.threads = pool_open(o->threads ? o->threads : usual);
    return plan;
}
