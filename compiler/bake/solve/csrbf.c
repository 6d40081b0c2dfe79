#include "bake/solve/csrbf.h"

#include "bake/solve/system.h"
#include "material/puppet/basis.h"

#include <string.h>

#define MOST_PAIRS 2e7
#define MOST_ENTRIES 1e8 /* of the factor */

csrbf open_csrbf(arena *memory, const value *declared, vec_list starts, const double *radii) {
    csrbf c = {starts, radii, (kn_basis)((field(declared, "kernel")->text[1] - '0') / 2)};
    box *boxes = NEW(memory, box, starts.count);
    for (uint32_t i = 0; i < starts.count; i++) {
        boxes[i] = box_grown((box){starts.at[i], starts.at[i]}, radii[i]);
        c.is_mixed |= radii[i] != radii[0];
    }
    c.reaches = bvh_build(memory, boxes, starts.count);
    return c;
}

double csrbf_weight(const csrbf *c, uint32_t handle, vec point) {
    return kn_basis_at(c->basis, distance(point, c->starts.at[handle]) / c->radii[handle]);
}

typedef struct entry {
    uint32_t row, column;
    double value;
} entry;

typedef LIST(entry) entry_list;

static bool list_entries(arena *memory, const csrbf *c, entry_list *entries) {
    index_list near = {0};
    for (uint32_t row = 0; row < c->starts.count && entries->count <= MOST_PAIRS; row++) {
        vec start = c->starts.at[row];
        double own = 1 + KN_NUGGET;
        near.count = 0;
        bvh_collect(&c->reaches, &(box){start, start}, memory, &near);
        for (uint32_t i = 0; i < near.count; i++) {
            uint32_t column = near.at[i];
            if (column == row || csrbf_weight(c, column, start) == 0) continue;
            own +=
                kn_crowding(distance(start, c->starts.at[column]), c->radii[row], c->radii[column]);
            PUSH(memory, *entries, (entry){row, column, csrbf_weight(c, column, start)});
        }
        PUSH(memory, *entries, (entry){row, row, own});
    }
    return entries->count <= MOST_PAIRS;
}

static cholmod_sparse *make_matrix(const csrbf *c, entry_list entries, cholmod_common *common) {
    cholmod_triplet *t = checked(cholmod_l_allocate_triplet(
        c->starts.count, c->starts.count, entries.count, 0, CHOLMOD_REAL, common));
    for (; t->nnz < entries.count; t->nnz++) {
        ((SuiteSparse_long *)t->i)[t->nnz] = entries.at[t->nnz].row;
        ((SuiteSparse_long *)t->j)[t->nnz] = entries.at[t->nnz].column;
        ((double *)t->x)[t->nnz] = entries.at[t->nnz].value;
    }
    cholmod_sparse *matrix = checked(cholmod_l_triplet_to_sparse(t, 0, common));
    cholmod_l_free_triplet(&t, common);
    matrix->stype = !c->is_mixed; /* of one that is not symmetric, CHOLMOD factors A A^T */
    return matrix;
}

/* Null on failure. Finish `common` afterwards in any case. */
static cholmod_factor *factor_csrbf(csrbf *c, cholmod_common *common, location where,
                                    fault *error) {
    arena scratch = {0};
    entry_list entries = {0};
    start_cholmod(common);
    cholmod_sparse *matrix =
        list_entries(&scratch, c, &entries) ? make_matrix(c, entries, common) : NULL;
    c->pair_count = entries.count;
    arena_free(&scratch);
    common->final_ll = true;
    cholmod_factor *factor = matrix ? checked(cholmod_l_analyze(matrix, common)) : NULL;
    bool fits = factor && common->lnz <= MOST_ENTRIES;
    if (fits)
        cholmod_l_factorize_p(matrix, (double[]){c->is_mixed ? KN_MIXED_NUGGET : 0, 0}, NULL, 0,
                              factor, common);
    cholmod_l_free_sparse(&matrix, common);
    if (fits && common->status == CHOLMOD_OK) return factor;
    cholmod_l_free_factor(&factor, common);
    describe_fault(
        error, where,
        "too many of the %u handles are within reach of each other to solve; lower the radius",
        c->starts.count);
    return NULL;
}

bool store_csrbf_factor(arena *memory, csrbf *c, kn_model_data *data, location where,
                        fault *error) {
    cholmod_common common;
    cholmod_factor *f = factor_csrbf(c, &common, where, error);
    bool is_factored = f != NULL;
    if (f) {
        if (!cholmod_l_change_factor(CHOLMOD_REAL, true, false, true, true, f, &common))
            run_out_of_memory();
        const SuiteSparse_long *starts = f->p, *rows = f->i, *order = f->Perm;
        uint32_t count = (uint32_t)starts[f->n],
                 *stored_starts =
                     ADD_SECTION(memory, data->column_starts, uint32_t, (uint32_t)f->n + 1);
        for (size_t i = 0; i <= f->n; i++) stored_starts[i] = (uint32_t)starts[i];
        uint32_t *stored_rows = ADD_SECTION(memory, data->entry_rows, uint32_t, count);
        for (size_t i = 0; i < count; i++) stored_rows[i] = (uint32_t)order[rows[i]];
        memcpy(ADD_SECTION(memory, data->entries, double, count), f->x, count * sizeof(double));
    }
    cholmod_l_free_factor(&f, &common);
    cholmod_l_finish(&common);
    return is_factored;
}

static void warp_points(const csrbf *c, const double *coefficients, vec_list points) {
    arena scratch = {0};
    index_list near = {0};
    size_t count = c->starts.count;
    for (vec *point = points.at; point < points.at + points.count; point++) {
        vec from = *point;
        near.count = 0;
        bvh_collect(&c->reaches, &(box){from, from}, &scratch, &near);
        for (uint32_t i = 0; i < near.count; i++) {
            const double *own = coefficients + near.at[i];
            *point = add_scaled(*point, xyz(own[0], own[count], own[2 * count]),
                                csrbf_weight(c, near.at[i], from));
        }
    }
    arena_free(&scratch);
}

bool warp_by_csrbf(csrbf *c, const vec *moves, vec_list points, location where, fault *error) {
    cholmod_common common;
    cholmod_factor *f = factor_csrbf(c, &common, where, error);
    bool is_factored = f != NULL;
    if (f) {
        cholmod_dense *given = checked(cholmod_l_zeros(f->n, 3, CHOLMOD_REAL, &common));
        for (size_t i = 0; i < 3 * f->n; i++)
            ((double *)given->x)[i] = moves[i % f->n].at[i / f->n];
        cholmod_dense *solved = checked(cholmod_l_solve(CHOLMOD_A, f, given, &common));
        warp_points(c, solved->x, points);
        cholmod_l_free_dense(&given, &common);
        cholmod_l_free_dense(&solved, &common);
    }
    cholmod_l_free_factor(&f, &common);
    cholmod_l_finish(&common);
    return is_factored;
}
