/* Grabs and attachments, by a host or as a scene's timed events. Each is a bundle of points. */
#include "body/cells.h"
#include "contact/narrow_phase.h"

/* m/s^2 that a hold can give a whole body, so that one against a wall gives up. */
#define STRONGEST 300.0f

#define FARTHEST (-1.0f) /* the least weight by which a node outside another body is tied to it */

/* In the body as it is, or at rest. Gives the least weight. */
static float locate(const kn_body *body, kn_vec point, bool at_rest, kn_embedding *found) {
    const kn_model_data *data = &body->model->data;
    float best = -1e29f;
    *found = (kn_embedding){{0}, {1}};
    for (uint32_t i = 0; i < kn_cell_count(data) && best < 0; i++) {
        kn_tet cell = kn_cell_at(data, i);
        kn_embedding tried;
        kn_vec corners[4];
        for (int k = 0; k < 4; k++) {
            uint32_t slot = tried.nodes[k] = cell.node[k];
            corners[k] = at_rest ? kn_model_rest(body->model, slot) : kn_xyz(body->position[slot]);
        }
        float least = kn_weigh_in_cell(body->model, corners, point, tried.weights);
        if (least > best) *found = tried;
        best = kn_max(least, best);
    }
    return best;
}

/* A point that is far outside is drawn in to the tet. */
static kn_embedding locate_near(const kn_body *body, kn_vec point, bool at_rest) {
    kn_embedding found;
    if (locate(body, point, at_rest, &found) >= FARTHEST) return found;
    float sum = 0;
    for (int k = 0; k < 4; k++) sum += found.weights[k] = kn_max(found.weights[k], 0);
    for (int k = 0; k < 4; k++) found.weights[k] /= sum;
    return found;
}

static kn_vec embedded_place(const kn_body *body, const kn_embedding *e) {
    return kn_weighted(body->position, e->nodes, e->weights, 4);
}

static void hold_nodes(const kn_world *world, kn_hold *h, kn_vec point, float radius) {
    kn_body *body = world->entries[h->body].body;
    const kn_body *other = h->other == KN_NONE ? NULL : world->entries[h->other].body;
    uint32_t count = 0, *near = body->party->scratch;
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++)
        if (kn_length(kn_sub(kn_xyz(body->position[slot]), point)) < radius) near[count++] = slot;
    uint32_t taken = count < KN_HOLD_POINTS - 1 ? count : KN_HOLD_POINTS - 1;
    for (uint64_t i = 0; i < taken; i++) {
        uint32_t slot = near[i * count / taken];
        kn_vec place = kn_xyz(body->position[slot]);
        kn_hold_point *t = &h->points[h->count];
        *t = (kn_hold_point){{{slot, slot, slot, slot}, {1}}, .offset = kn_sub(place, point)};
        h->count += !other || locate(other, kn_add(place, kn_between(other->origin, body->origin)),
                                     false, &t->other) >= FARTHEST;
    }
}

/* A body's radius is allowed besides, for a hand or a ray that has missed by a little. */
static bool is_within_reach(const kn_body *body, const double point[3], float radius) {
    kn_box reach = kn_box_moved(kn_drawn_bounds(body), (kn_vec){0},
                                radius + body->model->data.cage.at->radius);
    kn_vec local = kn_between(body->origin, point);
    return kn_boxes_meet(&reach, &(kn_box){local, local});
}

static kn_status check_hold(const kn_body *body, const kn_body *other, const double point[3],
                            float radius) {
    if (!body || !other) return KN_ERROR_NO_BODY;
    if (!kn_has_free_nodes(body) || !kn_has_free_nodes(other)) return KN_ERROR_UNSUPPORTED;
    return kn_is_place(point) && radius >= 0 && radius <= 1e9f ? KN_OK : KN_ERROR_ARGUMENT;
}

/* `other` is an entry, or KN_NONE. It has no generation yet. */
static void make_hold(const kn_world *world, kn_hold *h, uint32_t entry, uint32_t other,
                      const double point[3], float radius) {
    kn_body *body = world->entries[entry].body,
            *second = other == KN_NONE ? body : world->entries[other].body;
    kn_vec local = kn_between(body->origin, point);
    *h = (kn_hold){0, 1, entry, other, .points = {{locate_near(body, local, false)}}};
    for (int i = 0; i < 3; i++) h->start[i] = h->was[i] = h->place[i] = point[i];
    h->points->offset = kn_sub(embedded_place(body, &h->points->own), local);
    if (second != body)
        h->points->other = locate_near(second, kn_between(second->origin, point), false);
    hold_nodes(world, h, local, radius);
    kn_wake(world, entry);
    if (second != body) kn_wake(world, other);
}

static kn_status add_host_hold(kn_world *world, kn_hold *made, kn_hold_id *hold) {
    kn_collision *all = world->collision;
    uint32_t index = world->blob->data.events.count;
    kn_take_lock(&world->lock);
    while (index < all->hold_count && all->holds[index].count) index++;
    if (index < all->hold_count) {
        *hold = (kn_hold_id){index, made->generation = kn_take_generation(world)};
        all->holds[index] = *made;
    }
    kn_free_lock(&world->lock);
    return index < all->hold_count ? KN_OK : KN_ERROR_NO_ROOM;
}

static kn_status hold_for_host(kn_world *world, kn_body_id id, const kn_body_id *other_id,
                               const double point[3], float radius, kn_hold_id *hold) {
    if (!world || !hold) return KN_ERROR_ARGUMENT;
    const kn_body *body = kn_find_body(world, id),
                  *other = other_id ? kn_find_body(world, *other_id) : body;
    kn_status status = check_hold(body, other, point, radius);
    if (status != KN_OK) return status;
    if ((other_id && other == body) || !is_within_reach(body, point, radius) ||
        !is_within_reach(other, point, radius))
        return KN_ERROR_ARGUMENT;
    kn_traps traps = kn_mask_traps();
    kn_hold made;
    make_hold(world, &made, id.index, other_id ? other_id->index : KN_NONE, point, radius);
    return kn_unmask_traps(traps, add_host_hold(world, &made, hold));
}

kn_status kn_body_grab(kn_world *world, kn_body_id id, const double point[3], float radius,
                       kn_hold_id *hold) {
    return hold_for_host(world, id, NULL, point, radius, hold);
}

kn_status kn_body_attach(kn_world *world, kn_body_id id, kn_body_id other, const double point[3],
                         float radius, kn_hold_id *hold) {
    return hold_for_host(world, id, &other, point, radius, hold);
}

kn_hold *kn_find_hold(const kn_world *world, kn_hold_id id) {
    kn_hold *h =
        id.index < world->collision->hold_count ? &world->collision->holds[id.index] : NULL;
    return h && h->count && h->generation == id.generation && kn_body_at(world, h->body) ? h : NULL;
}

kn_status kn_hold_drag(kn_world *world, kn_hold_id hold, const double position[3]) {
    if (!world) return KN_ERROR_NO_BODY;
    kn_take_lock(&world->lock);
    kn_hold *h = kn_find_hold(world, hold);
    kn_status status = !h                      ? KN_ERROR_NO_BODY
                       : h->other != KN_NONE   ? KN_ERROR_UNSUPPORTED
                       : kn_is_place(position) ? KN_OK
                                               : KN_ERROR_ARGUMENT;
    if (status == KN_OK) memcpy(h->place, position, sizeof h->place);
    kn_free_lock(&world->lock);
    return status;
}

void kn_end_hold(const kn_world *world, kn_hold *h) {
    if (!h->count) return;
    h->count = 0;
    world->entries[h->body].was_let_go = true;
    if (h->other != KN_NONE)
        world->entries[h->other].was_let_go = world->entries[h->body].was_parted = true;
}

kn_status kn_hold_release(kn_world *world, kn_hold_id hold) {
    if (!world) return KN_ERROR_NO_BODY;
    kn_take_lock(&world->lock);
    kn_hold *h = kn_find_hold(world, hold);
    if (h) kn_end_hold(world, h);
    kn_free_lock(&world->lock);
    return h ? KN_OK : KN_ERROR_NO_BODY;
}

void kn_release_holds(kn_world *world, uint32_t entry) {
    kn_take_lock(&world->lock);
    for (kn_hold *h = world->collision->holds;
         h < world->collision->holds + world->collision->hold_count; h++)
        if (h->body == entry || h->other == entry) kn_end_hold(world, h);
    kn_free_lock(&world->lock);
}

static kn_side side_of(kn_party *p, const kn_embedding *e) {
    kn_side side = {p, e->weights[0] == 1 && e->weights[1] == 0 && e->weights[2] == 0 ? 1 : 4};
    memcpy(side.slots, e->nodes, sizeof side.slots);
    memcpy(side.weights, e->weights, sizeof side.weights);
    return side;
}

static void add_hold(const kn_narrow_phase *n, const kn_hold *h, uint32_t index) {
    kn_party *own = n->own, *other = h->other != KN_NONE ? kn_party_of(n->world, h->other) : NULL;
    kn_vec drift = kn_scale(kn_between(h->was, h->place), (float)(1 / n->world->seconds)), arm;
    float strength = STRONGEST * (float)own->body->model->info.mass / kn_sqrtf((float)h->count);
    for (uint32_t i = 0; i < h->count && (!other || other->body->is_sound); i++) {
        const kn_hold_point *point = &h->points[i];
        kn_side held = side_of(own, &point->own);
        kn_constraint c = {{held},
                           .drift = drift,
                           .friction = strength,
                           .key = (uint64_t)(KN_A_HOLD + index) << 32 | i};
        if (other) c.sides[1] = side_of(other, &point->other);
        kn_vec wanted =
            other ? kn_add(kn_between(own->origin, other->origin), kn_place_of(&c.sides[1], &arm))
                  : kn_add_scaled(kn_add(kn_between(own->origin, h->was), point->offset), drift,
                                  n->time);
        kn_add_hold(n, c, kn_sub(kn_place_of(&held, &arm), wanted));
    }
}

/* A node that is in the factor is held as a contact is. It goes straight to where the step leaves
 * it. */
static void add_pins(const kn_narrow_phase *n) {
    const kn_body *body = n->own->body;
    float left = (float)body->seconds - n->time;
    for (uint32_t slot = 0; slot < body->model->info.node_count; slot++) {
        if (!(body->anchor[slot].w > 0 && body->frame->dents[slot].w > 0)) continue;
        kn_constraint c = {.friction = 1e18f, .key = (uint64_t)KN_A_PIN << 32 | slot};
        c.sides[0] = kn_node_side(n->own, slot);
        const kn_cached_contact *last = kn_find_cached(n->own, c.key);
        kn_vec arm, owed = last ? last->error : (kn_vec){0};
        c.drift = kn_scale(
            kn_sub(kn_xyz(body->anchor[slot]), kn_sub(kn_place_of(&c.sides[0], &arm), owed)),
            1 / left);
        kn_add_hold(n, c, owed);
    }
}

void kn_add_holds(const kn_narrow_phase *n) {
    const kn_collision *all = n->world->collision;
    for (uint32_t i = 0; i < all->hold_count; i++)
        if (all->holds[i].count && all->holds[i].body == n->own->who)
            add_hold(n, &all->holds[i], i);
    if (n->own->frame && n->own->body->is_pinned) add_pins(n);
}

void kn_begin_timed_hold(kn_world *world, const kn_stored_event *event, kn_hold *h) {
    kn_body_id id = kn_world_scene_body(world, event->body),
               other = kn_world_scene_body(world, event->other);
    const kn_body *body = kn_find_body(world, id);
    kn_embedding at = locate_near(body, kn_between((const double[3]){0}, event->point), true);
    double point[3];
    kn_shift(point, body->origin, embedded_place(body, &at));
    bool attaches = event->kind == KN_EVENT_ATTACH;
    const kn_body *second = attaches ? kn_find_body(world, other) : body;
    if (check_hold(body, second, point, event->radius) != KN_OK || (attaches && second == body))
        return;
    make_hold(world, h, id.index, attaches ? other.index : KN_NONE, point, event->radius);
    h->generation = 1;
}

void kn_mend_holds(kn_world *world, uint32_t entry) {
    const kn_body *body = world->entries[entry].body;
    body->party->twinned_faces = NULL;
    kn_take_lock(&world->lock);
    for (kn_hold *h = world->collision->holds;
         h < world->collision->holds + world->collision->hold_count; h++)
        for (uint32_t i = 0; i < h->count; i++)
            if (h->body == entry || h->other == entry)
                kn_mend_embedding(body, h->body == entry ? &h->points[i].own : &h->points[i].other);
    kn_free_lock(&world->lock);
}
