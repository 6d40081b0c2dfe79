/* The .csv: a row for each frame and body. */
#include "output/measures.h"
#include "base/quote.h"
#include "base/table.h"
#include "output/actor.h"
#include "output/formats.h"
#include "output/player.h"

#include <string.h>

static void add_vector(arena *memory, figure_list *figures, const char *name, const double v[3]) {
    for (int i = 0; i < 3; i++)
        PUSH(memory, *figures, (figure){arena_print(memory, "%s_%c", name, 'x' + i), v[i]});
}

figure_list measure_body(arena *memory, const kn_blob *blob, const kn_world *world,
                         uint32_t index) {
    kn_body_id id = kn_world_scene_body(world, index);
    const kn_model *model = kn_body_model(world, id);
    kn_measures m = {sizeof m};
    vec place;
    kn_body_measure(world, id, &m);
    kn_body_read_motion(world, id, place.at, NULL);
    figure_list figures = {0};
    add_vector(memory, &figures, "center", place.at);
    PUSH(memory, figures, (figure){"volume", m.volume});
    PUSH(memory, figures, (figure){"kinetic_energy", m.kinetic_energy});
    PUSH(memory, figures, (figure){"elastic_energy", m.elastic_energy});
    PUSH(memory, figures,
         (figure){"potential_energy", 0 - kn_model_describe(model)->mass *
                                              dot(vec_of(kn_blob_scene(blob)->gravity), place)});
    add_vector(memory, &figures, "momentum", m.momentum);
    add_vector(memory, &figures, "angular_momentum", m.angular_momentum);
    for (uint32_t i = 0; kn_body_read_probe(world, id, i, place.at) == KN_OK; i++)
        add_vector(memory, &figures, arena_print(memory, "probe_%s", kn_model_probe_name(model, i)),
                   place.at);
    return figures;
}

static uint64_t key_of(const figure *f) {
    return hash_bytes(0, f->name, strlen(f->name));
}

/* Bodies share the columns of probes that have one name. */
static table write_heading(export_job *job, kn_world *world) {
    table columns = {0};
    fputs("step,time,body", job->file->stream);
    FOR_EACH_ACTOR(a, world, &job->plan) {
        arena scratch = {0};
        figure_list figures = measure_body(&scratch, job->plan.world.blob, world, a.index);
        for (const figure *f = figures.at; f < figures.at + figures.count; f++) {
            uint32_t *column = table_slot(job->memory, &columns, key_of(f));
            if (*column != NO_INDEX) continue;
            *column = (uint32_t)columns.count - 1;
            fputc(',', job->file->stream);
            quote_csv(job->file->stream, f->name);
        }
        arena_free(&scratch);
    }
    fputc('\n', job->file->stream);
    return columns;
}

static void write_row(const export_job *job, const table *columns, const actor *a) {
    arena scratch = {0};
    FILE *out = job->file->stream;
    const double **cells = NEW(&scratch, const double *, columns->count);
    figure_list figures = measure_body(&scratch, job->plan.world.blob, a->world, a->index);
    for (const figure *f = figures.at; f < figures.at + figures.count; f++)
        cells[table_find(columns, key_of(f))] = &f->value;
    uint64_t step = kn_world_describe(a->world)->step_count;
    fprintf(out, "%llu,%.12g,", (unsigned long long)step,
            (double)step * kn_blob_scene(job->plan.world.blob)->step);
    quote_csv(out, a->placement->name);
    for (size_t i = 0; i < columns->count; i++)
        if (cells[i]) fprintf(out, ",%.12g", *cells[i]);
        else fputc(',', out);
    fputc('\n', out);
    arena_free(&scratch);
}

bool write_csv(export_job *job) {
    player p;
    if (!player_open(&p, &job->plan,
                     schedule_every(job->plan.steps, job->plan.every ? job->plan.every : 1),
                     "measuring", job->error))
        return false;
    table columns = write_heading(job, p.world);
    while (!ferror(job->file->stream) && player_next(&p))
        FOR_EACH_ACTOR(a, p.world, &job->plan) write_row(job, &columns, &a);
    player_report(&p);
    player_close(&p);
    return true;
}
