#include "body/registry.h"

/* A world of the same serial may have given out this many more. Any other's are far off. */
#define NEARLY_OURS (1u << 28)

uint32_t kn_take_generation(kn_world *world) {
    if (++world->last_generation == 0) world->last_generation++;
    return world->last_generation;
}

void kn_note_generation(kn_world *world, uint32_t generation) {
    if (generation - world->last_generation < NEARLY_OURS) world->last_generation = generation;
}

kn_body *kn_find_body(const kn_world *world, kn_body_id id) {
    if (!world || id.index >= world->entry_count) return NULL;
    const kn_entry *entry = &world->entries[id.index];
    bool is_scene_id = id.generation == world->first_generation &&
                       id.index < world->scene_body_count &&
                       entry->generation == world->scene_generation;
    return entry->generation == id.generation || is_scene_id ? kn_body_at(world, id.index) : NULL;
}

kn_body *kn_find_and_wake(const kn_world *world, kn_body_id id) {
    kn_body *body = kn_find_body(world, id);
    if (body) kn_wake(world, id.index);
    return body;
}

kn_body_id kn_world_scene_body(const kn_world *world, uint32_t index) {
    return world && index < world->scene_body_count ? (kn_body_id){index, world->scene_generation}
                                                    : (kn_body_id){0};
}

uint32_t kn_world_read_bodies(const kn_world *world, kn_body_id *ids, uint32_t room) {
    uint32_t count = 0;
    for (uint32_t i = 0; world && i < world->entry_count; i++)
        if (kn_body_at(world, i) && count++ < room && ids) ids[count - 1] = kn_id_of(world, i);
    return count;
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
