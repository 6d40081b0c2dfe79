/* A party's cache of contacts, and its snapshot. */
#include "contact/party.h"

#include "body/kernels.h"
#include "body/motion.h"
#include "contact/kernels.h"

void kn_lay_out_party(kn_arena *from, uint32_t capacity, kn_party *party) {
    party->capacity = capacity;
    party->table =
        kn_arena_take(from, capacity ? kn_table_size_for(capacity) : 0, sizeof *party->table);
    party->cache = kn_arena_take(from, capacity, sizeof *party->cache);
    party->constraints = kn_arena_take(from, capacity, sizeof *party->constraints);
}

/* The place in the table that has the key, or where it would go. */
static uint32_t *look_up(const kn_party *p, uint64_t key) {
    uint32_t at = (uint32_t)kn_hash_word(0, key);
    while (p->table[at & p->table_mask] != KN_NONE &&
           p->cache[p->table[at & p->table_mask]].key != key)
        at++;
    return &p->table[at & p->table_mask];
}

static void index_cache(kn_party *p, uint32_t more) {
    p->table_mask = kn_table_size_for(p->cache_count + more < p->capacity ? p->cache_count + more
                                                                          : p->capacity) -
                    1;
    memset(p->table, 0xff, (p->table_mask + 1) * sizeof *p->table);
    for (uint32_t i = 0; i < p->cache_count; i++) *look_up(p, p->cache[i].key) = i;
}

void kn_open_cache(kn_party *p) {
    for (uint32_t i = 0; i < p->cache_count; i++) p->cache[i].impulse = (kn_vec){0};
    p->shared_count = p->own_count = 0;
    index_cache(p, 0);
}

const kn_cached_contact *kn_find_cached(const kn_party *p, uint64_t key) {
    uint32_t index = *look_up(p, key);
    return index == KN_NONE ? NULL : &p->cache[index];
}

/* A pin's load is read from its nodes. */
static void note_pin_reaction(kn_body *body, uint32_t slot, kn_vec impulse) {
    body->pin_reaction[slot] = kn_quad_of(kn_add_scaled(kn_xyz(body->pin_reaction[slot]), impulse,
                                                        -kn_model_inverse_mass(body->model, slot)),
                                          0);
}

static void store_constraint(kn_party *p, const kn_constraint *c, float time) {
    kn_vec last = kn_impulse_of(c), impulse = kn_add(c->total, last), arms[2];
    if (!(kn_dot(impulse, impulse) > 0)) return;
    if (c->key >> 32 == KN_A_PIN) note_pin_reaction(p->body, c->sides[0].slots[0], impulse);
    uint32_t *index = look_up(p, c->key);
    if (*index == KN_NONE && p->cache_count == p->capacity) {
        p->dropped++;
        return;
    }
    if (*index == KN_NONE) p->cache[ *index = p->cache_count++] = (kn_cached_contact){c->key};
    kn_cached_contact *kept = &p->cache[*index];
    kept->point = kn_place_of(&c->sides[0], arms);
    kept->normal = c->normal;
    kept->impulse = kn_add(kept->impulse, impulse);
    if (!(kn_dot(last, last) > 0)) return;
    kn_vec error = kn_sub(kn_error_of(c, time, arms), c->slip);
    kept->error = kn_add_scaled(c->is_sliding > 0 ? (kn_vec){0} : kn_across(error, c->normal),
                                c->normal, kn_min(kn_dot(error, c->normal), 0));
}

void kn_store_constraints(kn_party *p, float time) {
    for (uint32_t i = 0; i < p->cache_count; i++) p->cache[i].error = (kn_vec){0};
    index_cache(p, p->shared_count + p->own_count);
    for (uint32_t i = 0; i < p->shared_count; i++) store_constraint(p, &p->constraints[i], time);
    for (uint32_t i = 1; i <= p->own_count; i++)
        store_constraint(p, &p->constraints[p->capacity - i], time);
    p->shared_count = p->own_count = 0;
}

void kn_close_cache(kn_party *p, double seconds) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < p->cache_count && p->is_touching; i++)
        if (kn_dot(p->cache[i].impulse, p->cache[i].impulse) > 0) p->cache[count++] = p->cache[i];
    p->cache_count = count;
    p->cache_rate = (float)(1 / seconds);
    memcpy(p->cache_origin, p->origin, sizeof p->cache_origin);
}

static kn_spatial measure_flight(const kn_party *p) {
    const kn_frame *f = p->frame;
    if (f)
        return (kn_spatial){kn_sub(f->velocity, kn_cross(f->spin, kn_add(f->center, f->shift))),
                            f->spin};
    kn_momentum m = kn_measure_momentum(&(kn_stepper){{p->body}});
    kn_vec spin = kn_apply(m.inverse_inertia, m.angular);
    return (kn_spatial){kn_sub(m.velocity, kn_cross(spin, m.center)), spin};
}

void kn_take_snapshot(kn_party *p) {
    const kn_body *body = p->body;
    if (!body) return;
    const kn_model *model = body->model;
    kn_contact_kernels_for(body->isa)->place_nodes(p);
    p->is_sound = kn_body_kernels_for(body->isa)->measure_boxes(body, p->places, p->velocities,
                                                                &p->bounds, &p->speeds);
    if (p->needs_flight) p->flight = measure_flight(p);
    if (!p->needs_bvh) return;
    p->bvh = (kn_bvh){p->places,
                      model->data.face_blocks.at,
                      {p->bvh.tree.boxes, model->info.face_count},
                      p->bvh.twins,
                      kn_is_sheet(model)};
    if (p->twinned_faces != p->bvh.faces)
        kn_find_twins(&p->bvh, model->info.node_count, p->scratch);
    p->twinned_faces = p->bvh.faces;
    kn_contact_kernels_for(body->isa)->fit_bvh(&p->bvh);
    p->patches.count = p->bvh.is_sheet ? model->block_count : 0;
    if (p->patches.count) kn_contact_kernels_for(body->isa)->fit_patches(p);
}
