/* A body's faces against those of another mesh, or its own. The few pairs that pass the sieve name
 * the edges, corners and nodes that may touch. */
#include "contact/narrow_phase.h"

/* The sine by which a tip may lie behind a neighbour: faces bend and tilt. */
#define TIP_SLACK 0.05f
#define SIDEWAYS 0.5f /* the cosine within which a push is along a face, and not into it */
#define POINTED 0.15f /* the sine of a rise round a corner that nodes alone would not feel */
#define FACING 0.0f   /* a body meets itself only where its normals are opposed */

enum { WIDEST_FAN = 16 }; /* faces: a finer cone is judged by a part of it */

/* A collider's corner, over one of the party's faces. */
typedef struct tip {
    kn_vec place, normal; /* the second is the face's, on the side of the collider */
    float height, weights[3];
} tip;

typedef struct face_search {
    const kn_narrow_phase *n;
    const kn_other *o;
    const kn_contact_kernels *kernels;
    kn_sieve sieve;
    kn_node_set *near[2];

    uint32_t block;     /* of the party's faces */
    uint32_t tipped;    /* a bit for each of those that has a tip */
    tip tips[KN_BLOCK]; /* the deepest of each */
    uint32_t listed;    /* a bit for each whose edges are known */
    kn_face_edges edges[KN_BLOCK];
    uint32_t low_corners[3]; /* a bit for each that has this corner near something */
} face_search;

static void sweep_face(const face_search *s, uint32_t face, kn_swept_face *swept) {
    const kn_other *o = s->o;
    const kn_quad center = kn_quad_of(o->center, 0);
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t point = kn_corner(o->bvh, face, k);
        if (o->collider) {
            kn_vec place = kn_from_other(o, kn_xyz(o->bvh->points[point]));
            swept->now[k] = kn_quad_of(place, 0);
            swept->then[k] =
                kn_quad_of(kn_add_scaled(place, kn_collider_velocity(o, place), s->n->horizon), 0);
        } else {
            swept->now[k] = kn_add_quad(o->bvh->points[point], &center, 1);
            swept->then[k] =
                kn_add_quad(swept->now[k], &o->party->velocities[point], s->n->horizon);
        }
    }
    swept->near = swept->close = 0;
    memset(swept->low_corners, 0, sizeof swept->low_corners);
}

static kn_vec area_of(const kn_bvh *bvh, uint32_t face) {
    kn_vec origin = kn_corner_place(bvh, face, 0);
    return kn_cross(kn_sub(kn_corner_place(bvh, face, 1), origin),
                    kn_sub(kn_corner_place(bvh, face, 2), origin));
}

bool kn_slides_along(const kn_other *o, const kn_side *side, uint32_t face, kn_vec normal) {
    kn_vec floor = kn_unit(area_of(o->bvh, face), normal);
    bool is_clear = kn_abs(kn_dot(floor, normal)) < SIDEWAYS;
    for (uint32_t k = 0; k < side->count && is_clear; k++) {
        kn_vec place = kn_to_other(o, kn_xyz(side->party->places[side->slots[k]]));
        is_clear = kn_dot(kn_sub(place, kn_corner_place(o->bvh, face, 0)), floor) >
                   -kn_sinking(o, side->party, side->slots[k]);
    }
    return is_clear;
}

/* Whether the corner at which an edge starts stands out from all round it, towards one of the
 * party's faces. `normal` is that face's, in the collider's frame. The walk goes one way round the
 * corner, and the other way too if it meets a rim. */
static bool is_tip(const face_search *s, uint32_t own_face, uint32_t first, kn_vec normal) {
    const kn_bvh *bvh = s->o->bvh;
    kn_vec corner = kn_corner_place(bvh, first / 3, first);
    const kn_side own = kn_face_side(s->n->own, own_face, (const float[3]){0});
    bool is_sharp = false;
    for (int way = 0; way < 2; way++) {
        uint32_t edge = first;
        for (int count = 0; count < WIDEST_FAN; count++) {
            for (uint32_t k = 1; k < 3; k++) {
                kn_vec spoke = kn_sub(kn_corner_place(bvh, edge / 3, edge + k), corner);
                float rise = kn_dot(kn_unit(spoke, normal), normal);
                if (rise < -TIP_SLACK) return false;
                is_sharp |= rise > POINTED;
            }
            if (kn_slides_along(s->o, &own, edge / 3, normal)) return false;
            uint32_t twin = bvh->twins[way ? edge : edge / 3 * 3 + (edge + 2) % 3];
            if (twin == KN_NONE) break;
            edge = way ? twin / 3 * 3 + (twin + 1) % 3 : twin;
            if (edge == first) return is_sharp;
        }
    }
    return is_sharp;
}

/* A sheet's face looks towards the faces round the corner. */
static kn_vec normal_towards(const face_search *s, kn_vec area, const kn_swept_face *swept,
                             uint32_t k) {
    kn_vec normal = kn_unit(area, kn_axis(1)), corner = kn_xyz(swept->now[k]);
    if (!s->n->own->bvh.is_sheet) return normal;
    kn_vec inwards = kn_add(kn_unit(kn_sub(kn_xyz(swept->now[(k + 1) % 3]), corner), normal),
                            kn_unit(kn_sub(kn_xyz(swept->now[(k + 2) % 3]), corner), normal));
    return kn_dot(inwards, normal) < 0 ? kn_scale(normal, -1) : normal;
}

static void find_tips(face_search *s, uint32_t lane, uint32_t face, const kn_swept_face *swept) {
    const kn_bvh *own = &s->n->own->bvh;
    uint32_t own_face = s->block * KN_BLOCK + lane;
    kn_vec origin = kn_corner_place(own, own_face, 0), area = area_of(own, own_face);
    for (uint32_t k = 0; k < 3; k++) {
        if (!(swept->low_corners[1][k] >> lane & 1)) continue;
        kn_vec place = kn_xyz(swept->now[k]), offset = kn_sub(place, origin),
               lever = kn_scale(kn_cross(offset, area), 1 / kn_dot(area, area));
        float u = -kn_dot(lever, kn_sub(kn_corner_place(own, own_face, 2), origin)),
              v = kn_dot(lever, kn_sub(kn_corner_place(own, own_face, 1), origin));

        if (own->is_sheet && !(kn_min(kn_min(u, v), 1 - u - v) > -2 * KN_DEEP)) continue;
        kn_vec normal = normal_towards(s, area, swept, k);
        float height = kn_dot(offset, normal);
        if (own->is_sheet &&
            !(height < s->sieve.margin + s->o->sweep + s->n->own->body->model->thickest_skin))
            continue;
        /* One that is under a crease is behind both of its faces, and over neither. */
        if (!(kn_min(kn_min(u, v), 1 - u - v) > 2 * kn_min(height, 0) / s->n->own->spacing))
            continue;
        if ((s->tipped >> lane & 1 && !(height < s->tips[lane].height)) ||
            !(height > -kn_deepest_crossing(s->o)) ||
            !is_tip(s, own_face, 3 * face + k, kn_unrotate_vec(s->o->rotation, normal)))
            continue;
        s->tips[lane] = (tip){place, normal, height, {1 - u - v, u, v}};
        s->tipped |= 1u << lane;
    }
}

static void add_tips(const face_search *s) {
    for (uint32_t lane = 0; s->tipped >> lane; lane++) {
        if (!(s->tipped >> lane & 1)) continue;
        const tip *at = &s->tips[lane];
        kn_party *own = s->n->own;
        uint32_t face = s->block * KN_BLOCK + lane;
        kn_clearance clear = {
            at->normal, at->height, face, {at->weights[0], at->weights[1], at->weights[2]}};
        if (!own->bvh.is_sheet &&
            kn_min(kn_min(at->weights[0], at->weights[1]), at->weights[2]) < 0 &&
            !(at->height < 0 &&
              kn_clear_of_mesh(own->body->isa, &own->bvh,
                               &(kn_point_query){at->place, own->spacing}, &clear) &&
              clear.distance < 0))
            continue;
        kn_touch t = {{kn_face_side(own, clear.face, clear.weights)},
                      KN_A_FACE | face,
                      kn_scale(clear.normal, -1)};
        t.gap = clear.distance - kn_skin_at(&t.sides[0]);
        t.velocity = kn_velocity_at(&t.sides[0]);
        kn_touch_collider(s->o, s->tips[lane].place, &t);
        kn_add_contact(s->n, s->o, &t);
    }
}

static const kn_face_edges *edges_of(face_search *s, uint32_t lane) {
    const kn_bvh *own = &s->n->own->bvh;
    if (!(s->listed >> lane & 1)) {
        uint32_t face = s->block * KN_BLOCK + lane;
        kn_quad corners[3];
        for (uint32_t k = 0; k < 3; k++) corners[k] = own->points[kn_corner(own, face, k)];
        kn_list_edges(own, face, corners, &s->edges[lane]);
        s->listed |= 1u << lane;
    }
    return &s->edges[lane];
}

/* Whether a face has a ridge that could stand out between the nodes of a sheet, and through its
 * skin. Few do, on a mesh that is finer than the sheet. */
static bool may_pierce(const face_search *s, uint32_t face) {
    const kn_bvh *bvh = s->o->bvh;
    kn_vec area = area_of(bvh, face);
    float spacing = s->n->own->spacing, size = kn_length(area),
          least = 2 * s->n->own->body->model->thickest_skin / spacing;
    for (uint32_t edge = 3 * face; edge < 3 * face + 3; edge++) {
        if (bvh->twins[edge] == KN_NONE) return true;
        kn_vec from = kn_corner_place(bvh, face, edge),
               along = kn_sub(kn_corner_place(bvh, face, edge + 1), from),
               wing = kn_sub(kn_wing_place(bvh, edge), from);
        if (!(kn_dot(area, wing) < -1e-3f * size * spacing * least))
            continue; /* it is flat, or a valley */
        kn_vec beyond = kn_cross(wing, along);
        float other = kn_length(beyond), length = kn_length(along),
              width = kn_min((size + other) / (2 * length * spacing), 1);
        if (kn_dot(area, beyond) < 0 ||
            kn_dot(kn_cross(area, beyond), along) > least * width * size * other * length)
            return true;
    }
    return false;
}

/* The other faces are left to the nodes, of which all are then tried. Gives how many are kept. */
static uint32_t keep_ridges(face_search *s, uint32_t *faces, uint32_t count, uint32_t used) {
    uint32_t kept = 0;
    for (uint32_t k = 0; k < 3; k++) s->low_corners[k] = used;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t k = 0; k < 3 && !s->o->collider; k++)
            kn_add_node(s->near[1], kn_corner(s->o->bvh, faces[i], k));
        if (may_pierce(s, faces[i])) faces[kept++] = faces[i];
    }
    return kept;
}

static void collide_pairs(face_search *s, uint32_t face, const kn_swept_face *swept) {
    if (!swept->near) return;
    for (uint32_t k = 0; k < 3; k++) {
        s->low_corners[k] |= swept->low_corners[0][k] & swept->near;
        if (swept->low_corners[1][k] & swept->near && !s->o->collider)
            kn_add_node(s->near[1], kn_corner(s->o->bvh, face, k));
    }

    kn_face_edges others;
    if (swept->close) kn_list_edges(s->o->bvh, face, swept->now, &others);
    for (uint32_t left = swept->close & swept->near; left; left &= left - 1)
        kn_collide_edges(s->n, s->o, edges_of(s, kn_lowest_bit(left)), &others);
    for (uint32_t left = s->o->collider ? swept->near : 0; left; left &= left - 1)
        find_tips(s, kn_lowest_bit(left), face, swept);
}

/* The box round a block's faces and all that they may meet, in the other's frame. */
static kn_box box_of_block(const face_search *s) {
    const kn_party *own = s->n->own;
    const kn_other *o = s->o;
    uint32_t blocks = kn_blocks_for(own->bvh.tree.count);
    kn_box box = blocks > 1
                     ? kn_get_box(own->bvh.tree.boxes + blocks, s->block)
                     : kn_box_moved(own->bounds, (kn_vec){0}, own->body->model->thickest_skin);
    box = kn_box_moved(box, (kn_vec){0}, s->sieve.margin + s->sieve.depth);
    if (!o->collider) {
        kn_vec back = kn_scale(kn_sub(own->speeds.low, o->party->speeds.high), s->n->horizon),
               ahead = kn_scale(kn_sub(own->speeds.high, o->party->speeds.low), s->n->horizon);
        box = kn_box_union(box, (kn_box){kn_add(box.low, back), kn_add(box.high, ahead)});
        return kn_box_moved(box, kn_scale(o->center, -1), 0);
    }
    kn_vec half = kn_scale(kn_sub(box.high, box.low), 0.5f), sum = {0};
    for (int i = 0; i < 3; i++) {
        kn_vec arm = kn_unrotate_vec(o->rotation, kn_scale(kn_axis(i), kn_part(half, i)));
        sum = kn_add(sum, (kn_vec){kn_abs(arm.x), kn_abs(arm.y), kn_abs(arm.z)});
    }
    return kn_box_moved((kn_box){kn_scale(sum, -1), sum}, kn_to_other(o, kn_box_center(&box)),
                        o->sweep);
}

static void collide_block(face_search *s) {
    uint32_t faces[KN_MOST_SIFTED], first = s->block * KN_BLOCK,
                                    left = s->n->own->bvh.tree.count - first;
    uint32_t used = left < KN_BLOCK ? (1u << left) - 1 : 0xffff;
    bool is_self = s->o->party == s->n->own;
    kn_swept_face swept[KN_MOST_SIFTED];
    kn_box box = box_of_block(s);
    s->sieve.faces = &s->n->own->bvh.faces[s->block];
    s->tipped = s->listed = 0;
    memset(s->low_corners, 0, sizeof s->low_corners);
    for (uint32_t next = is_self ? first : 0, count = KN_MOST_SIFTED; count == KN_MOST_SIFTED;) {
        count = s->kernels->find_leaves_from(&s->o->bvh->tree, &box, next, faces, KN_MOST_SIFTED);
        if (!count) break;
        next = faces[count - 1] + 1;
        uint32_t kept = s->n->own->bvh.is_sheet ? keep_ridges(s, faces, count, used) : count;
        for (uint32_t i = 0; i < kept; i++) {
            sweep_face(s, faces[i], &swept[i]);
            swept[i].tried =
                is_self && faces[i] < first + KN_BLOCK ? (1u << (faces[i] - first)) - 1 : used;
        }
        if (kept) s->kernels->sift_faces(&s->sieve, swept, kept);
        for (uint32_t i = 0; i < kept; i++) collide_pairs(s, faces[i], &swept[i]);
    }
    for (uint32_t k = 0; k < 3; k++)
        for (uint32_t lanes = s->low_corners[k]; lanes; lanes &= lanes - 1)
            kn_add_node(s->near[0], kn_corner(&s->n->own->bvh, first + kn_lowest_bit(lanes), k));
    add_tips(s);
}

/* The party's blocks whose box_of_block may reach the other at all. In a crowd, few do. */
static uint32_t find_blocks(const face_search *s, uint32_t *found) {
    const kn_party *own = s->n->own, *other = s->o->party;
    uint32_t blocks = kn_blocks_for(own->bvh.tree.count);
    if (s->o->collider || other == own || blocks == 1) {
        for (uint32_t i = 0; i < blocks; i++) found[i] = i;
        return blocks;
    }
    kn_box box = kn_box_moved(other->bounds, s->o->center,
                              other->body->model->thickest_skin + s->sieve.depth +
                                  2 * s->sieve.margin); /* twice, for rounding */
    kn_vec back = kn_scale(kn_sub(other->speeds.low, own->speeds.high), s->n->horizon),
           ahead = kn_scale(kn_sub(other->speeds.high, own->speeds.low), s->n->horizon);
    box = kn_box_union(box, (kn_box){kn_add(box.low, back), kn_add(box.high, ahead)});
    return s->kernels->find_leaves(&(kn_box_tree){own->bvh.tree.boxes + blocks, blocks}, &box,
                                   found, blocks);
}

void kn_collide_faces(const kn_narrow_phase *n, const kn_other *o, float depth,
                      kn_node_set near[2]) {
    const kn_party *own = n->own;
    bool is_self = o->party == own;
    size_t nodes = own->body->model->info.node_count,
           words = (nodes + 31) / 32; /* the other has no more */
    face_search s;
    s.n = n;
    s.o = o;
    s.kernels = kn_contact_kernels_for(own->body->isa);
    s.sieve = (kn_sieve){own->places,
                         own->velocities,
                         NULL,
                         n->horizon,
                         KN_NEAR * o->spacing,
                         depth,
                         kn_min(depth, kn_deepest_crossing(o)),
                         !is_self,
                         is_self ? FACING : 2,
                         {own->bvh.is_sheet, o->bvh->is_sheet}};
    uint32_t *bits = memset(own->scratch + 2 * nodes, 0, 2 * words * sizeof *bits);
    for (size_t i = 0; i < 2; i++)
        near[i] = (kn_node_set){own->scratch + i * nodes, 0, bits + i * words};
    s.near[0] = &near[0];
    s.near[1] = &near[!is_self];
    uint32_t *blocks = own->scratch + 3 * nodes;
    for (uint32_t i = 0, count = find_blocks(&s, blocks); i < count; i++) {
        s.block = blocks[i];
        collide_block(&s);
    }
}

uint32_t kn_find_faces_near(const kn_narrow_phase *n, const kn_other *o, kn_box box, float radius) {
    const kn_box_tree *tree = &n->own->bvh.tree;
    box = kn_box_moved(box, (kn_vec){0}, radius + KN_NEAR * o->spacing + o->sweep);
    return kn_contact_kernels_for(n->own->body->isa)
        ->find_leaves(tree, &box, n->own->scratch, tree->count);
}

void kn_add_nodes_behind(const kn_narrow_phase *n, const kn_other *o, const kn_touch *t,
                         kn_node_set *set) {
    const kn_party *p = t->sides[0].party;
    const kn_model *model = p->body->model;
    uint32_t slot = t->sides[0].slots[0];
    const uint32_t *starts = &model->data.ring_starts.at[slot / KN_BLOCK];
    kn_vec place = kn_xyz(p->places[slot]),
           velocity = kn_sub(kn_xyz(p->velocities[slot]), t->velocity);
    for (uint32_t row = starts[0]; row < starts[1]; row++) {
        uint32_t next = model->data.rings.at[row].link[slot % KN_BLOCK] / sizeof(kn_quad);
        if (next >= model->info.node_count) continue;
        float gap = t->gap + kn_dot(kn_sub(kn_xyz(p->places[next]), place), t->normal);
        if (kn_may_close(n, o, t->normal, gap, kn_sub(kn_xyz(p->velocities[next]), velocity)))
            kn_add_node(set, next);
    }
}
