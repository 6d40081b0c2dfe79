/* Where a body is drawn, without reading all of it. */
#include "body/registry.h"
#include "body/rig.h"

kn_vec kn_vertex_place(const kn_body *body, uint32_t vertex) {
    const kn_model_data *data = &body->model->data;
    if (!kn_material_of(body)->has_cage) return kn_material_of(body)->vertex_at(body, vertex);
    if (body->tet_frames) return kn_xyz(body->position[data->slots.at[vertex]]);
    const kn_embedding *e = &data->embedding.at[vertex];
    const uint32_t *slots = data->slots.at;
    if (body->rig) {
        kn_vec place = kn_skin_vertex(body, vertex, NULL);
        for (int k = 0; k < 4; k++)
            place = kn_add_scaled(place, kn_departure_of(body, slots[e->nodes[k]]), e->weights[k]);
        return place;
    }
    return kn_weighted(body->position,
                       (const uint32_t[]){slots[e->nodes[0]], slots[e->nodes[1]],
                                          slots[e->nodes[2]], slots[e->nodes[3]]},
                       e->weights, 4);
}

/* A vertex that stands out from the cage is carried further as its tet is stretched. */
kn_box kn_drawn_bounds(const kn_body *body) {
    return kn_box_moved(body->bounds, (kn_vec){0}, 2 * body->model->overhang);
}

kn_status kn_body_read_bounds(const kn_world *world, kn_body_id id, double low[3], double high[3]) {
    const kn_body *body = kn_find_body(world, id);
    if (!body) return KN_ERROR_NO_BODY;
    if (!low || !high) return KN_ERROR_ARGUMENT;
    kn_box box = kn_drawn_bounds(body);
    if (body->rig || !kn_material_of(body)->has_cage) /* no cage holds these */
        for (uint32_t i = 0; i < body->model->info.vertex_count; i++) {
            kn_vec place = kn_vertex_place(body, i);
            box = i ? kn_box_with(box, place) : (kn_box){place, place};
        }
    if (body->has_previous) { /* for a mesh that is read with a lag */
        kn_vec back = kn_between(body->origin, body->previous_origin);
        box =
            kn_box_union(box, kn_box_moved(body->previous_bounds, back, 2 * body->model->overhang));
    }
    kn_shift(low, body->origin, box.low);
    kn_shift(high, body->origin, box.high);
    return KN_OK;
}
