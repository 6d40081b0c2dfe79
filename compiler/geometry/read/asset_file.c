/* glTF, FBX and STL: has a child process read and flatten the file, since the libraries for them
 * can crash or hang, and checks what comes back. */
#include "base/child.h"
#include "base/sources.h"
#include "geometry/asset/assimp.h"
#include "geometry/asset/open.h"
#include "geometry/read/flatten.h"
#include "geometry/weld.h"

#include <string.h>

#define LIMITS ((child_limits){40, 6144 * MEGABYTE})

static void send_text(FILE *reply, const char *text) {
    send_array(reply, text, strlen(text) + 1, 1);
}

/* Only those that the shadings use, which are renumbered. */
static void send_images(FILE *reply, reading *r, const asset *a) {
    uint32_t *sent_as = NEW(&r->scratch, uint32_t, a->images.count), sent = 0; /* plus 1 */
    for (uint32_t i = 0; i < r->textured.shadings.count; i++)
        for (int map = 0; map < MAP_KINDS; map++) {
            uint32_t *index = &r->textured.shadings.at[i].maps[map].image;
            if (*index == KN_NONE) continue;
            if (!sent_as[*index]) {
                const asset_image *stored = &a->images.at[*index];
                send_text(reply, *stored->name ? stored->name : "?");
                send_array(reply, stored->embedded, stored->size, 1);
                sent_as[*index] = ++sent;
            }
            *index = sent_as[*index] - 1;
        }
    send_text(reply, "");
}

static void read_as_child(void *context, FILE *reply) {
    reading *r = context;
    asset a = empty_asset(&r->scratch);
    a.wants_clips = r->rig != NULL;
    start_listing_sources();
    bool is_read = open_asset(&a, r->path, !r->wants_only_clips, r->error) && flatten_asset(r, &a);
    send_text(reply, is_read ? "" : r->error->message);
    if (!is_read) return;
    for (uint32_t i = 0; i < listed_sources().count; i++)
        send_text(reply, listed_sources().at[i].path);
    send_text(reply, "");
    for (uint32_t i = 0; i < a.warnings.count; i++) send_text(reply, a.warnings.at[i]);
    send_text(reply, "");
    send_array(reply, r->has_left_out, r->parts.left_out_count, 1);
    send_images(reply, r, &a);
    send_text(reply, r->parts_seen);
    send_array(reply, &r->textured.file, 1, sizeof r->textured.file);
    send_array(reply, (uint8_t[]){r->textured.has_uvs, r->textured.has_paint}, 2, 1);
    SEND_LIST(reply, r->textured.mesh.points);
    SEND_LIST(reply, r->textured.mesh.triangles);
    SEND_LIST(reply, r->textured.faces);
    SEND_LIST(reply, r->textured.shadings);
    if (!r->rig) return;
#define SEND(list) SEND_LIST(reply, list);
    RIG_LISTS(r->rig, SEND)
}

static const char *receive_text(arena *memory, bytes *reply) {
    uint32_t size;
    const char *text = receive_array(memory, reply, &size, 1);
    return text && size > 0 && !text[size - 1] ? text : NULL;
}

static void receive_warnings(reading *r, bytes *reply) {
    for (const char *text; (text = receive_text(&r->scratch, reply)) != NULL && *text;)
        warn_at(in_file(r->path), "%s", text);
}

/* By image that was sent: the mesh's own. */
static index_list receive_images(reading *r, bytes *reply) {
    index_list added = {0};
    for (const char *name; (name = receive_text(&r->scratch, reply)) != NULL && *name;) {
        uint32_t size = 0;
        char *file = receive_array(r->memory, reply, &size, 1);
        PUSH(&r->scratch, added,
             file && size ? add_image(r, name, (bytes){file, size})
                          : add_image_file(r, r->path, name));
    }
    return added;
}

static void renumber_images(reading *r, index_list added) {
    for (uint32_t i = 0; i < r->textured.shadings.count; i++)
        for (int map = 0; map <= KN_MAP_EMISSION; map++) {
            uint32_t *index = &r->textured.shadings.at[i].maps[map].image;
            *index = *index < added.count ? added.at[*index] : KN_NONE;
        }
}

/* Files that the child read, such as a glTF's buffers, are sources too. */
static void receive_sources(reading *r, bytes *reply) {
    for (const char *path; (path = receive_text(&r->scratch, reply)) != NULL && *path;) {
        bytes file;
        fault unused;
        if (strcmp(path, r->path) != 0 &&
            read_file(&r->scratch, path, LARGEST_MESH_FILE, &file, &unused))
            arena_release(&r->scratch, file.at);
    }
}

static bool receive_rig(reading *r, bytes *reply) {
    bool is_whole = true;
#define RECEIVE(list) is_whole &= RECEIVE_LIST(r->memory, reply, list) != NULL;
    RIG_LISTS(r->rig, RECEIVE)
    for (uint32_t i = 0; i < 3 * r->textured.faces.count; i++) {
        uint32_t index = r->textured.faces.at[i / 3].corner[i % 3].binding;
        is_whole &= index > 0 && index < r->rig->bindings.count;
    }
    return is_whole && is_sound_rig(r->rig);
}

static bool receive_textured_mesh(reading *r, bytes *reply) {
    textured_mesh *textured = &r->textured;
    uint32_t count = 0;
    receive_sources(r, reply);
    receive_warnings(r, reply);
    r->has_left_out = receive_array(&r->scratch, reply, &count, 1);
    if (count != r->parts.left_out_count || (count && !r->has_left_out)) return false;
    index_list images = receive_images(r, reply);
    const char *parts = receive_text(&r->scratch, reply);
    const file_facts *facts = receive_array(&r->scratch, reply, &count, sizeof *facts);
    if (!facts || count != 1) return false;
    textured->file = *facts;
    textured->file.clip_names[sizeof facts->clip_names - 1] = 0;
    const uint8_t *has = receive_array(&r->scratch, reply, &count, 1);
    if (!parts || !has || count != 2 || !RECEIVE_LIST(r->memory, reply, textured->mesh.points) ||
        !RECEIVE_LIST(r->memory, reply, textured->mesh.triangles) ||
        !RECEIVE_LIST(r->memory, reply, textured->faces) ||
        !RECEIVE_LIST(r->memory, reply, textured->shadings) ||
        textured->faces.count != textured->mesh.triangles.count)
        return false;
    snprintf(r->parts_seen, sizeof r->parts_seen, "%s", parts);
    textured->has_uvs = has[0];
    textured->has_paint = has[1];
    for (uint32_t i = 0; i < textured->faces.count; i++)
        for (int k = 0; k < 3; k++)
            if (textured->mesh.triangles.at[i].corner[k] >= textured->mesh.points.count ||
                textured->faces.at[i].shading + 1 > textured->shadings.count)
                return false;
    renumber_images(r, images);
    return !r->rig || receive_rig(r, reply);
}

/* Assimp gives an FBX or an STL three points for each triangle. */
static void merge_equal_points(reading *r) {
    mesh *m = &r->textured.mesh;
    const uint32_t *first = weld_points(&r->scratch, m->points, 1e-12);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        const uint32_t *corner = m->triangles.at[i].corner;
        triangle t = {{first[corner[0]], first[corner[1]], first[corner[2]]}};
        if (t.corner[0] == t.corner[1] || t.corner[1] == t.corner[2] || t.corner[2] == t.corner[0])
            continue;
        m->triangles.at[kept] = t;
        r->textured.faces.at[kept++] = r->textured.faces.at[i];
    }
    r->textured.faces.count = m->triangles.count = kept;
    mesh_compact(m);
}

/* Gives the usual errors for a file that is missing or too large, before any slow work. */
static bool check_file(reading *r) {
    bytes file;
    if (!read_file(&r->scratch, r->path, LARGEST_MESH_FILE, &file, r->error)) return false;
    bool is_huge = has_extension(r->path, ".stl") &&
                   file.size > STL_HEADER + (size_t)STL_TRIANGLE * MOST_TRIANGLES &&
                   memchr(file.at, 0, STL_HEADER + STL_TRIANGLE);
    if (has_extension(r->path, ".stl") && strlen(file.at) == file.size &&
        strstr(file.at, "facet") && !strstr(file.at, "endsolid"))
        warn_at(in_file(r->path), "it has no endsolid, and may be cut short");
    arena_release(&r->scratch, file.at);
    return !is_huge || FAIL(r->error, in_file(r->path), "it has over %d triangles; decimate it",
                            MOST_TRIANGLES);
}

bool read_asset_file(reading *r) {
    bytes reply;
    if (!check_file(r)) return false;
    const char *problem = run_in_child(&r->scratch, read_as_child, r, LIMITS, &reply)
                              ? receive_text(&r->scratch, &reply)
                              : NULL;
    if (problem && *problem) return FAIL(r->error, NOWHERE, "%s", problem);
    if (!problem || !receive_textured_mesh(r, &reply))
        return FAIL(r->error, in_file(r->path),
                    "it is damaged, or takes over %.0f s or %zu MB to read; export it again",
                    LIMITS.seconds, LIMITS.bytes / MEGABYTE);
    for (uint32_t i = 0; i < r->textured.mesh.points.count; i++)
        if (!check_place(in_file(r->path), r->textured.mesh.points.at[i], r->error)) return false;

    if (r->rig) r->rig->upright = r->textured.file.upright;
    if (r->wants_only_clips) return true;
    if (has_extension(r->path, ".stl") || has_extension(r->path, ".fbx")) merge_equal_points(r);
    return true;
}
