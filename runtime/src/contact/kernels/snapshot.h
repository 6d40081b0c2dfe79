/* Where a body's nodes are part of the way through a substep, and how fast they go. */
#ifndef KN_CONTACT_KERNELS_SNAPSHOT_H
#define KN_CONTACT_KERNELS_SNAPSHOT_H

#include "body/kernels/regions.h"
#include "contact/party.h"

/* As kn_flexure. */
INLINE wide3 flexure(const kn_frame *f, cursor at) {
    wide4 dent = load_quads(f->dents, at);
    wide3 sum = scale(dent.xyz, dent.w);
    for (size_t mode = 0; mode < f->mode_count; mode++)
        sum = add_scaled(
            sum, load_strided(f->shapes + at.slot * f->mode_count + mode, f->mode_count).xyz,
            splat(f->amounts[mode]));
    return sum;
}

static void place_nodes(const kn_party *p) {
    const kn_body *body = p->body;
    const kn_frame *f = p->frame;
    FOR_EACH_VECTOR(at, every_slot(body)) {
        wide3 velocity = load_quads(body->velocity, at).xyz,
              place = add_scaled(load_quads(body->position, at).xyz, velocity, splat(p->lag));
        if (f) {
            matrix axes = {splat_vec(f->axes[0]), splat_vec(f->axes[1]), splat_vec(f->axes[2])};
            if (f->is_dented) place = add(place, flexure(f, at));
            wide3 arm = apply(axes, sub(place, splat_vec(f->center)));
            place = add(splat_vec(kn_add(f->center, f->shift)), arm);
            velocity = add(add(splat_vec(f->velocity), apply(axes, velocity)),
                           cross(splat_vec(f->spin), arm));
        }
        store_quads(p->places, at, place,
                    higher(load1(body->model->data.nodes.at[at.block].skin, at), splat(0)));
        store_quads(p->velocities, at, velocity, splat(0));
    }
}

#endif
