#include "bake/solve/system.h"

#include <stdlib.h>
#include <string.h>

#define MOST_ENTRIES 1e9 /* of a factor, at 8 bytes each */

typedef SuiteSparse_long integer;

/* CHOLMOD's own threads only slow it at our sizes, and would not survive a fork. */
void omp_set_max_active_levels(int levels) __attribute__((weak));

void *checked(void *allocated) {
    if (!allocated) run_out_of_memory();
    return allocated;
}

void start_cholmod(cholmod_common *common) {
    if (omp_set_max_active_levels) omp_set_max_active_levels(0);
    cholmod_l_start(common);
    common->print = 0;
}

static int compare_integers(const void *a, const void *b) {
    return (*(const integer *)a > *(const integer *)b) -
           (*(const integer *)a < *(const integer *)b);
}

/* The upper triangle of the graph of the nodes. */
static cholmod_sparse *make_graph(sparse_system *s, const node_lists *rings, uint32_t node_count) {
    size_t count = s->nodes.count;
    cholmod_sparse *graph =
        checked(cholmod_l_allocate_sparse(count, count, rings->start[node_count] / 2 + count, true,
                                          true, 1, CHOLMOD_PATTERN, &s->common));
    integer *starts = graph->p, *rows = graph->i, used = 0;
    for (uint32_t column = 0; column < count; starts[++column] = used) {
        uint32_t node = s->nodes.at[column];
        for (uint32_t i = rings->start[node]; i < rings->start[node + 1]; i++)
            if (s->index_of[rings->at[i]] < column) rows[used++] = s->index_of[rings->at[i]];
        rows[used++] = column;
        qsort(rows + starts[column], (size_t)(used - starts[column]), sizeof *rows,
              compare_integers);
    }
    return graph;
}

static void make_matrix(sparse_system *s, const cholmod_sparse *graph) {
    const integer *node_starts = graph->p, *node_rows = graph->i;
    size_t size = 3 * graph->ncol;
    s->matrix = checked(cholmod_l_allocate_sparse(size, size, 9 * (size_t)node_starts[graph->ncol],
                                                  true, true, 1, CHOLMOD_REAL, &s->common));
    integer *starts = s->matrix->p, *rows = s->matrix->i, used = 0;
    for (size_t column = 0; column < size; starts[++column] = used)
        for (integer i = 3 * node_starts[column / 3]; i < 3 * node_starts[column / 3 + 1]; i++)
            rows[used++] = 3 * node_rows[i / 3] + i % 3;
    clear_system(s);
}

/* Orders the nodes by nested dissection or by least degree, whichever fills less. */
static bool analyze(arena *memory, sparse_system *s, cholmod_sparse *graph) {
    cholmod_common *c = &s->common;
    c->nmethods = 2;
    c->method[0].ordering = CHOLMOD_AMD;
    c->method[1].ordering = CHOLMOD_METIS;
    c->supernodal = CHOLMOD_SIMPLICIAL;
    cholmod_factor *by_node = checked(cholmod_l_analyze(graph, c));
    integer *order = NEW(memory, integer, 3 * graph->ncol);
    for (size_t i = 0; i < 3 * graph->ncol; i++)
        order[i] = 3 * ((const integer *)by_node->Perm)[i / 3] + (integer)(i % 3);
    cholmod_l_free_factor(&by_node, c);
    if (9 * c->lnz > MOST_ENTRIES)
        return FAIL(
            s->error, s->where,
            "a factor for this cage would take %.0f GB, and the limit is %.0f; use fewer nodes",
            72 * c->lnz / 1e9, 8 * MOST_ENTRIES / 1e9);
    make_matrix(s, graph);
    c->nmethods = 1;
    c->method[0].ordering = CHOLMOD_GIVEN;
    c->supernodal = CHOLMOD_SUPERNODAL;
    s->factor = checked(cholmod_l_analyze_p(s->matrix, order, NULL, 0, c));
    return true;
}

bool open_system(arena *memory, sparse_system *s, const node_lists *rings, uint32_t node_count,
                 const bool *is_fixed, location where, fault *error) {
    *s = (sparse_system){
        .index_of = NEW(memory, uint32_t, node_count), .where = where, .error = error};
    for (uint32_t node = 0; node < node_count; node++) {
        s->index_of[node] = is_fixed && is_fixed[node] ? NO_INDEX : s->nodes.count;
        if (s->index_of[node] != NO_INDEX) PUSH(memory, s->nodes, node);
    }
    start_cholmod(&s->common);
    cholmod_sparse *graph = make_graph(s, rings, node_count);
    bool is_analyzed = analyze(memory, s, graph);
    cholmod_l_free_sparse(&graph, &s->common);
    return is_analyzed;
}

void close_system(sparse_system *s) {
    cholmod_l_free_sparse(&s->matrix, &s->common);
    cholmod_l_free_factor(&s->factor, &s->common);
    cholmod_l_finish(&s->common);
}

void clear_system(sparse_system *s) {
    memset(s->matrix->x, 0, s->matrix->nzmax * sizeof(double));
}

void add_block(sparse_system *s, uint32_t row_node, uint32_t column_node, const mat *block) {
    integer row = s->index_of[row_node], column = s->index_of[column_node];
    if (column == NO_INDEX || row > column) return;
    const integer *starts = (const integer *)s->matrix->p + 3 * column,
                  *rows = (const integer *)s->matrix->i + *starts;
    integer offset = 0;
    while (rows[offset] < 3 * row) offset += 3;
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++)
            ((double *)s->matrix->x)[starts[j] + offset + i] += block->column[j].at[i];
}

void add_tet_stiffness(sparse_system *s, tet t, const mat *inverse, double mu, double lambda) {
    mat rows = transpose(inverse);
    const vec *g = rows.column,
              gradients[4] = {scale(add(g[0], add(g[1], g[2])), -1), g[0], g[1], g[2]};
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < 4; b++) {
            if (s->index_of[t.node[a]] > s->index_of[t.node[b]]) continue;
            mat block = diagonal(all(mu * dot(gradients[a], gradients[b])));
            add_outer(&block, gradients[b], scale(gradients[a], mu));
            add_outer(&block, gradients[a], scale(gradients[b], lambda));
            add_block(s, t.node[a], t.node[b], &block);
        }
}

double mean_diagonal(const sparse_system *s, uint32_t node) {
    const integer *ends = (const integer *)s->matrix->p + 3 * (size_t)s->index_of[node] + 1;
    const double *values = s->matrix->x;
    return (values[ends[0] - 3] + values[ends[1] - 2] + values[ends[2] - 1]) / 3;
}

bool factor_system(sparse_system *s) {
    cholmod_l_factorize(s->matrix, s->factor, &s->common);
    if (s->common.status == CHOLMOD_OUT_OF_MEMORY) run_out_of_memory();
    return s->common.status == CHOLMOD_OK ||
           FAIL(s->error, s->where,
                "the cage is too stiff for its mass, or its tets too flat, to solve; lower young, "
                "or mend the cage");
}

static cholmod_dense as_column(const sparse_system *s, const double *values) {
    size_t size = s->matrix->nrow;
    return (cholmod_dense){size,          1, size, size, (double *)values, NULL, CHOLMOD_REAL,
                           CHOLMOD_DOUBLE};
}

void multiply_system(sparse_system *s, const double *in, double *out) {
    cholmod_dense x = as_column(s, in), y = as_column(s, out);
    cholmod_l_sdmult(s->matrix, false, (double[]){1, 0}, (double[]){0, 0}, &x, &y, &s->common);
}

void divide_by_system(sparse_system *s, double *values) {
    cholmod_dense given = as_column(s, values),
                  *solved = checked(cholmod_l_solve(CHOLMOD_A, s->factor, &given, &s->common));
    memcpy(values, solved->x, given.nrow * sizeof *values);
    cholmod_l_free_dense(&solved, &s->common);
}

void solve_systems(sparse_system *s, vec *const *sets, int count) {
    cholmod_dense *given =
        checked(cholmod_l_zeros(s->matrix->nrow, (size_t)count, CHOLMOD_REAL, &s->common));
    for (size_t i = 0; i < (size_t)count * s->nodes.count; i++)
        ((vec *)given->x)[i] = sets[i / s->nodes.count][s->nodes.at[i % s->nodes.count]];
    cholmod_dense *solved = checked(cholmod_l_solve(CHOLMOD_A, s->factor, given, &s->common));
    for (size_t i = 0; i < (size_t)count * s->nodes.count; i++)
        sets[i / s->nodes.count][s->nodes.at[i % s->nodes.count]] = ((const vec *)solved->x)[i];
    cholmod_l_free_dense(&given, &s->common);
    cholmod_l_free_dense(&solved, &s->common);
}

void solve_system(sparse_system *s, vec *values) {
    solve_systems(s, &values, 1);
}
