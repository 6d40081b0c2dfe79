#include "body/sums.h"

void kn_take_sum(kn_body *body, kn_sum which, float total[3]) {
    kn_vector_block lanes = {0};
    for (uint32_t chunk = 0; chunk < body->model->chunk_count; chunk++) {
        kn_vector_block *sum = &body->sums[chunk].of[which];
        for (int i = 0; i < 3; i++)
            for (int lane = 0; lane < KN_BLOCK; lane++) lanes.xyz[i][lane] += sum->xyz[i][lane];
        memset(sum, 0, sizeof *sum);
    }
    for (int i = 0; i < 3; i++) {
        double sum = 0;
        for (int lane = 0; lane < KN_BLOCK; lane++) sum += lanes.xyz[i][lane];
        total[i] = (float)sum;
    }
}

double kn_fold_sum(const kn_body *body, const float *sums, uint32_t count, uint32_t which) {
    kn_lanes lanes = {0};
    for (size_t chunk = 0; chunk < body->model->chunk_count; chunk++)
        for (int lane = 0; lane < KN_BLOCK; lane++)
            lanes[lane] += sums[(chunk * count + which) * KN_BLOCK + lane];
    double sum = 0;
    for (int lane = 0; lane < KN_BLOCK; lane++) sum += lanes[lane];
    return sum;
}

void kn_invert_inertia(const float squares[3], const float products[3], kn_vec inverse[3]) {
    /* The inertia has `on` as its diagonal and -products off it; the margin is for a line. */
    double trace = ((double)squares[0] + squares[1] + squares[2]) * (1 + 1e-6), on[3],
           adjugate[3][3];
    for (int i = 0; i < 3; i++) on[i] = trace - squares[i];
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        adjugate[i][i] = on[j] * on[k] - (double)products[i] * products[i];
        adjugate[j][k] = adjugate[k][j] = (double)products[j] * products[k] + on[i] * products[i];
    }
    double size =
        on[0] * adjugate[0][0] - products[2] * adjugate[0][1] - products[1] * adjugate[0][2];
    double unit = size > 0 ? 1 / size : 0;
    for (int i = 0; i < 3; i++)
        inverse[i] = (kn_vec){(float)(unit * adjugate[i][0]), (float)(unit * adjugate[i][1]),
                              (float)(unit * adjugate[i][2])};
}
