#include "geometry/portray.h"

#include "geometry/tessellate.h"

typedef struct artist {
    arena *memory;
    uint32_t points;
    location where;
    fault *error;
} artist;

static bool draw(const artist *a, const shape *s, portrait *made);

static bool mesh_anew(const artist *a, const shape *s, portrait *made) {
    solid filled = shape_as_solid(s);
    artwork *art = &made->art;
    if (s->has_mesh)
        warn_at(a->where, "a mesh that is cut or blended is meshed anew, without its UVs, colours "
                          "or vertex order; a plain kn.union keeps them");
    if (!tessellate(a->memory, &filled, a->points, a->where, art, a->error)) return false;
    double softness = 0.5 * sqrt(mesh_area(&art->mesh) / art->mesh.points.count);
    pixel *colors = NEW(a->memory, pixel, art->mesh.points.count);
    for (uint32_t i = 0; i < art->mesh.points.count; i++)
        colors[i] = lay_over((pixel){0}, shape_tint(s, art->mesh.points.at[i], softness));
    for (uint32_t i = 0; i < art->faces.count; i++)
        for (int k = 0; k < 3; k++)
            art->faces.at[i].corner[k].color = colors[art->mesh.triangles.at[i].corner[k]];
    append_mesh(a->memory, &made->outline, &art->mesh);
    return true;
}

static bool add_part(const artist *a, const shape *part, portrait *whole) {
    arena scratch = {0};
    portrait own = {0};
    bool is_drawn = draw(&(artist){&scratch, a->points, a->where, a->error}, part, &own);
    if (is_drawn && whole->art.faces.count + own.art.faces.count > MOST_TRIANGLES)
        is_drawn = FAIL(a->error, a->where, "the shape has over %d triangles; use fewer meshes",
                        MOST_TRIANGLES);
    if (is_drawn) {
        append_artwork(a->memory, &whole->art, &own.art);
        append_mesh(a->memory, &whole->outline, &own.outline);
    }
    arena_free(&scratch);
    return is_drawn;
}

/* The meshes in their order, and then the other parts as one. */
static bool add_parts(const artist *a, const shape *s, portrait *made) {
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
static void apply_tint(const shape *s, artwork *art) {
    for (uint32_t i = 0; i < art->faces.count && s->tint.cover > 0; i++) {
        face *f = &art->faces.at[i];
        if (s->imported) f->shading = NO_INDEX;
        for (int k = 0; k < 3 && f->shading == NO_INDEX; k++)
            f->corner[k].color = lay_over(s->imported ? (pixel){0} : f->corner[k].color, s->tint);
    }
    if (s->imported && s->tint.cover > 0) art->shadings.count = art->images.count = 0;
}

static bool draw(const artist *a, const shape *s, portrait *made) {
    bool is_plain_union = s->part_count == 1 || (s->kind == SHAPE_UNION && s->rounding == 0);
    if (s->imported) {
        append_artwork(a->memory, &made->art, &s->imported->art);
        append_mesh(a->memory, &made->outline, &s->imported->outline);
    } else if (!s->has_mesh || !is_plain_union) {
        return mesh_anew(a, s, made);
    } else if (!add_parts(a, s, made)) {
        return false;
    }
    mat linear = shape_matrix(s);
    transform_artwork(&made->art, &linear, s->position);
    transform_mesh(&made->outline, &linear, s->position);
    apply_tint(s, &made->art);
    return true;
}

bool portray(arena *memory, const shape *s, uint32_t points, location where, portrait *made,
             fault *error) {
    solid filled = shape_as_solid(s);
    *made = (portrait){0};
    return check_extent(&filled, where, error) &&
           draw(&(artist){memory, points, where, error}, s, made);
}
