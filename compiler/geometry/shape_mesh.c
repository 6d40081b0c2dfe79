#include "geometry/shape_mesh.h"

#include "geometry/tessellate.h"

typedef struct shape_mesher {
    arena *memory;
    uint32_t points;
    location where;
    fault *error;
} shape_mesher;

static bool mesh_subtree(const shape_mesher *a, const shape *s, shape_mesh *made);

static bool mesh_anew(const shape_mesher *a, const shape *s, shape_mesh *made) {
    solid filled = shape_as_solid(s);
    textured_mesh *textured = &made->textured;
    if (s->has_mesh)
        warn_at(a->where, "a mesh that is cut or blended is meshed anew, without its UVs, colours "
                          "or vertex order; a plain kn.union keeps them");
    if (!tessellate(a->memory, &filled, a->points, a->where, textured, a->error)) return false;
    double softness = 0.5 * sqrt(mesh_area(&textured->mesh) / textured->mesh.points.count);
    pixel *colors = NEW(a->memory, pixel, textured->mesh.points.count);
    for (uint32_t i = 0; i < textured->mesh.points.count; i++)
        colors[i] = lay_over((pixel){0}, shape_tint(s, textured->mesh.points.at[i], softness));
    for (uint32_t i = 0; i < textured->faces.count; i++)
        for (int k = 0; k < 3; k++)
            textured->faces.at[i].corner[k].color =
                colors[textured->mesh.triangles.at[i].corner[k]];
    append_mesh(a->memory, &made->outline, &textured->mesh);
    return true;
}

static bool add_part(const shape_mesher *a, const shape *part, shape_mesh *whole) {
    arena scratch = {0};
    shape_mesh own = {0};
    bool is_meshed =
        mesh_subtree(&(shape_mesher){&scratch, a->points, a->where, a->error}, part, &own);
    if (is_meshed && whole->textured.faces.count + own.textured.faces.count > MOST_TRIANGLES)
        is_meshed = FAIL(a->error, a->where, "the shape has over %d triangles; use fewer meshes",
                         MOST_TRIANGLES);
    if (is_meshed) {
        append_textured_mesh(a->memory, &whole->textured, &own.textured);
        append_mesh(a->memory, &whole->outline, &own.outline);
    }
    arena_free(&scratch);
    return is_meshed;
}

/* The meshes in their order, and then the other parts as one. */
static bool add_parts(const shape_mesher *a, const shape *s, shape_mesh *made) {
    shape rest = {SHAPE_UNION, .parts = NEW(a->memory, shape, s->part_count), .scale = all(1),
                  .rotation.w = 1};
    for (const shape *part = s->parts; part < s->parts + s->part_count; part++)
        if (!part->has_mesh) rest.parts[rest.part_count++] = *part;
        else if (!add_part(a, part, made)) return false;
    if (rest.part_count == 0) return true;
    shape_finish(&rest);
    return add_part(a, &rest, made);
}

/* A mesh's own colour replaces its materials. That of what holds it lies under all else. */
static void apply_tint(const shape *s, textured_mesh *textured) {
    for (uint32_t i = 0; i < textured->faces.count && s->tint.cover > 0; i++) {
        face *f = &textured->faces.at[i];
        if (s->imported) f->shading = NO_INDEX;
        for (int k = 0; k < 3 && f->shading == NO_INDEX; k++)
            f->corner[k].color = lay_over(s->imported ? (pixel){0} : f->corner[k].color, s->tint);
    }
    if (s->imported && s->tint.cover > 0) textured->shadings.count = textured->images.count = 0;
}

static bool mesh_subtree(const shape_mesher *a, const shape *s, shape_mesh *made) {
    bool is_plain_union = s->part_count == 1 || (s->kind == SHAPE_UNION && s->rounding == 0);
    if (s->imported) {
        append_textured_mesh(a->memory, &made->textured, &s->imported->textured);
        append_mesh(a->memory, &made->outline, &s->imported->outline);
    } else if (!s->has_mesh || !is_plain_union) {
        return mesh_anew(a, s, made);
    } else if (!add_parts(a, s, made)) {
        return false;
    }
    mat linear = shape_matrix(s);
    transform_textured_mesh(&made->textured, &linear, s->position);
    transform_mesh(&made->outline, &linear, s->position);
    apply_tint(s, &made->textured);
    return true;
}

bool mesh_shape(arena *memory, const shape *s, uint32_t points, location where, shape_mesh *made,
                fault *error) {
    solid filled = shape_as_solid(s);
    *made = (shape_mesh){0};
    return check_extent(&filled, where, error) &&
           mesh_subtree(&(shape_mesher){memory, points, where, error}, s, made);
}
