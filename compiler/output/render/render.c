/* A frame takes two passes on the plan's threads. The first casts the shadows and sorts the
 * triangles into bands of rows, and the second draws each band apart. */
#include "output/render/render.h"

#include "base/progress.h"
#include "output/render/shading.h"

#include <string.h>

#define REEL_ROOM ((size_t)512 << 20) /* bytes: 10 s of 50,000 nodes, and no strain on a laptop */

enum { BAND = 16 }; /* rows, whose samples stay in the cache */

/* What comes before the bands, about in order of cost. */
enum {
    KEY_SHADOW,
    SORTING,
    ERRAND,
    FLOOR_SHADOW,
    SKY_SHADOWS,
    PREPARATIONS = SKY_SHADOWS + SKY_LIGHTS
};

typedef struct band {
    index_list triangles;
    int left, right; /* the pixels that they may touch */
} band;

typedef struct frame {
    const renderer *renderer;
    shot shot;
    const errand *meanwhile;
    arena memory[PREPARATIONS];
    band *bands;
    uint32_t band_count;
    pixel *pixels;
    size_t stride;
} frame;

bool renderer_open(renderer *r, arena *memory, const run_plan *plan, schedule frames,
                   fault *error) {
    *r = (renderer){.plan = plan};
    if (!check_overlay(plan, error) || !reel_open(&r->run, plan, frames, REEL_ROOM, error))
        return false;
    r->cameras = plan_cameras(memory, &r->run);
    r->run.player.work = "drawing";
    for (int i = 0; i <= GAMMA_STEPS; i++)
        r->encoded[i] = (uint8_t)lround(255 * to_srgb((double)i / GAMMA_STEPS));
    return true;
}

void renderer_close(renderer *r) {
    reel_close(&r->run);
    arena_free(&r->stage.memory);
}

static void sort_into_bands(arena *memory, frame *f) {
    const stage *s = f->shot.stage;
    const camera *view = f->shot.lighting.view;
    vec *places = f->shot.places = NEW(memory, vec, s->vertices.count);
    for (uint32_t i = 0; i < s->vertices.count; i++)
        places[i] = times(project(view, s->vertices.at[i].place),
                          xyz(f->shot.across, STAGGERED_ROWS, view->range));
    f->bands = NEW(memory, band, f->band_count);
    for (uint32_t i = 0; i < f->band_count; i++) f->bands[i].left = view->width;
    vec shrink = xyz(1.0 / f->shot.across, 1.0 / (BAND * STAGGERED_ROWS), 1);
    for (uint32_t i = 0; i < s->triangles.count; i++) {
        const uint32_t *t = s->triangles.at[i].corner;
        vec low = times(least(places[t[0]], least(places[t[1]], places[t[2]])), shrink),
            high = times(most(places[t[0]], most(places[t[1]], places[t[2]])), shrink);
        int left = (int)clamp(low.x, 0, view->width),
            right = (int)clamp(high.x + 1, 0, view->width);
        band *end = f->bands + (int)clamp(high.y + 1, 0, f->band_count);
        for (band *b = f->bands + (int)clamp(low.y, 0, f->band_count); b < end; b++) {
            PUSH(memory, b->triangles, i);
            b->left = left < b->left ? left : b->left;
            b->right = right > b->right ? right : b->right;
        }
    }
}

static void prepare(void *context, uint32_t first, uint32_t end) {
    frame *f = context;
    for (uint32_t i = first; i < end; i++) {
        if (i == KEY_SHADOW) cast_key_shadow(&f->memory[i], &f->shot.lighting, f->shot.stage);
        if (i == FLOOR_SHADOW) cast_floor_shadow(&f->memory[i], &f->shot.lighting, f->shot.stage);
        if (i >= SKY_SHADOWS)
            cast_sky_shadow(&f->memory[i], &f->shot.lighting, f->shot.stage, (int)i - SKY_SHADOWS);
        if (i == SORTING) sort_into_bands(&f->memory[i], f);
        if (i == ERRAND && f->meanwhile) f->meanwhile->run(f->meanwhile->context);
    }
}

static void encode_row(const renderer *r, const radiance *row, int width, pixel *pixels) {
    for (int x = 0; x < width; x++) {
        typedef int32_t wholes __attribute__((vector_size(sizeof(radiance))));
        radiance scaled = row[x] * (float)GAMMA_STEPS + 0.5f;
        /* A comparison gives a mask. What is too bright, or no number, is white. */
        wholes fits = scaled < (float)GAMMA_STEPS, is_lit = fits & (scaled > 0);
        wholes steps = __builtin_convertvector((radiance)((wholes)scaled & is_lit), wholes) |
                       (~fits & GAMMA_STEPS);
        pixels[x] =
            (pixel){{r->encoded[steps[0]], r->encoded[steps[1]], r->encoded[steps[2]], 255}};
    }
}

static void draw_bands(void *context, uint32_t first, uint32_t end) {
    const frame *f = context;
    const shot *s = &f->shot;
    const camera *view = s->lighting.view;
    arena scratch = {0};
    raster samples = {view->width * s->across, BAND * STAGGERED_ROWS, .is_staggered = true};
    size_t count = (size_t)samples.width * samples.height;
    samples.nearness = NEW(&scratch, float, count);
    samples.triangle = NEW(&scratch, uint32_t, count);
    radiance *row = NEW(&scratch, radiance, view->width);
    float *covers = NEW(&scratch, float, 2 * (size_t)view->width + LANES);
    for (int i = (int)first; i < (int)end; i++) {
        const band *b = &f->bands[i];
        samples.first = i * samples.height;
        for (uint32_t k = 0; k < b->triangles.count; k++) {
            uint32_t index = b->triangles.at[k];
            fill_triangle(&samples, index, s->stage->triangles.at[index].corner, s->places);
        }
        for (int y = i * BAND; y < (i + 1) * BAND && y < view->height; y++) {
            shade_backdrop(&s->lighting, y, row, covers);
            for (int x = b->left; x < b->right; x++) shade_pixel(s, &samples, x, y, &row[x]);
            encode_row(f->renderer, row, view->width, f->pixels + y * f->stride);
        }
        if (b->triangles.count) memset(samples.nearness, 0, count * sizeof *samples.nearness);
    }
    arena_free(&scratch);
}

static void share_out(frame *f, kn_task *task, uint32_t count) {
    const kn_threads *threads = &f->renderer->plan->world.threads;
    if (threads->parallel_for) threads->parallel_for(threads->user, task, f, count);
    else task(f, 0, count);
}

void render_frame(renderer *r, uint64_t index, pixel *pixels, size_t stride,
                  const errand *meanwhile) {
    const camera *view = &r->cameras[index];
    progress_show("drawing", (double)index / (double)r->run.player.frames.count);
    set_stage(&r->stage, r->plan, reel_seek(&r->run, index), view);
    /* Triangles that outnumber the pixels, as those of yarns do, would shimmer in few samples. */
    bool is_fine = r->is_fine || r->stage.triangles.count > (size_t)view->width * view->height;
    frame f = {r,
               {&r->stage, place_lights(view, kn_blob_scene(r->plan->world.blob)),
                is_fine ? MOST_ACROSS : 1},
               meanwhile,
               .band_count = (uint32_t)(view->height + BAND - 1) / BAND,
               .pixels = pixels,
               .stride = stride};
    bool is_still = r->run.player.frames.count == 1;
    share_out(&f, prepare, is_still ? PREPARATIONS : SKY_SHADOWS);
    share_out(&f, draw_bands, f.band_count);
    for (int i = 0; i < PREPARATIONS; i++) arena_free(&f.memory[i]);
}
