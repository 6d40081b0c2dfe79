#include "bake/scene/colliders.h"

#include "bake/body/face_bvh.h"
#include "bake/body/model.h"
#include "bake/direction/curve.h"
#include "geometry/shape_mesh.h"

#include <string.h>

enum { MOST_POSES = 5000000 };

typedef struct yard {
    shape_builder *shapes;
    double step;
    LIST(kn_pose) poses;
    LIST(kn_quad) points;
    LIST(kn_face_block) blocks;
} yard;

void store_groups(const value *declared, uint32_t *groups, uint32_t *meets) {
    const value *met = field(declared, "meets"), *collides = field(declared, "collides");
    *groups = 1u << (int)greater(number_field(declared, "group") - 1, 0);
    *meets = met ? 0 : KN_NONE;
    for (uint32_t i = 0; met && i < met->count; i++)
        *meets |= 1u << ((int)met->items[i]->number - 1);
    if (collides && collides->number == 0) *meets = 0;
}

/* A plain sphere, capsule or box is exact. */
static bool take_primitive(const value *v, kn_stored_collider *stored) {
    vec factors = vec_field(v, "scale");
    double radius = number_field(v, "radius");
    if (distance(factors, all(1)) > 0 || number_field(v, "round") > 0) return false;
    stored->shape = is_a(v, "sphere")    ? KN_SHAPE_SPHERE
                    : is_a(v, "capsule") ? KN_SHAPE_CAPSULE
                    : is_a(v, "box")     ? KN_SHAPE_BOX
                                         : KN_SHAPE_MESH;
    store_floats(stored->half,
                 is_a(v, "box")
                     ? scale(vec_field(v, "size"), 0.5)
                     : xyz(radius, greater(number_field(v, "length") / 2 - radius, 0), 0));
    return stored->shape != KN_SHAPE_MESH;
}

/* About the middle of its box, which it gives. */
static bool take_mesh(yard *y, const value *declared, kn_stored_collider *stored, vec *middle) {
    arena scratch = {0}, *memory = y->shapes->memory;
    const shape *s = build_shape(y->shapes, field(declared, "shape"));
    shape_mesh made;
    bool is_made = s && mesh_shape(&scratch, s, (uint32_t)number_field(declared, "vertices"),
                                   declared->where, &made, y->shapes->error);
    if (is_made) {
        box bounds = bounds_of(made.outline.points);
        *middle = box_center(bounds);
        store_floats(stored->half, scale(box_size(bounds), 0.5));
        stored->shape = KN_SHAPE_MESH;
        stored->first_point = y->points.count;
        stored->point_count = made.outline.points.count;
        stored->triangle_count = made.outline.triangles.count;
        for (uint32_t i = 0; i < stored->point_count; i++) {
            vec p = sub(made.outline.points.at[i], *middle);
            PUSH(memory, y->points, (kn_quad){(float)p.x, (float)p.y, (float)p.z, 0});
        }
        for (uint32_t i = 0; i < kn_blocks_for(stored->triangle_count); i++)
            PUSH(memory, y->blocks, (kn_face_block){0});
        store_face_bvh(&made.outline, NULL, y->blocks.at + stored->first_block);
    }
    arena_free(&scratch);
    return is_made;
}

/* The inner position and rotation are how the shape lies in the collider's frame. */
static bool add_poses(yard *y, const value *declared, vec inner_place, quat inner_rotation,
                      kn_stored_collider *stored) {
    arena *memory = y->shapes->memory;
    const value *path = field(declared, "path");
    vec position = vec_field(declared, "position"), angles = vec_field(declared, "rotation");
    double period = number_field(declared, "loop"),
           end = path->count ? number_field(path->items[path->count - 1], "time") : 0;
    bool eases = number_field(declared, "ease") != 0;
    curve places = make_curve(memory, path, "position", position, period, eases),
          rotations = make_curve(memory, path, "rotation", angles, period, eases);
    if (eases) stop_at_turns(&places);
    double count =
        period > 0 ? greater(round(period / y->step), 1) : ceil(end / y->step - 1e-6) + 1;
    if (y->poses.count + count > MOST_POSES)
        return FAIL(y->shapes->error, declared->where,
                    "the colliders move for over %d steps together; use a loop", MOST_POSES);
    stored->loops = period > 0;
    stored->pose_count = (uint32_t)count;
    for (uint32_t i = 0; i < stored->pose_count; i++) {
        double time = i * (period > 0 ? period / count : y->step);
        quat rotation =
            quat_from_degrees(rotations.count ? knot_at(&rotations, time).value : angles);
        kn_pose pose;
        memcpy(pose.position,
               add(places.count ? knot_at(&places, time).value : position,
                   rotate(rotation, inner_place))
                   .at,
               sizeof pose.position);
        store_quat(pose.rotation, compose(rotation, inner_rotation));
        PUSH(memory, y->poses, pose);
    }
    return true;
}

static bool bake_collider(yard *y, const value *declared, kn_stored_collider *stored) {
    const value *v = field(declared, "shape");
    stored->friction = (float)number_field(declared, "friction");
    stored->first_pose = y->poses.count;
    stored->first_block = y->blocks.count;
    store_groups(declared, &stored->groups, &stored->meets);
    if (is_a(declared, "ground")) {
        stored->shape = KN_SHAPE_GROUND;
        stored->pose_count = 1;
        PUSH(y->shapes->memory, y->poses,
             (kn_pose){{0, number_field(declared, "height"), 0}, {0, 0, 0, 1}});
        return true;
    }
    memcpy(stored->color,
           to_pixel(vec_field(declared, "color"), number_field(declared, "visible")).rgba,
           sizeof stored->color);
    if (v && take_primitive(v, stored))
        return add_poses(y, declared, vec_field(v, "position"),
                         quat_from_degrees(vec_field(v, "rotation")), stored);
    vec middle = all(0);
    return (!v || take_mesh(y, declared, stored, &middle)) &&
           add_poses(y, declared, middle, (quat){.w = 1}, stored);
}

static kn_stored_dynamics dynamics_of(const value *declared) {
    kn_stored_dynamics stored = {(float)number_field(declared, "static_friction"),
                                 (float)number_field(declared, "mass")};
    if (field(declared, "inertia")) store_floats(stored.inertia, vec_field(declared, "inertia"));
    if (field(declared, "velocity")) store_floats(stored.velocity, vec_field(declared, "velocity"));
    if (field(declared, "spin"))
        store_floats(stored.spin, scale(vec_field(declared, "spin"), PI / 180));
    return stored;
}

bool bake_colliders(shape_builder *b, const value *scene, kn_scene_data *data) {
    const value *colliders = field(scene, "colliders");
    yard y = {b, number_field(scene, "step")};
    kn_stored_collider *stored =
        ADD_SECTION(b->memory, data->colliders, kn_stored_collider, colliders->count);
    kn_stored_dynamics *dynamics =
        ADD_SECTION(b->memory, data->collider_dynamics, kn_stored_dynamics, colliders->count);
    for (uint32_t i = 0; i < colliders->count; i++) {
        dynamics[i] = dynamics_of(colliders->items[i]);
        store_name(stored[i].name, colliders->items[i], "collider", i);
        if (!bake_collider(&y, colliders->items[i], &stored[i])) return false;
    }
    TAKE_SECTION(data->collider_poses, y.poses);
    TAKE_SECTION(data->collider_points, y.points);
    TAKE_SECTION(data->collider_faces, y.blocks);
    return true;
}
