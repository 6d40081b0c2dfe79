/* A body's silhouette at rest, on the page that kn.sketch reads, to draw over. */
#include "outline/mask.h"
#include "outline/view.h"
#include "output/actor.h"
#include "output/formats.h"

enum { SIDE = 1000, POINTS = 400 };

static mask cover_actor(arena *memory, const actor *a, const projection *s, int size) {
    const kn_model_info *info = a->info;
    float *nodes = NEW(memory, float, 3 * (size_t)info->node_count);
    kn_model_read_rest(a->placement->model, nodes, 0);
    uint32_t count = info->weave ? info->node_count : info->vertex_count;
    vec *seen = NEW(memory, vec, count);
    for (uint32_t i = 0; i < count; i++) {
        kn_embedding embedding = info->weave ? (kn_embedding){{i}, {1}} : info->embedding[i];
        for (int k = 0; k < 4; k++)
            seen[i] = add_scaled(seen[i], vec_of(nodes + 3 * (size_t)embedding.nodes[k]),
                                 embedding.weights[k]);
        seen[i] = square(seen[i]) < 1e30 ? project_point(s, seen[i]) : all(0);
    }
    return cover_triangles(memory, seen, info->weave ? info->faces : info->triangles,
                           info->weave ? info->face_count : info->triangle_count, size);
}

bool write_svg(export_job *job) {
    const run_plan *plan = &job->plan;
    if (plan->end_body - plan->first_body != 1)
        return FAIL(job->error, in_file(job->path),
                    "a silhouette is of one body; name it with --body");
    actor a = actor_at(NULL, plan, plan->first_body);
    if (!a.info->node_count)
        return FAIL(job->error, in_file(job->path),
                    "a puppet takes no sketch; name a body that has a cage");
    projection s = projection_from_angles(plan->picture.drawn_from[0], plan->picture.drawn_from[1]);
    mask coarse = cover_actor(job->memory, &a, &s, SILHOUETTE_PIXELS),
         fine = cover_actor(job->memory, &a, &s, 4 * SILHOUETTE_PIXELS);
    outline framed = trace_mask(job->memory, &coarse), rim = trace_mask(job->memory, &fine);
    if (framed.count < 8 || rim.count < 8)
        return FAIL(job->error, in_file(job->path),
                    "the body is only a line from there; choose another --view");
    page sheet = page_for(framed);
    rim = resample(job->memory, rim, POINTS);

    FILE *out = job->file->stream;
    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %d "
            "%d\">\n"
            "<desc>Draw one loop on top, and keep the page as it is. It is %.6g m across, and its "
            "middle is at {%.6g, %.6g}.</desc>\n"
            "<path id=\"silhouette\" fill=\"#d5dbe6\" d=\"M",
            SIDE, SIDE, SIDE, SIDE, sheet.side, sheet.center.x, sheet.center.y);
    for (uint32_t i = 0; i < rim.count; i++) {
        vec at = scale(sub(rim.at[i], sheet.center), SIDE / sheet.side);
        fprintf(out, "%s%.2f,%.2f", i % 8 ? " " : "\n", SIDE / 2.0 + at.x, SIDE / 2.0 - at.y);
    }
    fputs(" Z\"/>\n</svg>\n", out);
    return true;
}
