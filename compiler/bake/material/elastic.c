/* The elastic material: its stiffness, its tets, and the choice between its two paths. */
#include "bake/body/fields.h"
#include "bake/material/clay.h"
#include "bake/material/factor.h"
#include "bake/material/material.h"
#include "bake/material/pitch.h"
#include "bake/material/stiffness.h"

#define USUAL_YOUNG 1e5 /* Pa */
#define STIFFEST 1e12   /* Pa */

/* With `keep_volume`, Lame's first constant is 99 times the second, as at a Poisson's ratio of
 * 0.495. All of it is at the nodes. A tet's own logarithm keeps it from collapsing unseen. */
#define KEPT_POISSON 0.495
#define KEPT_BULK 99
#define UNLOCKED_POISSON 0.3 /* at which plain tets bend as those that keep their volume do */

/* The square of a substep times the highest frequency. Symplectic Euler is unstable at 4, and the
 * rest is left for tets that stiffen as they strain. */
#define STABLE 4.0
#define SAFE 3.24
/* On that square. A tet is quicker once a muscle has shortened it, or a squeeze has flattened it.
 * To tame it then would cost volume, which shows past this Poisson's ratio. */
#define RESERVE 1.5
#define TIGHT 0.47

/* A node's neighbours can make it this much quicker, squared, than it is alone. */
#define COUPLED 3

#define USUAL_SETTLING 1.0 /* 1/s, as the soft material's */
#define USUAL_RESTITUTION 0.5

/* The rest goes into ringing, which the implicit path cannot hold. */
#define UNDAMPED_RESTITUTION 0.8

/* The implicit path would damp the wobble of a lively preset, which therefore keeps to the explicit
 * one until that costs this many times as much. */
#define LIVELY_ALLOWANCE 4

#define KNOCK 2.0 /* m/s: a fall of 20 cm */
#define VISIBLE_STRAIN 0.06

enum { MOST_IMPLICIT_SUBSTEPS = 8 }; /* that the bake chooses: a hair is not worth more */

typedef struct elastic_baker {
    model *model;
    const value *material, *damping;
    vec_list centers;
    moduli *tets;
    stiffness chosen;
    kn_stored_stepping *stepping;
} elastic_baker;

static void warn_of_falling(const elastic_baker *b, double young) {
    const stiffness *c = &b->chosen;
    if (!(c->standing > 0)) return;
    warn_at(
        b->material->where,
        "this kn.elastic will %s under its own weight; young = %.2g, or sag = %.2g, would stand",
        c->buckles ? "buckle" : "collapse", young * c->standing / c->value, c->standing_sag);
}

static bool find_moduli(elastic_baker *b) {
    model *m = b->model;
    const tet_mesh *cage = &m->geometry->cage;
    const value *stated = field(b->material, "young"),
                usual = {VALUE_NUMBER, .number = USUAL_YOUNG};
    bool keeps_volume = number_field(b->material, "keep_volume") != 0;
    double poisson = keeps_volume ? KEPT_POISSON : number_field(b->material, "poisson"), mean = 0;
    stiffness_request request = {
        scalar_field(m, stated ? stated : &usual, "young", 1, STIFFEST, b->centers),
        keeps_volume ? UNLOCKED_POISSON : poisson, 1, stated != NULL};
    if (!request.young || !choose_stiffness(m, &request, &b->chosen)) return false;
    const value *stiffening = field(b->material, "stiffening");
    const double *factors =
        stiffening ? scalar_field(m, stiffening, "stiffening", 0.01, 100, b->centers) : NULL;
    if (stiffening && !factors) return false;
    b->stepping->bulk = keeps_volume ? KEPT_BULK : 0;
    b->tets = NEW(m->scratch, moduli, cage->tets.count);
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        double whole = tet_volume(cage, cage->tets.at[i]) *
                       lesser(b->chosen.value * request.young[i] * (factors ? factors[i] : 1),
                              STIFFEST),
               mu = whole / (2 + 2 * poisson);
        b->tets[i] = (moduli){mu, keeps_volume ? 0 : mu * 2 * poisson / (1 - 2 * poisson)};
        mean += whole / m->data.cage.at->volume;
    }
    b->stepping->young = (float)mean;
    b->stepping->sag = (float)b->chosen.sag;
    warn_of_falling(b, mean);
    return true;
}

/* ---- The path. Costs are for each node, in iterations of the soft material. ---- */

static double explicit_cost(const elastic_baker *b) {
    return (b->stepping->bulk > 0 ? 1.7 : 1) + (field(b->model->body, "examples") ? 3 : 0);
}

/* m/s */
static double speed_of_sound(const elastic_baker *b) {
    const kn_stored_cage *cage = b->model->data.cage.at;
    return sqrt(b->stepping->young * cage->volume / cage->mass);
}

/* Whether it hangs from pins with nothing to knock it. */
static bool is_quiet(const model *m) {
    bool is_alone =
        !m->scene->colliders.count && field(script_scene(m->script), "bodies")->count == 1;
    return m->data.pins.count && (is_alone || number_field(m->body, "collides") == 0);
}

/* A knock bends a slender body along chords, which stretches it. The factor guides a solve only
 * while that stress stiffens it less than its inertia and its own bending do. Both are as for a
 * beam. */
static double implicit_substeps(const elastic_baker *b) {
    const model *m = b->model;
    const kn_stored_cage *cage = m->data.cage.at;
    double square = 4.0 * cage->radius * cage->radius, sound = speed_of_sound(b);
    double bending = 22.4 * sound * cage->volume / mesh_area(&m->geometry->boundary) / square;
    double rate = sqrt(greater(28 * sound * KNOCK / square - bending * bending, 0));
    return is_quiet(m) ? 1 : clamp(round(rate * step_of(m)), 1, MOST_IMPLICIT_SUBSTEPS);
}

/* Of a substep. A substitution grows faster than the cage. Contact takes more of them, and many
 * ticks besides; and in a body that knocks strain visibly, the solve takes all that it may. */
static double implicit_cost(const elastic_baker *b) {
    double quiet = 9 * pow(b->model->node_count / 1000.0, 0.25) * (b->stepping->bulk > 0 ? 2.5 : 1);
    double strain = KNOCK / speed_of_sound(b);
    return is_quiet(b->model) ? quiet
                              : 12 * quiet * (1 + 4 * lesser(pow(strain / VISIBLE_STRAIN, 2), 1));
}

/* The implicit path damps by its nature. That matters where no damping is asked for, and the body
 * swings slowly enough to be seen. */
static bool must_ring(const elastic_baker *b) {
    return b->damping && number_field(b->damping, "mass") == 0 &&
           number_field(b->damping, "stiffness") == 0 && b->chosen.bounce * step_of(b->model) < PI;
}

/* What the body has that a baked factor cannot hold, or null. */
static const char *what_needs_substeps(const elastic_baker *b) {
    const model *m = b->model;
    return m->data.rig.count             ? "a skeleton"
           : field(b->material, "yield") ? "yield"
           : field(b->material, "tear")  ? "tear"
           : field(m->body, "cutting")   ? "cutting"
           : field(m->body, "gas")       ? "gas"
                                         : NULL;
}

static bool refuse_stiffness(const elastic_baker *b, double needed) {
    return FAIL(b->model->error, b->material->where,
                "this kn.elastic needs %.0f substeps, and with %s may have %d; lower young, or use "
                "fewer nodes, more sag or a shorter step",
                needed, what_needs_substeps(b), KN_MAX_SUBSTEPS);
}

static bool choose_path(const elastic_baker *b, const pitch *p) {
    const model *m = b->model;
    kn_stored_stepping *s = b->stepping, damped = *s;
    bool is_directed = m->data.muscles.count || m->data.keys.count || m->data.rig.count ||
                       field(m->body, "examples") || field(m->body, "gait") ||
                       what_needs_substeps(b);
    if (b->damping) {
        damped.viscosity[0] = (float)number_field(b->damping, "stiffness");
    } else {
        add_usual_damping(&b->chosen, &damped);
        double settling = USUAL_SETTLING * b->chosen.damping / b->chosen.slowness;
        if (!m->data.rig.count) damped.settling = (float)-expm1(-settling * step_of(m));
    }
    bool is_tight = s->bulk > 0 || number_field(b->material, "poisson") > TIGHT;
    double needed = count_substeps(
        m, &damped, sqrt(p->highest * (is_directed || is_tight ? RESERVE : 1)), SAFE);
    double stated = number_field(b->material, "substeps");
    double allowance = b->chosen.damping < 1 && !b->damping ? LIVELY_ALLOWANCE : 1;
    bool is_cheaper =
        needed * explicit_cost(b) <= allowance * implicit_substeps(b) * implicit_cost(b);
    if (what_needs_substeps(b) && needed > KN_MAX_SUBSTEPS) return refuse_stiffness(b, needed);
    if (what_needs_substeps(b) ||
        (stated > 0 ? stated >= needed
                    : needed <= KN_MAX_SUBSTEPS && (is_cheaper || must_ring(b)))) {
        *s = damped;
        s->substeps = (uint32_t)greater(stated, needed);
        s->cost = (float)(s->substeps * explicit_cost(b) * m->node_count);
        return true;
    }
    s->is_implicit = true;
    for (s->substeps = 1; s->substeps < (stated > 0 ? stated : implicit_substeps(b));)
        s->substeps *= 2;
    s->cost = (float)(s->substeps * implicit_cost(b) * m->node_count);
    s->restitution =
        (float)(b->damping
                    ? UNDAMPED_RESTITUTION * exp(-PI / 2 * damped.viscosity[0] * b->chosen.bounce)
                    : lesser(pow(USUAL_RESTITUTION, b->chosen.damping), UNDAMPED_RESTITUTION));
    return true;
}

/* A fitted cage is eased if that saves explicit substeps. Any other is taken as it stands. */
static bool plan_substeps(elastic_baker *b, pitch *p) {
    model *m = b->model;
    const kn_stored_stepping unplanned = *b->stepping;
    *p = find_pitch(m, b->tets, b->stepping->bulk);
    if (!choose_path(b, p)) return false;
    double stated = number_field(b->material, "substeps");
    bool may_save = stated > 0 ? b->stepping->is_implicit || b->stepping->substeps > stated
                               : !b->stepping->is_implicit;
    if (!may_save || !(b->tets->lambda > 0) || !is_a(field(m->body, "cage"), "fit")) return true;
    moduli *eased = ease_pitch(m, b->tets, p->highest);
    *p = find_pitch(m, eased, b->stepping->bulk);
    *b->stepping = unplanned;
    if (!choose_path(b, p)) return false;
    if (!b->stepping->is_implicit) b->tets = eased;
    return true;
}

/* ---- Sections ---- */

static void store_headroom(const elastic_baker *b, const pitch *p) {
    model *m = b->model;
    double seconds = step_of(m) / b->stepping->substeps,
           most = STABLE / (seconds * seconds * viscous_factor(b->stepping, seconds));
    kn_weight_row *rows =
        ADD_SECTION(m->memory, m->data.tet_headroom, kn_weight_row, m->data.tet_blocks.count);
    for (uint32_t i = 0; i < m->data.tets.count; i++) {
        uint32_t slot = m->data.tet_slots.at[i];
        double local = 0;
        for (int k = 0; k < 4; k++)
            local = greater(COUPLED * p->by_node[m->data.tets.at[i].node[k]], local);
        rows[slot / KN_BLOCK].weight[slot % KN_BLOCK] =
            (float)lesser(most / lesser(local, p->highest), 1e6);
    }
}

/* Tets that are near in space are near in memory. */
static void store_tets(model *m, const moduli *tets, vec_list centers) {
    const tet_mesh *cage = &m->geometry->cage;
    uint32_t count = cage->tets.count, block_count = kn_blocks_for(count);
    const uint32_t *order = index_points(m->scratch, centers).tree.items;
    uint32_t *slots = ADD_SECTION(m->memory, m->data.tet_slots, uint32_t, count);
    kn_tet_block *blocks = ADD_SECTION(m->memory, m->data.tet_blocks, kn_tet_block, block_count);
    kn_matrix_block *inverses =
        ADD_SECTION(m->memory, m->data.rest_inverses, kn_matrix_block, block_count);
    for (uint32_t slot = 0; slot < count; slot++) {
        uint32_t index = order[slot], lane = slot % KN_BLOCK;
        kn_tet_block *block = &blocks[slot / KN_BLOCK];
        mat inverse = tet_inverse(cage, cage->tets.at[index]);
        slots[index] = slot;
        for (int k = 0; k < 4; k++)
            block->corners[k].link[lane] =
                m->geometry->slot_of[cage->tets.at[index].node[k]] * (uint32_t)sizeof(kn_quad);
        for (int k = 0; k < 3; k++)
            store_vector(inverses[slot / KN_BLOCK].column[k], slot, inverse.column[k]);
        block->mu[lane] = (float)tets[index].mu;
        block->lambda[lane] = (float)tets[index].lambda;
    }
}

static void store_stars(model *m) {
    uint32_t *starts = ADD_SECTION(m->memory, m->data.star_starts, uint32_t, m->block_count + 1);
    start_rows(m, &m->geometry->tets_at, starts);
    kn_link_row *rows = ADD_SECTION(m->memory, m->data.stars, kn_link_row, starts[m->block_count]);
    uint32_t *filled = NEW(m->scratch, uint32_t, m->node_count),
             quads = 4 * KN_BLOCK * m->data.tet_blocks.count;
    for (size_t i = 0; i < (size_t)m->data.stars.count * KN_BLOCK; i++)
        rows[i / KN_BLOCK].link[i % KN_BLOCK] = quads * (uint32_t)sizeof(kn_quad);
    for (uint32_t quad = 0; quad < quads; quad++) {
        uint32_t block = quad / (4 * KN_BLOCK), lane = quad % KN_BLOCK;
        if (block * KN_BLOCK + lane >= m->data.tets.count) continue;
        uint32_t slot =
            m->data.tet_blocks.at[block].corners[quad / KN_BLOCK % 4].link[lane] / sizeof(kn_quad);
        rows[starts[slot / KN_BLOCK] + filled[slot]++].link[slot % KN_BLOCK] =
            quad * (uint32_t)sizeof(kn_quad);
    }
}

/* Also scales the moduli, as the runtime has them. */
static void store_settings(const elastic_baker *b) {
    model *m = b->model;
    double seconds = step_of(m) / b->stepping->substeps,
           unit = seconds * seconds * m->node_count / m->data.cage.at->mass;
    kn_stored_elastic *stored = ADD_SECTION(m->memory, m->data.elastic, kn_stored_elastic, 1);
    *stored = (kn_stored_elastic){(uint32_t)number_field(b->material, "iterations"),
                                  (float)number_field(b->material, "tolerance"), 1};
    if (b->damping) stored->inertia = (float)(1 + seconds * number_field(b->damping, "mass"));
    if (b->damping && b->stepping->is_implicit)
        stored->viscosity = (float)(number_field(b->damping, "stiffness") / seconds);
    for (moduli *t = b->tets; t < b->tets + m->data.tets.count; t++) {
        *t = (moduli){unit * t->mu, unit * t->lambda};
        stored->total_mu += (1 + stored->viscosity) * (float)t->mu;
    }
    for (uint32_t i = 0; i < m->node_count; i++) {
        stored->is_anchored |= m->is_fixed[i];
        stored->has_releasable_pins |= m->is_pinned[i] && !m->is_fixed[i];
    }
}

bool bake_elastic(model *m) {
    const value *material = field(m->body, "material");
    elastic_baker b = {m, material, field(material, "damping"),
                       tet_centers(m->scratch, &m->geometry->cage),
                       .stepping = ADD_SECTION(m->memory, m->data.stepping, kn_stored_stepping, 1)};
    pitch p;
    if (!find_moduli(&b) || !plan_substeps(&b, &p)) return false;
    store_settings(&b);
    store_tets(m, b.tets, b.centers);
    store_stars(m);
    if (b.stepping->is_implicit) return bake_factor(m, b.tets);
    store_headroom(&b, &p);
    return bake_clay(m, b.centers);
}
