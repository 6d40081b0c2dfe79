/* Grabs and attachments, by a host or as a scene's timed events. Each is a bundle of points. */
#include "base/barycentric.h"
#include "contact/narrow_phase.h"

#define STRONGEST                                                                                  \
    300.0f /* m/s^2 that a hold can give a whole body, so that one against a wall gives up */
#define FARTHEST (-1.0f) /* the least weight by which a node outside another body is tied to it */

/* In the body as it is, or at rest. Gives the least weight. */
static float locate(const kn_body *body, kn_vec point, bool at_rest, kn_embedding *found) {
    const kn_model_data *data = &body->model->data;
    float best = -1e29f;
    *found = (kn_embedding){{0}, {1}};
    for (uint32_t i = 0; i < data->tets.count && best < 0; i++) {
        kn_embedding tried;
        kn_vec corners[4];
        for (int k = 0; k < 4; k++) {
            uint32_t slot = tried.nodes[k] = data->slots.at[data->tets.at[i].node[k]];
            corners[k] = at_rest ? kn_get_lane(data->nodes.at[slot / KN_BLOCK].rest, slot)
                                 : kn_xyz(body->position[slot]);
        }
        float least = kn_barycentric(corners, point, tried.weights);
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

static kn_status take_hold(kn_world *world, kn_hold *h, kn_body_id id, const kn_body_id *other_id,
                           const double point[3], float radius) {
    const kn_body *body = kn_find_and_wake(world, id),
                  *other = other_id ? kn_find_and_wake(world, *other_id) : body;
    if (!body || !other) return KN_ERROR_NO_BODY;
    if (!kn_has_free_nodes(body) || !kn_has_free_nodes(other)) return KN_ERROR_UNSUPPORTED;
    if (!point || !kn_doubles_within(point, 3, KN_MAX_DISTANCE) ||
        !(radius >= 0 && radius <= 1e9f) || (other_id && other == body))
        return KN_ERROR_ARGUMENT;
    if (!h) return KN_ERROR_NO_ROOM;

    kn_vec local = kn_between(body->origin, point);
    *h = (kn_hold){h->generation + 1, 1, id.index, other_id ? other_id->index : KN_NONE,
                   .points = {{locate_near(body, local, false)}}};
    for (int i = 0; i < 3; i++) h->start[i] = h->was[i] = h->place[i] = point[i];
    h->points->offset = kn_sub(embedded_place(body, &h->points->own), local);
    if (other_id) h->points->other = locate_near(other, kn_between(other->origin, point), false);
    hold_nodes(world, h, local, radius);
    return KN_OK;
}

static kn_status hold_for_host(kn_world *world, kn_body_id id, const kn_body_id *other,
                               const double point[3], float radius, kn_hold_id *hold) {
    if (!world || !hold) return KN_ERROR_ARGUMENT;
    uint32_t index = world->blob->data.events.count;
    while (index < world->collision->hold_count &&
           (world->collision->holds[index].count ||
            world->collision->holds[index].generation == UINT32_MAX))
        index++;
    kn_status status = take_hold(
        world, index < world->collision->hold_count ? &world->collision->holds[index] : NULL, id,
        other, point, radius);
    if (status == KN_OK) *hold = (kn_hold_id){index, world->collision->holds[index].generation};
    return status;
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
    kn_hold *h = world && id.index < world->collision->hold_count
                     ? &world->collision->holds[id.index]
                     : NULL;
    return h && h->count && h->generation == id.generation ? h : NULL;
}

kn_status kn_hold_drag(kn_world *world, kn_hold_id hold, const double position[3]) {
    kn_hold *h = kn_find_hold(world, hold);
    if (!h) return KN_ERROR_NO_BODY;
    if (h->other != KN_NONE) return KN_ERROR_UNSUPPORTED;
    if (!position || !kn_doubles_within(position, 3, KN_MAX_DISTANCE)) return KN_ERROR_ARGUMENT;
    memcpy(h->place, position, sizeof h->place);
    return KN_OK;
}

void kn_end_hold(const kn_world *world, kn_hold *h) {
    if (!h->count) return;
    h->count = 0;
    world->entries[h->body].body->rest.still_steps = 0;
    if (h->other == KN_NONE) return;
    world->entries[h->other].body->rest.still_steps = 0;
    world->entries[h->body].body->party->is_emerging = true; /* they may have come to overlap */
}

kn_status kn_hold_release(kn_world *world, kn_hold_id hold) {
    kn_hold *h = kn_find_hold(world, hold);
    if (h) kn_end_hold(world, h);
    return h ? KN_OK : KN_ERROR_NO_BODY;
}

void kn_release_holds(kn_world *world, uint32_t entry) {
    for (kn_hold *h = world->collision->holds;
         h < world->collision->holds + world->collision->hold_count; h++)
        if (h->body == entry || h->other == entry) kn_end_hold(world, h);
}

static kn_side side_of(kn_party *p, const kn_embedding *e) {
    kn_side side = {p, e->weights[0] == 1 && e->weights[1] == 0 && e->weights[2] == 0 ? 1 : 4};
    memcpy(side.slots, e->nodes, sizeof side.slots);
    memcpy(side.weights, e->weights, sizeof side.weights);
    return side;
}

static void add_hold(const kn_narrow_phase *n, const kn_hold *h, uint32_t index) {
    kn_party *own = n->own, *other = h->other != KN_NONE ? kn_party_of(n->world, h->other) : NULL;
    kn_vec drift = kn_scale(kn_between(h->was, h->place), (float)(1 / n->world->blob->info.step)),
           arm;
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
    float left = (float)body->model->step - n->time;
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
    take_hold(world, h, id, event->kind == KN_EVENT_ATTACH ? &other : NULL, point, event->radius);
}

void kn_mend_holds(kn_world *world, uint32_t entry) {
    const kn_body *body = world->entries[entry].body;
    body->party->twinned_faces = NULL;
    for (kn_hold *h = world->collision->holds;
         h < world->collision->holds + world->collision->hold_count; h++)
        for (uint32_t i = 0; i < h->count; i++)
            if (h->body == entry || h->other == entry)
                kn_mend_embedding(body, h->body == entry ? &h->points[i].own : &h->points[i].other);
}
