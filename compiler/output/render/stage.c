#include "output/render/stage.h"

#include "output/render/hand.h"
#include "output/render/props.h"
#include "output/render/section.h"

#include "base/table.h"

#include <string.h>

#define FULL_STRETCH 0.3 /* the logarithm of the ratio that is shown fully red or blue */
#define PASSIVE 0xe4e0d8 /* flesh with nothing to show */
#define INK 0x2b2f3a

/* One body, as it is now. */
typedef struct subject {
    stage *stage;
    const camera *view;
    arena *scratch;
    actor actor;
    uint32_t muscle; /* KN_NONE if it lacks the one asked for */
    vec center;
} subject;

vec linear_color(uint32_t rgb) {
    vec color;
    for (int i = 0; i < 3; i++) color.at[i] = to_linear((rgb >> (16 - 8 * i) & 255) / 255.0);
    return color;
}

static vec from_bytes(const stage *s, const uint8_t *rgb) {
    return xyz(s->linear[rgb[0]], s->linear[rgb[1]], s->linear[rgb[2]]);
}

static uint32_t muscle_of(const kn_model *model, const char *name) {
    return name ? kn_model_find_muscle(model, name) : kn_model_muscle_name(model, 0) ? 0 : KN_NONE;
}

bool check_overlay(const run_plan *plan, fault *error) {
    const char *name = plan->picture.muscle;
    if (plan->picture.show <= SHOW_CAGE && !name) return true;
    FOR_EACH_ACTOR(a, NULL, plan)
        if (muscle_of(a.model, name) != KN_NONE) return true;
    if (!name)
        return FAIL(error, in_file("knead"), "no body has a muscle to show; leave out --show");
    return FAIL(error, in_file("knead"), "no body has a muscle named '%s'; `knead info` lists them",
                name);
}

/* `t` runs from -1 through 0 to 1. */
static vec ramp(uint32_t low, uint32_t middle, uint32_t high, double t) {
    vec end = linear_color(t < 0 ? low : high), mid = linear_color(middle), color;
    for (int i = 0; i < 3; i++) /* roots are near enough to even steps for the eye */
        color.at[i] =
            pow(sqrt(mid.at[i]) + lesser(fabs(t), 1) * (sqrt(end.at[i]) - sqrt(mid.at[i])), 2);
    return color;
}

/* The colours of the muscle paper. `value` is from -1 to 1. */
static vec field_color(overlay show, double value) {
    switch (show) {
    case SHOW_DEPTH: return ramp(0x2f62e0, 0xd9d2e0, 0xe0352b, value);
    case SHOW_AMPLITUDE: return ramp(0x2f6bff, 0x1c1c22, 0xff3b2f, value);
    case SHOW_PHASE: return ramp(0x141816, 0x1f8a3c, 0x5cff7a, value);
    default: return ramp(0xdc2a22, PASSIVE, 0x2560dc, value);
    }
}

static float *read_fibers(const subject *s) {
    float *fibers = NEW(s->scratch, float, 4 * (size_t)s->actor.info->node_count);
    kn_body_read_fibers(s->actor.world, s->actor.id, s->muscle, fibers, 0);
    return fibers;
}

/* By node, from -1 to 1. */
static float *read_values(const subject *s, overlay show) {
    uint32_t count = s->actor.info->node_count;
    float *values = NEW(s->scratch, float, count);
    if (show == SHOW_STRETCH || show == SHOW_FIBERS) {
        const float *fibers = read_fibers(s);
        for (size_t i = 0; i < count; i++)
            values[i] = logf(fibers[4 * i + 3]) / (float)FULL_STRETCH;
        return values;
    }
    kn_field field = show == SHOW_DEPTH   ? KN_FIELD_DEPTH
                     : show == SHOW_PHASE ? KN_FIELD_PHASE
                                          : KN_FIELD_AMPLITUDE;
    kn_model_read_field(s->actor.model, s->muscle, field, values, 0);
    double low = show == SHOW_PHASE ? 0 : INFINITY, high = show == SHOW_PHASE ? 1 : -INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        low = lesser(low, values[i]);
        high = greater(high, values[i]);
    }
    for (uint32_t i = 0; i < count && show != SHOW_AMPLITUDE; i++)
        values[i] = (float)(2 * (values[i] - low) / greater(high - low, 1e-30) - 1);
    return values;
}

static double value_at(const kn_embedding *vertex, const float *values) {
    double sum = 0;
    for (int k = 0; k < 4; k++) sum += vertex->weights[k] * values[vertex->nodes[k]];
    return sum;
}

static void add_triangle(stage *s, uint32_t a, uint32_t b, uint32_t c, bool is_ink) {
    PUSH(&s->memory, s->triangles, (stage_triangle){{a, b, c}, is_ink});
}

/* A strip that faces the camera, lifted a little off whatever it lies on. */
static void add_line(const subject *s, vec from, vec to, double pixels, vec color) {
    double half =
        0.5 * pixels * s->view->range / s->view->focal * greater(1, s->view->height / 600.0);
    vec to_eye = normalize(sub(s->view->eye, from));
    vec side = scale(normalize(cross(to_eye, sub(to, from))), half);
    uint32_t first = s->stage->vertices.count;
    for (int i = 0; i < 4; i++) {
        vec place =
            add_scaled(add_scaled(i < 2 ? from : to, side, i % 2 ? 1 : -1), to_eye, 6 * half);
        PUSH(&s->stage->memory, s->stage->vertices, (stage_vertex){place, to_eye, color});
    }
    add_triangle(s->stage, first, first + 2, first + 1, true);
    add_triangle(s->stage, first + 1, first + 2, first + 3, true);
}

/* For the surface that was added last. */
static void add_shadings(const subject *s) {
    const kn_model *model = s->actor.model;
    stage_triangle *triangles =
        s->stage->triangles.at + s->stage->triangles.count - s->actor.info->triangle_count;
    for (uint32_t i = 0; i < s->actor.info->shading_count; i++) {
        const kn_shading *shading = kn_model_shading(model, i);
        const texture *map = find_texture(&s->stage->memory, &s->stage->textures, model,
                                          shading->maps[KN_MAP_COLOR].image);
        for (uint32_t t = shading->first_triangle;
             t < shading->first_triangle + shading->triangle_count; t++) {
            triangles[t].shading = shading;
            triangles[t].texture = map;
        }
    }
}

static void add_surface(const subject *s, overlay show) {
    const kn_model_info *info = s->actor.info;
    float *normals, *places = read_vertices(s->scratch, &s->actor, s->center, &normals);
    const float *values = show > SHOW_FIBERS && s->muscle != KN_NONE ? read_values(s, show) : NULL;
    const pixel *colors = show == SHOW_SURFACE ? blend_colors(s->scratch, &s->actor) : NULL;
    uint32_t first = s->stage->vertices.count;
    for (size_t i = 0; i < info->vertex_count; i++) {
        vec color = values   ? field_color(show, value_at(&info->embedding[i], values))
                    : colors ? from_bytes(s->stage, colors[i].rgba)
                             : linear_color(PASSIVE);
        stage_vertex v = {add(s->center, vec_of(places + 3 * i)), vec_of(normals + 3 * i), color};
        v.is_matt = is_fabric(&s->actor);
        if (info->uvs) memcpy(v.uv, info->uvs + 2 * i, sizeof v.uv);
        PUSH(&s->stage->memory, s->stage->vertices, v);
    }
    for (size_t i = 0; i < info->triangle_count; i++) {
        const uint32_t *t = info->triangles + 3 * i;
        add_triangle(s->stage, first + t[0], first + t[1], first + t[2], false);
    }
    if (colors && info->shading_count) add_shadings(s);
}

/* Fibres have no sign, so each is flipped to agree with the sum so far. */
static vec fiber_at(const kn_embedding *vertex, const float *fibers) {
    vec sum = all(0);
    for (int k = 0; k < 4; k++) {
        vec fiber = vec_of(fibers + 4 * (size_t)vertex->nodes[k]);
        sum =
            add_scaled(sum, fiber, greater(vertex->weights[k], 0) * (dot(sum, fiber) < 0 ? -1 : 1));
    }
    return normalize(sum);
}

/* Dashes on the surface that was added last, from its vertex `first` on. */
static void add_fibers(const subject *s, uint32_t first) {
    const kn_model_info *info = s->actor.info;
    const float *fibers = read_fibers(s), *values = read_values(s, SHOW_FIBERS);
    double half = 7 * s->view->range / s->view->focal * s->view->height / 500;
    for (uint32_t i = 0; i < info->vertex_count; i++) {
        if (scramble(i + 1) % info->vertex_count >= 1500) continue;
        stage_vertex on = s->stage->vertices.at[first + i];
        vec along = scale(fiber_at(&info->embedding[i], fibers), half);
        vec middle = add_scaled(on.place, on.normal, 0.1 * half);
        add_line(s, sub(middle, along), add(middle, along), 1.3,
                 ramp(0xdc2a22, INK, 0x2560dc, value_at(&info->embedding[i], values)));
    }
}

static vec *place_nodes(const subject *s) {
    const float *places = read_nodes(s->scratch, &s->actor, s->center);
    vec *nodes = NEW(s->scratch, vec, s->actor.info->node_count);
    for (size_t i = 0; i < s->actor.info->node_count; i++)
        nodes[i] = add(s->center, vec_of(places + 3 * i));
    return nodes;
}

/* Flat, and outlined. Without `values` it has the body's colour. */
static void add_cage_face(const subject *s, const vec *nodes, const uint32_t face[3], overlay show,
                          const float *values) {
    vec normal =
        normalize(cross(sub(nodes[face[1]], nodes[face[0]]), sub(nodes[face[2]], nodes[face[0]])));
    uint32_t first = s->stage->vertices.count;
    for (int k = 0; k < 3; k++) {
        vec color = values ? field_color(show, values[face[k]])
                           : from_bytes(s->stage, s->actor.placement->color);
        PUSH(&s->stage->memory, s->stage->vertices, (stage_vertex){nodes[face[k]], normal, color});
    }
    add_triangle(s->stage, first, first + 1, first + 2, false);
    if (s->actor.info->tet_count && dot(normal, sub(s->view->eye, nodes[face[0]])) <= 0) return;
    for (int k = 0; k < 3; k++)
        add_line(s, nodes[face[k]], nodes[face[(k + 1) % 3]], 0.7, linear_color(INK));
}

static void add_cage(const subject *s, overlay show) {
    const float *values = show > SHOW_CAGE ? read_values(s, show) : NULL;
    const vec *nodes = place_nodes(s);
    for (size_t i = 0; i < s->actor.info->face_count; i++)
        add_cage_face(s, nodes, s->actor.info->faces + 3 * i, show, values);
}

/* Depth varies inside a body, so the half towards the camera is taken away. */
static void add_cut_cage(const subject *s) {
    static const int faces[4][3] = {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
    const vec *nodes = place_nodes(s);
    const float *values = s->muscle != KN_NONE ? read_values(s, SHOW_DEPTH) : NULL;
    for (size_t i = 0; i < s->actor.info->tet_count; i++) {
        const uint32_t *t = s->actor.info->tets + 4 * i;
        vec middle =
            mix(mix(nodes[t[0]], nodes[t[1]], 0.5), mix(nodes[t[2]], nodes[t[3]], 0.5), 0.5);
        if (dot(sub(middle, s->center), s->view->forward) < 0) continue;
        for (int k = 0; k < 4; k++)
            add_cage_face(s, nodes, (uint32_t[]){t[faces[k][0]], t[faces[k][1]], t[faces[k][2]]},
                          SHOW_DEPTH, values);
    }
}

void set_stage(stage *s, const run_plan *plan, kn_world *world, const camera *view) {
    s->vertices.count = s->triangles.count = 0;
    for (int i = 0; i < 256 && s->linear[255] == 0; i++) s->linear[i] = to_linear(i / 255.0);
    overlay show = plan->picture.show;
    FOR_EACH_ACTOR(a, world, plan) {
        arena scratch = {0};
        subject one = {
            s, view, &scratch, a, muscle_of(a.model, plan->picture.muscle), read_center(&a)};
        uint32_t first = s->vertices.count;
        bool is_overlaid = show > SHOW_CAGE && one.muscle != KN_NONE;
        if (show == SHOW_CAGE && a.info->face_count) add_cage(&one, SHOW_CAGE);
        else if (show == SHOW_DEPTH && a.info->tet_count) add_cut_cage(&one);
        else if (is_overlaid && a.info->weave)
            add_cage(&one, show); /* its vertices are not embedded in the cage */
        else add_surface(&one, show);
        if (show == SHOW_FIBERS && is_overlaid && !a.info->weave) add_fibers(&one, first);
        arena_free(&scratch);
    }

    if (plan->picture.has_section)
        cut_stage(s, plan->picture.section_axis, plan->picture.section_place, view->eye);
    for (uint32_t i = 0; !plan->body && i < kn_blob_scene(plan->world.blob)->collider_count; i++)
        add_collider(s, world, kn_world_scene_collider(world, i),
                     add_scaled(view->eye, view->forward, view->range),
                     0.4 * view->range * view->width / view->focal);
    for (uint32_t i = 0; !plan->body && kn_world_hand(world, i); i++)
        add_hand(s, kn_world_hand(world, i));
}
