#include "outline/outline.h"

#include <stdlib.h>
#include <string.h>

#define SMALL_LOOP 0.02 /* of a stroke's area */

enum { SCAN_LINES = 200, STROKE_POINTS = 1200 };

static vec next_in(outline o, uint32_t i) {
    return o.at[i + 1 < o.count ? i + 1 : 0];
}

double outline_area(outline o) {
    double sum = 0;
    for (uint32_t i = 0; i < o.count; i++)
        sum += cross(sub(o.at[i], o.at[0]), sub(next_in(o, i), o.at[0])).z;
    return sum / 2;
}

box outline_bounds(outline o) {
    box b = empty_box();
    for (uint32_t i = 0; i < o.count; i++) b = box_with(b, o.at[i]);
    return b;
}

outline resample(arena *memory, outline o, uint32_t count) {
    double total = 0, walked = 0;
    for (uint32_t i = 0; i < o.count; i++) total += distance(o.at[i], next_in(o, i));
    outline even = {NEW(memory, vec, count), count, count};
    for (uint32_t k = 0, i = 0; k < count; k++) {
        double goal = total * k / count;
        for (; i + 1 < o.count && walked + distance(o.at[i], next_in(o, i)) < goal; i++)
            walked += distance(o.at[i], next_in(o, i));
        even.at[k] = add_scaled(o.at[i], normalize(sub(next_in(o, i), o.at[i])), goal - walked);
    }
    return even;
}

typedef struct crossing {
    double x;
    int of; /* 1 or 2 */
} crossing;

static int compare_crossings(const void *a, const void *b) {
    return (((const crossing *)a)->x > ((const crossing *)b)->x) -
           (((const crossing *)a)->x < ((const crossing *)b)->x);
}

static size_t add_crossings(outline o, double y, int of, crossing *found) {
    size_t count = 0;
    for (uint32_t i = 0; i < o.count; i++) {
        vec a = o.at[i], b = next_in(o, i);
        if ((a.y > y) != (b.y > y))
            found[count++] = (crossing){a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), of};
    }
    return count;
}

double overlap_of(outline a, outline b) {
    arena scratch = {0};
    crossing *found = NEW(&scratch, crossing, (size_t)a.count + b.count);
    box both = box_union(outline_bounds(a), outline_bounds(b));
    double lengths[4] = {0};
    for (int line = 0; line < SCAN_LINES; line++) {
        double y = mix(both.low, both.high, (line + 0.5) / SCAN_LINES).y;
        size_t count = add_crossings(a, y, 1, found);
        count += add_crossings(b, y, 2, found + count);
        qsort(found, count, sizeof *found, compare_crossings);
        for (size_t i = 0, inside = 0; i + 1 < count; i++)
            lengths[inside ^= found[i].of] += found[i + 1].x - found[i].x;
    }
    arena_free(&scratch);
    return lengths[3] / (lengths[1] + lengths[2] + lengths[3] + 1e-300);
}

static bool do_cross(vec a, vec b, vec c, vec d) {
    vec first = sub(b, a), second = sub(d, c);
    return (cross(first, sub(c, a)).z > 0) != (cross(first, sub(d, a)).z > 0) &&
           (cross(second, sub(a, c)).z > 0) != (cross(second, sub(b, c)).z > 0) &&
           boxes_overlap(&(box){least(a, b), most(a, b)}, &(box){least(c, d), most(c, d)});
}

/* Where edges i and j cross, the stroke is two loops. Keeps the larger; false if the other is not
 * small. */
static bool drop_loop(outline *o, uint32_t i, uint32_t j) {
    outline inner = {o->at + i + 1, j - i, 0};
    double inner_area = outline_area(inner), outer_area = outline_area(*o) - inner_area;
    if (lesser(fabs(inner_area), fabs(outer_area)) >
        SMALL_LOOP * greater(fabs(inner_area), fabs(outer_area)))
        return false;
    if (fabs(inner_area) > fabs(outer_area)) {
        *o = inner;
    } else {
        memmove(o->at + i + 1, o->at + j + 1, (o->count - j - 1) * sizeof *o->at);
        o->count -= j - i;
    }
    return true;
}

bool clean_stroke(arena *memory, outline *stroke, location where, fault *error) {
    if (stroke->count < 3)
        return FAIL(error, where, "the stroke has under three points; give at least three");
    outline o = resample(memory, *stroke, STROKE_POINTS);
    for (uint32_t i = 0; i < o.count; i++)
        for (uint32_t j = i + 2; j < o.count - (i == 0); j++) {
            if (!do_cross(o.at[i], o.at[i + 1], o.at[j], next_in(o, j))) continue;
            vec near = o.at[i], *first = o.at;
            if (!drop_loop(&o, i, j))
                return FAIL(error, where,
                            "the stroke crosses itself near {%.3g, %.3g}; draw one plain loop",
                            near.x, near.y);
            i = o.at == first && i > 0 ? i - 1 : 0;
            j = i + 1;
        }
    double area = outline_area(o);
    if (!(fabs(area) > 1e-3 * square(box_size(outline_bounds(*stroke)))))
        return FAIL(error, where, "the stroke encloses nothing; draw it round an area");
    *stroke = (outline){0};
    for (uint32_t i = 0; i < o.count; i++)
        PUSH(memory, *stroke, o.at[area > 0 ? i : o.count - 1 - i]);
    return true;
}

page page_for(outline silhouette) {
    box b = outline_bounds(silhouette);
    return (page){box_center(b), 2 * largest_of(box_size(b))};
}
