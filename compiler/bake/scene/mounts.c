#include "bake/scene/mounts.h"

#include "bake/body/bones.h"
#include "base/words.h"

static bool find_carrier(const kn_scene_data *data, const value *pin, bool is_body,
                         uint32_t *carrier, fault *error) {
    const value *on = field(pin, "on");
    if (!on) return true;
    name_table names =
        is_body ? (name_table){data->bodies.at->name, sizeof(kn_stored_body), data->bodies.count}
                : (name_table){(const char *)data->colliders.at, sizeof(kn_stored_collider),
                               data->colliders.count};
    if ((*carrier = find_name(names, on->text)) != NO_INDEX) return true;
    if (!names.count)
        return FAIL(
            error, pin->where,
            "kn.pin: it is on '%s', but the scene has no colliders; to ride on a body, give "
            "its bone",
            on->text);
    return FAIL(error, pin->where, "kn.pin: there is no %s '%s'; did you mean '%s'?%s",
                is_body ? "body" : "collider", on->text,
                name_at(names, nearest_name(names, on->text)),
                is_body ? "" : " To ride on a body, give its bone");
}

static bool describe_mount(const kn_scene_data *data, const kn_model_data *models, const value *pin,
                           kn_stored_mount *mount, fault *error) {
    const value *bone = field(pin, "bone");
    if (!find_carrier(data, pin, bone != NULL, &mount->carrier, error)) return false;
    if (!bone) return true;
    const kn_stored_body *carrier = &data->bodies.at[mount->carrier];
    const kn_model_data *rigged = &models[carrier->model];
    if (!rigged->bones.count)
        return FAIL(
            error, pin->where,
            "kn.pin: '%s' has no bones; give it an animation, or say which body the pin is on",
            carrier->name);
    return find_bone(rigged->bones.at, rigged->bones.count, bone->text, pin->where, "kn.pin",
                     &mount->bone, error);
}

bool bake_mounts(arena *memory, const value *scene, const kn_model_data *models,
                 kn_scene_data *data, fault *error) {
    const value *bodies = field(scene, "bodies");
    LIST(kn_stored_mount) mounts = {0};
    for (uint32_t i = 0; i < bodies->count; i++) {
        const value *pins = field(bodies->items[i], "pins");
        for (uint32_t k = 0; pins && k < pins->count; k++) {
            const value *pin = pins->items[k];
            kn_stored_mount mount = {i, k, i, KN_NONE};
            if (!is_a(pin, "pin") || !(field(pin, "on") || field(pin, "bone"))) continue;
            if (!describe_mount(data, models, pin, &mount, error)) return false;
            PUSH(memory, mounts, mount);
        }
    }
    TAKE_SECTION(data->mounts, mounts);
    return true;
}
