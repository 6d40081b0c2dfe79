/* What an engine keeps track of: ids, lifetimes, buffers, bounds, tangents and events. */
#include "base/table.h"
#include "support/everything.h"
#include "support/kinds.h"
#include "support/testing.h"

#include <stdlib.h>

typedef struct ids {
    kn_body_id body;
    kn_collider_id collider;
    kn_hold_id hold;
} ids;

static ids add_things(session s) {
    kn_body_def body = kn_default_body_def(s.model);
    kn_collider_def ball = kn_default_collider_def(KN_SHAPE_SPHERE);
    body.user_data = ball.user_data = UINT64_MAX - 7;
    ids made = {kn_body_spawn(s.world, &body, NULL)};
    assert_int_equal(kn_collider_add(s.world, &ball, &made.collider), KN_OK);
    assert_int_equal(kn_body_grab(s.world, made.body, (double[3]){0}, 0, &made.hold), KN_OK);
    return made;
}

static int count_known(session s, ids some) {
    return (kn_body_model(s.world, some.body) != NULL) +
           (kn_collider_describe(s.world, some.collider) != NULL) +
           (kn_hold_read_force(s.world, some.hold, NULL) == KN_OK);
}

static bytes save(session s) {
    bytes saved = {.size = kn_world_save(s.world, NULL, 0)};
    kn_world_save(s.world, saved.at = NEW(bench_memory, char, saved.size), saved.size);
    return saved;
}

static void restore(session s, bytes saved) {
    assert_int_equal(kn_world_restore(s.world, saved.at, saved.size, NULL, NULL), KN_OK);
}

TEST(no_id_is_given_out_twice) {
    session s = open_crowd(ON_GROUND, brick(SOFT, ""));
    bytes saved = save(s);
    ids first = add_things(s);
    restore(s, saved);
    ids second = add_things(s);
    assert_int_equal(count_known(s, first), 0);
    assert_int_equal(count_known(s, second), 3);
    kn_world_reset(s.world, NULL);
    add_things(s);
    assert_int_equal(count_known(s, first) + count_known(s, second), 0);
    assert_non_null(kn_body_model(s.world, s.body));
}

TEST(another_world_takes_ids_only_with_a_state) {
    session s = open_crowd(ON_GROUND, brick(SOFT, "")),
            other = reopen(s, KN_ISA_BEST, (kn_threads){0});
    ids own = add_things(s), theirs = add_things(other),
        scene = {s.body, kn_world_scene_collider(s.world, 0)};
    assert_int_equal(count_known(other, own) + count_known(other, scene) + count_known(s, theirs),
                     0);
    restore(other, save(s));
    assert_int_equal(count_known(other, own) + count_known(other, scene), 5);
    assert_int_equal(count_known(other, theirs), 0);
    assert_non_null(kn_body_model(other.world, other.body));

    other.body = own.body;
    assert_int_equal(settings_of(other).user_data, UINT64_MAX - 7);
    assert_int_equal(kn_collider_describe(other.world, own.collider)->user_data, UINT64_MAX - 7);
    kn_body_id listed[2];
    assert_int_equal(kn_world_read_bodies(other.world, listed, 2), 2);
    assert_memory_equal(listed, ((kn_body_id[]){s.body, own.body}), sizeof listed);
}

/* A sanitizer would see a read of its bytes, and without one they are wiped. */
TEST(a_blob_may_go_before_its_bodies_and_its_worlds) {
    session s = open_every_meeting(3, "kn.soft {}"), guest = open_crowd(ON_GROUND, brick(SOFT, ""));
    void *copy = memcpy(malloc(s.file.size), s.file.at, s.file.size);
    kn_blob *blob = kn_blob_load(copy, s.file.size, NULL, NULL);
    kn_world_def def = kn_default_world_def(blob);
    kn_world *worlds[] = {kn_world_create(&def, NULL), guest.world};
    kn_body_def body = kn_default_body_def(kn_blob_body(blob, 0)->model);
    const kn_body_id doomed[] = {kn_world_scene_body(worlds[0], 0),
                                 kn_body_spawn(guest.world, &body, NULL)};
    for (int i = 0; i < 2; i++) kn_world_step(worlds[i]);
    kn_blob_destroy(blob);
    free(memset(copy, 0xff, s.file.size));
    for (uint32_t i = 0; i < 2; i++) {
        assert_int_equal(kn_body_wake(worlds[i], doomed[i]), KN_ERROR_NO_BODY);
        assert_int_equal(kn_world_read_bodies(worlds[i], NULL, 0), i);
        kn_world_hash(worlds[i]);
        kn_world_cast_ray(worlds[i], (double[]){0.1, 9, 0.1}, (float[]){0, -1, 0}, 99,
                          &(kn_hit){sizeof(kn_hit)});
        kn_world_step(worlds[i]);
        assert_int_equal(kn_world_describe(worlds[i])->body_count, i);
    }
    kn_world_destroy(worlds[0]);
}

TEST(a_buffer_that_a_cut_has_outgrown_is_left_alone) {
    session s = open_crowd(WEIGHTLESS, brick(SOFT, "cutting = { cuts = 1 }"));
    float *places = NEW(bench_memory, float, 3 * (size_t)s.info->most_vertices);
    kn_output output = kn_default_output(places);
    output.capacity = s.info->vertex_count;
    kn_blade blade = kn_default_blade();
    blade.point[0] = 0.21;
    assert_int_equal(kn_body_cut(s.world, s.body, &blade), KN_OK);
    assert_int_equal(kn_body_read_vertices(s.world, s.body, &output), KN_ERROR_NO_ROOM);
    assert_near(places[4], 0, 0);
    output.capacity = s.info->most_vertices;
    assert_int_equal(kn_body_read_vertices(s.world, s.body, &output), KN_OK);
}

TEST(a_grab_that_is_far_off_is_refused) {
    session s = open_crowd(WEIGHTLESS, brick(SOFT, ""));
    kn_hold_id hold;
    assert_int_equal(kn_body_grab(s.world, s.body, (double[]){100, 0, 0}, 1, &hold),
                     KN_ERROR_ARGUMENT);
    assert_int_equal(kn_body_grab(s.world, s.body, (double[]){0.5, 0, 0}, 0, &hold), KN_OK);
}

TEST(bounds_hold_the_drawn_mesh_closely) {
    run_shell("cp \"$ROOT/scenes/models/piglet.glb\" .");
    const session cases[] = {open_body("gravity = { 0, -9.81, 0 }, " ON_GROUND,
                                       "shape = kn.mesh { file = 'piglet.glb' }, animation = "
                                       "false, position = { 0, 0.5, 0 }, spin = { 200, 0, 90 }"),
                             open_every_weave(3, ""), open_every_puppet(300, "mode = 'sculpt'"),
                             open_every_rig(3, "kn.soft {}")};
    for (const session *s = cases; s < cases + COUNT_OF(cases); s++)
        for (int i = 0; i < 12; i++, advance(*s, 4)) {
            box drawn = bounds_of(surface_of(*s).points), given;
            assert_int_equal(kn_body_read_bounds(s->world, s->body, given.low.at, given.high.at),
                             KN_OK);
            for (int k = 0; k < 3; k++) {
                assert_between(drawn.low.at[k] - given.low.at[k], -1e-6,
                               0.5 * largest_of(box_size(drawn)));
                assert_between(given.high.at[k] - drawn.high.at[k], -1e-6,
                               0.5 * largest_of(box_size(drawn)));
            }
        }
}

/* On the tile, U runs along X and the image stands upright. */
TEST(tangents_follow_the_texture) {
    write_tile();
    session s = open_body("", "shape = kn.mesh { file = 'tile.obj' }, rotation = { 0, 0, 90 }");
    float vertices[64][10];
    assert_below(s.info->vertex_count, 64);
    kn_output output = kn_default_output(vertices);
    output.normals = vertices[0] + 3;
    output.position_stride = output.normal_stride = sizeof *vertices;
    kn_body_read_vertices(s.world, s.body, &output);
    assert_int_equal(kn_model_make_tangents(s.model, &output, vertices[0] + 6, sizeof *vertices),
                     KN_OK);
    for (uint32_t i = 0; i < s.info->vertex_count; i++) {
        vec tangent = vec_of(vertices[i] + 6);
        assert_below(distance(tangent, xyz(0, 1, 0)), 1e-4);
        assert_below(
            distance(scale(cross(vec_of(vertices[i] + 3), tangent), vertices[i][9]), xyz(-1, 0, 0)),
            1e-4);
    }
}

TEST(a_pair_begins_once_and_ends_once) {
    session s = open_crowd(ON_GROUND, TEXT("%s, %s", brick(ITERATED, "position = { 0, 0.01, 0 }"),
                                           brick(ITERATED, "position = { 0, 0.32, 0 }")));
    kn_world_def def = kn_default_world_def(s.blob);
    def.pair_room = 4;
    s.world = kn_world_create(&def, NULL);
    s = body_at(s, 0);
    kn_contact heard[4];
    int touching = 0;
    for (int step = 0; step < 300; step++) {
        if (step == 200) restore(s, save(s));
        advance(s, 1);
        uint32_t begun = kn_world_read_begun_contacts(s.world, heard, 4, sizeof *heard),
                 ended = kn_world_read_ended_contacts(s.world, NULL, 0, 0);
        touching += (int)begun - (int)ended;
        if (begun && heard->collider.generation) assert_above(heard->force[1], 0);
        if (step > 150) assert_int_equal(begun + ended, 0);
    }
    assert_int_equal(touching, 2);
    kn_body_id top = body_at(s, 1).body;
    kn_body_remove(s.world, top);
    advance(s, 1);
    assert_int_equal(kn_world_read_ended_contacts(s.world, heard, 4, sizeof *heard), 1);
    assert_memory_equal(&heard->other, &top, sizeof top);
    assert_near(heard->force[1] / (s.info->mass * 9.81), -1, 0.1);
    kn_world_destroy(s.world);
}

TEST(an_init_function_writes_only_the_size_that_it_is_given) {
    kn_body_def def;
    memset(&def, 0x55, sizeof def);
    kn_init_body_def(&def, offsetof(kn_body_def, scale));
    assert_int_equal(def.size, offsetof(kn_body_def, scale));
    assert_near(def.friction, 0.5, 0);
    assert_int_equal(def.user_data, 0x5555555555555555u);
}

RUN_TESTS(CASE(no_id_is_given_out_twice), CASE(another_world_takes_ids_only_with_a_state),
          CASE(a_blob_may_go_before_its_bodies_and_its_worlds),
          CASE(a_buffer_that_a_cut_has_outgrown_is_left_alone),
          CASE(a_grab_that_is_far_off_is_refused), CASE(bounds_hold_the_drawn_mesh_closely),
          CASE(tangents_follow_the_texture), CASE(a_pair_begins_once_and_ends_once),
          CASE(an_init_function_writes_only_the_size_that_it_is_given))
