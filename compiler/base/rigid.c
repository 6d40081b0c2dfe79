#include "base/rigid.h"

enum { MOST_STEPS = 30 };

/* Newton's method where it heads for the maximum, and elsewhere a stride uphill. */
quat nearest_rotation(const mat *m, quat guess) {
    for (int step = 0; step < MOST_STEPS; step++) {
        mat r = rotation_matrix(guess), curvature = diagonal(all(0));
        vec torque = all(0);
        double agreement = 0;
        for (int i = 0; i < 3; i++) {
            torque = add(torque, cross(r.column[i], m->column[i]));
            agreement += dot(r.column[i], m->column[i]);
            add_outer(&curvature, r.column[i], scale(m->column[i], -0.5));
            add_outer(&curvature, m->column[i], scale(r.column[i], -0.5));
        }
        for (int i = 0; i < 3; i++) curvature.column[i].at[i] += agreement + 1e-9 * fabs(agreement);
        const vec *c = curvature.column;
        bool is_concave =
            c[0].x > 0 && c[0].x * c[1].y > c[0].y * c[1].x && determinant(&curvature) > 0;
        mat inverse = is_concave ? inverse_transposed(&curvature) : curvature;
        vec half =
            is_concave
                ? scale(apply(&inverse, torque), 0.5)
                : scale(normalize(add_scaled(torque, xyz(1, 2, 3), 1e-9 * fabs(agreement))), 0.4);
        guess =
            normalize_quat(compose((quat){scale(half, 1 / greater(length(half), 1)), 1}, guess));
        if (square(half) < 1e-5) break;
    }
    return guess;
}

rigid_motion fit_rigidly(const vec *from, const vec *to, const double *weights, uint32_t count,
                         quat guess) {
    rigid_motion motion = {guess, all(0), all(0)};
    double total = 0;
    for (uint32_t i = 0; i < count; i++) {
        total += weights[i];
        motion.from = mix(motion.from, from[i], weights[i] / total);
        motion.to = mix(motion.to, to[i], weights[i] / total);
    }
    mat moment = diagonal(all(0));
    for (uint32_t i = 0; i < count; i++)
        add_outer(&moment, sub(to[i], motion.to), scale(sub(from[i], motion.from), weights[i]));
    motion.rotation = nearest_rotation(&moment, guess);
    return motion;
}
