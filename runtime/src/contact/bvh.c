#include "contact/bvh.h"

#include "contact/kernels.h"

enum { MOST_AT_A_POINT = 256 }; /* faces that are searched: a finer fan is joined from its rim */

void kn_find_twins(const kn_bvh *bvh, uint32_t point_count, uint32_t *scratch) {
    uint32_t edges = 3 * bvh->tree.count, *heads = scratch, *next = scratch + point_count;
    memset(heads, 0xff, point_count * sizeof *heads);
    memset(bvh->twins, 0xff, edges * sizeof *bvh->twins);
    for (uint32_t edge = 0; edge < edges; edge++) {
        uint32_t from = kn_corner(bvh, edge / 3, edge);
        next[edge] = heads[from];
        heads[from] = edge;
    }
    for (uint32_t edge = 0; edge < edges; edge++) {
        uint32_t from = kn_corner(bvh, edge / 3, edge),
                 twin = heads[kn_corner(bvh, edge / 3, edge + 1)];
        for (uint32_t tries = 1; twin != KN_NONE && kn_corner(bvh, twin / 3, twin + 1) != from;
             tries++)
            twin = tries < MOST_AT_A_POINT ? next[twin] : KN_NONE;
        if (twin == KN_NONE) continue;
        bvh->twins[edge] = twin;
        if (bvh->twins[twin] == KN_NONE) bvh->twins[twin] = edge;
    }
}

/* Of a point whose nearest is on the rim of a face. Beside an edge, the two faces' normals tell
 * together. Off a sharp tip, a point that is outside may be a little behind every face. */
static bool is_inside(const kn_bvh *bvh, const kn_clearance *near, kn_vec offset) {
    float height = kn_dot(offset, near->normal);
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t edge = 3 * near->face + k;
        if (!(near->weights[k] > 1e-4f && near->weights[(k + 1) % 3] > 1e-4f) ||
            bvh->twins[edge] == KN_NONE)
            continue;
        kn_vec from = kn_corner_place(bvh, near->face, k);
        kn_vec beyond = kn_cross(kn_sub(kn_wing_place(bvh, edge), from),
                                 kn_sub(kn_corner_place(bvh, near->face, k + 1), from));
        return height + kn_dot(offset, kn_unit(beyond, near->normal)) < 0;
    }
    return height < 0 && 2 * height * height > kn_dot(offset, offset);
}

bool kn_clear_of_mesh(kn_isa isa, const kn_bvh *bvh, const kn_point_query *query,
                      kn_clearance *clear) {
    if (!kn_contact_kernels_for(isa)->find_nearest(bvh, query, clear)) return false;
    kn_vec a = kn_corner_place(bvh, clear->face, 0),
           first = kn_sub(kn_corner_place(bvh, clear->face, 1), a),
           second = kn_sub(kn_corner_place(bvh, clear->face, 2), a);
    kn_vec offset =
        kn_sub(kn_sub(query->point, a),
               kn_add_scaled(kn_scale(first, clear->weights[1]), second, clear->weights[2]));
    clear->normal = kn_unit(kn_cross(first, second), kn_axis(1));
    float height = clear->distance = kn_dot(offset, clear->normal), square = kn_dot(offset, offset);
    if (bvh->is_sheet) {
        clear->distance = kn_sqrtf(square);
        clear->normal = kn_unit(offset, clear->normal);
        return true;
    }
    if (!(square > 1.001f * height * height + 1e-5f * kn_dot(first, first))) return true;
    clear->distance = is_inside(bvh, clear, offset) ? -kn_sqrtf(square) : kn_sqrtf(square);
    clear->normal = kn_scale(offset, 1 / clear->distance);
    return true;
}

/* 1 if a ray that goes up from the origin leaves through the face, and -1 if it enters. */
static int crossing_of(const kn_vec corners[3]) {
    float shares[3], height = 0;
    int ahead = 0;
    for (int k = 0; k < 3; k++) {
        const kn_vec *a = &corners[(k + 1) % 3], *b = &corners[(k + 2) % 3];
        shares[k] = a->z * b->x - a->x * b->z;
        ahead += shares[k] > 0 ? 1 : -1;
        height += shares[k] * corners[k].y;
    }
    return ahead == 3 && height > 0 ? 1 : ahead == -3 && height < 0 ? -1 : 0;
}

int kn_winding_at(kn_isa isa, const kn_bvh *bvh, kn_vec point) {
    const kn_box above = {point, {point.x, 1e18f, point.z}};
    uint32_t faces[KN_BLOCK], count = KN_BLOCK;
    int winding = 0;
    for (uint32_t next = 0; count == KN_BLOCK;) {
        count = kn_contact_kernels_for(isa)->find_leaves_from(&bvh->tree, &above, next, faces,
                                                              KN_BLOCK);
        for (uint32_t i = 0; i < count; next = faces[i++] + 1) {
            kn_vec corners[3];
            for (uint32_t k = 0; k < 3; k++)
                corners[k] = kn_sub(kn_corner_place(bvh, faces[i], k), point);
            winding += crossing_of(corners);
        }
    }
    return winding;
}
