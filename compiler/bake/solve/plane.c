/* The plane is a grid of squares, so that limbs which overlap in the view need no layers. */
#include "bake/solve/plane.h"

#include "bake/solve/system.h"

#define PULL 8.0    /* of a pair, in the stiffness of a square */
#define SLACK 1e-3  /* the stiffness of an empty square */
#define CRUSHED 0.3 /* of the mean ratio of areas: a square below this is made stiffer */

enum { CELLS = 44, ROUNDS = 4 };

typedef struct square_cell {
    double stiffness;
    vec along; /* where it would have its X axis */
} square_cell;

/* Places are in cells. A square has the index of its first corner. */
typedef struct grid {
    mask frame;
    int count;
    square_cell *squares;
    vec *places;
    pairing_list pairs;
    cholmod_common common;
    cholmod_factor *factor;
} grid;

typedef struct bilinear_stencil {
    int corners[4];
    double weights[4];
} bilinear_stencil;

static vec in_cells(const grid *g, vec point) {
    return scale(xyz(point.x - g->frame.corner.x, point.y - g->frame.corner.y, 0),
                 1 / g->frame.pixel);
}

static bilinear_stencil stencil_at(const grid *g, vec point) {
    vec at = in_cells(g, point);
    int width = g->frame.width, column = (int)clamp(at.x, 0, width - 2),
        row = (int)clamp(at.y, 0, g->frame.height - 2), first = row * width + column;
    double u = at.x - column, v = at.y - row;
    return (bilinear_stencil){{first, first + 1, first + width + 1, first + width},
                              {(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v}};
}

static void add_entry(cholmod_triplet *t, int row, int column, double amount) {
    ((SuiteSparse_long *)t->i)[t->nnz] = row;
    ((SuiteSparse_long *)t->j)[t->nnz] = column;
    ((double *)t->x)[t->nnz++] = amount;
}

static void add_load(cholmod_dense *loads, int row, vec load) {
    for (size_t k = 0; k < 2; k++) ((double *)loads->x)[k * loads->nrow + row] += load.at[k];
}

static void add_edge(cholmod_triplet *t, cholmod_dense *loads, int from, int to, vec wanted,
                     double stiffness) {
    add_entry(t, from, from, stiffness);
    add_entry(t, to, to, stiffness);
    add_entry(t, from, to, -stiffness);
    add_load(loads, from, scale(wanted, -stiffness));
    add_load(loads, to, scale(wanted, stiffness));
}

static void assemble(const grid *g, cholmod_triplet *t, cholmod_dense *loads) {
    for (int i = 0, width = g->frame.width; i < g->count; i++) {
        const square_cell *s = &g->squares[i];
        for (int k = 0; k < 2 && s->stiffness > 0; k++) {
            add_edge(t, loads, i + k * width, i + k * width + 1, s->along, s->stiffness / 2);
            add_edge(t, loads, i + k, i + k + width, xyz(-s->along.y, s->along.x, 0),
                     s->stiffness / 2);
        }
    }
    for (const pairing *p = g->pairs.at; p < g->pairs.at + g->pairs.count; p++) {
        bilinear_stencil f = stencil_at(g, p->from);
        for (int a = 0; a < 4; a++) {
            add_load(loads, f.corners[a], scale(in_cells(g, p->to), PULL * f.weights[a]));
            for (int b = 0; b <= a; b++)
                add_entry(t, f.corners[a], f.corners[b], PULL * f.weights[a] * f.weights[b]);
        }
    }
}

static void solve(grid *g) {
    cholmod_common *c = &g->common;
    cholmod_triplet *t = checked(cholmod_l_allocate_triplet(
        g->count, g->count, 12 * (size_t)g->count + 10 * (size_t)g->pairs.count, 1, CHOLMOD_REAL,
        c));
    cholmod_dense *loads = checked(cholmod_l_zeros(g->count, 2, CHOLMOD_REAL, c));
    assemble(g, t, loads);
    cholmod_sparse *matrix = checked(cholmod_l_triplet_to_sparse(t, 0, c));
    if (!g->factor) g->factor = checked(cholmod_l_analyze(matrix, c));
    cholmod_l_factorize(matrix, g->factor, c);
    cholmod_dense *solved = checked(cholmod_l_solve(CHOLMOD_A, g->factor, loads, c));
    for (int i = 0; i < g->count; i++)
        g->places[i] =
            xyz(((const double *)solved->x)[i], ((const double *)solved->x)[g->count + i], 0);
    cholmod_l_free_triplet(&t, c);
    cholmod_l_free_sparse(&matrix, c);
    cholmod_l_free_dense(&loads, c);
    cholmod_l_free_dense(&solved, c);
}

/* Rotates each square to fit, at the size that the whole has come to. */
static void refit(const grid *g, double size) {
    for (int i = 0, width = g->frame.width; i < g->count; i++) {
        square_cell *s = &g->squares[i];
        if (!(s->stiffness > 0)) continue;
        const vec *p = g->places + i;
        vec x = mix(sub(p[1], p[0]), sub(p[width + 1], p[width]), 0.5),
            y = mix(sub(p[width], p[0]), sub(p[width + 1], p[1]), 0.5);
        s->along = scale(normalize(xyz(x.x + y.y, x.y - y.x, 0)), size);
        if (s->stiffness >= 1 && cross(x, y).z < CRUSHED * size * size) s->stiffness *= 2.5;
    }
}

static double size_ratio(pairing_list pairs) {
    double before = 0, after = 0;
    for (uint32_t i = 0; i < pairs.count; i++) {
        const pairing *a = &pairs.at[i], *b = &pairs.at[(i + 1) % pairs.count];
        before += cross(sub(a->from, pairs.at->from), sub(b->from, pairs.at->from)).z;
        after += cross(sub(a->to, pairs.at->to), sub(b->to, pairs.at->to)).z;
    }
    return sqrt(clamp(after / before, 1e-12, 1e12));
}

void bend_plane(const mask *covered, pairing_list pairs, vec_list points) {
    arena scratch = {0};
    box bounds = box_union(
        bounds_of(points),
        (box){covered->corner, add_scaled(covered->corner, xyz(covered->width, covered->height, 0),
                                          covered->pixel)});
    grid g = {new_mask(&scratch, bounds, CELLS, 1), .pairs = pairs};
    g.count = g.frame.width * g.frame.height;
    g.squares = NEW(&scratch, square_cell, g.count);
    g.places = NEW(&scratch, vec, g.count);
    double size = size_ratio(pairs);
    for (int row = 0; row + 1 < g.frame.height; row++)
        for (int column = 0; column + 1 < g.frame.width; column++)
            g.squares[row * g.frame.width + column] = (square_cell){
                is_set_at(covered, add_scaled(g.frame.corner, xyz(column + 0.5, row + 0.5, 0),
                                              g.frame.pixel))
                    ? 1
                    : SLACK,
                xyz(size, 0, 0)};
    for (uint32_t i = 0; i < points.count + pairs.count; i++)
        g.squares[stencil_at(&g, i < points.count ? points.at[i] : pairs.at[i - points.count].from)
                      .corners[0]]
            .stiffness = 1;

    start_cholmod(&g.common);
    for (int round = 0; round < ROUNDS; round++) {
        if (round > 0) refit(&g, size);
        solve(&g);
    }
    for (vec *point = points.at; point < points.at + points.count; point++) {
        bilinear_stencil f = stencil_at(&g, *point);
        *point = xyz(g.frame.corner.x, g.frame.corner.y, point->z);
        for (int k = 0; k < 4; k++)
            *point = add_scaled(*point, g.places[f.corners[k]], f.weights[k] * g.frame.pixel);
    }
    cholmod_l_free_factor(&g.factor, &g.common);
    cholmod_l_finish(&g.common);
    arena_free(&scratch);
}
