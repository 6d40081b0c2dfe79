/* Each face is cut from its lowest-numbered node, which both of its cells agree on, and the cell is
 * a fan of tets from its own lowest node. After Dompierre, Labbe, Vallet and Camarero, "How to
 * Subdivide Pyramids, Prisms and Hexahedra into Tetrahedra". */
#include "geometry/cells.h"

#define FLAT 1e-6 /* a quality that the rounding of floats can give to four points in a plane */

/* The faces of a cell, all wound one way. */
typedef struct skin {
    triangle at[2 * MOST_CORNERS];
    int count;
} skin;

static int lowest_of(const uint32_t *nodes, int count) {
    int lowest = 0;
    for (int i = 1; i < count; i++)
        if (nodes[i] < nodes[lowest]) lowest = i;
    return lowest;
}

static void add_face(skin *s, const uint32_t *nodes, int count) {
    int first = lowest_of(nodes, count);
    for (int i = 1; i + 1 < count; i++) {
        uint32_t a = nodes[first], b = nodes[(first + i) % count],
                 c = nodes[(first + i + 1) % count];
        if (a != b && b != c && c != a) s->at[s->count++] = (triangle){{a, b, c}};
    }
}

static skin skin_of(cell_shape shape, const uint32_t *corners) {
    skin s = {0};
    int sides = shape == PYRAMID ? 4 : (int)shape / 2;
    const uint32_t *top = corners + sides;
    uint32_t base[MOST_CORNERS / 2] = {0};
    for (int i = 0; i < sides; i++) {
        int next = (i + 1) % sides;
        base[i] = corners[sides - 1 - i];
        if (shape == PYRAMID) add_face(&s, (uint32_t[]){corners[i], corners[next], *top}, 3);
        else add_face(&s, (uint32_t[]){corners[i], corners[next], top[next], top[i]}, 4);
    }
    add_face(&s, base, sides);
    if (shape != PYRAMID) add_face(&s, top, sides);
    return s;
}

typedef enum fan_kind { FAN_SOUND, FAN_FLAT, FAN_FOLDED } fan_kind;

static fan_kind add_fan(arena *memory, tet_mesh *m, const skin *s, uint32_t apex) {
    int upright = 0, inverted = 0, count = 0;
    for (const triangle *f = s->at; f < s->at + s->count; f++) {
        if (f->corner[0] == apex || f->corner[1] == apex || f->corner[2] == apex) continue;
        tet t = {{apex, f->corner[0], f->corner[1], f->corner[2]}};
        double quality = tet_quality(m, t);
        upright += quality > FLAT;
        inverted += quality < -FLAT;
        count++;
        PUSH(memory, m->tets, t);
    }
    return upright == count || inverted == count ? FAN_SOUND
           : upright + inverted == 0             ? FAN_FLAT
                                                 : FAN_FOLDED;
}

bool split_cell(arena *memory, tet_mesh *m, cell_shape shape, const uint32_t *corners) {
    if (shape == TETRAHEDRON) {
        PUSH(memory, m->tets, (tet){{corners[0], corners[1], corners[2], corners[3]}});
        return true;
    }
    skin s = skin_of(shape, corners);
    uint32_t before = m->tets.count;
    if (add_fan(memory, m, &s, corners[lowest_of(corners, (int)shape)]) != FAN_FOLDED) return true;
    m->tets.count = before;
    vec middle = all(0);
    for (int i = 0; i < (int)shape; i++)
        middle = add_scaled(middle, m->nodes.at[corners[i]], 1.0 / (int)shape);
    PUSH(memory, m->nodes, middle);
    return add_fan(memory, m, &s, m->nodes.count - 1) != FAN_FOLDED;
}
