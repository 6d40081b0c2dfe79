#include "output/render/section.h"

static double height_of(const stage *s, uint32_t vertex) {
    return dot(sub(s->vertices.at[vertex].place, s->section_point), s->section_normal);
}

static uint32_t add_between(stage *s, uint32_t from, uint32_t to) {
    stage_vertex a = s->vertices.at[from], b = s->vertices.at[to];
    double t = height_of(s, from) / (height_of(s, from) - height_of(s, to));
    PUSH(&s->memory, s->vertices,
         (stage_vertex){
             mix(a.place, b.place, t),
             mix(a.normal, b.normal, t),
             mix(a.color, b.color, t),
             {a.uv[0] + (float)t * (b.uv[0] - a.uv[0]), a.uv[1] + (float)t * (b.uv[1] - a.uv[1])}});
    return s->vertices.count - 1;
}

void cut_stage(stage *s, int axis, double place, vec eye) {

    s->section_point = scale(unit_axis(axis), place);
    s->section_normal = scale(unit_axis(axis), eye.at[axis] > place ? 1 : -1);
    uint32_t count = s->triangles.count;
    stage_triangle *whole = arena_copy(&s->memory, s->triangles.at, count, sizeof *whole);
    s->triangles.count = 0;
    for (stage_triangle *t = whole; t < whole + count; t++) {
        uint32_t kept[4], size = 0;
        for (int k = 0; k < 3; k++) {
            uint32_t own = t->corner[k], next = t->corner[(k + 1) % 3];
            bool stays = height_of(s, own) <= 0;
            if (stays) kept[size++] = own;
            if (stays != (height_of(s, next) <= 0))
                kept[size++] = stays ? add_between(s, own, next) : add_between(s, next, own);
        }
        for (uint32_t k = 2; k < size; k++)
            PUSH(&s->memory, s->triangles,
                 (stage_triangle){
                     {kept[0], kept[k - 1], kept[k]}, t->is_ink, t->shading, t->texture, true});
    }
    arena_release(&s->memory, whole);
}
