/* A scene's timed grabs, attachments and cuts. */
#include "contact/contact.h"
#include "topology/cut.h"
#include "world/world.h"

kn_status kn_body_cut(kn_world *world, kn_body_id id, const kn_blade *blade) {
    kn_body *body = kn_find_and_wake(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    const kn_model *before = body->model;
    kn_status status = kn_cut_body(body, blade);
    if (body->model != before) kn_mend_holds(world, id.index);
    return status;
}

static void cut_on_time(kn_world *world, const kn_stored_event *d, kn_body_id id,
                        const kn_body *body) {
    kn_blade blade = {sizeof blade, .length = d->length, d->width};
    for (int i = 0; i < 3; i++) {
        blade.point[i] = d->point[i] + (d->is_centered ? body->origin[i] + body->center[i] : 0);
        blade.normal[i] = d->normal[i];
        blade.along[i] = d->along[i];
    }
    world->info.refused_count += kn_body_cut(world, id, &blade) != KN_OK;
}

static void begin_event(kn_world *world, const kn_stored_event *event, kn_hold *h) {
    kn_body_id id = kn_world_scene_body(world, event->body);
    const kn_body *body = kn_find_body(world, id);
    if (!kn_has_free_nodes(body)) return;
    if (event->kind == KN_EVENT_CUT) cut_on_time(world, event, id, body);
    else kn_begin_timed_hold(world, event, h);
}

void kn_world_do_events(kn_world *world) {
    const kn_scene_data *data = &world->blob->data;
    uint64_t now = world->info.step_count;
    for (uint32_t i = 0; i < data->events.count; i++) {
        const kn_stored_event *d = &data->events.at[i];
        kn_hold *h = &world->collision->holds[i];
        if (now == d->step) begin_event(world, d, h);
        if (now == d->last_step && d->last_step != KN_NONE) kn_end_hold(world, h);
        if (!h->count || now - d->step >= d->place_count) continue;
        const kn_quad *drag = &data->drags.at[d->first_place + (now - d->step)];
        for (int k = 0; k < 3; k++) h->place[k] = kn_part(kn_xyz(*drag), k) + drag->w * h->start[k];
    }
}
