#include "cli/info.h"

#include "base/quote.h"
#include "base/vec.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const materials[] = {[KN_MATERIAL_SOFT] = "soft",
                                        [KN_MATERIAL_ELASTIC] = "elastic",
                                        [KN_MATERIAL_PUPPET] = "puppet",
                                        [KN_MATERIAL_MODAL] = "modal",
                                        [KN_MATERIAL_CLOTH] = "cloth"};

typedef const char *name_source(const kn_model *model, uint32_t index);

static void print_names(const char *label, const kn_model *model, name_source *name_at) {
    for (uint32_t i = 0; name_at(model, i); i++)
        printf("%s%s", i ? ", " : label, name_at(model, i));
    if (name_at(model, 0)) putchar('\n');
}

static void print_cloth(const kn_model_info *info) {
    const kn_weave_info *w = info->weave;
    if (w)
        printf("  weave     %u x %u threads, %u patches, %.4g m thick, cover %.1f%%\n  crimp     "
               "warp %.2f%%, weft %.2f%%\n",
               w->threads[0], w->threads[1], w->patch_count, w->thickness, 100 * w->cover,
               100 * w->crimp[0], 100 * w->crimp[1]);
    for (uint32_t i = 0; i < info->mode_count; i++)
        printf("%s%.5g%s",
               i == 0  ? "  modes     "
               : i % 8 ? ", "
                       : ",\n            ",
               info->frequencies[i], i + 1 < info->mode_count ? "" : " Hz\n");
}

static const char *path_of(const kn_model_info *info) {
    return info->is_implicit ? "implicit" : "explicit";
}

static bool has_substeps(const kn_model_info *info) {
    return info->material == KN_MATERIAL_SOFT || info->material == KN_MATERIAL_ELASTIC ||
           info->material == KN_MATERIAL_CLOTH;
}

static void print_material(const kn_model_info *info) {
    printf("  material %s", materials[info->material]);
    if (info->young > 0) printf(", young %.3g Pa", info->young);
    if (info->sag > 0) printf(", sag %.2g", info->sag);
    if (has_substeps(info)) printf("\n  substeps %u, %s", info->substeps, path_of(info));
    if (info->cost > 0)
        printf(", costing about %.0f soft iterations", info->cost / (float)info->node_count);
    putchar('\n');
}

static void print_rig(const kn_rig_info *rig) {
    if (!rig) return;
    for (uint32_t i = 0; i < rig->clip_count; i++)
        printf("  %-8s %s (%.3g s)\n", i ? "" : "clips", rig->clips[i].name,
               rig->clips[i].duration);
    for (uint32_t i = 0; i < rig->bone_count; i++) {
        int depth = 0;
        for (uint32_t k = rig->bones[i].parent; k != KN_NONE; k = rig->bones[k].parent) depth++;
        printf("  %-8s %*s%s\n", i ? "" : "bones", depth, "", rig->bones[i].name);
    }
}

static const char *bone_name(const kn_model *model, uint32_t index) {
    const kn_rig_info *rig = kn_model_rig(model);
    return rig && index < rig->bone_count ? rig->bones[index].name : NULL;
}

static const char *clip_name(const kn_model *model, uint32_t index) {
    const kn_rig_info *rig = kn_model_rig(model);
    return rig && index < rig->clip_count ? rig->clips[index].name : NULL;
}

static const char *morph_name(const kn_model *model, uint32_t index) {
    const kn_rig_info *rig = kn_model_rig(model);
    return rig && index < rig->morph_count ? rig->morphs[index].name : NULL;
}

static void print_extent(const kn_model *model) {
    uint32_t count = kn_model_describe(model)->node_count;
    float(*nodes)[3] = count ? malloc(count * sizeof *nodes) : NULL;
    if (nodes && kn_model_read_rest(model, nodes, sizeof *nodes) == KN_OK) {
        box b = empty_box();
        for (uint32_t i = 0; i < count; i++) b = box_with(b, vec_of(nodes[i]));
        printf("  extent   x %.3g to %.3g, y %.3g to %.3g, z %.3g to %.3g m\n", b.low.x, b.high.x,
               b.low.y, b.high.y, b.low.z, b.high.z);
    }
    free(nodes);
}

void print_info(const kn_blob *blob, size_t size) {
    const kn_scene_info *scene = kn_blob_scene(blob);
    printf("format %u, %zu bytes\nstep %g s, duration %g s, gravity (%g, %g, %g)%s%s%s\n",
           scene->format_version, size, scene->step, scene->duration, scene->gravity[0],
           scene->gravity[1], scene->gravity[2], scene->has_ground ? ", ground" : "",
           scene->has_water ? ", water" : "", scene->has_wind ? ", wind" : "");
    printf("bodies %u, models %u\n", scene->body_count, scene->model_count);
    const char *name, *text;
    for (uint32_t i = 0; (text = kn_blob_note(blob, i, &name)) != NULL; i++)
        printf("%s  %-24s %s\n", i ? "" : "\nbaked from\n", name, text);
    for (uint32_t i = 0; i < scene->body_count; i++) {
        const kn_placement *body = kn_blob_body(blob, i);
        const kn_model_info *info = kn_model_describe(body->model);
        printf("\n%s\n  cage     %u nodes, %u tets, %.4g m^3, %.4g kg\n  drawn    %u vertices, %u "
               "triangles\n",
               body->name, info->node_count, info->tet_count, info->volume, info->mass,
               info->distinct_vertex_count, info->triangle_count);
        print_extent(body->model);
        print_material(info);
        if (info->handle_count) printf("  handles  %u\n", info->handle_count);
        print_cloth(info);
        print_names("  muscles  ", body->model, kn_model_muscle_name);
        print_names("  examples  ", body->model, kn_model_example_set_name);
        print_names("  pins     ", body->model, kn_model_pin_name);
        print_names("  probes   ", body->model, kn_model_probe_name);
        print_rig(kn_model_rig(body->model));
        print_names("  morphs   ", body->model, morph_name);
    }
}

static void print_json_number(const char *key, double number) {
    if (isfinite(number)) printf(", \"%s\": %.17g", key, number);
    else printf(", \"%s\": null", key);
}

static void print_json_names(const char *key, const kn_model *model, name_source *name_at) {
    printf(", \"%s\": [", key);
    for (uint32_t i = 0; name_at(model, i); i++) {
        if (i > 0) fputs(", ", stdout);
        quote_json(stdout, name_at(model, i));
    }
    putchar(']');
}

static void print_json_cloth(const kn_model_info *info) {
    if (info->weave) {
        printf(", \"weave\": {\"patches\": %u", info->weave->patch_count);
        print_json_number("warp_crimp", info->weave->crimp[0]);
        print_json_number("weft_crimp", info->weave->crimp[1]);
        print_json_number("thickness", info->weave->thickness);
        print_json_number("cover", info->weave->cover);
        putchar('}');
    }
    fputs(", \"frequencies\": [", stdout);
    for (uint32_t i = 0; i < info->mode_count; i++)
        printf("%s%.17g", i ? ", " : "", isfinite(info->frequencies[i]) ? info->frequencies[i] : 0);
    putchar(']');
}

static void print_json_stepping(const kn_model_info *info) {
    if (!has_substeps(info)) return;
    printf(", \"substeps\": %u, \"path\": \"%s\"", info->substeps, path_of(info));
    print_json_number("young", info->young > 0 ? info->young : NAN);
    print_json_number("sag", info->sag > 0 ? info->sag : NAN);
    print_json_number("cost", info->cost > 0 ? info->cost : NAN);
}

void print_info_as_json(const kn_blob *blob, size_t size) {
    const kn_scene_info *scene = kn_blob_scene(blob);
    printf("{\"format\": %u, \"bytes\": %zu, \"models\": %u", scene->format_version, size,
           scene->model_count);
    print_json_number("step", scene->step);
    print_json_number("duration", scene->duration);
    fputs(",\n \"baked_from\": {", stdout);
    const char *name, *text;
    for (uint32_t i = 0; (text = kn_blob_note(blob, i, &name)) != NULL; i++) {
        fputs(i ? ", " : "", stdout);
        quote_json(stdout, name);
        fputs(": ", stdout);
        quote_json(stdout, text);
    }
    fputs("},\n \"bodies\": [", stdout);
    for (uint32_t i = 0; i < scene->body_count; i++) {
        const kn_placement *body = kn_blob_body(blob, i);
        const kn_model_info *info = kn_model_describe(body->model);
        printf("%s\n  {\"name\": ", i ? "," : "");
        quote_json(stdout, body->name);
        printf(", \"nodes\": %u, \"tets\": %u, \"vertices\": %u, \"triangles\": %u",
               info->node_count, info->tet_count, info->distinct_vertex_count,
               info->triangle_count);
        print_json_number("volume", info->volume);
        print_json_number("mass", info->mass);
        printf(", \"material\": \"%s\", \"handles\": %u", materials[info->material],
               info->handle_count);
        print_json_stepping(info);
        print_json_names("muscles", body->model, kn_model_muscle_name);
        print_json_names("examples", body->model, kn_model_example_set_name);
        print_json_names("pins", body->model, kn_model_pin_name);
        print_json_names("probes", body->model, kn_model_probe_name);
        print_json_names("bones", body->model, bone_name);
        print_json_names("clips", body->model, clip_name);
        print_json_names("morphs", body->model, morph_name);
        print_json_cloth(info);
        putchar('}');
    }
    puts("\n]}");
}
