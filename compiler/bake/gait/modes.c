/* The muscles are the body's lowest modes of vibration, as they would be with its mass in whatever
 * touches the ground or the water. So they move feet and fins, and not ears.
 *
 * They are found by Rayleigh and Ritz among the shapes that pulls at the points give, since a file
 * can hold no finer ones. Pulls that mirror each other and pulls that oppose each other are taken
 * apart, so each muscle is one or the other even if the body is a little lopsided. */
#include "bake/gait/modes.h"

#include "bake/gait/imitation.h"
#include "bake/gait/purchase.h"

#include <lapacke.h>

#define RIDGE 1e-5  /* of the mean work of a pull: sets that nearly cancel would not carry over */
#define OUTSIDE 0.1 /* of a tet's height: rounding leaves a place on the skin less far out */
#define LARGEST 99  /* of a muscle's moves, which are whole numbers */

/* How much a sole's motion counts for, forwards, up and to the side. Lifting it is far stiffer than
 * swinging it, and as needful. A little lift is also enough, and more would upset the body. */
#define NEEDFUL xyz(1, 4, 0.3)
#define UPSETTING xyz(0, 16, 1)
#define NOTICEABLE xyz(1, 16, 4)

/* An activation of 1 moves what pushes by this share of the size, unless that takes more than this
 * strain, by a norm that leans to the most strained nodes. */
#define USUAL_MOTION 0.06
#define PEAK_STRAIN 0.2

enum { POINTS_ON_A_SIDE = 22 };

typedef struct designer {
    anatomy *a;
    vec_list points;
    uint32_t *twins; /* by point: its mirror image, which may be itself */
    double *shares;
} designer;

/* Whether there is air in the middle of the body here, as between two legs. */
static bool is_parted(const anatomy *a, vec middle) {
    vec place = add_scaled(a->middle, middle, a->size);
    const embedding *spot =
        embed_points(a->m->scratch, &a->m->geometry->cage, (vec_list){&place, 1, 0});
    for (int k = 0; k < 4; k++)
        if (spot->weight[k] < -OUTSIDE) return true;
    return false;
}

/* Each is as far as can be from those before it, with the right side folded onto the left. One that
 * is near the middle goes there, unless that would give two limbs one point. */
static void place_points(arena *memory, designer *d) {
    const anatomy *a = d->a;
    const model *m = a->m;
    vec *folded = NEW(m->scratch, vec, m->node_count),
        center = scale(sub(m->center, a->middle), 1 / a->size);
    double *gaps = NEW(m->scratch, double, m->node_count), gap = 0;
    for (uint32_t i = 0; i < m->node_count; i++) {
        vec arm = scale(sub(m->geometry->cage.nodes.at[i], m->center), 1 / a->size);
        folded[i] = add_scaled(reject(arm, a->left), a->left, fabs(dot(arm, a->left)));
        gaps[i] = 1 + length(arm);
    }
    vec_list chosen = {0};
    while (chosen.count < POINTS_ON_A_SIDE && chosen.count < m->node_count / 4 + 1) {
        uint32_t farthest = 0;
        for (uint32_t i = 0; i < m->node_count; i++)
            if (gaps[i] > gaps[farthest]) farthest = i;
        gap = lesser(gaps[farthest], 1);
        PUSH(m->scratch, chosen, folded[farthest]);
        for (uint32_t i = 0; i < m->node_count; i++)
            gaps[i] = lesser(distance(folded[i], folded[farthest]), gaps[i]);
    }
    d->twins = NEW(m->scratch, uint32_t, 2 * (size_t)chosen.count);
    for (const vec *p = chosen.at; p < chosen.at + chosen.count; p++) {
        vec middle = add(center, reject(*p, a->left));
        double offset = dot(*p, a->left) > gap / 3 || is_parted(a, middle) ? dot(*p, a->left) : 0;
        uint32_t first = d->points.count, count = offset > 0 ? 2 : 1;
        for (uint32_t k = 0; k < count; k++) {
            vec point = add_scaled(middle, a->left, k ? -offset : offset);
            PUSH(memory, d->points,
                 xyz(as_written(point.x), as_written(point.y), as_written(point.z)));
            d->twins[first + k] = first + count - 1 - k;
        }
    }
}

typedef struct trial_shape {
    vec *pulls;
    contraction is;
} trial_shape;

typedef LIST(trial_shape) shape_list;

static shape_list list_shapes(const designer *d, int mirror) {
    anatomy *a = d->a;
    shape_list shapes = {0};
    const vec axes[3] = {a->forward, a->up, a->left};
    for (uint32_t i = 0; i < 3 * d->points.count; i++) {
        uint32_t point = i / 3, twin = d->twins[point];
        int sign = i % 3 == 2 ? -mirror : mirror;
        if (twin < point || (twin == point && sign < 0)) continue;
        trial_shape s = {NEW(a->m->scratch, vec, d->points.count)};
        s.pulls[twin] = scale(axes[i % 3], sign);
        s.pulls[point] = axes[i % 3];
        s.is = contract(a, d->shares, s.pulls, d->points.count);
        PUSH(a->m->scratch, shapes, s);
    }
    return shapes;
}

/* Gives the modes as columns, with the lowest last; or null. */
static double *solve_modes(const designer *d, shape_list shapes) {
    const model *m = d->a->m;
    const mat *weights = weigh_purchase(d->a, NEEDFUL);
    size_t n = shapes.count;
    double *heavy = NEW(m->scratch, double, n *n), *stiff = NEW(m->scratch, double, n *n), mean = 0;
    for (size_t k = 0; k < n; k++) {
        for (size_t j = 0; j <= k; j++) {
            heavy[k * n + j] =
                weighted_product(d->a, weights, shapes.at[k].is.moves, shapes.at[j].is.moves);
            stiff[k * n + j] =
                strain_product(d->a, shapes.at[k].is.strains, shapes.at[j].is.strains);
        }
        mean += stiff[k * n + k] / (double)n;
    }
    for (size_t k = 0; k < n; k++) stiff[k * n + k] += RIDGE * mean;
    return LAPACKE_dsygv(LAPACK_COL_MAJOR, 1, 'V', 'U', (int)n, heavy, (int)n, stiff, (int)n,
                         NEW(m->scratch, double, n)) == 0
               ? heavy
               : NULL;
}

/* Mixes some modes so that a few do all the lifting, and the rest only swing. The search can then
 * take small steps in the first and large ones in the second. */
static double *sort_by_lift(const designer *d, shape_list shapes, const double *modes,
                            size_t count) {
    const model *m = d->a->m;
    const mat *weights = weigh_purchase(d->a, UPSETTING);
    size_t n = shapes.count, nodes = m->node_count;
    vec *moves = NEW(m->scratch, vec, count * nodes);
    double *lift = NEW(m->scratch, double, count *count),
           *mixed = NEW(m->scratch, double, count *n);
    for (size_t i = 0; i < count * nodes; i++)
        for (size_t k = 0; k < n; k++)
            moves[i] =
                add_scaled(moves[i], shapes.at[k].is.moves[i % nodes], modes[i / nodes * n + k]);
    for (size_t i = 0; i < count * count; i++)
        lift[i] =
            weighted_product(d->a, weights, moves + i / count * nodes, moves + i % count * nodes);
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', (int)count, lift, (int)count,
                  NEW(m->scratch, double, count));
    for (size_t i = 0; i < count * n; i++)
        for (size_t k = 0; k < count; k++)
            mixed[i] += lift[i / n * count + k] * modes[k * n + i % n];
    return mixed;
}

static double peak_strain(const anatomy *a, const mat *strains) {
    double sum = 0;
    for (uint32_t i = 0; i < a->m->node_count; i++) {
        const vec *c = strains[i].column;
        sum += a->m->masses[i] * pow(square(c[0]) + square(c[1]) + square(c[2]), 3);
    }
    return pow(sum / a->m->data.cage.at->mass, 1.0 / 6);
}

static vec *as_whole_numbers(vec *moves, uint32_t count) {
    double largest = 0;
    for (uint32_t i = 0; i < 3 * count; i++)
        if (fabs(moves[i / 3].at[i % 3]) > fabs(largest)) largest = moves[i / 3].at[i % 3];
    for (uint32_t i = 0; i < 3 * count; i++)
        moves[i / 3].at[i % 3] = round(LARGEST * moves[i / 3].at[i % 3] / largest) + 0.0;
    return moves;
}

static gait_muscle make_muscle(arena *memory, const designer *d, shape_list shapes,
                               const double *mode, int mirror) {
    uint32_t count = d->points.count;
    vec *pulls = NEW(d->a->m->scratch, vec, count);
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t k = 0; k < shapes.count; k++)
            pulls[i] = add_scaled(pulls[i], shapes.at[k].pulls[i], mode[k]);
    contraction c = contract(d->a, d->shares, pulls, count);
    const vec *moves = c.moves;
    vec noticeable = NOTICEABLE;
    if (mirror < 0) noticeable.y /= pow(measure_stance(d->a).steadiness, 2); /* lift rolls it */
    double motion = sqrt(weighted_product(d->a, weigh_purchase(d->a, noticeable), moves, moves)),
           factor = lesser(USUAL_MOTION * d->a->size / motion,
                           PEAK_STRAIN / peak_strain(d->a, c.strains));
    return (gait_muscle){mirror, as_written(factor * reach_of(d->a, moves)),
                         as_whole_numbers(sample_moves(memory, d->a, d->points, moves), count)};
}

bool design_muscles(arena *memory, anatomy *a, uint32_t count, gait_muscles *made) {
    designer d = {a};
    place_points(memory, &d);
    d.shares = share_pulls(a, d.points);
    *made = (gait_muscles){.points = d.points};
    for (int mirror = -1; mirror <= 1; mirror += 2) {
        shape_list shapes = list_shapes(&d, mirror);
        const double *modes = solve_modes(&d, shapes);
        if (!modes) continue;
        size_t n = shapes.count,
               kept = (size_t)clamp((double)n - 3, 0, (count + (mirror < 0)) >> 1);
        if (kept) modes = sort_by_lift(&d, shapes, modes + (n - kept) * n, kept);
        for (size_t i = 0; i < kept; i++)
            made->at[made->count++] = make_muscle(memory, &d, shapes, modes + i * n, mirror);
    }
    return made->count || FAIL(a->m->error, field(a->m->body, "gait")->where,
                               "kn.gait: no muscles can be made for this cage; give it more nodes");
}
