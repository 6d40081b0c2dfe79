#include "support/random_calls.h"

#include "base/table.h"

#include <stdlib.h>

enum { MOST_BODIES = 7 };

uint32_t draw_below(caller *c, uint32_t count) {
    return (uint32_t)(scramble(++c->luck) % (count ? count : 1));
}

/* From -size to size, and often just 0. */
static float draw(caller *c, double size) {
    return draw_below(c, 8) ? (float)(size * (2 * random_share(++c->luck) - 1)) : 0;
}

/* Drawn in one order, whatever the order of a call's arguments. */
typedef struct arguments {
    double place[3];
    float way[3], rotation[4], share;
    uint32_t index;
    bool flag;
} arguments;

static arguments draw_arguments(caller *c) {
    arguments a;
    for (int i = 0; i < 3; i++) a.place[i] = draw(c, 0.7) + (i == 1 ? 0.7 : 0);
    for (int i = 0; i < 3; i++) a.way[i] = draw(c, 3);
    for (int i = 0; i < 4; i++) a.rotation[i] = draw(c, 1);
    a.share = 0.5f + draw(c, 0.5);
    a.index = draw_below(c, 1 << draw_below(c, 7));
    a.flag = draw_below(c, 2);
    return a;
}

static void read_body(caller *c, kn_body_id id, const arguments *a) {
    const kn_model *model = kn_body_model(c->world, id);
    const kn_model_info *info = kn_model_describe(model);
    if (!info) return;
    size_t count =
        (size_t)info->vertex_count + info->node_count + info->tet_count + info->handle_count;
    float *room = malloc(count * sizeof(float[10]));
    double box[2][3];
    kn_output output = kn_default_output(room);
    output.lag = a->share;
    kn_body_read_nodes(c->world, id, &output);
    kn_body_read_handles(c->world, id, &output);
    output.normals = room + 3 * count;
    kn_body_read_vertices(c->world, id, &output);
    kn_model_make_tangents(model, &output, room + 6 * count, 0);
    kn_body_read_bounds(c->world, id, box[0], box[1]);
    kn_body_read_pose(c->world, id, box[0], room);
    kn_body_read_fibers(c->world, id, 0, room, 0);
    kn_body_read_pin_load(c->world, id, 0, room, room + 3);
    kn_body_measure(c->world, id, &(kn_measures){sizeof(kn_measures)});
    if (a->index == 1) kn_body_read_stress(c->world, id, room, 0);
    kn_hold_read_force(c->world, c->hold, room);
    kn_body_is_asleep(c->world, id);
    free(room);
}

static void change_settings(caller *c, kn_body_id id, const arguments *a) {
    kn_body_settings s = {sizeof s};
    kn_body_read_settings(c->world, id, &s);
    switch (a->index % 5) {
    case 0: s.is_rigid = a->flag; break;
    case 1: s.stiffness = 4 * a->share * a->share; break;
    case 2: s.damping = 3 * a->share; break;
    case 3: s.meets = a->flag ? KN_NONE : 0; break;
    default: s.meets_itself = a->flag, s.friction = a->share, s.user_data = c->luck;
    }
    kn_body_set_settings(c->world, id, &s);
}

static void set_bones(caller *c, kn_body_id id, const arguments *a) {
    const float matrix[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, a->way[0] / 9, 1, 0, 1};
    kn_bone_frame frame = kn_default_bone_frame(matrix, 1);
    kn_body_set_bones(c->world, id, a->flag ? &frame : NULL);
}

void call_on_body(caller *c, kn_body_id id) {
    kn_world *w = c->world;
    arguments a = draw_arguments(c);
    double near[3] = {0};
    kn_body_read_motion(w, id, near, NULL);
    for (int i = 0; i < 3; i++) near[i] += a.way[i] / 20;
    switch (draw_below(c, 24)) {
    case 0: kn_body_teleport(w, id, a.place, a.flag ? a.rotation : NULL); break;
    case 1: kn_body_set_velocity(w, id, a.way, a.flag ? a.rotation : NULL); break;
    case 2: kn_body_apply_force_at(w, id, a.way, near, a.share); break;
    case 3: kn_body_apply_impulse(w, id, a.way, near, a.share); break;
    case 4: kn_body_pin_node(w, id, a.index, a.flag ? near : NULL); break;
    case 5: kn_body_release_node(w, id, a.index); break;
    case 6: kn_body_move_pin(w, id, 0, a.place, NULL); break;
    case 7: kn_body_release_pin(w, id, 0); break;
    case 8: kn_body_grab(w, id, near, a.share / 4, &c->hold); break;
    case 9: kn_hold_drag(w, c->hold, near); break;
    case 10: kn_hold_release(w, c->hold); break;
    case 11:
        kn_body_cut(w, id,
                    &(kn_blade){sizeof(kn_blade),
                                {near[0], near[1], near[2]},
                                {a.way[0], a.way[1], a.way[2]}});
        break;
    case 12: (a.flag ? kn_body_sleep : kn_body_wake)(w, id); break;
    case 13: kn_body_set_muscle_tempo(w, id, 0, a.way[0]); break;
    case 14: kn_body_move_handle(w, id, 0, a.flag ? near : NULL); break;
    case 15: kn_body_jump(w, id, a.share); break;
    case 16: set_bones(c, id, &a); break;
    case 17:
        if (a.index == 0) kn_body_remove(w, id);
        break;
    case 18:
        (a.flag ? kn_body_set_gas_amount : kn_body_set_gas_pressure)(w, id, 3 * a.share);
        kn_body_heal(w, id, a.share);
        break;
    case 19:
    case 20: change_settings(c, id, &a); break;
    default: read_body(c, id, &a);
    }
}

static void spawn(caller *c, const arguments *a) {
    uint32_t count = 0;
    while (c->blobs[count]) count++;
    const kn_blob *blob = c->blobs[draw_below(c, count)];
    kn_body_def def = kn_default_body_def(
        kn_blob_body(blob, draw_below(c, kn_blob_scene(blob)->body_count))->model);
    for (int i = 0; i < 3; i++) def.position[i] = a->place[i];
    def.scale = a->flag ? 1 : 0.5 + a->share;
    if (kn_world_read_bodies(c->world, NULL, 0) < MOST_BODIES) kn_body_spawn(c->world, &def, NULL);
}

static void change_surroundings(const caller *c, const arguments *a) {
    kn_surroundings s = {sizeof s};
    kn_world_read_surroundings(c->world, &s);
    s.has_wind = a->index == 1;
    s.has_water = a->index == 2;
    s.water_level = a->share;
    s.wind[0] = a->way[0];
    s.gravity[1] = a->flag ? -9.81f : a->way[1];
    kn_world_set_surroundings(c->world, &s);
}

static void replace_collider(caller *c, const arguments *a) {
    static const float points[4][3] = {{0, 0, 0}, {0.4f, 0, 0}, {0, 0.4f, 0}, {0, 0, 0.4f}};
    kn_collider_def def = kn_default_collider_def((kn_shape)(1 + a->index % 3));
    kn_hull_def hull = kn_default_hull_def(points, 4);
    def.half[0] = a->share / 3;
    def.mass = a->flag ? 9 : 0;
    kn_collider_remove(c->world, c->collider);
    if (a->index % 4) kn_collider_add(c->world, &def, &c->collider);
    else kn_collider_add_hull(c->world, &def, &hull, &c->collider, NULL);
}

static void look_round(const caller *c, const arguments *a) {
    kn_contact contacts[4];
    kn_world_cast_ray(c->world, a->place, a->way, 9, &(kn_hit){sizeof(kn_hit)});
    kn_world_cast_ray_at_colliders(c->world, a->place, a->way, 9, KN_NONE,
                                   &(kn_collider_hit){sizeof(kn_collider_hit)});
    kn_world_read_contacts(c->world, contacts, 4, sizeof *contacts);
    kn_world_read_begun_contacts(c->world, contacts, 4, sizeof *contacts);
    kn_world_read_ended_contacts(c->world, contacts, 4, sizeof *contacts);
    kn_collider_read_load(c->world, c->collider, contacts->force, contacts->normal);
}

void call_on_world(caller *c) {
    kn_world *w = c->world;
    arguments a = draw_arguments(c);
    kn_body_id ids[MOST_BODIES] = {{0}};
    kn_world_read_bodies(w, ids, MOST_BODIES);
    switch (draw_below(c, 12)) {
    case 0: spawn(c, &a); break;
    case 1: change_surroundings(c, &a); break;
    case 2: replace_collider(c, &a); break;
    case 3:
        (a.flag ? kn_collider_teleport : kn_collider_move)(w, c->collider, a.place, NULL);
        break;
    case 4:
        kn_body_attach(w, ids[0], ids[a.index % MOST_BODIES], a.place, a.share, &c->hold);
        break;
    case 5: look_round(c, &a); break;
    case 6:
    case 7: kn_world_step_by(w, a.share * a.share / 20); break;
    default: kn_world_step(w);
    }
}
