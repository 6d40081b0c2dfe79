/* Hands from trackers. They are built here by trigonometry, with other bones than our skeleton's.
 */
#include "support/testing.h"

enum {
    POINTS = 21,
    WRIST = 0,
    MIDDLE_TIP = 12,
    FRAMES = 4,
    INDEX_SPREAD = 10,
    RING_SPREAD = 14,
    LITTLE_SPREAD = 18
};

#define DEGREE (PI / 180)

static const int knuckle_sensors[4] = {4, 7, 11, 15};

typedef struct points {
    vec at[POINTS];
} points;

/* A right hand, 0.19 m long, whose palm faces +Z. Angles are in degrees. */
static points make_hand(double spread, double knuckle, double curl) {
    static const double knuckles[4][2] = {{0.028, 0.094},
                                          {0.006, 0.097},
                                          {-0.015, 0.091},
                                          {-0.033, 0.08}},
                        bones[4][3] = {{0.039, 0.023, 0.02},
                                       {0.044, 0.027, 0.022},
                                       {0.041, 0.025, 0.021},
                                       {0.031, 0.018, 0.018}},
                        fan[4] = {0.6, 0, -0.5, -1};
    points p = {{all(0), xyz(0.025, 0.02, 0.006), xyz(0.05, 0.045, 0.012), xyz(0.068, 0.068, 0.016),
                 xyz(0.08, 0.09, 0.02)}};
    for (size_t f = 0; f < 4; f++) {
        vec *own = p.at + 5 + 4 * f;
        own[0] = xyz(knuckles[f][0], knuckles[f][1], 0);
        for (int k = 0; k < 3; k++) {
            double bend = (knuckle + k * curl) * DEGREE, side = fan[f] * spread * DEGREE;
            own[k + 1] = add_scaled(
                own[k], xyz(sin(side) * cos(bend), cos(side) * cos(bend), sin(bend)), bones[f][k]);
        }
    }
    return p;
}

static vec joint_of(const kn_hand *hand, int joint) {
    return xyz(hand->joints[joint][0], hand->joints[joint][1], hand->joints[joint][2]);
}

TEST(a_knuckle_bends_from_the_palm_however_the_fingers_spread) {
    const double poses[][3] = {{41, 0, 0},  {0, 0, 0},   {30, -20, 0}, {30, -25, 20},
                               {25, 45, 0}, {0, 88, 80}, {10, 100, 40}};
    quat turn = quat_from_degrees(xyz(70, 200, -35));
    for (size_t i = 0; i < 2 * COUNT_OF(poses); i++) {
        const double *pose = poses[i / 2];
        points p = make_hand(pose[0], pose[1], pose[2]);
        float given[POINTS][3];
        for (int k = 0; k < 3 * POINTS;
             k++) /* every other hand is a left one, and is not said to be */
            given[k / 3][k % 3] =
                (float)rotate(turn, times(p.at[k / 3], xyz(i % 2 ? -1 : 1, 1, 1))).at[k % 3];
        kn_hand hand;
        kn_hand_def def = kn_default_hand_def();
        assert_int_equal(kn_hand_from_points(&hand, &def, given, POINTS, 0), KN_OK);
        for (int f = 0; f < 4; f++) {
            assert_near(hand.angles[knuckle_sensors[f]] / DEGREE, pose[1], 0.1);
            assert_near(hand.angles[knuckle_sensors[f] + 1] / DEGREE, pose[2], 0.1);
        }
    }
}

/* A far camera on +Z sees `height` metres from top to bottom. */
static vec in_picture(vec point, double height, double aspect) {
    return xyz(0.5 + point.x / (height * aspect), 0.5 - point.y / height,
               -point.z / (height * aspect));
}

TEST(a_host_turns_a_pictures_landmarks_into_metres) {
    points p = make_hand(20, 30, 25);
    float given[POINTS][5] = {0}; /* with visibility and presence */
    kn_hand hand;
    kn_hand_def def = kn_default_hand_def();
    assert_int_equal(kn_hand_from_image(&hand, &def, given, sizeof *given, 1), KN_ERROR_ARGUMENT);
    for (int k = 0; k < 3 * POINTS; k++)
        given[k / 3][k % 3] =
            (float)in_picture(add(p.at[k / 3], xyz(0.1, -0.1, 0)), 0.4, 16.0 / 9).at[k % 3];
    assert_int_equal(kn_hand_from_image(&hand, &def, given, sizeof *given, 0), KN_ERROR_ARGUMENT);
    assert_int_equal(kn_hand_from_image(&hand, &def, given, sizeof *given, 16.0f / 9), KN_OK);
    for (int i = 0; i < POINTS; i++)
        assert_below(distance(joint_of(&hand, i), add(p.at[i], xyz(0.1, -0.1, 0))), 0.002);
    assert_near(hand.angles[knuckle_sensors[3]] / DEGREE, 30, 0.1);
}

/* ---- Takes: at 10 frames a second, a hand moves right at 0.2 m/s ---- */

static vec true_place(double frame, int point) {
    return add(make_hand(20, 15, 10).at[point], xyz(0.02 * frame, 0, 0));
}

static vec seen_place(int frame, int point) {
    return in_picture(sub(true_place(frame, point), xyz(0, 0.1, 0)), 0.4, 4.0 / 3);
}

static const char *scene_of(const char *glove, const char *take) {
    return TEXT("local kn = require 'knead'\nreturn kn.scene { step = 0.05, bodies = { kn.puppet { "
                "radius = 1, vertices = 100, "
                "handles = { { position = { 0, 0, 0 } } }, shape = kn.sphere { radius = 1 } } "
                "},\ngloves = { kn.glove { %s source = kn.take "
                "{ file = 'take.csv', %s } } } }",
                glove, take);
}

static kn_hand hand_after(int steps, const char *text, const char *glove, const char *take) {
    write_text("take.csv", text);
    session s = open_scene(write_text("scene.lua", scene_of(glove, take)), NULL);
    advance(s, steps);
    return *kn_world_hand(s.world, 0);
}

static void assert_plays(const char *text, const char *glove, const char *take) {
    kn_hand hand = hand_after(3, text, glove, TEXT("rate = 10, %s", take));
    for (int i = 0; i < POINTS; i++)
        assert_below(distance(joint_of(&hand, i), true_place(1.5, i)), 0.002);
}

static const char *name_of_point(int point) {
    static const char *const fingers[] = {"THUMB", "INDEX_FINGER", "MIDDLE_FINGER", "RING_FINGER",
                                          "PINKY"},
                             *const joints[] = {"CMC", "MCP", "IP",  "TIP",
                                                "MCP", "PIP", "DIP", "TIP"};
    return point
               ? TEXT("%s_%s", fingers[(point - 1) / 4], joints[(point - 1) % 4 + 4 * (point > 4)])
               : "WRIST";
}

typedef enum naming { UNNAMED, FROM_0, FROM_1, BY_NAME, BY_COLUMN } naming;

/* Column i holds coordinate `stride * i` of the 63. */
static const char *headings(naming style, int stride, const char *prefix) {
    const char *text = "";
    for (int i = 0; i < 3 * POINTS; i++) {
        int point = i * stride % 63 / 3, axis = 'x' + i * stride % 3;
        text = TEXT("%s,%s%s", text, prefix,
                    style == FROM_0    ? TEXT("%c%d", axis, point)
                    : style == FROM_1  ? TEXT("lm%d%c", point + 1, axis - 'a' + 'A')
                    : style == BY_NAME ? TEXT("%s.%c", name_of_point(point), axis)
                                       : TEXT("%d", i));
    }
    return text;
}

static const char *cells(int frame, int stride, double factor) {
    const char *text = "";
    for (int i = 0; i < 3 * POINTS; i++)
        text = TEXT("%s,%.6f", text,
                    factor * seen_place(frame, i * stride % 63 / 3).at[i * stride % 3]);
    return text;
}

#define WEBCAM "aspect = 4 / 3"

TEST(a_row_for_each_frame_may_have_labels_any_order_and_zeros) {
    for (naming style = UNNAMED; style <= BY_COLUMN; style++) {
        int stride = style == UNNAMED || style == BY_COLUMN ? 1 : 10;
        const char *text =
            style == UNNAMED ? "" : TEXT("gesture%s,class\n", headings(style, stride, ""));
        for (int frame = 0; frame < FRAMES; frame++)
            text = TEXT("%sopen hand%s,3\n", text, cells(frame, stride, frame != 1));
        assert_plays(text, "", WEBCAM);
    }
}

TEST(a_row_for_each_landmark_may_have_two_hands_and_missing_frames) {
    for (int is_named = 0; is_named < 2; is_named++) {
        const char *text = "video,Frame,label,Hand,Landmark,X,Y,Z\n";
        for (int frame = 0; frame < FRAMES; frame += 1 + (frame == 1))
            for (int i = 0; i < 2 * POINTS; i++) {
                vec at = scale(seen_place(frame, i % POINTS), i < POINTS ? 1 : 0.5);
                if (i >= POINTS) at.x = 1 - at.x;
                text = TEXT("%sa.mp4,%d,wave,%s,%s,%.6f,%.6f,%.6f\n", text, frame + 7,
                            is_named ? (i < POINTS ? "Left" : "Right") : TEXT("%d", i < POINTS),
                            is_named ? name_of_point(i % POINTS) : TEXT("%d", i % POINTS), at.x,
                            at.y, at.z);
            }
        assert_plays(text, "hand = 'left',", is_named ? WEBCAM : WEBCAM ", track = 1");
        assert_says(bake_error(scene_of("", "track = 'third'")),
                    "it has no track 'third'; give one of '");
        write_text("take.csv", TEXT("%sa.mp4,10,1,0,0,0.5,#DIV/0!,0\n", text));
        assert_says(bake_error(scene_of("", "")), "take.csv:128: column 7 is '#DIV/0!'");
    }
}

TEST(a_glove_takes_the_columns_of_its_own_side) {
    const char *text =
        TEXT("frame%s%s\n", headings(BY_NAME, 1, "left_"), headings(BY_NAME, 1, "right_"));
    for (int frame = 0; frame < FRAMES; frame++)
        text = TEXT("%s%d%s%s\n", text, frame, cells(0, 1, 1), cells(frame, 1, 1));
    assert_plays(text, "", WEBCAM);
    assert_plays(text, "hand = 'left',", WEBCAM ", track = 'right'");
    kn_hand still = hand_after(3, text, "hand = 'left',", "rate = 10");
    assert_below(length(joint_of(&still, WRIST)), 1e-6);
}

TEST(a_pictures_coordinates_are_told_from_the_worlds) {
    const char *picture = TEXT("0%s\n", cells(0, 1, 1));
    kn_hand upright = hand_after(0, picture, "", "");
    assert_near(joint_of(&upright, MIDDLE_TIP).y, true_place(0, MIDDLE_TIP).y,
                0.01);            /* a little stretched, with no aspect */
    for (int i = 0; i < 2; i++) { /* scenes that set the file's own coordinates right */
        kn_hand kept = hand_after(0, picture, i ? "rotation = { 180, 0, 0 }," : "",
                                  i ? "" : "space = 'world'");
        assert_near(joint_of(&kept, MIDDLE_TIP).y, (i ? -1 : 1) * seen_place(0, MIDDLE_TIP).y,
                    1e-5);
    }
    const vec wrists[] = {all(0), xyz(0.3, 0.5, 0), xyz(0.2, 1.4, -0.4)};
    for (size_t i = 0; i < COUNT_OF(wrists); i++) {
        const char *text = "0";
        for (int k = 0; k < 3 * POINTS; k++)
            text = TEXT("%s,%.6f", text, add(true_place(0, k / 3), wrists[i]).at[k % 3]);
        kn_hand world = hand_after(0, text, "", "");
        assert_below(
            distance(joint_of(&world, MIDDLE_TIP), add(true_place(0, MIDDLE_TIP), wrists[i])),
            1e-5);
    }
    unsigned warnings = warning_count();
    hand_after(0, TEXT("0%s\n", cells(0, 10, 1)), "", "");
    assert_int_equal(warning_count(), warnings + 1);
    write_text("take.csv", TEXT("0%s\n", cells(0, 1, 0)));
    assert_says(bake_error(scene_of("", "")), "take.csv: it has no hand in any row");
}

TEST(in_23_columns_each_finger_has_its_angle_to_the_palm) {
    /* Flexion is negative, and the thumb's side positive. The fingers are at 17, -3, -10 and -22.
     */
    const char *row =
        "-20,-20,-20,-30,-40,-50,-30,17,-40,-50,-30,-3,-40,-50,-30,-10,-40,-50,-30,-22,0,0,0\n";
    kn_hand hand = hand_after(0, row, "", ""), gaps = hand_after(0, row, "", "spread = 'gaps'");
    assert_near(hand.angles[INDEX_SPREAD] / DEGREE, 20, 1e-4);
    assert_near(hand.angles[RING_SPREAD] / DEGREE, 7, 1e-4);
    assert_near(hand.angles[LITTLE_SPREAD] / DEGREE, 12, 1e-4);
    assert_near(gaps.angles[LITTLE_SPREAD] / DEGREE, 22, 1e-4);
}

RUN_TESTS(CASE(a_knuckle_bends_from_the_palm_however_the_fingers_spread),
          CASE(a_host_turns_a_pictures_landmarks_into_metres),
          CASE(a_row_for_each_frame_may_have_labels_any_order_and_zeros),
          CASE(a_row_for_each_landmark_may_have_two_hands_and_missing_frames),
          CASE(a_glove_takes_the_columns_of_its_own_side),
          CASE(a_pictures_coordinates_are_told_from_the_worlds),
          CASE(in_23_columns_each_finger_has_its_angle_to_the_palm))
