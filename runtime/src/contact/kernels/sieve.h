/* Sifts pairs of moving triangles for those that may come near, sixteen against one.
 *
 * Two are apart if one axis parts them both now and at the horizon. The axes that are tried are the
 * world's, and the two normals. What is behind a face is not apart from it. */
#ifndef KN_CONTACT_KERNELS_SIEVE_H
#define KN_CONTACT_KERNELS_SIEVE_H

#include "contact/kernels/bvh.h"

typedef struct swept_triangle {
    wide3 now[3], then[3];
    wide_box now_box, then_box;
    wide thickness; /* its thickest skin */
} swept_triangle;

INLINE wide3 least_of(wide3 a, wide3 b) {
    return (wide3){lower(a.x, b.x), lower(a.y, b.y), lower(a.z, b.z)};
}

INLINE wide_box box_round(const wide3 corners[3]) {
    return box_with(box_with((wide_box){corners[0], corners[0]}, corners[1]), corners[2]);
}

INLINE wide box_distance(const swept_triangle *a, const swept_triangle *b) {
    wide3 above = least_of(sub(a->now_box.low, b->now_box.high),
                           sub(a->then_box.low, b->then_box.high)),
          below = least_of(sub(b->now_box.low, a->now_box.high),
                           sub(b->then_box.low, a->then_box.high));
    return higher(higher(higher(above.x, below.x), higher(above.y, below.y)),
                  higher(above.z, below.z));
}

INLINE wide3 normal_of(const swept_triangle *t) {
    wide3 area = cross(sub(t->now[1], t->now[0]), sub(t->now[2], t->now[0]));
    return scale(area, 1.0f / root(dot(area, area) + 1e-37f));
}

/* A bit for each lane in which each corner of `a` comes within a margin of b's plane. */
INLINE void find_low_corners(const swept_triangle *a, const swept_triangle *b, wide3 normal,
                             wide margin, uint32_t low[3]) {
    wide now = dot(b->now[0], normal),
         then = higher(higher(dot(b->then[0], normal), dot(b->then[1], normal)),
                       dot(b->then[2], normal));
    UNROLLED for (int k = 0; k < 3; k++) low[k] =
        bits_of(less(lower(dot(a->now[k], normal) - now, dot(a->then[k], normal) - then), margin));
}

INLINE swept_triangle load_triangles(const kn_sieve *s, cursor at) {
    swept_triangle t = {.thickness = splat(0)};
    UNROLLED for (int k = 0; k < 3; k++) {
        wide4 corner = gather(s->places, s->faces->corners[k].link + at.lane);
        t.now[k] = corner.xyz;
        t.then[k] =
            add_scaled(corner.xyz, gather(s->velocities, s->faces->corners[k].link + at.lane).xyz,
                       splat(s->horizon));
        t.thickness = higher(corner.w, t.thickness);
    }
    t.now_box = box_round(t.now);
    t.then_box = box_round(t.then);
    return t;
}

INLINE swept_triangle splat_triangle(const kn_swept_face *face) {
    swept_triangle t;
    UNROLLED for (int k = 0; k < 3; k++) {
        t.now[k] = splat_vec(kn_xyz(face->now[k]));
        t.then[k] = splat_vec(kn_xyz(face->then[k]));
    }
    t.now_box = box_round(t.now);
    t.then_box = box_round(t.then);
    t.thickness = splat(kn_max(kn_max(face->now[0].w, face->now[1].w), face->now[2].w));
    return t;
}

static void sift_faces(const kn_sieve *s, kn_swept_face *others, uint32_t count) {
    FOR_EACH_VECTOR(at, ((kn_span){0, KN_BLOCK, NULL})) {
        const swept_triangle own = load_triangles(s, at);
        const wide3 own_normal = normal_of(&own);
        for (kn_swept_face *face = others; face < others + count; face++) {
            if (!(face->near >> at.lane & ((1u << WIDE) - 1))) continue;
            swept_triangle other = splat_triangle(face);
            wide margin = (own.thickness + other.thickness) * s->skin_share + s->margin;
            wide distance = box_distance(&own, &other) - margin;
            uint32_t near = bits_of(less(distance, splat(s->depth))), low[2][3] = {{0}};
            if (near) {
                wide3 normal = normal_of(&other);
                find_low_corners(&own, &other, normal, margin, low[0]);
                find_low_corners(&other, &own, own_normal, margin, low[1]);
                for (int k = 0; k < 6; k++)
                    low[k / 3][k % 3] |= s->are_sheets[k < 3] ? (1u << WIDE) - 1 : 0;
                near &= (low[0][0] | low[0][1] | low[0][2]) & (low[1][0] | low[1][1] | low[1][2]) &
                        bits_of(less(dot(normal, own_normal), splat(s->most_alike)));
                face->close |= (near & bits_of(less(distance, splat(s->edge_depth)))) << at.lane;
            }
            face->near &= ~((~near & ((1u << WIDE) - 1)) << at.lane);
            for (int k = 0; k < 6 && near; k++)
                face->low_corners[k / 3][k % 3] |= (uint16_t)(low[k / 3][k % 3] << at.lane);
        }
    }
}

#endif
