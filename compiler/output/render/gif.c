/* An animated GIF. All frames share one palette and an ordered dither, so what stands still does
 * not flicker, and a frame stores only the pixels that changed. */
#include "output/formats.h"
#include "output/render/render.h"

#include <gif_lib.h>
#include <libimagequant.h>
#include <string.h>

#define FRAME_TIME (1.0 / 30) /* s, unless --every says otherwise */

enum {
    UNCHANGED = 255, /* the transparent index */
    PALETTE_FRAMES = 6,
    MOST_FRAMES = 20000,
    SHORTEST_DELAY = 2 /* hundredths of a second: browsers slow anything shorter to 10 */
};

typedef struct animation {
    export_job *job;
    renderer renderer;
    schedule frames;
    int width, height;
    pixel *pixels;
    GifColorType colors[256];
    int color_count;
    uint8_t *nearest;    /* for each colour of 7 bits a channel: its index plus 1, once known */
    GifPixelType *shown; /* what a viewer sees */
} animation;

static void keep_palette(animation *a, const liq_palette *palette) {
    a->color_count = (int)palette->count;
    for (int i = 0; i < a->color_count; i++)
        a->colors[i] =
            (GifColorType){palette->entries[i].r, palette->entries[i].g, palette->entries[i].b};
}

static bool choose_palette(animation *a) {
    player p;
    if (!player_open(&p, &a->job->plan, a->frames, "choosing colours", a->job->error)) return false;
    liq_attr *settings = liq_attr_create();
    liq_set_max_colors(settings, UNCHANGED);
    liq_histogram *histogram = liq_histogram_create(settings);
    while (player_next(&p)) {
        if (p.frame % (a->frames.count / PALETTE_FRAMES + 1) != 0) continue;
        render_frame(&a->renderer, &p, a->pixels, (size_t)a->width);
        liq_image *frame = liq_image_create_rgba(settings, a->pixels, a->width, a->height, 0);
        liq_histogram_add_image(histogram, settings, frame);
        liq_image_destroy(frame);
    }
    player_close(&p);
    liq_result *result = NULL;
    if (liq_histogram_quantize(histogram, settings, &result) == LIQ_OK)
        keep_palette(a, liq_get_palette(result));
    liq_result_destroy(result);
    liq_histogram_destroy(histogram);
    liq_attr_destroy(settings);
    return a->color_count > 0 ||
           FAIL(a->job->error, in_file(a->job->file->target), "out of memory for a palette");
}

static GifPixelType index_of(animation *a, pixel color, int x, int y) {
    static const int dither[4][4] = {{-2, 0, -1, 1}, {1, -1, 2, 0}, {-1, 1, -2, 0}, {2, 0, 1, -1}};
    int c[3];
    for (int i = 0; i < 3; i++) c[i] = (int)clamp(color.rgba[i] + dither[y % 4][x % 4], 0, 255) | 1;
    uint8_t *known = &a->nearest[c[0] / 2 << 14 | c[1] / 2 << 7 | c[2] / 2];
    for (int i = *known ? a->color_count : 0, least = INT32_MAX; i < a->color_count; i++) {
        int r = c[0] - a->colors[i].Red, g = c[1] - a->colors[i].Green,
            b = c[2] - a->colors[i].Blue;
        int miss = 3 * r * r + 4 * g * g + 2 * b * b;
        if (miss >= least) continue;
        least = miss;
        *known = (uint8_t)(i + 1);
    }
    return (GifPixelType)(*known - 1);
}

static int delay_after(const animation *a, uint64_t frame) {
    double seconds = kn_blob_scene(a->job->plan.world.blob)->step * (double)a->job->plan.every;
    double hundredths =
        round(100 * seconds * (double)(frame + 1)) - round(100 * seconds * (double)frame);
    return (int)clamp(hundredths, SHORTEST_DELAY, UINT16_MAX);
}

static bool put_frame(animation *a, GifFileType *gif, uint64_t frame) {
    GraphicsControlBlock control = {DISPOSE_DO_NOT, false, delay_after(a, frame), UNCHANGED};
    GifByteType extension[4];
    int size = (int)EGifGCBToExtension(&control, extension);
    bool is_put = EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, size, extension) &&
                  EGifPutImageDesc(gif, 0, 0, a->width, a->height, false, NULL);
    GifPixelType *row = NEW(a->job->memory, GifPixelType, (size_t)a->width);
    for (int y = 0; y < a->height && is_put; y++) {
        for (int x = 0; x < a->width; x++) {
            size_t at = (size_t)y * a->width + x;
            GifPixelType index = index_of(a, a->pixels[at], x, y);
            row[x] = index == a->shown[at] ? UNCHANGED : index;
            a->shown[at] = index;
        }
        is_put = EGifPutLine(gif, row, a->width);
    }
    arena_release(a->job->memory, row);
    return is_put;
}

static bool put_header(animation *a, GifFileType *gif) {
    static const GifByteType loop_forever[] = {1, 0, 0};
    EGifSetGifVersion(gif, true);
    return EGifPutScreenDesc(gif, a->width, a->height, 8, 0,
                             &(ColorMapObject){256, 8, false, a->colors}) &&
           EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(gif, 11, "NETSCAPE2.0") &&
           EGifPutExtensionBlock(gif, sizeof loop_forever, loop_forever) &&
           EGifPutExtensionTrailer(gif);
}

static int put_bytes(GifFileType *gif, const GifByteType *data, int count) {
    return (int)fwrite(data, 1, (size_t)count, gif->UserData);
}

static bool encode(animation *a) {
    export_job *job = a->job;
    player p;
    if (!player_open(&p, &job->plan, a->frames, "drawing", job->error)) return false;
    GifFileType *gif = EGifOpen(job->file->stream, put_bytes, NULL);
    bool is_put = gif && put_header(a, gif);
    while (is_put && player_next(&p)) {
        render_frame(&a->renderer, &p, a->pixels, (size_t)a->width);
        is_put = put_frame(a, gif, p.frame);
    }
    player_close(&p);
    is_put = gif && EGifCloseFile(gif, NULL) && is_put;
    return is_put || ferror(job->file->stream) ||
           FAIL(job->error, in_file(job->file->target), "out of memory for the encoder");
}

bool write_gif(export_job *job) {
    run_plan *plan = &job->plan;
    if (plan->every == 0) plan->every = steps_in(plan, FRAME_TIME);
    if (plan->picture.width == 0) {
        plan->picture.width = 560;
        plan->picture.height = 420;
    }
    animation a = {job, .frames = schedule_every(plan->steps, plan->every),
                   .width = plan->picture.width, .height = plan->picture.height};
    if (a.frames.count > MOST_FRAMES)
        return FAIL(job->error, in_file(job->file->target),
                    "a GIF holds up to %d frames, not %llu; raise --every or lower --steps",
                    MOST_FRAMES, (unsigned long long)a.frames.count);
    size_t area = (size_t)a.width * a.height;
    a.pixels = NEW(job->memory, pixel, area);
    a.nearest = NEW(job->memory, uint8_t, 1 << 21);
    a.shown = memset(NEW(job->memory, GifPixelType, area), UNCHANGED, area);
    bool is_written = renderer_open(&a.renderer, job->memory, plan, a.frames, job->error) &&
                      choose_palette(&a) && encode(&a);
    renderer_close(&a.renderer);
    return is_written;
}
