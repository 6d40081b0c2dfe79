#include "bake/gait/anatomy.h"

#include "bake/body/fields.h"

#include <string.h>

/* Lame's first constant over his second, for a Poisson's ratio of 0.4. Muscles then thicken as they
 * shorten, and coarse tets do not lock. */
#define LAMBDA 4.0
#define SHIFT 1e-9 /* of the mean stiffness: enough to factor a free body */

/* Of the distance between points: neighbours overlap, and none repeats another. */
#define SPREAD 0.6

static bool find_passive_nodes(anatomy *a) {
    model *m = a->m;
    const value *gait = field(m->body, "gait"), *passive = field(gait, "passive");
    a->is_passive = passive ? region_field(m, passive, "passive", m->geometry->cage.nodes)
                            : NEW(m->scratch, bool, m->node_count);
    if (!a->is_passive) return false;
    for (uint32_t i = 0; i < m->node_count; i++)
        a->passive_share += a->is_passive[i] * m->masses[i] / m->data.cage.at->mass;
    return memchr(a->is_passive, false, m->node_count) ||
           FAIL(m->error, gait->where, "kn.gait: all of the body is passive; leave some of it out");
}

bool measure_anatomy(model *m, anatomy *measured) {
    const value *gait = field(m->body, "gait"), *water = field(script_scene(m->script), "water");
    const vec_list *drawn = &m->geometry->render.mesh.points;
    box bounds = bounds_of(drawn->count ? *drawn : m->geometry->cage.nodes);
    anatomy a = {m, .up = normalize(vec_field(gait, "up")), .middle = box_center(bounds),
                 .size = largest_of(box_size(bounds)), .water_level = -INFINITY};
    a.forward = normalize(reject(vec_field(gait, "forward"), a.up));
    a.left = cross(a.up, a.forward);
    if (water) a.water_level = number_field(water, "level") - vec_field(m->body, "position").y;
    a.swims = water && (a.water_level > dot(m->center, a.up) || !m->scene->colliders.count);
    *measured = a;
    return find_passive_nodes(measured);
}

static bool assemble(const model *m, sparse_system *s) {
    const tet_mesh *cage = &m->geometry->cage;
    if (!open_system(m->scratch, s, &m->geometry->rings, m->node_count, NULL,
                     field(m->body, "gait")->where, m->error))
        return false;
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        mat inverse = tet_inverse(cage, cage->tets.at[i]);
        double mu = tet_volume(cage, cage->tets.at[i]);
        add_tet_stiffness(s, cage->tets.at[i], &inverse, mu, LAMBDA * mu);
    }
    double typical = 0;
    for (uint32_t i = 0; i < m->node_count; i++)
        typical += mean_diagonal(s, i) / m->data.cage.at->mass;
    for (uint32_t i = 0; i < m->node_count; i++) {
        mat block = diagonal(all(SHIFT * typical * m->masses[i]));
        add_block(s, i, i, &block);
    }
    return factor_system(s);
}

bool open_anatomy(anatomy *a) {
    if (assemble(a->m, &a->system)) return true;
    close_anatomy(a);
    return false;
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

static vec *give_way(anatomy *a, const double *shares, const vec *pulls, uint32_t count) {
    const model *m = a->m;
    vec *moves = NEW(m->scratch, vec, m->node_count);
    for (size_t i = 0; i < m->node_count; i++)
        for (uint32_t k = 0; k < count; k++)
            moves[i] = add_scaled(moves[i], pulls[k], shares[i * count + k]);
    remove_rigid_motion(m, moves);
    for (uint32_t i = 0; i < m->node_count; i++)
        moves[i] = scale(moves[i], m->masses[i] / m->data.cage.at->mass);
    solve_system(&a->system, moves);
    return moves;
}

/* Each is the mean of its node's tets'. */
static mat *find_strains(const anatomy *a, const vec *moves) {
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

contraction contract(anatomy *a, const double *shares, const vec *pulls, uint32_t count) {
    const model *m = a->m;
    const tet_mesh *cage = &m->geometry->cage;
    contraction c = {find_strains(a, give_way(a, shares, pulls, count)),
                     NEW(m->scratch, vec, m->node_count)};
    for (const tet *t = cage->tets.at; t < cage->tets.at + cage->tets.count; t++) {
        mat inverse = tet_inverse(cage, *t), gradients = transpose(&inverse);
        for (int k = 0; k < 12; k++) {
            const mat *e = &c.strains[t->node[k / 3]];
            vec gradient = scale(gradients.column[k % 3], tet_volume(cage, *t) / 4),
                force = add_scaled(scale(apply(e, gradient), 2), gradient,
                                   LAMBDA * (e->column[0].x + e->column[1].y + e->column[2].z));
            c.moves[t->node[k % 3 + 1]] = add(c.moves[t->node[k % 3 + 1]], force);
            c.moves[t->node[0]] = sub(c.moves[t->node[0]], force);
        }
    }
    solve_system(&a->system, c.moves);
    remove_rigid_motion(m, c.moves);
    return c;
}

double strain_product(const anatomy *a, const mat *first, const mat *second) {
    double sum = 0;
    for (uint32_t i = 0; i < 3 * a->m->node_count; i++)
        sum += a->m->masses[i / 3] * dot(first[i / 3].column[i % 3], second[i / 3].column[i % 3]);
    return sum / a->m->data.cage.at->mass;
}

double reach_of(const anatomy *a, const vec *moves) {
    double sum = 0;
    for (uint32_t i = 0; i < a->m->node_count; i++) sum += a->m->masses[i] * square(moves[i]);
    return sqrt(sum / a->m->data.cage.at->mass) / a->size;
}
