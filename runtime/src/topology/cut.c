/* Room for cuts, and a cut from start to end. */
#include "topology/cut.h"

#include "body/kernels.h"
#include "material/materials.h"

enum { RING_ROWS = 40, STAR_ROWS = 64 }; /* for a new block */
enum { MOST_CAP_POINTS = 50000 };

kn_capacity kn_capacity_for(const kn_model *model) {
    const kn_model_data *d = &model->data;
    if (!d->cutting.count) return (kn_capacity){model->slot_count, d->faces.count};
    uint32_t nodes = d->cutting.at->more_nodes, vertices = d->cutting.at->more_vertices;
    return (kn_capacity){model->slot_count + nodes,
                         d->faces.count + 6 * nodes,
                         d->rings.count + RING_ROWS * (kn_blocks_for(nodes) + 1),
                         d->colors.count + vertices,
                         d->triangles.count + 2 * vertices,
                         vertices / 2 < MOST_CAP_POINTS ? vertices / 2 : MOST_CAP_POINTS,
                         d->elastic.count ? d->stars.count + STAR_ROWS * (kn_blocks_for(nodes) + 1)
                                          : 0};
}

#define TAKE(name, element, count) draft->name = kn_arena_take(from, count, sizeof(element));

kn_cutter *kn_lay_out_cutter(kn_arena *from, const kn_model *model, const kn_capacity *capacity) {
    const kn_capacity *r = capacity;
    const kn_model_data *d = &model->data;
    uint64_t blocks = kn_blocks_for(r->nodes), cells = kn_cell_count(d),
             tears = d->tear_strains.count > 0;
    kn_cutter *placed = kn_arena_take(from, 1, sizeof *placed),
              c = {*r, .cap.capacity = r->cap_points};
    for (int i = 0; i < 2; i++) {
        kn_draft *draft = &c.drafts[i];
        KN_DRAFT_SECTIONS(TAKE)
        KN_OPTIONAL_DRAFT_SECTIONS(TAKE)
        draft->sides = kn_arena_take(from, tears * cells, sizeof *draft->sides);
        draft->pieces = kn_arena_take(from, r->nodes, sizeof *draft->pieces);
        draft->piece_of_slot = kn_arena_take(from, r->nodes, sizeof *draft->piece_of_slot);
        draft->lineages = kn_arena_take(from, r->vertices, sizeof *draft->lineages);
        c.keys[i] = kn_arena_take(from, r->faces, sizeof *c.keys[i]);
    }
    c.nodes = kn_arena_take(from, r->nodes, sizeof *c.nodes);
    c.places = kn_arena_take(from, r->nodes, sizeof *c.places);
    c.rests = kn_arena_take(from, tears * r->nodes, sizeof *c.rests);
    c.overstrain = kn_arena_take(from, tears * r->nodes, sizeof *c.overstrain);
    c.is_spared = kn_arena_take(from, tears * r->nodes, sizeof *c.is_spared);
    c.cells = kn_arena_take(from, cells, sizeof *c.cells);
    c.is_in_front = kn_arena_take(from, cells, sizeof *c.is_in_front);
    c.old_cells = kn_arena_take(from, cells, sizeof *c.old_cells);
    c.cell_groups = kn_arena_take(from, tears * cells, sizeof *c.cell_groups);
    c.group_sizes = kn_arena_take(from, tears * cells, sizeof *c.group_sizes);
    c.star_starts = kn_arena_take(from, r->nodes + 2, sizeof *c.star_starts);
    c.stars = kn_arena_take(from, cells, 4 * sizeof *c.stars);
    c.marks = kn_arena_take(from, r->nodes, sizeof *c.marks);
    c.spots = kn_arena_take(from, r->vertices, sizeof *c.spots);
    c.shells = kn_arena_take(from, r->vertices, sizeof *c.shells);
    c.votes = kn_arena_take(from, r->vertices, sizeof *c.votes);
    c.crossings = kn_arena_take(from, r->cap_points, sizeof *c.crossings);
    c.cap.points = kn_arena_take(from, r->cap_points, sizeof *c.cap.points);
    c.cap.rim = kn_arena_take(from, r->cap_points, 2 * sizeof *c.cap.rim);
    c.cap.front = kn_arena_take(from, r->cap_points, 2 * sizeof *c.cap.front);

    if (placed) *placed = c;
    return placed;
}

void kn_uncut(kn_body *body) {
    size_t slots = (size_t)kn_blocks_for(body->cutter->capacity.nodes) * KN_BLOCK;
    body->model = body->uncut;
    body->cutter->calm_until = -1e300;
    kn_quad *const arrays[] = {body->position, body->velocity, body->goal, body->force,
                               body->anchor};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        memset(arrays[i], 0, slots * sizeof(kn_quad));
    if (body->relaxed)
        memset(body->relaxed, 0,
               (size_t)body->model->arm_count * (slots / KN_BLOCK) * sizeof *body->relaxed);
    memset(body->rows, 0, slots * sizeof *body->rows);
}

static bool read_blade(const kn_blade *given, kn_cut *cut) {
    kn_blade b = kn_default_blade();
    if (!kn_read_sized(&b, sizeof b, given, KN_SIZE_THROUGH(kn_blade, width)) ||
        !kn_doubles_within(b.point, 3, KN_MAX_DISTANCE) || !(b.length >= 0 && b.width >= 0))
        return false;
    kn_vec normal = kn_unit(kn_vec_of(b.normal), (kn_vec){0}),
           along = kn_unit(kn_vec_of(b.along), (kn_vec){0});
    along = kn_add_scaled(along, normal, -kn_dot(along, normal));
    bool has_length = kn_length(along) > 1e-3f;
    if (kn_length(normal) == 0 || (!has_length && (b.length > 0 || b.width > 0))) return false;
    cut->point = kn_between(cut->body->origin, b.point);
    cut->axes[0] = has_length ? kn_unit(along, along) : kn_perpendicular(normal);
    cut->axes[1] = kn_cross(normal, cut->axes[0]);
    cut->axes[2] = normal;
    cut->half[0] = b.length > 0 ? b.length / 2 : 1e30f;
    cut->half[1] = b.width > 0 ? b.width / 2 : 1e30f;
    return true;
}

#define POINT_AT(name, element, count) draft->model.data.name.at = draft->name;

void kn_begin_draft(kn_draft *draft, const kn_model *from) {
    draft->model = *from;
    KN_DRAFT_SECTIONS(POINT_AT)
    KN_OPTIONAL_DRAFT_SECTIONS(POINT_AT)
    draft->model.data.gas.count = 0;
}

kn_cut kn_begin_cut(const kn_body *body) {
    const kn_draft *old = kn_draft_of(body);
    kn_draft *draft = body->cutter->drafts + (old == body->cutter->drafts);
    kn_begin_draft(draft, body->model);
    draft->crack_count = old ? old->crack_count : 0;
    return (kn_cut){body,
                    &body->model->data,
                    body->cutter,
                    draft,
                    &draft->model.data,
                    old ? old->lineages : NULL,
                    .shape = body->position};
}

/* Two waves, whose lengths are a few spacings and have no common measure. */
float kn_height_over(const kn_cut *cut, kn_vec place) {
    kn_vec offset = kn_sub(place, cut->point);
    float height = kn_dot(offset, cut->axes[2]);
    if (cut->waviness == 0) return height;
    double u = kn_dot(offset, cut->axes[0]) / cut->old->cage.at->spacing,
           v = kn_dot(offset, cut->axes[1]) / cut->old->cage.at->spacing;
    if (!kn_within(u, 1e6) || !kn_within(v, 1e6)) return height;
    return height + cut->waviness * (float)(kn_cos_sin(0.6 * u + 0.4 * v).sin +
                                            kn_cos_sin(1.1 * v - 0.9 * u).sin / 2);
}

void kn_finish_draft(kn_draft *draft, uint32_t cuts, uint32_t pieces) {
    kn_model *model = &draft->model;
    model->thickest_skin = 0;
    kn_describe_model(model, model->step);
    model->info.cut_count = cuts;
    model->info.piece_count = pieces;
    model->info.pieces = draft->pieces;
    model->piece_of_slot = draft->piece_of_slot;
}

/* Spare slots of new blocks take the first slot's rotation and stretch, which are sound. */
void kn_take_draft(kn_body *body, const kn_cut *cut) {
    const kn_cutter *c = cut->cutter;
    const kn_model *model = &cut->draft->model;
    uint32_t before = body->model->info.node_count;
    kn_finish_draft(cut->draft, body->model->info.cut_count + 1, model->info.piece_count);
    for (uint32_t slot = 0; slot < model->info.node_count; slot++)
        c->places[slot] = kn_snapped(&c->nodes[slot], body->position);
    for (uint32_t slot = 0; slot < model->slot_count; slot++) {
        bool is_live = slot < model->info.node_count;
        if (is_live)
            body->position[slot] =
                kn_quad_of(kn_xyz(c->places[slot]),
                           cut->draft->regions[slot / KN_BLOCK].weight[slot % KN_BLOCK]);
        if (slot < before) continue;
        uint32_t source = is_live ? c->nodes[slot].source : 0;
        if (is_live) body->velocity[slot] = body->velocity[source];
        if (is_live) body->anchor[slot] = body->anchor[source];
        kn_copy_slot(body->rotations, slot, body->rotations, source, sizeof *body->rotations);
        kn_copy_slot(body->stretch, slot, body->stretch, source, sizeof *body->stretch);
    }
    body->model = model;
    body->anchors_are_stale = true;
    body->has_previous = false;
    kn_forget_forces(body);
    kn_body_kernels_for(body->isa)->measure_bounds(body);
    if (kn_material_of(body)->take_cut) kn_material_of(body)->take_cut(body);
}

kn_status kn_cut_body(kn_body *body, const kn_blade *blade) {
    if (!body->cutter) return KN_ERROR_UNSUPPORTED;
    kn_cut cut = kn_begin_cut(body);
    if (!read_blade(blade, &cut)) return KN_ERROR_ARGUMENT;
    kn_list_nodes(&cut);
    kn_snap_to_blade(&cut);
    if (!kn_split_cage(&cut)) return KN_ERROR_NO_ROOM;
    if (cut.data->slots.count == cut.old->slots.count) return KN_OK;
    if (!kn_link_cage(&cut) || !kn_split_surface(&cut)) return KN_ERROR_NO_ROOM;
    kn_take_draft(body, &cut);
    return KN_OK;
}
