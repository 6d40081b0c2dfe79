/* A scene's timed grabs, attachments and cuts, and its tears. */
#include "contact/contact.h"
#include "topology/cut.h"
#include "world/world.h"

kn_status kn_body_cut(kn_world *world, kn_body_id id, const kn_blade *blade) {
    kn_body *body = kn_find_and_wake(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    kn_traps traps = kn_mask_traps();
    const kn_model *before = body->model;
    kn_status status = kn_cut_body(body, blade);
    if (body->model != before) kn_mend_holds(world, id.index);
    return kn_unmask_traps(traps, status);
}

/* A crack that began in a hand would leave both of its sides held. */
static void spare_held_nodes(const kn_world *world, uint32_t entry) {
    const kn_collision *all = world->collision;
    for (const kn_hold *h = all->holds; h < all->holds + all->hold_count; h++)
        for (uint32_t i = 0; i < 4 * h->count && (h->body == entry || h->other == entry); i++)
            kn_spare_node(
                world->entries[entry].body,
                (h->body == entry ? h->points[i / 4].own : h->points[i / 4].other).nodes[i % 4]);
}

void kn_tear_bodies(kn_world *world) {
    for (uint32_t i = 0; i < world->entry_count; i++) {
        kn_body *body = kn_stirred_body(world, i);
        if (!body || !body->model->data.tear_strains.count || body->is_asleep || body->is_rigid ||
            !body->is_sound || !kn_measure_overstrain(body))
            continue;
        uint32_t before = body->model->info.cut_count;
        spare_held_nodes(world, i);
        world->info.refused_count += kn_tear_body(body) != KN_OK;
        if (body->model->info.cut_count != before) kn_mend_holds(world, i);
    }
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

static void place_drag(const kn_hold *h, const kn_quad *path, uint64_t step, double place[3]) {
    for (int k = 0; k < 3; k++)
        place[k] = step ? kn_part(kn_xyz(path[step - 1]), k) + path[step - 1].w * h->start[k]
                        : h->start[k];
}

/* `steps` are from its event's own to the end of this one. */
static void drag(kn_hold *h, const kn_quad *path, uint32_t count, double steps) {
    kn_samples at = kn_samples_at(steps, count + (uint64_t)1, false);
    double next[3];
    place_drag(h, path, at.first, h->place);
    place_drag(h, path, at.second, next);
    for (int k = 0; k < 3; k++) h->place[k] += at.share * (next[k] - h->place[k]);
}

void kn_world_do_events(kn_world *world, double end) {
    const kn_scene_data *data = &world->blob->data;
    for (uint32_t i = 0; i < data->events.count; i++) {
        const kn_stored_event *d = &data->events.at[i];
        kn_hold *h = &world->collision->holds[i];
        if (world->clock <= d->step && d->step < end) begin_event(world, d, h);
        if (d->last_step != KN_NONE && world->clock <= d->last_step && d->last_step < end)
            kn_end_hold(world, h);
        if (h->count && d->place_count && d->step < end)
            drag(h, data->drags.at + d->first_place, d->place_count, end - d->step);
    }
}
