#include "bake/gait/anatomy.h"

#include "bake/body/fields.h"

#include <string.h>

#define POISSON 0.4 /* so that muscles thicken as they shorten, and coarse tets do not lock */
#define PASSIVE_STIFFNESS 30 /* times that of the rest, which leaves it next to no strain */
#define SHIFT 1e-9           /* of the mean stiffness: enough to factor a free body */
#define SPREAD                                                                                     \
    0.6 /* of the distance between points: neighbours overlap, and none repeats another */

anatomy measure_anatomy(model *m) {
    const value *gait = field(m->body, "gait"), *water = field(script_scene(m->script), "water");
    const vec_list *drawn = &m->geometry->render.mesh.points;
    box bounds = bounds_of(drawn->count ? *drawn : m->geometry->cage.nodes);
    anatomy a = {m, .up = normalize(vec_field(gait, "up")), .middle = box_center(bounds),
                 .size = largest_of(box_size(bounds)), .water_level = -INFINITY};
    a.forward = normalize(reject(vec_field(gait, "forward"), a.up));
    a.left = cross(a.up, a.forward);
    if (water) a.water_level = number_field(water, "level") - vec_field(m->body, "position").y;
    a.swims = water && (a.water_level > dot(m->center, a.up) || !m->scene->colliders.count);
    return a;
}

static void assemble(anatomy *a) {
    const model *m = a->m;
    const tet_mesh *cage = &m->geometry->cage;
    for (const tet *t = cage->tets.at; t < cage->tets.at + cage->tets.count; t++) {
        int passive = 0;
        for (int k = 0; k < 4; k++) passive += a->is_passive[t->node[k]];
        mat inverse = tet_inverse(cage, *t);
        double mu = tet_volume(cage, *t) * (passive > 2 ? PASSIVE_STIFFNESS : 1);
        add_tet_stiffness(&a->system, *t, &inverse, mu, mu * 2 * POISSON / (1 - 2 * POISSON));
    }
    double typical = 0;
    for (uint32_t i = 0; i < m->node_count; i++)
        typical += mean_diagonal(&a->system, i) / m->data.cage.at->mass;
    mat inertia = diagonal(all(0));
    for (uint32_t i = 0; i < m->node_count; i++) {
        mat block = diagonal(all(SHIFT * typical * m->masses[i]));
        add_block(&a->system, i, i, &block);
        vec arm = sub(cage->nodes.at[i], m->center);
        for (int k = 0; k < 3; k++)
            inertia.column[k] =
                add_scaled(inertia.column[k], cross(arm, cross(unit_axis(k), arm)), m->masses[i]);
    }
    a->inverse_inertia = inverse_transposed(&inertia);
}

bool open_anatomy(anatomy *a) {
    model *m = a->m;
    const value *gait = field(m->body, "gait"), *passive = field(gait, "passive");
    if (!open_system(m->scratch, &a->system, &m->geometry->rings, m->node_count, NULL, gait->where,
                     m->error))
        return false;
    a->is_passive = passive ? region_field(m, passive, "passive", m->geometry->cage.nodes)
                            : NEW(m->scratch, bool, m->node_count);
    if (!a->is_passive) return false;
    if (!memchr(a->is_passive, false, m->node_count))
        return FAIL(m->error, gait->where,
                    "kn.gait: all of the body is passive; leave some of it out");
    assemble(a);
    return factor_system(&a->system);
}

void close_anatomy(anatomy *a) {
    close_system(&a->system);
}

static double mean_spacing(vec_list points) {
    double sum = 0;
    for (uint32_t i = 0; i < points.count; i++) {
        double nearest = 1;
        for (uint32_t k = 0; k < points.count; k++)
            if (k != i) nearest = lesser(distance(points.at[i], points.at[k]), nearest);
        sum += nearest;
    }
    return greater(sum / points.count, 1e-3);
}

double *share_pulls(const anatomy *a, vec_list points) {
    const model *m = a->m;
    double *shares = NEW(m->scratch, double, (size_t)m->node_count *points.count),
           radius = SPREAD * mean_spacing(points);
    for (size_t i = 0; i < m->node_count; i++) {
        vec place = scale(sub(m->geometry->cage.nodes.at[i], a->middle), 1 / a->size);
        double *own = shares + i * points.count, nearest = INFINITY, total = 0;
        for (uint32_t k = 0; k < points.count; k++)
            nearest = lesser(own[k] = square(sub(place, points.at[k])), nearest);
        for (uint32_t k = 0; k < points.count; k++)
            total += own[k] = exp((nearest - own[k]) / (radius * radius));
        for (uint32_t k = 0; k < points.count; k++) own[k] /= total;
    }
    return shares;
}

static void remove_rigid_motion(const anatomy *a, vec *moves) {
    const model *m = a->m;
    const vec *nodes = m->geometry->cage.nodes.at;
    vec mean = all(0), angular = all(0);
    for (uint32_t i = 0; i < m->node_count; i++) {
        mean = add_scaled(mean, moves[i], m->masses[i] / m->data.cage.at->mass);
        angular = add_scaled(angular, cross(sub(nodes[i], m->center), moves[i]), m->masses[i]);
    }
    vec spin = apply(&a->inverse_inertia, angular);
    for (uint32_t i = 0; i < m->node_count; i++)
        moves[i] = sub(moves[i], add(mean, cross(spin, sub(nodes[i], m->center))));
}

vec *give_way(anatomy *a, const double *shares, const vec *pulls, uint32_t count, vec *loads) {
    const model *m = a->m;
    vec *moves = NEW(m->scratch, vec, m->node_count);
    for (size_t i = 0; i < m->node_count; i++)
        for (uint32_t k = 0; k < count; k++)
            moves[i] = add_scaled(moves[i], pulls[k], shares[i * count + k]);
    remove_rigid_motion(a, moves);
    for (uint32_t i = 0; i < m->node_count; i++)
        moves[i] = scale(moves[i], m->masses[i] / m->data.cage.at->mass);
    if (loads) memcpy(loads, moves, m->node_count * sizeof *moves);
    solve_system(&a->system, moves);
    remove_rigid_motion(a, moves);
    return moves;
}

mat *find_strains(const anatomy *a, const vec *moves) {
    const model *m = a->m;
    const tet_mesh *cage = &m->geometry->cage;
    mat *strains = NEW(m->scratch, mat, m->node_count);
    double *volumes = NEW(m->scratch, double, m->node_count);
    for (const tet *t = cage->tets.at; t < cage->tets.at + cage->tets.count; t++) {
        mat edges, inverse = tet_inverse(cage, *t);
        for (int k = 0; k < 3; k++) edges.column[k] = sub(moves[t->node[k + 1]], moves[t->node[0]]);
        mat gradient = multiply(&edges, &inverse), flipped = transpose(&gradient);
        double volume = tet_volume(cage, *t);
        for (const uint32_t *node = t->node; node < t->node + 4; node++) {
            volumes[*node] += volume;
            for (int k = 0; k < 3 && !a->is_passive[*node]; k++)
                strains[*node].column[k] =
                    add_scaled(strains[*node].column[k], add(gradient.column[k], flipped.column[k]),
                               volume / 2);
        }
    }
    for (uint32_t i = 0; i < m->node_count; i++)
        for (int k = 0; k < 3; k++)
            strains[i].column[k] = scale(strains[i].column[k], 1 / volumes[i]);
    return strains;
}

double reach_of(const anatomy *a, const vec *moves) {
    double sum = 0;
    for (uint32_t i = 0; i < a->m->node_count; i++) sum += a->m->masses[i] * square(moves[i]);
    return sqrt(sum / a->m->data.cage.at->mass) / a->size;
}
