/* Colliders that have a mass, as parties. */
#include "contact/contact.h"

/* kg m^2 for each kg of the solid shape. A capsule counts as a cylinder, and a mesh as its box. */
static kn_vec gyration_of(const kn_collider *c) {
    kn_vec h = kn_half_size(c), square = {h.x * h.x, h.y * h.y, h.z * h.z};
    if (c->def.shape == KN_SHAPE_SPHERE) return kn_scale(square, 0.4f);
    if (c->def.shape != KN_SHAPE_CAPSULE)
        return kn_scale((kn_vec){square.y + square.z, square.z + square.x, square.x + square.y},
                        1.0f / 3);
    float length = h.y - h.x / 3, across = square.x / 4 + length * length / 3;
    return (kn_vec){across, square.x / 2, across};
}

static void describe_frame(const kn_world *world, kn_collider *c) {
    kn_frame *f = &c->frame;
    kn_vec axes[3], solid = kn_scale(gyration_of(c), c->def.mass);
    kn_clear_frame(f, 0);
    kn_axes_of(c->def.rotation, axes);
    f->inverse_mass = 1 / c->def.mass;
    f->acceleration = kn_vec_of(world->surroundings.gravity);
    f->velocity = kn_vec_of(c->def.velocity);
    f->spin = kn_vec_of(c->def.spin);
    for (int k = 0; k < 3; k++) {
        float inertia =
            kn_max(c->def.inertia[k] > 0 ? c->def.inertia[k] : kn_part(solid, k), 1e-20f);
        f->angular_momentum =
            kn_add_scaled(f->angular_momentum, axes[k], inertia * kn_dot(axes[k], f->spin));
        for (int i = 0; i < 3; i++)
            f->inverse_inertia[i] =
                kn_add_scaled(f->inverse_inertia[i], axes[k], kn_part(axes[k], i) / inertia);
    }
}

void kn_launch_collider(const kn_world *world, kn_collider *c) {
    kn_party *p = &c->party;
    kn_vec half = kn_half_size(c);
    describe_frame(world, c);
    p->frame = &c->frame;
    p->origin = c->was.position;
    /* A point of a ball that rolls this far rises by a thousandth of its radius. */
    p->spacing = kn_length(half) / 20;
    p->bounds = kn_collider_box(c, c->def.rotation, (kn_vec){0});
    p->speeds =
        kn_box_moved((kn_box){0}, c->frame.velocity, kn_length(c->frame.spin) * kn_length(half));
    p->is_sound = true;
}

/* One that has been flung past all bounds stays where it was, at rest. */
void kn_land_collider(kn_collider *c) {
    const kn_frame *f = &c->frame;
    kn_vec spin = kn_spin_from(f, f->angular_momentum);
    bool is_sound = kn_length(f->velocity) < KN_FASTEST && kn_length(spin) < 1e9f &&
                    kn_length(f->shift) < 1e12f;
    kn_store(c->def.velocity, is_sound ? f->velocity : (kn_vec){0});
    kn_store(c->def.spin, is_sound ? spin : (kn_vec){0});
    if (!is_sound) return;
    kn_shift(c->def.position, c->was.position, f->shift);
    kn_compose(f->rotation, c->was.rotation, c->def.rotation);
    kn_normalize_rotation(c->def.rotation);
}
