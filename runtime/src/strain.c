/* The strain of each tet, for a host to read. No step needs it, so it is plain and in doubles. */
#include "world.h"

enum { SWEEPS = 6 };

typedef struct tensor {
    double at[3][3];
} tensor;

static tensor times_transposed(const tensor *a, const tensor *b) {
    tensor product = {0};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < 3; k++) product.at[i][j] += a->at[i][k] * b->at[j][k];
    return product;
}

static tensor cofactors(const tensor *m, double *determinant) {
    tensor c;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            c.at[i][j] = m->at[(i + 1) % 3][(j + 1) % 3] * m->at[(i + 2) % 3][(j + 2) % 3] -
                         m->at[(i + 1) % 3][(j + 2) % 3] * m->at[(i + 2) % 3][(j + 1) % 3];
    *determinant = m->at[0][0] * c.at[0][0] + m->at[0][1] * c.at[0][1] + m->at[0][2] * c.at[0][2];
    return c;
}

static tensor deformation_gradient(const kn_body *body, const kn_tet *tet) {
    const kn_model_data *data = &body->model->data;
    double now[4][3], rest[4][3], size;
    for (int k = 0; k < 4; k++) {
        uint32_t slot = data->slots.at[tet->node[k]];
        const float place[3] = {body->position[slot].x, body->position[slot].y,
                                body->position[slot].z};
        for (int i = 0; i < 3; i++) {
            now[k][i] = place[i];
            rest[k][i] = data->nodes.at[slot / KN_BLOCK].rest[i][slot % KN_BLOCK];
        }
    }
    tensor edges, rest_edges;
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++) {
            edges.at[i][k] = now[k + 1][i] - now[0][i];
            rest_edges.at[i][k] = rest[k + 1][i] - rest[0][i];
        }
    tensor inverse = cofactors(&rest_edges, &size);
    for (int i = 0; i < 9; i++) inverse.at[i / 3][i % 3] *= size != 0 ? 1 / size : 0;
    return times_transposed(&edges, &inverse);
}

/* One of Jacobi's rotations: makes two columns perpendicular, and leaves F F^T as it is. */
static void orthogonalize(tensor *f, int p, int q) {
    double gap = 0, overlap = 0;
    for (int i = 0; i < 3; i++) {
        gap += f->at[i][q] * f->at[i][q] - f->at[i][p] * f->at[i][p];
        overlap += 2 * f->at[i][p] * f->at[i][q];
    }
    double radius = kn_sqrt(gap * gap + overlap * overlap);
    if (!(radius > 0)) return;
    double tangent = overlap / (gap < 0 ? gap - radius : gap + radius);
    double cosine = 1 / kn_sqrt(1 + tangent * tangent);
    for (int i = 0; i < 3; i++) {
        double a = f->at[i][p], b = f->at[i][q];
        f->at[i][p] = cosine * (a - tangent * b);
        f->at[i][q] = cosine * (b + tangent * a);
    }
}

/* V in F = V R. An inverted tet has its least stretch negative. */
static tensor left_stretch(tensor f) {
    double volume, stretch[3];
    cofactors(&f, &volume);
    for (int turn = 0; turn < 3 * SWEEPS; turn++) orthogonalize(&f, turn % 3, (turn + 1) % 3);
    int least = 0;
    for (int k = 0; k < 3; k++) {
        stretch[k] =
            kn_sqrt(f.at[0][k] * f.at[0][k] + f.at[1][k] * f.at[1][k] + f.at[2][k] * f.at[2][k]);
        if (stretch[k] < stretch[least]) least = k;
    }
    if (volume < 0) stretch[least] = -stretch[least];
    tensor axes;
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++) axes.at[i][k] = stretch[k] != 0 ? f.at[i][k] / stretch[k] : 0;
    return times_transposed(&f, &axes);
}

kn_status kn_body_read_strain(const kn_world *world, kn_body_id id, void *strains, size_t stride) {
    const kn_body *body = kn_world_find(world, id);
    float strain[6];
    if (!body) return KN_ERROR_NO_BODY;
    if (!strains || !kn_settle_stride(&stride, sizeof strain)) return KN_ERROR_ARGUMENT;
    for (uint32_t t = 0; t < body->model->info.tet_count; t++) {
        tensor v = left_stretch(deformation_gradient(body, &body->model->data.tets.at[t]));
        for (int i = 0; i < 3; i++) {
            strain[i] = (float)(v.at[i][i] - 1);
            strain[i + 3] = (float)v.at[i][(i + 1) % 3];
        }
        memcpy((char *)strains + t * stride, strain, sizeof strain);
    }
    return KN_OK;
}
