/* Casts a ray at colliders: through their tree, and then at each shape in its own frame. It works
 * in doubles, since a level is large and a ray may start far from what it hits. */
#include "contact/contact.h"

#define NEVER 1e300 /* m: the distance of a miss */

typedef struct line {
    double from[3], way[3];
    double inverse[3]; /* of each part of `way` */
} line;

/* The nearest so far. */
typedef struct strike {
    double distance;
    kn_vec normal; /* in the collider's frame */
    uint32_t triangle;
} strike;

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static void cross(const double a[3], const double b[3], double result[3]) {
    for (int i = 0, j = 1, k = 2; i < 3; j = k, k = i++) result[i] = a[j] * b[k] - a[k] * b[j];
}

static void find_inverse(line *l) {
    for (int i = 0; i < 3; i++) l->inverse[i] = kn_within(l->way[i], 1e-100) ? 0 : 1 / l->way[i];
}

static void offer(strike *s, double distance, const double normal[3], uint32_t triangle) {
    double length = kn_sqrt(dot(normal, normal));
    if (!(distance >= 0 && distance < s->distance && length > 0)) return;
    *s = (strike){
        distance,
        {(float)(normal[0] / length), (float)(normal[1] / length), (float)(normal[2] / length)},
        triangle};
}

/* ---- Boxes ---- */

/* Where a line goes into a box and comes out, and across which axes. */
typedef struct passage {
    double ends[2];
    int axes[2];
} passage;

/* A miss comes out before it goes in. */
static inline passage pass_box(const line *l, const double low[3], const double high[3]) {
    passage p = {{-NEVER, NEVER}};
    for (int i = 0; i < 3; i++) {
        double below = low[i] - l->from[i], above = high[i] - l->from[i];
        if (l->inverse[i] == 0) {
            if (below > 0 || above < 0) return (passage){{NEVER, -NEVER}};
            continue;
        }
        double in = (l->inverse[i] > 0 ? below : above) * l->inverse[i],
               out = (l->inverse[i] > 0 ? above : below) * l->inverse[i];
        if (in > p.ends[0]) p.ends[0] = in, p.axes[0] = i;
        if (out < p.ends[1]) p.ends[1] = out, p.axes[1] = i;
    }
    return p;
}

/* The distance at which it reaches a box of a tree. The slack is for a ray through an edge. */
static inline double reach_box(const line *l, const double low[3], const double high[3]) {
    passage p = pass_box(l, low, high);
    return p.ends[1] >= 0 && p.ends[0] <= p.ends[1] * (1 + 1e-12) ? p.ends[0] : NEVER;
}

static void cast_at_box(const line *l, const float half[3], strike *s) {
    passage p = pass_box(l, (const double[]){-half[0], -half[1], -half[2]},
                         (const double[]){half[0], half[1], half[2]});
    for (int end = 0; end < 2 && p.ends[0] <= p.ends[1]; end++) {
        double normal[3] = {0};
        normal[p.axes[end]] = (l->way[p.axes[end]] > 0) == (end == 1) ? 1 : -1;
        offer(s, p.ends[end], normal, KN_NONE);
    }
}

/* ---- Spheres and capsules ---- */

/* At a ball about a height on the Y axis, or with `is_tube`, at the tube about that axis. Only what
 * lies between two heights counts. */
static void cast_at_round(const line *l, double radius, double height, bool is_tube,
                          const double band[2], strike *s) {
    double from[3] = {l->from[0], is_tube ? 0 : l->from[1] - height, l->from[2]},
           way[3] = {l->way[0], is_tube ? 0 : l->way[1], l->way[2]}, square = dot(way, way);
    if (!(square > 1e-30)) return;
    double middle = -dot(from, way) / square, normal[3];
    for (int i = 0; i < 3; i++) from[i] += middle * way[i];
    double left = radius * radius - dot(from, from);
    for (int side = -1; side <= 1 && left >= 0; side += 2) {
        double further = side * kn_sqrt(left / square),
               y = l->from[1] + (middle + further) * l->way[1];
        for (int i = 0; i < 3; i++) normal[i] = from[i] + further * way[i];
        if (y >= band[0] && y <= band[1]) offer(s, middle + further, normal, KN_NONE);
    }
}

static void cast_at_capsule(const line *l, double radius, double half, strike *s) {
    cast_at_round(l, radius, half, false, (const double[]){half, NEVER}, s);
    cast_at_round(l, radius, -half, false, (const double[]){-NEVER, -half}, s);
    cast_at_round(l, radius, 0, true, (const double[]){-half, half}, s);
}

/* ---- Triangles ---- */

/* Each edge is tested alike from both sides, so no ray slips between two triangles. Corners are
 * taken across the ray, where they are small even if it comes from afar. */
static void cast_at_triangle(const line *l, const kn_bvh *bvh, uint32_t face, strike *s) {
    double corners[3][3], across[3][3], sides[2][3], normal[3];
    for (uint32_t k = 0; k < 3; k++) {
        for (int i = 0; i < 3; i++)
            corners[k][i] = kn_part(kn_corner_place(bvh, face, k), i) - l->from[i];
        cross(corners[k], l->way, across[k]);
    }
    bool is_left = false, is_right = false;
    for (int k = 0; k < 3; k++) {
        cross(across[k], across[(k + 1) % 3], normal);
        is_left |= dot(normal, l->way) > 0;
        is_right |= dot(normal, l->way) < 0;
    }
    if (is_left == is_right) return;
    for (int i = 0; i < 6; i++) sides[i / 3][i % 3] = corners[1 + i / 3][i % 3] - corners[0][i % 3];
    cross(sides[0], sides[1], normal);
    if (dot(normal, l->way) != 0)
        offer(s, dot(normal, corners[0]) / dot(normal, l->way), normal, face);
}

/* Through the box `index` of the level above, which has `span` faces under each of its own. */
static void cast_through_bvh(const line *l, const kn_bvh *bvh, uint32_t span, uint32_t index,
                             strike *s) {
    const kn_box_block *level = bvh->tree.boxes;
    uint32_t count = bvh->tree.count, first = index * KN_BLOCK, lanes = 0;
    for (uint32_t below = 1; below < span; below *= KN_BLOCK) level += count = kn_blocks_for(count);
    struct {
        double distance;
        uint32_t index;
    } met[KN_BLOCK];
    for (uint32_t i = first; i < count && i < first + KN_BLOCK; i++) {
        kn_box b = kn_get_box(level, i);
        double distance = reach_box(l, (const double[]){b.low.x, b.low.y, b.low.z},
                                    (const double[]){b.high.x, b.high.y, b.high.z});
        if (!(distance < s->distance)) continue;
        uint32_t at = lanes++;
        for (; at > 0 && met[at - 1].distance > distance; at--) met[at] = met[at - 1];
        met[at].distance = distance;
        met[at].index = i;
    }
    for (uint32_t i = 0; i < lanes && met[i].distance < s->distance; i++)
        if (span == 1) cast_at_triangle(l, bvh, met[i].index, s);
        else cast_through_bvh(l, bvh, span / KN_BLOCK, met[i].index, s);
}

/* ---- Colliders ---- */

typedef struct cast {
    const kn_colliders *all;
    line line;
    uint32_t groups, collider;
    strike strike;
} cast;

static void cast_at_shape(const line *l, const kn_collider *c, strike *s) {
    const float *half = c->def.half;
    if (c->bvh.tree.count) {
        uint32_t span = 1;
        while (span * (uint64_t)KN_BLOCK < c->bvh.tree.count) span *= KN_BLOCK;
        cast_through_bvh(l, &c->bvh, span, 0, s);
    } else if (kn_is_plane(c)) {
        if (l->inverse[1] != 0)
            offer(s, -l->from[1] / l->way[1], (const double[]){0, 1, 0}, KN_NONE);
    } else if (c->def.shape == KN_SHAPE_BOX) {
        cast_at_box(l, half, s);
    } else {
        cast_at_capsule(l, half[0], c->def.shape == KN_SHAPE_CAPSULE ? half[1] : 0, s);
    }
}

static void cast_at_collider(cast *ray, uint32_t index) {
    const kn_collider *c = &ray->all->at[index];
    if (!(c->def.groups & ray->groups)) return;
    const float *q = c->def.rotation, back[4] = {q[0], q[1], q[2], -q[3]};
    double offset[3], before = ray->strike.distance;
    for (int i = 0; i < 3; i++) offset[i] = ray->line.from[i] - c->def.position[i];
    line own;
    kn_rotate(back, offset, own.from);
    kn_rotate(back, ray->line.way, own.way);
    find_inverse(&own);
    cast_at_shape(&own, c, &ray->strike);
    if (ray->strike.distance < before) ray->collider = index;
}

/* The nearer branch first. */
static void cast_through_tree(cast *ray, uint32_t node) {
    const kn_collider_tree *tree = &ray->all->tree;
    if (kn_is_leaf(tree, node)) {
        if (node) cast_at_collider(ray, node - 1);
        return;
    }
    const uint32_t *children = tree->nodes[node].children;
    double distances[2];
    for (int i = 0; i < 2; i++)
        distances[i] =
            reach_box(&ray->line, tree->nodes[children[i]].low, tree->nodes[children[i]].high);
    for (int i = 0, nearer = distances[1] < distances[0]; i < 2; i++)
        if (distances[i ^ nearer] < ray->strike.distance)
            cast_through_tree(ray, children[i ^ nearer]);
}

static void describe_hit(const cast *ray, kn_collider_hit *hit) {
    const kn_collider *c = &ray->all->at[ray->collider];
    hit->collider = (kn_collider_id){ray->collider, c->generation};
    hit->distance = ray->strike.distance;
    hit->triangle = ray->strike.triangle;
    if (c->geometry && c->geometry->sources) hit->source = c->geometry->sources[hit->triangle];
    for (int i = 0; i < 3; i++)
        hit->point[i] = ray->line.from[i] + hit->distance * ray->line.way[i];
    kn_store(hit->normal, kn_rotate_vec(c->def.rotation, ray->strike.normal));
}

kn_status kn_world_cast_ray_at_colliders(const kn_world *world, const double origin[3],
                                         const float direction[3], double reach, uint32_t groups,
                                         kn_collider_hit *hit) {
    if (!world || !kn_is_place(origin) || !direction || !(reach >= 0) || !hit ||
        hit->size < KN_SIZE_THROUGH(kn_collider_hit, normal))
        return KN_ERROR_ARGUMENT;
    const double way[3] = {direction[0], direction[1], direction[2]},
                 length = kn_sqrt(dot(way, way));
    if (!(length > 0 && length < NEVER)) return KN_ERROR_ARGUMENT;
    cast ray = {
        kn_colliders_of(world),
        {{origin[0], origin[1], origin[2]}, {way[0] / length, way[1] / length, way[2] / length}},
        groups,
        KN_NONE,
        {reach < KN_ENDLESS ? reach : KN_ENDLESS}};
    kn_traps traps = kn_mask_traps();
    find_inverse(&ray.line);
    if (!world->blob->is_destroyed) cast_through_tree(&ray, ray.all->tree.root);
    kn_collider_hit found = {hit->size, {0}, KN_NONE, KN_NONE, reach};
    if (ray.collider != KN_NONE) describe_hit(&ray, &found);
    kn_write_sized(hit, &found, sizeof found, 0);
    return kn_unmask_traps(traps, KN_OK);
}
