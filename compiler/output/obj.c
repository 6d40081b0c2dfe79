/* Wavefront OBJ, with its materials and textures beside it. Vertices are those of the source mesh,
 * in its order, so that a point cache fits it and an edited copy can come back as a pose. */
#include "base/quote.h"
#include "base/table.h"
#include "output/actor.h"
#include "output/sequence.h"

/* How many of each have been written. */
typedef struct tally {
    unsigned long long points, uvs, normals;
} tally;

/* `shading` is KN_NONE for the body's own colour. */
static void name_material(FILE *out, const char *keyword, const actor *a, uint32_t shading) {
    fprintf(out, "%s ", keyword);
    quote_word(out,
               shading == KN_NONE ? a->placement->name : kn_model_shading(a->model, shading)->name);
    fprintf(out, "_%u_%u\n", a->index + 1, shading + 1);
}

static void write_points(FILE *out, const float *places, const pixel *colors, uint32_t count) {
    for (size_t i = 0; i < count; i++) {
        fprintf(out, "v %.9g %.9g %.9g", places[3 * i], places[3 * i + 1], places[3 * i + 2]);
        for (int k = 0; k < 3 && colors; k++) fprintf(out, " %.4g", colors[i].rgba[k] / 255.0);
        fputc('\n', out);
    }
}

static void write_faces(FILE *out, const kn_model_info *info, uint32_t first, uint32_t count,
                        tally before) {
    for (size_t i = 3 * (size_t)first; i < 3 * ((size_t)first + count); i++) {
        uint32_t vertex = info->triangles[i], distinct = info->distinct_vertex_count;
        fprintf(out, i % 3 ? " %llu/" : "f %llu/",
                before.points + 1 +
                    (vertex < distinct ? vertex : info->originals[vertex - distinct]));
        if (info->uvs) fprintf(out, "%llu", before.uvs + 1 + vertex);
        fprintf(out, i % 3 < 2 ? "/%llu" : "/%llu\n", before.normals + 1 + vertex);
    }
}

static void write_surface(arena *scratch, FILE *out, const actor *a, bool has_colors,
                          tally *written) {
    const kn_model_info *info = a->info;
    float *normals, *places = read_vertices(scratch, a, all(0), &normals);
    write_points(out, places, has_colors ? blend_colors(scratch, a) : NULL,
                 info->distinct_vertex_count);
    for (size_t i = 0; i < info->vertex_count && info->uvs; i++)
        fprintf(out, "vt %.7g %.7g\n", info->uvs[2 * i], 1.0 - info->uvs[2 * i + 1]);
    for (size_t i = 0; i < info->vertex_count; i++)
        fprintf(out, "vn %.4f %.4f %.4f\n", normals[3 * i], normals[3 * i + 1], normals[3 * i + 2]);
    fputs("s 1\n", out);
    if (a->plain_count) name_material(out, "usemtl", a, KN_NONE);
    write_faces(out, info, 0, a->plain_count, *written);
    for (uint32_t i = 0; i < info->shading_count; i++) {
        const kn_shading *shading = kn_model_shading(a->model, i);
        name_material(out, "usemtl", a, i);
        write_faces(out, info, shading->first_triangle, shading->triangle_count, *written);
    }
    written->points += info->distinct_vertex_count;
    written->uvs += info->uvs ? info->vertex_count : 0;
    written->normals += info->vertex_count;
}

static void write_cage(arena *scratch, FILE *out, const actor *a, tally *written) {
    unsigned long long first = written->points + 1;
    write_points(out, read_nodes(scratch, a, all(0)), NULL, a->info->node_count);
    name_material(out, "usemtl", a, KN_NONE);
    for (size_t i = 0; i < a->info->face_count; i++) {
        const uint32_t *node = a->info->faces + 3 * i;
        fprintf(out, "f %llu %llu %llu\n", first + node[0], first + node[1], first + node[2]);
    }
    written->points += a->info->node_count;
}

static void write_frame(const export_job *job, kn_world *world, FILE *out) {
    arena scratch = {0};
    tally written = {0};
    bool has_colors = false; /* readers want them on all vertices or none */
    FOR_EACH_ACTOR(a, world, &job->plan) has_colors |= has_vertex_colors(&a);
    fprintf(out, "# Knead, step %llu\nmtllib %s.mtl\n",
            (unsigned long long)kn_world_describe(world)->step_count, stem_of(&scratch, job->path));
    FOR_EACH_ACTOR(a, world, &job->plan) {
        fputs("o ", out);
        quote_word(out, a.placement->name);
        fputc('\n', out);
        if (job->plan.wants_nodes) write_cage(&scratch, out, &a, &written);
        else write_surface(&scratch, out, &a, has_colors, &written);
        arena_free(&scratch);
    }
    arena_free(&scratch);
}

/* ---- Materials ---- */

/* Bodies that share a model share its images, which are named after the first of them. */
static const char *image_name(const export_job *job, uint32_t owner, const kn_model *model,
                              uint32_t index) {
    size_t size;
    const void *file = kn_model_image(model, index, &size);
    const char *format = portable_format(file, size);
    return arena_print(job->memory, "%s_%u_%u.%s", stem_of(job->memory, job->path), owner + 1,
                       index + 1, format && *format == 'j' ? "jpg" : "png");
}

static bool write_images(export_job *job, const actor *a) {
    for (uint32_t i = 0; i < a->info->image_count; i++) {
        size_t size;
        const void *data = kn_model_image(a->model, i, &size);
        const char *path =
            path_beside(job->memory, job->path, image_name(job, a->index, a->model, i));
        staged_file *file = stage_file(job->memory, path, job->error);
        if (file) fwrite(data, 1, size, file->stream);
        if (!file || !close_staged(file, job->error)) return false;
    }
    return true;
}

static void write_shading(const export_job *job, FILE *out, const actor *a, uint32_t owner,
                          uint32_t index) {
    static const char *const keywords[] = {
        [KN_MAP_COLOR] = "map_Kd", [KN_MAP_NORMAL] = "norm", [KN_MAP_EMISSION] = "map_Ke"};
    const kn_shading *s = kn_model_shading(a->model, index);
    name_material(out, "newmtl", a, index);
    fprintf(out, "Kd %g %g %g\nKe %g %g %g\nd %g\nNs %g\nPm %g\n", s->color[0], s->color[1],
            s->color[2], s->emission[0], s->emission[1], s->emission[2],
            s->alpha == KN_ALPHA_OPAQUE ? 1 : s->color[3], 1000 * pow(1 - s->roughness, 2),
            s->metallic);
    for (size_t map = 0; map < COUNT_OF(keywords); map++)
        if (keywords[map] && s->maps[map].image != KN_NONE)
            fprintf(out, "%s %s%s\n", keywords[map],
                    s->maps[map].wrap[0] == KN_WRAP_CLAMP ? "-clamp on " : "",
                    image_name(job, owner, a->model, s->maps[map].image));
}

static bool write_materials(export_job *job) {
    const char *name = arena_print(job->memory, "%s.mtl", stem_of(job->memory, job->path));
    staged_file *file =
        stage_file(job->memory, path_beside(job->memory, job->path, name), job->error);
    if (!file) return false;
    table owners = {0};
    FOR_EACH_ACTOR(a, NULL, &job->plan) {
        uint32_t *owner = table_slot(job->memory, &owners, (uintptr_t)a.model);
        if (*owner == NO_INDEX) *owner = a.index;
        if (*owner == a.index && !write_images(job, &a)) return false;
        const uint8_t *color = a.placement->color;
        name_material(file->stream, "newmtl", &a, KN_NONE);
        fprintf(file->stream, "Kd %g %g %g\nNs 250\n", to_linear(color[0] / 255.0),
                to_linear(color[1] / 255.0), to_linear(color[2] / 255.0));
        for (uint32_t i = 0; i < a.info->shading_count; i++)
            write_shading(job, file->stream, &a, *owner, i);
    }
    return true;
}

bool write_obj(export_job *job) {
    return write_frames(job, job->path, write_frame) && write_materials(job);
}
