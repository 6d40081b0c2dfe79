#include "bake/shapes.h"

vec_list as_points(arena *memory, const value *list) {
    vec_list points = {NEW(memory, vec, list->count), list->count, list->count};
    for (uint32_t i = 0; i < list->count; i++)
        for (uint32_t k = 0; k < list->items[i]->count; k++)
            points.at[i].at[k] = list->items[i]->items[k]->number;
    return points;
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

static shape combination_of(arena *memory, const value *v) {
    const value *items = field(v, "items");
    shape_kind kind = is_a(v, "subtract")    ? SHAPE_SUBTRACT
                      : is_a(v, "intersect") ? SHAPE_INTERSECT
                                             : SHAPE_UNION;
    shape s = {kind, .rounding = number_field(v, "smooth"), .part_count = items->count,
               .parts = NEW(memory, shape, items->count)};
    for (uint32_t i = 0; i < items->count; i++) s.parts[i] = *build_shape(memory, items->items[i]);
    return s;
}

static shape unplaced(arena *memory, const value *v) {
    if (field(v, "items")) return combination_of(memory, v);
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

const shape *build_shape(arena *memory, const value *declared) {
    shape *s = NEW(memory, shape, 1);
    *s = unplaced(memory, declared);
    s->scale = vec_field(declared, "scale");
    s->rotation = quat_from_degrees(vec_field(declared, "rotation"));
    s->position = vec_field(declared, "position");
    if (field(declared, "color")) s->tint = (tint){vec_field(declared, "color"), 1};
    shape_finish(s);
    return s;
}
