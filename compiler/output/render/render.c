/* Triangles are found at several samples in each pixel, and shaded once in each. Bands of rows are
 * drawn apart, on the plan's threads. */
#include "output/render/render.h"

#include "output/render/lighting.h"

enum { SAMPLES = 4, BAND = 32, GAMMA_STEPS = 4096 }; /* samples along a pixel's side; rows */

typedef struct frame {
    const stage *stage;
    const vec *places; /* in samples */
    lighting lighting;
    pixel *pixels;
    size_t stride;
    uint8_t encoded[GAMMA_STEPS + 1]; /* linear to sRGB */
} frame;

bool renderer_open(renderer *r, arena *memory, const run_plan *plan, schedule frames,
                   fault *error) {
    *r = (renderer){.plan = plan};
    return check_overlay(plan, error) &&
           (r->cameras = plan_cameras(memory, plan, frames, error)) != NULL;
}

void renderer_close(renderer *r) {
    arena_free(&r->stage.memory);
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

static vec shade_section(const frame *f, vec color) {
    return scale(mix(color, all(1), 0.22),
                 0.7 + 0.2 * dot(f->stage->section_normal, f->lighting.key));
}

static vec shade_sample(const frame *f, uint32_t index, double x, double y) {
    const stage_triangle *t = &f->stage->triangles.at[index];
    vec a = f->places[t->corner[0]], b = f->places[t->corner[1]], c = f->places[t->corner[2]];
    vec w = times(weights_at(a, b, c, x, y), xyz(a.z, b.z, c.z));
    w = scale(w, 1 / (w.x + w.y + w.z));
    stage_vertex point = {0};
    for (int k = 0; k < 3; k++) {
        const stage_vertex *v = &f->stage->vertices.at[t->corner[k]];
        point = (stage_vertex){add_scaled(point.place, v->place, w.at[k]),
                               add_scaled(point.normal, v->normal, w.at[k]),
                               add_scaled(point.color, v->color, w.at[k])};
    }
    if (t->is_ink) return point.color;
    point.is_matt = f->stage->vertices.at[t->corner[0]].is_matt;
    double area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x); /* above 0 from behind */
    if (t->is_opened && area > 0) return shade_section(f, point.color);
    point.normal = scale(normalize(point.normal), area > 0 ? -1 : 1);
    if (t->shading)
        point.color = times(point.color, shading_color(f->stage, t, w, area / (SAMPLES * SAMPLES)));
    const kn_scene_info *scene = f->lighting.scene;
    bool is_buried = scene->has_ground && f->lighting.view->eye.y > scene->ground_height &&
                     point.place.y < scene->ground_height - 0.02 * f->lighting.tile;
    return is_buried ? shade_backdrop(&f->lighting, x / SAMPLES, y / SAMPLES)
                     : shade_flesh(&f->lighting, &point);
}

/* The samples of one pixel that see one triangle. */
typedef struct fragment {
    uint32_t triangle;
    double count, x, y; /* sums */
} fragment;

static vec shade_pixel(const frame *f, const raster *band, int x, int y) {
    fragment fragments[SAMPLES * SAMPLES];
    int count = 0, empty = 0;
    for (int sy = y * SAMPLES; sy < (y + 1) * SAMPLES; sy++)
        for (int sx = x * SAMPLES; sx < (x + 1) * SAMPLES; sx++) {
            size_t at = (size_t)(sy - band->first) * band->width + sx;
            if (band->nearness[at] == 0) {
                empty++;
                continue;
            }
            fragment *same = fragments;
            while (same < fragments + count && same->triangle != band->triangle[at]) same++;
            if (same == fragments + count)
                fragments[count++] = (fragment){.triangle = band->triangle[at]};
            *same =
                (fragment){same->triangle, same->count + 1, same->x + sx + 0.5, same->y + sy + 0.5};
        }
    vec sum = empty ? scale(shade_backdrop(&f->lighting, x + 0.5, y + 0.5), empty) : all(0);
    for (const fragment *g = fragments; g < fragments + count; g++)
        sum = add_scaled(
            sum, least(shade_sample(f, g->triangle, g->x / g->count, g->y / g->count), all(1)),
            g->count);
    return scale(sum, 1.0 / (SAMPLES * SAMPLES));
}

static void draw_bands(void *context, uint32_t first, uint32_t end) {
    const frame *f = context;
    const camera *view = f->lighting.view;
    arena scratch = {0};
    raster band = new_raster(&scratch, view->width * SAMPLES, BAND * SAMPLES);
    for (int top = (int)first * BAND; top < (int)end * BAND; top += BAND) {
        band.first = top * SAMPLES;
        rasterize(&band, f->stage, f->places, true);
        for (int y = top; y < top + BAND && y < view->height; y++)
            for (int x = 0; x < view->width; x++) {
                vec color = shade_pixel(f, &band, x, y);
                uint8_t *rgba = f->pixels[y * f->stride + x].rgba;
                for (int i = 0; i < 3; i++)
                    rgba[i] = f->encoded[(int)(clamp(color.at[i], 0, 1) * GAMMA_STEPS + 0.5)];
                rgba[3] = 255;
            }
    }
    arena_free(&scratch);
}

void render_frame(renderer *r, const player *p, pixel *pixels, size_t stride) {
    arena scratch = {0};
    const camera *view = &r->cameras[p->frame];
    set_stage(&r->stage, r->plan, p->world, view);
    vec *places = NEW(&scratch, vec, r->stage.vertices.count);
    for (uint32_t i = 0; i < r->stage.vertices.count; i++)
        places[i] =
            times(project(view, r->stage.vertices.at[i].place), xyz(SAMPLES, SAMPLES, view->range));
    frame f = {&r->stage,
               places,
               light_stage(&scratch, &r->stage, view, kn_blob_scene(r->plan->world.blob)),
               pixels,
               stride,
               {0}};
    for (int i = 0; i <= GAMMA_STEPS; i++)
        f.encoded[i] = (uint8_t)lround(255 * to_srgb((double)i / GAMMA_STEPS));
    const kn_threads *threads = &r->plan->world.threads;
    uint32_t bands = (uint32_t)(view->height + BAND - 1) / BAND;
    if (threads->parallel_for) threads->parallel_for(threads->user, draw_bands, &f, bands);
    else draw_bands(&f, 0, bands);
    arena_free(&scratch);
}
