/* Cuts the render mesh along the whole of the blade's plane, and caps a solid's sides. Where a
 * short blade has left the cage whole, the two sides stay together and the caps are not seen. New
 * vertices come in pairs: behind, and then in front. */

#include "base/sort.h"
#include "topology/cut.h"

#define CLEAR 1e-3f /* of the cage's spacing: no vertex counts as nearer to the plane */

static uint32_t old_lump(const kn_cut *cut, uint32_t vertex) {
    return cut->old_lineages ? cut->old_lineages[vertex].lump : 0;
}

static uint32_t next_lump(uint32_t lump, bool is_in_front) {
    return lump * 2654435761u + 1 + is_in_front;
}

void kn_copy_vertices(const kn_cut *cut) {
    const kn_model_data *old = cut->old;
    kn_draft *d = cut->draft;
    memcpy(d->embedding, old->embedding.at, old->embedding.count * sizeof *d->embedding);
    memcpy(d->normals, old->normals.at, old->normals.count * sizeof *d->normals);
    memcpy(d->colors, old->colors.at, old->colors.count * sizeof *d->colors);
    if (old->uvs.count) memcpy(d->uvs, old->uvs.at, old->uvs.count * sizeof *d->uvs);
    if (old->cloth.count) memcpy(d->places, old->places.at, old->places.count * sizeof *d->places);
}

static void keep_vertices(const kn_cut *cut) {
    const kn_model_data *old = cut->old;
    kn_draft *d = cut->draft;
    kn_copy_vertices(cut);
    uint32_t distinct = old->colors.count - old->originals.count;
    float clear = CLEAR * old->cage.at->spacing;
    for (uint32_t i = 0; i < old->colors.count; i++) {
        const kn_embedding *e = &old->embedding.at[i];
        uint32_t slots[4];
        bool has_moved = false;
        for (int k = 0; k < 4; k++)
            has_moved |=
                cut->cutter->nodes[slots[k] = old->slots.at[e->nodes[k]]].toward != KN_NONE;
        kn_vec place = kn_weighted(cut->shape, slots, e->weights, 4);
        float height = kn_height_over(cut, place);
        cut->cutter->spots[i] =
            kn_quad_of(place, height > 0 ? kn_max(height, clear) : kn_min(height, -clear));
        d->lineages[i] = (kn_lineage){cut->old_lineages ? cut->old_lineages[i].weld
                                      : i < distinct    ? i
                                                        : old->originals.at[i - distinct],
                                      next_lump(old_lump(cut, i), height > 0)};
        if (has_moved) d->embedding[i] = kn_embed_anew(cut, *e, place, height > 0);
    }
}

static bool is_in_front(const kn_cut *cut, uint32_t vertex) {
    return cut->cutter->spots[vertex].w > 0;
}

static void add_pair_between(const kn_cut *cut, uint32_t behind, uint32_t in_front, float share,
                             kn_vec place) {
    kn_draft *d = cut->draft;
    for (int side = 0; side < 2; side++) {
        uint32_t vertex = cut->data->colors.count++;
        d->embedding[vertex] =
            kn_embed_anew(cut, d->embedding[side ? in_front : behind], place, side);
        kn_set(d->normals, vertex,
               kn_unit(kn_mix(kn_get(d->normals, behind), kn_get(d->normals, in_front), share),
                       kn_axis(1)));
        if (cut->old->cloth.count)
            kn_set(d->places, vertex,
                   kn_mix(kn_get(d->places, behind), kn_get(d->places, in_front), share));
        for (int k = 0; k < 4; k++)
            d->colors[vertex].rgba[k] =
                (uint8_t)((1 - share) * (float)d->colors[behind].rgba[k] +
                          share * (float)d->colors[in_front].rgba[k] + 0.25f);
        for (int k = 0; k < 2 && cut->old->uvs.count; k++)
            d->uvs[vertex].uv[k] =
                (1 - share) * d->uvs[behind].uv[k] + share * d->uvs[in_front].uv[k];
    }
}

/* It is made if it is new. Null if there is no room. The two sides of a seam share a point of the
 * cap. */
static const kn_crossing *crossing_of(const kn_cut *cut, uint32_t a, uint32_t b) {
    kn_cutter *c = cut->cutter;
    kn_crossing made = {is_in_front(cut, a) ? b : a, is_in_front(cut, a) ? a : b,
                        cut->data->colors.count, 0};
    for (uint32_t i = c->crossing_count; i-- > 0;)
        if (c->crossings[i].behind == made.behind && c->crossings[i].in_front == made.in_front)
            return &c->crossings[i];
    if (c->crossing_count == c->cap.capacity || c->cap.point_count == c->cap.capacity ||
        made.vertex + 2 > c->capacity.vertices)
        return NULL;

    kn_quad from = c->spots[made.behind], to = c->spots[made.in_front];
    float share = kn_min(kn_max(from.w / (from.w - to.w), 0), 1);
    kn_vec place = kn_mix(kn_xyz(from), kn_xyz(to), share),
           offset = kn_sub(place, kn_vec_of(cut->body->center));
    kn_cap_point point = {0, 0, place, made.vertex};
    for (int i = 0; i < 3; i++) {
        point.x += (double)kn_part(offset, i) * kn_part(cut->axes[0], i);
        point.y += (double)kn_part(offset, i) * kn_part(cut->axes[1], i);
    }
    while (made.point < c->cap.point_count &&
           !(c->cap.points[made.point].x == point.x && c->cap.points[made.point].y == point.y))
        made.point++;
    if (made.point == c->cap.point_count) c->cap.points[c->cap.point_count++] = point;
    add_pair_between(cut, made.behind, made.in_front, share, place);
    for (uint32_t side = 0; side < 2; side++)
        cut->draft->lineages[made.vertex + side] = (kn_lineage){
            c->cap.points[made.point].vertex + side, next_lump(old_lump(cut, a), side)};
    c->crossings[c->crossing_count] = made;
    return &c->crossings[c->crossing_count++];
}

/* Turns a triangle so that its first corner is alone on its side. False if the plane misses it. */
static bool turn_to_lone(const kn_cut *cut, kn_triangle *t) {
    for (int k = 0; k < 3; k++, *t = (kn_triangle){{t->corner[1], t->corner[2], t->corner[0]}})
        if (is_in_front(cut, t->corner[0]) != is_in_front(cut, t->corner[1]) &&
            is_in_front(cut, t->corner[0]) != is_in_front(cut, t->corner[2]))
            return true;
    return false;
}

/* Outlines of different groups may touch or overlap, so each group is capped apart. None is 0. */
static uint64_t group_of(const kn_cut *cut, kn_triangle t) {
    const uint32_t *pieces = cut->body->model->info.pieces, vertex = t.corner[0];
    return (uint64_t)(1 + (pieces ? pieces[cut->old->embedding.at[vertex].nodes[0]] : 0)) << 32 |
           old_lump(cut, vertex);
}

/* Of those that the plane meets; UINT64_MAX after the last. */
static uint64_t group_after(const kn_cut *cut, uint64_t last) {
    uint64_t next = UINT64_MAX;
    for (uint32_t i = 0; i < cut->old->triangles.count; i++) {
        kn_triangle t = cut->old->triangles.at[i];
        if (turn_to_lone(cut, &t) && group_of(cut, t) > last && group_of(cut, t) < next)
            next = group_of(cut, t);
    }
    return next;
}

static bool find_rim(const kn_cut *cut, uint64_t group) {
    kn_cap *cap = &cut->cutter->cap;
    cap->point_count = cap->rim_count = 0;
    for (uint32_t i = 0; i < cut->old->triangles.count; i++) {
        kn_triangle t = cut->old->triangles.at[i];
        if (!turn_to_lone(cut, &t) || group_of(cut, t) != group) continue;
        const kn_crossing *first = crossing_of(cut, t.corner[0], t.corner[1]),
                          *second = crossing_of(cut, t.corner[0], t.corner[2]);
        if (!first || !second || cap->rim_count == 2 * cap->capacity) return false;
        if (first->point != second->point)
            cap->rim[cap->rim_count++] = is_in_front(cut, t.corner[0])
                                             ? (kn_rim_edge){first->point, second->point}
                                             : (kn_rim_edge){second->point, first->point};
    }
    return true;
}

static kn_vec normal_of_blade(const kn_cut *cut, kn_vec place) {
    if (cut->waviness == 0) return cut->axes[2];
    float step = cut->old->cage.at->spacing / 8, height = kn_height_over(cut, place);
    kn_vec normal = cut->axes[2];
    for (int i = 0; i < 2; i++)
        normal = kn_add_scaled(
            normal, cut->axes[i],
            (kn_height_over(cut, kn_add_scaled(place, cut->axes[i], step)) - height) / step);
    return normal;
}

/* A normal, as it lies in the rest shape of a vertex's tet. */
static kn_vec normal_at_rest(const kn_cut *cut, const kn_embedding *e, kn_vec now) {
    kn_vec rest[3], normal = {0};
    const uint32_t *slots = cut->draft->slots, first = slots[e->nodes[0]];
    for (int k = 0; k < 3; k++)
        rest[k] = kn_sub(kn_drafted_rest(cut, slots[e->nodes[k + 1]]), kn_drafted_rest(cut, first));
    for (int k = 0; k < 3; k++)
        normal = kn_add_scaled(normal, kn_cross(rest[(k + 1) % 3], rest[(k + 2) % 3]),
                               kn_dot(kn_sub(kn_xyz(cut->cutter->places[slots[e->nodes[k + 1]]]),
                                             kn_xyz(cut->cutter->places[first])),
                                      now));
    return kn_unit(kn_scale(normal, kn_dot(rest[0], kn_cross(rest[1], rest[2])) < 0 ? -1e6f : 1e6f),
                   cut->axes[2]);
}

/* A point inside the rim is found from the nearest on it. */
static void add_cap_pair(const kn_cut *cut, const kn_cap_point *p, uint32_t rim_points) {
    const kn_cap_point *points = cut->cutter->cap.points, *near = p->vertex != KN_NONE ? p : points;
    for (const kn_cap_point *q = points; q < points + rim_points && near != p; q++)
        if ((q->x - p->x) * (q->x - p->x) + (q->y - p->y) * (q->y - p->y) <
            (near->x - p->x) * (near->x - p->x) + (near->y - p->y) * (near->y - p->y))
            near = q;
    kn_vec place = kn_add_scaled(kn_add_scaled(near->place, cut->axes[0], (float)(p->x - near->x)),
                                 cut->axes[1], (float)(p->y - near->y));
    if (cut->waviness > 0 && near != p)
        place = kn_add_scaled(place, cut->axes[2], -kn_height_over(cut, place));
    kn_draft *d = cut->draft;
    for (uint32_t side = 0; side < 2; side++) {
        uint32_t vertex = cut->data->colors.count++;
        d->lineages[vertex] = (kn_lineage){near == p ? p->vertex + side : vertex,
                                           d->lineages[near->vertex + side].lump};
        d->embedding[vertex] =
            near == p ? d->embedding[p->vertex + side]
                      : kn_embed_anew(cut, d->embedding[near->vertex + side], place, side);
        kn_set(d->normals, vertex,
               kn_scale(normal_at_rest(cut, &d->embedding[vertex], normal_of_blade(cut, place)),
                        side ? -1 : 1));
        memcpy(&d->colors[vertex], cut->old->cutting.at->color, sizeof *d->colors);
        if (cut->old->uvs.count) d->uvs[vertex] = (kn_uv){0};
    }
}

static bool add_triangle(const kn_cut *cut, uint32_t a, uint32_t b, uint32_t c) {
    if (cut->data->triangles.count == cut->cutter->capacity.triangles) return false;
    cut->draft->triangles[cut->data->triangles.count++] = (kn_triangle){{a, b, c}};
    return true;
}

static bool add_split(const kn_cut *cut, kn_triangle t) {
    if (!turn_to_lone(cut, &t)) return add_triangle(cut, t.corner[0], t.corner[1], t.corner[2]);
    const kn_crossing *first = crossing_of(cut, t.corner[0], t.corner[1]),
                      *second = crossing_of(cut, t.corner[0], t.corner[2]);
    uint32_t own = is_in_front(cut, t.corner[0]), other = !own;
    return first && second &&
           add_triangle(cut, t.corner[0], first->vertex + own, second->vertex + own) &&
           add_triangle(cut, first->vertex + other, t.corner[1], t.corner[2]) &&
           add_triangle(cut, first->vertex + other, t.corner[2], second->vertex + other);
}

/* After the caps, which have no shading. */
static bool split_triangles(const kn_cut *cut) {
    const kn_model_data *old = cut->old;
    for (uint32_t run = 0, i = 0; run <= old->shadings.count; run++) {
        uint32_t first = cut->data->triangles.count;
        for (; i < (run < old->shadings.count ? old->shadings.at[run].first_triangle
                                              : old->triangles.count);
             i++)
            if (!add_split(cut, old->triangles.at[i])) return false;
        if (run == 0) continue;
        kn_shading *shading =
            memcpy(&cut->draft->shadings[run - 1], &old->shadings.at[run - 1], sizeof *shading);
        shading->first_triangle = first;
        shading->triangle_count = cut->data->triangles.count - first;
    }
    return true;
}

static bool add_caps(const kn_cut *cut, uint64_t group) {
    kn_cap *cap = &cut->cutter->cap;
    kn_model_data *data = cut->data;
    kn_triangle *triangles = cut->draft->triangles + data->triangles.count;
    if (!find_rim(cut, group)) return false;
    if (data->cloth.count) return true;
    uint32_t rim_points = cap->point_count, first = data->colors.count;
    if (!kn_scatter_in_cap(cap, 0.6 * data->cage.at->spacing) ||
        first + 2 * cap->point_count > cut->cutter->capacity.vertices)
        return false;
    uint32_t count =
        kn_fill_cap(cap, triangles, (cut->cutter->capacity.triangles - data->triangles.count) / 2);
    if (count == KN_NONE) return false;
    for (uint32_t i = 0; i < count; i++)
        for (int k = 0; k < 3; k++)
            triangles[count + i].corner[2 - k] =
                (triangles[i].corner[k] = first + 2 * triangles[i].corner[k]) + 1;
    data->triangles.count += 2 * count;

    for (uint32_t i = 0; i < cap->point_count; i++) add_cap_pair(cut, &cap->points[i], rim_points);
    return true;
}

bool kn_split_surface(const kn_cut *cut) {
    kn_model_data *data = cut->data;
    keep_vertices(cut);
    data->triangles.count = cut->cutter->crossing_count = 0;
    for (uint64_t group = group_after(cut, 0); group != UINT64_MAX; group = group_after(cut, group))
        if (!add_caps(cut, group)) return false;
    if (!split_triangles(cut)) return false;
    data->embedding.count = data->colors.count;
    data->normals.count = kn_blocks_for(data->colors.count);
    data->places.count = data->cloth.count ? data->normals.count : 0;
    data->uvs.count = data->uvs.count ? data->colors.count : 0;
    data->originals.count = 0;
    kn_gather_strays(cut);
    return true;
}
