#include "output/gltf/skinning.h"

#include "base/progress.h"
#include "output/actor.h"
#include "output/bones/fit.h"

#include <string.h>

#define FRAME_MEMORY 4e9 /* bytes for all bodies */

/* A body's vertices in every frame, as its root joint sees them. */
typedef struct footage {
    float *places;
    node_motion root;
    quat rotation; /* of the last frame */
} footage;

static void take_frame(arena *memory, footage *f, skinned_body *body, const actor *a,
                       uint32_t frame) {
    arena scratch = {0};
    size_t size = 3 * (size_t)a->info->vertex_count;
    vec center = read_center(a);
    for (int k = 0; k < 3; k++) center.at[k] = (float)center.at[k]; /* as the file will have it */
    if (frame == 0) body->places = read_vertices(memory, a, center, &body->normals);
    const float *now = read_vertices(&scratch, a, center, NULL);
    if (frame > 0) f->rotation = rotation_between(body->places, now, size / 3, f->rotation);
    for (size_t i = 0; i < size; i += 3)
        to_floats(f->places + frame * size + i, rotate(conjugate(f->rotation), vec_of(now + i)));
    set_rigid_key(&f->root, frame, center, f->rotation);
    arena_free(&scratch);
}

static joint make_joint(const char *name, vec bound_at, node_motion motion) {
    joint made = {name, 0, {[0] = 1, [5] = 1, [10] = 1, [15] = 1}, motion};
    to_floats(made.inverse_bind + 12, scale(bound_at, -1));
    return made;
}

static void make_skeleton(arena *memory, skinned_body *body, const char *name, const footage *f,
                          const bone_fit *fit) {
    keys frames = f->root.translations;
    body->joint_count = fit->bone_count + 1;
    body->joints = NEW(memory, joint, body->joint_count);
    body->joints[0] = make_joint(arena_print(memory, "%s_root", name), all(0), f->root);
    for (uint32_t b = 0; b < fit->bone_count; b++) {
        node_motion motion = new_rigid_motion(memory, frames.times, frames.count);
        for (uint32_t frame = 0; frame < frames.count; frame++) {
            const bone_pose *pose = &fit->poses[(size_t)frame * fit->bone_count + b];
            set_rigid_key(&motion, frame, move_by(pose, fit->centers[b]), pose->rotation);
        }
        body->joints[b + 1] =
            make_joint(arena_print(memory, "%s_bone%u", name, b + 1), fit->centers[b], motion);
    }
}

static void skin_body(arena *memory, skinned_body *body, const actor *a, const footage *f,
                      const run_plan *plan) {
    arena scratch = {0};
    size_t count = a->info->vertex_count;
    body->tolerance =
        plan->tolerance > 0 ? plan->tolerance : USUAL_TOLERANCE * diagonal_of(body->places, count);
    bone_fit fit =
        fit_bones(&scratch, (point_cache){f->places, (uint32_t)count, f->root.translations.count},
                  body->tolerance, plan->most_bones ? (uint32_t)plan->most_bones : MOST_BONES);
    body->error = fit.error;
    size_t slots = INFLUENCES * count;
    body->vertex_joints = NEW(memory, uint16_t, slots);
    body->vertex_weights = NEW(memory, float, slots);
    for (size_t i = 0; i < slots; i++) {
        const binding *own = &fit.bindings[i / INFLUENCES];
        body->vertex_weights[i] = own->weights[i % INFLUENCES];
        if (body->vertex_weights[i] > 0)
            body->vertex_joints[i] = (uint16_t)(own->bones[i % INFLUENCES] + 1);
    }
    make_skeleton(memory, body, a->placement->name, f, &fit);
    arena_free(&scratch);
}

/* The frames, and the keys and poses of as many bones as may be needed. */
static bool check_room(const run_plan *plan, schedule frames, fault *error) {
    double bones = plan->most_bones ? (double)plan->most_bones : MOST_BONES,
           size = 2 * bones * sizeof(bone_pose);
    FOR_EACH_ACTOR(a, NULL, plan)
        size +=
            sizeof(float) * (3.0 * a.info->vertex_count + 7 * lesser(bones, a.info->vertex_count));
    size *= (double)frames.count;
    return size <= FRAME_MEMORY ||
           FAIL(error, in_file("knead"),
                "--skin keeps every frame in memory, up to %g GB, and these need %.3g; pick a "
                "--body, raise --every or lower --steps",
                FRAME_MEMORY / 1e9, size / 1e9);
}

skinned_body *find_skins(arena *memory, const run_plan *plan, schedule frames, collider_log *log,
                         fault *error) {
    player p;
    if (!check_room(plan, frames, error) || !player_open(&p, plan, frames, "running", error))
        return NULL;
    uint32_t first = plan->first_body, count = plan->end_body - first;
    skinned_body *bodies = NEW(memory, skinned_body, count);
    footage *films = NEW(memory, footage, count);
    FOR_EACH_ACTOR(a, NULL, plan)
        films[a.index - first] =
            (footage){NEW(memory, float, 3 * frames.count * a.info->vertex_count),
                      new_rigid_motion(memory, log->times, (uint32_t)frames.count),
                      {.w = 1}};
    while (player_next(&p)) {
        log_colliders(log, &p);
        FOR_EACH_ACTOR(a, p.world, plan)
            take_frame(memory, &films[a.index - first], &bodies[a.index - first], &a,
                       (uint32_t)p.frame);
    }
    player_report(&p);
    player_close(&p);
    FOR_EACH_ACTOR(a, NULL, plan) {
        progress_show("fitting bones", (double)(a.index - first) / count);
        skin_body(memory, &bodies[a.index - first], &a, &films[a.index - first], plan);
        arena_release(memory, films[a.index - first].places);
    }
    return bodies;
}
