#include "bake/solve/eigen.h"

#include "base/progress.h"
#include "base/table.h"

#include <arpack.h>
#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#define TIGHT 1e-10
#define LOOSE 1e-2

enum { SMALL = 300, MOST_RESTARTS = 300, SPARE_VECTORS = 20 };

static int size_of(const eigenproblem *p) {
    return 3 * (int)p->system->nodes.count;
}

static eigenpairs new_pairs(arena *memory, const eigenproblem *p, int count) {
    return (eigenpairs){count, NEW(memory, double, count),
                        NEW(memory, double, (size_t)count *size_of(p))};
}

static bool solve_densely(const eigenproblem *p, eigenpairs *found) {
    arena scratch = {0};
    size_t n = size_of(p);
    double *k = NEW(&scratch, double, n *n), *m = NEW(&scratch, double, n *n),
           *unit = NEW(&scratch, double, n), *values = NEW(&scratch, double, n);
    for (size_t i = 0; i < n; unit[i++] = 0) {
        unit[i] = 1;
        multiply_system(p->system, unit, k + i * n);
        p->weigh(p->context, unit, m + i * n);
    }
    bool is_solved =
        LAPACKE_dsygvd(LAPACK_COL_MAJOR, 1, 'V', 'L', (int)n, k, (int)n, m, (int)n, values) == 0;
    for (int i = 0; i < found->count; i++) found->values[i] = values[p->rigid_count + i] - p->shift;
    memcpy(found->vectors, k + p->rigid_count * n, found->count * n * sizeof *k);
    arena_free(&scratch);
    return is_solved;
}

typedef struct lanczos {
    const eigenproblem *problem;
    eigenpairs known; /* which are left out, as the rigid ones are */
    double *weighed, *shares;
} lanczos;

static void leave_out(const lanczos *l, const double *vectors, int count, double *x) {
    int n = size_of(l->problem);
    if (count == 0) return;
    l->problem->weigh(l->problem->context, x, l->weighed);
    cblas_dgemv(CblasColMajor, CblasTrans, n, count, 1, vectors, n, l->weighed, 1, 0, l->shares, 1);
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, count, -1, vectors, n, l->shares, 1, 1, x, 1);
}

static void purify(const lanczos *l, double *x) {
    leave_out(l, l->problem->rigid, l->problem->rigid_count, x);
    leave_out(l, l->known.vectors, l->known.count, x);
}

/* One of ARPACK's requests in its mode 3. */
static void serve(const lanczos *l, int request, const double *in, double *out) {
    const eigenproblem *p = l->problem;
    memcpy(out, in, size_of(p) * sizeof *out);
    if (request != 2) purify(l, out);
    p->weigh(p->context, memcpy(l->weighed, out, size_of(p) * sizeof *out), out);
    if (request == 2) return;
    divide_by_system(p->system, out);
    purify(l, out);
}

/* It starts from noise that is always the same, so that repeated modes come out the same. */
static bool run_arpack(const eigenproblem *p, eigenpairs known, double tolerance,
                       eigenpairs *found) {
    arena scratch = {0};
    int n = size_of(p), wanted = found->count,
        room = wanted + (wanted > SPARE_VECTORS ? wanted : SPARE_VECTORS),
        work_size = room * (room + 8);
    lanczos l = {p, known, NEW(&scratch, double, n),
                 NEW(&scratch, double, known.count + p->rigid_count)};
    double *start = NEW(&scratch, double, n), *basis = NEW(&scratch, double, (size_t)n *room);
    double *vectors = NEW(&scratch, double, 3 * (size_t)n),
           *work = NEW(&scratch, double, work_size);
    uint64_t seed = known.count ? hash_bytes(1, known.values, known.count * sizeof(double)) : 1;
    for (int i = 0; i < n; i++) start[i] = (double)(scramble(seed + i) >> 11) / 0x1p53 - 0.5;

    int settings[11] = {[0] = 1, [2] = MOST_RESTARTS, [3] = 1, [6] = 3}, places[14], request = 0,
        status = 1;
    for (int calls = 0;; calls++) {
        dsaupd_c(&request, "G", n, "LM", wanted, tolerance, start, room, basis, n, settings, places,
                 vectors, work, work_size, &status);
        if (request == 99) break;
        progress_show("finding modes", 1 - exp(-0.3 * calls / room));
        serve(&l, request, vectors + places[0] - 1, vectors + places[1] - 1);
    }
    if (status == 0)
        dseupd_c(true, "A", NEW(&scratch, int, room), found->values, found->vectors, n, -p->shift,
                 "G", n, "LM", wanted, tolerance, start, room, basis, n, settings, places, vectors,
                 work, work_size, &status);
    arena_free(&scratch);
    return status == 0 && settings[4] >= wanted;
}

/* In place of the highest. */
static void insert(eigenpairs *found, size_t n, const eigenpairs *one) {
    size_t at = 0, last = found->count - 1;
    while (at < last && found->values[at] < one->values[0]) at++;
    memmove(found->values + at + 1, found->values + at, (last - at) * sizeof(double));
    memmove(found->vectors + (at + 1) * n, found->vectors + at * n,
            (last - at) * n * sizeof(double));
    found->values[at] = one->values[0];
    memcpy(found->vectors + at * n, one->vectors, n * sizeof(double));
}

/* Lanczos can miss a copy of a repeated mode, so what is left is searched for anything lower. */
static bool solve_sparsely(arena *memory, const eigenproblem *p, eigenpairs *found) {
    if (!run_arpack(p, (eigenpairs){0}, TIGHT, found)) return false;
    eigenpairs next = new_pairs(memory, p, 1);
    for (int round = 0; round < found->count; round++) {
        if (!run_arpack(p, *found, LOOSE, &next)) return false;
        if (next.values[0] > found->values[found->count - 1] * (1 - 1e-6) - p->shift) break;
        if (!run_arpack(p, *found, TIGHT, &next)) return false;
        insert(found, size_of(p), &next);
    }
    return true;
}

static bool have_small_residuals(arena *memory, const eigenproblem *p, const eigenpairs *found) {
    int n = size_of(p);
    double *stiff = NEW(memory, double, n), *heavy = NEW(memory, double, n);
    for (size_t i = 0; i < (size_t)found->count; i++) {
        multiply_system(p->system, found->vectors + i * n, stiff);
        p->weigh(p->context, found->vectors + i * n, heavy);
        cblas_daxpy(n, -found->values[i] - p->shift, heavy, 1, stiff, 1);
        if (!(cblas_dnrm2(n, stiff, 1) <=
              (1e-5 * found->values[i] + 1e-11 * p->stiffest) * cblas_dnrm2(n, heavy, 1)))
            return false;
    }
    return true;
}

bool find_modes(arena *memory, const eigenproblem *p, int count, eigenpairs *found) {
    *found = new_pairs(memory, p, count);
    bool is_dense = size_of(p) <= SMALL || 3 * count + SPARE_VECTORS >= size_of(p);
    if (!is_dense && !factor_system(p->system)) return false;
    return ((is_dense ? solve_densely(p, found) : solve_sparsely(memory, p, found)) &&
            have_small_residuals(memory, p, found)) ||
           FAIL(p->system->error, p->system->where,
                "kn.modal: its modes cannot be found accurately; make young and density less "
                "uneven, or mend the cage's flat tets");
}
