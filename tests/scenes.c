/* The animals get about, and only by pushing on something. */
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

RUN_TESTS(CASE(the_jellyfish_swims_crown_first), CASE(the_jellyfish_stays_put_without_water),
          CASE(the_worm_crawls_its_own_length), CASE(the_worm_stays_put_without_friction),
          CASE(the_snake_bends_and_slithers))
