#include "geometry/shape.h"

static double shape_distance(const shape *s, vec point);

static vec to_local(const shape *s, vec point) {
    return apply(&s->to_local, sub(point, s->position));
}

/* The level of the ellipsoid's own equation over its slope: exact near the surface. */
static double ellipsoid_distance(vec radii, vec p) {
    vec shrink = xyz(1 / radii.x, 1 / radii.y, 1 / radii.z), unit = times(p, shrink);
    double level = length(unit), slope = length(times(unit, shrink)), deepest = -smallest_of(radii);
    return slope > 0 ? greater(level * (level - 1) / slope, deepest) : deepest;
}

/* `beyond` is how far the point is past each pair of sides. */
static double rounded_distance(vec beyond, double rounding) {
    vec core = add(beyond, all(rounding));
    return length(most(core, all(0))) + lesser(largest_of(core), 0) - rounding;
}

/* Equal to the lesser once they are `width` apart, with two continuous derivatives. */
static double smooth_lesser(double a, double b, double width) {
    double overlap = width - fabs(a - b);
    return lesser(a, b) - (overlap > 0 ? overlap * overlap * overlap / (6 * width * width) : 0);
}

/* Takes a part's distance into the distance so far. */
static double combine(const shape *s, double so_far, double part) {
    if (s->kind == SHAPE_UNION) return smooth_lesser(so_far, part, s->rounding);
    return -smooth_lesser(-so_far, s->kind == SHAPE_SUBTRACT ? part : -part, s->rounding);
}

/* From a part's box alone. */
static double least_distance(const shape *part, vec p) {
    double gap = box_gap(&part->bounds, p);
    return gap > 0 ? sqrt(gap) * part->fidelity : -INFINITY;
}

static double carved_distance(const shape *s, vec p) {
    double so_far = greater(shape_distance(s->parts, p), least_distance(s->parts, p));
    for (const shape *part = s->parts + 1; part < s->parts + s->part_count; part++) {
        double at_least = least_distance(part, p);
        if (s->kind == SHAPE_INTERSECT || at_least < s->rounding - so_far)
            so_far = combine(s, so_far, greater(shape_distance(part, p), at_least));
    }
    return so_far;
}

/* The part whose box is nearest rules most others out. */
static double union_distance(const shape *s, vec p) {
    const shape *nearest = s->parts, *end = s->parts + s->part_count;
    double least_gap = INFINITY;
    for (const shape *part = s->parts; part < end; part++) {
        double gap = box_gap(&part->bounds, p);
        if (gap < least_gap) nearest = part;
        least_gap = lesser(least_gap, gap);
    }
    double first = greater(shape_distance(nearest, p), least_distance(nearest, p));
    double so_far = INFINITY, reach = greater(first + 2 * s->rounding, 0);
    for (const shape *part = s->parts; part < end; part++) {
        if (part == nearest) so_far = smooth_lesser(so_far, first, s->rounding);
        else if (box_gap(&part->bounds, p) * part->fidelity * part->fidelity <= reach * reach)
            so_far = smooth_lesser(
                so_far, greater(shape_distance(part, p), least_distance(part, p)), s->rounding);
        reach = clamp(so_far + s->rounding, 0, reach);
    }
    return so_far;
}

static double local_distance(const shape *s, vec p) {
    if (s->parts) return s->kind == SHAPE_UNION ? union_distance(s, p) : carved_distance(s, p);
    vec flat = xyz(sqrt(p.x * p.x + p.z * p.z), p.y, 0); /* in a half-plane through the axis */
    switch (s->kind) {
    case SHAPE_ELLIPSOID: return ellipsoid_distance(s->half, p);
    case SHAPE_BOX: return rounded_distance(sub(most(p, scale(p, -1)), s->half), s->rounding);
    case SHAPE_CYLINDER:
        return rounded_distance(xyz(flat.x - s->half.x, fabs(p.y) - s->half.y, -INFINITY),
                                s->rounding);
    case SHAPE_TORUS: return distance(flat, xyz(s->half.x, 0, 0)) - s->rounding;
    case SHAPE_LATHE:
        return chain_distance(&s->chain, flat) * (chain_encloses(&s->chain, flat) ? -1 : 1);
    case SHAPE_MESH: return imported_distance(s->imported, p);
    default: return chain_distance(&s->chain, p);
    }
}

static double shape_distance(const shape *s, vec point) {
    return local_distance(s, to_local(s, point)) * s->least_scale;
}

static double measure(const void *s, vec point) {
    return shape_distance(s, point);
}

mat shape_matrix(const shape *s) {
    mat rotation = rotation_matrix(s->rotation), size = diagonal(s->scale);
    return multiply(&rotation, &size);
}

solid shape_as_solid(const shape *s) {
    return (solid){measure, s, s->bounds, s->finest, s->is_smooth, s->has_mesh};
}

static tint mix_tints(tint a, tint b, double share_of_b) {
    return (tint){mix(a.color, b.color, share_of_b), a.cover + share_of_b * (b.cover - a.cover)};
}

tint shape_tint(const shape *s, vec point, double softness) {
    if (!s->parts) return s->tint;
    vec p = to_local(s, point);
    softness /= s->least_scale;
    double so_far = shape_distance(s->parts, p), width = greater(s->rounding, softness);
    tint mixed = shape_tint(s->parts, p, softness);
    for (const shape *part = s->parts + 1; part < s->parts + s->part_count; part++) {
        double own = shape_distance(part, p);
        double lead = s->kind == SHAPE_UNION      ? so_far - own
                      : s->kind == SHAPE_SUBTRACT ? -own - so_far
                                                  : own - so_far;
        double t = clamp(0.5 + lead / width, 0, 1);
        so_far = combine(s, so_far, own);
        if (t == 0) continue;
        tint next = shape_tint(part, p, softness);
        /* A cutter shows its colour only if it has one. */
        double weight = s->kind == SHAPE_UNION ? 1 : next.cover;
        mixed = mix_tints(mixed, next, t * t * (3 - 2 * t) * weight);
    }
    double rest = 1 - mixed.cover;
    return (tint){add_scaled(mixed.color, s->tint.color, rest), mixed.cover + s->tint.cover * rest};
}

static void measure_parts(shape *s) {
    s->bounds = s->parts->bounds;
    s->finest = s->parts->finest;
    s->fidelity = s->parts->fidelity;
    s->has_mesh = s->parts->has_mesh;
    s->is_smooth = s->parts->is_smooth && (s->rounding > 0 || s->part_count == 1);
    for (const shape *part = s->parts + 1; part < s->parts + s->part_count; part++) {
        s->fidelity = lesser(s->fidelity, part->fidelity);
        s->is_smooth = s->is_smooth && part->is_smooth;
        s->has_mesh |= part->has_mesh;
        if (s->kind == SHAPE_SUBTRACT) continue;
        s->finest = lesser(s->finest, part->finest);
        s->bounds = s->kind == SHAPE_UNION ? box_union(s->bounds, part->bounds)
                                           : (box){most(s->bounds.low, part->bounds.low),
                                                   least(s->bounds.high, part->bounds.high)};
    }
    s->bounds.high = most(s->bounds.low, s->bounds.high); /* parts that do not meet */
    if (s->kind == SHAPE_UNION) s->bounds = box_grown(s->bounds, s->rounding);
}

static void measure_chain(shape *s) {
    double area = 0, perimeter = 0, radii = 0, thinnest = INFINITY;
    const bead *beads = s->chain.beads.at;
    for (uint32_t i = 0; i < s->chain.beads.count; i++) {
        vec from = beads[i > 0 ? i - 1 : 0].center, to = beads[i].center;
        area += (from.x + to.x) / 2 * (to.y - from.y);
        perimeter += distance(from, to);
        radii += beads[i].radius;
        thinnest = lesser(thinnest, beads[i].radius);
    }
    s->bounds = chain_bounds(&s->chain);
    s->is_smooth = s->chain.is_curved;
    s->finest = s->kind == SHAPE_TUBE ? greater(thinnest, 0.5 * radii / s->chain.beads.count)
                                      : fabs(area) / greater(perimeter, 1e-300);
    if (s->kind == SHAPE_TUBE) return;
    s->bounds.high.z = s->bounds.high.x;
    s->bounds.low.x = s->bounds.low.z = -s->bounds.high.x;
}

static void measure_primitive(shape *s) {
    bool is_torus = s->kind == SHAPE_TORUS;
    s->bounds = box_grown((box){scale(s->half, -1), s->half}, is_torus ? s->rounding : 0);
    s->is_smooth = s->kind == SHAPE_ELLIPSOID || s->rounding > 0;
    s->finest = is_torus ? s->rounding : smallest_of(s->half);
    if (s->kind == SHAPE_ELLIPSOID) s->fidelity = smallest_of(s->half) / largest_of(s->half);
}

static void measure_mesh(shape *s) {
    s->bounds = s->imported->bounds;
    s->finest = largest_of(box_size(s->bounds)) / 64;
    s->has_mesh = true;
}

void shape_finish(shape *s) {
    s->fidelity = 1;
    if (s->parts) measure_parts(s);
    else if (s->imported) measure_mesh(s);
    else if (s->chain.beads.count) measure_chain(s);
    else measure_primitive(s);

    vec size = most(s->scale, scale(s->scale, -1));
    vec shrink = xyz(1 / s->scale.x, 1 / s->scale.y, 1 / s->scale.z);
    quat back = {s->rotation.axis, -s->rotation.w};
    for (int i = 0; i < 3; i++) s->to_local.column[i] = times(rotate(back, unit_axis(i)), shrink);
    s->least_scale = smallest_of(size);
    s->finest *= s->least_scale;
    s->fidelity *= s->least_scale / largest_of(size);
    box local = s->bounds;
    s->bounds = empty_box();
    for (int i = 0; i < 8; i++) {
        vec corner = rotate(s->rotation, times(box_corner(local, i), s->scale));
        s->bounds = box_with(s->bounds, add(corner, s->position));
    }
}
