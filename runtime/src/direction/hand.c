/* The VR Hand of Sato, Savchenko and Ohbuchi: a fixed skeleton that is posed afresh from a glove's
 * angles, so that it cannot drift. The skeleton is a right hand, and a left one is its mirror
 * image. */
#include "base/vector.h"

#define DEGREE 0.017453293f

enum {
    WRIST = 0,
    THUMB = 1,
    INDEX = 5,
    MIDDLE = 9,
    LITTLE = 17,
    PALM = 21,
    JOINTS_IN_A_FINGER = 4,
    MEDIAPIPE = 21,
    OPENXR = 26
};
enum { THUMB_ROLL, THUMB_MCP, THUMB_IP, THUMB_SPREAD, PALM_ARCH = 19, WRIST_FLEX, WRIST_SIDE };

/* In metres. */
static const struct finger {
    kn_vec knuckle;
    float bones[3];
    int mcp, spread; /* its first sensor, and the one between it and the finger before */
} fingers[] = {
    {{-0.024f, 0.088f, 0}, {0.043f, 0.025f, 0.020f}, 4, 10},
    {{-0.002f, 0.092f, 0}, {0.047f, 0.029f, 0.022f}, 7, 10},
    {{0.018f, 0.086f, 0}, {0.044f, 0.027f, 0.021f}, 11, 14},
    {{0.036f, 0.077f, 0}, {0.035f, 0.020f, 0.019f}, 15, 18},
};

const char *kn_joint_name(uint32_t joint) {
    static const char names[KN_JOINT_COUNT][12] = {
        "wrist",      "thumb_cmc",  "thumb_mcp",  "thumb_ip",   "thumb_tip",  "index_mcp",
        "index_pip",  "index_dip",  "index_tip",  "middle_mcp", "middle_pip", "middle_dip",
        "middle_tip", "ring_mcp",   "ring_pip",   "ring_dip",   "ring_tip",   "little_mcp",
        "little_pip", "little_dip", "little_tip", "palm"};
    return joint < KN_JOINT_COUNT ? names[joint] : NULL;
}

const char *kn_sensor_name(uint32_t sensor) {
    static const char names[KN_SENSOR_COUNT][16] = {
        "thumb_roll",    "thumb_mcp",  "thumb_ip",    "thumb_spread", "index_mcp",    "index_pip",
        "index_dip",     "middle_mcp", "middle_pip",  "middle_dip",   "index_spread", "ring_mcp",
        "ring_pip",      "ring_dip",   "ring_spread", "little_mcp",   "little_pip",   "little_dip",
        "little_spread", "palm_arch",  "wrist_flex",  "wrist_side"};
    return sensor < KN_SENSOR_COUNT ? names[sensor] : NULL;
}

typedef struct quaternion {
    float q[4];
} quaternion;

static quaternion rotated(quaternion frame, int axis, float angle) {
    kn_rotate_about_axis(frame.q, axis, angle);
    return frame;
}

static float within(float angle, float least_degrees, float most_degrees) {
    return kn_min(kn_max(angle, least_degrees * DEGREE), most_degrees * DEGREE);
}

/* Sets the three joints after the first. */
static void pose_bones(kn_vec *joints, quaternion frame, const float bones[3],
                       const float bends[3]) {
    for (int i = 0; i < 3; i++) {
        frame = rotated(frame, 0, -bends[i]);
        joints[i + 1] = kn_add(joints[i], kn_rotate_vec(frame.q, (kn_vec){0, bones[i], 0}));
    }
}

static void pose_skeleton(const float *angles, kn_vec joints[KN_JOINT_COUNT]) {
    quaternion palm =
        rotated(rotated((quaternion){{0, 0, 0, 1}}, 0, -within(angles[WRIST_FLEX], -70, 80)), 2,
                within(angles[WRIST_SIDE], -35, 35));
    joints[WRIST] = (kn_vec){0};
    joints[THUMB] = kn_rotate_vec(palm.q, (kn_vec){-0.022f, 0.022f, -0.008f});
    quaternion thumb = rotated(palm, 1, -0.6f * within(angles[THUMB_ROLL], -10, 130));
    thumb = rotated(rotated(thumb, 2, 28 * DEGREE + within(angles[THUMB_SPREAD], -15, 50)), 1,
                    -60 * DEGREE);
    pose_bones(
        joints + THUMB, thumb, (const float[]){0.044f, 0.033f, 0.027f},
        (const float[]){0, within(angles[THUMB_MCP], -5, 70), within(angles[THUMB_IP], -10, 90)});

    float fan = 0; /* towards the thumb */
    for (int i = 0; i < 4; i++) {
        const struct finger *f = &fingers[i];
        const float *own = angles + f->mcp;
        float spread = within(angles[f->spread], -8, 35),
              bends[3] = {within(own[0], -15, 100), within(own[1], 0, 115), within(own[2], 0, 90)};
        fan = i == 0 ? spread : i == 1 ? 0 : fan - spread;
        quaternion metacarpal = rotated(
            palm, 1, (i < 2 ? 0 : 0.2f * (float)(i - 1)) * within(angles[PALM_ARCH], 0, 60));
        kn_vec *knuckle = joints + INDEX + (size_t)JOINTS_IN_A_FINGER * i;
        *knuckle = kn_rotate_vec(metacarpal.q, f->knuckle);
        pose_bones(knuckle, rotated(metacarpal, 2, fan), f->bones, bends);
    }
}

static bool read_def(const kn_hand_def *given, kn_hand_def *def) {
    *def = kn_default_hand_def();
    return kn_read_sized(def, sizeof *def, given, KN_SIZE_THROUGH(kn_hand_def, scale)) &&
           kn_floats_within(def->position, 3, KN_MAX_DISTANCE) &&
           kn_normalize_rotation(def->rotation) && def->scale > 0 && def->scale <= 1e9f;
}

static void place(kn_hand *hand, const kn_hand_def *def, kn_vec joints[KN_JOINT_COUNT],
                  bool mirrors) {
    joints[PALM] = kn_scale(kn_add(joints[WRIST], joints[INDEX + JOINTS_IN_A_FINGER]), 0.5f);
    for (int i = 0; i < KN_JOINT_COUNT; i++) {
        if (mirrors) joints[i].x = -joints[i].x;
        kn_vec offset = kn_rotate_vec(def->rotation, kn_scale(joints[i], def->scale));
        memcpy(hand->joints[i],
               (float[]){def->position[0] + offset.x, def->position[1] + offset.y,
                         def->position[2] + offset.z},
               sizeof offset);
    }
}

static bool is_last_joint(uint32_t sensor) {
    for (int i = 0; i < 4; i++)
        if (sensor == (uint32_t)fingers[i].mcp + 2) return true;
    return false;
}

kn_status kn_hand_from_angles(kn_hand *hand, const kn_hand_def *def, const float *angles,
                              uint32_t count) {
    kn_hand_def own;
    if (!hand || !read_def(def, &own) || !angles || (count != 18 && count != KN_SENSOR_COUNT) ||
        !kn_floats_within(angles, count, 1e3))
        return KN_ERROR_ARGUMENT;
    float all[KN_SENSOR_COUNT];
    for (uint32_t i = 0; i < KN_SENSOR_COUNT; i++) /* one tendon bends a finger's last two joints */
        all[i] = count == 18 && is_last_joint(i) ? angles[-1] * 2 / 3 : *angles++;
    kn_vec joints[KN_JOINT_COUNT];
    pose_skeleton(all, joints);
    memcpy(hand->angles, all, sizeof all);
    place(hand, &own, joints, own.is_left);
    return KN_OK;
}

static float angle_between(kn_vec a, kn_vec b) {
    return kn_angle_of(kn_dot(a, b), kn_length(kn_cross(a, b)));
}

/* The bone that ends at a joint, which is not a knuckle. */
static kn_vec bone_to(const kn_vec *joints, int joint) {
    return kn_unit(kn_sub(joints[joint], joints[joint - 1]), (kn_vec){0});
}

/* Unit vectors: to the fingers, to the thumb's side, and out of the palm if it is a right hand's.
 */
typedef struct palm_frame {
    kn_vec along, across, out;
} palm_frame;

static palm_frame frame_of_palm(const kn_vec *joints) {
    palm_frame p = {kn_unit(kn_sub(joints[MIDDLE], joints[WRIST]), kn_axis(1))};
    p.across = kn_unit(kn_across(kn_sub(joints[INDEX], joints[LITTLE]), p.along),
                       kn_perpendicular(p.along));
    p.out = kn_cross(p.across, p.along);
    return p;
}

/* From the palm's plane. Leaning sideways by up to 45 degrees is spread, and adds nothing. */
static float knuckle_bend(const palm_frame *p, kn_vec bone) {
    float ahead = kn_dot(bone, p->along), aside = kn_dot(bone, p->across);
    float level = kn_sqrtf(ahead * ahead + kn_min(aside * aside, ahead * ahead));
    return kn_angle_of(ahead < 0 ? -level : level, kn_dot(bone, p->out));
}

/* A mirrored picture swaps the sides, so the points themselves must say which is the palm: the
 * thumb lies on that side, fingers curl to it, and no knuckle bends far back. Each clue counts
 * about its angle in radians. Only a hand that shows none of them goes by what it is said to be. */
static bool is_left_hand(const kn_vec *joints, const palm_frame *p, bool is_said_left) {
    const float word = 0.1f, farthest_back = 35 * DEGREE;
    float right =
        (is_said_left ? -word : word) +
        2 * kn_dot(kn_unit(kn_sub(joints[THUMB + 2], joints[WRIST]), (kn_vec){0}), p->out);
    for (int knuckle = INDEX; knuckle <= LITTLE; knuckle += JOINTS_IN_A_FINGER) {
        float bend = knuckle_bend(p, bone_to(joints, knuckle + 1));
        right += bend - kn_min(kn_max(bend, -farthest_back), farthest_back);
        for (int i = knuckle + 1; i < knuckle + 3; i++)
            right += kn_dot(kn_cross(bone_to(joints, i), bone_to(joints, i + 1)), p->across);
    }
    return right < 0;
}

static void measure_and_place(kn_hand *hand, const kn_hand_def *def,
                              kn_vec joints[KN_JOINT_COUNT]) {
    palm_frame palm = frame_of_palm(joints);
    float side = is_left_hand(joints, &palm, def->is_left) ? -1.0f : 1.0f;
    memset(hand->angles, 0, sizeof hand->angles);
    for (int finger = 0; finger < 5; finger++) {
        int knuckle = THUMB + JOINTS_IN_A_FINGER * finger;
        float *own = hand->angles + (finger ? fingers[finger - 1].mcp : 0);
        if (finger) own[0] = side * knuckle_bend(&palm, bone_to(joints, knuckle + 1));
        for (int i = 1; i < 3; i++)
            own[i] = angle_between(bone_to(joints, knuckle + i), bone_to(joints, knuckle + i + 1));
    }
    place(hand, def, joints, false);
}

static bool read_points(const void *points, uint32_t count, size_t stride,
                        kn_vec joints[KN_JOINT_COUNT]) {
    if (!points || (count != MEDIAPIPE && count != OPENXR) ||
        !kn_settle_stride(&stride, sizeof(kn_vec)))
        return false;
    for (size_t i = 0; i < MEDIAPIPE; i++) {
        /* OpenXR starts with the palm, and has four metacarpals more. */
        size_t own =
            count == MEDIAPIPE ? i : i + 1 + (i >= INDEX ? (i - 1) / JOINTS_IN_A_FINGER : 0);
        float xyz[3];
        memcpy(xyz, (const char *)points + stride * own, sizeof xyz);
        if (!kn_floats_within(xyz, 3, 1e6)) return false;
        joints[i] = kn_vec_of(xyz);
    }
    return true;
}

kn_status kn_hand_from_points(kn_hand *hand, const kn_hand_def *def, const void *points,
                              uint32_t count, size_t stride) {
    kn_hand_def own;
    kn_vec joints[KN_JOINT_COUNT];
    if (!hand || !read_def(def, &own) || !read_points(points, count, stride, joints))
        return KN_ERROR_ARGUMENT;
    measure_and_place(hand, &own, joints);
    return KN_OK;
}

kn_status kn_hand_from_image(kn_hand *hand, const kn_hand_def *def, const void *landmarks,
                             size_t stride, float aspect) {
    const float smallest = 1e-6f; /* of the picture's height: less is no hand */
    kn_hand_def own;
    kn_vec joints[KN_JOINT_COUNT];
    if (!hand || !read_def(def, &own) || !read_points(landmarks, MEDIAPIPE, stride, joints) ||
        !(aspect >= 1e-3f && aspect <= 1e3f))
        return KN_ERROR_ARGUMENT;
    for (int i = 0; i < MEDIAPIPE;
         i++) /* depth is in widths, as x is, and rises away from the camera */
        joints[i] =
            (kn_vec){(joints[i].x - 0.5f) * aspect, 0.5f - joints[i].y, -joints[i].z * aspect};
    float seen = 0, real = 0; /* from the wrist to each fingertip, which no pose changes */
    for (int i = 0; i < 4; i++) {
        const kn_vec *finger = joints + INDEX + (size_t)JOINTS_IN_A_FINGER * i;
        seen += kn_length(kn_sub(*finger, joints[WRIST]));
        real += kn_length(fingers[i].knuckle);
        for (int k = 0; k < 3; k++) {
            seen += kn_length(kn_sub(finger[k + 1], finger[k]));
            real += fingers[i].bones[k];
        }
    }
    if (seen < smallest) return KN_ERROR_ARGUMENT;
    for (int i = 0; i < MEDIAPIPE; i++) joints[i] = kn_scale(joints[i], real / seen);
    measure_and_place(hand, &own, joints);
    return KN_OK;
}
