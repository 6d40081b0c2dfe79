/* Both materials are sums over cells, tets or regions, that resist all but a shift and a turn. One
 * factor of that stiffness K gives the sag. The sag's stress S then adds t^T (tr S - S) t / 2 to
 * the energy of a cell that turns by t, and so gives a geometric stiffness G. The stress does not
 * depend on the stiffness k, so the body buckles at the greatest k for which k K + G is singular.
 */
#include "bake/solve/statics.h"

#include "bake/solve/system.h"
#include "base/table.h"

#include <lapacke.h>
#include <string.h>

/* Shares of the diagonal that are added to it, so that a hinge or a sliver has a factor. The first
 * is just clear of rounding, and so does not prop up a slender body. */
static const double PROPS[] = {1e-13, 1e-10, 1e-7, 1e-4};

#define SLIVER 1e-9    /* of a region's moment, added so that a needle's has an inverse */
#define EXHAUSTED 1e-7 /* of the scale of Lanczos's matrix: a smaller remainder is rounding */

enum { LANCZOS_STEPS = 20 }; /* the first modes are well apart, and this finds them to 1% */

typedef struct member {
    uint32_t node;
    vec arm; /* a tet's gradient, or a region's offset times its weight */
} member;

typedef struct cell {
    member *members;
    uint32_t count;
    mat turning;   /* from the sum of arm x move to the cell's turn */
    mat geometric; /* G, on that same sum */
} cell;

typedef struct problem {
    arena *memory;
    const specimen *body;
    const footing *feet;
    uint32_t node_count, cell_count;
    cell *cells;
    sparse_system system;
} problem;

static double trace_of(const mat *m) {
    return m->column[0].x + m->column[1].y + m->column[2].z;
}

/* tr S - S, of the symmetric part: as a moment gives an inertia. */
static mat about_axes(const mat *s) {
    mat flipped = transpose(s), result = diagonal(all(trace_of(s)));
    for (int k = 0; k < 3; k++)
        result.column[k] = sub(result.column[k], mix(s->column[k], flipped.column[k], 0.5));
    return result;
}

static vec twist_of(const cell *c, const vec *moves) {
    vec sum = all(0);
    for (const member *m = c->members; m < c->members + c->count; m++)
        sum = add(sum, cross(m->arm, moves[m->node]));
    return sum;
}

/* Lame's constants times the volume, in J. */
static double mu_of(const specimen *s, uint32_t index) {
    return tet_volume(&s->cage, s->cage.tets.at[index]) * s->young[index] / (2 + 2 * s->poisson);
}

static double lambda_of(const specimen *s, uint32_t index) {
    return mu_of(s, index) * 2 * s->poisson / (1 - 2 * s->poisson);
}

static cell add_tet(problem *p, uint32_t index, member *members) {
    const specimen *s = p->body;
    tet t = s->cage.tets.at[index];
    mat inverse = tet_inverse(&s->cage, t), gradients = transpose(&inverse);
    add_tet_stiffness(&p->system, t, &inverse, mu_of(s, index), lambda_of(s, index));
    members[0] = (member){t.node[0], apply(&gradients, all(-1))};
    for (int k = 0; k < 3; k++) members[k + 1] = (member){t.node[k + 1], gradients.column[k]};
    return (cell){members, 4, diagonal(all(0.5))};
}

/* Its energy is half the weighted square of the moves, less their best shift and turn. */
static cell add_region(problem *p, uint32_t node, member *members) {
    const specimen *s = p->body;
    region r = measure_region(s, node);
    mat inertia = about_axes(&r.moment);
    for (int k = 0; k < 3; k++) inertia.column[k].at[k] += SLIVER * trace_of(&r.moment);
    cell c = {members, region_size(s, node), inverse_transposed(&inertia)};
    for (uint32_t i = 0; i < c.count; i++) {
        uint32_t at = region_member(s, node, i);
        members[i] = (member){at, scale(sub(s->cage.nodes.at[at], r.center), region_weight(s, at))};
    }
    for (const member *b = members; b < members + c.count; b++) {
        vec turns[3];
        for (int k = 0; k < 3; k++) turns[k] = apply(&c.turning, cross(b->arm, unit_axis(k)));
        for (const member *a = members; a < members + c.count; a++) {
            if (a->node > b->node || p->feet->is_held[a->node]) continue;
            double shift = (a == b) - region_weight(s, a->node) / r.weight;
            mat block = diagonal(all(shift * region_weight(s, b->node)));
            for (int k = 0; k < 3; k++)
                block.column[k] = add(block.column[k], cross(a->arm, turns[k]));
            add_block(&p->system, a->node, b->node, &block);
        }
    }
    return c;
}

static void assemble(problem *p) {
    const specimen *s = p->body;
    p->cell_count = s->young ? s->cage.tets.count : p->node_count;
    p->cells = NEW(p->memory, cell, p->cell_count);
    member *next =
        NEW(p->memory, member,
            s->young ? 4 * p->cell_count : s->rings.start[p->node_count] + p->node_count);
    for (uint32_t i = 0; i < p->cell_count; i++) {
        p->cells[i] = s->young ? add_tet(p, i, next) : add_region(p, i, next);
        next += p->cells[i].count;
    }
}

static bool factor_with_props(problem *p) {
    sparse_system *s = &p->system;
    for (size_t attempt = 0; attempt < COUNT_OF(PROPS); attempt++) {
        for (const uint32_t *node = s->nodes.at; node < s->nodes.at + s->nodes.count; node++) {
            mat block = diagonal(all(PROPS[attempt] * mean_diagonal(s, *node)));
            add_block(s, *node, *node, &block);
        }
        if (factor_system(s)) return true;
    }
    return false;
}

/* First takes from the forces what the feet bear and what only swings it. */
static void find_moves(problem *p, vec *forces, vec *moves) {
    for (uint32_t i = 0; i < p->node_count; i++)
        if (p->feet->is_held[i]) forces[i] = all(0);
    relieve_hinges(p->body, p->feet, forces);
    memcpy(moves, forces, p->node_count * sizeof *moves);
    solve_system(&p->system, moves);
    remove_swings(p->body, p->feet, moves);
}

/* Stress times volume, in J. Only its symmetric part counts. */
static mat stress_in(const problem *p, uint32_t index, const vec *moves) {
    const specimen *s = p->body;
    const cell *c = &p->cells[index];
    mat sum = diagonal(all(0));
    vec turn = s->young ? all(0) : apply(&c->turning, twist_of(c, moves));
    for (const member *m = c->members; m < c->members + c->count; m++) {
        vec turned = scale(cross(turn, m->arm), 1 / region_weight(s, m->node));
        add_outer(&sum, sub(moves[m->node], turned), m->arm);
    }
    if (!s->young) return sum;
    mat stress = diagonal(all(lambda_of(s, index) * trace_of(&sum)));
    for (int k = 0; k < 3; k++)
        stress.column[k] = add_scaled(stress.column[k], sum.column[k], 2 * mu_of(s, index));
    return stress;
}

static void load_cells(problem *p, const vec *moves) {
    for (uint32_t i = 0; i < p->cell_count; i++) {
        cell *c = &p->cells[i];
        mat stress = stress_in(p, i, moves), on_turn = about_axes(&stress),
            half = multiply(&on_turn, &c->turning);
        c->geometric = multiply(&c->turning, &half);
    }
}

/* forces -= G moves */
static void add_toppling(const problem *p, const vec *moves, vec *forces) {
    for (const cell *c = p->cells; c < p->cells + p->cell_count; c++) {
        vec torque = apply(&c->geometric, twist_of(c, moves));
        for (const member *m = c->members; m < c->members + c->count; m++)
            forces[m->node] = add(forces[m->node], cross(m->arm, torque));
    }
}

static double work_of(const problem *p, const vec *forces, const vec *moves) {
    double sum = 0;
    for (uint32_t i = 0; i < p->node_count; i++) sum += dot(forces[i], moves[i]);
    return sum;
}

/* The greatest eigenvalue of -G against K, by Lanczos's method. A power iteration would find the
 * least instead, in a body that mostly hangs. `forces` are K times `moves` throughout. */
static double find_buckling(problem *p) {
    uint32_t count = p->node_count;
    vec *moves = NEW(p->memory, vec, count), *forces = NEW(p->memory, vec, count),
        *earlier = NEW(p->memory, vec, count);
    for (uint64_t i = 0; i < 3 * (uint64_t)count; i++)
        forces[i / 3].at[i % 3] =
            p->body->masses[i / 3] * ((double)scramble(i + 1) / (double)UINT64_MAX - 0.5);
    double along[LANCZOS_STEPS], beside[LANCZOS_STEPS], largest = 0;
    int steps = 0;
    for (; steps < LANCZOS_STEPS; steps++) {
        find_moves(p, forces, moves);
        double size = beside[steps] = sqrt(greater(work_of(p, forces, moves), 0));
        if (!(size > EXHAUSTED * largest)) break;
        for (uint32_t i = 0; i < count; i++) {
            vec next = scale(earlier[i], -size);
            moves[i] = scale(moves[i], 1 / size);
            earlier[i] = scale(forces[i], 1 / size);
            forces[i] = next;
        }
        add_toppling(p, moves, forces);
        along[steps] = work_of(p, forces, moves);
        largest = greater(largest, fabs(along[steps]));
        for (uint32_t i = 0; i < count; i++)
            forces[i] = add_scaled(forces[i], earlier[i], -along[steps]);
    }
    if (steps == 0 || LAPACKE_dsterf(steps, along, beside + 1) != 0) return 0;
    return greater(along[steps - 1], 0);
}

static statics bear_weight(problem *p, vec gravity) {
    vec *forces = NEW(p->memory, vec, p->node_count), *moves = NEW(p->memory, vec, p->node_count),
        down = normalize(gravity);
    for (uint32_t i = 0; i < p->node_count; i++) forces[i] = scale(gravity, p->body->masses[i]);
    find_moves(p, forces, moves);
    double drop = 0, moment = 0, mass = 0;
    for (uint32_t i = 0; i < p->node_count; i++) {
        drop = greater(dot(moves[i], down), drop);
        moment += p->body->masses[i] * dot(moves[i], down);
        mass += p->body->masses[i];
    }
    load_cells(p, moves);
    return (statics){drop, moment / mass, find_buckling(p)};
}

bool solve_statics(arena *memory, const specimen *s, const footing *f, vec gravity, location where,
                   statics *found, fault *error) {
    problem p = {memory, s, f, s->cage.nodes.count};
    *found = (statics){0};
    if (!memchr(f->is_held, false, p.node_count)) return true;
    node_lists coupled = s->young ? s->rings : widen_rings(memory, &s->rings, s->cage.nodes.count);
    bool is_solved =
        open_system(memory, &p.system, &coupled, p.node_count, f->is_held, where, error);
    if (is_solved) {
        assemble(&p);
        is_solved = factor_with_props(&p);
    }
    if (is_solved) *found = bear_weight(&p, gravity);
    close_system(&p.system);
    return is_solved;
}
