/* A picture of the last frame, or a contact sheet. */
#include "output/formats.h"
#include "output/render/render.h"

#include <png.h>
#include <string.h>

enum { MOST_TILES = 144, MOST_PIXELS = 1 << 28, GUTTER = 4, SHEET_WIDTH = 1440 };

/* A bar under a frame shows how far into the run it is. */
static void draw_time_bar(pixel *row, size_t stride, int width, double share) {
    for (int y = 0; y < GUTTER / 2; y++)
        for (int x = 0; x < share * width; x++) row[y * stride + x] = (pixel){{228, 120, 72, 255}};
}

static schedule choose_frames(const run_plan *plan) {
    if (plan->picture.sheet) return (schedule){0, plan->steps, plan->picture.sheet};
    return plan->every ? schedule_every(plan->steps, plan->every) : (schedule){0, plan->steps, 1};
}

static bool draw_tiles(export_job *job, schedule frames, int columns, png_image *sheet,
                       pixel *pixels) {
    const picture_options *size = &job->plan.picture;
    renderer r;
    if (!renderer_open(&r, job->memory, &job->plan, frames, job->error)) return false;
    r.is_fine = true;
    memset(pixels, 255, (size_t)sheet->width * sheet->height * sizeof *pixels);
    for (uint64_t frame = 0; frame < frames.count; frame++) {
        pixel *tile = pixels + frame / columns * (size->height + GUTTER) * sheet->width +
                      frame % columns * (size->width + GUTTER);
        render_frame(&r, frame, tile, sheet->width, NULL);
        if (frames.count > 1)
            draw_time_bar(tile + (size_t)size->height * sheet->width, sheet->width, size->width,
                          (double)frame / (double)(frames.count - 1));
    }
    renderer_close(&r);
    return true;
}

bool write_png(export_job *job) {
    picture_options *size = &job->plan.picture;
    location where = in_file(job->file->target);
    schedule frames = choose_frames(&job->plan);
    if (frames.count > MOST_TILES)
        return FAIL(job->error, where,
                    "a sheet holds up to %d frames, not %llu; raise --every, or use --sheet",
                    MOST_TILES, (unsigned long long)frames.count);
    int count = (int)frames.count, columns = count <= 4 ? count : (int)ceil(sqrt(count));
    int rows = (count + columns - 1) / columns;
    if (size->width == 0) {
        size->width = count == 1 ? 960 : (int)greater((double)SHEET_WIDTH / columns, 200);
        size->height = size->width * 3 / 4;
    }
    png_image sheet = {.version = PNG_IMAGE_VERSION, .format = PNG_FORMAT_RGBA};
    sheet.width = (png_uint_32)(columns * (size->width + GUTTER) - GUTTER);
    sheet.height = (png_uint_32)(count > 1 ? rows * (size->height + GUTTER) : size->height);
    if ((uint64_t)sheet.width * sheet.height > MOST_PIXELS)
        return FAIL(job->error, where, "%u x %u pixels is too large; lower --size", sheet.width,
                    sheet.height);
    pixel *pixels = NEW(job->memory, pixel, (size_t)sheet.width * sheet.height);
    if (!draw_tiles(job, frames, columns, &sheet, pixels)) return false;
    return png_image_write_to_stdio(&sheet, job->file->stream, 0, pixels, 0, NULL) ||
           ferror(job->file->stream) ||
           FAIL(job->error, where, "cannot write it: %s", sheet.message);
}
