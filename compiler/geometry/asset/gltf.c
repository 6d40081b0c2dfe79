/* tinygltf refuses some files that every viewer opens, such as a .glb that is not padded or a
 * buffer that is longer than it says. So buffers and images are found here, and it gets the rest.
 */
#include "geometry/asset/gltf.h"

#include "base/base64.h"
#include "base/words.h"
#include "geometry/asset/companions.h"
#include "geometry/asset/gltf_scene.h"
#include "geometry/asset/gltf_unpack.h"

#include <stdlib.h>
#include <string.h>

enum { GLB_HEADER = 12, CHUNK_HEADER = 8 }; /* bytes */

/* Those that are honoured, and those that say nothing of a mesh's shape or look. */
static const char KNOWN_EXTENSIONS[] =
    "EXT_mesh_gpu_instancing, EXT_meshopt_compression, EXT_texture_webp, "
    "KHR_draco_mesh_compression, KHR_materials_emissive_strength, "
    "KHR_materials_pbrSpecularGlossiness, KHR_mesh_quantization, KHR_meshopt_compression, "
    "KHR_node_visibility, KHR_texture_transform, EXT_lights_image_based, KHR_lights_punctual, "
    "KHR_materials_variants, KHR_xmp, KHR_xmp_json_ld, MSFT_lod, FB_ngon_encoding";

/* Other formats of image. A texture that has no image but one of these warns for itself. */
static const char IMAGE_EXTENSIONS[] = "KHR_texture_basisu, EXT_texture_avif, MSFT_texture_dds";

static uint32_t word_at(bytes file, size_t offset) {
    uint32_t word;
    memcpy(&word, file.at + offset, sizeof word);
    return word;
}

static bool is_binary(bytes file) {
    return file.size >= GLB_HEADER && memcmp(file.at, "glTF", 4) == 0;
}

/* The next chunk of a type, or as much of it as is there. Padding may or may not be counted. */
static bytes take_chunk(bytes file, size_t *offset, const char type[4]) {
    for (size_t at = *offset; at < *offset + 4 && at + CHUNK_HEADER <= file.size; at++) {
        if (memcmp(file.at + at + 4, type, 4) != 0) continue;
        size_t size = word_at(file, at), room = file.size - at - CHUNK_HEADER;
        bytes chunk = {file.at + at + CHUNK_HEADER, size < room ? size : room};
        *offset = at + CHUNK_HEADER + chunk.size;
        return chunk;
    }
    return (bytes){file.at, 0};
}

static bool parse_json(gltf_file *f, bytes text) {
    json_error_t problem;
    const size_t flags = JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL;
    f->document = json_loadb(text.at, text.size, flags, &problem);
    if (!f->document && json_error_code(&problem) == json_error_invalid_utf8) {
        for (size_t i = 0; i < text.size; i++) /* names, in some older encoding */
            if (text.at[i] & 0x80) text.at[i] = '?';
        f->document = json_loadb(text.at, text.size, flags, &problem);
    }
    return json_is_object(f->document) ||
           FAIL(f->error, in_file(f->path),
                "it cannot be read as %s (line %d of its JSON: %s); export it again",
                extension_of(f->path), f->document ? 1 : problem.line,
                f->document ? "it is a list" : problem.text);
}

static bool is_version_1(const json_t *document) {
    const json_t *version = json_object_get(json_object_get(document, "asset"), "version");
    return json_is_object(json_object_get(document, "meshes")) ||
           (json_is_string(version) && *json_string_value(version) == '1');
}

static bool is_of_looks_alone(const char *extension) {
    return strstr(extension, "_materials_") || strstr(extension, "_texture_") ||
           strstr(extension, "_lights_") || strstr(extension, "_technique");
}

static bool check_extensions(gltf_file *f, asset *a, const char *list, bool is_required) {
    size_t i;
    const json_t *item;
    json_array_foreach(json_object_get(f->document, list), i, item) {
        const char *name = json_string_value(item);
        if (!name || find_word(KNOWN_EXTENSIONS, name) >= 0 ||
            find_word(IMAGE_EXTENSIONS, name) >= 0)
            continue;
        if (is_required && !is_of_looks_alone(name))
            return FAIL(f->error, in_file(f->path),
                        "it needs the extension %.100s, which Knead lacks; export it without that",
                        name);
        add_asset_warning(a, "left out the extension %.100s, so it may look different", name);
    }
    return true;
}

static bool is_data_uri(const char *uri) {
    return strncmp(uri, "data:", 5) == 0;
}

static bool decode_data_uri(arena *memory, const char *uri, bytes *data) {
    const char *start = strstr(uri, ";base64,");
    if (start) start += strlen(";base64,");
    return start && decode_base64(memory, start, strlen(start), data);
}

static bool load_buffer(gltf_file *f, const char *uri, size_t index, bytes *data) {
    if (is_data_uri(uri))
        return decode_data_uri(f->memory, uri, data) ||
               FAIL(f->error, in_file(f->path), "buffers[%zu] is not in base 64; export it again",
                    index);
    const char *name = companion_name(f->memory, f->path, uri),
               *path = find_companion(f->memory, f->path, name);
    if (!path)
        return FAIL(f->error, in_file(f->path),
                    "its buffer '%.300s' is missing; put it beside this file", name);
    return read_file(f->memory, path, LARGEST_ASSET_FILE, data, f->error);
}

/* With no URI, the first is a .glb's own chunk. Any other stands for compressed data. */
static bool load_buffers(gltf_file *f, bytes chunk) {
    size_t i;
    const json_t *buffer;
    json_array_foreach(json_object_get(f->document, "buffers"), i, buffer) {
        const char *uri = json_string_value(json_object_get(buffer, "uri"));
        const json_t *packing =
            json_object_get(json_object_get(buffer, "extensions"), "EXT_meshopt_compression");
        bytes data = i == 0 && !uri ? chunk : (bytes){0};
        if (uri && !json_is_true(json_object_get(packing, "fallback")) &&
            !load_buffer(f, uri, i, &data))
            return false;
        PUSH(f->memory, f->buffers, data);
    }
    return true;
}

/* One that is embedded but damaged gets a byte, and is refused when it is used. */
static void list_images(gltf_file *f, asset *a) {
    size_t i;
    const json_t *item;
    json_array_foreach(json_object_get(f->document, "images"), i, item) {
        const char *uri = json_string_value(json_object_get(item, "uri")),
                   *name = json_string_value(json_object_get(item, "name"));
        if (uri && !is_data_uri(uri)) {
            PUSH(a->memory, a->images, (asset_image){companion_name(a->memory, f->path, uri)});
            continue;
        }
        const json_t *view = json_array_get(json_object_get(f->document, "bufferViews"),
                                            gltf_size(item, "bufferView", SIZE_MAX));
        bytes data;
        if (!(uri ? decode_data_uri(a->memory, uri, &data) : gltf_bytes(f, view, &data)) ||
            !data.size)
            data = (bytes){"", 1};
        PUSH(a->memory, a->images,
             (asset_image){name && *name ? arena_print(a->memory, "%s", name)
                                         : arena_print(a->memory, "images[%zu]", i),
                           data.at, data.size});
    }
}

static bool read_document(gltf_file *f, asset *a, bytes chunk) {
    if (!check_extensions(f, a, "extensionsRequired", true) ||
        !check_extensions(f, a, "extensionsUsed", false) || !load_buffers(f, chunk) ||
        !unpack_gltf(f))
        return false;
    list_images(f, a);
    static const char *const withheld[] = {"buffers", "images", "cameras", "extensions"};
    for (size_t i = 0; i < COUNT_OF(withheld); i++) json_object_del(f->document, withheld[i]);
    gltf_buffer *buffers = NEW(f->memory, gltf_buffer, f->buffers.count);
    for (uint32_t i = 0; i < f->buffers.count; i++)
        buffers[i] = (gltf_buffer){f->buffers.at[i].at, f->buffers.at[i].size};
    char *text = json_dumps(f->document, JSON_COMPACT);
    if (!text) run_out_of_memory();
    const char *problem = read_gltf_scene(a, text, buffers, f->buffers.count);
    free(text);
    return !problem || FAIL(f->error, in_file(f->path), "%.400s; export it again", problem);
}

gltf_outcome read_gltf(asset *a, const char *path, fault *error) {
    gltf_file f = {a->memory, path, .error = error};
    bytes file, text, chunk = {0};
    if (!read_file(a->memory, path, LARGEST_ASSET_FILE, &file, error)) return GLTF_REFUSED;
    if (is_binary(file)) {
        if (word_at(file, 4) == 1) return GLTF_IS_VERSION_1;
        size_t offset = GLB_HEADER;
        text = take_chunk(file, &offset, "JSON");
        chunk = take_chunk(file, &offset, "BIN");
    } else {
        text = file;
        decode_text(a->memory, &text);
    }
    gltf_outcome outcome = GLTF_REFUSED;
    if (parse_json(&f, text)) {
        if (is_version_1(f.document)) outcome = GLTF_IS_VERSION_1;
        else if (read_document(&f, a, chunk)) outcome = GLTF_READ;
    }
    json_decref(f.document);
    return outcome;
}
