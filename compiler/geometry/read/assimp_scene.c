#include "geometry/read/assimp_scene.h"

#include <assimp/GltfMaterial.h>
#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct flattener {
    reading *r;
    const struct aiScene *scene;
    assimp_image_list *images;
    uint32_t *shading_of; /* by material */
    bool is_gltf;
} flattener;

/* ---- Assimp reads through us, so that files are limited, found and decoded as all others are ----
 */

typedef struct open_file {
    struct aiFile calls;
    bytes data;
    size_t at;
} open_file;

static size_t read_part(struct aiFile *calls, char *to, size_t size, size_t count) {
    open_file *file = (open_file *)calls;
    if (size > 0 && count > (file->data.size - file->at) / size)
        count = (file->data.size - file->at) / size;
    if (size * count > 0) memcpy(to, file->data.at + file->at, size * count);
    file->at += size * count;
    return count;
}

static size_t tell_place(struct aiFile *calls) {
    return ((open_file *)calls)->at;
}

static size_t tell_size(struct aiFile *calls) {
    return ((open_file *)calls)->data.size;
}

static enum aiReturn seek(struct aiFile *calls, size_t offset, enum aiOrigin origin) {
    open_file *file = (open_file *)calls;
    offset += origin == aiOrigin_CUR ? file->at : origin == aiOrigin_END ? file->data.size : 0;
    if (offset > file->data.size) return aiReturn_FAILURE;
    file->at = offset;
    return aiReturn_SUCCESS;
}

/* glTF writes a space as %20. */
static const char *unescape(arena *memory, const char *uri) {
    char *plain = arena_print(memory, "%s", uri), *to = plain;
    for (; *uri; uri++) {
        bool is_escape =
            *uri == '%' && isxdigit((unsigned char)uri[1]) && isxdigit((unsigned char)uri[2]);
        *to++ = (char)(is_escape ? strtol((char[]){uri[1], uri[2], 0}, NULL, 16) : *uri);
        if (is_escape) uri += 2;
    }
    *to = '\0';
    return plain;
}

/* Assimp knows a binary STL by its exact size, but some programs pad the end. */
static void trim_binary_stl(bytes *file) {
    uint32_t triangles = 0;
    if (file->size > STL_HEADER)
        memcpy(&triangles, file->at + STL_HEADER - sizeof triangles, sizeof triangles);
    size_t size = STL_HEADER + (size_t)STL_TRIANGLE * triangles;
    if (triangles > 0 && size < file->size) file->size = size;
}

/* Assimp is given a name with no folder, so it asks for companions as the file names them. */
static struct aiFile *open_for_assimp(struct aiFileIO *system, const char *name, const char *mode) {
    reading *r = (reading *)system->UserData;
    bool is_main = strncmp(name, "*.", 2) == 0;
    const char *path = is_main ? r->path : find_companion(&r->scratch, r->path, name);
    if (!path) path = find_companion(&r->scratch, r->path, unescape(&r->scratch, name));
    open_file *file = NEW(&r->scratch, open_file, 1);
    file->calls = (struct aiFile){read_part, NULL, tell_place, tell_size, seek, NULL, NULL};
    if (*mode != 'r' || !path ||
        !read_file(&r->scratch, path, LARGEST_MESH_FILE, &file->data, r->error))
        return NULL;
    if (is_main && !decode_text(&r->scratch, &file->data) && has_extension(path, ".stl"))
        trim_binary_stl(&file->data);
    return &file->calls;
}

static void close_for_assimp(struct aiFileIO *system, struct aiFile *calls) {
    arena_release(&((reading *)system->UserData)->scratch, ((open_file *)calls)->data.at);
}

/* ---- Materials ---- */

static bytes embedded_bytes(const struct aiScene *scene, const char *name) {
    for (unsigned i = 0; i < scene->mNumTextures; i++) {
        const struct aiTexture *texture = scene->mTextures[i];
        bool is_named = *name == '*' ? strtoul(name + 1, NULL, 10) == i
                                     : strcmp(texture->mFilename.data, name) == 0;
        if (is_named && texture->mHeight == 0)
            return (bytes){(char *)texture->pcData, texture->mWidth};
    }
    return (bytes){0};
}

static void read_map(flattener *f, const struct aiMaterial *material, enum aiTextureType type,
                     kn_texture *map) {
    struct aiString path;
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (aiGetMaterialTexture(material, type, 0, &path, NULL, NULL, NULL, NULL, modes, NULL) !=
        aiReturn_SUCCESS)
        return;
    const char *name = f->is_gltf ? unescape(&f->r->scratch, path.data)
                                  : arena_print(&f->r->scratch, "%s", path.data);
    for (map->image = 0; map->image < f->images->count; map->image++)
        if (strcmp(f->images->at[map->image].name, name) == 0) break;
    if (map->image == f->images->count)
        PUSH(&f->r->scratch, *f->images, (assimp_image){name, embedded_bytes(f->scene, name)});
    for (int i = 0; i < 2; i++)
        map->wrap[i] = modes[i] == aiTextureMapMode_Wrap     ? KN_WRAP_REPEAT
                       : modes[i] == aiTextureMapMode_Mirror ? KN_WRAP_MIRROR
                                                             : KN_WRAP_CLAMP;
}

/* The key is one of Assimp's macros, which has three parts. */
static void read_shares(const struct aiMaterial *material, const char *key, unsigned type,
                        unsigned index, float *shares, unsigned count) {
    if (aiGetMaterialFloatArray(material, key, type, index, shares, &count) != aiReturn_SUCCESS)
        return;
    for (unsigned i = 0; i < count; i++) shares[i] = (float)clamp(shares[i], 0, 1);
}

static void read_gltf_extras(flattener *f, const struct aiMaterial *material, kn_shading *shading) {
    struct aiString mode = {0};
    int is_two_sided = 0;
    read_shares(material, AI_MATKEY_METALLIC_FACTOR, &shading->metallic, 1);
    read_shares(material, AI_MATKEY_GLTF_ALPHACUTOFF, &shading->alpha_cutoff, 1);
    read_map(f, material, aiTextureType_UNKNOWN, &shading->maps[KN_MAP_METAL_ROUGH]);
    read_map(f, material, aiTextureType_LIGHTMAP, &shading->maps[KN_MAP_OCCLUSION]);
    aiGetMaterialString(material, AI_MATKEY_GLTF_ALPHAMODE, &mode);
    aiGetMaterialIntegerArray(material, AI_MATKEY_TWOSIDED, &is_two_sided, NULL);
    shading->alpha = strcmp(mode.data, "MASK") == 0    ? KN_ALPHA_MASK
                     : strcmp(mode.data, "BLEND") == 0 ? KN_ALPHA_BLEND
                                                       : KN_ALPHA_OPAQUE;
    shading->is_two_sided = is_two_sided != 0;
}

/* Assimp makes up a material for meshes that have none. In a glTF it is the last. */
static uint32_t add_shading(flattener *f, unsigned index) {
    const struct aiMaterial *material = f->scene->mMaterials[index];
    struct aiString name = {0};
    aiGetMaterialString(material, AI_MATKEY_NAME, &name);
    if (f->is_gltf ? index + 1 == f->scene->mNumMaterials
                   : strcmp(name.data, AI_DEFAULT_MATERIAL_NAME) == 0)
        return NO_INDEX;
    kn_shading shading = plain_shading(name.data);
    read_shares(material, AI_MATKEY_COLOR_DIFFUSE, shading.color, f->is_gltf ? 4 : 3);
    read_shares(material, AI_MATKEY_COLOR_EMISSIVE, shading.emission, 3);
    read_shares(material, AI_MATKEY_ROUGHNESS_FACTOR, &shading.roughness, 1);
    read_map(f, material, aiTextureType_DIFFUSE, &shading.maps[KN_MAP_COLOR]);
    read_map(f, material, aiTextureType_NORMALS, &shading.maps[KN_MAP_NORMAL]);
    read_map(f, material, aiTextureType_EMISSIVE, &shading.maps[KN_MAP_EMISSION]);
    if (f->is_gltf) read_gltf_extras(f, material, &shading);
    PUSH(f->r->memory, f->r->textured.shadings, shading);
    return f->r->textured.shadings.count - 1;
}

/* ---- Meshes ---- */

static vec from_assimp(struct aiVector3D v) {
    return xyz(v.x, v.y, v.z);
}

static vertex_attributes attributes_of(const flattener *f, const struct aiMesh *m,
                                       unsigned vertex) {
    vertex_attributes d = {.paint = {{255, 255, 255, 255}}};
    if (m->mNormals) set_normal(&d, from_assimp(m->mNormals[vertex]));
    if (m->mTextureCoords[0])
        set_uv(&d, m->mTextureCoords[0][vertex].x, m->mTextureCoords[0][vertex].y);
    if (!m->mColors[0]) return d;
    struct aiColor4D c = m->mColors[0][vertex];
    d.paint = to_pixel(
        f->is_gltf ? xyz(to_srgb(c.r), to_srgb(c.g), to_srgb(c.b)) : xyz(c.r, c.g, c.b), c.a);
    return d;
}

static const struct aiNode *find_node(const struct aiNode *node, const char *name) {
    const struct aiNode *found = strcmp(node->mName.data, name) == 0 ? node : NULL;
    for (unsigned i = 0; i < node->mNumChildren && !found; i++)
        found = find_node(node->mChildren[i], name);
    return found;
}

static void move_by(textured_mesh *textured, const struct aiMatrix4x4 *m) {
    transform_textured_mesh(
        textured,
        &(mat){{xyz(m->a1, m->b1, m->c1), xyz(m->a2, m->b2, m->c2), xyz(m->a3, m->b3, m->c3)}},
        xyz(m->a4, m->b4, m->c4));
}

/* A skinned mesh is placed by its skeleton, and not by its own node. */
static void place_mesh(const flattener *f, const struct aiMesh *m, const struct aiNode *node,
                       textured_mesh *textured) {
    const struct aiNode *bone =
        m->mNumBones ? find_node(f->scene->mRootNode, m->mBones[0]->mName.data) : NULL;
    if (bone) move_by(textured, &m->mBones[0]->mOffsetMatrix);
    for (node = bone ? bone : node; node; node = node->mParent)
        move_by(textured, &node->mTransformation);
}

static bool add_mesh(flattener *f, const struct aiMesh *m, const struct aiNode *node) {
    textured_mesh *whole = &f->r->textured;
    if (whole->faces.count + (uint64_t)m->mNumFaces > MOST_TRIANGLES ||
        whole->mesh.points.count + (uint64_t)m->mNumVertices > MOST_POINTS)
        return FAIL(f->r->error, in_file(f->r->path), "it has over %d triangles; decimate it",
                    MOST_TRIANGLES);
    reading part = {.memory = &part.scratch, .error = f->r->error};
    bool is_added = true;
    for (unsigned i = 0; i < m->mNumVertices; i++)
        PUSH(part.memory, part.textured.mesh.points, from_assimp(m->mVertices[i]));
    for (unsigned i = 0; i < m->mNumFaces && is_added; i++) {
        for (unsigned k = 0; k < m->mFaces[i].mNumIndices; k++) {
            unsigned vertex = m->mFaces[i].mIndices[k];
            PUSH(part.memory, part.polygon, (polygon_corner){vertex, attributes_of(f, m, vertex)});
        }
        is_added =
            add_polygon(&part, in_file(f->r->path), f->shading_of[m->mMaterialIndex], BY_ANGLE);
    }
    place_mesh(f, m, node, &part.textured);
    if (part.textured.faces.count) append_mesh(f->r->memory, &whole->mesh, &part.textured.mesh);
    for (uint32_t i = 0; i < part.textured.faces.count; i++)
        PUSH(f->r->memory, whole->faces, part.textured.faces.at[i]);
    whole->has_uvs |= m->mTextureCoords[0] != NULL;
    whole->has_paint |= m->mColors[0] != NULL;
    arena_free(&part.scratch);
    return is_added;
}

static bool add_node(flattener *f, const struct aiNode *node, bool is_wanted) {
    if (!strstr(node->mName.data, "$Assimp") && *node->mName.data != '<')
        is_wanted |= is_wanted_part(f->r, node->mName.data);
    for (unsigned i = 0; i < node->mNumMeshes; i++) {
        const struct aiMesh *m = f->scene->mMeshes[node->mMeshes[i]];
        if ((is_wanted_part(f->r, m->mName.data) || is_wanted) && !add_mesh(f, m, node))
            return false;
    }
    for (unsigned i = 0; i < node->mNumChildren; i++)
        if (!add_node(f, node->mChildren[i], is_wanted)) return false;
    return true;
}

bool flatten_with_assimp(reading *r, assimp_image_list *images) {
    struct aiFileIO system = {open_for_assimp, close_for_assimp, (char *)r};
    const char *name = arena_print(&r->scratch, "*%s", extension_of(r->path));
    flattener f = {r, aiImportFileEx(name, aiProcess_TransformUVCoords, &system), images,
                   .is_gltf = has_extension(r->path, ".gltf") || has_extension(r->path, ".glb")};
    if (!f.scene || !f.scene->mRootNode)
        return FAIL(r->error, in_file(r->path), "it cannot be read as %s (%.300s); export it again",
                    name + 1, aiGetErrorString());
    f.shading_of = NEW(&r->scratch, uint32_t, f.scene->mNumMaterials);
    for (unsigned i = 0; i < f.scene->mNumMaterials; i++)
        f.shading_of[i] = i < MOST_SHADINGS ? add_shading(&f, i) : NO_INDEX;
    return add_node(&f, f.scene->mRootNode, !r->part);
}
