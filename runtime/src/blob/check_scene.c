/* Checks the sections of the scene. */
#include "blob/check.h"

static const char *check_colliders(const kn_scene_data *scene) {
    KN_REQUIRE(scene->colliders.count <= KN_MAX_COLLIDERS && scene->gloves.count <= KN_MAX_GLOVES,
               "it has too many colliders or gloves");
    KN_REQUIRE(!scene->collider_dynamics.count ||
                   scene->collider_dynamics.count == scene->colliders.count,
               "its colliders disagree on their count");
    uint64_t blocks = 0;
    for (uint32_t i = 0; i < scene->colliders.count; i++) {
        const kn_stored_collider *c = &scene->colliders.at[i];
        KN_REQUIRE(kn_is_name(c->name) && c->shape <= KN_SHAPE_GROUND && c->pose_count > 0 &&
                       kn_lies_in(c->first_pose, c->pose_count, scene->collider_poses.count),
                   "a collider is impossible");
        KN_REQUIRE(c->first_block == blocks &&
                       (c->triangle_count > 0) == (c->shape == KN_SHAPE_MESH) &&
                       kn_lies_in(c->first_point, c->point_count, scene->collider_points.count) &&
                       kn_lies_in(c->first_block, kn_blocks_for(c->triangle_count),
                                  scene->collider_faces.count),
                   "a collider's mesh is not there");
        KN_REQUIRE(!c->triangle_count ||
                       kn_faces_fit(scene->collider_faces.at + blocks,
                                    kn_blocks_for(c->triangle_count), c->point_count),
                   "a collider's triangle names a point that is not there");
        blocks += kn_blocks_for(c->triangle_count);
    }
    KN_REQUIRE(scene->events.count <= KN_MAX_EVENTS, "it has too many events");
    for (uint32_t i = 0; i < scene->events.count; i++) {
        const kn_stored_event *d = &scene->events.at[i];
        KN_REQUIRE(d->kind <= KN_EVENT_CUT &&
                       kn_lies_in(d->first_place, d->place_count, scene->drags.count),
                   "a timed event is impossible");
    }
    return NULL;
}

static const char *check_gloves(const kn_scene_data *scene) {
    for (uint32_t i = 0; i < scene->gloves.count; i++) {
        const kn_stored_glove *glove = &scene->gloves.at[i];
        KN_REQUIRE(kn_is_name(glove->name) && kn_is_name(glove->device + KN_NAME_SIZE),
                   "a glove's name has no end");
        KN_REQUIRE(glove->hand_count > 0 &&
                       (uint64_t)glove->first_hand + glove->hand_count <= scene->hands.count,
                   "a glove has no hands");
    }
    for (uint32_t i = 0; i < scene->tendons.count; i++)
        KN_REQUIRE(scene->tendons.at[i].glove < scene->gloves.count,
                   "a muscle's glove is not there");
    return NULL;
}

const char *kn_check_scene(const kn_scene_data *scene) {
    KN_REQUIRE(scene->scene.count == 1, "it has no scene");
    KN_REQUIRE(scene->ground.count <= 1 && scene->water.count <= 1 && scene->wind.count <= 1,
               "it has two grounds, waters or winds");
    const kn_stored_scene *settings = scene->scene.at;
    KN_REQUIRE(kn_is_time(settings->step), "its step is impossible");
    KN_REQUIRE(settings->duration >= 0 && settings->duration <= 1e9, "its duration is impossible");
    KN_REQUIRE(kn_floats_within(settings->gravity, 3, 1e9), "its gravity is impossible");
    KN_REQUIRE(settings->model_count <= scene->bodies.count, "it has more models than bodies");
    KN_REQUIRE(!scene->ground.count || kn_within(scene->ground.at->height, KN_MAX_DISTANCE),
               "its ground is out of reach");
    KN_REQUIRE(!scene->water.count || kn_within(scene->water.at->level, KN_MAX_DISTANCE),
               "its water is out of reach");
    for (uint32_t i = 0; i < scene->bodies.count; i++) {
        KN_REQUIRE(kn_is_name(scene->bodies.at[i].name), "a body's name has no end");
        KN_REQUIRE(scene->bodies.at[i].model < settings->model_count, "a body has no model");
    }
    uint32_t text = scene->note_text.count;
    KN_REQUIRE((!text || !scene->note_text.at[text - 1]) &&
                   kn_all_below(scene->notes.at, 2 * (uint64_t)scene->notes.count, text),
               "a note has no end");
    const char *problem = check_gloves(scene);
    return problem ? problem : check_colliders(scene);
}
