#include "output/gltf/document.h"

#include "base/quote.h"

#include "base/image.h"
#include "knead.h"

#include <stdlib.h>

enum { GL_UNSIGNED_SHORT = 5123, GL_UNSIGNED_INT = 5125, GL_FLOAT = 5126 };
enum { FOR_VERTICES = 34962, FOR_INDICES = 34963 };

static FILE *open_text(bytes *text) {
    FILE *stream = open_memstream(&text->at, &text->size);
    if (!stream) run_out_of_memory();
    return stream;
}

static void close_text(FILE *stream) {
    if (ferror(stream) || fclose(stream) != 0) run_out_of_memory();
}

void open_document(document *d, arena *memory) {
    *d = (document){.memory = memory};
    for (int i = 0; i < LIST_COUNT; i++) d->lists[i].stream = open_text(&d->lists[i].text);
}

FILE *add_object(document *d, gltf_list list) {
    if (d->lists[list].count++) fputc(',', d->lists[list].stream);
    return d->lists[list].stream;
}

void put_numbers(FILE *out, const char *key, const float *numbers, int count) {
    fprintf(out, "\"%s\":[", key);
    for (int i = 0; i < count; i++)
        fprintf(out, i ? ",%.9g" : "%.9g", isfinite(numbers[i]) ? numbers[i] : 0);
    fputc(']', out);
}

static size_t padding_for(size_t size) {
    return -size % 4;
}

static uint32_t add_view(document *d, const void *data, size_t size, int target) {
    FILE *out = add_object(d, VIEWS);
    fprintf(out, "{\"buffer\":0,\"byteOffset\":%llu,\"byteLength\":%zu",
            (unsigned long long)d->data_size, size);
    fprintf(out, target ? ",\"target\":%d}" : "}", target);
    PUSH(d->memory, d->views, (bytes){(char *)data, size});
    d->data_size += size + padding_for(size);
    return last_index(d, VIEWS);
}

static void put_range(FILE *out, const float *data, uint64_t count, int width) {
    float low[4] = {0}, high[4] = {0};
    for (int k = 0; k < width; k++) low[k] = high[k] = data[k];
    for (uint64_t i = 0; i < count * width; i++) {
        low[i % width] = fminf(low[i % width], data[i]);
        high[i % width] = fmaxf(high[i % width], data[i]);
    }
    put_numbers(out, "min", low, width);
    fputc(',', out);
    put_numbers(out, "max", high, width);
    fputc(',', out);
}

uint32_t add_accessor(document *d, gltf_data kind, const void *data, uint64_t count) {
    static const char *const shapes[] = {"", "SCALAR", "VEC2", "VEC3", "VEC4", [16] = "MAT4"};
    static const struct {
        int type, width, target;
    } layouts[] = {[PLACES] = {GL_FLOAT, 3, FOR_VERTICES},
                   [DIRECTIONS] = {GL_FLOAT, 3, FOR_VERTICES},
                   [UVS] = {GL_FLOAT, 2, FOR_VERTICES},
                   [COLORS] = {GL_UNSIGNED_SHORT, 4, FOR_VERTICES},
                   [JOINTS] = {GL_UNSIGNED_SHORT, 4, FOR_VERTICES},
                   [JOINT_WEIGHTS] = {GL_FLOAT, 4, FOR_VERTICES},
                   [INDICES] = {GL_UNSIGNED_INT, 1, FOR_INDICES},
                   [TIMES] = {GL_FLOAT, 1, 0},
                   [VECTORS] = {GL_FLOAT, 3, 0},
                   [ROTATIONS] = {GL_FLOAT, 4, 0},
                   [MORPH_WEIGHTS] = {GL_FLOAT, 1, 0},
                   [MATRICES] = {GL_FLOAT, 16, 0}};
    int width = layouts[kind].width, size = layouts[kind].type == GL_UNSIGNED_SHORT ? 2 : 4;
    FILE *out = add_object(d, ACCESSORS);
    fputs(kind == COLORS ? "{\"normalized\":true," : "{", out);
    fprintf(out, "\"bufferView\":%u,",
            add_view(d, data, count * width * size, layouts[kind].target));
    if (kind == PLACES || kind == TIMES) put_range(out, data, count, width);
    fprintf(out, "\"componentType\":%d,\"type\":\"%s\",\"count\":%llu}", layouts[kind].type,
            shapes[width], (unsigned long long)count);
    return last_index(d, ACCESSORS);
}

uint32_t embed_image(document *d, const void *file, size_t size) {
    const char *format = portable_format(file, size);
    fprintf(add_object(d, IMAGES), "{\"bufferView\":%u,\"mimeType\":\"image/%s\"}",
            add_view(d, file, size, 0), format ? format : "png");
    return last_index(d, IMAGES);
}

static void join_lists(document *d, FILE *out) {
    static const char *const keys[] = {"nodes",    "meshes", "skins",     "materials",  "textures",
                                       "samplers", "images", "accessors", "bufferViews"};
    fputs("{\"asset\":{\"version\":\"2.0\",\"generator\":\"Knead " KN_VERSION
          "\"},\"scene\":0,\"scenes\":[{\"nodes\":[",
          out);
    for (uint32_t i = 0; i < d->roots.count; i++) fprintf(out, i ? ",%u" : "%u", d->roots.at[i]);
    fprintf(out, "]}],\"buffers\":[{\"byteLength\":%llu}]", (unsigned long long)d->data_size);
    for (int i = 0; i < LIST_COUNT; i++) close_text(d->lists[i].stream);
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (d->lists[i].count) fprintf(out, ",\"%s\":[%s]", keys[i], d->lists[i].text.at);
    if (d->lists[CHANNELS].count) {
        fputs(",\"animations\":[{\"name\":", out);
        quote_json(out, d->clip_name ? d->clip_name : "run");
        fprintf(out, ",\"samplers\":[%s],\"channels\":[%s]}]", d->lists[CURVES].text.at,
                d->lists[CHANNELS].text.at);
    }
    fputc('}', out);
    for (int i = 0; i < LIST_COUNT; i++) free(d->lists[i].text.at);
}

static void put_chunk_header(FILE *out, uint64_t size, const char kind[4]) {
    fwrite(&(uint32_t){(uint32_t)size}, 4, 1, out);
    fwrite(kind, 4, 1, out);
}

bool close_document(document *d, FILE *out) {
    bytes json;
    FILE *text = open_text(&json);
    join_lists(d, text);
    close_text(text);
    uint64_t json_size = json.size + padding_for(json.size), size = 28 + json_size + d->data_size;
    if (size <= UINT32_MAX) {
        fputs("glTF", out);
        fwrite((uint32_t[]){2, (uint32_t)size}, 4, 2, out);
        put_chunk_header(out, json_size, "JSON");
        fprintf(out, "%s%*s", json.at, (int)padding_for(json.size), "");
        put_chunk_header(out, d->data_size, "BIN");
        for (uint32_t i = 0; i < d->views.count; i++) {
            fwrite(d->views.at[i].at, 1, d->views.at[i].size, out);
            fwrite("\0\0", 1, padding_for(d->views.at[i].size), out);
        }
    }
    free(json.at);
    return size <= UINT32_MAX;
}
