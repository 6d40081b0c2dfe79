#include "bake/body/fields.h"

#include "bake/body/bones.h"
#include "bake/body/dabs.h"
#include "bake/body/shapes.h"
#include "base/progress.h"
#include "geometry/rbf.h"

#include <string.h>

enum { STROKE_SAMPLES = 400 }; /* over all strokes, and a few more for each */

static double *call(model *m, const value *function, signature kind, vec_list places) {
    double *results = NEW(m->scratch, double, (size_t)places.count *(kind.outputs == 3 ? 3 : 1));
    return script_call(m->script, function, kind, places.at->at, places.count, results, m->error)
               ? results
               : NULL;
}

static void spread_paint(model *m, const value *samples, vec_list places, double *results) {
    vec_list spots = {0};
    double *values = NEW(m->scratch, double, samples->count), low = INFINITY, high = -INFINITY;
    for (uint32_t i = 0; i < samples->count; i++) {
        PUSH(m->scratch, spots, as_vec(samples->items[i]->items[0]));
        values[i] = samples->items[i]->items[1]->number;
        low = lesser(low, values[i]);
        high = greater(high, values[i]);
    }
    rbf paint = rbf_fit(m->scratch, spots, values, 1);
    for (uint32_t i = 0; i < places.count; i++) {
        progress_show("spreading paint", (double)i / places.count);
        rbf_evaluate(&paint, places.at[i], &results[i]);
        results[i] = clamp(results[i], low, high);
    }
}

static double channel_of(pixel paint, const char *channel) {
    static const char *const names[] = {"red", "green", "blue", "alpha"};
    for (int i = 0; i < 4; i++)
        if (strcmp(channel, names[i]) == 0) return paint.rgba[i] / 255.0;
    return (paint.rgba[0] + paint.rgba[1] + paint.rgba[2]) / (3 * 255.0);
}

/* Each place takes the colour of the nearest point of the render mesh. */
static double *read_vertex_colors(model *m, const value *given, vec_list places) {
    const render_mesh *d = &m->geometry->render;
    if (!d->has_paint) {
        describe_fault(m->error, given->where,
                       "kn.vertex_colors: the body's shape has none; give it a kn.mesh that was "
                       "exported with them");
        return NULL;
    }
    mesh_index index = index_mesh(m->scratch, &d->mesh);
    double *results = NEW(m->scratch, double, places.count), low = number_field(given, "low");
    for (uint32_t i = 0; i < places.count; i++) {
        mesh_spot spot = nearest_on_mesh(&index, places.at[i], INFINITY);
        facet f = facet_at(&d->mesh, spot.triangle);
        vec weights = facet_weights(&f, spot.point);
        double level = 0;
        for (int k = 0; k < 3; k++)
            level +=
                weights.at[k] *
                channel_of(d->attributes.at[d->mesh.triangles.at[spot.triangle].corner[k]].paint,
                           field(given, "channel")->text);
        results[i] = low + level * (number_field(given, "high") - low);
    }
    return results;
}

/* Other places than the nodes take the value of the nearest. */
static double *read_bones(model *m, const value *given, vec_list places) {
    vec_list nodes = m->geometry->cage.nodes;
    double *by_node = field_by_bone(m, given, NULL);
    if (!by_node || places.at == nodes.at) return by_node;
    point_index index = index_points(m->scratch, nodes);
    double *results = NEW(m->scratch, double, places.count);
    for (uint32_t i = 0; i < places.count; i++)
        results[i] = by_node[nearest_point(&index, places.at[i], &(double){INFINITY})];
    return results;
}

double *dabbed_field(model *m, const value *given, const char *name, double low, double high,
                     vec_list places, const double *usual) {
    const value *under = field(given, "under");
    double *results;
    if (!under && usual) results = carry_from_nodes(m, usual, places);
    else if (!under) results = NEW(m->scratch, double, places.count);
    else if (is_a(under, "dabs")) results = dabbed_field(m, under, name, low, high, places, usual);
    else if (is_a(under, "by_bone") && places.at == m->geometry->cage.nodes.at)
        results = field_by_bone(m, under, usual);
    else results = scalar_field(m, under, name, low, high, places);
    if (results) lay_dabs(m, field(given, "items"), low > 0, places, results);
    return results;
}

double *scalar_field(model *m, const value *given, const char *name, double low, double high,
                     vec_list places) {
    if (is_a(given, "dabs")) return dabbed_field(m, given, name, low, high, places, NULL);
    if (given->form == VALUE_FUNCTION)
        return call(m, given, (signature){name, 3, 1, low, high}, places);
    if (is_a(given, "vertex_colors")) return read_vertex_colors(m, given, places);
    if (is_a(given, "by_bone")) return read_bones(m, given, places);
    double *results = NEW(m->scratch, double, places.count);
    for (uint32_t i = 0; i < places.count; i++) results[i] = given->number;
    if (is_a(given, "paint")) spread_paint(m, field(given, "items"), places, results);
    return results;
}

static double path_length(vec_list path) {
    double sum = 0;
    for (uint32_t i = 1; i < path.count; i++) sum += distance(path.at[i - 1], path.at[i]);
    return sum;
}

typedef struct stroke_samples {
    vec_list places;
    double axes[RBF_MOST_SAMPLES][6]; /* t t^T, as xx yy zz yz zx xy, which has no sign */
} stroke_samples;

/* Cuts a stroke into equal pieces, and takes the chord of each, which evens out a shaky hand. */
static void sample_stroke(arena *memory, vec_list path, double spacing, stroke_samples *samples) {
    double total = path_length(path), walked = 0;
    int pieces = total > 0 ? 2 + (int)(total / spacing) : 0;
    vec last = path.at[0];
    uint32_t i = 0;
    for (int piece = 1; piece <= pieces; piece++) {
        double goal = total * piece / pieces;
        for (; i + 2 < path.count && walked + distance(path.at[i], path.at[i + 1]) < goal; i++)
            walked += distance(path.at[i], path.at[i + 1]);
        vec next =
            add_scaled(path.at[i], normalize(sub(path.at[i + 1], path.at[i])), goal - walked);
        vec t = normalize(sub(next, last));
        double *axis = samples->axes[samples->places.count];
        for (int k = 0; k < 3; k++) {
            axis[k] = t.at[k] * t.at[k];
            axis[k + 3] = t.at[(k + 1) % 3] * t.at[(k + 2) % 3];
        }
        PUSH(memory, samples->places, mix(last, next, 0.5));
        last = next;
    }
}

/* The eigenvector of the greatest eigenvalue, by squaring a shifted matrix again and again. */
static vec main_axis(const double s[6]) {
    mat m = {{xyz(s[0], s[5], s[4]), xyz(s[5], s[1], s[3]), xyz(s[4], s[3], s[2])}};
    double shift = sqrt(square(m.column[0]) + square(m.column[1]) + square(m.column[2])) + 1e-30;
    for (int i = 0; i < 3; i++) m.column[i].at[i] += shift;
    for (int round = 0; round < 12; round++) {
        mat last = m;
        double trace = m.column[0].x + m.column[1].y + m.column[2].z;
        for (int i = 0; i < 3; i++)
            m.column[i] = scale(apply(&last, last.column[i]), 1 / (trace * trace));
    }
    int longest = square(m.column[1]) > square(m.column[0]);
    return normalize(m.column[square(m.column[2]) > square(m.column[longest]) ? 2 : longest]);
}

static bool spread_strokes(model *m, const value *given, vec_list places, vec *results) {
    const value *strokes = field(given, "items");
    vec_list *paths = NEW(m->scratch, vec_list, strokes->count);
    double total = 0;
    for (uint32_t i = 0; i < strokes->count; i++)
        total += path_length(paths[i] = as_points(m->scratch, strokes->items[i]));
    if (total == 0)
        return FAIL(m->error, given->where,
                    "kn.strokes: no stroke has any length; part its points");
    stroke_samples *samples = NEW(m->scratch, stroke_samples, 1);
    for (uint32_t i = 0; i < strokes->count; i++)
        sample_stroke(m->scratch, paths[i], total / STROKE_SAMPLES, samples);
    rbf axes = rbf_fit(m->scratch, samples->places, (const double *)samples->axes, 6);
    for (uint32_t i = 0; i < places.count; i++) {
        double axis[6];
        progress_show("spreading strokes", (double)i / places.count);
        rbf_evaluate(&axes, places.at[i], axis);
        results[i] = main_axis(axis);
    }
    return true;
}

vec *vector_field(model *m, const value *given, const char *name, double limit, vec_list places) {
    if (given->form == VALUE_FUNCTION)
        return (vec *)call(m, given, (signature){name, 3, 3, -limit, limit}, places);
    vec *results = NEW(m->scratch, vec, places.count);
    if (is_a(given, "strokes")) return spread_strokes(m, given, places, results) ? results : NULL;
    for (uint32_t i = 0; i < places.count; i++) results[i] = as_vec(given);
    return results;
}

bool *region_field(model *m, const value *given, const char *name, vec_list places) {
    bool *inside = NEW(m->scratch, bool, places.count);
    if (given->form == VALUE_FUNCTION || is_a(given, "vertex_colors") || is_a(given, "by_bone") ||
        is_a(given, "dabs")) {
        const double *answers = given->form == VALUE_FUNCTION
                                    ? call(m, given, (signature){name, 3, 0, 0, 1}, places)
                                    : scalar_field(m, given, name, 0, 1, places);
        for (uint32_t i = 0; answers && i < places.count; i++) inside[i] = answers[i] > 0.5;
        return answers ? inside : NULL;
    }
    const shape *s = build_shape(m->shapes, given);
    if (!s) return NULL;
    solid region = shape_as_solid(s);
    double rounding = 1e-9 * length(box_size(region.bounds));
    for (uint32_t i = 0; i < places.count; i++)
        inside[i] = solid_distance(&region, places.at[i]) <= rounding;
    return inside;
}
