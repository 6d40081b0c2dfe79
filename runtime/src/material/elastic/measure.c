/* law.h's stress and energy, for a host to read. */
#include "body/strain.h"
#include "material/elastic/elastic.h"
#include "material/elastic/law.h"

typedef struct strained {
    kn_tensor strain;     /* the left stretch, less 1 */
    double j, mu, lambda; /* the last two in J: Lame's constants times the baked volume */
} strained;

static strained strain_of(const kn_body *body, uint32_t tet) {
    const kn_model *model = body->model;
    uint32_t block = model->data.tet_slots.at[tet] / KN_BLOCK,
             lane = model->data.tet_slots.at[tet] % KN_BLOCK;
    kn_tensor inverse;
    for (int i = 0; i < 9; i++)
        inverse.at[i / 3][i % 3] = kn_inverses_of(body)[block].column[i / 3][i % 3][lane];
    double seconds = kn_solved_seconds(body),
           unit = kn_model_mean_mass(body->uncut) / (seconds * seconds);
    const kn_tet_block *moduli = &model->data.tet_blocks.at[block];
    return (strained){kn_tet_strain(body, tet, inverse),
                      6 * kn_tet_volume(body, tet, false) * kn_determinant(&inverse),
                      unit * moduli->mu[lane], unit * moduli->lambda[lane]};
}

/* The mean of J - 1 round a node, as the force kernel weighs it. */
static double dilation_at(const kn_body *body, uint32_t slot) {
    const kn_model_data *data = &body->model->data;
    double sum = 0, weight = 1e-300;
    for (uint32_t row = data->star_starts.at[slot / KN_BLOCK];
         row < data->star_starts.at[slot / KN_BLOCK + 1]; row++) {
        uint32_t corner = data->stars.at[row].link[slot % KN_BLOCK] / sizeof(kn_quad),
                 block = corner / (4 * KN_BLOCK), lane = corner % KN_BLOCK;
        if (block == data->tet_blocks.count) continue;
        const kn_tet_block *tets = &data->tet_blocks.at[block];
        kn_tensor edges, inverse;
        for (int k = 0; k < 3; k++) {
            kn_vec edge =
                kn_sub(kn_xyz(body->position[tets->corners[k + 1].link[lane] / sizeof(kn_quad)]),
                       kn_xyz(body->position[tets->corners[0].link[lane] / sizeof(kn_quad)]));
            for (int i = 0; i < 3; i++) {
                edges.at[k][i] = kn_part(edge, i);
                inverse.at[k][i] = kn_inverses_of(body)[block].column[k][i][lane];
            }
        }
        sum += tets->mu[lane] * (kn_determinant(&edges) * kn_determinant(&inverse) - 1);
        weight += tets->mu[lane];
    }
    return sum / weight;
}

/* The mean over a tet's corners of their pressures, or of twice their energies, over mu. */
static double nodal_part(const kn_body *body, uint32_t tet, bool is_energy) {
    const kn_model_data *data = &body->model->data;
    double sum = 0, bulk = body->model->stepping.bulk;
    for (int k = 0; k < 4 && bulk > 0; k++) {
        double dilation = dilation_at(body, data->slots.at[data->tets.at[tet].node[k]]);
        double slack = dilation < -KN_SLACK  ? -KN_SLACK
                       : dilation > KN_SLACK ? KN_SLACK
                                             : dilation,
               eased = (1 - KN_SLACK_SHARE) * slack;
        sum += is_energy ? dilation * dilation - eased * (2 * dilation - slack) : dilation - eased;
    }
    return bulk * sum / 4;
}

/* Kirchhoff's: the true stress times J, which stays finite in a flat tet. */
void kn_find_elastic_stress(const kn_body *body, uint32_t tet, double stress[3][3]) {
    strained t = strain_of(body, tet);
    double inverse = 1 / (t.j > KN_CRUSHED ? t.j : KN_CRUSHED),
           volume = kn_tet_volume(body, tet, true);
    double pressure = t.lambda * (t.j - 1) +
                      t.mu * (nodal_part(body, tet, false) - inverse * (2 - t.j * inverse));
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            double square = 2 * t.strain.at[i][j] + (i == j);
            for (int k = 0; k < 3; k++) square += t.strain.at[i][k] * t.strain.at[k][j];
            stress[i][j] = (t.mu * square + (i == j ? pressure * t.j : 0)) / volume;
        }
}

void kn_measure_elastic(const kn_body *body, kn_measures *sums) {
    for (uint32_t tet = 0; tet < body->model->info.tet_count; tet++) {
        strained t = strain_of(body, tet);
        double squares = 0, below = t.j < KN_CRUSHED ? t.j / KN_CRUSHED - 1 : 0;
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                squares += t.strain.at[i][j] * (t.strain.at[i][j] + 2 * (i == j));
        double logarithm = kn_log(t.j < KN_CRUSHED ? KN_CRUSHED : t.j) + below - below * below / 2;
        sums->elastic_energy += t.mu * ((squares + nodal_part(body, tet, true)) / 2 - logarithm) +
                                t.lambda * (t.j - 1) * (t.j - 1) / 2;
    }
}
