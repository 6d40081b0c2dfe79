/* What bodies do to colliders, pins and each other, for a host to read. */
#include "contact/contact.h"
#include "material/elastic/elastic.h"

static float newtons(const kn_body *body) {
    return (float)(1 / (body->model->step * body->model->step));
}

/* In an elastic solver's units. */
static kn_vec tets_pull(const kn_body *body, uint32_t slot) {
    const kn_model_data *data = &body->model->data;
    kn_vec sum = {0};
    for (uint32_t row = data->star_starts.at[slot / KN_BLOCK];
         row < data->star_starts.at[slot / KN_BLOCK + 1]; row++)
        sum = kn_sub(
            sum,
            kn_xyz(kn_solver_of(body)->corner_forces[data->stars.at[row].link[slot % KN_BLOCK] /
                                                     sizeof(kn_quad)]));
    return sum;
}

static kn_vec pull_on_pin(const kn_step *step, uint32_t slot, float unit) {
    const kn_body *body = step->body;
    kn_vec held = kn_sub(kn_xyz(body->anchor[slot]), kn_xyz(body->position[slot]));
    float mass = newtons(body) / kn_model_inverse_mass(body->model, slot);
    if (!kn_solver_of(body))
        return kn_scale(kn_sub(kn_add_scaled(kn_xyz(body->pin_correction[slot]),
                                             kn_xyz(body->velocity[slot]), step->seconds),
                               held),
                        mass);
    if (body->model->data.elastic_nodes.at[slot / KN_BLOCK].mass[slot % KN_BLOCK] > 0)
        return kn_scale(kn_get(kn_solver_of(body)->support, slot), -unit);
    kn_vec free_move =
        kn_scale(kn_get(kn_solver_of(body)->inertial, slot), body->model->data.elastic.at->inertia);
    return kn_add_scaled(kn_scale(kn_sub(free_move, held), mass), tets_pull(body, slot), unit);
}

void kn_measure_supports(const kn_step *step) {
    kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    float unit =
        newtons(body) * (float)body->model->info.mass / (float)body->model->info.node_count;
    memcpy(body->contacts->cache_origin, body->origin, sizeof body->origin);
    for (uint32_t i = 0; i < data->pins.count; i++) {
        kn_pin_state *pin = &body->pins[i];
        kn_vec offset = kn_between(pin->position, body->origin);
        pin->load = (kn_spatial){0};
        for (uint32_t k = 0; k < data->pins.at[i].count && pin->held; k++) {
            uint32_t slot = data->pin_slots.at[data->pins.at[i].first + k];
            pin->load = kn_add_load(pin->load, kn_add(offset, kn_xyz(body->anchor[slot])),
                                    pull_on_pin(step, slot, unit));
        }
    }

    for (uint32_t i = 0; i < data->pin_slots.count; i++)
        body->pin_correction[data->pin_slots.at[i]] = (kn_quad){0};
    kn_spatial load = {0};
    for (uint32_t slot = 0; kn_solver_of(body) && kn_solver_of(body)->is_touching &&
                            slot < body->model->info.node_count;
         slot++)
        if (kn_solver_of(body)->support[slot / KN_BLOCK].xyz[1][slot % KN_BLOCK] > 0 &&
            !(body->is_pinned && body->anchor[slot].w > 0))
            load = kn_add_load(load, kn_xyz(body->position[slot]),
                               kn_scale(kn_get(kn_solver_of(body)->support, slot), unit));
    for (const kn_cached_contact *t = body->contacts->cache;
         t < body->contacts->cache + body->contacts->cache_count; t++)
        if (t->key >> 32 == KN_A_SUPPORT)
            load = kn_add_load(load, t->point, kn_scale(t->force, newtons(body)));
    body->contacts->ground_load = load;
}

static kn_status write_load(kn_spatial load, float force[3], float torque[3]) {
    if (force) kn_store(force, load.linear);
    if (torque) kn_store(torque, load.angular);
    return KN_OK;
}

kn_status kn_body_read_pin_load(const kn_world *world, kn_body_id id, uint32_t pin, float force[3],
                                float torque[3]) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (pin >= body->model->info.pin_count) return KN_ERROR_ARGUMENT;
    return !kn_can_collide(body) ? KN_ERROR_UNSUPPORTED
                                 : write_load(body->pins[pin].load, force, torque);
}

/* Adds what a body did to something, about a place. */
static kn_spatial add_reaction(kn_spatial sum, const kn_body *body, uint32_t who,
                               const double about[3]) {
    const kn_body_contacts *own = body->contacts;
    for (uint32_t i = 0; i < own->cache_count; i++)
        if (own->cache[i].key >> 32 == who)
            sum =
                kn_add_load(sum, kn_add(kn_between(about, own->cache_origin), own->cache[i].point),
                            kn_scale(own->cache[i].force, -newtons(body)));
    return sum;
}

kn_status kn_collider_read_load(const kn_world *world, kn_collider_id id, float force[3],
                                float torque[3]) {
    const kn_collider *c = kn_find_collider(world, id);
    if (!c) return KN_ERROR_NO_BODY;
    kn_spatial sum = {0};
    for (uint32_t i = 0; i < world->entry_count; i++) {
        const kn_body *body = world->entries[i].body;
        if (!kn_can_collide(body)) continue;
        sum = add_reaction(sum, body, KN_A_COLLIDER + id.index, c->def.position);
        if (c->def.shape != KN_SHAPE_GROUND) continue;
        sum = kn_add_load(sum, kn_between(c->def.position, body->contacts->cache_origin),
                          kn_scale(body->contacts->ground_load.linear, -1));
        sum.angular = kn_sub(sum.angular, body->contacts->ground_load.angular);
    }
    return write_load(sum, force, torque);
}

kn_status kn_hold_read_force(const kn_world *world, kn_hold_id hold, float force[3]) {
    const kn_hold *h = kn_find_hold(world, hold);
    if (!h) return KN_ERROR_NO_BODY;
    return write_load(add_reaction((kn_spatial){0}, world->entries[h->body].body,
                                   KN_A_HOLD + hold.index, h->place),
                      force, NULL);
}

uint32_t kn_world_read_contacts(const kn_world *world, kn_contact *contacts, uint32_t capacity,
                                size_t size) {
    uint32_t count = 0;
    for (uint32_t i = 0; world && i < world->entry_count; i++) {
        const kn_body *body = world->entries[i].body;
        for (uint32_t k = 0; body && k < body->contacts->cache_count; k++) {
            const kn_cached_contact *t = &body->contacts->cache[k];
            uint32_t who = (uint32_t)(t->key >> 32), index = who & KN_INDEX_BITS;
            if (who >= KN_A_HOLD || count++ >= capacity || !contacts) continue;
            kn_contact c = {{i, world->entries[i].generation}};
            if (who < KN_A_COLLIDER)
                c.other = (kn_body_id){index, world->entries[index].generation};
            else c.collider = (kn_collider_id){index, world->colliders[index].generation};
            kn_shift(c.point, body->contacts->cache_origin, t->point);
            kn_store(c.normal, t->normal);
            kn_store(c.force, kn_scale(t->force, newtons(body)));
            memcpy((char *)contacts + (count - 1) * size, &c, size < sizeof c ? size : sizeof c);
        }
    }
    return count;
}
