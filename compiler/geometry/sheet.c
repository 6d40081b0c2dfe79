#include "geometry/sheet.h"

#include "base/table.h"
#include "geometry/subdivide.h"
#include "geometry/weld.h"

#define FLAT 1e-4 /* of its size, or of its area */

/* The direction of an edge that one triangle has; zero if it is closed. */
static vec find_rim(const mesh *m) {
    arena scratch = {0};
    const uint32_t *first = weld_points(&scratch, m->points, WELDING);
    table uses = {0};
    vec way = all(0);
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t i = 0; i < 3 * m->triangles.count; i++) {
            uint32_t a = first[m->triangles.at[i / 3].corner[i % 3]],
                     b = first[m->triangles.at[i / 3].corner[(i + 1) % 3]],
                     *count = table_slot(&scratch, &uses, edge_key(a, b));
            vec edge = sub(m->points.at[b], m->points.at[a]);
            if (pass == 0) *count = *count == NO_INDEX ? 1 : *count + 1;
            else if (*count == 1 && square(edge) > square(way)) way = edge;
        }
    arena_free(&scratch);
    return normalize(way);
}

bool find_rectangle(const mesh *surface, rectangle *found) {
    vec sum = all(0);
    for (uint32_t i = 0; i < surface->triangles.count; i++) {
        facet f = facet_at(surface, i);
        sum = add(sum, facet_area(&f));
    }
    if (!(length(sum) > (1 - FLAT) * mesh_area(surface))) return false;
    vec normal = normalize(sum), rim = find_rim(surface), across = cross(normal, rim);
    mat axes = fabs(rim.y) > fabs(across.y) ? (mat){{scale(across, -1), rim, normal}}
                                            : (mat){{rim, across, normal}};
    box bounds = empty_box();
    for (uint32_t i = 0; i < surface->points.count; i++)
        bounds = box_with(bounds, apply_transposed(&axes, surface->points.at[i]));
    vec size = box_size(bounds);
    *found = (rectangle){apply(&axes, bounds.low),
                         {scale(axes.column[0], size.x), scale(axes.column[1], size.y)}};
    return size.z < FLAT * largest_of(size) && fabs(size.x * size.y / length(sum) - 1) < FLAT;
}

mesh make_grid(arena *memory, const rectangle *r, double spacing) {
    uint32_t cells[2];
    mesh m = {0};
    for (int i = 0; i < 2; i++)
        cells[i] = (uint32_t)clamp(round(length(r->sides[i]) / spacing), 1, 1e6);
    for (uint32_t row = 0; row <= cells[1]; row++)
        for (uint32_t column = 0; column <= cells[0]; column++) {
            PUSH(memory, m.points,
                 add_scaled(add_scaled(r->corner, r->sides[0], (double)column / cells[0]),
                            r->sides[1], (double)row / cells[1]));
            if (row == 0 || column == 0) continue;
            uint32_t last = m.points.count - 1,
                     round_it[4] = {last, last - 1, last - cells[0] - 2, last - cells[0] - 1},
                     k = (row + column) % 2;
            PUSH(memory, m.triangles, (triangle){{round_it[k], round_it[k + 1], round_it[k + 2]}});
            PUSH(memory, m.triangles,
                 (triangle){{round_it[k + 2], round_it[(k + 3) % 4], round_it[k]}});
        }
    return m;
}

double *areas_of_points(arena *memory, const mesh *sheet) {
    double *areas = NEW(memory, double, sheet->points.count);
    for (const triangle *t = sheet->triangles.at; t < sheet->triangles.at + sheet->triangles.count;
         t++) {
        vec edges[3]; /* each opposite its corner */
        double cosines[3];
        for (int k = 0; k < 3; k++)
            edges[k] = sub(sheet->points.at[t->corner[(k + 2) % 3]],
                           sheet->points.at[t->corner[(k + 1) % 3]]);
        for (int k = 0; k < 3; k++) cosines[k] = -dot(edges[(k + 1) % 3], edges[(k + 2) % 3]);
        double area = length(cross(edges[0], edges[1])) / 2;
        bool is_obtuse = lesser(lesser(cosines[0], cosines[1]), cosines[2]) < 0;
        for (int k = 0, i = 1, j = 2; k < 3; i = j, j = k++)
            areas[t->corner[k]] +=
                is_obtuse
                    ? area / (cosines[k] < 0 ? 2 : 4)
                    : (square(edges[i]) * cosines[i] + square(edges[j]) * cosines[j]) / (16 * area);
    }
    return areas;
}

embedding *embed_on_sheet(arena *memory, const mesh *sheet, vec_list points) {
    arena scratch = {0};
    mesh_index index = index_mesh(&scratch, sheet);
    embedding *embeddings = NEW(memory, embedding, points.count);
    for (uint32_t i = 0; i < points.count; i++) {
        mesh_spot spot = nearest_on_mesh(&index, points.at[i], INFINITY);
        uint32_t found = spot.triangle == NO_INDEX ? 0 : spot.triangle;
        const uint32_t *corners = sheet->triangles.at[found].corner;
        facet f = facet_at(sheet, found);
        vec w = facet_weights(&f, spot.point);
        embeddings[i] = (embedding){{{corners[0], corners[1], corners[2], corners[2]}},
                                    {w.x, w.y, w.z, 0},
                                    spot.distance,
                                    found};
    }
    arena_free(&scratch);
    return embeddings;
}
