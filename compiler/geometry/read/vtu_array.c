/* Binary data follows its size in bytes. Compressed data follows the count of its blocks, the size
 * of a block, that of the last (or 0 if it is full), and then each block's compressed size. */
#include "geometry/read/vtu_array.h"

#include "base/base64.h"

#include <lz4.h>
#include <lzma.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <zlib.h>

#define MOST_UNPACKED (2047 * MEGABYTE) /* over a file; LZ4 counts in ints */
#define LZMA_MEMORY (256 * MEGABYTE)    /* its highest level needs 65 MB */
#define WHITE_SPACE " \t\r\n"

enum { BEST_COMPRESSION = 8192 }; /* LZMA shrinks zeros about 7,000 times, and the others less */
enum { BLOCK_COUNT, BLOCK_SIZE, LAST_BLOCK_SIZE, BLOCK_FIELDS };

/* Each is true if it fills `to` exactly. */
static bool unpack_zlib(bytes from, bytes to) {
    uLongf size = to.size;
    return uncompress((Bytef *)to.at, &size, (const Bytef *)from.at, from.size) == Z_OK &&
           size == to.size;
}

static bool unpack_lz4(bytes from, bytes to) {
    return LZ4_decompress_safe(from.at, to.at, (int)from.size, (int)to.size) == (int)to.size;
}

static bool unpack_lzma(bytes from, bytes to) {
    size_t read = 0, written = 0;
    return lzma_stream_buffer_decode(&(uint64_t){LZMA_MEMORY}, 0, NULL, (const uint8_t *)from.at,
                                     &read, from.size, (uint8_t *)to.at, &written,
                                     to.size) == LZMA_OK &&
           written == to.size;
}

static const struct compressor {
    const char *name;
    bool (*unpack)(bytes from, bytes to);
} compressors[] = {{"vtkZLibDataCompressor", unpack_zlib},
                   {"vtkLZ4DataCompressor", unpack_lz4},
                   {"vtkLZMADataCompressor", unpack_lzma}};

static bool find_type(const char *name, value_type *type) {
    static const struct {
        const char *name;
        value_type type;
    } types[] = {{"Int8", {SIGNED, 1}},     {"UInt8", {UNSIGNED, 1}},  {"Int16", {SIGNED, 2}},
                 {"UInt16", {UNSIGNED, 2}}, {"Int32", {SIGNED, 4}},    {"UInt32", {UNSIGNED, 4}},
                 {"Int64", {SIGNED, 8}},    {"UInt64", {UNSIGNED, 8}}, {"Float32", {REAL, 4}},
                 {"Float64", {REAL, 8}}};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (strcasecmp(name, types[i].name) != 0) continue;
        *type = types[i].type;
        return true;
    }
    return false;
}

bytes cut_appended_data(arena *memory, bytes file, vtu_storage *storage) {
    char *tag = strstr(file.at, "<AppendedData"), *tag_end = tag ? strchr(tag, '>') : NULL;
    char *mark = tag_end ? tag_end + 1 + strspn(tag_end + 1, WHITE_SPACE) : NULL;
    if (!mark || *mark != '_') return file;
    storage->appended = (bytes){mark + 1, file.size - (size_t)(mark + 1 - file.at)};
    char *xml =
        arena_print(memory, "%.*s</AppendedData></VTKFile>", (int)(mark - file.at), file.at);
    return (bytes){xml, strlen(xml)};
}

bool read_vtu_storage(const xmlNode *root, vtu_storage *storage) {
    location where = place_of(storage->path, root);
    const char *header = attribute(root, "header_type"), *packing = attribute(root, "compressor");
    const xmlNode *appended = find_element(root->children, "AppendedData");
    storage->byte_order =
        strcasecmp(attribute(root, "byte_order"), "BigEndian") ? AS_LITTLE_ENDIAN : AS_BIG_ENDIAN;
    storage->is_appended_raw = appended && !strcasecmp(attribute(appended, "encoding"), "raw");
    if (storage->appended.at && !storage->is_appended_raw)
        storage->appended.size = strcspn(storage->appended.at, "<");
    if (!find_type(*header ? header : "UInt32", &storage->header))
        return FAIL(storage->error, where, "its header_type is '%.40s'; export UInt32 or UInt64",
                    header);
    for (size_t i = 0; i < COUNT_OF(compressors); i++)
        if (strcmp(packing, compressors[i].name) == 0) storage->compressor = &compressors[i];
    return !*packing || storage->compressor ||
           FAIL(storage->error, where,
                "its compressor is '%.40s'; export it with ZLib, LZ4, LZMA or none", packing);
}

/* The bytes of one array, and maybe of those after it. */
typedef struct stream {
    arena *memory;
    vtu_storage *storage;
    location where;
    const char *name;
    bytes base64; /* empty for raw data */
    size_t decoded_letters;
    bytes data;
    size_t used;
} stream;

static bool is_damaged(const stream *s, const char *how) {
    return FAIL(s->storage->error, s->where, "the array '%.40s' %s; export it again", s->name, how);
}

/* Nothing marks where an appended array ends, so only about as much is decoded as is asked for. */
static bool take_bytes(stream *s, size_t size, bytes *taken) {
    while (s->data.size - s->used < size && s->decoded_letters < s->base64.size) {
        s->decoded_letters =
            (size_t)lesser((double)s->base64.size,
                           2 * greater((double)s->decoded_letters, (double)(s->used + size)));
        if (!decode_base64(s->memory, s->base64.at, s->decoded_letters, &s->data))
            return is_damaged(s, "is not base 64");
    }
    if (s->data.size - s->used < size) return is_damaged(s, "is cut short");
    *taken = (bytes){s->data.at + s->used, size};
    s->used += size;
    return true;
}

static scanner scanner_of(const stream *s, bytes data) {
    return (scanner){data.at, data.at + data.size, s->where, s->storage->error,
                     s->storage->byte_order};
}

static bool take_size(stream *s, size_t *size) {
    bytes word;
    double number;
    if (!take_bytes(s, (size_t)s->storage->header.size, &word)) return false;
    scanner header = scanner_of(s, word);
    if (!scan_value(&header, s->storage->header, "a size", &number)) return false;
    if (!(number >= 0 && number <= MOST_UNPACKED))
        return is_damaged(s, "has a size that does not fit the file's header_type and byte_order");
    *size = (size_t)number;
    return true;
}

static bool spend(stream *s, size_t size) {
    s->storage->unpacked += size;
    return s->storage->unpacked <= MOST_UNPACKED ||
           FAIL(s->storage->error, s->where,
                "its arrays unpack to over 2 GB; mesh it more coarsely");
}

static bool take_blocks(stream *s, bytes *data) {
    size_t fields[BLOCK_FIELDS], packed_total = 0;
    for (int i = 0; i < BLOCK_FIELDS; i++)
        if (!take_size(s, &fields[i])) return false;
    LIST(size_t) packed = {0};
    for (size_t i = 0, size; i < fields[BLOCK_COUNT]; i++) {
        if (!take_size(s, &size)) return false;
        PUSH(s->memory, packed, size);
        packed_total += size;
    }
    size_t full = fields[BLOCK_SIZE],
           last = fields[LAST_BLOCK_SIZE] ? fields[LAST_BLOCK_SIZE] : full,
           total = packed.count ? (packed.count - 1) * full + last : 0;
    bytes from;
    if (!take_bytes(s, packed_total, &from)) return false;
    if (total > BEST_COMPRESSION * packed_total) return is_damaged(s, "has damaged sizes");
    if (!spend(s, total)) return false;
    *data = (bytes){NEW(s->memory, char, total + 1), total};
    for (uint32_t i = 0; i < packed.count; from.at += packed.at[i++])
        if (!s->storage->compressor->unpack(
                (bytes){from.at, packed.at[i]},
                (bytes){data->at + i * full, i + 1 < packed.count ? full : last}))
            return is_damaged(s, "has a compressed block that is damaged");
    return true;
}

static bool take_plain(stream *s, bytes *data) {
    size_t size;
    return take_size(s, &size) && take_bytes(s, size, data) && spend(s, size);
}

/* ParaView puts elements of its own before or after it. */
static bytes text_in(const xmlNode *array, int *line) {
    for (const xmlNode *child = array->children; child; child = child->next) {
        bool is_text = child->type == XML_TEXT_NODE || child->type == XML_CDATA_SECTION_NODE;
        if (!is_text || xmlIsBlankNode(child)) continue;
        if (child != array->children) *line = 0; /* lines can no longer be counted from the tag's */
        return (bytes){(char *)child->content, strlen((const char *)child->content)};
    }
    return (bytes){"", 0};
}

static bool find_appended(stream *s, const xmlNode *array) {
    bytes all_data = s->storage->appended;
    char *after;
    const char *written = attribute(array, "offset");
    unsigned long long offset = strtoull(written, &after, 10);
    if (after == written || !all_data.at || offset > all_data.size)
        return is_damaged(s, "has no offset within the file's <AppendedData>");
    *(s->storage->is_appended_raw ? &s->data : &s->base64) =
        (bytes){all_data.at + offset, all_data.size - offset};
    return true;
}

bool open_vtu_array(arena *memory, vtu_storage *storage, const xmlNode *array, int64_t count,
                    scanner *values, value_type *type) {
    const char *format = attribute(array, "format"), *name = attribute(array, "Name");
    stream s = {memory, storage, place_of(storage->path, array), *name ? name : "Points"};
    bool is_appended = !strcasecmp(format, "appended");
    location where = s.where;
    bytes data = text_in(array, &where.line);
    if (!find_type(attribute(array, "type"), type))
        return FAIL(
            storage->error, s.where,
            "the array '%.40s' is of type '%.40s'; export Float32, Float64 or whole numbers",
            s.name, attribute(array, "type"));
    *values = (scanner){data.at, data.at + data.size, where, storage->error, AS_TEXT};
    if (!*format || !strcasecmp(format, "ascii") || count == 0) return true;
    if (!is_appended && strcasecmp(format, "binary") != 0)
        return FAIL(storage->error, s.where,
                    "the array '%.40s' has the format '%.40s'; export ascii, binary or appended",
                    s.name, format);
    if (!is_appended) s.base64 = data;
    if ((is_appended && !find_appended(&s, array)) ||
        !(storage->compressor ? take_blocks(&s, &data) : take_plain(&s, &data)))
        return false;
    *values = scanner_of(&s, data);
    return data.size >= (size_t)count * (size_t)type->size ||
           is_damaged(&s, "has fewer values than its <Piece> counts");
}
