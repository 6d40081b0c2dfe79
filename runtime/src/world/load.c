/* Loads a blob, and has each model checked by its material. */
#include "base/error.h"
#include "material/materials.h"
#include "topology/cut.h"

static void describe_capacity(kn_model *model) {
    kn_model_info *info = &model->info;
    kn_capacity most =
        info->is_cuttable
            ? kn_capacity_for(model)
            : (kn_capacity){info->node_count, .vertices = info->vertex_count, info->triangle_count};
    info->most_nodes = most.nodes;
    info->most_vertices = most.vertices;
    info->most_triangles = most.triangles;
}

static bool finish_model(kn_blob *blob, kn_model *model, kn_error *error) {
    const char *problem = kn_check_model(&model->data);
    if (problem) return kn_refuse_malformed(problem, error);
    model->blob = blob;
    kn_describe_model(model, blob->info.step);
    if (!kn_weave_finish(model, &blob->allocator))
        return kn_fail(error, KN_ERROR_MEMORY, "out of memory for the triangles of a weave");
    describe_capacity(model);
    return true;
}

kn_blob *kn_blob_load(const void *bytes, size_t size, const kn_allocator *allocator,
                      kn_error *error) {
    kn_traps traps = kn_mask_traps();
    kn_blob *blob = kn_blob_open(bytes, size, allocator, error);
    for (uint32_t i = 0; blob && i < blob->info.model_count; i++) {
        if (finish_model(blob, &blob->models[i], error)) continue;
        kn_blob_destroy(blob);
        blob = NULL;
    }
    kn_unmask_traps(traps, KN_OK);
    return blob;
}
