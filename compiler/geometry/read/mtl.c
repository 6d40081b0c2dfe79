/* An OBJ's materials. They only colour the mesh, so a line that cannot be read is passed over. */
#include "geometry/read/surface_formats.h"

#include <ctype.h>
#include <string.h>

/* One number stands for all. */
static void read_shares(scanner *s, float *shares, int count) {
    double number;
    for (int i = 0; i < count && line_has_more(s) && scan_number(s, "a value", &number); i++)
        for (int k = i; k < count; k++) shares[k] = (float)clamp(number, 0, 1);
}

/* Options come before the file's name, which may have spaces. Each has one word, and then numbers.
 */
static kn_texture read_map(reading *r, scanner *s) {
    kn_texture map = {0};
    while (line_has_more(s) && *s->at == '-' && isalpha((unsigned char)s->at[1])) {
        if (!take_word(s, "-clamp")) skip_word(s);
        else if (take_word(&(scanner){s->at, s->end}, "on"))
            map.wrap[0] = map.wrap[1] = KN_WRAP_CLAMP;
        skip_word(s);
        for (scanner ahead = *s;
             scan_number(&ahead, "a value", &(double){0}) && line_has_more(&ahead);)
            *s = ahead;
    }
    map.image = add_image_file(r, s->where.file, take_rest(s, &r->scratch));
    return map;
}

/* Some programs give a normal map as a bump map, and only its name tells it from a map of heights.
 */
static bool names_normals(reading *r, scanner s) {
    return strstr(take_rest(&s, &r->scratch), "ormal") != NULL;
}

static void read_property(reading *r, scanner *s, kn_shading *shading) {
    double shininess;
    if (take_word(s, "Kd")) read_shares(s, shading->color, 3);
    else if (take_word(s, "Ke")) read_shares(s, shading->emission, 3);
    else if (take_word(s, "d")) read_shares(s, &shading->color[3], 1);
    else if (take_word(s, "Pr")) read_shares(s, &shading->roughness, 1);
    else if (take_word(s, "Pm")) read_shares(s, &shading->metallic, 1);
    else if (take_word(s, "Ns") && scan_number(s, "Ns", &shininess))
        shading->roughness = (float)(1 - sqrt(clamp(shininess / 1000, 0, 1)));
    else if (take_word(s, "map_Kd")) shading->maps[KN_MAP_COLOR] = read_map(r, s);
    else if (take_word(s, "map_Ke")) shading->maps[KN_MAP_EMISSION] = read_map(r, s);
    else if (take_word(s, "norm") || (take_word(s, "map_Bump") && names_normals(r, *s)))
        shading->maps[KN_MAP_NORMAL] = read_map(r, s);

    shading->alpha = shading->color[3] < 1 ? KN_ALPHA_BLEND : KN_ALPHA_OPAQUE;
    for (int i = 0; i < 3; i++) { /* a map takes the place of its colour */
        if (shading->maps[KN_MAP_COLOR].image != KN_NONE) shading->color[i] = 1;
        if (shading->maps[KN_MAP_EMISSION].image != KN_NONE) shading->emission[i] = 1;
    }
}

static void read_library(reading *r, const char *path) {
    shading_list *shadings = &r->textured.shadings;
    uint32_t first = shadings->count;
    scanner s;
    fault refusal;
    if (!scan_text_file(&r->scratch, path, &s, &refusal)) {
        warn_at(in_file(r->path), "left out its materials: %s", refusal.message);
        return;
    }
    for (; skip_blank(&s) && shadings->count <= MOST_SHADINGS; skip_line(&s))
        if (take_word(&s, "newmtl"))
            PUSH(r->memory, *shadings, plain_shading(take_rest(&s, &r->scratch)));
        else if (shadings->count > first) read_property(r, &s, &shadings->at[shadings->count - 1]);
}

void read_mtl(reading *r, const char *written) {
    uint32_t *mark =
        table_slot(&r->scratch, &r->image_of_name, hash_bytes(1, written, strlen(written)));
    if (*mark != NO_INDEX) return;
    *mark = 0;
    const char *path = find_companion(&r->scratch, r->path, written),
               *second = strstr(written, ".mtl ");
    if (path) {
        read_library(r, path);
    } else if (second) { /* not one name with spaces, but a list */
        read_mtl(r, arena_print(&r->scratch, "%.*s.mtl", (int)(second - written), written));
        read_mtl(r, second + strlen(".mtl "));
    } else {
        warn_at(in_file(r->path), "its materials, '%s', are missing; put that file beside it",
                written);
    }
}
