/* A pose from a copy of the render mesh that was reshaped elsewhere. The cage is fitted to it by
 * least squares, and its own elasticity decides what the vertices leave open. */
#include "bake/poses/sculpt.h"
#include "base/rigid.h"
#include "geometry/read/surface.h"

#include <stdlib.h>
#include <string.h>

/* The strength of the constraints on a node's share of the surface, in those of its flesh. */
#define GRIP 1000.0

#define CLEARLY 4     /* how many times better one guess at the units must fit than the other */
#define POOR_FIT 0.05 /* of the body's size */

enum { ROUNDS = 8 };

static uint32_t source_vertex(const render_mesh *d, uint32_t vertex) {
    uint32_t distinct = d->mesh.points.count - d->originals.count;
    return vertex < distinct ? vertex : d->originals.at[vertex - distinct];
}

/* How unlike the render mesh's edges the sculpted ones are, under a map. No edge counts for much,
 * so that what the artist has left alone decides. */
static double mismatch(const render_mesh *d, const vec *points, const mat *map) {
    double sum = 0;
    for (uint32_t i = 0; i < d->mesh.triangles.count; i++) {
        const uint32_t *corner = d->mesh.triangles.at[i].corner;
        uint32_t a = source_vertex(d, corner[0]), b = source_vertex(d, corner[1]);
        double before = distance(d->mesh.points.at[a], d->mesh.points.at[b]),
               after = length(apply(map, sub(points[a], points[b])));
        sum += fabs(after - before) / (after + before + 1e-300);
    }
    return sum / d->mesh.triangles.count;
}

/* A file is in metres, as `knead run` writes it, or in the units of the shape's own file. */
static bool align_to_rest(model *m, const value *sculpt, const char *name, vec_list points,
                          const double *weights) {
    const render_mesh *d = &m->geometry->render;
    mat map = diagonal(all(field(sculpt, "scale") ? number_field(sculpt, "scale") : 1));
    double unit = cbrt(fabs(determinant(&m->geometry->from_file)));
    if (!field(sculpt, "scale")) {
        double in_metres = mismatch(d, points.at, &map),
               as_source = mismatch(d, points.at, &m->geometry->from_file);
        if (fabs(unit - 1) > 0.01 &&
            CLEARLY * lesser(in_metres, as_source) > greater(in_metres, as_source))
            return FAIL(m->error, sculpt->where,
                        "%s: the units of '%s' are unclear; say scale = 1 if it came from `knead "
                        "run`, or scale = %.6g if from the shape's file",
                        name, field(sculpt, "file")->text, unit);
        if (as_source < in_metres) map = m->geometry->from_file;
    }
    if (mismatch(d, points.at, &map) > 0.4)
        return FAIL(m->error, sculpt->where,
                    "%s: the edges of '%s' are nothing like the body's; export it with its vertex "
                    "order kept, or give its scale",
                    name, field(sculpt, "file")->text);
    for (uint32_t i = 0; i < points.count; i++) points.at[i] = apply(&map, points.at[i]);
    rigid_motion home =
        fit_rigidly(points.at, d->mesh.points.at, weights, points.count, (quat){.w = 1});
    for (uint32_t i = 0; i < points.count; i++) points.at[i] = move_rigidly(&home, points.at[i]);
    return true;
}

/* Each vertex's share of the surface. */
static double *share_area(const model *m, uint32_t count) {
    const render_mesh *d = &m->geometry->render;
    double *shares = NEW(m->scratch, double, count), total = mesh_area(&d->mesh);
    for (uint32_t i = 0; i < count; i++) shares[i] = 1e-12;
    for (uint32_t i = 0; i < d->mesh.triangles.count; i++) {
        facet f = facet_at(&d->mesh, i);
        for (int k = 0; k < 3; k++)
            shares[source_vertex(d, d->mesh.triangles.at[i].corner[k])] +=
                length(facet_area(&f)) / (3 * total);
    }
    return shares;
}

static bool fit_cage_to(model *m, vec_list points, const double *shares, vec *places,
                        double *miss) {
    relaxer *r = prepare_relaxer(m, m->geometry->cage.nodes.at, m->geometry->cage.nodes.at);
    if (!r) return false;
    double strength = GRIP * cbrt(m->data.cage.at->volume / m->node_count) *
                      m->geometry->boundary.triangles.count / 2;
    for (uint32_t i = 0; i < points.count; i++)
        PUSH(&r->memory, r->constraints,
             (point_constraint){m->geometry->embeddings[i], points.at[i], strength * shares[i]});
    if (!settle(r, ROUNDS)) return false;
    memcpy(places, r->shape.nodes.at, m->node_count * sizeof *places);
    for (uint32_t i = 0; i < points.count; i++)
        *miss = greater(
            *miss, distance(embedded_position(&m->geometry->embeddings[i], places), points.at[i]));
    return true;
}

bool apply_sculpt(model *m, const value *sculpt, const char *name, vec *places) {
    if (m->geometry->cloth)
        return FAIL(m->error, sculpt->where,
                    "%s: a weave cannot be sculpted; use kn.drag or a function", name);
    const render_mesh *d = &m->geometry->render;
    const char *file = field(sculpt, "file")->text,
               *path = path_beside(m->scratch, script_path(m->script), file);
    textured_mesh textured;
    if (!read_surface(m->scratch, path, field(sculpt, "part") ? field(sculpt, "part")->text : NULL,
                      &textured, m->error))
        return blame(m->error, sculpt->where, name);
    vec_list points = textured.mesh.points;
    gather_loose_points(&textured.mesh);
    uint32_t count = d->mesh.points.count - d->originals.count;
    if (points.count != count)
        return FAIL(m->error, sculpt->where,
                    "%s: '%s' has %u vertices, but the body has %u; start from `knead run --body "
                    "NAME -o pose.obj`, and only move them",
                    name, file, points.count, count);
    const double *shares = share_area(m, count);
    double miss = 0;
    if (!align_to_rest(m, sculpt, name, points, shares) ||
        !fit_cage_to(m, points, shares, places, &miss))
        return false;
    if (miss > POOR_FIT * length(box_size(bounds_of(points))))
        warn_at(sculpt->where, "%s: the cage misses '%s' by up to %.2g m; give it more nodes", name,
                file, miss);
    return true;
}
