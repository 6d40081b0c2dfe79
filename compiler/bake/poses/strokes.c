#include "bake/poses/strokes.h"

#include "base/words.h"
#include "outline/read.h"

mask cover_body(arena *memory, const model *m, const projection *s, const vec *places, int size) {
    const body_geometry *f = m->geometry;
    const mesh *surface = f->cloth ? &f->boundary : &f->render.mesh;
    vec *seen = NEW(memory, vec, surface->points.count);
    for (uint32_t i = 0; i < surface->points.count; i++)
        seen[i] =
            project_point(s, f->cloth ? places[i] : embedded_position(&f->embeddings[i], places));
    return cover_triangles(memory, seen, (const uint32_t *)surface->triangles.at,
                           surface->triangles.count, size);
}

static bool read_projection(const model *m, const value *view, const vec *places, location where,
                            projection *s) {
    if (!view || view->form != VALUE_OBJECT) {
        vec angles = view && view->form == VALUE_LIST
                         ? xyz(view->items[0]->number, view->items[1]->number, 0)
                         : side_angles(view ? find_word(SIDE_NAMES, view->text) : 0);
        *s = projection_from_angles(angles.x, angles.y);
        return true;
    }
    vec target = field(view, "target") ? vec_field(view, "target") : all(0),
        back = sub(vec_field(view, "eye"), target);
    vec right = cross(field(view, "up") ? vec_field(view, "up") : unit_axis(1), normalize(back));
    if (length(right) < 1e-9)
        return FAIL(m->error, where,
                    "the camera's eye is on its target, or it looks along `up`; move it, or give "
                    "another up");
    *s = (projection){target,
                      {{normalize(right), normalize(cross(back, right)), normalize(back)}},
                      1 / length(back)};
    for (uint32_t i = 0; i < m->node_count; i++)
        if (project_point(s, places[i]).z * s->nearness > 0.9)
            return FAIL(m->error, where, "the body reaches the camera's eye; move that back");
    return true;
}

static outline silhouette_of(const model *m, const projection *s, const vec *places) {
    mask covered = cover_body(m->scratch, m, s, places, SILHOUETTE_PIXELS);
    return trace_mask(m->scratch, &covered);
}

static bool read_points(model *m, const value *declared, location where, page sheet,
                        outline *points) {
    const value *file = field(declared, "file"), *id = field(declared, "id");
    svg_choice choice = {id ? id->text : NULL,
                         field(declared, "whole") && number_field(declared, "whole") != 0};
    if (file) where = in_file(path_beside(m->scratch, script_path(m->script), file->text));
    if (file && !read_outline(m->scratch, where.file, choice, sheet, points, m->error))
        return false;
    if (!file) {
        vec_list given = as_points(m->scratch, field(declared, "outline"));
        *points = (outline){given.at, given.count, given.count};
    }
    box bounds = outline_bounds(*points);
    for (uint32_t i = 0; i < points->count && field(declared, "size"); i++)
        points->at[i] = add_scaled(sheet.center, sub(points->at[i], box_center(bounds)),
                                   number_field(declared, "size") /
                                       greater(largest_of(box_size(bounds)), 1e-30));
    return clean_stroke(m->scratch, points, where, m->error);
}

bool read_stroke(model *m, const value *declared, location where, const vec *places, stroke *read) {
    if (!read_projection(m, field(declared, "view"), places, where, &read->projection))
        return false;
    outline rest = silhouette_of(m, &read->projection, m->geometry->cage.nodes.at),
            now = silhouette_of(m, &read->projection, places);
    if (rest.count < 8 || now.count < 8 ||
        outline_area(now) < 1e-3 * square(box_size(outline_bounds(now))))
        return FAIL(m->error, where, "the body is only a line in this view; choose another");
    if (!read_points(m, declared, where, page_for(rest), &read->outline)) return false;

    box b = outline_bounds(now);
    double overlap = overlap_of(read->outline, now),
           ratio = outline_area(read->outline) / outline_area(now);
    const char *problem = !(ratio > 0.01 && ratio < 100)
                              ? "is over ten times larger or smaller than"
                          : overlap == 0 ? "misses"
                                         : NULL;
    return !problem || FAIL(m->error, where,
                            "the stroke %s the body, which spans {%.3g, %.3g} to {%.3g, %.3g} in "
                            "this view; draw it there, or give `size`",
                            problem, b.low.x, b.low.y, b.high.x, b.high.y);
}
