#include "geometry/skeleton.h"

/* Of the way to the middle of its flesh: the length of a bone that has no joint to end at. So a
 * skull is held, and the tip of a nose is not. */
#define LAST_BONE 1.5

#define SHARED 0.25 /* of their weights: places that share this much are on one stretch of skin */

/* Of the straight way between two places on bones. Round a joint that is bent by 120 degrees, the
 * way along them is this long; any longer, and it goes up one limb and down another. */
#define DETOUR 2

void add_bone_weights(bone_weights *sum, const bone_weights *more, double factor) {
    for (int i = 0; i < 4 && more->weight[i] > 0; i++) {
        int at = 0;
        while (at < 3 && sum->weight[at] > 0 && sum->bone[at] != more->bone[i]) at++;
        double weight =
            factor * more->weight[i] + (sum->bone[at] == more->bone[i] ? sum->weight[at] : 0);
        if (!(weight > sum->weight[at])) continue;
        for (; at > 0 && sum->weight[at - 1] < weight; at--) {
            sum->bone[at] = sum->bone[at - 1];
            sum->weight[at] = sum->weight[at - 1];
        }
        sum->bone[at] = more->bone[i];
        sum->weight[at] = weight;
    }
}

void normalize_bone_weights(bone_weights *w) {
    double sum = w->weight[0] + w->weight[1] + w->weight[2] + w->weight[3];
    for (int i = 0; i < 4; i++) w->weight[i] = sum > 0 ? w->weight[i] / sum : i == 0;
}

/* A vertex that no face uses lies on one that is used, and goes with it. */
static void find_bindings(arena *memory, skeleton *s, const render_mesh *render) {
    arena scratch = {0};
    vec_list bound = {0};
    index_list indices = {0};
    uint32_t count = render->mesh.points.count;
    for (uint32_t i = 0; i < count; i++) {
        if (!render->attributes.at[i].binding) continue;
        PUSH(&scratch, bound, render->mesh.points.at[i]);
        PUSH(&scratch, indices, i);
    }
    point_index index = index_points(&scratch, bound.count < count ? bound : (vec_list){0});
    s->bindings = NEW(memory, const vertex_binding *, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t like = i;
        if (!render->attributes.at[i].binding && indices.count)
            like =
                indices.at[nearest_point(&index, render->mesh.points.at[i], &(double){INFINITY})];
        s->bindings[i] = &s->source->bindings.at[render->attributes.at[like].binding];
    }
    arena_free(&scratch);
}

/* A file hides a part by scaling its bone to nothing, and then nothing can be bound to that. */
static uint32_t unflattened(const skeleton *s, uint32_t bone) {
    while (is_flat(&s->places[bone].linear) && s->source->bones.at[bone].parent != NO_INDEX)
        bone = s->source->bones.at[bone].parent;
    return bone;
}

static void weigh_vertices(arena *memory, skeleton *s, uint32_t count) {
    const rig *r = s->source;
    affine *binds = NEW(memory, affine, r->binds.count);
    for (uint32_t i = 0; i < r->binds.count; i++) {
        affine inverse = affine_from_columns(r->binds.at[i].inverse);
        binds[i] = compose_affine(&s->places[r->binds.at[i].bone], &inverse);
    }
    s->skinning = NEW(memory, mat, count);
    s->weights = NEW(memory, bone_weights, count);
    for (uint32_t i = 0; i < count; i++) {
        affine blend = {0};
        for (uint32_t k = 0; k < s->bindings[i]->influence_count; k++) {
            kn_influence each = r->influences.at[s->bindings[i]->first_influence + k];
            add_affine(&blend, &binds[each.bind], each.weight);
            add_bone_weights(&s->weights[i],
                             &(bone_weights){{unflattened(s, r->binds.at[each.bind].bone)}, {1}},
                             each.weight);
        }
        s->skinning[i] = blend.linear;
        normalize_bone_weights(&s->weights[i]);
    }
}

/* A bone runs to the joints of the next that hold skin. If it holds more than all of those, as a
 * head does with its eyes, it also runs through its own. */
static void find_ends(arena *memory, skeleton *s, const mesh *render) {
    uint32_t count = s->source->bones.count;
    double *areas = NEW(memory, double, count), *below = NEW(memory, double, count);
    vec *moments = NEW(memory, vec, count);
    for (uint32_t i = 0; i < 3 * render->triangles.count; i++) {
        facet f = facet_at(render, i / 3);
        const bone_weights *w = &s->weights[render->triangles.at[i / 3].corner[i % 3]];
        for (int k = 0; k < 4; k++) {
            double area = w->weight[k] * length(facet_area(&f));
            areas[w->bone[k]] += area;
            moments[w->bone[k]] = add_scaled(moments[w->bone[k]], facet_center(&f), area);
        }
    }
    s->ends = NEW(memory, vec_list, count);
    for (uint32_t i = count; i-- > 0;) {
        uint32_t parent = s->source->bones.at[i].parent;
        vec joint = s->places[i].shift;
        if (areas[i] > below[i])
            PUSH(memory, s->ends[i], mix(joint, scale(moments[i], 1 / areas[i]), LAST_BONE));
        if (parent == NO_INDEX || areas[i] + below[i] == 0) continue;
        below[parent] += areas[i] + below[i];
        PUSH(memory, s->ends[parent], joint);
    }
}

skeleton make_skeleton(arena *memory, const rig *source, const affine *frame,
                       const render_mesh *render) {
    skeleton s = {source, *frame, place_bones(memory, source, frame)};
    find_bindings(memory, &s, render);
    weigh_vertices(memory, &s, render->mesh.points.count);
    find_ends(memory, &s, &render->mesh);
    return s;
}

bone_weights weights_at(const skeleton *s, const mesh *render, mesh_spot spot) {
    facet f = facet_at(render, spot.triangle);
    vec shares = facet_weights(&f, spot.point);
    bone_weights sum = {0};
    for (int k = 0; k < 3; k++)
        add_bone_weights(&sum, &s->weights[render->triangles.at[spot.triangle].corner[k]],
                         greater(shares.at[k], 1e-9));
    normalize_bone_weights(&sum);
    return sum;
}

vec nearest_on_bone(const skeleton *s, uint32_t bone, vec point) {
    vec joint = s->places[bone].shift, nearest = joint;
    for (uint32_t i = 0; i < s->ends[bone].count; i++) {
        vec end = s->ends[bone].at[i], place = mix(joint, end, share_along(joint, end, point));
        if (distance(place, point) < distance(nearest, point)) nearest = place;
    }
    return nearest;
}

flesh flesh_at(const skeleton *s, bone_weights weights, vec point) {
    return (flesh){weights, nearest_on_bone(s, weights.bone[0], point)};
}

/* Each climbs from joint to joint until they are on one bone. A parent has a lower number. */
static double way_along_bones(const skeleton *s, const flesh *a, const flesh *b) {
    uint32_t bones[2] = {a->weights.bone[0], b->weights.bone[0]};
    vec places[2] = {a->on_bone, b->on_bone};
    double way = 0;
    while (bones[0] != bones[1]) {
        int lower = bones[1] + 1 > bones[0] + 1;
        way += distance(places[lower], s->places[bones[lower]].shift);
        places[lower] = s->places[bones[lower]].shift;
        bones[lower] = s->source->bones.at[bones[lower]].parent;
    }
    return way + distance(places[0], places[1]);
}

bool is_one_limb(const skeleton *s, const flesh *a, const flesh *b, double slack) {
    double shared = 0;
    for (int i = 0; i < 16; i++)
        if (a->weights.bone[i / 4] == b->weights.bone[i % 4])
            shared += lesser(a->weights.weight[i / 4], b->weights.weight[i % 4]);
    return shared >= SHARED ||
           way_along_bones(s, a, b) <= DETOUR * distance(a->on_bone, b->on_bone) + slack;
}
