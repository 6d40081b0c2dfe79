#include "geometry/import.h"

#include "geometry/normals.h"

#include <string.h>

#define INSIDE 0.55     /* winding number: over a half, which any flat wall gives just behind it */
#define HALF_SHEET 1e-3 /* of the mesh's size */

void gather_loose_points(mesh *m) {
    arena scratch = {0};
    bool *is_used = NEW(&scratch, bool, m->points.count);
    vec_list used = {0};
    for (uint32_t i = 0; i < 3 * m->triangles.count; i++)
        is_used[m->triangles.at[i / 3].corner[i % 3]] = true;
    for (uint32_t i = 0; i < m->points.count; i++)
        if (is_used[i]) PUSH(&scratch, used, m->points.at[i]);
    point_index index = index_points(&scratch, used.count < m->points.count ? used : (vec_list){0});
    for (uint32_t i = 0; i < m->points.count; i++)
        if (!is_used[i])
            m->points.at[i] = used.at[nearest_point(&index, m->points.at[i], &(double){INFINITY})];
    arena_free(&scratch);
}

static bool place(imported_mesh *m, import_options options, location where, fault *error) {
    box bounds = bounds_of(m->textured.mesh.points);
    double size = largest_of(box_size(bounds));
    if (!(size > 1e-30))
        return FAIL(error, where, "all of its faces lie at one point; export it again");
    double factor = options.size > 0      ? options.size / size
                    : options.takes_units ? m->textured.file.unit
                                          : 1;
    mat linear = diagonal(all(factor));
    if (options.is_z_up) linear = (mat){{xyz(factor, 0, 0), xyz(0, 0, -factor), xyz(0, factor, 0)}};
    if (options.takes_axes) linear = multiply(&linear, &m->textured.file.upright);
    m->from_file =
        (affine){linear, options.size > 0 ? apply(&linear, scale(box_center(bounds), -1)) : all(0)};
    transform_textured_mesh(&m->textured, &linear, m->from_file.shift);
    return true;
}

/* In glTF, vertex colours multiply a material. Elsewhere they take the place of its plain colour,
 * and give way to its texture. */
static void show_paint(textured_mesh *textured) {
    for (uint32_t i = 0; i < textured->faces.count; i++) {
        face *f = &textured->faces.at[i];
        bool is_rival = f->shading != NO_INDEX && !textured->file.multiplies_paint;
        kn_shading *shading = is_rival ? &textured->shadings.at[f->shading] : NULL;
        if (shading && shading->maps[KN_MAP_COLOR].image != KN_NONE) continue;
        if (shading) shading->color[0] = shading->color[1] = shading->color[2] = 1;
        for (int k = 0; k < 3; k++) {
            f->corner[k].color = f->corner[k].paint;
            f->corner[k].color.rgba[3] = 255;
        }
    }
}

static void add_sheet_sides(arena *memory, imported_mesh *m, facet f) {
    vec lift = scale(normalize(facet_area(&f)), m->half_sheet);
    vec points[6] = {add(f.a, lift), add(f.b, lift), add(f.c, lift),
                     sub(f.a, lift), sub(f.b, lift), sub(f.c, lift)};
    triangle sides[2] = {{{0, 1, 2}}, {{3, 5, 4}}};
    append_mesh(memory, &m->outline, &(mesh){{points, 6, 0}, {sides, 2, 0}});
}

/* Returns how many triangles it flipped. */
static uint32_t sort_triangles(arena *memory, imported_mesh *m, const mesh_analysis *s) {
    uint32_t flipped = 0;
    m->walls.points = m->sheets.points = m->textured.mesh.points;
    for (uint32_t i = 0; i < m->textured.faces.count; i++) {
        if (s->roles[i] == ROLE_NONE) continue;
        if (s->is_backward[i]) flip_face(&m->textured, i);
        flipped += s->is_backward[i];
        facet f = facet_at(&m->textured.mesh, i);
        if (facet_quality(&f) < 1e-9) continue;
        mesh *kind = s->roles[i] == ROLE_WALL ? &m->walls : &m->sheets;
        PUSH(memory, kind->triangles, m->textured.mesh.triangles.at[i]);
    }
    append_mesh(memory, &m->outline, &m->walls);
    for (uint32_t i = 0; i < m->sheets.triangles.count; i++)
        add_sheet_sides(memory, m, facet_at(&m->sheets, i));
    return flipped;
}

static void report(const mesh_analysis *s, uint32_t flipped, uint32_t sheets, location where) {
    const struct {
        uint32_t count;
        const char *what;
    } repairs[] = {{s->welded_points, "doubled vertices"},
                   {s->useless_triangles, "empty or doubled triangles"},
                   {flipped, "backward triangles"},
                   {s->open_edges, "open edges"},
                   {s->tangled_edges, "non-manifold edges"},
                   {sheets, "triangles of bare sheet"}};
    char text[400] = "";
    for (size_t i = 0; i < COUNT_OF(repairs); i++)
        if (repairs[i].count)
            snprintf(text + strlen(text), sizeof text - strlen(text), "%s%s: %u", *text ? ", " : "",
                     repairs[i].what, repairs[i].count);
    /* Doubled vertices alone are how many formats store a seam. */
    if (s->useless_triangles || flipped || s->open_edges || s->tangled_edges)
        note_at(where, "repaired (%s)", text);
}

bool finish_import(arena *memory, imported_mesh *m, import_options options, location where,
                   fault *error) {
    gather_loose_points(&m->textured.mesh);
    if (!place(m, options, where, error)) return false;
    if (m->textured.has_paint && options.shows_paint) show_paint(&m->textured);
    m->bounds = bounds_of(m->textured.mesh.points);
    m->half_sheet = HALF_SHEET * largest_of(box_size(m->bounds));

    arena scratch = {0};
    mesh_analysis s = analyze_mesh(&scratch, &m->textured.mesh, options.open_role);
    complete_normals(&m->textured, &s, options.crease);
    uint32_t flipped = sort_triangles(memory, m, &s);
    arena_free(&scratch);
    if (m->outline.triangles.count == 0)
        return FAIL(error, where, "none of its faces has any area; export it again");
    if (options.open_role == ROLE_SHEET) s.open_edges = 0; /* they are meant */
    report(&s, flipped, m->sheets.triangles.count, where);
    if (m->sheets.triangles.count) m->bounds = box_grown(m->bounds, m->half_sheet);
    m->winding = prepare_winding(memory, &m->walls);
    m->sheet_index = index_mesh(memory, &m->sheets);
    return true;
}

/* Across a hole the winding number falls by about 1 over the hole's width, so its product with the
 * distance to the rim is the distance to a cap. */
double imported_distance(const imported_mesh *m, vec point) {
    double to_wall = nearest_on_mesh(&m->winding.index, point, INFINITY).distance;
    if (m->walls.triangles.count)
        to_wall *= clamp(2.5 * (INSIDE - winding_number(&m->winding, point)), -1, 1);
    if (!m->sheets.triangles.count || to_wall < -m->half_sheet) return to_wall;
    return nearest_on_mesh(&m->sheet_index, point, to_wall + m->half_sheet).distance -
           m->half_sheet;
}
