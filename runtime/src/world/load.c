/* Loads a blob, and has each model checked by its material. */
#include "base/error.h"
#include "material/materials.h"

kn_blob *kn_blob_load(const void *bytes, size_t size, const kn_allocator *allocator,
                      kn_error *error) {
    kn_blob *blob = kn_blob_open(bytes, size, allocator, error);
    for (uint32_t i = 0; blob && i < blob->info.model_count; i++) {
        kn_model *model = &blob->models[i];
        const char *problem = kn_check_model(&model->data);
        if (problem) {
            kn_blob_destroy(blob);
            return kn_refuse_malformed(problem, error);
        }
        model->blob = blob;
        kn_describe_model(model, blob->info.step);
        if (!kn_weave_finish(model, &blob->allocator)) {
            kn_blob_destroy(blob);
            kn_fail(error, KN_ERROR_MEMORY, "out of memory for the triangles of a weave");
            return NULL;
        }
    }
    return blob;
}
