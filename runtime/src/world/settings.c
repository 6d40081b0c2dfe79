/* What a host may change in a body while it runs. */
#include "world/world.h"

#define MOST_STIFFENING 100.0f
#define MOST_DAMPING 1000.0f

enum { MOST_SUBSTEPS = 16 * KN_MAX_SUBSTEPS }; /* in a step of the scene's */

static float quickness_of(double scale, float stiffness) {
    return (float)kn_sqrt(stiffness / scale);
}

bool kn_is_affordable(const kn_world *world, const kn_model *model, double scale, float stiffness) {
    if (!model->material->has_free_nodes) return true;
    double workload = world->blob->info.step / model->step * quickness_of(scale, stiffness);
    return workload <= 1 || workload * model->touching_substeps <= MOST_SUBSTEPS;
}

static kn_body_settings settings_of(const kn_body *body) {
    const kn_body_def *def = &body->spawned_as;
    return (kn_body_settings){sizeof(kn_body_settings),
                              body->stiffness,
                              body->damping,
                              def->friction,
                              def->groups,
                              def->meets,
                              def->meets_itself,
                              body->is_rigid,
                              def->user_data};
}

static kn_status check_settings(const kn_world *world, const kn_body *body,
                                const kn_body_settings *s) {
    const kn_material_table *material = kn_material_of(body);
    if (!(s->stiffness >= 1 / MOST_STIFFENING && s->stiffness <= MOST_STIFFENING) ||
        !(s->damping >= 0 && s->damping <= MOST_DAMPING) || !kn_is_friction(s->friction) ||
        !kn_is_affordable(world, body->model, body->spawned_as.scale, s->stiffness))
        return KN_ERROR_ARGUMENT;
    if ((s->stiffness != 1 && !material->has_cage) || (s->is_rigid && !material->has_free_nodes) ||
        (s->damping != 1 && (!material->has_cage || body->model->info.is_implicit)))
        return KN_ERROR_UNSUPPORTED;
    return KN_OK;
}

static void take_physics(kn_body *body, float stiffness, float damping, bool is_rigid) {
    body->stiffness = stiffness;
    body->quickness = quickness_of(body->spawned_as.scale, stiffness);
    body->damping = damping;
    if (is_rigid == body->is_rigid) return;
    kn_frame *frame = body->frame;
    body->frame = body->other_frame;
    body->other_frame = frame;
    body->is_rigid = is_rigid;
}

void kn_reset_settings(kn_body *body) {
    take_physics(body, 1, 1, false);
}

void kn_serialize_settings(kn_archive *t, const kn_world *world, kn_body *body) {
    if (t->in) kn_reset_settings(body);
    if (t->version < 3) return;
    kn_body_settings s = settings_of(body);
    KN_SERIALIZE(t, s.stiffness);
    KN_SERIALIZE(t, s.damping);
    kn_serialize_flag(t, &s.is_rigid);
    if (t->in && kn_expect(t, check_settings(world, body, &s) == KN_OK))
        take_physics(body, s.stiffness, s.damping, s.is_rigid);
}

kn_status kn_body_read_settings(const kn_world *world, kn_body_id id, kn_body_settings *settings) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    kn_body_settings s = settings_of(body);
    return kn_write_sized(settings, &s, sizeof s, KN_SIZE_THROUGH(kn_body_settings, user_data))
               ? KN_OK
               : KN_ERROR_ARGUMENT;
}

static void take_contact(const kn_world *world, uint32_t entry, const kn_body_settings *s) {
    kn_body *body = world->entries[entry].body;
    kn_body_def *def = &body->spawned_as;
    bool is_regrouped = s->groups != def->groups || s->meets != def->meets;
    if (is_regrouped || s->friction != def->friction || s->meets_itself != def->meets_itself) {
        kn_vacate(world, entry);
        kn_wake(world, entry);
    }
    body->party->is_emerging |= is_regrouped; /* it may be inside what it now meets */
    def->friction = s->friction;
    def->groups = s->groups;
    def->meets = s->meets;
    def->meets_itself = s->meets_itself;
}

kn_status kn_body_set_settings(kn_world *world, kn_body_id id, const kn_body_settings *settings) {
    kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    kn_body_settings s = settings_of(body);
    if (!kn_read_sized(&s, sizeof s, settings, KN_SIZE_THROUGH(kn_body_settings, user_data)))
        return KN_ERROR_ARGUMENT;
    kn_status status = check_settings(world, body, &s);
    if (status != KN_OK) return status;
    if (s.stiffness != body->stiffness || s.is_rigid != body->is_rigid) kn_wake(world, id.index);
    if (s.is_rigid != body->is_rigid) {
        kn_forget_forces(body);
        if (kn_material_of(body)->turn)
            kn_material_of(body)->turn(body, (const float[]){0, 0, 0, 1});
    }
    take_physics(body, s.stiffness, s.damping, s.is_rigid);
    take_contact(world, id.index, &s);
    body->spawned_as.user_data = s.user_data;
    return KN_OK;
}
