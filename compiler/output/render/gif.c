/* An animated GIF. All frames share one palette, and each holds only the rectangle that has
 * changed. A frame is packed while the next is drawn. */
#include "output/formats.h"
#include "output/render/gif_frame.h"
#include "output/render/render.h"

#include <gif_lib.h>
#include <libimagequant.h>
#include <string.h>

#define FRAME_TIME (1.0 / 30) /* s, unless --every says otherwise */

enum {
    PALETTE_FRAMES = 5,
    MOST_FRAMES = 20000,
    SHORTEST_DELAY = 2, /* hundredths of a second: browsers slow anything shorter to 10 */
    LONGEST_BLOCK = 255 /* bytes */
};

/* libimagequant may use OpenMP, whose threads spin, and whose sums depend on their count. */
void omp_set_max_active_levels(int levels) __attribute__((weak));

typedef struct animation {
    export_job *job;
    renderer renderer;
    schedule frames;
    int width, height;
    pixel *pixels[2]; /* of even and odd frames */
    gif_screen screen;
    GifFileType *gif;
    uint64_t put_count; /* of frames */
    bool has_failed;
} animation;

static void keep_palette(gif_screen *screen, const liq_palette *palette) {
    screen->color_count = (int)palette->count;
    for (int i = 0; i < screen->color_count; i++)
        screen->colors[i] =
            (pixel){{palette->entries[i].r, palette->entries[i].g, palette->entries[i].b, 255}};
}

/* Packs the pixels to the front, with few of those that repeat the one before, so that a plain
 * backdrop does not take the colours that the bodies need. Gives their count. */
static int thin_repeats(pixel *pixels, int count) {
    const int spacing = 4; /* any sparser, and the sky is left with bands */
    int kept = 1;
    for (int i = 1; i < count; i++)
        if (i % spacing == 0 || memcmp(&pixels[i], &pixels[kept - 1], sizeof *pixels) != 0)
            pixels[kept++] = pixels[i];
    return kept;
}

/* From a few frames, spread from the first to the last. */
static bool choose_palette(animation *a) {
    if (omp_set_max_active_levels) omp_set_max_active_levels(0);
    liq_attr *settings = liq_attr_create();
    liq_set_max_colors(settings, UNCHANGED);
    liq_histogram *histogram = liq_histogram_create(settings);
    uint64_t count = a->frames.count < PALETTE_FRAMES ? a->frames.count : PALETTE_FRAMES;
    for (uint64_t i = 0; i < count; i++) {
        render_frame(&a->renderer, step_of_frame((schedule){0, a->frames.count - 1, count}, i),
                     a->pixels[0], (size_t)a->width, NULL);
        liq_image *frame = liq_image_create_rgba(
            settings, a->pixels[0], thin_repeats(a->pixels[0], a->width * a->height), 1, 0);
        liq_histogram_add_image(histogram, settings, frame);
        liq_image_destroy(frame);
    }
    liq_result *result = NULL;
    if (liq_histogram_quantize(histogram, settings, &result) == LIQ_OK)
        keep_palette(&a->screen, liq_get_palette(result));
    liq_result_destroy(result);
    liq_histogram_destroy(histogram);
    liq_attr_destroy(settings);
    return a->screen.color_count > 0 ||
           FAIL(a->job->error, in_file(a->job->file->target), "out of memory for a palette");
}

static int delay_after(const animation *a, uint64_t frame) {
    double seconds = kn_blob_scene(a->job->plan.world.blob)->step * (double)a->job->plan.every;
    double hundredths =
        round(100 * seconds * (double)(frame + 1)) - round(100 * seconds * (double)frame);
    return (int)clamp(hundredths, SHORTEST_DELAY, UINT16_MAX);
}

static bool put_codes(GifFileType *gif, const gif_frame *packed) {
    for (size_t at = 0; at < packed->size; at += LONGEST_BLOCK) {
        size_t left = packed->size - at;
        GifByteType block[1 + LONGEST_BLOCK] = {left < LONGEST_BLOCK ? (GifByteType)left
                                                                     : LONGEST_BLOCK};
        memcpy(block + 1, packed->codes + at, block[0]);
        if (!EGifPutCodeNext(gif, block)) return false;
    }
    return EGifPutCodeNext(gif, NULL);
}

static void put_next_frame(void *context) {
    animation *a = context;
    uint64_t frame = a->put_count++;
    gif_frame packed = pack_gif_frame(&a->screen, a->pixels[frame % 2]);
    GraphicsControlBlock control = {DISPOSE_DO_NOT, false, delay_after(a, frame), UNCHANGED};
    GifByteType extension[4];
    int size = (int)EGifGCBToExtension(&control, extension);
    a->has_failed |= !EGifPutExtension(a->gif, GRAPHICS_EXT_FUNC_CODE, size, extension) ||
                     !EGifPutImageDesc(a->gif, packed.left, packed.top, packed.width, packed.height,
                                       false, NULL) ||
                     !put_codes(a->gif, &packed);
}

static bool put_header(animation *a, GifFileType *gif) {
    static const GifByteType loop_forever[] = {1, 0, 0};
    GifColorType colors[256] = {0};
    for (int i = 0; i < a->screen.color_count; i++)
        memcpy(&colors[i], a->screen.colors[i].rgba, sizeof *colors);
    EGifSetGifVersion(gif, true);
    return EGifPutScreenDesc(gif, a->width, a->height, 8, 0,
                             &(ColorMapObject){256, 8, false, colors}) &&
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
    a->gif = EGifOpen(job->file->stream, put_bytes, NULL);
    a->has_failed = !a->gif || !put_header(a, a->gif);
    for (uint64_t frame = 0; frame < a->frames.count && !a->has_failed; frame++)
        render_frame(&a->renderer, frame, a->pixels[frame % 2], (size_t)a->width,
                     frame > 0 ? &(errand){put_next_frame, a} : NULL);
    if (!a->has_failed) put_next_frame(a);
    bool is_put = a->gif && EGifCloseFile(a->gif, NULL) && !a->has_failed;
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
    for (int i = 0; i < 2; i++) a.pixels[i] = NEW(job->memory, pixel, (size_t)a.width * a.height);
    a.screen = new_gif_screen(job->memory, a.width, a.height);
    if (!renderer_open(&a.renderer, job->memory, plan, a.frames, job->error)) return false;
    bool is_written = choose_palette(&a) && encode(&a);
    renderer_close(&a.renderer);
    return is_written;
}
