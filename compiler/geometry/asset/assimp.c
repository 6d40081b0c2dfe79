#include "geometry/asset/assimp.h"

#include "base/vec.h"
#include "geometry/asset/companions.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <stdlib.h>
#include <string.h>

typedef struct importer {
    asset *a;
    const char *path;
    fault *error;
    const struct aiScene *scene;
    uint32_t *material_of; /* by Assimp's material */
    asset_part *parts;     /* by Assimp's mesh */
} importer;

/* ---- Assimp reads through us, so that files are limited, found and decoded as all others are ----
 */

typedef struct open_file {
    struct aiFile calls;
    bytes data;
    size_t at;
} open_file;

/* Assimp makes up names such as <STL_BINARY>. */
static const char *given_name(const struct aiString *name) {
    return *name->data == '<' ? "" : name->data;
}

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
    importer *im = (importer *)system->UserData;
    arena *memory = im->a->memory;
    bool is_main = strncmp(name, "*.", 2) == 0;
    const char *path =
        is_main ? im->path
                : find_companion(memory, im->path, companion_name(memory, im->path, name));
    open_file *file = NEW(memory, open_file, 1);
    file->calls = (struct aiFile){read_part, NULL, tell_place, tell_size, seek, NULL, NULL};
    if (*mode != 'r' || !path ||
        !read_file(memory, path, LARGEST_ASSET_FILE, &file->data, im->error))
        return NULL;
    if (is_main && !decode_text(memory, &file->data) && has_extension(path, ".stl"))
        trim_binary_stl(&file->data);
    return &file->calls;
}

static void close_for_assimp(struct aiFileIO *system, struct aiFile *calls) {
    arena_release(((importer *)system->UserData)->a->memory, ((open_file *)calls)->data.at);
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

static uint32_t image_named(importer *im, const char *written) {
    asset *a = im->a;
    bytes embedded = embedded_bytes(im->scene, written);
    const char *name = companion_name(a->memory, im->path, written);
    for (uint32_t i = 0; i < a->images.count; i++)
        if (strcmp(a->images.at[i].name, name) == 0) return i;
    PUSH(a->memory, a->images, (asset_image){name, embedded.at, embedded.size});
    return a->images.count - 1;
}

static void read_map(importer *im, const struct aiMaterial *from, enum aiTextureType type,
                     asset_material *to, kn_map map) {
    struct aiString path;
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (aiGetMaterialTexture(from, type, 0, &path, NULL, &to->uv_sources[map].set, NULL, NULL,
                             modes, NULL) != aiReturn_SUCCESS)
        return;
    to->shading.maps[map].image = image_named(im, path.data);
    for (int i = 0; i < 2; i++)
        to->shading.maps[map].wrap[i] = modes[i] == aiTextureMapMode_Wrap     ? KN_WRAP_REPEAT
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

/* Assimp makes up a material for meshes that have none, as all of an STL's do. */
static uint32_t add_material(importer *im, const struct aiMaterial *from) {
    struct aiString name = {0};
    aiGetMaterialString(from, AI_MATKEY_NAME, &name);
    if (strcmp(name.data, AI_DEFAULT_MATERIAL_NAME) == 0 || has_extension(im->path, ".stl"))
        return NO_INDEX;
    asset_material *to = add_asset_material(im->a, name.data);
    read_shares(from, AI_MATKEY_COLOR_DIFFUSE, to->shading.color, 3);
    read_shares(from, AI_MATKEY_COLOR_EMISSIVE, to->shading.emission, 3);
    read_shares(from, AI_MATKEY_ROUGHNESS_FACTOR, &to->shading.roughness, 1);
    read_map(im, from, aiTextureType_DIFFUSE, to, KN_MAP_COLOR);
    read_map(im, from, aiTextureType_NORMALS, to, KN_MAP_NORMAL);
    read_map(im, from, aiTextureType_EMISSIVE, to, KN_MAP_EMISSION);
    return im->a->materials.count - 1;
}

/* ---- Meshes ---- */

static numbers rows_of(const void *values, const struct aiMesh *m, uint32_t width) {
    return (numbers){values, values ? m->mNumVertices : 0, width};
}

static void store_matrix(const struct aiMatrix4x4 *m, float *columns) {
    const float rows[4][4] = {{m->a1, m->a2, m->a3, m->a4},
                              {m->b1, m->b2, m->b3, m->b4},
                              {m->c1, m->c2, m->c3, m->c4},
                              {0, 0, 0, 1}};
    for (int i = 0; i < 16; i++) columns[i] = rows[i % 4][i / 4];
}

static void read_faces(arena *memory, const struct aiMesh *m, asset_primitive *p) {
    index_list corners = {0};
    uint32_t *sizes = NEW(memory, uint32_t, m->mNumFaces);
    for (unsigned i = 0; i < m->mNumFaces; i++) {
        sizes[i] = m->mFaces[i].mNumIndices;
        for (unsigned k = 0; k < sizes[i]; k++) PUSH(memory, corners, m->mFaces[i].mIndices[k]);
    }
    p->corners = corners.at;
    p->face_sizes = sizes;
    p->face_count = m->mNumFaces;
}

/* Assimp lists weights by bone, and an asset by vertex. */
static void read_weights(arena *memory, const struct aiMesh *m, asset_primitive *p) {
    uint32_t *used = NEW(memory, uint32_t, m->mNumVertices), width = 0;
    for (unsigned b = 0; b < m->mNumBones; b++)
        for (unsigned i = 0; i < m->mBones[b]->mNumWeights; i++)
            if (++used[m->mBones[b]->mWeights[i].mVertexId] > width) width++;
    float *joints = NEW(memory, float, (size_t)width * m->mNumVertices),
          *weights = NEW(memory, float, (size_t)width * m->mNumVertices);
    for (unsigned b = 0; b < m->mNumBones; b++)
        for (unsigned i = 0; i < m->mBones[b]->mNumWeights; i++) {
            struct aiVertexWeight w = m->mBones[b]->mWeights[i];
            size_t slot = (size_t)w.mVertexId * width + --used[w.mVertexId];
            joints[slot] = (float)b;
            weights[slot] = w.mWeight;
        }
    p->joints = rows_of(joints, m, width);
    p->weights = rows_of(weights, m, width);
}

static const asset_skin *read_skin(arena *memory, const struct aiMesh *m) {
    if (!m->mNumBones) return NULL;
    const char **names = NEW(memory, const char *, m->mNumBones);
    for (unsigned b = 0; b < m->mNumBones; b++) names[b] = m->mBones[b]->mName.data;
    asset_skin skin = {.joint_count = m->mNumBones, names};
    return arena_copy(memory, &skin, 1, sizeof skin);
}

/* Assimp gives where a target puts each vertex, and an asset how far it moves it. */
static void read_targets(arena *memory, const struct aiMesh *m, asset_primitive *p) {
    asset_target *targets = NEW(memory, asset_target, m->mNumAnimMeshes);
    for (unsigned t = 0; t < m->mNumAnimMeshes; t++) {
        const struct aiAnimMesh *from = m->mAnimMeshes[t];
        float *places = from->mNumVertices == m->mNumVertices ? (float *)from->mVertices : NULL;
        for (size_t i = 0; places && i < 3 * (size_t)m->mNumVertices; i++)
            places[i] -= p->positions.at[i];
        targets[t] = (asset_target){from->mName.data, rows_of(places, m, 3)};
    }
    p->targets = targets;
    p->target_count = m->mNumAnimMeshes;
}

static asset_part read_mesh(importer *im, const struct aiMesh *m) {
    asset_primitive *p = NEW(im->a->memory, asset_primitive, 1);
    *p = (asset_primitive){given_name(&m->mName), given_name(&m->mName),
                           rows_of(m->mVertices, m, 3), .colors = rows_of(m->mColors[0], m, 4),
                           .material = im->material_of[m->mMaterialIndex]};
    /* An STL's normals are only those of its triangles. */
    if (!has_extension(im->path, ".stl")) p->normals = rows_of(m->mNormals, m, 3);
    for (int set = 0; set < MOST_UV_SETS; set++)
        p->uvs[set] = rows_of(m->mTextureCoords[set], m, 3);
    read_faces(im->a->memory, m, p);
    if (!has_extension(im->path, ".fbx")) return (asset_part){p};
    read_weights(im->a->memory, m, p);
    read_targets(im->a->memory, m, p);
    return (asset_part){p, read_skin(im->a->memory, m)};
}

/* ---- Nodes ---- */

static void add_tree(importer *im, const struct aiNode *from, uint32_t parent) {
    uint32_t own = im->a->nodes.count;
    asset_node *to = add_asset_node(im->a, given_name(&from->mName), parent);
    float *matrix = NEW(im->a->memory, float, 16);
    asset_part *parts = NEW(im->a->memory, asset_part, from->mNumMeshes);
    store_matrix(&from->mTransformation, matrix);
    for (unsigned i = 0; i < from->mNumMeshes; i++) parts[i] = im->parts[from->mMeshes[i]];
    to->transform.matrix = matrix;
    to->parts = parts;
    to->part_count = from->mNumMeshes;
    for (unsigned i = 0; i < from->mNumChildren; i++) add_tree(im, from->mChildren[i], own);
}

bool read_with_assimp(asset *a, const char *path, fault *error) {
    importer im = {a, path, error};
    struct aiFileIO system = {open_for_assimp, close_for_assimp, (char *)&im};
    const char *name = arena_print(a->memory, "*%s", extension_of(path));
    const struct aiScene *scene = im.scene =
        aiImportFileEx(name, aiProcess_TransformUVCoords, &system);
    if (!scene || !scene->mRootNode)
        return FAIL(error, in_file(path), "it cannot be read as %s (%.300s); export it again",
                    name + 1, aiGetErrorString());
    im.material_of = NEW(a->memory, uint32_t, scene->mNumMaterials);
    for (unsigned i = 0; i < scene->mNumMaterials; i++)
        im.material_of[i] = add_material(&im, scene->mMaterials[i]);
    im.parts = NEW(a->memory, asset_part, scene->mNumMeshes);
    for (unsigned i = 0; i < scene->mNumMeshes; i++)
        im.parts[i] = read_mesh(&im, scene->mMeshes[i]);
    add_tree(&im, scene->mRootNode, NO_INDEX);
    return true;
}
