/* The pull of the fibres, at the corners of each face and then at each node. */
#ifndef MATERIAL_CLOTH_KERNELS_FIBERS_H
#define MATERIAL_CLOTH_KERNELS_FIBERS_H

#include "body/kernels/integrate.h"
#include "material/cloth/cloth.h"

INLINE kn_span faces_of(const kn_model *model, kn_span span) {
    return share_of_blocks(model, span, model->data.face_blocks.count);
}

/* From corner 0 to the other two. */
typedef struct face_sides {
    wide3 first, second;
} face_sides;

INLINE face_sides gather_sides(const kn_body *body, const kn_quad *places, cursor at) {
    const kn_link_row *links = body->model->data.face_blocks.at[at.block].corners;
    wide3 origin = gather(places, links[0].link + at.lane).xyz;
    return (face_sides){sub(gather(places, links[1].link + at.lane).xyz, origin),
                        sub(gather(places, links[2].link + at.lane).xyz, origin)};
}

INLINE void store_corner(kn_quad *corners, cursor at, size_t corner, wide3 value) {
    store_each(corners + (3 * at.block + corner) * KN_BLOCK + at.lane, 1, (wide4){value, splat(0)});
}

/* A fibre's tension over its stretch and k / 2, from the square of its stretch. */
INLINE wide tension_of(wide square, float crush) {
    return 1.0f - 1.0f / higher(square, splat(1)) + lower(square - 1.0f, splat(0)) * crush;
}

static void pull_fibers(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_cloth *cloth = kn_cloth_of(body);
    const float crush = body->model->data.cloth.at->crush,
                shear = body->model->data.cloth.at->shear / 2;
    span = faces_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        const kn_fiber_block *f = &cloth->fibers[at.block];
        face_sides sides = gather_sides(body, body->position, at);
        wide u1 = load1(f->warp[0], at), u2 = load1(f->warp[1], at), v1 = load1(f->weft[0], at),
             v2 = load1(f->weft[1], at);
        wide3 warp = add_scaled(scale(sides.first, u1), sides.second, u2),
              weft = add_scaled(scale(sides.first, v1), sides.second, v2);
        wide uu = dot(warp, warp), vv = dot(weft, weft), uv = dot(warp, weft),
             mean = 0.5f * (uu + vv);
        wide rising = tension_of(mean + uv, crush) * shear,
             falling = tension_of(mean - uv, crush) * shear, stiffness = load1(f->stiffness, at),
             across = stiffness * (rising - falling);
        wide3 along_warp =
                  add_scaled(scale(warp, stiffness * (tension_of(uu, crush) + (rising + falling))),
                             weft, across),
              along_weft =
                  add_scaled(scale(weft, stiffness * (tension_of(vv, crush) + (rising + falling))),
                             warp, across);
        wide3 first = add_scaled(scale(along_warp, u1), along_weft, v1),
              second = add_scaled(scale(along_warp, u2), along_weft, v2);
        store_corner(cloth->corners, at, 0, sub(sub(zero3(), first), second));
        store_corner(cloth->corners, at, 1, first);
        store_corner(cloth->corners, at, 2, second);
    }
}

/* m/s^2, from the gradients at its corners. */
INLINE wide3 sum_corners(const kn_body *body, cursor at) {
    const kn_cloth *cloth = kn_cloth_of(body);
    const kn_model *model = body->model;
    float unit =
        -(float)(model->info.mass / model->data.cloth.at->area) * body->quickness * body->quickness;
    return scale(sum_linked(cloth->corners, cloth->stars, cloth->star_starts, at).xyz,
                 unit * load1(model->data.nodes.at[at.block].inverse_mass, at));
}

static void accelerate_cloth(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span)
        integrate(step, span, at, load_quads(body->position, at),
                  add_scaled(load_quads(body->velocity, at).xyz,
                             load_vectors(kn_cloth_of(body)->slow, at), splat(step->seconds)),
                  sum_corners(body, at));
}

#endif
