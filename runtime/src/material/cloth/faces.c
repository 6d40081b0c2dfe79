/* What follows from the rest shape of a sheet's faces, and the energy that they hold. */
#include "body/gas.h"
#include "body/sheet.h"
#include "material/cloth/cloth.h"

static uint32_t slot_at(const kn_model *model, uint32_t face, uint32_t corner) {
    return model->data.face_blocks.at[face / KN_BLOCK].corners[corner % 3].link[face % KN_BLOCK] /
           sizeof(kn_quad);
}

static uint32_t face_of_link(uint32_t link) {
    uint32_t quad = link / sizeof(kn_quad);
    return quad / (3 * KN_BLOCK) * KN_BLOCK + quad % KN_BLOCK;
}

typedef struct face_shape {
    kn_vec edges[3], normal;
    float area; /* twice it */
} face_shape;

static face_shape shape_of(const kn_body *body, uint32_t face, bool at_rest) {
    kn_vec corners[3];
    face_shape f;
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t slot = slot_at(body->model, face, k);
        corners[k] = at_rest ? kn_model_rest(body->model, slot) : kn_xyz(body->position[slot]);
    }
    for (int k = 0; k < 3; k++) f.edges[k] = kn_sub(corners[(k + 1) % 3], corners[k]);
    kn_vec area = kn_cross(f.edges[0], f.edges[1]);
    f.normal = kn_unit(area, kn_axis(1));
    f.area = kn_max(kn_dot(area, f.normal), 1e-6f * body->model->spacing * body->model->spacing);
    return f;
}

/* ---- Links ---- */

static uint32_t no_corner(const kn_model *model) {
    return 3 * KN_BLOCK * model->data.face_blocks.count * (uint32_t)sizeof(kn_quad);
}

/* `counts` is by slot. Only a damaged blob has more corners than there is room for. */
static void link_stars(const kn_body *body, uint32_t *counts) {
    const kn_model *model = body->model;
    const kn_cloth *c = kn_cloth_of(body);
    memset(counts, 0, model->slot_count * sizeof *counts);
    for (uint32_t i = 0; i < 3 * model->info.face_count; i++) counts[slot_at(model, i / 3, i)]++;
    for (uint32_t block = 0; block < model->block_count; block++) {
        uint32_t most = 0, left = c->star_room - c->star_starts[block];
        for (uint32_t slot = block * KN_BLOCK; slot < (block + 1) * KN_BLOCK; counts[slot++] = 0)
            if (counts[slot] > most) most = counts[slot];
        c->star_starts[block + 1] = c->star_starts[block] + (most < left ? most : left);
    }
    for (uint32_t i = 0; i < KN_BLOCK * c->star_starts[model->block_count]; i++)
        c->stars[i / KN_BLOCK].link[i % KN_BLOCK] = no_corner(model);
    for (uint32_t i = 0; i < 3 * model->info.face_count; i++) {
        uint32_t slot = slot_at(model, i / 3, i),
                 row = c->star_starts[slot / KN_BLOCK] + counts[slot]++;
        if (row < c->star_starts[slot / KN_BLOCK + 1])
            c->stars[row].link[slot % KN_BLOCK] =
                kn_corner_quad(i / 3, i % 3) * (uint32_t)sizeof(kn_quad);
    }
}

/* The link to the one edge that runs from a slot to another; no corner's if there are none, or
 * more. */
static uint32_t find_edge(const kn_body *body, uint32_t from, uint32_t to) {
    enum { WIDEST_STAR = 64 };
    const kn_cloth *c = kn_cloth_of(body);
    const uint32_t *starts = &c->star_starts[from / KN_BLOCK], none = no_corner(body->model);
    uint32_t found = none;
    for (uint32_t row = starts[0]; row < starts[1] && row < starts[0] + WIDEST_STAR; row++) {
        uint32_t link = c->stars[row].link[from % KN_BLOCK],
                 corner = link / sizeof(kn_quad) / KN_BLOCK;
        if (link == none || slot_at(body->model, face_of_link(link), corner + 1) != to) continue;
        if (found != none) return none;
        found = link;
    }
    return found;
}

static uint32_t find_twin(const kn_body *body, uint32_t face, uint32_t edge) {
    uint32_t from = slot_at(body->model, face, edge), to = slot_at(body->model, face, edge + 1),
             none = no_corner(body->model);
    return find_edge(body, from, to) == none ? none : find_edge(body, to, from);
}

/* ---- Stiffness ---- */

/* A bound on the square of the wave number at each node, by Gershgorin's theorem. */
static void find_sharpness(const kn_body *body, float *sharpness) {
    const kn_model *model = body->model;
    memset(sharpness, 0, model->slot_count * sizeof *sharpness);
    for (uint32_t face = 0; face < model->info.face_count; face++) {
        face_shape f = shape_of(body, face, true);
        for (uint32_t k = 0; k < 3; k++) {
            uint32_t slot = slot_at(model, face, k + 2);
            sharpness[slot] +=
                kn_dot(f.edges[k], f.edges[k]) /
                (f.area * (float)model->data.cloth.at->area * kn_model_mass_share(model, slot));
        }
    }
}

static void set_fibers(const kn_body *body, uint32_t face, const face_shape *f, float share) {
    const kn_stored_cloth *stored = body->model->data.cloth.at;
    kn_fiber_block *block = &kn_cloth_of(body)->fibers[face / KN_BLOCK];
    kn_vec warp = kn_warp_under(stored, f->normal);
    for (int i = 0; i < 2; i++) {
        kn_vec gradient = kn_scale(kn_cross(f->normal, f->edges[2 - 2 * i]), 1 / f->area);
        block->warp[i][face % KN_BLOCK] = kn_dot(gradient, warp);
        block->weft[i][face % KN_BLOCK] = kn_dot(gradient, kn_cross(f->normal, warp));
    }
    block->stiffness[face % KN_BLOCK] = share * stored->stiffness * f->area / 4;
}

static float angle_at(const kn_body *body, const face_shape *f, uint32_t edge, uint32_t twin,
                      bool at_rest) {
    if (twin == no_corner(body->model)) return 0;
    kn_vec beyond = shape_of(body, face_of_link(twin), at_rest).normal;
    float t = kn_length(kn_sub(f->normal, beyond)) / (2 + kn_length(kn_add(f->normal, beyond)));
    if (kn_dot(kn_cross(f->normal, beyond), f->edges[edge]) < 0) t = -t;
    return 4.0f * t / (1.0f + KN_ARCTANGENT_FIT * t * t);
}

static bool is_clamped(const kn_body *body, uint32_t face) {
    bool is_held = body->is_pinned;
    for (uint32_t k = 0; k < 3; k++) is_held &= body->anchor[slot_at(body->model, face, k)].w > 0;
    return is_held;
}

/* A rim bears no moment, so its angle is whatever leaves the least energy. */
static void free_rim(float q[3][3], int rim) {
    const float own[3] = {q[rim][0], q[rim][1], q[rim][2]};
    for (int i = 0; i < 9; i++)
        q[i / 3][i % 3] = i / 3 == rim || i % 3 == rim || !(own[rim] > 0)
                              ? 0
                              : q[i / 3][i % 3] - own[i / 3] * own[i % 3] / own[rim];
}

/* Two faces share the angle at their edge, but beside a clamp one face takes all of it. */
static void set_hinges(const kn_body *body, uint32_t face, const face_shape *f, float share) {
    kn_hinge_block *block = &kn_cloth_of(body)->hinges[face / KN_BLOCK];
    uint32_t lane = face % KN_BLOCK, none = no_corner(body->model);
    float q[3][3], weights[3],
        stiffness = is_clamped(body, face)
                        ? 0
                        : share * body->model->data.cloth.at->bending / (2 * f->area);
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t twin = block->twins[k].link[lane] = find_twin(body, face, k);
        block->angles[k][lane] = angle_at(body, f, k, twin, true);
        weights[k] = (twin != none && is_clamped(body, face_of_link(twin)) ? 2.0f : 1.0f) /
                     kn_max(kn_length(f->edges[k]), 1e-18f);
    }
    for (int i = 0; i < 9; i++) {
        float product = kn_dot(f->edges[i / 3], f->edges[i % 3]);
        q[i / 3][i % 3] = stiffness * (product * weights[i / 3]) * (product * weights[i % 3]);
    }
    for (int k = 0; k < 3; k++)
        if (block->twins[k].link[lane] == none) free_rim(q, k);
    kn_set_lane(block->stiffness, face, (kn_vec){q[0][0], q[1][1], q[2][2]});
    kn_set_lane(block->stiffness + 3, face, (kn_vec){q[1][2], q[2][0], q[0][1]});
    block->area[lane] = f->area;
}

uint64_t kn_hash_pins(const kn_body *body) {
    uint64_t hash = 1;
    for (uint32_t slot = 0; body->is_pinned && slot < body->model->info.node_count; slot++)
        if (body->anchor[slot].w > 0) hash = kn_hash_word(hash, slot);
    return hash;
}

/* A face that is too quick for the substeps, as one along a cut may be, is softened to match. */
void kn_link_cloth(kn_body *body) {
    const kn_model *model = body->model;
    kn_cloth *c = kn_cloth_of(body);
    uint32_t blocks = model->data.face_blocks.count;
    float *sharpness = c->sharpness;
    link_stars(body, c->counts);
    find_sharpness(body, sharpness);
    memset(c->fibers, 0, blocks * sizeof *c->fibers);
    memset(c->hinges, 0, blocks * sizeof *c->hinges);
    c->corners[no_corner(model) / sizeof(kn_quad)] =
        c->moments[no_corner(model) / sizeof(kn_quad)] = (kn_quad){0};
    for (uint32_t face = 0; face < model->info.face_count; face++) {
        face_shape f = shape_of(body, face, true);
        float share = 1;
        for (uint32_t k = 0; k < 3; k++)
            share =
                kn_min(model->data.cloth.at->sharpest / sharpness[slot_at(model, face, k)], share);
        set_fibers(body, face, &f, share);
        set_hinges(body, face, &f, share * share);
    }
    c->pin_hash = kn_hash_pins(body);
}

/* ---- Energy ---- */

static double fiber_energy(const kn_stored_cloth *stored, kn_vec fiber) {
    double square = kn_dot(fiber, fiber);
    return square > 1 ? (square - 1 - kn_log(square)) / 2
                      : stored->crush * (square - 1) * (square - 1) / 4;
}

static double face_energy(const kn_body *body, uint32_t face) {
    const kn_stored_cloth *stored = body->model->data.cloth.at;
    const kn_fiber_block *fibers = &kn_cloth_of(body)->fibers[face / KN_BLOCK];
    const kn_hinge_block *hinges = &kn_cloth_of(body)->hinges[face / KN_BLOCK];
    uint32_t lane = face % KN_BLOCK;
    face_shape f = shape_of(body, face, false);
    kn_vec warp = kn_add_scaled(kn_scale(f.edges[0], fibers->warp[0][lane]), f.edges[2],
                                -fibers->warp[1][lane]),
           weft = kn_add_scaled(kn_scale(f.edges[0], fibers->weft[0][lane]), f.edges[2],
                                -fibers->weft[1][lane]);
    double bias = fiber_energy(stored, kn_scale(kn_add(warp, weft), kn_sqrtf(0.5f))) +
                  fiber_energy(stored, kn_scale(kn_sub(warp, weft), kn_sqrtf(0.5f))),
           energy = fibers->stiffness[lane] * (fiber_energy(stored, warp) +
                                               fiber_energy(stored, weft) + stored->shear * bias),
           bends[3];
    for (uint32_t k = 0; k < 3; k++)
        bends[k] =
            angle_at(body, &f, k, hinges->twins[k].link[lane], false) - hinges->angles[k][lane];
    for (int k = 0; k < 3; k++)
        energy += hinges->stiffness[k][lane] * bends[k] * bends[k] / 2 +
                  hinges->stiffness[3 + k][lane] * bends[(k + 1) % 3] * bends[(k + 2) % 3];
    return energy;
}

void kn_measure_cloth(const kn_body *body, kn_measures *sums) {
    const kn_model *model = body->model;
    double unit = model->info.mass / model->data.cloth.at->area * body->quickness * body->quickness;
    for (uint32_t face = 0; face < model->info.face_count; face++)
        sums->elastic_energy += unit * face_energy(body, face);
    if (model->data.gas.count) sums->volume = body->gas->volume;
}
