/* Each triangle in a pixel gives its own colour, and those of one smooth surface are lit as one. */
#include "output/render/shading.h"

#define ALIKE 0.9 /* cosine: normals that are closer than 25 degrees are lit as their mean */
#define NEARBY 3  /* pixels: points that are further apart in the world are of two surfaces */

enum { MOST_SAMPLES = MOST_ACROSS * STAGGERED_ROWS };

/* The samples of one pixel that see one triangle. */
typedef struct fragment {
    uint32_t triangle;
    double count, x, y; /* sums */
} fragment;

typedef enum finish { LIT, UNLIT, BURIED } finish;

static int find_fragments(const shot *s, const raster *band, int x, int y, fragment *fragments) {
    int count = 0;
    for (int sy = y * STAGGERED_ROWS; sy < (y + 1) * STAGGERED_ROWS; sy++)
        for (int sx = x * s->across; sx < (x + 1) * s->across; sx++) {
            size_t at = (size_t)(sy - band->first) * band->width + sx;
            if (band->nearness[at] == 0) continue;
            fragment *same = fragments;
            while (same < fragments + count && same->triangle != band->triangle[at]) same++;
            if (same == fragments + count) fragments[count++] = (fragment){band->triangle[at]};
            same->count++;
            same->x += sx + stagger_of(band, sy);
            same->y += sy + 0.5;
        }
    return count;
}

/* `weights` are of its corners, and `pixels` is twice its area in the picture. */
static vec shading_color(const stage *s, const stage_triangle *t, vec weights, double pixels) {
    vec color = vec_of(t->shading->color);
    if (!t->texture) return color;
    mat uvs;
    for (int k = 0; k < 3; k++)
        uvs.column[k] =
            xyz(s->vertices.at[t->corner[k]].uv[0], s->vertices.at[t->corner[k]].uv[1], 1);
    return times(color, sample_texture(t->texture, t->shading->maps[KN_MAP_COLOR].wrap,
                                       apply(&uvs, weights), fabs(determinant(&uvs) / pixels)));
}

static inline vec blend(vec a, vec b, vec c, vec weights) {
    return add_scaled(add_scaled(scale(a, weights.x), b, weights.y), c, weights.z);
}

/* What a fragment sees. Its normal is only about a unit long. */
static finish find_point(const shot *s, const fragment *g, stage_vertex *point) {
    const stage_triangle *t = &s->stage->triangles.at[g->triangle];
    vec a = s->places[t->corner[0]], b = s->places[t->corner[1]], c = s->places[t->corner[2]];
    vec w = weights_at(a, b, c, g->x / g->count, g->y / g->count);
    double area = w.x + w.y + w.z; /* above 0 from behind */
    w = times(w, xyz(a.z, b.z, c.z));
    w = scale(w, 1 / (w.x + w.y + w.z));
    const stage_vertex *at = s->stage->vertices.at, *p = at + t->corner[0], *q = at + t->corner[1],
                       *r = at + t->corner[2];
    point->color = blend(p->color, q->color, r->color, w);
    if (t->is_ink) return UNLIT;
    const lighting *l = &s->lighting;
    if (t->is_opened && area > 0) {
        point->color = scale(mix(point->color, all(1), 0.22),
                             0.7 + 0.2 * dot(s->stage->section_normal, l->key));
        return UNLIT;
    }
    point->place = blend(p->place, q->place, r->place, w);
    point->normal = scale(blend(p->normal, q->normal, r->normal, w), area > 0 ? -1 : 1);
    point->is_matt = p->is_matt;
    if (t->shading)
        point->color =
            times(point->color, shading_color(s->stage, t, w, area / (s->across * STAGGERED_ROWS)));
    bool is_buried = l->scene->has_ground && l->view->eye.y > l->scene->ground_height &&
                     point->place.y < l->scene->ground_height - 0.02 * l->tile;
    return is_buried ? BURIED : LIT;
}

static bool is_one_surface(const camera *view, const stage_vertex *a, const stage_vertex *b) {
    double reach = NEARBY * view->range;
    return a->is_matt == b->is_matt && dot(a->normal, b->normal) > ALIKE &&
           square(sub(a->place, b->place)) * view->focal * view->focal < reach * reach;
}

/* Points that are lit as one. */
typedef struct patch {
    stage_vertex mean;
    double count;
} patch;

static vec light_patch(const lighting *l, patch *p) {
    p->mean.normal = normalize(p->mean.normal);
    return scale(least(shade_flesh(l, &p->mean), all(1)), p->count);
}

void shade_pixel(const shot *s, const raster *band, int x, int y, radiance *behind) {
    fragment fragments[MOST_SAMPLES];
    patch patches[MOST_SAMPLES], *end = patches;
    int count = find_fragments(s, band, x, y, fragments);
    if (count == 0) return;
    vec sum = all(0);
    double samples = s->across * STAGGERED_ROWS, open = samples;
    for (const fragment *g = fragments; g < fragments + count; g++) {
        const stage_vertex *point = &end->mean;
        finish kind = find_point(s, g, &end->mean);
        if (kind != BURIED) open -= g->count;
        if (kind == UNLIT) sum = add_scaled(sum, point->color, g->count);
        if (kind != LIT) continue;
        patch *p = patches;
        while (p < end && !is_one_surface(s->lighting.view, &p->mean, point)) p++;
        if (p == end) {
            end++->count = g->count;
            continue;
        }
        double share = g->count / (p->count += g->count);
        p->mean.place = mix(p->mean.place, point->place, share);
        p->mean.normal = mix(p->mean.normal, point->normal, share);
        p->mean.color = mix(p->mean.color, point->color, share);
    }
    for (patch *p = patches; p < end; p++) sum = add(sum, light_patch(&s->lighting, p));
    radiance own = {(float)sum.x, (float)sum.y, (float)sum.z};
    *behind = (own + (float)open * *behind) / (float)samples;
}
