#include "geometry/asset/fbx_records.h"

#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "Kaydara FBX Binary  "

enum {
    VERSION_OFFSET = 23,
    FIRST_WIDE_VERSION = 7500, /* whose offsets have 64 bits */
    DEEPEST = 100,
    BEST_DEFLATION = 1032, /* the most that zlib can shrink anything by */
    POOL = 1024            /* records or values in one allocation */
};

typedef struct parser {
    arena *memory;
    char *start, *at, *end;
    size_t offset_size;
    fbx_record *spare_records;
    fbx_value *spare_values;
    uint32_t records_left, values_left;
    LIST(fbx_value) values; /* of the record in hand */
} parser;

bool is_binary_fbx(bytes file) {
    return file.size > VERSION_OFFSET + 4 && memcmp(file.at, MAGIC, sizeof MAGIC) == 0;
}

bool is_text(bytes slice, const char *text) {
    return slice.size == strlen(text) && (!slice.size || memcmp(slice.at, text, slice.size) == 0);
}

static fbx_record *add_record(parser *p, bytes name) {
    if (!p->records_left) p->spare_records = NEW(p->memory, fbx_record, p->records_left = POOL);
    fbx_record *record = &p->spare_records[--p->records_left];
    if (p->values.count > p->values_left) {
        p->values_left = p->values.count + POOL;
        p->spare_values = NEW(p->memory, fbx_value, p->values_left);
    }
    *record = (fbx_record){name, p->spare_values, p->values.count};
    for (uint32_t i = 0; i < p->values.count; i++) *p->spare_values++ = p->values.at[i];
    p->values_left -= p->values.count;
    p->values.count = 0;
    return record;
}

/* ---- Binary ---- */

static bool take(parser *p, uint64_t size, bytes *taken) {
    if (size > (size_t)(p->end - p->at)) return false;
    *taken = (bytes){p->at, size};
    p->at += size;
    return true;
}

static bool take_unsigned(parser *p, size_t size, uint64_t *number) {
    bytes taken;
    *number = 0;
    if (!take(p, size, &taken)) return false;
    memcpy(number, taken.at, size);
    return true;
}

/* 0 if it is no type of number. */
static size_t size_of_type(char type) {
    static const char types[] = "BCYIFLDbcifld", sizes[] = {1, 1, 2, 4, 4, 8, 8, 1, 1, 4, 4, 8, 8};
    const char *found = type ? strchr(types, type) : NULL;
    return found ? (size_t)sizes[found - types] : 0;
}

static fbx_value load_number(char type, const char *at) {
    union {
        uint8_t c;
        int16_t y;
        int32_t i;
        int64_t l;
        float f;
        double d;
    } raw = {0};
    size_t size = size_of_type(type);
    memcpy(&raw, at, size);
    if (type == 'F' || type == 'f') return (fbx_value){'D', .number = raw.f};
    if (type == 'D' || type == 'd') return (fbx_value){'D', .number = raw.d};
    int64_t integer = size == 1 ? raw.c : size == 2 ? raw.y : size == 4 ? raw.i : raw.l;
    return (fbx_value){'L', .integer = integer, .number = (double)integer};
}

static bool take_value(parser *p, fbx_value *v) {
    uint64_t type, count, encoding, size;
    if (!take_unsigned(p, 1, &type)) return false;
    *v = (fbx_value){(char)type};
    if (type == 'S' || type == 'R') return take_unsigned(p, 4, &size) && take(p, size, &v->data);
    if (!size_of_type(v->type)) return false;
    if (type < 'a') {
        if (!take(p, size_of_type(v->type), &v->data)) return false;
        *v = load_number(v->type, v->data.at);
        return true;
    }
    if (!take_unsigned(p, 4, &count) || !take_unsigned(p, 4, &encoding) ||
        !take_unsigned(p, 4, &size))
        return false;
    v->count = (uint32_t)count;
    v->is_deflated = encoding == 1;
    return take(p, size, &v->data);
}

/* A record that ends at 0 closes a list. */
static bool take_records(parser *p, const char *stop, int depth, const fbx_record **link) {
    while (p->at < stop) {
        uint64_t end, count, size, name_size;
        bytes name;
        if (!take_unsigned(p, p->offset_size, &end) || !take_unsigned(p, p->offset_size, &count) ||
            !take_unsigned(p, p->offset_size, &size) || !take_unsigned(p, 1, &name_size))
            return false;
        if (end == 0) return true;
        if (depth == DEEPEST || end > (size_t)(stop - p->start) || !take(p, name_size, &name))
            return false;
        for (fbx_value v; count > 0; count--) {
            if (!take_value(p, &v)) return false;
            PUSH(p->memory, p->values, v);
        }
        fbx_record *record = add_record(p, name);
        if (!take_records(p, p->start + end, depth + 1, &record->child) || p->at > p->start + end)
            return false;
        p->at = p->start + end;
        *link = record;
        link = &record->next;
    }
    return true;
}

/* ---- Text, which a zero ends ---- */

static void skip_gaps(parser *p) {
    for (p->at += strspn(p->at, " \t\r\n,"); *p->at == ';'; p->at += strspn(p->at, " \t\r\n,"))
        p->at += strcspn(p->at, "\n");
}

static bytes next_word(const parser *p) {
    return (bytes){p->at, strcspn(p->at, " \t\r\n,:{}\"")};
}

static bool is_at_name(const parser *p) {
    return *p->at != '"' && p->at[next_word(p).size] == ':';
}

/* What lies between the next `opening` and the `closing` after it. */
static bool take_between(parser *p, char opening, char closing, bytes *taken) {
    char *first = strchr(p->at, opening), *last = first ? strchr(first + 1, closing) : NULL;
    if (!last) return false;
    *taken = (bytes){first + 1, (size_t)(last - first - 1)};
    p->at = last + 1;
    return true;
}

static bool scan_value(parser *p, fbx_value *v) {
    *v = (fbx_value){*p->at == '*' ? 't' : 'S'};
    if (*p->at == '"') return take_between(p, '"', '"', &v->data);
    if (*p->at == '*') return take_between(p, '{', '}', &v->data);
    *v = (fbx_value){'D', .integer = strtoll(p->at, NULL, 10), .number = strtod(p->at, NULL)};
    p->at += next_word(p).size;
    return true;
}

static bool scan_records(parser *p, int depth, const fbx_record **link) {
    for (skip_gaps(p); *p->at && *p->at != '}'; skip_gaps(p)) {
        if (depth == DEEPEST || !is_at_name(p)) return false;
        bytes name = next_word(p);
        p->at += name.size + 1;
        for (skip_gaps(p); !strchr("{}", *p->at) && !is_at_name(p); skip_gaps(p)) {
            fbx_value v;
            if (!scan_value(p, &v)) return false;
            PUSH(p->memory, p->values, v);
        }
        fbx_record *record = add_record(p, name);
        *link = record;
        link = &record->next;
        if (*p->at != '{') continue;
        p->at++;
        if (!scan_records(p, depth + 1, &record->child) || *p->at != '}') return false;
        p->at++;
    }
    return true;
}

const fbx_record *parse_fbx(arena *memory, bytes file, size_t *stop) {
    parser p = {memory, file.at, file.at, file.at + file.size};
    fbx_record *root = add_record(&p, (bytes){0});
    bool is_parsed;
    if (is_binary_fbx(file)) {
        uint64_t version;
        p.at += VERSION_OFFSET;
        take_unsigned(&p, 4, &version);
        p.offset_size = version >= FIRST_WIDE_VERSION ? 8 : 4;
        is_parsed = take_records(&p, p.end, 0, &root->child);
    } else {
        is_parsed = scan_records(&p, 0, &root->child);
    }
    *stop = (size_t)(p.at - p.start);
    return is_parsed ? root : NULL;
}

/* ---- Reading the tree ---- */

const fbx_record *fbx_child(const fbx_record *record, const char *name) {
    const fbx_record *child = record ? record->child : NULL;
    while (child && !is_text(child->name, name)) child = child->next;
    return child;
}

fbx_value fbx_value_at(const fbx_record *record, uint32_t index) {
    return record && index < record->value_count ? record->values[index] : (fbx_value){0};
}

static fbx_array scan_array(arena *memory, bytes text) {
    fbx_array array = {0};
    for (char *at = text.at, *after; at<text.at + text.size; at = after> at ? after : at + 1) {
        double number = strtod(at, &after);
        if (after > at) PUSH(memory, array, number);
    }
    return array;
}

fbx_array read_fbx_array(arena *memory, const fbx_record *record, const char *name) {
    fbx_value v = fbx_value_at(fbx_child(record, name), 0);
    if (v.type == 't') return scan_array(memory, v.data);
    size_t item = size_of_type(v.type), size = item * v.count;
    if (!size || size > INT32_MAX || v.data.size > INT32_MAX ||
        size > v.data.size * (v.is_deflated ? BEST_DEFLATION : 1))
        return (fbx_array){0};
    char *plain = v.is_deflated ? NEW(memory, char, size) : v.data.at;
    if (v.is_deflated &&
        stbi_zlib_decode_buffer(plain, (int)size, v.data.at, (int)v.data.size) != (int)size)
        return (fbx_array){0};
    fbx_array array = {NEW(memory, double, v.count), v.count};
    for (size_t i = 0; i < v.count; i++) array.at[i] = load_number(v.type, plain + i * item).number;
    return array;
}
