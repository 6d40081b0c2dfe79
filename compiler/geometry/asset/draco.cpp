extern "C" {
#include "geometry/asset/draco.h"
}

#include <draco/compression/decode.h>

static bool copy_attribute(arena *memory, draco::PointAttribute &from, uint32_t vertex_count,
                           draco_attribute *to) {
    uint32_t width = from.num_components();
    *to = {from.unique_id(), width, draco::IsDataTypeIntegral(from.data_type()),
           NEW(memory, float, static_cast<size_t>(vertex_count) * width)};
    from.set_normalized(false);
    for (uint32_t i = 0; i < vertex_count; i++)
        if (!from.ConvertValue(from.mapped_index(draco::PointIndex(i)), static_cast<int8_t>(width),
                               to->values + static_cast<size_t>(i) * width))
            return false;
    return true;
}

bool decode_draco(arena *memory, const char *packed, size_t size, draco_mesh *decoded) {
    draco::DecoderBuffer buffer;
    draco::Mesh mesh;
    buffer.Init(packed, size);
    if (!draco::Decoder().DecodeBufferToGeometry(&buffer, &mesh).ok()) return false;
    *decoded = {mesh.num_points(), mesh.num_faces(), static_cast<uint32_t>(mesh.num_attributes()),
                NEW(memory, uint32_t, 3 * static_cast<size_t>(mesh.num_faces())),
                NEW(memory, draco_attribute, mesh.num_attributes())};
    for (uint32_t i = 0; i < mesh.num_faces(); i++)
        for (size_t k = 0; k < 3; k++)
            decoded->corners[3 * static_cast<size_t>(i) + k] =
                mesh.face(draco::FaceIndex(i))[k].value();
    for (int i = 0; i < mesh.num_attributes(); i++)
        if (!copy_attribute(memory, *mesh.attribute(i), mesh.num_points(), &decoded->attributes[i]))
            return false;
    return true;
}
