#include "body/registry.h"

kn_body *kn_find_body(const kn_world *world, kn_body_id id) {
    if (!world || id.index >= world->entry_count) return NULL;
    return world->entries[id.index].generation == id.generation ? world->entries[id.index].body
                                                                : NULL;
}

kn_body *kn_find_and_wake(const kn_world *world, kn_body_id id) {
    kn_body *body = kn_find_body(world, id);
    if (body) body->rest.still_steps = 0;
    return body;
}

kn_body_id kn_world_scene_body(const kn_world *world, uint32_t index) {
    return world && index < world->scene_body_count ? (kn_body_id){index, 1} : (kn_body_id){0};
}

const kn_model *kn_body_model(const kn_world *world, kn_body_id id) {
    const kn_body *body = kn_find_body(world, id);
    return body ? body->model : NULL;
}

kn_status kn_find_body_of(const kn_world *world, kn_body_id id, kn_material material,
                          kn_body **body) {
    *body = kn_find_body(world, id);
    return !*body                                    ? KN_ERROR_NO_BODY
           : kn_material_of(*body)->kind == material ? KN_OK
                                                     : KN_ERROR_UNSUPPORTED;
}
