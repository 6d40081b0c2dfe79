#include "output/formats.h"
#include "output/lap.h"

#include <string.h>

static const struct format {
    const char *extension;
    writer *write;
    bool may_be_sequence;
} formats[] = {{".gif", write_gif}, {".mp4", write_mp4},       {".png", write_png},
               {".glb", write_glb}, {".obj", write_obj, true}, {".pc2", write_pc2},
               {".npy", write_npy}, {".vtu", write_vtu, true}, {".pvd", write_pvd},
               {".svg", write_svg}, {".csv", write_csv},       {".html", write_html}};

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

static bool describe_bodies(arena *memory, run_plan *plan, fault *error) {
    kn_model_info *infos = NEW(memory, kn_model_info, plan->end_body);
    uint32_t most_modes = 0, detail = (uint32_t)plan->detail;
    plan->infos = infos;
    for (uint32_t i = plan->first_body; i < plan->end_body; i++) {
        const kn_model *model = kn_blob_body(plan->world.blob, i)->model;
        kn_model_info *info = &infos[i];
        *info = *kn_model_describe(model);
        if (info->mode_count > most_modes) most_modes = info->mode_count;
        if (kn_model_tessellate(model, detail, &info->vertex_count, &info->triangle_count, NULL,
                                NULL) != KN_OK)
            continue;
        info->distinct_vertex_count = info->vertex_count;
        info->triangles = NEW(memory, uint32_t, 3 * (size_t)info->triangle_count);
        info->colors = NEW(memory, uint8_t, 4 * (size_t)info->vertex_count);
        kn_model_tessellate(model, detail, NULL, NULL, (uint32_t *)info->triangles,
                            (uint8_t *)info->colors);
    }
    return plan->mode <= most_modes ||
           FAIL(error, in_file("knead"),
                "no body has a mode %u; `knead info` lists those of kn.modal bodies",
                (unsigned)plan->mode);
}

bool write_output(const run_plan *plan, const char *path, fault *error) {
    arena memory = {0};
    export_job job = {*plan, path, .memory = &memory, .error = error};
    const struct format *format = format_of(path, error);
    bool is_ready =
        format && choose_bodies(&job.plan, error) &&
        (!plan->wants_lap || plan_lap(&job.plan, error)) &&
        describe_bodies(&memory, &job.plan, error) &&
        (format->may_be_sequence || (job.file = stage_file(&memory, path, error)) != NULL);
    bool is_written = finish_staging(is_ready && format->write(&job), error);
    arena_free(&memory);
    return is_written;
}
