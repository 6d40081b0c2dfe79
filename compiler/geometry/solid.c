#include "geometry/solid.h"

static vec gradient(const solid *s, vec point, double cell) {
    static const vec corners[4] = {{{1, 1, 1}}, {{1, -1, -1}}, {{-1, 1, -1}}, {{-1, -1, 1}}};
    double reach = 1e-3 * cell;
    vec sum = all(0);
    for (int i = 0; i < 4; i++)
        sum = add_scaled(sum, corners[i], solid_distance(s, add_scaled(point, corners[i], reach)));
    return scale(sum, 0.25 / reach);
}

vec solid_normal(const solid *s, vec point, double cell) {
    return normalize(gradient(s, point, cell));
}

vec solid_settle(const solid *s, vec point, double cell) {
    double off = solid_distance(s, point);
    for (int round = 0; round < 2 && fabs(off) > 3e-3 * cell; round++) {
        vec slope = gradient(s, point, cell),
            move = scale(slope, -off / greater(square(slope), 1e-30));
        vec moved = add_scaled(point, move, lesser(1, cell / greater(length(move), 1e-300)));
        double then = solid_distance(s, moved);
        if (fabs(then) >= fabs(off)) break;
        point = moved;
        off = then;
    }
    return point;
}
