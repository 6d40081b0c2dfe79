/* Casts a ray at every body's render triangles. */
#include "body/rig.h"
#include "contact/contact.h"

typedef struct ray {
    kn_vec from, way; /* the first from a body's origin, and moved up to near it */
    double lead;      /* m that it was moved up */
} ray;

static bool nears(const kn_body *body, const ray *r) {
    kn_box box = kn_box_moved(kn_drawn_bounds(body), (kn_vec){0}, body->model->spacing);
    kn_vec offset = kn_sub(kn_mix(box.low, box.high, 0.5f), r->from);
    return kn_length(kn_cross(offset, r->way)) <= kn_length(kn_sub(box.high, box.low)) / 2;
}

/* Each edge is tested alike from both sides, so no ray slips between two triangles. True if `hit`
 * is nearer. */
static bool cast_at_body(const kn_body *body, const ray *r, kn_hit *hit) {
    const kn_model_info *info = &body->model->info;
    const uint32_t *corners = body->tet_frames ? info->faces : info->triangles;
    bool is_hit = false;
    for (uint32_t i = 0; i < (body->tet_frames ? info->face_count : info->triangle_count);
         i++, corners += 3) {
        kn_vec a = kn_sub(kn_vertex_place(body, corners[0]), r->from),
               b = kn_sub(kn_vertex_place(body, corners[1]), r->from),
               c = kn_sub(kn_vertex_place(body, corners[2]), r->from);
        float u = kn_dot(kn_cross(b, c), r->way), v = kn_dot(kn_cross(c, a), r->way),
              w = kn_dot(kn_cross(a, b), r->way);
        if (kn_min(u, kn_min(v, w)) < 0 && kn_max(u, kn_max(v, w)) > 0) continue;
        kn_vec normal = kn_cross(kn_sub(b, a), kn_sub(c, a));
        double distance = r->lead + kn_dot(a, normal) / kn_dot(r->way, normal);
        if (!(distance >= 0 && distance < hit->distance)) continue;
        hit->distance = distance;
        hit->triangle = i;
        kn_store(hit->normal, kn_unit(normal, r->way));
        is_hit = true;
    }
    return is_hit;
}

kn_status kn_world_cast_ray(const kn_world *world, const double origin[3], const float direction[3],
                            double reach, kn_hit *hit) {
    if (!world || !origin || !direction || !hit || hit->size < KN_SIZE_THROUGH(kn_hit, normal) ||
        !kn_doubles_within(origin, 3, KN_MAX_DISTANCE) || !(reach >= 0))
        return KN_ERROR_ARGUMENT;
    ray r = {.way = kn_unit(kn_vec_of(direction), (kn_vec){0})};
    if (kn_length(r.way) == 0) return KN_ERROR_ARGUMENT;
    kn_traps traps = kn_mask_traps();
    kn_hit found = {hit->size, .distance = reach};
    for (uint32_t i = 0; i < world->entry_count; i++) {
        const kn_body *body = kn_body_at(world, i);
        if (!body) continue;
        double near[3];
        r.lead = kn_dot(kn_between(origin, body->origin), r.way);
        for (int k = 0; k < 3; k++) near[k] = origin[k] + r.lead * kn_part(r.way, k);
        r.from = kn_between(body->origin, near);
        bool is_ahead = body->rig && body->rig->frame_count; /* of its cage, and so of its bounds */
        if ((!kn_has_free_nodes(body) || is_ahead || nears(body, &r)) &&
            cast_at_body(body, &r, &found))
            found.body = kn_id_of(world, i);
    }
    for (int k = 0; k < 3 && found.body.generation; k++)
        found.point[k] = origin[k] + found.distance * kn_part(r.way, k);
    kn_write_sized(hit, &found, sizeof found, 0);
    return kn_unmask_traps(traps, KN_OK);
}
