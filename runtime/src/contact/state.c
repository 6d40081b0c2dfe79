/* Lays out, resets and saves what contact keeps. */
#include "contact/contact.h"

kn_collision *kn_lay_out_collision(kn_arena *from, const kn_world_def *def) {
    kn_collision *placed = kn_arena_take(from, 1, sizeof *placed),
                 all = {.hold_count = def->blob->data.events.count + def->hold_room};
    all.holds = kn_arena_take(from, all.hold_count, sizeof *all.holds);
    kn_lay_out_colliders(from, def, &all.colliders);
    kn_lay_out_pairs(from, def->pair_room, &all.pairs);
    if (placed) *placed = all;
    return placed;
}

/* A small cage has few nodes for its edges, and all of them are on its boundary. A sheet is
 * touched on both sides, and by its own layers. */
kn_party *kn_lay_out_body_party(kn_arena *from, uint32_t nodes, uint32_t faces, bool is_sheet) {
    kn_party *placed = kn_arena_take(from, 1, sizeof *placed), p = {0};
    p.bvh.tree.boxes =
        kn_arena_take(from, nodes ? kn_box_blocks_for(faces) : 0, sizeof(kn_box_block));
    p.places = kn_arena_take(from, kn_blocks_for(nodes), KN_BLOCK * sizeof *p.places);
    p.velocities = kn_arena_take(from, kn_blocks_for(nodes), KN_BLOCK * sizeof *p.velocities);
    p.bvh.twins = kn_arena_take(from, nodes ? faces : 0, 3 * sizeof *p.bvh.twins);
    p.scratch = kn_arena_take(from, nodes ? 3 * ((uint64_t)nodes + faces) : 0, sizeof *p.scratch);
    p.patches.boxes = kn_arena_take(from, is_sheet ? kn_box_blocks_for(kn_blocks_for(nodes)) : 0,
                                    sizeof(kn_box_block));
    kn_lay_out_party(from, nodes ? (is_sheet ? 5 : 2) * nodes + 4 * KN_HOLD_POINTS : 0, &p);
    if (placed) *placed = p;
    return placed;
}

void kn_reset_party(kn_party *p) {
    p->cache_count = 0;
    p->deepest = 0;
    p->is_emerging = true;
    p->twinned_faces = NULL;
}

static void serialize_cache(kn_archive *t, kn_party *p) {
    KN_SERIALIZE(t, p->cache_origin);
    if (t->version >= 3) KN_SERIALIZE(t, p->cache_rate);
    KN_SERIALIZE(t, p->deepest);
    kn_serialize_flag(t, &p->is_emerging);
    kn_serialize_count(t, &p->cache_count, p->capacity);
    KN_SERIALIZE_ALL(t, p->cache, p->cache_count);
}

/* It kept forces times the square of the step, and the ground's apart, as one sum. */
static void read_first_format(kn_archive *t, const kn_world *world, kn_body *body) {
    kn_party *p = body->party;
    struct {
        uint64_t key;
        kn_vec point, normal, force;
        float warm_start;
    } old = {0};
    kn_spatial from_ground = {0};
    uint32_t count = 0, ground = kn_colliders_of(world)->ground;
    float step = (float)body->model->step;
    KN_SERIALIZE(t, p->cache_origin);
    KN_SERIALIZE(t, p->deepest);
    KN_SERIALIZE(t, from_ground);
    kn_skip(t, sizeof body->rest.still_steps);
    kn_serialize_flag(t, &p->is_emerging);
    kn_serialize_count(t, &count, p->capacity - 1);
    for (uint32_t i = 0; i < count; i++) {
        KN_SERIALIZE(t, old);
        if (old.key >> 32 < KN_A_PIN)
            p->cache[p->cache_count++] =
                (kn_cached_contact){old.key, old.point, old.normal, kn_scale(old.force, 1 / step)};
    }
    float square = kn_dot(from_ground.linear, from_ground.linear);
    if (ground != KN_NONE && square > 0)
        p->cache[p->cache_count++] = (kn_cached_contact){
            (uint64_t)(KN_A_COLLIDER + ground) << 32,
            kn_scale(kn_cross(from_ground.linear, from_ground.angular), 1 / square), kn_axis(1),
            kn_scale(from_ground.linear, step)};
}

void kn_serialize_party(kn_archive *t, const kn_world *world, kn_body *body) {
    kn_party *p = body->party;
    if (t->in) {
        kn_reset_party(p);
        body->rest = (kn_rest){0};
        p->cache_rate = (float)(1 / world->blob->info.step);
    }
    if (t->version == 1) {
        if (kn_has_free_nodes(body)) read_first_format(t, world, body);
    } else if (body->model->collides) {
        KN_SERIALIZE(t, body->rest);
        serialize_cache(t, p);
    } else if (t->version >= 3) {
        KN_SERIALIZE(t, body->rest.still_steps);
    }
    for (uint32_t i = 0; i < p->cache_count; i++) {
        uint32_t who = (uint32_t)(p->cache[i].key >> 32);
        kn_expect(t, who >= KN_A_HOLD || (who & KN_INDEX_BITS) <
                                             (who < KN_A_COLLIDER ? world->entry_count
                                                                  : kn_colliders_of(world)->count));
    }
}

void kn_serialize_collider(kn_archive *t, const kn_world *world, uint32_t index) {
    kn_collider *c = &kn_colliders_of(world)->at[index];
    bool is_baked = index < world->blob->info.collider_count;
    if (t->in && !is_baked) *c = (kn_collider){0};
    kn_collider_def *def = &c->def;
    uint32_t shape = def->shape;
    if (!is_baked) kn_serialize_count(t, &shape, KN_SHAPE_HEIGHT_FIELD);
    if (t->in) {
        def->size = sizeof *def;
        def->shape = (kn_shape)shape;
    }
    KN_SERIALIZE(t, def->half);
    KN_SERIALIZE(t, def->position);
    KN_SERIALIZE(t, def->rotation);
    KN_SERIALIZE(t, def->friction);
    KN_SERIALIZE(t, def->groups);
    KN_SERIALIZE(t, def->meets);
    KN_SERIALIZE(t, def->color);
    KN_SERIALIZE(t, c->was);
    KN_SERIALIZE(t, c->wanted);
    KN_SERIALIZE(t, c->was_half);
    KN_SERIALIZE(t, c->generation);
    kn_serialize_flag(t, &c->is_used);
    kn_serialize_flag(t, &c->is_hosted);
    kn_serialize_flag(t, &c->has_moved);
    const kn_geometry *g = kn_colliders_of(world)->geometry[index];
    if (t->in && !is_baked &&
        kn_expect(t, g ? c->is_used && (kn_shape)shape == g->shape
                       : !c->is_used || shape <= KN_SHAPE_BOX))
        kn_set_geometry(c, g);
    if (t->in) def->user_data = c->has_jumped = 0;
    if (t->version == 1) return;
    if (t->version >= 3) KN_SERIALIZE(t, def->user_data);
    if (t->version >= 3) kn_serialize_flag(t, &c->has_jumped);
    KN_SERIALIZE(t, def->static_friction);
    KN_SERIALIZE(t, def->mass);
    if (!(def->mass > 0)) return;
    KN_SERIALIZE(t, def->inertia);
    KN_SERIALIZE(t, def->velocity);
    KN_SERIALIZE(t, def->spin);
    KN_SERIALIZE(t, c->rest);
    if (c->party.capacity) serialize_cache(t, &c->party);
}

static bool can_be_held(const kn_world *world, uint32_t entry, const kn_embedding *e) {
    const kn_body *body = entry < world->entry_count ? world->entries[entry].body : NULL;
    for (int k = 0; k < 4; k++)
        if (!kn_has_free_nodes(body) || e->nodes[k] >= body->model->info.node_count) return false;
    return true;
}

void kn_serialize_hold(kn_archive *t, const kn_world *world, kn_hold *h) {
    KN_SERIALIZE(t, h->generation);
    kn_serialize_count(t, &h->count, KN_HOLD_POINTS);
    if (!h->count) return;
    KN_SERIALIZE(t, h->body);
    KN_SERIALIZE(t, h->other);
    KN_SERIALIZE(t, h->start);
    KN_SERIALIZE(t, h->was);
    KN_SERIALIZE(t, h->place);
    KN_SERIALIZE_ALL(t, h->points, h->count);
    for (const kn_hold_point *point = h->points; point < h->points + h->count; point++)
        kn_expect(t, can_be_held(world, h->body, &point->own) &&
                         (h->other == KN_NONE || can_be_held(world, h->other, &point->other)));
}
