/* Solves a puppet's system. While the starts are as they were baked, the baked factor does it.
 * After that, a few handles are factored anew, and many are solved by conjugate gradients, which
 * the baked factor still guides. */
#include "material/puppet/basis.h"
#include "material/puppet/puppet.h"

#define PRECISION 1e-12 /* of the square of the residual */

enum { MOST_ITERATIONS = 300 };

static void add_scaled(kn_triple *sum, const kn_triple *more, double factor) {
    for (int i = 0; i < 3; i++) sum->at[i] += factor * more->at[i];
}

static void scale(kn_triple *t, double factor) {
    for (int i = 0; i < 3; i++) t->at[i] *= factor;
}

/* ---- The entries of A ---- */

typedef void pair_visitor(void *context, kn_pair pair, double distance);

static void visit_groups(const kn_body *body, uint32_t rows, uint32_t columns, pair_visitor *visit,
                         void *context) {
    const kn_model_data *data = &body->model->data;
    const kn_handle *handles = kn_puppet_of(body)->handles;
    for (uint32_t i = rows; i < kn_group_end(rows, data->handles.count); i++)
        for (uint32_t j = columns; j < kn_group_end(columns, data->handles.count); j++) {
            uint32_t row = data->handle_order.at[i], column = data->handle_order.at[j];
            kn_vec a = handles[row].start, b = handles[column].start;
            double x = (double)a.x - b.x, y = (double)a.y - b.y, z = (double)a.z - b.z,
                   square = x * x + y * y + z * z, radius = handles[column].radius;
            if (row == column || !(square < radius * radius)) continue;
            visit(context,
                  (kn_pair){row, column,
                            kn_basis_at(data->puppet.at->basis, kn_sqrt(square) / radius)},
                  kn_sqrt(square));
        }
}

/* Those off the diagonal that are not zero. */
static void visit_pairs(const kn_body *body, pair_visitor *visit, void *context) {
    const kn_box *boxes = kn_puppet_of(body)->group_boxes;
    uint32_t count = body->model->data.handles.count;
    for (uint32_t rows = 0; rows < count; rows += KN_HANDLE_GROUP)
        for (uint32_t columns = 0; columns < count; columns += KN_HANDLE_GROUP)
            if (kn_boxes_meet(&boxes[rows / KN_HANDLE_GROUP], &boxes[columns / KN_HANDLE_GROUP]))
                visit_groups(body, rows, columns, visit, context);
}

static void keep_pair(void *puppet, kn_pair pair, double distance) {
    kn_puppet *p = puppet;
    p->handles[pair.row].nugget +=
        kn_crowding(distance, p->handles[pair.row].radius, p->handles[pair.column].radius);
    if (p->pair_count++ < p->pair_capacity) p->pairs[p->pair_count - 1] = pair;
}

typedef struct product {
    const kn_triple *in;
    kn_triple *out;
    bool is_transposed;
} product;

static void multiply_pair(void *context, kn_pair pair, double distance) {
    const product *p = context;
    (void)distance;
    add_scaled(&p->out[p->is_transposed ? pair.column : pair.row],
               &p->in[p->is_transposed ? pair.row : pair.column], pair.value);
}

static void multiply(const kn_body *body, product by) {
    const kn_puppet *p = kn_puppet_of(body);
    for (uint32_t i = 0; i < body->model->data.handles.count; i++) {
        by.out[i] = by.in[i];
        scale(&by.out[i], 1 + p->handles[i].nugget);
    }
    if (p->pair_count > p->pair_capacity) visit_pairs(body, multiply_pair, &by);
    else
        for (uint64_t i = 0; i < p->pair_count; i++) multiply_pair(&by, p->pairs[i], 0);
}

/* ---- Few handles ---- */

static void factor_densely(const kn_body *body) {
    const kn_puppet *p = kn_puppet_of(body);
    size_t n = body->model->data.handles.count;
    bool is_mixed = body->model->data.puppet.at->is_mixed;
    double *l = p->dense, *a = l + n * n;
    memset(a, 0, n * n * sizeof *a);
    for (size_t i = 0; i < n; i++) a[i * n + i] = 1 + p->handles[i].nugget;
    for (uint64_t i = 0; i < p->pair_count && i < p->pair_capacity; i++)
        a[p->pairs[i].row * n + p->pairs[i].column] = p->pairs[i].value;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j <= i; j++) {
            double sum = !is_mixed ? a[i * n + j] : i == j ? KN_MIXED_NUGGET : 0;
            for (size_t k = 0; k < n && is_mixed; k++) sum += a[i * n + k] * a[j * n + k];
            for (size_t k = 0; k < j; k++) sum -= l[i * n + k] * l[j * n + k];
            l[i * n + j] =
                i > j ? sum / l[j * n + j] : kn_sqrt(sum > KN_MIXED_NUGGET ? sum : KN_MIXED_NUGGET);
        }
}

static void solve_densely(const double *l, size_t n, kn_triple *x) {
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < i; k++) add_scaled(&x[i], &x[k], -l[i * n + k]);
        scale(&x[i], 1 / l[i * n + i]);
    }
    for (size_t i = n; i-- > 0;) {
        scale(&x[i], 1 / l[i * n + i]);
        for (size_t k = 0; k < i; k++) add_scaled(&x[k], &x[i], -l[i * n + k]);
    }
}

/* ---- Many ---- */

/* The factor is stored by columns, each with its diagonal first. Rows name handles. */
static void substitute(const kn_model_data *data, kn_triple *x) {
    const uint32_t *starts = data->column_starts.at, *rows = data->entry_rows.at;
    const double *entries = data->entries.at;
    for (uint32_t j = 0; j < data->handles.count; j++) {
        scale(&x[rows[starts[j]]], 1 / entries[starts[j]]);
        kn_triple own = x[rows[starts[j]]];
        for (uint32_t i = starts[j] + 1; i < starts[j + 1]; i++)
            add_scaled(&x[rows[i]], &own, -entries[i]);
    }
    for (uint32_t j = data->handles.count; j-- > 0;) {
        kn_triple own = x[rows[starts[j]]];
        for (uint32_t i = starts[j] + 1; i < starts[j + 1]; i++)
            add_scaled(&own, &x[rows[i]], -entries[i]);
        scale(&own, 1 / entries[starts[j]]);
        x[rows[starts[j]]] = own;
    }
}

static double dot(const kn_triple *a, const kn_triple *b, uint32_t count) {
    double sum = 0;
    for (uint32_t i = 0; i < count; i++)
        sum += a[i].at[0] * b[i].at[0] + a[i].at[1] * b[i].at[1] + a[i].at[2] * b[i].at[2];
    return sum;
}

static void apply_system(const kn_body *body, const kn_triple *in, kn_triple *out) {
    kn_triple *half = kn_puppet_of(body)->work[4];
    bool is_mixed = body->model->data.puppet.at->is_mixed;
    if (is_mixed) multiply(body, (product){in, half, true});
    multiply(body, (product){is_mixed ? half : in, out, false});
    for (uint32_t i = 0; i < body->model->data.handles.count && is_mixed; i++)
        add_scaled(&out[i], &in[i], KN_MIXED_NUGGET);
}

static void solve_by_gradients(const kn_body *body, kn_triple *x) {
    const kn_model_data *data = &body->model->data;
    kn_triple *const *work = kn_puppet_of(body)->work, *residual = work[0], *guided = work[1],
                     *way = work[2], *pushed = work[3];
    uint32_t n = data->handles.count;
    memcpy(residual, x, n * sizeof *x);
    memset(x, 0, n * sizeof *x);
    double enough = PRECISION * dot(residual, residual, n), last = 0;
    for (int round = 0; round < MOST_ITERATIONS && dot(residual, residual, n) > enough; round++) {
        substitute(data, memcpy(guided, residual, n * sizeof *x));
        double size = dot(residual, guided, n);
        for (uint32_t i = 0; i < n && round > 0; i++) add_scaled(&guided[i], &way[i], size / last);
        apply_system(body, memcpy(way, guided, n * sizeof *x), pushed);
        double stride = (last = size) / dot(way, pushed, n);
        for (uint32_t i = 0; i < n; i++) {
            add_scaled(&x[i], &way[i], stride);
            add_scaled(&residual[i], &pushed[i], -stride);
        }
    }
}

void kn_system_prepare(const kn_body *body) {
    const kn_model_data *data = &body->model->data;
    kn_puppet *p = kn_puppet_of(body);
    for (uint32_t i = 0; i < data->handles.count; i++) {
        kn_box reach = kn_reach_of(&p->handles[data->handle_order.at[i]]),
               *group = &p->group_boxes[i / KN_HANDLE_GROUP];
        *group = i % KN_HANDLE_GROUP ? kn_box_union(*group, reach) : reach;
        p->handles[i].nugget = KN_NUGGET;
    }
    if (p->has_baked_starts && !data->puppet.at->is_mixed) return;
    p->pair_count = 0;
    visit_pairs(body, keep_pair, p);
    if (p->dense && !p->has_baked_starts) factor_densely(body);
}

void kn_system_solve(const kn_body *body, kn_triple *values) {
    const kn_model_data *data = &body->model->data;
    const kn_puppet *p = kn_puppet_of(body);
    if (p->has_baked_starts) substitute(data, values);
    else if (p->dense) solve_densely(p->dense, data->handles.count, values);
    else solve_by_gradients(body, values);
    if (data->puppet.at->is_mixed)
        multiply(body, (product){memcpy(p->work[0], values, data->handles.count * sizeof *values),
                                 values, true});
}
