/* The animals get about, and only by pushing on something. */
#include "support/ledger.h"
#include "support/testing.h"

static vec travel_in_ten_seconds(session s) {
    vec start = center_of(s);
    advance(s, (int)round(10 / kn_blob_scene(s.blob)->step));
    assert_int_equal(kn_world_describe(s.world)->reset_count, 0);
    return sub(center_of(s), start);
}

static double on_the_level(vec v) {
    return hypot(v.x, v.z);
}

TEST(the_jellyfish_swims_crown_first) {
    const double bell_diameter = 1;
    session s = open_scene("scenes/jellyfish.lua", NULL);
    assert_near(s.info->node_count, 854, 40);
    assert_above(dot(travel_in_ten_seconds(s), xyz(sin(PI / 9), cos(PI / 9), 0)),
                 2 * bell_diameter);
}

TEST(the_jellyfish_stays_put_without_water) {
    assert_below(length(travel_in_ten_seconds(open_scene("scenes/jellyfish.lua", "water=false"))),
                 1e-3);
}

TEST(the_worm_crawls_its_own_length) {
    session s = open_scene("scenes/worm.lua", NULL);
    double own_length = box_size(bounds_of(surface_of(s).points)).x;
    assert_near(s.info->node_count, 470, 25);
    assert_above(travel_in_ten_seconds(s).x, own_length);
}

TEST(the_worm_stays_put_without_friction) {
    assert_below(on_the_level(travel_in_ten_seconds(open_scene("scenes/worm.lua", "friction=0"))),
                 1e-3);
}

TEST(the_snake_bends_and_slithers) {
    session s = open_scene("scenes/snake.lua", NULL);
    assert_above(travel_in_ten_seconds(s).x, 2);
    assert_below(box_size(bounds_of(nodes_of(s))).y, 0.2);
    assert_above(box_size(bounds_of(nodes_of(s))).z, 0.3);
}

TEST(the_keyed_doll_bounces_as_the_plain_one_does) {
    session plain = open_scene("scenes/doll.lua", NULL), keyed = plain;
    keyed.body = kn_world_scene_body(plain.world, 1);
    assert_near(plain.info->tet_count, 900, 100);
    advance(plain, 204);
    assert_above(bounds_of(surface_of(plain).points).low.y, 0.1);
    assert_below(distance(sub(center_of(keyed), center_of(plain)), xyz(1.2, 0, 0)), 1e-3);
    assert_below(bounds_of(surface_of(keyed).points).high.y,
                 bounds_of(surface_of(plain).points).high.y - 0.05); /* its ears are down */
}

TEST(the_cantilever_nears_beam_theory) {
    session s = open_scene("scenes/cantilever.lua", "nodes=4000");
    advance(s, 300);
    assert_between(-0.5 - bounds_of(surface_of(s).points).low.y, 0.35, 0.41);
}

TEST(the_bars_meet_at_each_key) {
    session linear = open_scene("scenes/bar.lua", NULL), physical = linear;
    physical.body = kn_world_scene_body(linear.world, 1);
    advance(linear, 90);
    assert_below(distance(sub(center_of(physical), center_of(linear)), xyz(2, 0, 0)), 0.01);
}

TEST(the_face_comes_back_and_the_moai_does_not) {
    session face = open_scene("scenes/face.lua", NULL), moai = open_scene("scenes/moai.lua", NULL);
    vec_list rest = surface_of(face).points;
    advance(face, 75);
    assert_above(farthest_apart(surface_of(face).points, rest), 0.015);
    advance(face, 225);
    assert_below(farthest_apart(surface_of(face).points, rest), 1e-6);
    advance(moai, 420);
    assert_near(bounds_of(surface_of(moai).points).high.z, 0.095, 0.01); /* the nose */
}

TEST(the_crowds_are_stored_once_and_meet) {
    static const char *const names[] = {"scenes/swarm.lua", "scenes/worms.lua"};
    for (int i = 0; i < 2; i++) {
        session s = open_scene(names[i], "count=20");
        assert_int_equal(kn_blob_scene(s.blob)->model_count, 1);
        uint32_t contacts = 0;
        for (int step = 0; step < 900; step++) {
            kn_world_step(s.world);
            contacts += kn_world_read_contacts(s.world, NULL, 0, 0);
        }
        assert_above(contacts, 100);
        assert_int_equal(kn_world_describe(s.world)->reset_count, 0);
    }
}

/* Along +Z from the middle of the heart's left chamber. */
static double chamber_radius(session s) {
    kn_hit hit = {sizeof hit};
    kn_world_cast_ray(s.world, xyz(0, -0.1, 0).at, (float[]){0, 0, 1}, 1, &hit);
    return hit.distance;
}

TEST(the_heart_wrings_itself_and_empties) {
    session s = open_scene("scenes/heart.lua", NULL);
    vec_list rest = nodes_of(s);
    double full = chamber_radius(s), along = 0, round = 0;
    advance(s, 32);
    vec_list now = nodes_of(s);
    for (uint32_t i = 0; i < rest.count; i++) {
        if (rest.at[i].y > -0.35) continue;
        along += rest.at[i].x * now.at[i].x + rest.at[i].z * now.at[i].z;
        round += cross(rest.at[i], now.at[i]).y;
    }
    assert_above(fabs(atan2(round, along)), 10 * PI / 180);
    assert_below(chamber_radius(s), 0.8 * full);
}

TEST(the_intestine_passes_its_ball) {
    session ball = body_at(open_scene("scenes/intestine.lua", NULL), 1);
    advance(ball, 300);
    assert_between(center_of(ball).x, -0.2, 0.8);
    advance(ball, 300);
    assert_above(center_of(ball).x, 1);
}

TEST(the_toys_stay_in_their_bowl_keep_their_volumes_and_sleep) {
    session s = open_scene("scenes/toys.lua", "count=6");
    assert_below(run_until_asleep(s, 10), 10);
    for (uint32_t i = 0; i < 6; i++) {
        session toy = body_at(s, i);
        assert_below(on_the_level(center_of(toy)), 0.2);
        assert_between(center_of(toy).y, 0.03, 0.2);
        assert_near(sums_of(toy).volume / toy.info->volume, 1, 0.05);
    }
}

TEST(the_trained_creatures_set_off) {
    session piglet = open_scene("scenes/walker.lua", NULL),
            fish = open_scene("scenes/fish.lua", NULL);
    advance(piglet, 150);
    advance(fish, 150);
    assert_above(center_of(piglet).z, 0.4);
    assert_above(center_of(fish).x, 0.7);
}

RUN_TESTS(CASE(the_trained_creatures_set_off),
          CASE(the_toys_stay_in_their_bowl_keep_their_volumes_and_sleep),
          CASE(the_jellyfish_swims_crown_first), CASE(the_jellyfish_stays_put_without_water),
          CASE(the_worm_crawls_its_own_length), CASE(the_worm_stays_put_without_friction),
          CASE(the_snake_bends_and_slithers), CASE(the_keyed_doll_bounces_as_the_plain_one_does),
          CASE(the_cantilever_nears_beam_theory), CASE(the_bars_meet_at_each_key),
          CASE(the_face_comes_back_and_the_moai_does_not),
          CASE(the_crowds_are_stored_once_and_meet), CASE(the_heart_wrings_itself_and_empties),
          CASE(the_intestine_passes_its_ball))
