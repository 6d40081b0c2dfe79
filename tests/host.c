/* What a host does through knead.h. */
#include "support/everything.h"
#include "support/testing.h"
#include "support/wriggle.h"

#include <stdlib.h>

static session open_beam(const char *fields) {
    tet_mesh beam = make_beam(7, 3, 3, xyz(4, 1, 1));
    return open_body("", TEXT("%s, %s", cage_field(&beam), fields));
}

TEST(bodies_come_and_go) {
    session s = open_beam("");
    kn_body_def def = kn_default_body_def(s.model);
    kn_body_id ids[40];
    for (int i = 0; i < 40; i++) {
        def.position[2] = i;
        ids[i] = kn_body_spawn(s.world, &def, NULL);
    }
    assert_int_equal(kn_body_remove(s.world, ids[7]), KN_OK);
    kn_body_id reused = kn_body_spawn(s.world, &def, NULL);
    assert_non_null(kn_body_model(s.world, reused));
    assert_int_equal(kn_body_remove(s.world, ids[7]), KN_ERROR_NO_BODY);
    assert_int_equal(kn_body_remove(s.world, (kn_body_id){0}), KN_ERROR_NO_BODY);
    assert_int_equal(kn_world_describe(s.world)->body_count, 41);
    advance(s, 3);
    s.body = ids[30];
    assert_below(distance(center_of(s), xyz(2, 0.5, 30.5)), 1e-5);
}

TEST(bodies_that_differ_only_in_placement_share_a_model) {
    session s = open_scene(
        write_text("scene.lua",
                   "local kn, bodies = require 'knead', {}\n"
                   "for i = 1, 6 do bodies[i] = kn.body { shape = kn.sphere { radius = 1 }, cage = "
                   "kn.fit { nodes = 30 },"
                   "  position = { 3 * i, 0, 0 }, time_offset = i, color = { i / 6, 0, 0 },"
                   "  pins = { function(x) return x < (i < 6 and 0 or 0.5) end } } end\n"
                   "return kn.scene { bodies = bodies }"),
        NULL);
    assert_int_equal(kn_blob_scene(s.blob)->model_count, 2);
    assert_int_equal(kn_blob_find_body(s.blob, "body3"), 2);
    assert_near(kn_blob_body(s.blob, 2)->position[0], 9, 0);
    assert_int_equal(kn_blob_body(s.blob, 5)->color[0], 255);
}

TEST(output_is_strided_and_touches_nothing_else) {
    session s = open_beam("position = { 1e7, 0, 0 }");
    enum { STRIDE = 29, NORMAL_AT = 15 };
    size_t size = (size_t)s.info->vertex_count * STRIDE;
    char *buffer = memset(NEW(bench_memory, char, size), 0x55, size);
    kn_output output = kn_default_output(buffer + 1);
    output.normals = buffer + NORMAL_AT;
    output.position_stride = output.normal_stride = STRIDE;
    output.origin[0] = 1e7;
    assert_int_equal(kn_body_read_vertices(s.world, s.body, &output), KN_OK);
    mesh near_origin = surface_of(open_beam(""));
    for (size_t i = 0; i < s.info->vertex_count; i++) {
        const char *item = buffer + i * STRIDE;
        float p[3], n[3];
        memcpy(p, item + 1, sizeof p);
        memcpy(n, item + NORMAL_AT, sizeof n);
        assert_below(distance(xyz(p[0], p[1], p[2]), near_origin.points.at[i]), 1e-6);
        assert_near(length(xyz(n[0], n[1], n[2])), 1, 1e-6);
        assert_true(item[0] == 0x55 && item[13] == 0x55 && item[14] == 0x55 && item[27] == 0x55);
    }
    output.position_stride = 8;
    assert_int_equal(kn_body_read_vertices(s.world, s.body, &output), KN_ERROR_ARGUMENT);
}

TEST(forces_give_their_impulse_once) {
    session s = open_beam("");
    kn_body_apply_force(s.world, s.body, (float[]){6000, 0, 0});
    kn_body_apply_node_force(s.world, s.body, 5, (float[]){0, 1200, 0});
    kn_body_apply_force_at(s.world, s.body, (float[]){0, 0, 2400}, (double[]){4, 1, 1}, 1);
    kn_body_apply_force_at(s.world, s.body, (float[]){0, 0, 2400}, (double[]){9, 9, 9}, 0);
    advance(s, 10);
    assert_below(distance(scale(velocity_of(s), s.info->mass), xyz(100, 20, 80)), 0.01);
}

TEST(a_pin_carries_the_body_and_lets_go) {
    session s =
        open_beam("material = kn.soft { iterations = 20, damping = 30 },"
                  "pins = { kn.pin { name = 'root', where = function(x) return x < 1.5 end } }");
    vec_list rest = nodes_of(s);
    uint32_t pin = kn_model_find_pin(s.model, "root");
    for (int i = 1; i <= 100; i++) {
        float half = (float)(PI / 4 * i / 100);
        kn_body_move_pin(s.world, s.body, pin, (double[]){0.1 * i, 0, 0},
                         (float[]){0, 0, sinf(half), cosf(half)});
        advance(s, 1);
    }
    advance(s, 900);
    vec_list now = nodes_of(s);
    for (uint32_t i = 0; i < now.count; i++)
        assert_below(distance(now.at[i], xyz(10 - rest.at[i].y, rest.at[i].x, rest.at[i].z)),
                     rest.at[i].x < 1.5 ? 1e-5 : 0.02);
    kn_body_release_pin(s.world, s.body, pin);
    kn_body_apply_force(s.world, s.body, (float[]){0, 0, 240000});
    advance(s, 5);
    assert_near(velocity_of(s).z, 1, 0.01);
}

static float ratio_of(session s) {
    float *fibers = NEW(bench_memory, float, 4 * (size_t)s.info->node_count);
    kn_body_read_fibers(s.world, s.body, 0, fibers, 0);
    return fibers[3];
}

TEST(gain_and_tempo_act_at_once_and_without_a_jump) {
    session s = open_beam(WRIGGLE);
    uint32_t muscle = kn_model_find_muscle(s.model, "wriggle");
    advance(s, 6);
    kn_body_set_muscle_tempo(s.world, s.body, muscle, 0);
    advance(s, 20);
    assert_near(ratio_of(s), wriggle(all(0), 0.1).column[0].x, 1e-4);
    kn_body_set_muscle_tempo(s.world, s.body, muscle, 2);
    kn_body_set_muscle_gain(s.world, s.body, muscle, -0.5f);
    advance(s, 4);
    assert_near(ratio_of(s), pow(wriggle(all(0), 0.2).column[0].x, -0.5), 1e-4);

    session late = open_beam("time_offset = 0.3, " WRIGGLE);
    advance(late, 1);
    assert_near(ratio_of(late), wriggle(all(0), 0.3).column[0].x, 1e-4);
}

TEST(bad_arguments_change_nothing) {
    session s = open_beam(WRIGGLE), untouched = reopen(s, KN_ISA_BEST, (kn_threads){0});
    const float bad[3] = {NAN, 0, 0}, good[3] = {1, 0, 0};
    const kn_status results[] = {
        kn_body_apply_force(s.world, s.body, bad),
        kn_body_apply_force(s.world, s.body, NULL),
        kn_body_apply_node_force(s.world, s.body, s.info->node_count, good),
        kn_body_apply_force_at(s.world, s.body, good, (double[]){0, INFINITY, 0}, 1),
        kn_body_move_pin(s.world, s.body, 0, (double[]){0, 0, 0}, NULL),
        kn_body_set_muscle_gain(s.world, s.body, 1, 1),
        kn_body_set_muscle_gain(s.world, s.body, 0, NAN),
        kn_body_set_muscle_tempo(s.world, s.body, 0, 1e9f),
        kn_body_read_nodes(s.world, s.body, NULL)};
    for (size_t i = 0; i < COUNT_OF(results); i++) assert_int_equal(results[i], KN_ERROR_ARGUMENT);
    kn_error error;
    kn_body_def def = kn_default_body_def(s.model);
    def.rotation[3] = 0;
    assert_int_equal(kn_body_spawn(s.world, &def, &error).generation, 0);
    assert_says(error.message, "rotation");
    advance(s, 5);
    advance(untouched, 5);
    assert_near(farthest_apart(nodes_of(s), nodes_of(untouched)), 0, 0);
}

TEST(a_body_that_blows_up_is_put_back) {
    session s = open_beam("");
    vec_list rest = nodes_of(s);
    assert_int_equal(kn_body_apply_node_force(s.world, s.body, 0, (float[]){1e29f, 0, 0}), KN_OK);
    advance(s, 3);
    assert_int_equal(kn_world_describe(s.world)->reset_count, 1);
    assert_below(farthest_apart(nodes_of(s), rest), 1e-4);
}

typedef struct ledger {
    int allowed, calls;
    size_t held;
} ledger;

static void *lend(void *user, size_t size, size_t alignment) {
    ledger *l = user;
    void *memory = NULL;
    if (l->calls++ >= l->allowed || posix_memalign(&memory, alignment, size) != 0) return NULL;
    l->held += size;
    return memset(memory, 0xcd, size);
}

static void take_back(void *user, void *memory, size_t size) {
    ((ledger *)user)->held -= size;
    free(memory);
}

static void fail_each_allocation(session s) {
    advance(s, 5);
    s = body_at(s, 0);
    for (ledger l = {0};; l = (ledger){.allowed = l.allowed + 1}) {
        kn_allocator allocator = {lend, take_back, &l};
        kn_error error = {0};
        kn_blob *blob = kn_blob_load(s.file.at, s.file.size, &allocator, &error);
        kn_world_def def = kn_default_world_def(blob);
        def.allocator = allocator;
        session own = s;
        own.world = blob ? kn_world_create(&def, &error) : NULL;
        if (own.world) {
            advance(own, 5);
            assert_near(farthest_apart(surface_of(own).points, surface_of(s).points), 0, 0);
            assert_int_equal(l.calls, l.allowed);
        } else {
            assert_int_equal(error.status, KN_ERROR_MEMORY);
        }
        kn_world_destroy(own.world);
        kn_blob_destroy(blob);
        assert_int_equal(l.held, 0);
        if (error.status == KN_OK) break;
    }
}

TEST(any_allocation_may_fail_and_a_step_makes_none) {
    fail_each_allocation(open_beam("pins = { function(x) return x == 0 end }, " WRIGGLE));
    fail_each_allocation(open_every_meeting(3, "kn.elastic {}"));
    fail_each_allocation(open_every_weave(2, ""));
    fail_each_allocation(open_every_rig(2, "kn.soft {}"));
    fail_each_allocation(open_every_puppet(99, "mode = 'anchored'"));
}

TEST(a_struct_from_a_newer_header_is_read_as_far_as_known) {
    session s = open_beam("");
    struct {
        kn_body_def def;
        char more[32];
    } newer = {kn_default_body_def(s.model), {0}};
    newer.def.size = sizeof newer;
    assert_int_not_equal(kn_body_spawn(s.world, &newer.def, NULL).generation, 0);
    newer.def.size = 0;
    assert_int_equal(kn_body_spawn(s.world, &newer.def, NULL).generation, 0);
}

RUN_TESTS(CASE(bodies_come_and_go), CASE(bodies_that_differ_only_in_placement_share_a_model),
          CASE(output_is_strided_and_touches_nothing_else), CASE(forces_give_their_impulse_once),
          CASE(a_pin_carries_the_body_and_lets_go),
          CASE(gain_and_tempo_act_at_once_and_without_a_jump), CASE(bad_arguments_change_nothing),
          CASE(a_body_that_blows_up_is_put_back),
          CASE(any_allocation_may_fail_and_a_step_makes_none),
          CASE(a_struct_from_a_newer_header_is_read_as_far_as_known))
