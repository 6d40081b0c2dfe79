/* Space mapping: moves a weave's control points with the cage, and rebuilds its patches from them,
 * with one segment in each lane. */
#ifndef KN_BODY_KERNELS_WEAVE_H
#define KN_BODY_KERNELS_WEAVE_H

#include "body/kernels/regions.h"
#include "body/sheet.h"

enum { MOST_AROUND = 4 * KN_MAX_DETAIL, USUAL_DETAIL = 4 };

/* A tet's frame is its three edges and its first corner. body/sheet.h has a face's. */
static void measure_tets(const kn_body *body, const kn_quad *places) {
    const kn_model_data *data = &body->model->data;
    if (kn_is_sheet(body->model)) kn_frame_faces(body, places);
    for (size_t i = 0; i < data->tets.count; i++) {
        kn_quad *frame = body->tet_frames[i].quad,
                first = places[data->slots.at[data->tets.at[i].node[0]]];
        for (int k = 0; k < 3; k++) {
            kn_quad corner = places[data->slots.at[data->tets.at[i].node[k + 1]]];
            frame[k] = (kn_quad){corner.x - first.x, corner.y - first.y, corner.z - first.z, 0};
        }
        frame[3] = first;
    }
}

INLINE kn_quad map_in_tet(const kn_row *frames, const kn_control_point *point) {
    narrow frame[4];
    UNROLLED for (int i = 0; i < 4; i++)
        memcpy(&frame[i], &frames[point->tet].quad[i], sizeof *frame);
    const float *w = point->weights;
    narrow sum = ADD_NARROW(ADD_NARROW(SCALE_NARROW(frame[0], w[0]), SCALE_NARROW(frame[1], w[1])),
                            ADD_NARROW(SCALE_NARROW(frame[2], w[2]), frame[3]));
    kn_quad place;
    memcpy(&place, &sum, sizeof place);
    return place;
}

/* a + b u + c v */
INLINE narrow on_plane(narrow a, narrow b, narrow c, const float uv[2]) {
    return ADD_NARROW(a, ADD_NARROW(SCALE_NARROW(b, uv[0]), SCALE_NARROW(c, uv[1])));
}

INLINE kn_quad map_over_face(const kn_row *frames, const kn_control_point *point) {
    narrow t[9];
    const kn_row *frame = frames + (size_t)KN_FACE_FRAME_ROWS * point->tet;
    UNROLLED for (int i = 0; i < 9; i++) memcpy(&t[i], &frame[i / 4].quad[i % 4], sizeof *t);
    const float *w = point->weights;
    narrow sum = ADD_NARROW(on_plane(t[0], on_plane(t[1], t[3], t[4], w),
                                     ADD_NARROW(t[2], SCALE_NARROW(t[5], w[1])), w),
                            SCALE_NARROW(on_plane(t[6], t[7], t[8], w), w[2]));
    kn_quad place;
    memcpy(&place, &sum, sizeof place);
    return place;
}

/* One ring of control points. */
OUTLINED void map_ring(const kn_body *body, const kn_control_point *points, kn_quad *places) {
    const kn_row *frames = body->tet_frames;
    if (kn_is_sheet(body->model)) {
        for (size_t i = 0; i < KN_RING; i++) places[i] = map_over_face(frames, &points[i]);
    } else {
        UNROLLED for (size_t i = 0; i < KN_RING; i++) places[i] = map_in_tet(frames, &points[i]);
    }
}

INLINE kn_quad offset_of(const kn_target *target) {
    return (kn_quad){(float)target->offset[0], (float)target->offset[1], (float)target->offset[2],
                     0};
}

static void write_control_points(const kn_body *body, const kn_target *target) {
    measure_tets(body, kn_lagged_places(body, target));
    const kn_control_point *point = body->model->data.control_points.at,
                           *end = point + body->model->data.control_points.count;
    const kn_quad offset = offset_of(target);
    size_t stride = target->position_stride;
    for (char *out = target->positions; point < end; point += KN_RING) {
        kn_quad ring[KN_RING];
        map_ring(body, point, ring);
        for (kn_quad *place = ring; place < ring + KN_RING; place++, out += stride) {
            add_to_quad(place, &offset);
            memcpy(out, place, 3 * sizeof(float));
        }
    }
}

/* A vector's worth of segments. */
typedef struct segments {
    size_t first, count, yarn; /* the last is that of the first, or the one before it */
    const kn_control_point *next_points;
    wide3 points[4][KN_RING];
    wide opens; /* 1 for the first of a yarn, whose rings keep off its pole; else 0 */
} segments;

INLINE void load_segments(const kn_body *body, segments *s) {
    const kn_model_data *data = &body->model->data;
    uint32_t links[WIDE];
    float opens[WIDE];
    size_t first_ring = 0, ring = 0;
    for (size_t i = 0; i < WIDE; i++) {
        size_t segment = s->first + (i < s->count ? i : s->count - 1);
        s->yarn += segment == data->yarn_starts.at[s->yarn + 1];
        ring = 3 * segment + s->yarn;
        if (i == 0) first_ring = ring;
        links[i] = (uint32_t)((ring - first_ring) * KN_RING * sizeof(kn_quad));
        opens[i] = segment == data->yarn_starts.at[s->yarn];
    }
    s->opens = load(opens);

    kn_quad moved[4 * WIDE * KN_RING];
    const kn_control_point *points = data->control_points.at + first_ring * KN_RING;
    for (size_t at = 0; at < (ring + 4 - first_ring) * KN_RING; at += KN_RING)
        map_ring(body, points + at, moved + at);
    s->next_points = points + (ring + 4 - first_ring) * KN_RING;
    for (size_t row = 0; row < 4; row++)
        for (size_t i = 0; i < KN_RING; i++)
            s->points[row][i] = gather(moved + row * KN_RING + i, links).xyz;
}

/* A point of a cubic Bezier curve, and a third of its slope. */
typedef struct on_curve {
    wide3 place, slope;
} on_curve;

INLINE on_curve bezier(wide3 a, wide3 b, wide3 c, wide3 d, wide t) {
    wide s = 1.0f - t, first = s * s, second = 2.0f * s * t, third = t * t;
    wide3 from = add_scaled(add_scaled(scale(a, first), b, second), c, third);
    wide3 slope = sub(add_scaled(add_scaled(scale(b, first), c, second), d, third), from);
    return (on_curve){add_scaled(from, slope, t), slope};
}

INLINE wide3 unit_or_up(wide3 v) {
    wide square = dot(v, v);
    return pick3(less(splat(TINY), square), scale(v, 1.0f / root(square)),
                 (wide3){splat(0), splat(1), splat(0)});
}

/* Ring `row` of each segment, from quads by lane and then by vertex. */
INLINE void write_rings(const segments *s, size_t detail, size_t row, const kn_quad *quads,
                        char *out, size_t stride) {
    const size_t size = 3 * sizeof(float), around = 4 * detail, count = s->count;
    out += (s->first * detail + row) * around * stride;
    for (size_t lane = 0; lane < count; lane++, quads += around, out += detail * around * stride) {
        if (stride == size) { /* each quad's w is written over by the next */
            UNROLLED for (size_t i = 0; i + 1 < around; i++)
                memcpy(out + i * size, &quads[i], sizeof *quads);
        } else {
            UNROLLED for (size_t i = 0; i + 1 < around; i++)
                memcpy(out + i * stride, &quads[i], size);
        }
        memcpy(out + (around - 1) * stride, &quads[around - 1], size);
    }
}

/* Memory is asked for a little at a time, between sums, for the segments that come next. */
INLINE void fetch_next(const segments *s, const kn_target *target, size_t detail, size_t vertex) {
    size_t each = 4 * detail * detail, first = (s->first + WIDE) * each + vertex * WIDE,
           share = sizeof(kn_control_point) * KN_RING * (3 * WIDE + 1) / each;
    fetch_ahead(s->next_points, vertex * share, share);
    if (target->positions)
        fetch_ahead(target->positions, first * target->position_stride,
                    WIDE * target->position_stride);
    if (target->normals)
        fetch_ahead(target->normals, first * target->normal_stride, WIDE * target->normal_stride);
}

/* `unit` brings slopes near to 1, so that the square of their product is still a float. */
INLINE void tessellate_row(const segments *s, const kn_target *target, size_t detail, size_t row,
                           float unit) {
    wide t = ((float)row + s->opens) / ((float)detail + s->opens);
    on_curve ring[KN_RING + 1];
    for (size_t i = 0; i < KN_RING; i++)
        ring[i] = bezier(s->points[0][i], s->points[1][i], s->points[2][i], s->points[3][i], t);
    ring[KN_RING] = ring[0];

    kn_quad offset = offset_of(target), places[WIDE * MOST_AROUND], normals[WIDE * MOST_AROUND];
    for (size_t i = 0; i < detail; i++) {
        wide u = splat((float)i / (float)detail);
        for (size_t patch = 0; patch < 4; patch++) {
            fetch_next(s, target, detail, 4 * (row * detail + i) + patch);
            const on_curve *c = ring + 3 * patch;
            on_curve round = i == 0 ? (on_curve){c[0].place, sub(c[1].place, c[0].place)}
                                    : bezier(c[0].place, c[1].place, c[2].place, c[3].place, u);
            store_each(places + patch * detail + i, 4 * detail,
                       (wide4){add(round.place, splat_vec(kn_xyz(offset))), u});
            if (!target->normals) continue;
            wide3 along = i == 0 ? c[0].slope
                                 : bezier(c[0].slope, c[1].slope, c[2].slope, c[3].slope, u).place;
            store_each(normals + patch * detail + i, 4 * detail,
                       (wide4){unit_or_up(cross(round.slope, scale(along, splat(unit)))), u});
        }
    }
    if (target->positions)
        write_rings(s, detail, row, places, target->positions, target->position_stride);
    if (target->normals)
        write_rings(s, detail, row, normals, target->normals, target->normal_stride);
}

/* The ring next to a pole is flat. */
static void write_poles(const kn_body *body, const kn_target *target, float unit) {
    const kn_model_data *data = &body->model->data;
    size_t first = (size_t)4 * target->detail * target->detail * data->segment_colors.count;
    for (size_t i = 0; i < 2 * ((size_t)data->yarn_starts.count - 1); i++) {
        const kn_control_point *pole =
            data->control_points.at +
            KN_RING * (3 * (size_t)data->yarn_starts.at[(i + 1) / 2] + i / 2);
        kn_quad ring[KN_RING], normals[WIDE];
        map_ring(body, pole, ring);
        kn_quad place = *ring;
        map_ring(body, i % 2 ? pole - KN_RING : pole + KN_RING, ring);
        kn_vec a = kn_sub(kn_xyz(ring[0]), kn_xyz(place)),
               b = kn_sub(kn_xyz(ring[3]), kn_xyz(place));
        store_each(normals, 1,
                   (wide4){unit_or_up(splat_vec(kn_cross(a, kn_scale(b, i % 2 ? unit : -unit)))),
                           splat(0)});
        if (target->positions) kn_write_position(target, first + i, &place);
        if (target->normals)
            memcpy(target->normals + (first + i) * target->normal_stride, normals,
                   3 * sizeof(float));
    }
}

static void tessellate(const kn_body *body, const kn_target *target) {
    size_t count = body->model->data.segment_colors.count;
    float unit = 1 / (body->model->weave.thickness * body->model->weave.thickness);
    measure_tets(body, kn_lagged_places(body, target));
    segments s = {0};
    for (; s.first < count; s.first += WIDE) {
        s.count = count - s.first < WIDE ? count - s.first : WIDE;
        load_segments(body, &s);
        for (size_t row = 0; row < target->detail; row++)
            if (target->detail == USUAL_DETAIL) tessellate_row(&s, target, USUAL_DETAIL, row, unit);
            else tessellate_row(&s, target, target->detail, row, unit);
    }
    write_poles(body, target, unit);
}

#endif
