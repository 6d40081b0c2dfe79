#include "output/formats.h"

#include <string.h>

static const struct format {
    const char *extension;
    writer *write;
    bool may_be_sequence;
} formats[] = {{".gif", write_gif}, {".mp4", write_mp4},       {".png", write_png},
               {".glb", write_glb}, {".obj", write_obj, true}, {".pc2", write_pc2},
               {".npy", write_npy}, {".vtu", write_vtu, true}, {".pvd", write_pvd}};

static const struct format *format_of(const char *path, fault *error) {
    char known[128] = "";
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (has_extension(path, formats[i].extension)) return &formats[i];
        snprintf(known + strlen(known), sizeof known - strlen(known), " %s", formats[i].extension);
    }
    describe_fault(error, NOWHERE, "cannot tell what to write from '%s'; end it in one of%s", path,
                   known);
    return NULL;
}

bool check_output_name(const char *path, fault *error) {
    return format_of(path, error) != NULL;
}

static bool choose_bodies(run_plan *plan, fault *error) {
    const kn_blob *blob = plan->world.blob;
    plan->first_body = plan->body ? kn_blob_find_body(blob, plan->body) : 0;
    plan->end_body = plan->body ? plan->first_body + 1 : kn_blob_scene(blob)->body_count;
    return plan->first_body != KN_NONE ||
           FAIL(error, in_file("knead"), "no body is named '%s'; `knead info` lists them",
                plan->body);
}

bool write_output(const run_plan *plan, const char *path, fault *error) {
    arena memory = {0};
    export_job job = {*plan, path, .memory = &memory, .error = error};
    const struct format *format = format_of(path, error);
    bool is_ready =
        format && choose_bodies(&job.plan, error) &&
        (format->may_be_sequence || (job.file = stage_file(&memory, path, error)) != NULL);
    bool is_written = finish_staging(is_ready && format->write(&job), error);
    arena_free(&memory);
    return is_written;
}
