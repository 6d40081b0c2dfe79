/* Clips ears, going round and round, which gives no long fans. */
#include "geometry/polygon.h"

enum { EFFORT = 4000 }; /* tests for each corner, after which any corner passes for an ear */

typedef struct clipper {
    const vec *at;
    vec normal;
    uint32_t *before, *after;
    index_list hollows; /* the corners that bend inwards; only they can lie in an ear */
    int64_t effort;
} clipper;

static double orientation(const clipper *c, vec a, vec b, vec point) {
    return dot(cross(sub(b, a), sub(point, a)), c->normal);
}

static bool is_ear(clipper *c, uint32_t corner) {
    vec a = c->at[c->before[corner]], tip = c->at[corner], b = c->at[c->after[corner]];
    if (--c->effort < 0) return true;
    if (orientation(c, a, tip, b) <= 0) return false;
    for (uint32_t i = 0; i < c->hollows.count; i++, c->effort--) {
        vec p = c->at[c->hollows.at[i]];
        if (c->after[c->hollows.at[i]] == NO_INDEX || distance(p, a) == 0 || distance(p, b) == 0 ||
            distance(p, tip) == 0)
            continue;
        if (orientation(c, a, tip, p) >= 0 && orientation(c, tip, b, p) >= 0 &&
            orientation(c, b, a, p) >= 0)
            return false;
    }
    return true;
}

triangle *cut_polygon(arena *memory, vec_list rim) {
    uint32_t count = rim.count;
    clipper c = {rim.at, all(0), NEW(memory, uint32_t, count), NEW(memory, uint32_t, count),
                 .effort = (int64_t)EFFORT * count};
    for (uint32_t i = 0; i < count; i++) {
        c.before[i] = i ? i - 1 : count - 1;
        c.after[c.before[i]] = i;
        c.normal = add(c.normal, cross(sub(rim.at[c.before[i]], *rim.at), sub(rim.at[i], *rim.at)));
    }
    for (uint32_t i = 0; i < count; i++)
        if (orientation(&c, rim.at[c.before[i]], rim.at[i], rim.at[c.after[i]]) <= 0)
            PUSH(memory, c.hollows, i);
    triangle *cuts = NEW(memory, triangle, count - 2);
    for (uint32_t made = 0, corner = 1; made < count - 2; made++) {
        for (uint32_t left = count - made; left > 0 && !is_ear(&c, corner); left--)
            corner = c.after[corner];
        uint32_t before = c.before[corner], after = c.after[corner];
        cuts[made] = (triangle){{before, corner, after}};
        c.after[before] = after;
        c.before[after] = before;
        c.after[corner] = NO_INDEX;
        corner = c.after[after];
    }
    return cuts;
}
