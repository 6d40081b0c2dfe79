/* From control vectors to coefficients. The affine term has only the directions in which the starts
 * are spread out, so it is defined for any number of them, and for those in a line or a plane. */
#include "material/puppet/puppet.h"

#define FLAT 0.02f /* of the starts' extent: less than this across does not count as spread */

static void find_span(kn_puppet *p, uint32_t count) {
    p->middle = (kn_vec){0};
    for (uint32_t i = 0; i < count; i++)
        p->middle =
            kn_add(p->middle, kn_scale(kn_sub(p->handles[i].start, p->middle), 1 / (float)(i + 1)));
    float least = FLAT * FLAT * FLAT * p->handles->radius;
    kn_vec units[3];
    memset(p->axes, 0, sizeof p->axes);
    for (p->axis_count = 0; p->axis_count < 3; p->axis_count++) {
        kn_vec farthest = {0};
        for (uint32_t i = 0; i < count; i++) {
            kn_vec offset = kn_sub(p->handles[i].start, p->middle);
            for (int k = 0; k < p->axis_count; k++)
                offset = kn_sub(offset, kn_scale(units[k], kn_dot(offset, units[k])));
            if (kn_dot(offset, offset) > kn_dot(farthest, farthest)) farthest = offset;
        }
        float extent = kn_sqrtf(kn_dot(farthest, farthest));
        if (!(extent > least)) return;
        least = kn_max(least, FLAT * extent);
        units[p->axis_count] = kn_scale(farthest, 1 / extent);
        p->axes[p->axis_count] = kn_scale(units[p->axis_count], 1 / extent);
    }
}

/* Term 0 is the constant. */
static double polynomial_at(const kn_puppet *p, int term, uint32_t handle) {
    return term == 0 ? 1 : kn_dot(kn_sub(p->handles[handle].start, p->middle), p->axes[term - 1]);
}

static double solved_at(const kn_puppet *p, int term, uint32_t handle) {
    return term == 0 ? p->solved_span[0][handle].at[0] : p->solved_span[1][handle].at[term - 1];
}

static void prepare(const kn_body *body) {
    kn_puppet *p = kn_puppet_of(body);
    uint32_t count = body->model->data.handles.count;
    p->is_prepared = true;
    kn_system_prepare(body);
    if (!body->model->data.puppet.at->is_affine) return;
    find_span(p, count);
    for (uint32_t i = 0; i < count; i++) {
        p->solved_span[0][i] = (kn_triple){{1, 0, 0}};
        p->solved_span[1][i] =
            (kn_triple){{polynomial_at(p, 1, i), polynomial_at(p, 2, i), polynomial_at(p, 3, i)}};
    }
    kn_system_solve(body, p->solved_span[0]);
    kn_system_solve(body, p->solved_span[1]);
}

/* Gauss-Jordan, on rows of four factors and three right-hand sides. */
static void eliminate(double rows[4][7], int count) {
    for (int pivot = 0; pivot < count; pivot++) {
        double unit = rows[pivot][pivot] != 0 ? 1 / rows[pivot][pivot] : 0;
        for (int k = 0; k < 7; k++) rows[pivot][k] *= unit;
        for (int row = 0; row < count; row++) {
            double factor = row == pivot ? 0 : rows[row][pivot];
            for (int k = 0; k < 7; k++) rows[row][k] -= factor * rows[pivot][k];
        }
    }
}

/* Chooses the term that leaves the coefficients with no sum and no moment. */
static void take_out_affine(kn_puppet *p, uint32_t count) {
    int terms = p->axis_count + 1;
    double rows[4][7] = {0};
    for (uint32_t i = 0; i < count; i++)
        for (int row = 0; row < terms; row++) {
            double own = polynomial_at(p, row, i);
            for (int term = 0; term < terms; term++) rows[row][term] += own * solved_at(p, term, i);
            for (int k = 0; k < 3; k++) rows[row][4 + k] += own * p->moves[i].at[k];
        }
    eliminate(rows, terms);
    memset(p->linear, 0, sizeof p->linear);
    for (int term = 0; term < terms; term++) {
        const double *factor = rows[term] + 4;
        for (uint32_t i = 0; i < count; i++)
            for (int k = 0; k < 3; k++) p->moves[i].at[k] -= factor[k] * solved_at(p, term, i);
        kn_vec axis = term ? p->axes[term - 1] : (kn_vec){0},
               move = {(float)factor[0], (float)factor[1], (float)factor[2]};
        const float parts[4] = {axis.x, axis.y, axis.z, term ? -kn_dot(axis, p->middle) : 1};
        for (int k = 0; k < 4; k++) p->linear[k] = kn_add(p->linear[k], kn_scale(move, parts[k]));
    }
}

void kn_puppet_solve(const kn_body *body) {
    kn_puppet *p = kn_puppet_of(body);
    uint32_t count = body->model->data.handles.count;
    if (!p->is_prepared) prepare(body);
    for (uint32_t i = 0; i < count; i++) {
        kn_vec move = kn_sub(p->handles[i].place, p->handles[i].start);
        p->moves[i] = (kn_triple){{move.x, move.y, move.z}};
    }
    kn_system_solve(body, p->moves);
    if (body->model->data.puppet.at->is_affine) take_out_affine(p, count);
    for (uint32_t i = 0; i < count; i++)
        p->handles[i].coefficient =
            (kn_vec){(float)p->moves[i].at[0], (float)p->moves[i].at[1], (float)p->moves[i].at[2]};
}
