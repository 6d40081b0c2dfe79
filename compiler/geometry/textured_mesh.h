/* A mesh with attributes by corner: normals, UVs, colours, materials and images. */
#ifndef GEOMETRY_TEXTURED_MESH_H
#define GEOMETRY_TEXTURED_MESH_H

#include "base/image.h"
#include "geometry/mesh.h"
#include "knead.h"

enum { MOST_TRIANGLES = 5000000, MOST_POINTS = 3 * MOST_TRIANGLES };

/* sRGB, multiplied by how much of what is beneath it covers. */
typedef struct tint {
    vec color;
    double cover;
} tint;

/* Of one corner of a triangle. */
typedef struct vertex_attributes {
    float normal[3];  /* zero until it is known */
    float uv[2];      /* from an image's top left */
    pixel paint;      /* the file's vertex colour, for fields */
    pixel color;      /* what is drawn; its alpha is its cover */
    uint32_t binding; /* in its file's rig, if that was read */
} vertex_attributes;

/* Triangles of one smoothing group are shaded smoothly across their edges. Two groups are special.
 */
#define FLAT_GROUP 0
#define BY_ANGLE NO_INDEX

typedef struct face {
    vertex_attributes corner[3];
    uint32_t shading; /* NO_INDEX for none */
    uint32_t group;
} face;

typedef LIST(kn_shading) shading_list;
typedef LIST(bytes) image_list; /* PNG or JPEG files */

/* What a file says of its mesh as a whole. */
typedef struct file_facts {
    mat upright;           /* turns its coordinates so that Y is up, and Z is to the front */
    double unit;           /* m */
    char clip_names[200];  /* for a note */
    bool multiplies_paint; /* its vertex colours tint its materials */
} file_facts;

typedef struct textured_mesh {
    mesh mesh;
    LIST(face) faces; /* by triangle */
    shading_list shadings;
    image_list images;
    bool has_uvs, has_paint;
    file_facts file; /* if it has just been read */
} textured_mesh;

/* White and matt, with no textures. */
kn_shading plain_shading(const char *name);

static inline vec normal_of(const vertex_attributes *d) {
    return xyz(d->normal[0], d->normal[1], d->normal[2]);
}

void set_normal(vertex_attributes *d, vec normal);
pixel lay_over(pixel top, tint beneath);

void flip_triangle(triangle *t);
void flip_face(textured_mesh *textured, uint32_t index);

/* These take each point p to `linear` p + `shift`. What is mirrored stays the right way out. */
void transform_mesh(mesh *m, const mat *linear, vec shift);
void transform_textured_mesh(textured_mesh *textured, const mat *linear, vec shift);

void append_mesh(arena *memory, mesh *whole, const mesh *part);
void append_textured_mesh(arena *memory, textured_mesh *whole, const textured_mesh *part);

#endif
