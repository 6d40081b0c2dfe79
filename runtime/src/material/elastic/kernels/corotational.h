/* The energy of an implicit step, and its gradient, for corotational tets.
 *
 * A tet's strain is the symmetric part of R^T F, less the identity, where R is the rotation nearest
 * to F. An error in R then shows only in the second order, which stiff materials need. */
#ifndef KN_ELASTIC_KERNELS_COROTATIONAL_H
#define KN_ELASTIC_KERNELS_COROTATIONAL_H

#include "direction/kernels/example_stretch.h"
#include "material/elastic/elastic.h"
#include "simd/rotation.h"

#define FLATTEST 1e-3f /* of a tet's volume: a pose that crushes it more is not followed there */

INLINE kn_span tets_of(const kn_model *model, kn_span span) {
    uint64_t blocks = model->data.tet_blocks.count;
    return (kn_span){(uint32_t)(span.first * blocks / model->slot_count) * KN_BLOCK,
                     (uint32_t)(span.end * blocks / model->slot_count) * KN_BLOCK, span.sums};
}

INLINE matrix gather_edges(const kn_quad *places, const kn_tet_block *tets, cursor at) {
    wide3 first = gather(places, tets->corners[0].link + at.lane).xyz;
    return (matrix){sub(gather(places, tets->corners[1].link + at.lane).xyz, first),
                    sub(gather(places, tets->corners[2].link + at.lane).xyz, first),
                    sub(gather(places, tets->corners[3].link + at.lane).xyz, first)};
}

/* ---- Direction: a tet's rest edges become (the pose's gradient) (muscles) (examples) (edges)
 * ---- */

static void share_stretch(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span)
        store_affine(&body->rows[at.slot], (affine){load_matrix(body->stretch, at), zero3()});
}

INLINE matrix mean_stretch(const kn_body *body, const kn_tet_block *tets, cursor at) {
    _Alignas(KN_CACHE_LINE) kn_row means[WIDE];
    for (size_t i = 0; i < WIDE; i++) {
        const float *rows[4];
        UNROLLED for (int k = 0; k < 4; k++) rows[k] =
            (const float *)&body->rows[tets->corners[k].link[at.lane + i] / sizeof(kn_quad)];
        UNROLLED for (size_t v = 0; v < 12; v += WIDE) {
            store((float *)&means[i] + v, 0.25f * ((load(rows[0] + v) + load(rows[1] + v)) +
                                                   (load(rows[2] + v) + load(rows[3] + v))));
        }
    }
    return load_affine(means).linear;
}

/* `before` m^-1, or `before` if m is nearly flat. */
INLINE matrix undo(matrix before, matrix m) {
    matrix adjugate = transpose(cofactors(m));
    wide size = dot(m.x, cross(m.y, m.z)), factor = 1.0f / size;
    wide_mask is_sound = less(splat(FLATTEST), size);
    return (matrix){pick3(is_sound, scale(apply(before, adjugate.x), factor), before.x),
                    pick3(is_sound, scale(apply(before, adjugate.y), factor), before.y),
                    pick3(is_sound, scale(apply(before, adjugate.z), factor), before.z)};
}

static void reshape(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    span = tets_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        const kn_tet_block *tets = &data->tet_blocks.at[at.block];
        matrix baked = load_matrix(data->rest_inverses.at, at), inverse = baked;
        if (body->examples.weights)
            inverse = undo(inverse, example_stretch(body, data->example_tets.at, at));
        if (data->muscles.count) inverse = undo(inverse, mean_stretch(body, tets, at));
        if (body->keys.pose)
            inverse = undo(inverse, multiply(gather_edges(body->keys.pose, tets, at), baked));
        store_matrix(kn_solver_of(body)->inverses, at, inverse);
    }
}

/* ---- Into a step and out of it ---- */

INLINE wide mass_at(const kn_body *body, cursor at) {
    return load1(body->model->data.elastic_nodes.at[at.block].mass, at);
}

static void coast(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span)
        store_vectors(kn_solver_of(body)->guess, at,
                      scale(load_quads(body->velocity, at).xyz, splat(step->seconds)));
}

/* The first guess leaves out the loads: a stiff body hardly gives way to them. */
static void aim(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_solver *solver = kn_solver_of(body);
    wide seconds = splat(step->seconds / body->model->data.elastic.at->inertia);
    FOR_EACH_VECTOR(at, span) {
        wide3 held = body->is_pinned
                         ? sub(load_quads(body->anchor, at).xyz, load_quads(body->position, at).xyz)
                         : zero3();
        wide3 guess =
            pick3(less(splat(0), mass_at(body, at)), load_vectors(solver->guess, at), held);
        store_vectors(solver->inertial, at, scale(load_quads(body->velocity, at).xyz, seconds));
        store_vectors(solver->guess, at, guess);
        store_vectors(solver->move, at, guess);
    }
}

static void take_move(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span)
        store_quads(body->velocity, at,
                    scale(load_vectors(kn_solver_of(body)->move, at), splat(1 / step->seconds)),
                    splat(0));
}

/* ---- One evaluation ---- */

static void try_move(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    FOR_EACH_VECTOR(at, span) {
        wide4 node = load_quads(body->position, at);
        store_quads(body->goal, at, add(node.xyz, load_vectors(kn_solver_of(body)->move, at)),
                    node.w);
    }
}

/* Rayleigh's stiffness damping draws the strain that is at rest towards the last step's. */
INLINE symmetric less_old_strain(const kn_solver *solver, cursor at, symmetric e, float share) {
    kn_lanes *now = solver->strains[at.block].symmetric;
    store3(now, at, (wide3){e.xx, e.yy, e.zz});
    store3(now + 3, at, (wide3){e.yz, e.zx, e.xy});
    symmetric old = load_symmetric(solver->old_strains[at.block].symmetric, at);
    return (symmetric){e.xx - share * old.xx, e.yy - share * old.yy, e.zz - share * old.zz,
                       e.yz - share * old.yz, e.zx - share * old.zx, e.xy - share * old.xy};
}

/* A damped stress need not share its axes with the stretch, and would then turn the tet. The skew
 * part that undoes this comes from how R changes with F. */
INLINE matrix without_torque(symmetric stress, symmetric strain) {
    symmetric s = {strain.xx + 1.0f, strain.yy + 1.0f, strain.zz + 1.0f,
                   strain.yz,        strain.zx,        strain.xy};
    symmetric resistance = {s.yy + s.zz, s.zz + s.xx, s.xx + s.yy,
                            0.0f - s.yz, 0.0f - s.zx, 0.0f - s.xy},
              inverse = adjugate(resistance);
    matrix m = expand(stress);
    wide3 w = scale(apply(expand(inverse), twist_of(multiply(expand(s), m))),
                    1.0f / higher(determinant(resistance, inverse), splat(0.1f)));
    return (matrix){{m.x.x, m.x.y + w.z, m.x.z - w.y},
                    {m.y.x - w.z, m.y.y, m.y.z + w.x},
                    {m.z.x + w.y, m.z.y - w.x, m.z.z}};
}

static void find_stress(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_solver *solver = kn_solver_of(body);
    const kn_model_data *data = &body->model->data;
    const kn_matrix_block *inverses = solver->inverses ? solver->inverses : data->rest_inverses.at;
    float viscosity = data->elastic.at->viscosity;
    span = tets_of(body->model, span);
    FOR_EACH_VECTOR(at, span) {
        const kn_tet_block *tets = &data->tet_blocks.at[at.block];
        matrix f = multiply(gather_edges(body->goal, tets, at), load_matrix(inverses, at));
        wide4 rotation = nearest_rotation(f, load_rotation(solver->tet_rotations, at),
                                          less(splat(0), load1(tets->mu, at)));
        store_rotation(solver->tet_rotations, at, rotation);
        matrix r = rotation_matrix(rotation);
        symmetric strain = strain_of(f, r), e = strain;
        if (viscosity > 0) e = less_old_strain(solver, at, e, viscosity / (1 + viscosity));

        wide shear = 2 * (1 + viscosity) * load1(tets->mu, at);
        wide pressure = (1 + viscosity) * load1(tets->lambda, at) * (e.xx + e.yy + e.zz);
        symmetric s = {shear * e.xx + pressure,
                       shear * e.yy + pressure,
                       shear * e.zz + pressure,
                       shear * e.yz,
                       shear * e.zx,
                       shear * e.xy};
        add_to_lanes(span.sums->of[KN_SUM_ENERGY].xyz[0], at,
                     0.5f * (s.xx * e.xx + s.yy * e.yy + s.zz * e.zz) +
                         (s.yz * e.yz + s.zx * e.zx + s.xy * e.xy));

        matrix local = viscosity > 0 ? without_torque(s, strain) : expand(s);
        matrix forces = multiply(multiply(r, local), transpose(load_matrix(inverses, at)));
        kn_quad *corners = solver->corner_forces + at.block * 4 * KN_BLOCK + at.lane;
        store_each(corners, 1,
                   (wide4){sub(sub(zero3(), forces.x), add(forces.y, forces.z)), splat(0)});
        store_each(corners + KN_BLOCK, 1, (wide4){forces.x, splat(0)});
        store_each(corners + (size_t)2 * KN_BLOCK, 1, (wide4){forces.y, splat(0)});
        store_each(corners + (size_t)3 * KN_BLOCK, 1, (wide4){forces.z, splat(0)});
    }
}

INLINE wide3 sum_star(const kn_body *body, cursor at) {
    const kn_model_data *data = &body->model->data;
    const kn_link_row *first = data->stars.at + data->star_starts.at[at.block],
                      *end = data->stars.at + data->star_starts.at[at.block + 1];
    const char *forces = (const char *)kn_solver_of(body)->corner_forces;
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

static void balance(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_solver *solver = kn_solver_of(body);
    FOR_EACH_VECTOR(at, span) {
        wide mass = mass_at(body, at),
             inverse_diagonal =
                 load1(body->model->data.elastic_nodes.at[at.block].inverse_diagonal, at);
        wide3 lag = sub(load_vectors(solver->move, at), load_vectors(solver->inertial, at));
        wide3 gradient =
            add_scaled(sub(sum_star(body, at), load_vectors(solver->support, at)), lag, mass);
        gradient = pick3(less(splat(0), mass), gradient, zero3());
        store_vectors(solver->gradient, at, gradient);
        add_to_lanes(span.sums->of[KN_SUM_ENERGY].xyz[1], at, 0.5f * mass * dot(lag, lag));
        add_to_lanes(span.sums->of[KN_SUM_ENERGY].xyz[2], at,
                     inverse_diagonal * dot(gradient, gradient));
    }
}

/* Each node's rotation from rest, by which the factor is turned. */
static void orient(const kn_step *step, kn_span span) {
    const kn_body *body = step->body;
    const kn_model_data *data = &body->model->data;
    FOR_EACH_VECTOR(at, span) {
        matrix moment = measure_region(data, data->ring_offsets.at, body->goal, at).linear;
        wide_mask live = less(splat(0), load1(data->regions.at[at.block].weight, at));
        store_rotation(body->rotations, at,
                       nearest_rotation(moment, load_rotation(body->rotations, at), live));
    }
}

static void measure_arms(const kn_step *step, kn_span span) {
    FOR_EACH_VECTOR(at, span)
        store_vectors(kn_solver_of(step->body)->arms, at,
                      sub(load_quads(step->matched, at).xyz, splat3(step->center)));
}

#endif
