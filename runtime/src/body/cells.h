/* A cage's *cells* are its tets, or a sheet's faces. A face is a cell whose last corner repeats. */
#ifndef BODY_CELLS_H
#define BODY_CELLS_H

#include "base/barycentric.h"
#include "body/body.h"

static inline uint32_t kn_cell_count(const kn_model_data *data) {
    return data->cloth.count ? data->faces.count : data->tets.count;
}

static inline uint32_t kn_corner_count(const kn_model_data *data) {
    return data->cloth.count ? 3 : 4;
}

/* By slots. */
static inline kn_tet kn_cell_at(const kn_model_data *data, uint32_t index) {
    kn_tet cell;
    for (int k = 0; k < 4; k++)
        cell.node[k] = data->slots.at[data->cloth.count ? data->faces.at[index].corner[k - k / 3]
                                                        : data->tets.at[index].node[k]];
    return cell;
}

/* Twice the area of the faces round a node, along their normal. With no `places`, at rest. */
static inline kn_vec kn_fan_area(const kn_model *model, const kn_quad *places, uint32_t slot) {
    const kn_model_data *data = &model->data;
    kn_vec sum = {0}, last = {0}, hub = places ? kn_xyz(places[slot]) : kn_model_rest(model, slot);
    for (uint32_t row = data->fan_starts.at[slot / KN_BLOCK];
         row < data->fan_starts.at[slot / KN_BLOCK + 1]; row++) {
        uint32_t other = data->fans.at[row].link[slot % KN_BLOCK] / sizeof(kn_quad);
        kn_vec next =
            other >= data->slots.count
                ? (kn_vec){0}
                : kn_sub(places ? kn_xyz(places[other]) : kn_model_rest(model, other), hub);
        sum = kn_add(sum, kn_cross(last, next));
        last = next;
    }
    return sum;
}

/* As kn_barycentric. */
static inline float kn_weigh_in_cell(const kn_model *model, const kn_vec corners[4], kn_vec point,
                                     float weights[4]) {
    return kn_is_sheet(model) ? kn_weigh_on_triangle(corners, point, model->spacing, weights)
                              : kn_barycentric(corners, point, weights);
}

#endif
