#include "output/formats.h"

#include <string.h>

static const struct format {
    const char *extension;
    writer *write;
} formats[] = {{".npy", write_npy}, {".png", write_png}, {".gif", write_gif}};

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

bool write_output(const run_plan *plan, const char *path, fault *error) {
    arena memory = {0};
    export_job job = {.plan = *plan, .memory = &memory, .error = error};
    const struct format *format = format_of(path, error);
    job.file = format ? stage_file(&memory, path, error) : NULL;
    bool is_written = finish_staging(job.file && format->write(&job), error);
    arena_free(&memory);
    return is_written;
}
