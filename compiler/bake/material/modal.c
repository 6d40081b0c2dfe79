/* The modal material: linear tets with consistent mass, and their lowest modes. */
#include "bake/body/fields.h"
#include "bake/material/material.h"
#include "bake/poses/poses.h"
#include "bake/solve/eigen.h"
#include "bake/solve/unwarp.h"
#include "base/rigid.h"
#include "material/modal/oscillator.h"

#include <lapacke.h>
#include <string.h>

#define MOST_NODE_MODES 2e7
#define SHIFT 1e-11 /* of the stiffest mode: enough to factor a free body */
#define LIMP 1e-14  /* likewise: a mode below this has no stiffness but rounding */

/* Vectors here are by the system's index, and a pinned node has none. */
typedef struct modal_baker {
    model *model;
    const value *material;
    sparse_system system;
    kn_stored_modal *stored;
    eigenpairs modes;
    vec **rotations; /* by mode and then by node, if it warps */
} modal_baker;

static vec at_node(const modal_baker *b, const double *vector, uint32_t node) {
    return b->system.index_of[node] == NO_INDEX ? all(0)
                                                : ((const vec *)vector)[b->system.index_of[node]];
}

static const double *shape_of(const modal_baker *b, int mode) {
    return b->modes.vectors + 3 * (size_t)mode * b->system.nodes.count;
}

static double tet_mass(const model *m, uint32_t index) {
    return m->densities[index] * tet_volume(&m->geometry->cage, m->geometry->cage.tets.at[index]);
}

typedef struct scales {
    const modal_baker *baker;
    double *masses; /* a twentieth of each tet's */
} scales;

static void weigh(const void *context, const double *in, double *out) {
    const scales *s = context;
    const modal_baker *b = s->baker;
    const tet_mesh *cage = &b->model->geometry->cage;
    memset(out, 0, b->system.nodes.count * sizeof(vec));
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        const uint32_t *node = cage->tets.at[i].node;
        vec sum = all(0), own[4];
        for (int k = 0; k < 4; k++) sum = add(sum, own[k] = at_node(b, in, node[k]));
        for (int k = 0; k < 4; k++) {
            uint32_t index = b->system.index_of[node[k]];
            if (index != NO_INDEX)
                ((vec *)out)[index] =
                    add_scaled(((vec *)out)[index], add(sum, own[k]), s->masses[i]);
        }
    }
}

static bool assemble(modal_baker *b, const scales *s, eigenproblem *p) {
    model *m = b->model;
    const tet_mesh *cage = &m->geometry->cage;
    const double *young = scalar_field(m, field(b->material, "young"), "young", 1, 1e12,
                                       tet_centers(m->scratch, cage));
    if (!young) return false;
    double poisson = number_field(b->material, "poisson"), typical = 0;
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        mat inverse = tet_inverse(cage, cage->tets.at[i]);
        double mu = tet_volume(cage, cage->tets.at[i]) * young[i] / (2 + 2 * poisson);
        add_tet_stiffness(&b->system, cage->tets.at[i], &inverse, mu,
                          mu * 2 * poisson / (1 - 2 * poisson));
    }
    for (const uint32_t *node = b->system.nodes.at;
         node < b->system.nodes.at + b->system.nodes.count; node++) {
        p->stiffest =
            greater(p->stiffest, 10 * mean_diagonal(&b->system, *node) / m->masses[*node]);
        typical += mean_diagonal(&b->system, *node) / m->data.cage.at->mass;
    }
    p->shift = SHIFT * typical;
    for (uint32_t i = 0; i < cage->tets.count; i++)
        for (int k = 0; k < 16; k++) {
            mat block = diagonal(all(p->shift * s->masses[i] * (k / 4 == k % 4 ? 2 : 1)));
            add_block(&b->system, cage->tets.at[i].node[k / 4], cage->tets.at[i].node[k % 4],
                      &block);
        }
    return true;
}

/* Stores the inertia, and gives its axes. */
static mat measure_inertia(const modal_baker *b) {
    const model *m = b->model;
    mat axes = diagonal(all(0));
    for (uint32_t i = 0; i < m->geometry->cage.tets.count; i++) {
        vec arms[5] = {0};
        for (int k = 0; k < 4; k++)
            arms[4] =
                add(arms[4],
                    arms[k] = sub(m->geometry->cage.nodes.at[m->geometry->cage.tets.at[i].node[k]],
                                  m->center));
        double mass = tet_mass(m, i) / 20;
        for (int k = 0; k < 5; k++)
            for (int axis = 0; axis < 3; axis++)
                axes.column[axis] = add_scaled(
                    axes.column[axis], cross(arms[k], cross(unit_axis(axis), arms[k])), mass);
    }
    vec inertia;
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', 3, axes.column->at, 3, inertia.at);
    axes.column[2] = cross(axes.column[0], axes.column[1]);
    store_floats(b->stored->inertia, inertia);
    store_quat(b->stored->axes, nearest_rotation(&axes, (quat){.w = 1}));
    return axes;
}

static double *rigid_modes(const modal_baker *b, const scales *s, const mat *axes) {
    const model *m = b->model;
    vec *modes = NEW(m->scratch, vec, 6 * (size_t)m->node_count),
        *heavy = NEW(m->scratch, vec, m->node_count);
    for (size_t k = 0; k < 6; k++) {
        vec *own = modes + k * m->node_count;
        double mass = 0;
        for (uint32_t i = 0; i < m->node_count; i++)
            own[i] =
                k < 3 ? axes->column[k]
                      : cross(axes->column[k - 3], sub(m->geometry->cage.nodes.at[i], m->center));
        weigh(s, own->at, heavy->at);
        for (uint32_t i = 0; i < m->node_count; i++) mass += dot(own[i], heavy[i]);
        for (uint32_t i = 0; i < m->node_count; i++) own[i] = scale(own[i], 1 / sqrt(mass));
    }
    return modes->at;
}

static bool solve(modal_baker *b, const scales *s) {
    model *m = b->model;
    mat axes = measure_inertia(b);
    eigenproblem p = {&b->system, .weigh = weigh, .context = s,
                      .rigid_count = 6 * (int)b->stored->is_free};
    if (b->stored->is_free) p.rigid = rigid_modes(b, s, &axes);
    double count =
        lesser(number_field(b->material, "modes"), 3.0 * b->system.nodes.count - p.rigid_count);
    if (count * m->node_count > MOST_NODE_MODES)
        return FAIL(m->error, b->material->where,
                    "kn.modal: a cage of %u nodes may have %.0f modes; use fewer of either",
                    m->node_count, floor(MOST_NODE_MODES / m->node_count));
    if (!assemble(b, s, &p) || !find_modes(m->scratch, &p, (int)count, &b->modes)) return false;
    return b->modes.values[0] > LIMP / SHIFT * p.shift ||
           FAIL(m->error, b->material->where,
                "kn.modal: part of the body can swing or drift freely, which modes cannot do; pin "
                "nodes that are not all in a line, join its pieces, or use kn.elastic");
}

/* Half the curl of a mode, as a mean over each node's tets. */
static vec *find_rotations(const modal_baker *b, const double *mode) {
    const model *m = b->model;
    const tet_mesh *cage = &m->geometry->cage;
    vec *rotations = NEW(m->scratch, vec, m->node_count);
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        const uint32_t *node = cage->tets.at[i].node;
        mat edges = tet_edges(cage, cage->tets.at[i]);
        vec curl = all(0); /* times six volumes */
        for (int k = 0; k < 3; k++)
            curl = add(curl, cross(cross(edges.column[(k + 1) % 3], edges.column[(k + 2) % 3]),
                                   sub(at_node(b, mode, node[k + 1]), at_node(b, mode, node[0]))));
        for (int k = 0; k < 4; k++)
            rotations[node[k]] =
                add_scaled(rotations[node[k]], curl, m->densities[i] / (48 * m->masses[node[k]]));
    }
    return rotations;
}

/* Sets `amounts`, and gives the share of the moves that they miss. */
static double project(const modal_baker *b, const scales *s, const vec *moves, double *amounts) {
    const model *m = b->model;
    uint32_t count = b->system.nodes.count;
    vec *by_index = NEW(m->scratch, vec, count), *heavy = NEW(m->scratch, vec, count);
    for (uint32_t i = 0; i < count; i++) by_index[i] = moves[b->system.nodes.at[i]];
    weigh(s, by_index->at, heavy->at);
    modal_basis basis = {m->node_count, b->modes.count, m->masses,
                         NEW(m->scratch, vec *, b->modes.count), b->rotations};
    for (int k = 0; k < b->modes.count; k++) {
        for (uint32_t i = 0; i < count; i++)
            amounts[k] += dot(((const vec *)shape_of(b, k))[i], heavy[i]);
        basis.shapes[k] = NEW(m->scratch, vec, m->node_count);
        for (uint32_t i = 0; i < m->node_count; i++)
            basis.shapes[k][i] = at_node(b, shape_of(b, k), i);
    }
    double whole = 1e-12 * m->data.cage.at->mass * pow(m->data.cage.at->radius, 2);
    for (uint32_t i = 0; i < m->node_count; i++) whole += m->masses[i] * square(moves[i]);
    return sqrt(fit_modes(&basis, moves, amounts) / whole);
}

static bool find_start(const modal_baker *b, const scales *s, double *amounts) {
    model *m = b->model;
    const value *pose = field(m->body, "start");
    b->stored->start_rotation[3] = 1;
    if (!pose) return true;
    vec *moves = find_pose(m, pose, "start");
    if (!moves) return false;
    const vec *rest = m->geometry->cage.nodes.at;
    rigid_motion frame = {{.w = 1}};
    if (b->stored->is_free)
        frame = fit_rigidly(moves, rest, m->masses, m->node_count, frame.rotation);
    store_quat(b->stored->start_rotation, conjugate(frame.rotation));
    store_floats(b->stored->start_shift, sub(frame.from, frame.to));
    for (uint32_t i = 0; i < m->node_count; i++)
        moves[i] = sub(move_rigidly(&frame, moves[i]), rest[i]);
    double missed = project(b, s, moves, amounts);
    if (missed > 0.2)
        warn_at(pose->where,
                "the modes miss %.0f%% of `start`; raise modes, and leave the pins where they are",
                100 * missed);
    return true;
}

/* Gives what the shape is to be divided by. */
static double describe_mode(const modal_baker *b, int index, kn_stored_mode *mode) {
    const model *m = b->model;
    vec shift = all(0), rotation = all(0);
    double largest = 0, lumped = 0;
    for (uint32_t i = 0; i < m->node_count; i++) {
        vec own = at_node(b, shape_of(b, index), i);
        largest = greater(largest, length(own));
        lumped += m->masses[i] * square(own);
        if (b->stored->is_free) continue;
        shift = add_scaled(shift, own, m->masses[i]);
        rotation = add_scaled(rotation, cross(sub(m->geometry->cage.nodes.at[i], m->center), own),
                              m->masses[i]);
    }
    mode->lambda = b->modes.values[index];
    mode->mu = (b->stored->damping +
                number_field(field(b->material, "damping"), "stiffness") * mode->lambda) /
               2;
    mode->step = kn_oscillate(mode->lambda, mode->mu, step_of(m));
    mode->inverse_mass = largest * largest;
    mode->drag_share =
        (float)(clamp(2 - sqrt(mode->lambda) * step_of(m), 0, 1) * lesser(1.5 / lumped, 1));
    store_floats(mode->by_shift, scale(shift, largest));
    store_floats(mode->by_rotation, scale(rotation, largest));
    return largest;
}

static bool store_modes(modal_baker *b, const scales *s) {
    model *m = b->model;
    uint32_t count = b->modes.count;
    if (number_field(b->material, "warp") != 0) b->rotations = NEW(m->scratch, vec *, count);
    for (uint32_t k = 0; k < count && b->rotations; k++)
        b->rotations[k] = find_rotations(b, shape_of(b, (int)k));
    double *amounts = NEW(m->scratch, double, count);
    if (!find_start(b, s, amounts)) return false;

    kn_stored_mode *modes = ADD_SECTION(m->memory, m->data.modes, kn_stored_mode, count);
    double *frequencies = ADD_SECTION(m->memory, m->data.frequencies, double, count);
    kn_vector_block *shapes =
        ADD_SECTION(m->memory, m->data.mode_shapes, kn_vector_block, count * m->block_count);
    kn_vector_block *rotations = ADD_SECTION(m->memory, m->data.mode_rotations, kn_vector_block,
                                             b->rotations ? count * m->block_count : 0);
    for (uint32_t k = 0; k < count; k++) {
        double size = describe_mode(b, (int)k, &modes[k]);
        modes[k].start = amounts[k] * size;
        frequencies[k] = sqrt(modes[k].lambda) / (2 * PI);
        for (uint32_t slot = 0; slot < m->node_count; slot++) {
            uint32_t node = m->geometry->node_in[slot], at = slot / KN_BLOCK * count + k;
            store_vector(shapes[at].xyz, slot,
                         scale(at_node(b, shape_of(b, (int)k), node), 1 / size));
            if (b->rotations)
                store_vector(rotations[at].xyz, slot, scale(b->rotations[k][node], 1 / size));
        }
    }
    return true;
}

bool bake_modal(model *m) {
    modal_baker b = {m, field(m->body, "material")};
    if (!memchr(m->is_fixed, false, m->node_count))
        return FAIL(m->error, m->body->where,
                    "its pins hold every node, which leaves no modes; narrow them");
    b.stored = ADD_SECTION(m->memory, m->data.modal, kn_stored_modal, 1);
    b.stored->damping = number_field(field(b.material, "damping"), "mass");
    b.stored->is_free = m->data.pins.count == 0;
    b.stored->collides = true;
    scales s = {&b, NEW(m->scratch, double, m->data.tets.count)};
    for (uint32_t i = 0; i < m->data.tets.count; i++) s.masses[i] = tet_mass(m, i) / 20;
    bool is_baked = open_system(m->scratch, &b.system, &m->geometry->rings, m->node_count,
                                m->is_fixed, b.material->where, m->error) &&
                    solve(&b, &s) && store_modes(&b, &s);
    close_system(&b.system);
    return is_baked;
}
