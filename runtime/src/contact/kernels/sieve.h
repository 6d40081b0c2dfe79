/* Sifts pairs of moving triangles for those that may come near, sixteen against one.
 *
 * Two are apart if one axis parts them both now and at the horizon. The axes that are tried are the
 * world's, and the two normals. What is behind a face is not apart from it. */
#ifndef KN_CONTACT_KERNELS_SIEVE_H
#define KN_CONTACT_KERNELS_SIEVE_H

#include "contact/kernels/bvh.h"

typedef struct swept_corners {
    wide3 now[3], then[3];
} swept_corners;

typedef struct swept_bounds {
    wide_box now, then;
    wide thickness; /* its thickest skin */
} swept_bounds;

typedef struct swept_plane {
    wide3 normal;
    wide now, then; /* m along the normal: of its face, and of its highest corner */
} swept_plane;

/* The same for a block of the other faces, each of which is then spread over all lanes. */
typedef struct face_outlines {
    kn_box_block now, then;
    kn_lanes normal[3], levels[3]; /* the last are the plane's two, and the thickness */
} face_outlines;

INLINE wide3 least_of(wide3 a, wide3 b) {
    return (wide3){lower(a.x, b.x), lower(a.y, b.y), lower(a.z, b.z)};
}

INLINE wide_box box_round(const wide3 corners[3]) {
    return box_with(box_with((wide_box){corners[0], corners[0]}, corners[1]), corners[2]);
}

INLINE wide box_distance(const swept_bounds *a, const swept_bounds *b) {
    wide3 above = least_of(sub(a->now.low, b->now.high), sub(a->then.low, b->then.high)),
          below = least_of(sub(b->now.low, a->now.high), sub(b->then.low, a->then.high));
    return higher(higher(higher(above.x, below.x), higher(above.y, below.y)),
                  higher(above.z, below.z));
}

INLINE swept_plane plane_of(const swept_corners *t) {
    wide3 area = cross(sub(t->now[1], t->now[0]), sub(t->now[2], t->now[0])),
          normal = scale(area, 1.0f / root(dot(area, area) + 1e-37f));
    return (swept_plane){
        normal, dot(t->now[0], normal),
        higher(higher(dot(t->then[0], normal), dot(t->then[1], normal)), dot(t->then[2], normal))};
}

/* A bit for each lane in which each corner comes within a margin of the plane. */
INLINE void find_low_corners(const swept_corners *t, const swept_plane *p, wide margin,
                             uint32_t low[3]) {
    UNROLLED for (int k = 0; k < 3; k++) low[k] = bits_of(less(
        lower(dot(t->now[k], p->normal) - p->now, dot(t->then[k], p->normal) - p->then), margin));
}

/* Gives their thickness. */
INLINE wide load_own_corners(const kn_sieve *s, cursor at, swept_corners *t) {
    wide thickness = splat(0);
    UNROLLED for (int k = 0; k < 3; k++) {
        const uint32_t *links = s->faces->corners[k].link + at.lane;
        wide4 corner = gather(s->places, links);
        t->now[k] = corner.xyz;
        t->then[k] = add_scaled(corner.xyz, gather(s->velocities, links).xyz, splat(s->horizon));
        thickness = higher(corner.w, thickness);
    }
    return thickness;
}

/* Spare lanes get the last face. */
INLINE void outline_faces(const kn_swept_face *faces, uint32_t count, face_outlines *outlines) {
    FOR_EACH_VECTOR(at, ((kn_span){0, count, NULL})) {
        swept_corners t;
        wide skins[3];
        UNROLLED for (int k = 0; k < 3; k++) {
            const kn_quad *now[WIDE], *then[WIDE];
            UNROLLED for (size_t i = 0; i < WIDE; i++) {
                const kn_swept_face *face = &faces[at.slot + i < count ? at.slot + i : count - 1];
                now[i] = &face->now[k];
                then[i] = &face->then[k];
            }
            wide4 corner = load_each(now);
            t.now[k] = corner.xyz;
            t.then[k] = load_each(then).xyz;
            skins[k] = corner.w;
        }
        face_outlines *o = &outlines[at.block];
        swept_plane plane = plane_of(&t);
        store_boxes(&o->now, at, box_round(t.now));
        store_boxes(&o->then, at, box_round(t.then));
        store3(o->normal, at, plane.normal);
        store3(o->levels, at,
               (wide3){plane.now, plane.then, higher(higher(skins[0], skins[1]), skins[2])});
    }
}

INLINE wide3 splat_lane(const kn_lanes xyz[3], uint32_t slot) {
    return splat_vec(kn_get_lane(xyz, slot));
}

/* One of the other faces, whose boxes some of a vector's come near. */
typedef struct near_face {
    wide margin, distance;
    uint32_t index;
} near_face;

/* It takes no branch, since none could be foreseen. Gives their count. */
INLINE uint32_t sift_by_boxes(const kn_sieve *s, const swept_bounds *own,
                              const face_outlines *outlines, uint32_t count, near_face *near) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++) {
        const face_outlines *o = &outlines[i / KN_BLOCK];
        swept_bounds other = {{splat_lane(o->now.low, i), splat_lane(o->now.high, i)},
                              {splat_lane(o->then.low, i), splat_lane(o->then.high, i)},
                              splat(o->levels[2][i % KN_BLOCK])};
        wide margin = (own->thickness + other.thickness) * s->skin_share + s->margin;
        wide distance = box_distance(own, &other) - margin;
        near[kept] = (near_face){margin, distance, i};
        kept += any(less(distance, splat(s->depth)));
    }
    return kept;
}

INLINE void sift_by_planes(const kn_sieve *s, cursor at, const swept_corners *own,
                           const swept_plane *own_plane, const face_outlines *o, const near_face *n,
                           kn_swept_face *face) {
    const uint32_t every_lane = (1u << WIDE) - 1;
    wide3 levels = splat_lane(o->levels, n->index);
    const swept_plane plane = {splat_lane(o->normal, n->index), levels.x, levels.y};
    swept_corners other;
    UNROLLED for (int k = 0; k < 3; k++) {
        other.now[k] = splat_vec(kn_xyz(face->now[k]));
        other.then[k] = splat_vec(kn_xyz(face->then[k]));
    }
    uint32_t low[2][3],
        near = bits_of(both(less(n->distance, splat(s->depth)),
                            less(dot(plane.normal, own_plane->normal), splat(s->most_alike))));
    find_low_corners(own, &plane, n->margin, low[0]);
    find_low_corners(&other, own_plane, n->margin, low[1]);
    UNROLLED for (int way = 0; way < 2; way++) {
        UNROLLED for (int k = 0; k < 3; k++) {
            low[way][k] |= s->are_sheets[!way] ? every_lane : 0;
            face->low_corners[way][k] |= (uint16_t)(low[way][k] << at.lane);
        }
        near &= low[way][0] | low[way][1] | low[way][2];
    }
    face->near |= near << at.lane & face->tried;
    face->close |= bits_of(less(n->distance, splat(s->edge_depth))) << at.lane;
}

static void sift_faces(const kn_sieve *s, kn_swept_face *others, uint32_t count) {
    face_outlines outlines[KN_MOST_SIFTED / KN_BLOCK];
    near_face near[KN_MOST_SIFTED];
    outline_faces(others, count, outlines);
    FOR_EACH_VECTOR(at, ((kn_span){0, KN_BLOCK, NULL})) {
        swept_corners own;
        wide thickness = load_own_corners(s, at, &own);
        const swept_bounds bounds = {box_round(own.now), box_round(own.then), thickness};
        const swept_plane plane = plane_of(&own);
        uint32_t kept = sift_by_boxes(s, &bounds, outlines, count, near);
        for (const near_face *n = near; n < near + kept; n++)
            sift_by_planes(s, at, &own, &plane, &outlines[n->index / KN_BLOCK], n,
                           &others[n->index]);
    }
}

#endif
