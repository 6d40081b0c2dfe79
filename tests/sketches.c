/* Poses from outlines. Silhouettes are measured here by casting rays at the drawn mesh. */
#include "outline/read.h"
#include "support/shell.h"
#include "support/testing.h"

#include <png.h>
#include <stdlib.h>

#define BALL "shape = kn.sphere { radius = 0.5 }, vertices = 3000, cage = kn.fit { nodes = 600 }"
#define TRIANGLE "{ { -0.65, -0.4 }, { 0.65, -0.4 }, { 0, 0.75 } }"

typedef bool figure(double x, double y);

static bool in_triangle(double x, double y) {
    return y > -0.4 && fabs(x) < 0.65 * (0.75 - y) / 1.15;
}
static bool in_door(double x, double y) {
    return fabs(x - 0.05) < 0.45 && y > -0.4 && y < 0.75;
}
static bool in_flower(double x, double y) {
    return hypot(x, y) < 0.35 + 0.1 * cos(4 * atan2(y, x));
}

/* `right` is level, and `eye` is 0 for no perspective. */
static double overlap_with(session s, figure *drawn, vec right, double eye) {
    mesh m = surface_of(s);
    mesh_index index = index_mesh(bench_memory, &m);
    vec back = cross(right, unit_axis(1));
    double counts[4] = {0};
    for (int row = -60; row < 60; row++)
        for (int column = -60; column < 60; column++) {
            double x = (column + 0.5) / 60, y = (row + 0.5) / 60;
            vec point = add_scaled(scale(right, x), unit_axis(1), y),
                from = eye > 0 ? scale(back, eye) : add_scaled(point, back, 9);
            counts[2 * drawn(x, y) + (cast_at_mesh(&index, (ray){from, sub(point, from)}, 99)
                                          .triangle != NO_INDEX)]++;
        }
    tet_mesh cage = cage_of(s);
    assert_above(worst_quality(&cage), 1e-4);
    return counts[3] / (counts[1] + counts[2] + counts[3]);
}

static double volume_ratio(session s) {
    tet_mesh cage = cage_of(s);
    return tets_volume(&cage) / s.info->volume;
}

TEST(a_ball_fills_its_outline_from_any_camera) {
    assert_above(overlap_with(open_body("", BALL ", start = kn.sketch { outline = " TRIANGLE " }"),
                              in_triangle, unit_axis(0), 0),
                 0.96);
    session s = open_body("", BALL ", start = kn.sketch { view = { eye = { 0, 0, -2 } }, "
                                   "keep_volume = true, outline = " TRIANGLE " }");
    assert_above(overlap_with(s, in_triangle, xyz(-1, 0, 0), 2), 0.96);
    assert_near(volume_ratio(s), 1, 0.01);
}

TEST(a_stroke_may_be_inside_concave_clockwise_shaky_and_overshoot) {
    session s = open_body(
        "", BALL
        ", start = kn.sketch { view = { 30, 0 }, outline = (function() local o = {} for i = 1, 520 "
        "do local t = -i * math.pi / 250\n"
        "local r = 0.35 + 0.1 * math.cos(4 * t) o[i] = { r * math.cos(t) + 0.012 * (math.random() "
        "- 0.5), r * math.sin(t) + 0.012 * (math.random() - 0.5) } end return o end)() }");
    assert_above(overlap_with(s, in_flower, xyz(cos(PI / 6), 0, -sin(PI / 6)), 0), 0.95);
}

TEST(two_views_hold_at_once_with_the_volume) {
    session s = open_body("", BALL ", follow = 1, keyframes = { { time = 0, pose = kn.sketch { "
                                   "keep_volume = true, views = { { outline = " TRIANGLE " },"
                                   "{ view = 'right', outline = { { -0.4, -0.4 }, { 0.5, -0.4 }, { "
                                   "0.5, 0.75 }, { -0.4, 0.75 } } } } } } }");
    assert_above(overlap_with(s, in_triangle, unit_axis(0), 0), 0.93);
    assert_above(overlap_with(s, in_door, xyz(0, 0, -1), 0), 0.93);
    assert_near(volume_ratio(s), 1, 0.03);
}

static bool in_stride(double x, double y) {
    return y < 0.3 && y > -0.6 && (y > 0 ? fabs(x) < 0.4 : fabs(fabs(x) - 0.28 + y / 2) < 0.12);
}

TEST(limbs_follow_their_own_part_of_a_stroke) {
    session s =
        open_body("", "shape = kn.subtract { kn.box { size = { 0.8, 0.9, 0.3 }, position = { 0, "
                      "-0.15, 0 } }, kn.box { size = { 0.32, 1, 1 }, position = { 0, -0.5, 0 } } },"
                      "start = kn.sketch { outline = { { -0.4, 0.3 }, { -0.4, 0 }, { -0.7, -0.6 }, "
                      "{ -0.46, -0.6 }, { -0.16, 0 }, { 0.16, 0 }, { 0.46, -0.6 }, { 0.7, -0.6 }, "
                      "{ 0.4, 0 }, { 0.4, 0.3 } } }");
    assert_above(overlap_with(s, in_stride, unit_axis(0), 0), 0.95);
}

TEST(a_stroke_that_cannot_serve_is_named) {
    const char *const cases[][2] = {{"{ 0, 0 }, { 1, 1 }, { 1, 0 }, { 0, 1 }",
                                     "scene.lua:3: kn.sketch: the stroke crosses itself near {0."},
                                    {"{ 0, 0 }, { 1, 1 }", "under three points"},
                                    {"{ 0, 0 }, { 1, 0 }, { 2, 0 }", "encloses nothing"},
                                    {"{ 2, 2 }, { 3, 2 }, { 2, 3 }", "misses the body"},
                                    {"{ 0, 0 }, { 300, 0 }, { 0, 200 }", "ten times larger"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_says(
            bake_error(one_body(
                "", TEXT("shape = kn.box { size = { 1, 1, 1 } }, vertices = 100, cage = kn.lattice "
                         "{ cells = { 2, 2, 2 } }, start = kn.sketch { outline = { %s } }",
                         cases[i][0]))),
            cases[i][1]);
}

/* On a page of 100 x 100, with Y still up. */
static outline read_drawing(const char *path, svg_choice choice) {
    outline o = {0};
    fault error = {""};
    read_outline(bench_memory, path, choice, (page){xyz(50, 50, 0), 100}, &o, &error);
    assert_string_equal(error.message, "");
    return o;
}

static const char *write_svg_of(const char *contents) {
    return write_text("a.svg",
                      TEXT("<?xml version='1.0'?>\n<svg xmlns='http://www.w3.org/2000/svg' "
                           "xmlns:xlink='http://www.w3.org/1999/xlink' width='10cm' height='10cm' "
                           "viewBox='0 0 100 100'>\n%s</svg>",
                           contents));
}

TEST(svg_shapes_have_their_known_areas_and_places) {
    const struct {
        const char *text;
        double area, left, top;
    } cases[] = {
        {"<path d='M10,20h30V50H10z'/>", 900, 10, 20},
        {"<path d='m10 20 30 0 0 30l-30-.0.0-1e1'/>", 900, 10, 20},
        {"<path d='M10 50a20 20 0 1020-20v20z'/>", 300 * PI, 10, 30},
        {"<path d='M10 50A1 2 0 0 1 50 50'/>", 400 * PI, 10, 10},
        {"<path d='M10 50Q20 20 30 50T50 50V90H10'/>", 1600, 10, 35},
        {"<path d='M10 50c0-20 20-20 20 0s20 20 20 0V90H10Z M20 70h5v5z'/>", 1600, 10, 35},
        {"<rect width='100%' height='100%'/><circle cx='50' cy='40' r='7.5pt'/><circle r='1'/>",
         100 * PI, 40, 30},
        {"<g transform='translate(50) rotate(90)'><ellipse cx='30' rx='20' ry='5' "
         "transform='scale(1,2)'/></g>",
         200 * PI, 40, 10},
        {"<rect x='10' y='10' width='40' height='20' rx='10' transform='matrix(1 0 0 1 5 "
         "0),skewX(0)'/>",
         400 + 100 * PI, 15, 10},
        {"<polygon points='0,0 40,0 0,30'/><g style='display:none'><circle r='40'/></g>", 600, 0,
         0},
        {"<defs><polyline id='a' points='0 0 40 0 0 30'/></defs><use xlink:href='#a' x='5' y='7'/>",
         600, 5, 7},
        {"<svg x='10' width='50' height='50' viewBox='0 0 5 5'><rect width='2' height='3' "
         "transform='rotate(180 1 2)'/></svg>",
         600, 10, 10}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outline o = read_drawing(write_svg_of(cases[i].text), (svg_choice){0});
        assert_near(fabs(outline_area(o)) / cases[i].area, 1, 0.002);
        assert_below(
            distance(box_corner(outline_bounds(o), 2), xyz(cases[i].left, 100 - cases[i].top, 0)),
            0.05);
    }
    assert_near(fabs(outline_area(read_drawing(
                    write_svg_of("<g id='mine'><rect width='9' height='9'/></g><circle r='30'/>"),
                    (svg_choice){"mine"}))),
                81, 1e-9);
    const char *const faults[][2] = {
        {"<path d='M1 2L3'/>", "a.svg:3: the points"},
        {"<g>", "not sound XML"},
        {"<line x2='9'/><path d='M0 5H9'/>", "a.svg: its lines are straight and do not meet"},
        {"<text>a</text>", "no path or shape"},
        {"<g id='a'><use xlink:href='#a'/><use xlink:href='#a'/></g>", "uses itself"}};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        fault error;
        assert_false(read_outline(bench_memory, write_svg_of(faults[i][0]), (svg_choice){0},
                                  (page){0}, &(outline){0}, &error));
        assert_says(error.message, faults[i][1]);
    }
}

static double area_of(const char *contents, bool is_whole) {
    return fabs(outline_area(read_drawing(write_svg_of(contents), (svg_choice){NULL, is_whole})));
}

TEST(separate_segments_are_joined_in_any_order) {
    assert_near(area_of("<path d='M20 20l60 0m0 0l0 60m0 0l-60 0m0 0l0 -60'/>", false), 3600, 1e-9);
    assert_near(
        area_of("<line x1='20' y1='20' x2='80' y2='20'/><path d='M20 80H80'/><polyline "
                "points='20,20.2 20,80'/><g transform='translate(80 20)'><line y2='60'/></g>"
                "<line x2='100' y2='90'/>",
                false),
        3600, 1e-9);
    assert_near(
        area_of("<path d='M20 50A30 30 0 0 1 80 50'/><path d='M20 50A30 30 0 0 0 80 50'/>", false),
        900 * PI, 2);
    assert_near(area_of("<path d='M20 20H80M20 80H80M20 20V80'/>", false), 3600, 1e-9);
    const char *ring = ""; /* of segments that are shorter than the gap that may be joined */
    for (int i = 0; i < 600; i++) {
        double from = i * 7 % 600 * PI / 300, to = from + PI / 300;
        ring = TEXT("%sM%.4f %.4fL%.4f %.4f", ring, 50 + 10 * cos(from), 50 + 10 * sin(from),
                    50 + 10 * cos(to), 50 + 10 * sin(to));
    }
    assert_near(area_of(TEXT("<path d='%s'/>", ring), false), 100 * PI, 0.02);
}

#define HOUSE                                                                                      \
    "<path d='M10 50L50 10L90 50V90H10Z'/>\n<rect id='door' x='35' y='55' width='30' "             \
    "height='35'/>"

TEST(the_whole_drawing_is_all_that_is_painted) {
    unsigned warnings = warning_count();
    assert_near(area_of(HOUSE, false), 1050, 1e-9);
    assert_near(
        area_of("<rect width='100' height='100'/><path d='M1 1H99V95H1Z' fill='none'/>" HOUSE,
                true) /
            4800,
        1, 0.01);
    assert_near(
        area_of("<rect x='10' y='10' width='40' height='20'/><rect x='50' y='10' width='20' "
                "height='70'/>",
                true) /
            2200,
        1, 0.015);
    assert_near(area_of("<g style='fill: none; stroke: red; stroke-width: 5; font-size: 1in' "
                        "transform='scale(2)'>"
                        "<path d='M10 25H40M25 10V40'/></g>",
                        true) /
                    (1100 + 50 * PI),
                1, 0.01);
    assert_int_equal(warning_count(), warnings);
    assert_near(area_of("<circle cx='30' cy='30' r='20'/><circle cx='80' cy='80' r='9'/>", true) /
                    (400 * PI),
                1, 0.01);
    assert_int_equal(warning_count(), warnings + 1);
}

TEST(a_note_says_which_shape_was_taken) {
    write_svg_of(HOUSE);
    for (int is_whole = 0; is_whole < 2; is_whole++) {
        write_text(
            "scene.lua",
            one_body("", TEXT("shape = kn.box { size = { 1, 1, 1 } }, vertices = 100, cage = "
                              "kn.lattice { cells = "
                              "{ 2, 2, 2 } }, start = kn.sketch { file = 'a.svg', whole = %s }",
                              is_whole ? "true" : "false")));
        outcome baked = knead("bake scene.lua -o a.knb");
        assert_int_equal(baked.status, 0);
        if (is_whole) assert_null(strstr(baked.err, "topmost"));
        else
            assert_says(baked.err, "a.svg:4: note: of its 2 shapes, took the topmost that is not "
                                   "tiny: this <rect id=\"door\">");
    }
}

TEST(a_large_picture_in_an_svg_is_sound_but_endless_entities_are_not) {
    size_t size = 11 * MEGABYTE;
    char *picture = memset(NEW(bench_memory, char, size + 1), 'A', size);
    assert_near(
        area_of(TEXT("<image xlink:href='data:image/png;base64,%s'/><rect width='9' height='9'/>",
                     picture),
                false),
        81, 1e-9);
    const char *entities = "<!ENTITY e0 'ha'>", *groups = "";
    for (int i = 1; i < 40; i++)
        entities = TEXT("%s<!ENTITY e%d '&e%d;&e%d;'>", entities, i, i - 1, i - 1);
    for (int i = 0; i < 300; i++) groups = TEXT("<g>%s</g>", groups);
    fault error;
    assert_false(read_outline(
        bench_memory, write_text("a.svg", TEXT("<!DOCTYPE svg [%s]><svg id='&e39;'/>", entities)),
        (svg_choice){0}, (page){0}, &(outline){0}, &error));
    assert_says(error.message, "not sound XML");
    assert_false(read_outline(bench_memory, write_svg_of(groups), (svg_choice){0}, (page){0},
                              &(outline){0}, &error));
    assert_says(error.message, "over 256 deep");
}

TEST(a_picture_may_be_filled_or_an_open_line) {
    for (int is_line = 0; is_line < 2; is_line++) {
        static uint8_t pixels[200][300];
        for (int y = 0; y < 200; y++)
            for (int x = 0; x < 300; x++) {
                double radius = hypot(x - 169.5, y - 79.5);
                pixels[y][x] =
                    radius < 60 && !(is_line && (radius < 57 || (x > 170 && abs(y - 80) < 6)))
                        ? 20
                        : 250;
            }
        png_image picture = {
            .version = PNG_IMAGE_VERSION, .width = 300, .height = 200, .format = PNG_FORMAT_GRAY};
        assert_true(png_image_write_to_file(&picture, temporary("a.png"), 0, pixels, 0, NULL));
        outline o = read_drawing(temporary("a.png"), (svg_choice){0});
        assert_near(outline_area(o) / (900 * PI), 1, 0.02);
        assert_below(distance(box_center(outline_bounds(o)), xyz(60, 60, 0)), 0.5);
    }
}

TEST(an_exported_silhouette_comes_back_unchanged) {
    const char *body = "shape = kn.capsule { radius = 0.2, length = 1, rotation = { 30, 0, 20 }, "
                       "position = { 1, 2, 3 } }, position = { 0, 0, 7 }, rotation = { 0, 50, 0 }";
    vec_list rest = nodes_of(open_body("", body));
    assert_int_equal(knead("run scene.lua -o side.svg --view left").status, 0);
    assert_below(
        farthest_apart(
            nodes_of(open_body(
                "", TEXT("%s, start = kn.sketch { view = 'left', file = 'side.svg' }", body))),
            rest),
        1e-6);
}

RUN_TESTS(CASE(a_ball_fills_its_outline_from_any_camera),
          CASE(a_stroke_may_be_inside_concave_clockwise_shaky_and_overshoot),
          CASE(two_views_hold_at_once_with_the_volume),
          CASE(limbs_follow_their_own_part_of_a_stroke), CASE(a_stroke_that_cannot_serve_is_named),
          CASE(svg_shapes_have_their_known_areas_and_places),
          CASE(separate_segments_are_joined_in_any_order),
          CASE(the_whole_drawing_is_all_that_is_painted), CASE(a_note_says_which_shape_was_taken),
          CASE(a_large_picture_in_an_svg_is_sound_but_endless_entities_are_not),
          CASE(a_picture_may_be_filled_or_an_open_line),
          CASE(an_exported_silhouette_comes_back_unchanged))
