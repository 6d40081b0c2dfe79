#include "geometry/asset/gltf_unpack.h"

#include "geometry/asset/companions.h"
#include "geometry/asset/draco.h"

#include <meshoptimizer.h>
#include <string.h>

enum { BYTE = 5120, UNSIGNED_BYTE, SHORT, UNSIGNED_SHORT, UNSIGNED_INT = 5125, FLOAT };

size_t gltf_size(const json_t *object, const char *key, size_t otherwise) {
    const json_t *member = json_object_get(object, key);
    if (!member) return otherwise;
    return json_is_integer(member) && json_integer_value(member) >= 0
               ? (size_t)json_integer_value(member)
               : SIZE_MAX;
}

bool gltf_bytes(const gltf_file *f, const json_t *range, bytes *data) {
    size_t buffer = gltf_size(range, "buffer", SIZE_MAX),
           offset = gltf_size(range, "byteOffset", 0),
           size = gltf_size(range, "byteLength", SIZE_MAX);
    if (buffer >= f->buffers.count || offset >= f->buffers.at[buffer].size ||
        size > f->buffers.at[buffer].size - offset)
        return false;
    *data = (bytes){f->buffers.at[buffer].at + offset, size};
    return true;
}

static const json_t *extension_of_object(const json_t *object, const char *name) {
    return json_object_get(json_object_get(object, "extensions"), name);
}

static bool has_text(const json_t *object, const char *key, const char *text) {
    const char *value = json_string_value(json_object_get(object, key));
    return value && strcmp(value, text) == 0;
}

static void set_size(json_t *object, const char *key, size_t value) {
    json_object_set_new(object, key, json_integer((json_int_t)value));
}

static void point_view_at(gltf_file *f, json_t *view, bytes data) {
    set_size(view, "buffer", f->buffers.count);
    set_size(view, "byteOffset", 0);
    set_size(view, "byteLength", data.size);
    PUSH(f->memory, f->buffers, data);
}

/* ---- meshopt. The library asserts what is checked here ---- */

static bool undo_filter(const json_t *packing, void *data, size_t count, size_t stride) {
    if (has_text(packing, "filter", "OCTAHEDRAL") && stride <= 8)
        meshopt_decodeFilterOct(data, count, stride);
    else if (has_text(packing, "filter", "QUATERNION") && stride == 8)
        meshopt_decodeFilterQuat(data, count, stride);
    else if (has_text(packing, "filter", "EXPONENTIAL"))
        meshopt_decodeFilterExp(data, count, stride);
    else return !json_object_get(packing, "filter") || has_text(packing, "filter", "NONE");
    return true;
}

static bool decode_meshopt(gltf_file *f, const json_t *packing, bytes *plain) {
    size_t count = gltf_size(packing, "count", 0), stride = gltf_size(packing, "byteStride", 0);
    bytes packed;
    if (!gltf_bytes(f, packing, &packed) || stride == 0 || stride > 256 ||
        count > LARGEST_ASSET_FILE / stride)
        return false;
    *plain = (bytes){NEW(f->memory, char, count *stride), count * stride};
    const unsigned char *from = (const unsigned char *)packed.at;
    if (has_text(packing, "mode", "ATTRIBUTES"))
        return stride % 4 == 0 &&
               meshopt_decodeVertexBuffer(plain->at, count, stride, from, packed.size) == 0 &&
               undo_filter(packing, plain->at, count, stride);
    if (stride != 2 && stride != 4) return false;
    if (has_text(packing, "mode", "TRIANGLES"))
        return count % 3 == 0 &&
               meshopt_decodeIndexBuffer(plain->at, count, stride, from, packed.size) == 0;
    return meshopt_decodeIndexSequence(plain->at, count, stride, from, packed.size) == 0;
}

static bool unpack_view(gltf_file *f, json_t *view, size_t index) {
    static const char *const names[] = {"EXT_meshopt_compression", "KHR_meshopt_compression"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const json_t *packing = extension_of_object(view, names[i]);
        bytes plain;
        if (!packing) continue;
        if (!decode_meshopt(f, packing, &plain) && !gltf_bytes(f, view, &plain)) /* its fallback */
            return FAIL(f->error, in_file(f->path),
                        "bufferViews[%zu] is damaged, or is of a later %s than Knead reads; export "
                        "it without compression",
                        index, names[i]);
        point_view_at(f, view, plain);
    }
    return true;
}

/* ---- Draco ---- */

/* Gives the index of a new accessor that is like another, but reads `data`. */
static size_t add_accessor(gltf_file *f, const json_t *like, int component, size_t count,
                           bytes data) {
    json_t *views = json_object_get(f->document, "bufferViews"), *view = json_object(),
           *accessors = json_object_get(f->document, "accessors"), *accessor = json_object();
    point_view_at(f, view, data);
    set_size(accessor, "bufferView", json_array_size(views));
    set_size(accessor, "componentType", (size_t)component);
    set_size(accessor, "count", count);
    json_object_set_new(accessor, "type",
                        like ? json_copy(json_object_get(like, "type")) : json_string("SCALAR"));
    json_array_append_new(views, view);
    json_array_append_new(accessors, accessor);
    return json_array_size(accessors) - 1;
}

static float greatest_normalized(const json_t *accessor) {
    size_t component = gltf_size(accessor, "componentType", FLOAT);
    if (!json_is_true(json_object_get(accessor, "normalized"))) return 1;
    return component == BYTE            ? 127
           : component == UNSIGNED_BYTE ? 255
           : component == SHORT         ? 32767
                                        : 65535;
}

static bool unpack_attribute(gltf_file *f, const draco_mesh *decoded, json_t *attributes,
                             const char *name, size_t id) {
    const json_t *accessor = json_array_get(json_object_get(f->document, "accessors"),
                                            gltf_size(attributes, name, SIZE_MAX));
    for (uint32_t i = 0; i < decoded->attribute_count && accessor; i++) {
        const draco_attribute *a = &decoded->attributes[i];
        if (a->id != id) continue;
        size_t count = (size_t)decoded->vertex_count * a->width;
        float *values = arena_copy(f->memory, a->values, count, sizeof(float));
        float divisor = a->is_whole ? greatest_normalized(accessor) : 1;
        for (size_t k = 0; k < count; k++) values[k] /= divisor;
        set_size(attributes, name,
                 add_accessor(f, accessor, FLOAT, decoded->vertex_count,
                              (bytes){(char *)values, count * sizeof(float)}));
        return true;
    }
    return !accessor;
}

static bool unpack_primitive(gltf_file *f, json_t *primitive) {
    const json_t *packing = extension_of_object(primitive, "KHR_draco_mesh_compression"), *id;
    if (!packing) return true;
    const json_t *view = json_array_get(json_object_get(f->document, "bufferViews"),
                                        gltf_size(packing, "bufferView", SIZE_MAX));
    bytes packed;
    draco_mesh decoded;
    if (!gltf_bytes(f, view, &packed) || !decode_draco(f->memory, packed.at, packed.size, &decoded))
        return false;
    const char *name;
    json_object_foreach(json_object_get(packing, "attributes"), name, id) {
        if (!unpack_attribute(f, &decoded, json_object_get(primitive, "attributes"), name,
                              (size_t)json_integer_value(id)))
            return false;
    }
    size_t count = 3 * (size_t)decoded.triangle_count;
    set_size(primitive, "indices",
             add_accessor(f, NULL, UNSIGNED_INT, count,
                          (bytes){(char *)decoded.corners, count * sizeof(uint32_t)}));
    json_object_del(primitive, "mode"); /* a strip is decoded as triangles */
    return true;
}

bool unpack_gltf(gltf_file *f) {
    size_t i, k;
    json_t *view, *mesh, *primitive;
    json_array_foreach(json_object_get(f->document, "bufferViews"), i, view) {
        if (!unpack_view(f, view, i)) return false;
    }
    json_array_foreach(json_object_get(f->document, "meshes"), i, mesh) {
        json_array_foreach(json_object_get(mesh, "primitives"), k, primitive) {
            if (!unpack_primitive(f, primitive))
                return FAIL(f->error, in_file(f->path),
                            "the Draco data of meshes[%zu].primitives[%zu] is damaged; export it "
                            "again",
                            i, k);
        }
    }
    return true;
}
