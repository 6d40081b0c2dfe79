/* Previews, read back with the decoders that viewers use. */
#include "support/models.h"
#include "support/shell.h"
#include "support/testing.h"

#include <gif_lib.h>
#include <png.h>
#include <stdlib.h>

#define BALL                                                                                       \
    "shape = kn.sphere { radius = 1 }, vertices = 1500, cage = kn.fit { nodes = 100 }, color = "   \
    "'#00c000'"

typedef struct picture {
    int width, height;
    uint8_t *rgb;
} picture;

static picture draw(const char *flags) {
    outcome o = knead(TEXT("run scene.lua -o a.png --size 120x90 %s", flags));
    if (o.status != 0) fail_msg("%s", o.err);
    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&image, temporary("a.png")));
    image.format = PNG_FORMAT_RGB;
    picture p = {(int)image.width, (int)image.height,
                 NEW(bench_memory, uint8_t, 3 * (size_t)image.width * image.height)};
    assert_true(png_image_finish_read(&image, NULL, p.rgb, 0, NULL));
    return p;
}

static const uint8_t *pixel_at(picture p, int x, int y) {
    return p.rgb + 3 * ((size_t)y * p.width + x);
}

static bool is_mostly(const uint8_t *rgb, int channel) {
    return rgb[channel] > 25 + rgb[(channel + 1) % 3] && rgb[channel] > 25 + rgb[(channel + 2) % 3];
}

/* The box of the pixels in which one channel leads, and how many there are. */
static box extent_of(picture p, int channel, double *count) {
    box b = empty_box();
    *count = 0;
    for (int i = 0; i < p.width * p.height; i++) {
        int x = i % p.width, y = i / p.width;
        if (!is_mostly(pixel_at(p, x, y), channel)) continue;
        b = box_with(b, xyz(x, y, 0));
        ++*count;
    }
    return b;
}

TEST(a_ball_is_a_centred_disc_however_far_out) {
    write_text("scene.lua", one_body("", BALL ", position = { 1e8, 0, 0 }"));
    double count;
    box disc = extent_of(draw(""), 1, &count);
    assert_below(distance(box_center(disc), xyz(59.5, 44.5, 0)), 1.1);
    assert_near(box_size(disc).x, box_size(disc).y, 1);
    assert_between(box_size(disc).y, 65, 85);
    assert_near(count / (PI / 4 * pow(box_size(disc).y + 1, 2)), 1, 0.05);
}

TEST(the_camera_looks_at_a_place) {
    write_text("scene.lua", one_body("", BALL ", position = { 5, 0, 0 }"));
    double count;
    box disc = extent_of(draw("--view 0,0 --zoom 0.4 --look-at 6,1,0"), 1, &count);
    assert_near(disc.high.x, 59.5, 1.5); /* the place is a corner of the square round it */
    assert_near(disc.low.y, 44.5, 1.5);
    assert_says(knead("run scene.lua -o a.png --look-at 1,2").err, "a place in metres");
}

TEST(a_body_darkens_the_ground_away_from_the_light) {
    write_text("scene.lua", one_body("colliders = { kn.ground { height = -1 } }", BALL));
    picture p = draw("--view top");
    assert_below(pixel_at(p, 103, 45)[0], 0.9 * pixel_at(p, 16, 45)[0]);
}

TEST(contraction_is_red_and_stretch_is_blue) {
    write_text("scene.lua",
               one_body("", BALL ", muscles = { kn.muscle { name = 'm', fibers = { 0, 1, 0 },"
                                 "amplitude = function(x) return x end, phase = 1, graph = "
                                 "kn.graph { along = { { 0, 0.7 } } } } }"));
    const char *shows[] = {"stretch", "amplitude", "fibers --size 400x300"};
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        picture p = draw(TEXT("--view front --steps 1 --muscle m --show %s", shows[i]));
        double count;
        assert_above(extent_of(p, 0, &count).low.x, p.width / 2.0);
        assert_above(count, 50);
        assert_below(box_center(extent_of(p, 2, &count)).x, p.width / 2.0);
        assert_above(count, 50);
    }
    assert_true(is_mostly(pixel_at(draw("--show phase"), 60, 45), 1));
    double count;
    extent_of(draw("--show depth --steps 0"), 0, &count);
    assert_above(count, 10); /* the cut shows the red core */
    assert_says(knead("run scene.lua -o a.png --muscle n").err, "no body has a muscle named 'n'");
}

TEST(a_sheet_has_a_tile_for_each_frame) {
    write_text("scene.lua", one_body("", BALL));
    picture p = draw("--sheet 6 --show cage");
    assert_int_equal(p.width, 3 * 124 - 4);
    assert_int_equal(p.height, 2 * 94);
}

/* Where the green is in each frame of an animation, which lasts `*hundredths` of a second. */
static box *green_in_gif(const char *flags, int frames, int *hundredths) {
    assert_int_equal(
        knead(TEXT("run scene.lua -o a.gif --size 120x90 --view front %s", flags)).status, 0);
    GifFileType *gif = DGifOpenFileName(temporary("a.gif"), NULL);
    assert_int_equal(DGifSlurp(gif), GIF_OK);
    assert_int_equal(gif->ImageCount, frames);
    picture p = {120, 90, NEW(bench_memory, uint8_t, (size_t)3 * 120 * 90)};
    box *boxes = NEW(bench_memory, box, (size_t)frames);
    *hundredths = 0;
    for (int frame = 0; frame < frames; frame++) {
        GraphicsControlBlock control;
        DGifSavedExtensionToGCB(gif, frame, &control);
        *hundredths += control.DelayTime;
        const GifByteType *indices = gif->SavedImages[frame].RasterBits;
        const GifImageDesc *part = &gif->SavedImages[frame].ImageDesc;
        for (int i = 0; i < part->Width * part->Height; i++) {
            size_t at = (size_t)(part->Top + i / part->Width) * 120 + part->Left + i % part->Width;
            if (indices[i] != control.TransparentColor)
                memcpy(p.rgb + 3 * at, &gif->SColorMap->Colors[indices[i]], 3);
        }
        boxes[frame] = extent_of(p, 1, &(double){0});
    }
    DGifCloseFile(gif, NULL);
    return boxes;
}

TEST(an_animation_keeps_time_and_keeps_the_body_in_view) {
    write_text("scene.lua", one_body("duration = 1", BALL ", velocity = { 12, 0, 0 }"));
    int hundredths;
    const box *fixed = green_in_gif("--camera fixed", 31, &hundredths);
    assert_int_equal(hundredths, 103);
    assert_between(fixed[0].low.x, 2, 20);
    assert_between(fixed[30].high.x, 100, 117);
    const box *followed = green_in_gif("", 31, &hundredths);
    for (int i = 0; i < 31; i++)
        assert_below(distance(box_center(followed[i]), xyz(59.5, 44.5, 0)), 1.5);
}

TEST(a_texture_is_the_right_way_up) {
    write_tile();
    write_text("scene.lua",
               one_body("", "shape = kn.mesh { file = 'tile.obj' }, cage = kn.fit { nodes = 40 }"));
    picture p = draw("--view front --steps 0");
    assert_true(is_mostly(pixel_at(p, 35, 20), 0));
    assert_true(is_mostly(pixel_at(p, 85, 20), 1));
    assert_true(is_mostly(pixel_at(p, 35, 70), 2));
}

TEST(ffmpeg_plays_the_video_as_it_was_drawn) {
    write_text("scene.lua", one_body("duration = 0.2", BALL ", velocity = { 5, 0, 0 }"));
    assert_int_equal(
        knead("run scene.lua -o 'a: b.mp4' --size 119x90 --every 3 --camera fixed").status, 0);
    outcome o = run_shell("ffprobe -v error -show_entries stream=width,height,pix_fmt,duration,"
                          "nb_frames -of csv=p=0 'file:a: b.mp4' && ffmpeg -v error -nostdin -i "
                          "'file:a: b.mp4' -f rawvideo -pix_fmt rgb24 frames");
    assert_string_equal(o.out, "120,90,yuv420p,0.250000,5\n");
    size_t area = (size_t)120 * 90;
    bytes frames = contents_of("frames");
    assert_int_equal(frames.size, area * 3 * 5);
    picture first = {120, 90, (uint8_t *)frames.at}, last = {120, 90, first.rgb + area * 3 * 4};
    double count;
    box from = extent_of(first, 1, &count), to = extent_of(last, 1, &count);
    /* It goes by its radius, which the view shortens a little. */
    assert_near((box_center(to).x - box_center(from).x) / box_size(to).x, 0.45, 0.07);

    assert_int_equal(knead("run scene.lua -o a.mp4 --size 120x90 --steps 0").status, 0);
    run_shell("ffmpeg -v error -nostdin -y -i a.mp4 -f rawvideo -pix_fmt rgb24 frames");
    picture drawn = draw("--steps 0");
    frames = contents_of("frames");
    assert_int_equal(frames.size, area * 3);
    double miss = 0;
    for (size_t i = 0; i < 3 * area; i++) miss += abs((uint8_t)frames.at[i] - drawn.rgb[i]);
    assert_below(miss / (double)(3 * area), 4); /* of 255 */
}

RUN_TESTS(CASE(ffmpeg_plays_the_video_as_it_was_drawn), CASE(a_texture_is_the_right_way_up),
          CASE(a_ball_is_a_centred_disc_however_far_out), CASE(the_camera_looks_at_a_place),
          CASE(a_body_darkens_the_ground_away_from_the_light),
          CASE(contraction_is_red_and_stretch_is_blue), CASE(a_sheet_has_a_tile_for_each_frame),
          CASE(an_animation_keeps_time_and_keeps_the_body_in_view))
