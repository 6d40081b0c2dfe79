/* The parts that draw a frame and pack it. tests/pictures.c looks at whole pictures. */
#include "output/render/gif_frame.h"
#include "output/render/hand.h"
#include "output/render/props.h"
#include "output/render/raster.h"
#include "support/shell.h"
#include "support/testing.h"

#include <stdlib.h>

#define BOUNCE                                                                                     \
    one_body("duration = 0.5, gravity = { 0, -9.81, 0 }, colliders = { kn.ground {} }",            \
             "shape = kn.sphere { radius = 0.2 }, vertices = 800, cage = kn.fit { nodes = 60 }, "  \
             "position = { 0, 0.5, 0 }, velocity = { 1, 0, 0 }")

TEST(a_fan_of_triangles_covers_each_sample_once) {
    enum { SIDE = 32, SPOKES = 23 };
    vec places[1 + SPOKES] = {xyz(16.5, 16.5, 1)};
    for (int i = 0; i < SPOKES; i++)
        places[1 + i] =
            add_scaled(*places, xyz(cos(2 * PI * i / SPOKES), sin(2 * PI * i / SPOKES), 0), 40);
    float covers[SIDE * SIDE] = {0};
    for (uint32_t i = 0; i < SPOKES; i++) {
        float nearness[SIDE * SIDE] = {0};
        fill_triangle(&(raster){SIDE, SIDE, 0, nearness}, i,
                      (uint32_t[]){0, 1 + i, 1 + (i + 1) % SPOKES}, places);
        for (int k = 0; k < SIDE * SIDE; k++) covers[k] += nearness[k];
    }
    for (int k = 0; k < SIDE * SIDE; k++) assert_near(covers[k], 1, 1e-6);
}

TEST(a_reel_gives_any_frame_as_stepping_does_whatever_room_it_has) {
    session s = open_scene(write_text("scene.lua", BOUNCE), NULL);
    run_plan plan = {kn_default_world_def(s.blob)};
    vec_list stepped[7];
    size_t size = kn_world_save(s.world, NULL, 0);
    for (int frame = 0; frame < 7; frame++, advance(s, 5)) stepped[frame] = surface_of(s).points;
    const int order[] = {6, 0, 3, 3, 5, 1, 2, 6, 4};
    for (size_t room = 0; room < 20 * size; room = 4 * (room + size)) {
        reel r;
        assert_true(reel_open(&r, &plan, schedule_every(30, 5), room, &(fault){0}));
        for (size_t i = 0; i < COUNT_OF(order); i++) {
            session seen = s;
            seen.world = reel_seek(&r, order[i]);
            seen.body = kn_world_scene_body(seen.world, 0);
            assert_near(farthest_apart(surface_of(seen).points, stepped[order[i]]), 0, 0);
        }
        reel_close(&r);
    }
}

TEST(a_gif_frame_holds_only_the_rectangle_that_changed) {
    enum { WIDTH = 40, HEIGHT = 30 };
    gif_screen screen = new_gif_screen(bench_memory, WIDTH, HEIGHT);
    screen.colors[0] = (pixel){{0, 0, 0, 255}};
    screen.colors[1] = (pixel){{255, 255, 255, 255}};
    screen.color_count = 2;
    pixel pixels[HEIGHT][WIDTH];
    for (int i = 0; i < WIDTH * HEIGHT; i++) pixels[i / WIDTH][i % WIDTH] = screen.colors[0];
    gif_frame whole = pack_gif_frame(&screen, *pixels), none = pack_gif_frame(&screen, *pixels);
    assert_int_equal(whole.width * whole.height, WIDTH * HEIGHT);
    assert_int_equal(none.width * none.height, 1);
    pixels[5][20] = pixels[9][7] = screen.colors[1];
    gif_frame part = pack_gif_frame(&screen, *pixels);
    assert_memory_equal(((int[]){part.left, part.top, part.width, part.height}),
                        ((int[]){7, 5, 14, 5}), 4 * sizeof(int));
}

/* The stand-in for ffmpeg keeps a video's frames as they were drawn. */
TEST(a_gif_shows_what_was_drawn_on_any_count_of_threads) {
    write_text("scene.lua", BOUNCE);
    write_text("keep", "#!/bin/sh\nfor last; do :; done\ncat >\"${last#file:}\"\n");
    outcome o =
        run_shell("draw() { \"$BUILD/knead\" run scene.lua --size 240x180 --every 3 --camera "
                  "follow \"$@\"; };"
                  "draw -o a.gif --threads 1 && draw -o b.gif --threads 3 && cmp a.gif b.gif &&"
                  "ffmpeg -v error -nostdin -i a.gif -vsync 0 -f rawvideo -pix_fmt rgba shown &&"
                  "chmod +x keep && mv keep ffmpeg && PATH=\"$PWD:$PATH\" draw -o a.mp4");
    assert_int_equal(o.status, 0);
    bytes shown = contents_of("shown"), drawn = contents_of("a.mp4");
    assert_int_equal(drawn.size, 11 * 240 * 180 * 4);
    assert_int_equal(shown.size, drawn.size);
    double squares = 0, worst = 0;
    for (size_t i = 0; i < drawn.size; i++) {
        double miss = abs((uint8_t)shown.at[i] - (uint8_t)drawn.at[i]);
        squares += miss * miss;
        worst = greater(worst, miss);
    }
    assert_above(10 * log10(255.0 * 255 * 0.75 * (double)drawn.size / squares), 40); /* dB */
    assert_below(worst, 48);
}

TEST(a_collider_is_smooth_on_its_curves_and_sharp_at_its_edges) {
    session s = open_body("colliders = { kn.collider { shape = kn.cylinder { radius = 1, length = "
                          "2 }, vertices = 600 } }",
                          "shape = kn.sphere { radius = 1 }, vertices = 100, cage = kn.fit { nodes "
                          "= 20 }, position = { 9, 0, 0 }");
    stage drawn = {0};
    add_collider_shape(&drawn, s.world, kn_world_scene_collider(s.world, 0));
    assert_below(drawn.vertices.count, drawn.triangles.count); /* its faces share them */
    for (uint32_t i = 0; i < drawn.vertices.count; i++) {
        stage_vertex v = drawn.vertices.at[i];
        vec side = normalize(times(v.place, xyz(1, 0, 1))), end = xyz(0, v.place.y > 0 ? 1 : -1, 0);
        assert_above(greater(dot(v.normal, side), dot(v.normal, end)), cos(5 * PI / 180));
    }
    arena_free(&drawn.memory);
}

static mesh draw_hand(const kn_hand *hand) {
    stage drawn = {0};
    mesh m = {0};
    add_hand(&drawn, hand);
    for (uint32_t i = 0; i < drawn.vertices.count; i++)
        PUSH(bench_memory, m.points, drawn.vertices.at[i].place);
    for (uint32_t i = 0; i < drawn.triangles.count; i++) {
        const uint32_t *t = drawn.triangles.at[i].corner;
        PUSH(bench_memory, m.triangles, (triangle){{t[0], t[1], t[2]}});
    }
    arena_free(&drawn.memory);
    return m;
}

TEST(a_hand_is_one_skin_round_its_joints) {
    for (int i = 0; i < 4; i++) {
        kn_hand hand;
        kn_hand_def def = kn_default_hand_def();
        def.is_left = i % 2;
        float angles[KN_SENSOR_COUNT];
        for (int k = 0; k < KN_SENSOR_COUNT; k++) angles[k] = i < 2 ? 0.2f : 0.7f;
        assert_int_equal(kn_hand_from_angles(&hand, &def, angles, KN_SENSOR_COUNT), KN_OK);
        mesh m = draw_hand(&hand);
        assert_int_equal(mesh_shells(bench_memory, &m).all.count, 1);
        assert_between(mesh_volume(&m), 300e-6, 600e-6); /* a hand and wrist are about 0.45 l */
        mesh_index index = index_mesh(bench_memory, &m);
        for (int k = 0; k < KN_JOINT_COUNT; k++) {
            mesh_spot skin = nearest_on_mesh(&index, vec_of(hand.joints[k]), 1);
            facet f = facet_at(&m, skin.triangle);
            assert_above(dot(sub(skin.point, vec_of(hand.joints[k])), normalize(facet_area(&f))),
                         0.005);
        }
    }
    assert_int_equal(draw_hand(&(kn_hand){0}).points.count, 0);
}

RUN_TESTS(CASE(a_fan_of_triangles_covers_each_sample_once),
          CASE(a_reel_gives_any_frame_as_stepping_does_whatever_room_it_has),
          CASE(a_gif_frame_holds_only_the_rectangle_that_changed),
          CASE(a_gif_shows_what_was_drawn_on_any_count_of_threads),
          CASE(a_collider_is_smooth_on_its_curves_and_sharp_at_its_edges),
          CASE(a_hand_is_one_skin_round_its_joints))
