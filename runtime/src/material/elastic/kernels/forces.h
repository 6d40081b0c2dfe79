/* The gradient of law.h's energy, at the corners of each tet and then at each node. */
#ifndef KN_ELASTIC_KERNELS_FORCES_H
#define KN_ELASTIC_KERNELS_FORCES_H

#include "body/kernels/integrate.h"
#include "material/elastic/kernels/rest_shape.h"
#include "material/elastic/law.h"
#include "simd/rotation.h"

/* A mean stretch. A point is a minimum of the energy, whose basin reaches to half of this. */
#define COLLAPSED 0.25f

/* Of the stiffness that a tamed tet may have, this much is left for its dampers. Their trace is
 * 12 / 1.5 times their strength, and they count twice against stability. */
#define VISCOUS_SHARE 0.2f
#define DAMPER 0.02f

/* A pressure stiffens a tet as it turns, but its neighbours' pressures undo most of that. */
#define TWIST 3

enum { TET_BATCH = 4 * KN_BLOCK }; /* 6 KB of what is found on the way */

typedef struct rest_tet {
    symmetric metric;
    wide inverse_size, mu, lambda, limit;
} rest_tet;

INLINE wide load_rest_part(const kn_elastic *e, cursor at, size_t offset, bool blends) {
    wide now = load((const float *)((const char *)&e->rests[at.block] + offset) + at.lane);
    if (!blends) return now;
    wide old = load((const float *)((const char *)&e->old_rests[at.block] + offset) + at.lane);
    return old + (now - old) * e->blend;
}

INLINE rest_tet load_rest(const kn_elastic *e, cursor at, bool blends) {
    wide p[sizeof(kn_rest_block) / sizeof(kn_lanes)];
    UNROLLED for (size_t i = 0; i < sizeof p / sizeof *p; i++) p[i] =
        load_rest_part(e, at, i * sizeof(kn_lanes), blends);
    return (rest_tet){{p[0], p[1], p[2], p[3], p[4], p[5]}, p[6], p[7], p[8], p[9]};
}

typedef struct strained_tet {
    matrix areas, shear; /* the second is the gradient of the energy's first term */
    wide j, work;        /* the second is that of `shear` along the edges */
    wide square;         /* the mean square of its stretches */
    wide pressure, bulk; /* the first and second derivatives of the rest by J */
    wide unevenness;     /* see below */
} strained_tet;

INLINE void measure_shape(const rest_tet *rest, matrix edges, strained_tet *t) {
    matrix areas = cofactors(edges);
    t->areas = areas;
    t->j = dot(edges.x, areas.x) * rest->inverse_size;
    matrix shear = multiply(edges, expand(rest->metric));
    t->shear = shear;
    t->work = dot(edges.x, shear.x) + dot(edges.y, shear.y) + dot(edges.z, shear.z);
}

INLINE void find_pressure(const rest_tet *rest, strained_tet *t) {
    wide j = t->j, kept = higher(j, splat(KN_CRUSHED)),
         square = t->work / (3.0f * rest->mu + TINY) + 1e-6f;
    wide both = 1.0f / (kept * square), inverse = both * square;
    t->square = square;
    t->pressure = rest->lambda * (j - 1.0f) - rest->mu * inverse * (2.0f - j * inverse);
    t->bulk = rest->lambda + rest->mu * inverse * inverse;
    t->unevenness = square * square - j * j * (both * kept);
}

/* A tet resists a change of volume by the square of its broadest area, over that at rest. With d as
 * the root of a third of `unevenness`, that is at most (square + d)^2. This bounds it with no root.
 */
INLINE wide most_spread(const strained_tet *t) {
    return 1.1f * t->square * t->square + (11.0f / 3) * t->unevenness;
}

INLINE wide find_spread(const rest_tet *rest, const strained_tet *t) {
    wide broadest = t->square + root(higher(t->unevenness, splat(0)) / 3.0f);
    wide size = (rest->metric.xx + rest->metric.yy + rest->metric.zz) / (rest->mu + TINY);
    return lower(broadest * broadest, 3.0f * square_norm(t->areas) * rest->inverse_size *
                                          rest->inverse_size / (size + TINY));
}

INLINE wide3 damper(wide3 edge, wide3 rate, wide strength) {
    return scale(edge, strength * dot(edge, rate) / (dot(edge, edge) + TINY));
}

/* Von Neumann and Richtmyer's artificial viscosity, along the six edges, so that it spares spin. */
INLINE matrix add_dampers(const kn_step *step, cursor at, const strained_tet *t, wide strength) {
    const kn_tet_block *block = &step->body->model->data.tet_blocks.at[at.block];
    matrix e = gather_edges(step->matched, block, at),
           v = gather_edges(step->body->velocity, block, at);
    wide3 xy = damper(sub(e.x, e.y), sub(v.x, v.y), strength),
          yz = damper(sub(e.y, e.z), sub(v.y, v.z), strength),
          zx = damper(sub(e.z, e.x), sub(v.z, v.x), strength);
    return (matrix){add(add(t->shear.x, damper(e.x, v.x, strength)), sub(xy, zx)),
                    add(add(t->shear.y, damper(e.y, v.y, strength)), sub(yz, xy)),
                    add(add(t->shear.z, damper(e.z, v.z, strength)), sub(zx, yz))};
}

INLINE wide less_viscous(wide share) {
    return share * (1 - VISCOUS_SHARE + VISCOUS_SHARE * share);
}

/* A tet that is stretched or flattened far is stiffer than at rest without bound, and would blow up
 * an explicit substep. Its pressure is scaled back to what its nodes can bear, but for the part
 * that balances its shear, so that it does not shrink. That is not the gradient of any energy, and
 * viscosity takes away what it might add. */
OUTLINED void tame(const kn_step *step, cursor at, const rest_tet *rest, wide nodal,
                   strained_tet *t) {
    const kn_model *model = step->body->model;
    wide bulk = t->bulk + model->stepping.bulk * rest->mu;
    wide share = lower(rest->limit / (bulk * find_spread(rest, t) + TINY), splat(1));
    wide base = 0.0f - rest->mu / higher(t->j, splat(1));
    wide pressure = base + (t->pressure - base) * less_viscous(share) + nodal;
    wide longest = root(t->square + 2.0f * root(higher(t->unevenness, splat(0)) / 3.0f));
    wide twist = lower(TWIST * rest->limit / (absolute(pressure) * longest + TINY), splat(1));
    t->pressure = pressure * less_viscous(twist);
    wide size = (rest->metric.xx + rest->metric.yy + rest->metric.zz) / (rest->mu + TINY);
    float baked = kn_solved_seconds(step->body);
    if (!step->body->frame)
        t->shear = add_dampers(step, at, t,
                               (1.0f - share * twist) * rest->limit * size *
                                   (DAMPER * baked * baked / step->seconds));

    wide push = -2.0f * rest->mu * higher(COLLAPSED - root(t->square), splat(0));
    matrix axes = transpose(load_matrix(kn_inverses_of(step->body), at));
    t->shear = (matrix){add_scaled(t->shear.x, axes.x, push), add_scaled(t->shear.y, axes.y, push),
                        add_scaled(t->shear.z, axes.z, push)};
}

INLINE void store_corners(const kn_body *body, cursor at, wide4 first, matrix others) {
    kn_quad *corners = kn_elastic_of(body)->corner_forces + at.block * 4 * KN_BLOCK + at.lane;
    store_each(corners, 1, first);
    store_each(corners + KN_BLOCK, 1, (wide4){others.x, splat(0)});
    store_each(corners + (size_t)2 * KN_BLOCK, 1, (wide4){others.y, splat(0)});
    store_each(corners + (size_t)3 * KN_BLOCK, 1, (wide4){others.z, splat(0)});
}

/* The logarithm is a series, which is within 1% while J is between KN_CRUSHED and 3. */
INLINE wide energy_of(const rest_tet *rest, const strained_tet *t) {
    wide kept = higher(t->j, splat(KN_CRUSHED)), below = (t->j - kept) * (1 / KN_CRUSHED),
         z = (kept - 1.0f) / (kept + 1.0f), zz = z * z;
    wide logarithm = z * (2.0f + zz * (2.0f / 3 + zz * (2.0f / 5 + zz * (2.0f / 7)))) +
                     below * (1.0f - 0.5f * below);
    return rest->mu * (1.5f * (t->square - 1.0f) - logarithm) +
           0.5f * rest->lambda * (t->j - 1.0f) * (t->j - 1.0f);
}

/* With a `bulk`, the w of each place is the node's pressure, over that and mu. Gives the tet's. */
INLINE wide gather_shape(const kn_step *step, cursor at, bool is_plain, strained_tet *t) {
    const kn_body *body = step->body;
    float bulk = is_plain ? 0 : body->model->stepping.bulk;
    const kn_link_row *links = body->model->data.tet_blocks.at[at.block].corners;
    wide4 p[4];
    UNROLLED for (int k = 0; k < 4; k++) p[k] = gather(step->matched, links[k].link + at.lane);
    matrix edges = {sub(p[1].xyz, p[0].xyz), sub(p[2].xyz, p[0].xyz), sub(p[3].xyz, p[0].xyz)};
    rest_tet rest = load_rest(kn_elastic_of(body), at, !is_plain && kn_elastic_of(body)->old_rests);
    measure_shape(&rest, edges, t);
    if (!(bulk > 0)) return splat(0);
    return (bulk / 4) * rest.mu * ((p[0].w + p[1].w) + (p[2].w + p[3].w));
}

/* On the implicit path, the w of a tet's first corner gets its energy. */
INLINE void store_forces(const kn_step *step, cursor at, bool is_plain, wide nodal,
                         const strained_tet *t) {
    const kn_body *body = step->body;
    float bulk = is_plain ? 0 : body->model->stepping.bulk;
    rest_tet rest = load_rest(kn_elastic_of(body), at, !is_plain && kn_elastic_of(body)->old_rests);
    wide pressure = t->pressure + nodal, stiffness = (t->bulk + bulk * rest.mu) * most_spread(t);
    matrix shear = t->shear;
    wide_mask is_wild = both(less(splat(0), rest.mu),
                             either(less(rest.limit, stiffness), less(t->j, splat(KN_CRUSHED))));
    if (any(is_wild)) {
        strained_tet tamed = *t;
        rest_tet copy = rest;
        tame(step, at, &copy, nodal, &tamed);
        pressure = pick(is_wild, tamed.pressure, pressure);
        shear =
            (matrix){pick3(is_wild, tamed.shear.x, shear.x), pick3(is_wild, tamed.shear.y, shear.y),
                     pick3(is_wild, tamed.shear.z, shear.z)};
    }
    pressure = pressure * rest.inverse_size;
    matrix g = {add_scaled(shear.x, t->areas.x, pressure),
                add_scaled(shear.y, t->areas.y, pressure),
                add_scaled(shear.z, t->areas.z, pressure)};
    store_corners(body, at,
                  (wide4){sub(sub(zero3(), g.x), add(g.y, g.z)),
                          is_plain || !body->frame ? splat(0) : energy_of(&rest, t)},
                  g);
}

/* A pressure is a long chain of divisions, behind which a processor would sit idle. In a loop of
 * their own, those of a batch overlap. */
INLINE void find_batch_forces(const kn_step *step, kn_span batch, bool is_plain) {
    const kn_elastic *e = kn_elastic_of(step->body);
    strained_tet tets[TET_BATCH / WIDE];
    wide nodal[TET_BATCH / WIDE];
    size_t i = 0;
    FOR_EACH_VECTOR(at, batch) {
        nodal[i] = gather_shape(step, at, is_plain, &tets[i]);
        i++;
    }
    i = 0;
    FOR_EACH_VECTOR(at, batch) {
        rest_tet rest = load_rest(e, at, !is_plain && e->old_rests);
        find_pressure(&rest, &tets[i++]);
    }
    i = 0;
    FOR_EACH_VECTOR(at, batch) {
        store_forces(step, at, is_plain, nodal[i], &tets[i]);
        i++;
    }
}

static void find_forces(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    span = tets_of(body->model, span);
    for (uint32_t first = span.first; first < span.end; first += TET_BATCH) {
        kn_span batch = {first, first + TET_BATCH < span.end ? first + TET_BATCH : span.end};
        if (kn_elastic_of(body)->old_rests || body->frame || body->model->stepping.bulk > 0)
            find_batch_forces(step, batch, false);
        else find_batch_forces(step, batch, true);
    }
}

INLINE wide4 sum_star(const kn_body *body, cursor at) {
    const kn_model_data *data = &body->model->data;
    return sum_linked(kn_elastic_of(body)->corner_forces, data->stars.at, data->star_starts.at, at);
}

/* Leaves at each corner the tet's weight, and that times its dilation and times how far it is past
 * its limit. */
static void measure_volumes(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_elastic *e = kn_elastic_of(body);
    span = tets_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        matrix edges = gather_edges(step->matched, &body->model->data.tet_blocks.at[at.block], at);
        rest_tet rest = load_rest(e, at, e->old_rests != NULL);
        strained_tet t;
        measure_shape(&rest, edges, &t);
        find_pressure(&rest, &t);
        wide excess = (t.bulk + body->model->stepping.bulk * rest.mu) * find_spread(&rest, &t) /
                      (rest.limit + TINY);
        wide3 sums = {rest.mu * (t.j - 1.0f), rest.mu, rest.mu * excess};
        store_corners(body, at, (wide4){sums, splat(0)}, (matrix){sums, sums, sums});
    }
}

static void gather_volumes(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    float unit = (1 + body->model->data.elastic.at->viscosity) * body->model->stepping.bulk / 8;
    FOR_EACH_VECTOR(at, span) {
        wide3 sums = sum_star(body, at).xyz;
        wide share = lower(sums.y / (sums.z + TINY), splat(1)), dilation = sums.x / (sums.y + TINY);
        wide slack = clamp(dilation, -KN_SLACK, KN_SLACK), eased = (1 - KN_SLACK_SHARE) * slack;
        store_quads(body->goal, at, load_quads(step->matched, at).xyz,
                    (dilation - eased) * less_viscous(share));
        if (body->frame)
            add_to_lanes(span.sums->of[KN_SUM_RESIDUAL].xyz[1], at,
                         unit * sums.y * (dilation * dilation - eased * (2.0f * dilation - slack)));
    }
}

static void accelerate(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    float baked = kn_solved_seconds(body),
          unit = -kn_model_mean_mass(body->uncut) / (baked * baked);
    FOR_EACH_VECTOR(at, span) {
        wide inverse_mass = load1(body->model->data.nodes.at[at.block].inverse_mass, at);
        integrate(step, span, at, load_quads(body->position, at),
                  load_quads(body->velocity, at).xyz,
                  scale(sum_star(body, at).xyz, unit * inverse_mass));
    }
}

/* Each node's rotation from rest, for its grip, its fibres and the factor. */
static void orient(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    FOR_EACH_VECTOR(at, span) {
        matrix moment = measure_region(data, data->ring_offsets.at, step->matched, at).linear;
        wide_mask live = less(splat(0), load1(data->regions.at[at.block].weight, at));
        store_rotation(body->rotations, at,
                       nearest_rotation(moment, load_rotation(body->rotations, at), live));
    }
}

#endif
