/* The strain and the stress of each tet, by Jacobi's method. */
#include "body/strain.h"

#include "body/registry.h"

enum { SWEEPS = 6 };

static kn_tensor times_transposed(const kn_tensor *a, const kn_tensor *b) {
    kn_tensor product = {0};
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            for (int k = 0; k < 3; k++) product.at[i][j] += a->at[i][k] * b->at[j][k];
    return product;
}

static kn_tensor cofactors(const kn_tensor *m, double *determinant) {
    kn_tensor c;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            c.at[i][j] = m->at[(i + 1) % 3][(j + 1) % 3] * m->at[(i + 2) % 3][(j + 2) % 3] -
                         m->at[(i + 1) % 3][(j + 2) % 3] * m->at[(i + 2) % 3][(j + 1) % 3];
    *determinant = m->at[0][0] * c.at[0][0] + m->at[0][1] * c.at[0][1] + m->at[0][2] * c.at[0][2];
    return c;
}

/* With a column for each edge, in the present shape or at rest. */
static kn_tensor edges_of(const kn_body *body, const kn_tet *tet, bool at_rest) {
    const kn_model_data *data = &body->model->data;
    kn_tensor edges;
    kn_vec first = {0};
    for (int k = 0; k < 4; k++) {
        uint32_t slot = data->slots.at[tet->node[k]];
        kn_vec place = at_rest ? kn_get_lane(data->nodes.at[slot / KN_BLOCK].rest, slot)
                               : kn_xyz(body->position[slot]);
        if (k == 0) first = place;
        const double edge[3] = {(double)place.x - first.x, (double)place.y - first.y,
                                (double)place.z - first.z};
        for (int i = 0; i < 3 && k > 0; i++) edges.at[i][k - 1] = edge[i];
    }
    return edges;
}

/* One of Jacobi's rotations: makes two columns perpendicular, and leaves F F^T as it is. */
static void orthogonalize(kn_tensor *f, int p, int q) {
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
static kn_tensor left_stretch(kn_tensor f) {
    double volume, stretch[3];
    cofactors(&f, &volume);
    for (int rotation = 0; rotation < 3 * SWEEPS; rotation++)
        orthogonalize(&f, rotation % 3, (rotation + 1) % 3);
    int least = 0;
    for (int k = 0; k < 3; k++) {
        stretch[k] =
            kn_sqrt(f.at[0][k] * f.at[0][k] + f.at[1][k] * f.at[1][k] + f.at[2][k] * f.at[2][k]);
        if (stretch[k] < stretch[least]) least = k;
    }
    if (volume < 0) stretch[least] = -stretch[least];
    kn_tensor axes;
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++) axes.at[i][k] = stretch[k] != 0 ? f.at[i][k] / stretch[k] : 0;
    return times_transposed(&f, &axes);
}

double kn_tet_volume(const kn_body *body, uint32_t tet, bool at_rest) {
    kn_tensor edges = edges_of(body, &body->model->data.tets.at[tet], at_rest);
    double size;
    cofactors(&edges, &size);
    return size / 6;
}

kn_tensor kn_tet_strain(const kn_body *body, uint32_t tet, kn_tensor inverse_transposed) {
    kn_tensor edges = edges_of(body, &body->model->data.tets.at[tet], false);
    kn_tensor strain = left_stretch(times_transposed(&edges, &inverse_transposed));
    for (int i = 0; i < 3; i++) strain.at[i][i] -= 1;
    return strain;
}

static kn_tensor find_stress(const kn_body *body, uint32_t index) {
    kn_tensor stress;
    kn_material_of(body)->find_stress(body, index, stress.at);
    return stress;
}

static kn_tensor find_strain(const kn_body *body, uint32_t index) {
    const kn_tet *tet = &body->model->data.tets.at[index];
    double size;
    kn_tensor rest = edges_of(body, tet, true), inverse = cofactors(&rest, &size);
    for (int i = 0; i < 9; i++) inverse.at[i / 3][i % 3] *= size != 0 ? 1 / size : 0;
    return kn_tet_strain(body, index, inverse);
}

static kn_status write_tensors(const kn_body *body, kn_tensor find(const kn_body *, uint32_t),
                               void *tensors, size_t stride) {
    float parts[6];
    if (!body) return KN_ERROR_NO_BODY;
    if (!tensors || !kn_settle_stride(&stride, sizeof parts)) return KN_ERROR_ARGUMENT;
    kn_traps traps = kn_mask_traps();
    for (uint32_t index = 0; index < body->model->info.tet_count; index++) {
        kn_tensor t = find(body, index);
        for (int i = 0; i < 3; i++) {
            parts[i] = (float)t.at[i][i];
            parts[i + 3] = (float)t.at[i][(i + 1) % 3];
        }
        memcpy((char *)tensors + index * stride, parts, sizeof parts);
    }
    return kn_unmask_traps(traps, KN_OK);
}

kn_status kn_body_read_strain(const kn_world *world, kn_body_id id, void *strains, size_t stride) {
    return write_tensors(kn_find_body(world, id), find_strain, strains, stride);
}

kn_status kn_body_read_stress(const kn_world *world, kn_body_id id, void *stresses, size_t stride) {
    const kn_body *body = kn_find_body(world, id);
    return body && !kn_material_of(body)->find_stress
               ? KN_ERROR_UNSUPPORTED
               : write_tensors(body, find_stress, stresses, stride);
}

double kn_determinant(const kn_tensor *m) {
    double determinant;
    cofactors(m, &determinant);
    return determinant;
}
