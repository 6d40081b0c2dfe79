/* Drafts a height field. Each cell is two triangles, which share the diagonal from its corner at
 * low X and high Z. */
#include "base/error.h"
#include "contact/level/geometry.h"

#define FINEST 1e-6f /* m between samples: a cell's area must not vanish in a float */

static bool is_side(uint32_t samples, float spacing) {
    return samples >= 2 && samples <= KN_MAX_SAMPLES_ACROSS && spacing >= FINEST &&
           (double)spacing * (samples - 1) <= 2 * KN_MAX_COORDINATE;
}

static bool check_field(const kn_height_field_def *f, kn_error *error) {
    if (!is_side(f->columns, f->spacing[0]) || !is_side(f->rows, f->spacing[1]) ||
        2 * (uint64_t)(f->columns - 1) * (f->rows - 1) > KN_MAX_TRIANGLES)
        return kn_fail(
            error, KN_ERROR_ARGUMENT,
            "a height field needs 2 to %u samples each way and at most %u cells, each at "
            "least a micrometre wide, and may be up to 2000 km across",
            (uint64_t)KN_MAX_SAMPLES_ACROSS, (uint64_t)KN_MAX_TRIANGLES / 2);
    return (f->depth >= 0 && f->depth <= KN_MAX_COORDINATE) ||
           kn_fail(error, KN_ERROR_ARGUMENT, "a height field's depth is from 0 to 1000 km");
}

static float place_of_sample(uint32_t sample, uint32_t samples, float spacing) {
    return ((float)sample - (float)(samples - 1) / 2) * spacing;
}

static bool read_heights(const kn_level_draft *d, const kn_height_field_def *f, kn_error *error) {
    for (uint32_t i = 0; i < d->point_count; i++) {
        uint32_t column = i % f->columns, row = i / f->columns;
        kn_quad *p = &d->points[i];
        memcpy(&p->y, (const char *)f->heights + i * f->stride, sizeof p->y);
        if (!kn_within(p->y, KN_MAX_COORDINATE))
            return kn_fail(error, KN_ERROR_ARGUMENT,
                           "the height in column %u of row %u is not finite, or is over 1000 km",
                           (uint64_t)column, (uint64_t)row);
        p->x = place_of_sample(column, f->columns, f->spacing[0]);
        p->z = place_of_sample(row, f->rows, f->spacing[1]);
    }
    return true;
}

bool kn_draft_height_field(kn_level_draft *d, const kn_height_field_def *field, kn_error *error) {
    kn_height_field_def f = kn_default_height_field_def(NULL, 0, 0);
    if (!kn_read_sized(&f, sizeof f, field, KN_SIZE_THROUGH(kn_height_field_def, depth)) ||
        !f.heights || !kn_settle_stride(&f.stride, sizeof(float)))
        return kn_fail(error, KN_ERROR_ARGUMENT,
                       "a height field needs a def from kn_default_height_field_def, with heights, "
                       "and a stride of 0 or of at least 4 bytes");
    d->shape = KN_SHAPE_HEIGHT_FIELD;
    d->grid = (kn_grid){f.columns, f.rows, {f.spacing[0], f.spacing[1]}, f.depth};
    if (!check_field(&f, error) ||
        !kn_open_draft(d, f.columns * f.rows, 2 * (f.columns - 1) * (f.rows - 1), error) ||
        !read_heights(d, &f, error))
        return false;
    kn_draft_triangle *next = d->triangles;
    for (uint32_t i = 0; i < d->point_count - f.columns; i++) {
        if ((i + 1) % f.columns == 0) continue;
        *next++ = (kn_draft_triangle){{i, i + f.columns, i + 1}};
        *next++ = (kn_draft_triangle){{i + 1, i + f.columns, i + f.columns + 1}};
    }
    kn_order_triangles(d);
    return true;
}
