#include "support/drafts.h"

#include "support/pack.h"

#include <string.h>

static const char *write_quoted(const char *name, char *text) {
    for (char *c = text; (c = strchr(c, '\'')) != NULL;) *c = '"';
    return write_text(name, text);
}

static const char *listed(const char *list, const char *item, const char *fields) {
    return TEXT("%s%s{%s%s%s}", list ? list : "", list ? "," : "", item, *fields ? "," : "",
                fields);
}

int add_view(gltf_draft *d, bytes data, const char *fields) {
    size_t offset = (d->data.size + 3) / 4 * 4;
    char *all_data = NEW(bench_memory, char, offset + data.size);
    if (d->data.size) memcpy(all_data, d->data.at, d->data.size);
    memcpy(all_data + offset, data.at, data.size);
    d->data = (bytes){all_data, offset + data.size};
    d->views = listed(
        d->views, TEXT("'buffer':0,'byteOffset':%zu,'byteLength':%zu", offset, data.size), fields);
    return d->view_count++;
}

int add_accessor(gltf_draft *d, const char *type, const char *values, const char *fields) {
    size_t width = *type == 'S'   ? 1
                   : *type == 'M' ? 16
                                  : (size_t)(type[3] - '0'),
           size = *values == 'b'   ? 1
                  : *values == 's' ? 2
                                   : 4;
    int component = *values == 'f' ? 5126 : size == 1 ? 5121 : size == 2 ? 5123 : 5125;
    bytes data = pack(TEXT("<%s>", values));
    const char *item = TEXT("'bufferView':%d,'type':'%s','count':%zu", add_view(d, data, ""), type,
                            data.size / width / size);
    if (!strstr(fields, "componentType")) item = TEXT("%s,'componentType':%d", item, component);
    d->accessors = listed(d->accessors, item, fields);
    return d->accessor_count++;
}

const char *write_gltf(const gltf_draft *d, const char *name, const char *members) {
    write_bytes(TEXT("%s.bin", name), d->data.at, d->data.size);
    const char *accessors = d->accessors ? TEXT("'accessors':[%s],", d->accessors) : "";
    return write_quoted(name, TEXT("{'asset':{'version':'2.0'},%s'bufferViews':[%s],"
                                   "'buffers':[{'uri':'%s.bin','byteLength':%zu}],%s}",
                                   accessors, d->views, name, d->data.size, members));
}

const char *write_fbx(const char *name, const char *settings, const char *objects,
                      const char *connections) {
    return write_quoted(name, TEXT("; FBX 7.4.0 project file\nFBXHeaderExtension: {\n"
                                   "FBXHeaderVersion: 1003\nFBXVersion: 7400\n}\n"
                                   "GlobalSettings: {\nVersion: 1000\nProperties70: {\n%s\n}\n}\n"
                                   "Objects: {\n%s\n}\nConnections: {\n%s\n}\n",
                                   settings, objects, connections));
}

const char *fbx_geometry(int id, const mesh *m) {
    const char *points = "", *corners = "";
    for (uint32_t i = 0; i < m->points.count; i++)
        points = TEXT("%s%s%.9g,%.9g,%.9g", points, i ? "," : "", m->points.at[i].x,
                      m->points.at[i].y, m->points.at[i].z);
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        const uint32_t *t = m->triangles.at[i].corner;
        corners = TEXT("%s%s%u,%u,-%u", corners, i ? "," : "", t[0], t[1], t[2] + 1);
    }
    return TEXT("Geometry: %d, 'Geometry::', 'Mesh' {\nVertices: *%u {\na: %s\n}\n"
                "PolygonVertexIndex: *%u {\na: %s\n}\n}\n",
                id, 3 * m->points.count, points, 3 * m->triangles.count, corners);
}
