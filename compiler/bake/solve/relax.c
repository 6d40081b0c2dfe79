#include "bake/solve/relax.h"

#include "base/rigid.h"

#include <string.h>

#define SETTLED 3e-4 /* of the body's size */
#define LAMBDA 4.0   /* over the shear modulus: Poisson's ratio is 0.4 */

enum { BACKTRACKS = 10 };

bool open_relaxer(relaxer *r, const tet_mesh *cage, const node_lists *rings, location where,
                  fault *error) {
    uint32_t nodes = cage->nodes.count, tets = cage->tets.count;
    *r = (relaxer){.shape = *cage};
    r->shape.nodes.at = NEW(&r->memory, vec, nodes);
    r->drag = NEW(&r->memory, double, nodes);
    r->anchors = NEW(&r->memory, vec, nodes);
    r->gradient = NEW(&r->memory, vec, nodes);
    r->direction = NEW(&r->memory, vec, nodes);
    r->node_rotations = NEW(&r->memory, quat, nodes);
    r->volumes = NEW(&r->memory, double, tets);
    r->inverses = NEW(&r->memory, mat, tets);
    r->rotations = NEW(&r->memory, quat, tets);
    r->factored_rotations = NEW(&r->memory, quat, tets);
    return open_system(&r->memory, &r->system, rings, nodes, NULL, where, error);
}

void close_relaxer(relaxer *r) {
    close_system(&r->system);
    arena_free(&r->memory);
}

void reset_relaxer(relaxer *r, const vec *rest, const vec *start) {
    size_t size = r->shape.nodes.count * sizeof(vec);
    memcpy(r->shape.nodes.at, rest, size);
    for (uint32_t i = 0; i < r->shape.tets.count; i++) {
        r->inverses[i] = tet_inverse(&r->shape, r->shape.tets.at[i]);
        r->volumes[i] = tet_volume(&r->shape, r->shape.tets.at[i]);
        r->rotations[i] = (quat){.w = 1};
    }
    memcpy(r->shape.nodes.at, start, size);
    memcpy(r->anchors, start, size);
    memset(r->drag, 0, r->shape.nodes.count * sizeof *r->drag);
    r->constraints.count = 0;
}

static mat deformation_of(relaxer *r, uint32_t index) {
    mat edges = tet_edges(&r->shape, r->shape.tets.at[index]),
        f = multiply(&edges, &r->inverses[index]);
    r->rotations[index] = nearest_rotation(&f, r->rotations[index]);
    return f;
}

static double add_tet_forces(relaxer *r, uint32_t index) {
    mat f = deformation_of(r, index), rotation = rotation_matrix(r->rotations[index]), stress;
    double swelling = -3, energy = 0;
    for (int i = 0; i < 3; i++) swelling += dot(rotation.column[i], f.column[i]);
    for (int i = 0; i < 3; i++) {
        vec strain = sub(f.column[i], rotation.column[i]);
        energy += square(strain);
        stress.column[i] = scale(
            add_scaled(scale(strain, 2), rotation.column[i], LAMBDA * swelling), r->volumes[index]);
    }
    mat gradients = transpose(&r->inverses[index]), forces = multiply(&stress, &gradients);
    const uint32_t *node = r->shape.tets.at[index].node;
    for (int k = 0; k < 3; k++) {
        r->gradient[node[k + 1]] = add(r->gradient[node[k + 1]], forces.column[k]);
        r->gradient[node[0]] = sub(r->gradient[node[0]], forces.column[k]);
    }
    return r->volumes[index] * (energy + LAMBDA / 2 * swelling * swelling);
}

/* Gives the energy, and leaves its gradient. */
static double evaluate(relaxer *r) {
    double energy = 0;
    for (uint32_t i = 0; i < r->shape.nodes.count; i++) {
        vec stretch = sub(r->shape.nodes.at[i], r->anchors[i]);
        r->gradient[i] = scale(stretch, r->drag[i]);
        energy += r->drag[i] * square(stretch) / 2;
    }
    for (uint32_t i = 0; i < r->constraints.count; i++) {
        const point_constraint *p = &r->constraints.at[i];
        vec stretch = sub(embedded_position(&p->point, r->shape.nodes.at), p->place);
        energy += p->strength * square(stretch) / 2;
        for (int k = 0; k < 4; k++)
            r->gradient[p->point.tet.node[k]] = add_scaled(
                r->gradient[p->point.tet.node[k]], stretch, p->strength * p->point.weight[k]);
    }
    for (uint32_t i = 0; i < r->shape.tets.count; i++) energy += add_tet_forces(r, i);
    return energy;
}

bool refresh(relaxer *r) {
    clear_system(&r->system);
    for (uint32_t i = 0; i < r->shape.tets.count; i++) {
        deformation_of(r, i);
        mat back = rotation_matrix(conjugate(r->factored_rotations[i] = r->rotations[i])),
            rotated = multiply(&r->inverses[i], &back);
        add_tet_stiffness(&r->system, r->shape.tets.at[i], &rotated, r->volumes[i],
                          LAMBDA * r->volumes[i]);
    }
    for (uint32_t i = 0; i < r->shape.nodes.count; i++) {
        mat block = diagonal(
            all(r->drag[i] + 1e-10 * mean_diagonal(&r->system, i))); /* nothing may be quite free */
        add_block(&r->system, i, i, &block);
    }
    for (uint32_t i = 0; i < r->constraints.count; i++)
        for (int k = 0; k < 16; k++) {
            const embedding *t = &r->constraints.at[i].point;
            mat block =
                diagonal(all(r->constraints.at[i].strength * t->weight[k / 4] * t->weight[k % 4]));
            add_block(&r->system, t->tet.node[k / 4], t->tet.node[k % 4], &block);
        }
    return factor_system(&r->system);
}

/* The factor still serves if it is rotated as each node has rotated since. */
static void find_direction(relaxer *r) {
    uint32_t count = r->shape.nodes.count;
    memset(r->node_rotations, 0, count * sizeof *r->node_rotations);
    for (uint32_t i = 0; i < r->shape.tets.count; i++) {
        quat rotation = compose(r->rotations[i], conjugate(r->factored_rotations[i]));
        for (int k = 0; k < 4; k++) {
            quat *sum = &r->node_rotations[r->shape.tets.at[i].node[k]];
            double weight =
                copysign(r->volumes[i], dot(sum->axis, rotation.axis) + sum->w * rotation.w);
            *sum =
                (quat){add_scaled(sum->axis, rotation.axis, weight), sum->w + weight * rotation.w};
        }
    }
    for (uint32_t i = 0; i < count; i++)
        r->direction[i] =
            rotate(conjugate(r->node_rotations[i] = normalize_quat(r->node_rotations[i])),
                   scale(r->gradient[i], -1));
    solve_system(&r->system, r->direction);
    for (uint32_t i = 0; i < count; i++)
        r->direction[i] = rotate(r->node_rotations[i], r->direction[i]);
}

double improve(relaxer *r) {
    double start = evaluate(r), share = 1, taken = 0, farthest = 0;
    find_direction(r);
    for (int tries = 0; tries <= BACKTRACKS; tries++, share /= 2) {
        for (uint32_t i = 0; i < r->shape.nodes.count; i++)
            r->shape.nodes.at[i] = add_scaled(r->shape.nodes.at[i], r->direction[i], share - taken);
        taken = share;
        if (evaluate(r) <= start) break;
    }
    for (uint32_t i = 0; i < r->shape.nodes.count; i++)
        farthest = greater(taken * length(r->direction[i]), farthest);
    return farthest;
}

bool settle(relaxer *r, int most_rounds) {
    double size = length(box_size(bounds_of(r->shape.nodes)));
    for (int round = 0; round < most_rounds; round++) {
        if (!refresh(r)) return false;
        if (improve(r) < SETTLED * size) break;
    }
    return true;
}
