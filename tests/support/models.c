#include "support/models.h"

#include "geometry/textured_mesh.h"

#include <png.h>
#include <stdlib.h>

mesh box_mesh(int nodes, vec size) {
    tet_mesh cube = make_beam(nodes, nodes, nodes, size);
    node_lists tets_at = tets_at_nodes(bench_memory, &cube);
    mesh surface = tets_boundary(bench_memory, &cube, &tets_at);
    mesh_compact(&surface);
    return surface;
}

mesh ball_mesh(int nodes) {

    mesh m = {0};
    uint32_t rings = (uint32_t)nodes, round = 2 * rings;
    PUSH(bench_memory, m.points, unit_axis(1));
    for (uint32_t i = 1; i < rings; i++)
        for (uint32_t j = 0; j < round; j++) {
            double down = PI * i / rings, about = 2 * PI * j / round;
            PUSH(bench_memory, m.points,
                 xyz(sin(down) * cos(about), cos(down), sin(down) * sin(about)));
        }
    PUSH(bench_memory, m.points, xyz(0, -1, 0));
    for (uint32_t i = 0; i + 1 < rings; i++)
        for (uint32_t j = 0; j < round; j++) {
            uint32_t a = 1 + i * round + j, b = 1 + i * round + (j + 1) % round;
            bool is_last = i + 2 == rings;
            PUSH(bench_memory, m.triangles, (triangle){{i ? a - round : 0, b, a}});
            PUSH(bench_memory, m.triangles,
                 (triangle){{a, b, is_last ? m.points.count - 1 : b + round}});
        }
    return m;
}

void add_moved(mesh *whole, mesh part, vec shift) {
    uint32_t first = whole->points.count;
    append_mesh(bench_memory, whole, &part);
    for (uint32_t i = first; i < whole->points.count; i++)
        whole->points.at[i] = add(whole->points.at[i], shift);
}

const char *write_obj_file(const char *name, const mesh *m) {
    FILE *out = fopen(temporary(name), "w");
    if (!out) abort();
    for (uint32_t i = 0; i < m->points.count; i++)
        fprintf(out, "v %.9g %.9g %.9g\n", m->points.at[i].x, m->points.at[i].y, m->points.at[i].z);
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        const uint32_t *corner = m->triangles.at[i].corner;
        fprintf(out, "f %u %u %u\n", corner[0] + 1, corner[1] + 1, corner[2] + 1);
    }
    fclose(out);
    return temporary(name);
}

const char *write_swatch(const char *name) {
    png_image swatch = {
        .version = PNG_IMAGE_VERSION, .width = 2, .height = 2, .format = PNG_FORMAT_RGB};
    const uint8_t colors[] = {255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255};
    if (!png_image_write_to_file(&swatch, temporary(name), 0, colors, 0, NULL)) abort();
    return temporary(name);
}

const char *write_tile(void) {
    write_swatch("a swatch.png");
    write_text("tile.mtl",
               "newmtl glaze\nKd 0.5\nPm 0.25\nmap_Kd -clamp on -s 1 1 1 C:\\art\\A Swatch.PNG\n");
    return write_text(
        "tile.obj",
        "mtllib tile.mtl\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n"
        "usemtl glaze\nf 1/1 2/2 3/3 4/4\n");
}
