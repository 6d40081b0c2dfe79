#include "outline/strands.h"

#include "base/table.h"
#include "outline/mask.h"

#define STRAIGHT 1e-3   /* of a line's length: what the rounding of its numbers can bend it */
#define SAME_PLACE 1e-3 /* of the reach */
#define CLOSING 0.1     /* of a strand's size: a wider gap between its ends leaves it open */

enum { MOST_CANDIDATES = 32 }; /* in one cell, so that a heap of ends cannot take quadratic time */
enum { PIXELS = 1024, BORDER = 3 };

bool is_straight(outline points) {
    vec far = all(0);
    for (uint32_t i = 1; i < points.count; i++)
        if (square(sub(points.at[i], points.at[0])) > square(far))
            far = sub(points.at[i], points.at[0]);
    for (uint32_t i = 1; i < points.count; i++)
        if (fabs(cross(far, sub(points.at[i], points.at[0])).z) > STRAIGHT * square(far))
            return false;
    return true;
}

/* End 2i is where strand i starts, and end 2i + 1 is where it stops. The ends in a square cell make
 * a linked list. */
typedef struct joiner {
    arena *memory, scratch;
    strand_list strands;
    double reach;
    table first_in_cell;
    uint32_t *next;
    bool *is_taken;
} joiner;

static vec place_of_end(const joiner *j, uint32_t end) {
    outline points = j->strands.at[end / 2].points;
    return points.at[end % 2 ? points.count - 1 : 0];
}

static uint64_t cell_of(const joiner *j, vec place, int right, int up) {
    double cell[2] = {floor(place.x / j->reach) + right, floor(place.y / j->reach) + up};
    return hash_bytes(0, cell, sizeof cell);
}

/* The nearest free end that is nearer than `gap`, or NO_INDEX. */
static uint32_t nearest_end(joiner *j, vec place, double gap) {
    uint32_t best = NO_INDEX;
    for (int around = 0; around < 9; around++) {
        uint64_t cell = cell_of(j, place, around % 3 - 1, around / 3 - 1);
        if (table_find(&j->first_in_cell, cell) == NO_INDEX) continue;
        uint32_t *link = table_slot(&j->scratch, &j->first_in_cell, cell);
        for (int seen = 0; *link != NO_INDEX && seen < MOST_CANDIDATES;) {
            if (j->is_taken[*link / 2]) {
                *link = j->next[*link];
                continue;
            }
            double own = distance(place_of_end(j, *link), place);
            if (own < gap) gap = own, best = *link;
            link = &j->next[*link];
            seen++;
        }
    }
    return best;
}

/* Goes on from its last point until it closes, or nothing is near. */
static void extend(joiner *j, strand *s) {
    box bounds = outline_bounds(s->points);
    while (!s->is_closed) {
        vec last = s->points.at[s->points.count - 1];
        double gap = distance(last, s->points.at[0]);
        bool may_close = gap <= lesser(j->reach, CLOSING * length(box_size(bounds)));
        uint32_t end = nearest_end(j, last, may_close ? gap : j->reach);
        s->is_closed = may_close && end == NO_INDEX;
        if (end == NO_INDEX) return;
        const strand *more = &j->strands.at[end / 2];
        j->is_taken[end / 2] = true;
        for (uint32_t i = 0; i < more->points.count; i++)
            PUSH(j->memory, s->points, more->points.at[end % 2 ? more->points.count - 1 - i : i]);
        bounds = box_union(bounds, outline_bounds(more->points));
        s->is_segments &= more->is_segments;
        s->width = greater(s->width, more->width);
        if (more->element > s->element) s->element = more->element;
    }
}

static void reverse(outline o) {
    for (uint32_t i = 0, k = o.count - 1; i < k; i++, k--) {
        vec held = o.at[i];
        o.at[i] = o.at[k];
        o.at[k] = held;
    }
}

static strand_list join_within(arena *memory, strand_list strands, double reach) {
    joiner j = {memory, .strands = strands, .reach = reach};
    strand_list joined = {0};
    j.next = NEW(&j.scratch, uint32_t, 2 * (size_t)strands.count);
    j.is_taken = NEW(&j.scratch, bool, strands.count);
    for (uint32_t end = 2 * strands.count; end-- > 0;) {
        if (strands.at[end / 2].is_closed) continue;
        uint32_t *first =
            table_slot(&j.scratch, &j.first_in_cell, cell_of(&j, place_of_end(&j, end), 0, 0));
        j.next[end] = *first;
        *first = end;
    }
    for (uint32_t i = 0; i < strands.count; i++) {
        if (j.is_taken[i]) continue;
        j.is_taken[i] = true;
        strand s = strands.at[i];
        for (int way = 0; way < 2; way++) {
            extend(&j, &s);
            reverse(s.points);
        }
        PUSH(memory, joined, s);
    }
    arena_free(&j.scratch);
    return joined;
}

/* Ends that coincide go first, so that segments shorter than the reach keep their order. */
strand_list join_strands(arena *memory, strand_list strands, double reach) {
    for (uint32_t i = 0; i < strands.count; i++)
        strands.at[i].is_segments = is_straight(strands.at[i].points);
    return join_within(memory, join_within(memory, strands, SAME_PLACE * reach), reach);
}

static void cover_strand(const mask *m, const strand *s) {
    const vec *at = s->points.at;
    if (s->is_filled || s->is_closed) cover_outline(m, s->points);
    /* Two pixels wide at least, so that shapes that only abut are one piece. */
    for (uint32_t i = 0; i + !(s->is_closed || s->is_filled) < s->points.count; i++)
        cover_line(m, at[i], at[(i + 1) % s->points.count], greater(s->width, 2 * m->pixel));
}

outline silhouette_of_strands(arena *memory, strand_list strands, double *left_out) {
    arena scratch = {0};
    box bounds = empty_box();
    for (const strand *s = strands.at; s < strands.at + strands.count; s++)
        bounds = box_union(bounds, box_grown(outline_bounds(s->points), s->width / 2));
    mask inked = new_mask(&scratch, bounds, PIXELS, BORDER),
         kept = new_mask(&scratch, bounds, PIXELS, BORDER);
    for (uint32_t i = 0; i < strands.count; i++) cover_strand(&inked, &strands.at[i]);
    outline rim = trace_mask(memory, &inked);
    cover_strand(&kept, &(strand){rim, .is_closed = true});
    double inside = 0, outside = 0;
    for (int i = 0; i < inked.width * inked.height; i++) {
        inside += kept.is_set[i];
        outside += inked.is_set[i] && !kept.is_set[i];
    }
    *left_out = outside / greater(inside + outside, 1);
    arena_free(&scratch);
    return rim;
}
