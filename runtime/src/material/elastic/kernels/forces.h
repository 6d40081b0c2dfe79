/* The gradient of law.h's energy, at the corners of each tet and then at each node. */
#ifndef KN_ELASTIC_KERNELS_FORCES_H
#define KN_ELASTIC_KERNELS_FORCES_H

#include "body/kernels/integrate.h"
#include "material/elastic/kernels/rest_shape.h"
#include "material/elastic/law.h"
#include "simd/rotation.h"

/* A mean stretch. A point is a minimum of the energy, whose basin reaches to half of this. */
#define COLLAPSED 0.25f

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
    matrix edges, shear;      /* the second is the gradient of the energy's first term */
    wide pressure, stiffness; /* the first is the factor on the cofactors of the edges */
    wide limit, mu;
} strained_tet;

/* A tet that is stretched or flattened far is stiffer than at rest without bound, and would blow up
 * an explicit substep. Its pressure is scaled back to what its nodes can bear. One that has shrunk
 * towards a point has no orientation left, and is pushed out along its baked axes. */
OUTLINED void tame(const kn_body *body, cursor at, strained_tet *t) {
    wide twist = absolute(t->pressure) * root(2.0f * square_norm(t->edges));
    t->pressure = t->pressure * lower(t->limit / (higher(t->stiffness, twist) + TINY), splat(1));
    wide squares =
        dot(t->edges.x, t->shear.x) + dot(t->edges.y, t->shear.y) + dot(t->edges.z, t->shear.z);
    wide push =
        -2.0f * t->mu *
        higher(COLLAPSED - root(higher(squares, splat(0)) / (3.0f * t->mu + TINY)), splat(0));
    matrix axes = transpose(load_matrix(kn_inverses_of(body), at));
    t->shear = (matrix){add_scaled(t->shear.x, axes.x, push), add_scaled(t->shear.y, axes.y, push),
                        add_scaled(t->shear.z, axes.z, push)};
}

INLINE void store_corners(const kn_body *body, cursor at, wide3 first, matrix others) {
    kn_quad *corners = kn_elastic_of(body)->corner_forces + at.block * 4 * KN_BLOCK + at.lane;
    store_each(corners, 1, (wide4){first, splat(0)});
    store_each(corners + KN_BLOCK, 1, (wide4){others.x, splat(0)});
    store_each(corners + (size_t)2 * KN_BLOCK, 1, (wide4){others.y, splat(0)});
    store_each(corners + (size_t)3 * KN_BLOCK, 1, (wide4){others.z, splat(0)});
}

/* With a `bulk`, the w of each place is the node's dilation. */
INLINE void find_forces_of(const kn_step *step, cursor at, bool blends, float bulk) {
    const kn_body *body = step->body;
    const kn_link_row *links = body->model->data.tet_blocks.at[at.block].corners;
    wide4 p[4];
    UNROLLED for (int k = 0; k < 4; k++) p[k] = gather(step->matched, links[k].link + at.lane);
    matrix edges = {sub(p[1].xyz, p[0].xyz), sub(p[2].xyz, p[0].xyz), sub(p[3].xyz, p[0].xyz)};
    rest_tet rest = load_rest(kn_elastic_of(body), at, blends);
    matrix areas = cofactors(edges), shear = multiply(edges, expand(rest.metric));
    wide j = dot(edges.x, areas.x) * rest.inverse_size,
         inverse = 1.0f / higher(j, splat(KN_CRUSHED));
    wide pressure = rest.lambda * (j - 1.0f) - rest.mu * inverse * (2.0f - j * inverse),
         stiffness = rest.lambda + rest.mu * inverse * inverse;
    if (bulk > 0) {
        pressure = pressure + (bulk / 4) * rest.mu * ((p[0].w + p[1].w) + (p[2].w + p[3].w));
        stiffness = stiffness + bulk * rest.mu;
    }
    pressure = pressure * rest.inverse_size;
    stiffness = stiffness * rest.inverse_size * (rest.inverse_size * square_norm(areas));
    wide_mask is_wild = both(less(splat(0), rest.mu),
                             either(less(rest.limit, stiffness), less(j, splat(KN_CRUSHED))));
    if (any(is_wild)) {
        strained_tet t = {edges, shear, pressure, stiffness, rest.limit, rest.mu};
        tame(body, at, &t);
        pressure = pick(is_wild, t.pressure, pressure);
        shear = (matrix){pick3(is_wild, t.shear.x, shear.x), pick3(is_wild, t.shear.y, shear.y),
                         pick3(is_wild, t.shear.z, shear.z)};
    }
    matrix g = {add_scaled(shear.x, areas.x, pressure), add_scaled(shear.y, areas.y, pressure),
                add_scaled(shear.z, areas.z, pressure)};
    store_corners(body, at, sub(sub(zero3(), g.x), add(g.y, g.z)), g);
}

static void find_forces(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    bool blends = kn_elastic_of(body)->old_rests != NULL;
    float bulk = body->model->stepping.bulk;
    span = tets_of(body->model, span);
    if (blends || bulk > 0)
        FOR_EACH_VECTOR(at, span) find_forces_of(step, at, blends, bulk);
    else
        FOR_EACH_VECTOR(at, span) find_forces_of(step, at, false, 0);
}

INLINE wide3 sum_star(const kn_body *body, cursor at) {
    const kn_model_data *data = &body->model->data;
    const kn_link_row *first = data->stars.at + data->star_starts.at[at.block],
                      *end = data->stars.at + data->star_starts.at[at.block + 1];
    const char *forces = (const char *)kn_elastic_of(body)->corner_forces;
    kn_quad sums[WIDE];
    for (size_t lane = 0; lane < WIDE; lane += ROWS_AT_ONCE) {
        narrow sum[ROWS_AT_ONCE];
        UNROLLED for (size_t i = 0; i < ROWS_AT_ONCE; i++) sum[i] = (narrow){0};
        for (const kn_link_row *row = first; row < end; row++) {
            UNROLLED for (size_t i = 0; i < ROWS_AT_ONCE; i++) sum[i] =
                add_quad(sum[i], forces + row->link[at.lane + lane + i]);
        }
        UNROLLED for (size_t i = 0; i < ROWS_AT_ONCE; i++)
            memcpy(&sums[lane + i], &sum[i], sizeof *sums);
    }
    return load_strided(sums, 1).xyz;
}

/* Leaves at each corner the tet's dilation times its weight, and that weight. */
static void measure_volumes(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_elastic *e = kn_elastic_of(body);
    span = tets_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        matrix edges = gather_edges(step->matched, &body->model->data.tet_blocks.at[at.block], at);
        rest_tet rest = load_rest(e, at, e->old_rests != NULL);
        wide3 sums = {rest.mu * (dot(edges.x, cross(edges.y, edges.z)) * rest.inverse_size - 1.0f),
                      rest.mu, splat(0)};
        store_corners(body, at, sums, (matrix){sums, sums, sums});
    }
}

static void gather_volumes(const kn_step *step, kn_span span) {
    FOR_EACH_VECTOR(at, span) {
        wide3 sums = sum_star(step->body, at);
        store_quads(step->body->goal, at, load_quads(step->matched, at).xyz,
                    sums.x / (sums.y + TINY));
    }
}

static void accelerate(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    float baked = kn_baked_substep(body->model),
          unit = -kn_model_mean_mass(body->model) / (baked * baked);
    FOR_EACH_VECTOR(at, span) {
        wide inverse_mass = load1(body->model->data.nodes.at[at.block].inverse_mass, at);
        integrate(step, span, at, load_quads(body->position, at),
                  load_quads(body->velocity, at).xyz,
                  scale(sum_star(body, at), unit * inverse_mass));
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
