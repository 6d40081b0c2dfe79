/* Counts who reads a blob, so that it can be destroyed before them. */
#include "base/memory.h"
#include "blob/blob.h"

void kn_use_blob(const kn_blob *blob) {
    kn_take_lock(&blob->lock);
    ((kn_blob *)blob)->user_count++;
    kn_free_lock(&blob->lock);
}

void kn_leave_blob(const kn_blob *blob) {
    kn_take_lock(&blob->lock);
    bool is_last = --((kn_blob *)blob)->user_count == 0;
    kn_free_lock(&blob->lock);
    if (!is_last) return;
    kn_allocator allocator = blob->allocator;
    for (uint32_t i = 0; i < blob->info.model_count; i++)
        kn_release(&allocator, blob->models[i].mesh, blob->models[i].mesh_size);
    kn_release(&allocator, (kn_blob *)blob, blob->allocated);
}

void kn_blob_destroy(kn_blob *blob) {
    if (!blob) return;
    blob->is_destroyed = true;
    kn_leave_blob(blob);
}

uint32_t kn_take_serial(const kn_blob *blob) {
    kn_take_lock(&blob->lock);
    uint32_t serial = ++((kn_blob *)blob)->world_count;
    kn_free_lock(&blob->lock);
    return serial;
}
