#include "bake/body/shapes.h"

#include "geometry/read/surface.h"

#include <string.h>

vec_list as_points(arena *memory, const value *list) {
    vec_list points = {NEW(memory, vec, list->count), list->count, list->count};
    for (uint32_t i = 0; i < list->count; i++)
        for (uint32_t k = 0; k < list->items[i]->count; k++)
            points.at[i].at[k] = list->items[i]->items[k]->number;
    return points;
}

void place_as_declared(vec_list points, const value *declared) {
    quat rotation = quat_from_degrees(vec_field(declared, "rotation"));
    vec factors = vec_field(declared, "scale"), position = vec_field(declared, "position");
    for (uint32_t i = 0; i < points.count; i++)
        points.at[i] = add(rotate(rotation, times(points.at[i], factors)), position);
}

static shape tube_of(arena *memory, const value *v) {
    const value *radius = field(v, "radius");
    uint32_t count = radius->form == VALUE_LIST ? radius->count : 1;
    double *radii = NEW(memory, double, count);
    for (uint32_t i = 0; i < count; i++)
        radii[i] = (radius->form == VALUE_LIST ? radius->items[i] : radius)->number;
    return (shape){SHAPE_TUBE,
                   .chain = chain_for_tube(memory, as_points(memory, field(v, "path")), radii,
                                           count, number_field(v, "curved") != 0)};
}

/* What a scene has set by hand for a mesh, on it or on a kn.transform round it; and whether its
 * body is animated, or is cloth. */
enum { SETS_SIZE = 1, SETS_AXES = 2, WANTS_RIG = 4, IS_CLOTH = 8 };

static const shape *build_within(shape_builder *b, const value *declared, unsigned outer_settings);

static bool combine(shape_builder *b, const value *v, unsigned settings, shape *s) {
    const value *items = field(v, "items");
    shape_kind kind = is_a(v, "subtract")    ? SHAPE_SUBTRACT
                      : is_a(v, "intersect") ? SHAPE_INTERSECT
                                             : SHAPE_UNION;
    *s = (shape){kind, .rounding = number_field(v, "smooth"), .part_count = items->count,
                 .parts = NEW(b->memory, shape, items->count)};
    for (uint32_t i = 0; i < items->count; i++) {
        const shape *part = build_within(b, items->items[i], is_a(v, "transform") ? settings : 0);
        if (!part) return false;
        s->parts[i] = *part;
    }
    return true;
}

/* A scene that scales or turns a mesh by hand has made up for its file's units or axes already. */
static void choose_frame(const value *v, unsigned settings, const file_facts *file,
                         import_options *options) {
    const value *converts = field(v, "convert");
    options->takes_units = converts ? converts->number != 0 : !(settings & SETS_SIZE);
    options->takes_axes = converts ? converts->number != 0 : !(settings & SETS_AXES);
    if (converts) return;
    const char *name = field(v, "file")->text,
               *advice = "say convert = true to apply them first, or false to hide this note";
    if (!options->takes_units && file->unit != 1)
        note_at(
            v->where,
            "kn.mesh: its size or scale is set, so the units of '%s' (%g m) are not applied; %s",
            name, file->unit, advice);
    if (!options->takes_axes &&
        file->upright.column[0].x + file->upright.column[1].y + file->upright.column[2].z < 3)
        note_at(v->where,
                "kn.mesh: its up or rotation is set, so the axes of '%s' are not applied; %s", name,
                advice);
}

static part_choice choose_parts(arena *memory, const value *v) {
    const value *part = field(v, "part"), *without = field(v, "without");
    uint32_t count = without ? without->count : 0;
    part_choice parts = {part ? part->text : NULL, NEW(memory, const char *, count), count};
    for (uint32_t i = 0; i < count; i++) parts.left_out[i] = without->items[i]->text;
    return parts;
}

static const imported_mesh *load_mesh(shape_builder *b, const value *v, unsigned settings) {
    static const char *const names[] = {"file",   "part",  "size",    "up",      "crease",
                                        "colors", "solid", "convert", "without", NULL};
    for (uint32_t i = 0; i < b->loaded.count; i++)
        if (b->loaded.at[i].settings == settings && same_fields(v, b->loaded.at[i].declared, names))
            return b->loaded.at[i].mesh;
    const value *is_solid = field(v, "solid");
    const char *path = path_beside(b->memory, b->scene_path, field(v, "file")->text);
    import_options options = {number_field(v, "size"), number_field(v, "crease"),
                              strcmp(field(v, "up")->text, "z") == 0,
                              number_field(v, "colors") != 0,
                              .open_role = settings & IS_CLOTH     ? ROLE_SHEET
                                           : !is_solid             ? ROLE_NONE
                                           : is_solid->number != 0 ? ROLE_WALL
                                                                   : ROLE_SHEET};
    imported_mesh *m = NEW(b->memory, imported_mesh, 1);
    if (settings & WANTS_RIG) m->rig = NEW(b->memory, rig, 1);
    bool is_read = read_rigged_surface(b->memory, path, choose_parts(b->memory, v), &m->textured,
                                       m->rig, b->error);
    if (is_read) choose_frame(v, settings, &m->textured.file, &options);
    if (!is_read || !finish_import(b->memory, m, options, in_file(path), b->error)) {
        blame(b->error, v->where, "kn.mesh");
        return NULL;
    }
    PUSH(b->memory, b->loaded, (loaded_mesh){v, m, settings});
    return m;
}

/* Its image is upright, seen from +Z. */
static const imported_mesh *make_rectangle(shape_builder *b, const value *v) {
    imported_mesh *m = NEW(b->memory, imported_mesh, 1);
    const value *const *size = field(v, "size")->items;
    for (int i = 0; i < 4; i++)
        PUSH(b->memory, m->textured.mesh.points,
             xyz((i % 2 - 0.5) * size[0]->number, (i < 2 ? -0.5 : 0.5) * size[1]->number, 0));
    for (uint32_t i = 0; i < 2; i++) {
        triangle t = {{3 * i, 1 + i, 3 - 3 * i}};
        face f = {.shading = NO_INDEX};
        for (int k = 0; k < 3; k++)
            f.corner[k] =
                (vertex_attributes){{0, 0, 1}, {(float)(t.corner[k] % 2), t.corner[k] < 2}};
        PUSH(b->memory, m->textured.mesh.triangles, t);
        PUSH(b->memory, m->textured.faces, f);
    }
    m->textured.has_uvs = true;
    return finish_import(b->memory, m, (import_options){.open_role = ROLE_SHEET}, v->where,
                         b->error)
               ? m
               : NULL;
}

static shape primitive_of(arena *memory, const value *v) {
    if (is_a(v, "tube")) return tube_of(memory, v);
    if (is_a(v, "lathe"))
        return (shape){SHAPE_LATHE,
                       .chain = chain_for_lathe(memory, as_points(memory, field(v, "profile")),
                                                number_field(v, "curved") != 0)};
    double radius = number_field(v, "radius"), round = number_field(v, "round");
    vec rod = xyz(radius, number_field(v, "length") / 2, radius);
    if (is_a(v, "sphere")) return (shape){SHAPE_ELLIPSOID, .half = all(radius)};
    if (is_a(v, "ellipsoid")) return (shape){SHAPE_ELLIPSOID, .half = vec_field(v, "radii")};
    if (is_a(v, "box"))
        return (shape){SHAPE_BOX, scale(vec_field(v, "size"), 0.5), .rounding = round};
    if (is_a(v, "capsule")) return (shape){SHAPE_CYLINDER, rod, .rounding = radius};
    if (is_a(v, "cylinder")) return (shape){SHAPE_CYLINDER, rod, .rounding = round};
    return (shape){SHAPE_TORUS, rod, .rounding = number_field(v, "tube_radius")};
}

static const shape *build_within(shape_builder *b, const value *declared, unsigned outer_settings) {
    unsigned settings = outer_settings | (field(declared, "sets_size") ? SETS_SIZE : 0) |
                        (field(declared, "sets_axes") ? SETS_AXES : 0);
    shape *s = NEW(b->memory, shape, 1);
    if (is_a(declared, "weave")) {
        describe_fault(
            b->error, declared->where,
            "a kn.weave can only be the whole shape of a kn.body; give it a body of its own");
        return NULL;
    }
    if (is_a(declared, "mesh") || is_a(declared, "sheet")) {
        *s = (shape){SHAPE_MESH, .imported = is_a(declared, "mesh")
                                                 ? load_mesh(b, declared, settings)
                                                 : make_rectangle(b, declared)};
        if (!s->imported) return NULL;
    } else if (!field(declared, "items")) {
        *s = primitive_of(b->memory, declared);
    } else if (!combine(b, declared, settings, s)) {
        return NULL;
    }
    s->scale = vec_field(declared, "scale");
    s->rotation = quat_from_degrees(vec_field(declared, "rotation"));
    s->position = vec_field(declared, "position");
    if (field(declared, "color")) s->tint = (tint){vec_field(declared, "color"), 1};
    shape_finish(s);
    return s;
}

const shape *build_shape(shape_builder *b, const value *declared) {
    return build_within(b, declared, 0);
}

const shape *build_rigged_shape(shape_builder *b, const value *declared) {
    return build_within(b, declared, WANTS_RIG);
}

const shape *build_cloth_shape(shape_builder *b, const value *declared) {
    return build_within(b, declared, IS_CLOTH);
}
