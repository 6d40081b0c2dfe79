/* The <DataArray> of VTK's XML files: as text, in base 64 or raw, in place or appended, and
 * compressed or not. */
#ifndef GEOMETRY_READ_VTU_ARRAY_H
#define GEOMETRY_READ_VTU_ARRAY_H

#include "base/xml.h"
#include "geometry/read/scanner.h"

/* How one file stores its arrays. */
typedef struct vtu_storage {
    const char *path;
    fault *error;
    encoding byte_order;
    value_type header;                   /* of the sizes that come before binary data */
    const struct compressor *compressor; /* null for none */
    bytes appended;
    bool is_appended_raw;
    size_t unpacked; /* bytes so far */
} vtu_storage;

/* Cuts appended data, which need not be XML, off the end of a file. Gives the XML that is left. */
bytes cut_appended_data(arena *memory, bytes file, vtu_storage *storage);

/* From the attributes of <VTKFile> and <AppendedData>. */
bool read_vtu_storage(const xmlNode *root, vtu_storage *storage);

/* Gives a scanner at the first of an array's `count` values, and their type. */
bool open_vtu_array(arena *memory, vtu_storage *storage, const xmlNode *array, int64_t count,
                    scanner *values, value_type *type);

#endif
