/* Hands, and recordings of them. */
#include "support/testing.h"

enum { INDEX_MCP = 4, INDEX_PIP = 5, INDEX_DIP = 6, INDEX_KNUCKLE = 5, INDEX_TIP = 8, ROWS = 11 };

static vec joint_of(const kn_hand *hand, int joint) {
    return xyz(hand->joints[joint][0], hand->joints[joint][1], hand->joints[joint][2]);
}

static kn_hand posed(const float *angles, uint32_t count, bool is_left) {
    kn_hand hand;
    kn_hand_def def = kn_default_hand_def();
    def.is_left = is_left;
    assert_int_equal(kn_hand_from_angles(&hand, &def, angles, count), KN_OK);
    return hand;
}

TEST(a_finger_bends_as_a_chain_of_three_bones_and_never_backwards) {
    kn_hand flat = posed((float[22]){0}, 22, false),
            bent = posed((float[22]){[INDEX_MCP] = 0.5f, 0.9f, 0.6f}, 22, false);
    vec tip = joint_of(&flat, INDEX_KNUCKLE);
    const double turns[] = {0.5, 1.4, 2};
    for (int i = 0; i < 3; i++)
        tip = add_scaled(
            tip, xyz(0, cos(turns[i]), -sin(turns[i])),
            distance(joint_of(&flat, INDEX_KNUCKLE + i), joint_of(&flat, INDEX_KNUCKLE + i + 1)));
    assert_below(distance(joint_of(&bent, INDEX_TIP), tip), 1e-7);
    kn_hand left = posed((float[18]){[INDEX_MCP] = 0.5f, 0.9f}, 18, true),
            forced = posed((float[22]){[INDEX_PIP] = -1, -1}, 22, false);
    assert_below(distance(joint_of(&left, INDEX_TIP), times(tip, xyz(-1, 1, 1))), 1e-7);
    assert_memory_equal(forced.joints, flat.joints, sizeof flat.joints);
}

TEST(openxr_and_mediapipe_points_give_the_same_hand) {
    static const int openxr_of[21] = {1,  2,  3,  4,  5,  7,  8,  9,  10, 12, 13,
                                      14, 15, 17, 18, 19, 20, 22, 23, 24, 25};
    kn_hand source = posed((float[22]){[INDEX_MCP] = 0.5f, 0.9f, 0.6f}, 22, false), hands[2];
    float poses[26][8] = {0}; /* as in an XrHandJointLocationEXT, the places are not packed */
    for (int i = 0; i < 21; i++)
        memcpy(poses[openxr_of[i]], source.joints[i], sizeof source.joints[i]);
    kn_hand_def def = kn_default_hand_def();
    assert_int_equal(kn_hand_from_points(&hands[0], &def, source.joints, 21, 0), KN_OK);
    assert_int_equal(kn_hand_from_points(&hands[1], &def, poses, 26, sizeof *poses), KN_OK);
    for (int i = 0; i < 2; i++) {
        for (int joint = 0; joint < KN_JOINT_COUNT; joint++)
            assert_below(distance(joint_of(&hands[i], joint), joint_of(&source, joint)), 1e-8);
        assert_near(hands[i].angles[INDEX_PIP], 0.9, 1e-4);
    }
    assert_int_equal(kn_hand_from_points(hands, &def, poses, 25, 0), KN_ERROR_ARGUMENT);
}

static const char *take_scene(const char *fields) {
    return TEXT("local kn = require 'knead'\nreturn kn.scene { bodies = { kn.puppet { name = "
                "'clay', radius = 1, vertices = 100, shape = kn.sphere { radius = 1 } } },\n"
                "gloves = { kn.glove { source = kn.take { file = 'take.csv', %s }, puppets = { { "
                "name = 'clay', joints = { 'all' } } } } } }",
                fields);
}

typedef struct dialect {
    const char *head, *clock; /* the second is a format for the seconds, times `ticks` */
    double ticks, unit;
    int sensors;
    const char *between, *end, *fields;
} dialect;

/* For a second, at uneven times, the i-th of 22 sensors closes steadily to 40 + i degrees. */
static char *write_take(dialect d) {
    char *text = TEXT("%s", d.head);
    for (int row = 0; row < ROWS; row++) {
        double time = row / 10.0 + (*d.clock ? 0.03 * (row % 2) : 0);
        char lead[64];
        snprintf(lead, sizeof lead, d.clock, time * d.ticks);
        text = TEXT("%s%s", text, lead);
        for (uint32_t i = 0; i < KN_SENSOR_COUNT; i++) {
            if (d.sensors == 18 && strstr(kn_sensor_name(i), "_dip")) continue;
            text = TEXT("%s%s%.7f%s", text, i ? d.between : "", (40 + i) * time * d.unit,
                        d.sensors == 23 && i == INDEX_DIP ? TEXT("%s0", d.between) : "");
        }
        text = TEXT("%s%s", text, d.end);
    }
    write_text("take.csv", text);
    return text;
}

static void assert_closes(const char *fields) {
    session s = open_scene(write_text("scene.lua", take_scene(fields)), NULL);
    assert_int_equal(s.info->handle_count, KN_JOINT_COUNT);
    advance(s, 27);
    assert_near(kn_world_hand(s.world, 0)->angles[INDEX_PIP], 0.45 * 45 * PI / 180, 1e-5);
    assert_near(kn_world_hand(s.world, 0)->angles[21], 0.45 * 61 * PI / 180, 1e-5);
}

static const dialect plain = {"", "%.3f,", 1, 1, 22, ",", "\n", ""};

TEST(takes_play_alike_however_they_were_saved) {
    const dialect dialects[] = {
        plain,
        {"", "", 0, PI / 180, 18, "\t", "\r\n", "rate = 10"},
        {"", "2014 11 28 08 42 %.5f 1 ", 1, -PI / 180, 23, "  ", " \n", ""},
        {"\xef\xbb\xbfMy take\n\n", "\"12:00:%06.3f\",", 1, -1, 22, ", ", ",\n,,\n", ""},
        {"# a comment\n", "%.0f;", 1000, 1, 22, ";", "\n", "time_unit = 'ms'"},
    };
    for (size_t i = 0; i < COUNT_OF(dialects); i++) {
        write_take(dialects[i]);
        assert_closes(dialects[i].fields);
    }
    const char *text = write_take((dialect){"", "%.3f;", 1, 1, 22, ";", "\r\n", ""});
    uint16_t *wide = NEW(bench_memory, uint16_t, strlen(text) + 1);
    wide[0] = 0xfeff;
    for (size_t i = 0; text[i]; i++) wide[i + 1] = (uint16_t)(text[i] == '.' ? ',' : text[i]);
    write_bytes("take.csv", wide, 2 * strlen(text) + 2);
    assert_closes("");
}

TEST(columns_are_found_by_name_and_gaps_are_bridged) {
    write_text("take.csv",
               "Wrist side (deg),Time,Index PIP (deg)\n0,0,0\n,0.4,18\n30.5,0.5,NaN\n61,1,45\n");
    assert_closes("");
    write_text("take.csv", "a,b,c\n0,0,0\n45,61,1\n");
    assert_closes("time = 'c', time_unit = 's', columns = { index_pip = 'a', wrist_side = 2 }");
}

TEST(what_is_ambiguous_is_named) {
    const char *const cases[][2] = {
        {"index_pip,ring_pip\n0,0\n40,40\n", "no column of times"},
        {"time,index_pip\n0,0\n20,40\n", "may be milliseconds or frames"},
        {"time,index_pip\n0,0\n0.5,6\n", "degrees or radians"},
        {"time,index_pip\n0,-40\n0.5,40\n", "give `flexion`"},
        {"time,index_pip\n0,0\n0.5,240\n", "raw sensor values"},
        {"time,index_pip\n0.5,0\n0.1,40\n", "take.csv:3: its time goes back"},
        {"time,index_pip,ring_pip\n0,0,0\n0.5,open,40\n", "take.csv:3: column 2 is 'open'"},
        {"0,1,2\n0.5,3,4\n", "say which is which"},
        {"nothing here\n", "no rows of numbers"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_text("take.csv", cases[i][0]);
        assert_says(bake_error(take_scene("")), cases[i][1]);
    }
}

TEST(handles_ride_on_the_joints_until_a_host_takes_the_glove) {
    write_take(plain);
    session s = open_scene(write_text("scene.lua", take_scene("")), NULL);
    kn_hand handles, own = posed((float[22]){0}, 22, true);
    kn_output output = kn_default_output(handles.joints);
    advance(s, 30);
    kn_body_read_handles(s.world, s.body, &output);
    assert_below(
        distance(joint_of(&handles, INDEX_TIP), joint_of(kn_world_hand(s.world, 0), INDEX_TIP)),
        1e-6);
    assert_int_equal(kn_world_set_hand(s.world, 0, &own), KN_OK);
    advance(s, 1);
    kn_body_read_handles(s.world, s.body, &output);
    assert_below(distance(joint_of(&handles, INDEX_TIP), joint_of(&own, INDEX_TIP)), 1e-6);
    assert_int_equal(kn_world_set_hand(s.world, 1, &own), KN_ERROR_ARGUMENT);
}

TEST(a_closing_finger_contracts_a_muscle) {
    write_take(plain);
    tet_mesh beam = make_beam(5, 3, 3, xyz(2, 1, 1));
    session s = open_body("gloves = { kn.glove { source = kn.take { file = 'take.csv' }, muscles = "
                          "{ { body = 'bar', sensor = 'index_pip', angles = { 0, 90 } } } } }",
                          TEXT("name = 'bar', %s, muscles = { kn.muscle { fibers = { 1, 0, 0 }, "
                               "graph = kn.graph { along = function() return 0.64 end } } }",
                               cage_field(&beam)));
    advance(s, 400);
    assert_near(distance(nodes_of(s).at[0], nodes_of(s).at[4]), 2 * sqrt(0.64), 1e-3);
}

RUN_TESTS(CASE(a_finger_bends_as_a_chain_of_three_bones_and_never_backwards),
          CASE(openxr_and_mediapipe_points_give_the_same_hand),
          CASE(takes_play_alike_however_they_were_saved),
          CASE(columns_are_found_by_name_and_gaps_are_bridged), CASE(what_is_ambiguous_is_named),
          CASE(handles_ride_on_the_joints_until_a_host_takes_the_glove),
          CASE(a_closing_finger_contracts_a_muscle))
