/* From one crossing to the next a yarn floats straight, or it bends round the yarn that it crosses,
 * runs straight, and bends back round the next. The arcs' radius is half of both diameters. */
#include "geometry/weave.h"

#define QUARTER_HANDLE 0.5519150244935106 /* keeps a cubic within 0.02% of a quarter circle */
#define CAP 0.6                           /* a cap's height over its radius */

typedef struct spinner {
    arena *memory;
    weave *cloth;
    vec along, side;
    double radius;
    vec place;    /* of its middle, as far as it has got */
    double slope; /* radians there, towards +Z */
    uint32_t segments;
} spinner;

static vec heading(const spinner *s) {
    return add_scaled(scale(s->along, cos(s->slope)), unit_axis(2), sin(s->slope));
}

/* Each point is moved along the yarn by `lead`, and by `lean` for each metre that it lies to the
 * front. */
static void add_ring(spinner *s, double size, double lead, double lean) {
    vec ahead = heading(s), axes[4] = {cross(s->side, ahead), s->side};
    axes[2] = scale(axes[0], -1);
    axes[3] = scale(axes[1], -1);
    vec front = normalize(reject(unit_axis(2), ahead));
    for (int i = 0; i < RING_POINTS; i++) {
        vec offset = add_scaled(axes[(i + 1) / 3 % 4], axes[(i / 3 + (i % 3 == 1)) % 4],
                                i % 3 ? QUARTER_HANDLE : 0);
        offset = scale(offset, size * s->radius);
        PUSH(s->memory, s->cloth->points,
             add_scaled(add(s->place, offset), ahead, lead + lean * dot(offset, front)));
    }
}

static void run_straight(spinner *s, double length) {
    for (int i = 1; i <= 3; i++) add_ring(s, 1, length * i / 3, 0);
    s->place = add_scaled(s->place, heading(s), length);
    s->segments++;
}

static void run_arc(spinner *s, double radius, double angle) {
    double handle = 4 * tan(fabs(angle) / 4) / 3, lean = -copysign(handle, angle);
    add_ring(s, 1, handle * radius, lean);
    s->slope += angle / 2;
    s->place = add_scaled(s->place, heading(s), 2 * radius * sin(fabs(angle) / 2));
    s->slope += angle / 2;
    add_ring(s, 1, -handle * radius, -lean);
    add_ring(s, 1, 0, 0);
    s->segments++;
}

static void add_cap(spinner *s, bool is_first) {
    const double sizes[4] = {1, 1, QUARTER_HANDLE, 0}, leads[4] = {0, QUARTER_HANDLE, 1, 1};
    for (int i = !is_first; i < 4; i++) {
        int at = is_first ? 3 - i : i;
        add_ring(s, sizes[at], (is_first ? -CAP : CAP) * s->radius * leads[at], 0);
    }
    s->segments++;
}

static bool is_in_front(const loom *l, int family, uint32_t yarn, uint32_t crossing) {
    uint32_t column = family ? crossing : yarn, row = family ? yarn : crossing;
    return l->draft[row % l->draft_rows * l->draft_columns + column % l->draft_columns] != family;
}

static double both_diameters(const loom *l) {
    return l->diameter[0] + l->diameter[1];
}

/* Gives its length from the first crossing to the last. */
static double spin_yarn(spinner *s, const loom *l, int family, uint32_t yarn) {
    double span = l->spacing[!family], height = l->height[family], both = both_diameters(l),
           length = 0;
    double straight = sqrt(greater(span * span - height * (2 * both - height), 0));
    double angle = atan2(both, straight) - atan2(both - height, span);
    vec across = family ? xyz(0, -1, 0) : unit_axis(0);
    s->along = family ? unit_axis(0) : xyz(0, -1, 0);
    s->side = across;
    s->radius = l->diameter[family] / 2;
    s->place = add(scale(across, (yarn - (l->threads[family] - 1) / 2.0) * l->spacing[family]),
                   scale(s->along, -0.5 * l->threads[!family] * span));
    s->place.z = height * (is_in_front(l, family, yarn, 0) - 0.5);

    add_cap(s, true);
    run_straight(s, span / 2);
    for (uint32_t i = 1; i < l->threads[!family]; i++) {
        double way = angle > 1e-6
                         ? is_in_front(l, family, yarn, i) - is_in_front(l, family, yarn, i - 1)
                         : 0;
        length += way != 0 ? straight + both * angle : span;
        if (way != 0) run_arc(s, both / 2, way * angle);
        if (way == 0 || straight > 1e-4 * span) run_straight(s, way != 0 ? straight : span);
        if (way != 0) run_arc(s, both / 2, -way * angle);
    }
    run_straight(s, span / 2);
    add_cap(s, false);
    return length;
}

static bool interlaces(const loom *l, int family) {
    for (uint32_t yarn = 0; yarn < l->threads[family]; yarn++)
        for (uint32_t i = 1; i < l->threads[!family]; i++)
            if (is_in_front(l, family, yarn, i) != is_in_front(l, family, yarn, 0)) return true;
    return false;
}

/* To four figures, so that what a message names does work. */
static double rounded(double value, double (*way)(double)) {
    double unit = value > 0 ? pow(10, floor(log10(value)) - 3) : 1;
    return way(value / unit) * unit;
}

static bool check_room(arena *memory, const loom *l, location where, fault *error) {
    double both = both_diameters(l), least[2], tallest[2];
    bool fits = true, is_loose = true;
    for (int i = 0; i < 2; i++) {
        double height = interlaces(l, !i) ? l->height[!i] : 0;
        least[i] = greater(l->diameter[i], sqrt(height * (2 * both - height)));
        tallest[!i] =
            interlaces(l, !i) ? both - sqrt(greater(both * both - pow(l->spacing[i], 2), 0)) : both;
        fits &= l->spacing[i] >= least[i] * (1 - 1e-9);
        is_loose &= l->spacing[i] >= l->diameter[i];
        least[i] = l->spacing[i] >= least[i] ? l->spacing[i] : rounded(least[i], ceil);
    }
    double low = rounded(both - tallest[1], ceil), high = rounded(tallest[0], floor);
    return fits || FAIL(error, where,
                        "kn.weave: its yarns are jammed; the nearest spacings that fit are %.6g "
                        "for the warp and %.6g for the weft%s",
                        least[0], least[1],
                        is_loose && low <= high
                            ? arena_print(memory, ", or keep yours with crimp_height = %.6g",
                                          clamp(l->height[0], low, high))
                            : "");
}

bool weave_cloth(arena *memory, const loom *l, weave *cloth, location where, fault *error) {
    if (!check_room(memory, l, where, error)) return false;
    *cloth = (weave){.cover = 1 - (1 - l->diameter[0] / l->spacing[0]) *
                                      (1 - l->diameter[1] / l->spacing[1])};
    spinner s = {memory, cloth};
    for (int family = 0; family < 2; family++) {
        double length = 0;
        for (uint32_t yarn = 0; yarn < l->threads[family]; yarn++) {
            PUSH(memory, cloth->yarn_starts, s.segments);
            length += spin_yarn(&s, l, family, yarn) / l->threads[family];
        }
        cloth->crimp[family] =
            greater(length / ((l->threads[!family] - 1) * l->spacing[!family]) - 1, 0);
        cloth->thickness = greater(cloth->thickness, l->height[family] + l->diameter[family]);
    }
    PUSH(memory, cloth->yarn_starts, s.segments);
    return true;
}
