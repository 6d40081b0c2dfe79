#include "body/sheet.h"

#include "body/cells.h"

#define EDGE_ON 0.1f /* the square of the sine under which the warp stands on a face */

kn_vec kn_warp_under(const kn_stored_cloth *cloth, kn_vec normal) {
    kn_vec warp = kn_across(kn_vec_of(cloth->warp), normal);
    if (kn_dot(warp, warp) < EDGE_ON) warp = kn_across(kn_vec_of(cloth->weft), normal);
    return kn_unit(warp, kn_perpendicular(normal));
}

/* Two edges, and the normal. Gives twice the area. */
static float find_axes(const kn_vec corners[3], kn_vec axes[3]) {
    axes[0] = kn_sub(corners[1], corners[0]);
    axes[1] = kn_sub(corners[2], corners[0]);
    kn_vec area = kn_cross(axes[0], axes[1]);
    axes[2] = kn_unit(area, (kn_vec){0});
    return kn_dot(area, axes[2]);
}

/* Its gradient times its area. The last quad's w sums the areas. */
static void add_face(const kn_body *body, const kn_quad *places, kn_tet face) {
    kn_vec corners[2][3], rest[3], now[3];
    for (int k = 0; k < 3; k++) {
        corners[0][k] = kn_model_rest(body->model, face.node[k]);
        corners[1][k] = kn_xyz(places[face.node[k]]);
    }
    float area = find_axes(corners[0], rest);
    find_axes(corners[1], now);
    const kn_vec duals[3] = {kn_cross(rest[1], rest[2]), kn_cross(rest[2], rest[0]),
                             kn_scale(rest[2], area)};
    kn_row own = {.quad[3].w = area};
    for (int i = 0; i < 3; i++)
        own.quad[i] = kn_quad_of(kn_apply(now, kn_apply_transposed(duals, kn_axis(i))), 0);
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < 4; i++) {
            kn_quad *sum = &body->rows[face.node[k]].quad[i];
            *sum = kn_add_quad(*sum, &own.quad[i], 1);
        }
}

static kn_vec times_gradient(const kn_row *row, kn_vec v) {
    return kn_xyz(
        kn_add_quad(kn_add_quad(kn_add_quad((kn_quad){0}, row->quad, v.x), row->quad + 1, v.y),
                    row->quad + 2, v.z));
}

/* Also leaves the rest place in the last quad, and as the others' w the place less half of the
 * gradient times that. A weighted sum of rows is then all that a vertex needs. */
void kn_measure_sheet(const kn_body *body, const kn_quad *places) {
    const kn_model *model = body->model;
    memset(body->rows, 0, model->slot_count * sizeof *body->rows);
    for (uint32_t i = 0; i < model->info.face_count; i++)
        add_face(body, places, kn_cell_at(&model->data, i));
    for (uint32_t slot = 0; slot < model->info.node_count; slot++) {
        kn_row *row = &body->rows[slot];
        float unit = 1 / kn_max(row->quad[3].w, 1e-30f);
        for (int i = 0; i < 3; i++) row->quad[i] = kn_add_quad((kn_quad){0}, &row->quad[i], unit);
        kn_vec rest = kn_model_rest(model, slot),
               shift = kn_add_scaled(kn_xyz(places[slot]), times_gradient(row, rest), -0.5f);
        for (int i = 0; i < 3; i++) row->quad[i].w = kn_part(shift, i);
        row->quad[3] = kn_quad_of(rest, 0);
    }
}

static kn_vec turn_normal(const kn_row *row, kn_vec normal) {
    kn_vec x = kn_xyz(row->quad[0]), y = kn_xyz(row->quad[1]), z = kn_xyz(row->quad[2]);
    return kn_unit(
        kn_apply((const kn_vec[]){kn_cross(y, z), kn_cross(z, x), kn_cross(x, y)}, normal), normal);
}

void kn_skin_sheet(const kn_body *body, const kn_target *target) {
    const kn_model_data *data = &body->model->data;
    kn_measure_sheet(body, kn_lagged_places(body, target));
    for (uint32_t vertex = 0; vertex < data->embedding.count; vertex++) {
        const kn_embedding *e = &data->embedding.at[vertex];
        kn_row mixed = {0};
        for (int k = 0; k < 3; k++)
            for (int i = 0; i < 4; i++)
                mixed.quad[i] = kn_add_quad(
                    mixed.quad[i], &body->rows[data->slots.at[e->nodes[k]]].quad[i], e->weights[k]);
        kn_vec arm = kn_add_scaled(kn_get(data->places.at, vertex), kn_xyz(mixed.quad[3]), -0.5f),
               shift = {mixed.quad[0].w, mixed.quad[1].w, mixed.quad[2].w};
        kn_quad place = kn_quad_of(kn_add(shift, times_gradient(&mixed, arm)), 0);
        if (target->positions) kn_write_position(target, vertex, &place);
        if (!target->normals) continue;
        kn_vec normal = turn_normal(&mixed, kn_get(data->normals.at, vertex));
        memcpy(target->normals + vertex * target->normal_stride, &normal, sizeof normal);
    }
}

/* Four times how far the middle of an edge leaves its chord. */
static kn_vec bulge_of(const kn_row *from, const kn_row *to) {
    kn_vec half = kn_scale(kn_sub(kn_xyz(to->quad[3]), kn_xyz(from->quad[3])), 0.5f);
    return kn_sub(times_gradient(from, half), times_gradient(to, half));
}

static void frame_face(const kn_body *body, const kn_quad *places, kn_tet face, kn_row *frame) {
    const kn_row *rows[3];
    kn_vec rests[3], axes[3], normals[3], first = kn_xyz(places[face.node[0]]);
    for (int k = 0; k < 3; k++) {
        rows[k] = &body->rows[face.node[k]];
        rests[k] = kn_xyz(rows[k]->quad[3]);
    }
    find_axes(rests, axes);
    for (int k = 0; k < 3; k++)
        normals[k] =
            kn_scale(kn_unit(times_gradient(rows[k], axes[2]), axes[2]), body->model->spacing);
    kn_vec u = bulge_of(rows[0], rows[1]), v = bulge_of(rows[0], rows[2]);
    const kn_vec terms[] = {first,
                            kn_add(kn_sub(kn_xyz(places[face.node[1]]), first), u),
                            kn_add(kn_sub(kn_xyz(places[face.node[2]]), first), v),
                            kn_scale(u, -1),
                            kn_sub(bulge_of(rows[1], rows[2]), kn_add(u, v)),
                            kn_scale(v, -1),
                            normals[0],
                            kn_sub(normals[1], normals[0]),
                            kn_sub(normals[2], normals[0])};
    for (size_t i = 0; i < sizeof terms / sizeof *terms; i++)
        frame[i / 4].quad[i % 4] = kn_quad_of(terms[i], 0);
}

void kn_frame_faces(const kn_body *body, const kn_quad *places) {
    kn_measure_sheet(body, places);
    for (uint32_t i = 0; i < body->model->info.face_count; i++)
        frame_face(body, places, kn_cell_at(&body->model->data, i),
                   body->tet_frames + (size_t)KN_FACE_FRAME_ROWS * i);
}
