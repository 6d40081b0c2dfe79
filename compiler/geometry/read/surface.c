#include "geometry/read/surface.h"

#include "base/progress.h"
#include "geometry/polygon.h"
#include "geometry/read/surface_formats.h"
#include "geometry/read/volume.h"

#include <string.h>

#define LARGEST_IMAGE_FILE (256 * MEGABYTE)

bool is_wanted_part(reading *r, const char *name) {
    char quoted[140];
    size_t used = strlen(r->parts_seen),
           size = (size_t)snprintf(quoted, sizeof quoted, " '%.127s'", name);
    if (*name && used + size < sizeof r->parts_seen && !strstr(r->parts_seen, quoted))
        memcpy(r->parts_seen + used, quoted, size + 1);
    return !r->parts.only || strcmp(r->parts.only, name) == 0;
}

bool is_left_out(reading *r, const char *name) {
    bool is_named = false;
    for (uint32_t i = 0; i < r->parts.left_out_count; i++)
        if (strcmp(r->parts.left_out[i], name) == 0) r->has_left_out[i] = is_named = true;
    return is_named;
}

bool add_point(reading *r, location where, vec place) {
    if (r->textured.mesh.points.count == MOST_POINTS)
        return FAIL(r->error, where, "it has over %d vertices; decimate it", MOST_POINTS);
    PUSH(r->memory, r->textured.mesh.points, place);
    return check_place(where, place, r->error);
}

static void add_triangle(reading *r, triangle cut, uint32_t shading, uint32_t group) {
    triangle t;
    face f = {.shading = shading, .group = group};
    for (int k = 0; k < 3; k++) {
        t.corner[k] = r->polygon.at[cut.corner[k]].point;
        f.corner[k] = r->polygon.at[cut.corner[k]].vertex_attributes;
    }
    if (t.corner[0] == t.corner[1] || t.corner[1] == t.corner[2] || t.corner[2] == t.corner[0])
        return;
    PUSH(r->memory, r->textured.mesh.triangles, t);
    PUSH(r->memory, r->textured.faces, f);
}

bool add_polygon(reading *r, location where, uint32_t shading, uint32_t group) {
    uint32_t count = r->polygon.count;
    if (r->textured.faces.count + count > MOST_TRIANGLES + 2)
        return FAIL(r->error, where, "it has over %d triangles; decimate it", MOST_TRIANGLES);
    if (count == 3) add_triangle(r, (triangle){{0, 1, 2}}, shading, group);
    if (count > 3) {
        arena scratch = {0};
        vec_list rim = {NEW(&scratch, vec, count), count, 0};
        for (uint32_t i = 0; i < count; i++)
            rim.at[i] = r->textured.mesh.points.at[r->polygon.at[i].point];
        const triangle *cuts = cut_polygon(&scratch, rim);
        for (uint32_t i = 0; i < count - 2; i++) add_triangle(r, cuts[i], shading, group);
        arena_free(&scratch);
    }
    r->polygon.count = 0;
    return true;
}

uint32_t add_image(reading *r, const char *name, bytes file) {
    if (!make_portable(r->memory, &file)) {
        warn_at(in_file(r->path),
                "left out the texture '%s'; save it as PNG, JPEG or WebP, at most %d pixels a side",
                name, LARGEST_IMAGE_SIDE);
        return KN_NONE;
    }
    PUSH(r->memory, r->textured.images, file);
    return r->textured.images.count - 1;
}

uint32_t add_image_file(reading *r, const char *from, const char *written) {
    uint32_t *known =
        table_slot(&r->scratch, &r->image_of_name, hash_bytes(0, written, strlen(written)));
    if (*known != NO_INDEX) return *known - 1;
    const char *path = find_companion(&r->scratch, from, written);
    bytes file;
    fault refusal;
    *known = 0;
    if (!path)
        warn_at(in_file(from), "the texture '%s' is missing; put it beside this file", written);
    else if (!read_file(r->memory, path, LARGEST_IMAGE_FILE, &file, &refusal))
        warn_at(in_file(from), "left out a texture: %s", refusal.message);
    else *known = add_image(r, written, file) + 1;
    return *known - 1;
}

static surface_reader *reader_for(const char *path) {
    static const struct {
        const char *extension;
        surface_reader *read;
    } readers[] = {{".obj", read_obj},         {".ply", read_ply},        {".off", read_off},
                   {".gltf", read_asset_file}, {".glb", read_asset_file}, {".fbx", read_asset_file},
                   {".stl", read_asset_file}};
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        if (has_extension(path, readers[i].extension)) return readers[i].read;
    return is_tets_file(path) ? read_tet_boundary : NULL;
}

bool is_mesh_file(const char *path) {
    return reader_for(path) != NULL;
}

static bool finish(reading *r) {
    textured_mesh *textured = &r->textured;
    if (textured->shadings.count > MOST_SHADINGS) /* the readers stop at one more */
        return FAIL(r->error, in_file(r->path), "it has over %d materials; merge some",
                    MOST_SHADINGS);
    bool is_choosy = r->parts.only || r->parts.left_out_count;
    if (is_choosy && !*r->parts_seen)
        return FAIL(r->error, in_file(r->path), "it has no named parts; leave out %s",
                    r->parts.only ? "part" : "without");
    for (uint32_t i = 0; i < r->parts.left_out_count; i++)
        if (!r->has_left_out[i])
            return FAIL(r->error, in_file(r->path),
                        "it has no part '%s' to leave out; use one of%s", r->parts.left_out[i],
                        r->parts_seen);
    if (r->parts.left_out_count && !textured->faces.count)
        return FAIL(r->error, in_file(r->path), "no faces are left; name fewer parts in without");
    if (r->parts.only && !textured->faces.count)
        return FAIL(r->error, in_file(r->path), "it has no part '%s' with faces; use one of%s",
                    r->parts.only, r->parts_seen);
    if (!textured->faces.count)
        return FAIL(r->error, in_file(r->path),
                    textured->mesh.points.count
                        ? "it has no faces; export a mesh, not points or curves"
                        : "it has no faces, and no points either; export the mesh again");
    if (is_choosy) mesh_compact(&textured->mesh);
    for (uint32_t i = 0; i < textured->shadings.count && !textured->has_uvs; i++)
        for (int map = 0; map <= KN_MAP_EMISSION; map++)
            textured->shadings.at[i].maps[map].image = KN_NONE;
    return true;
}

static bool check_rig_name(const char *path, fault *error) {
    return has_extension(path, ".gltf") || has_extension(path, ".glb") ||
           has_extension(path, ".fbx") ||
           FAIL(error, in_file(path),
                "this kind of file holds no animation; give a .gltf, .glb or .fbx file");
}

bool read_rigged_surface(arena *memory, const char *path, part_choice parts,
                         textured_mesh *textured, rig *its_rig, fault *error) {
    surface_reader *reader = reader_for(path);
    if (!reader)
        return FAIL(error, in_file(path),
                    "this is no surface mesh by its name; give a .obj, .gltf, .glb, .fbx, .stl, "
                    ".ply or .off file, or read tets with kn.tets");
    if (its_rig && !check_rig_name(path, error)) return false;
    progress_show("reading a mesh", 0);
    reading r = {.memory = memory, .path = path, .parts = parts, .error = error, .rig = its_rig};
    r.has_left_out = NEW(&r.scratch, uint8_t, parts.left_out_count);
    r.textured.file = (file_facts){diagonal(all(1)), 1};
    bool is_read = reader(&r) && finish(&r);
    arena_free(&r.scratch);
    *textured = r.textured;
    return is_read;
}

bool read_surface(arena *memory, const char *path, const char *part, textured_mesh *textured,
                  fault *error) {
    return read_rigged_surface(memory, path, (part_choice){part}, textured, NULL, error);
}

bool read_clips_file(arena *memory, const char *path, rig *its_rig, fault *error) {
    reading r = {
        .memory = memory, .path = path, .error = error, .rig = its_rig, .wants_only_clips = true};
    bool is_read = check_rig_name(path, error) && read_asset_file(&r);
    arena_free(&r.scratch);
    return is_read;
}
