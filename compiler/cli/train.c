#include "cli/train.h"

#include "base/cache.h"
#include "base/staging.h"
#include "base/system.h"
#include "cli/pool.h"
#include "train/train.h"

#include <string.h>
#include <unistd.h>

/* Each seed has a file of its own in a folder beside the gait's, so each goes on where it stopped.
 */
static const char *job_of(arena *memory, const options *o, const training *t, uint32_t seed,
                          const char *file) {
    job_line line = begin_job(memory);
    add_argument(&line, " train ", whole_path(memory, o->input));
    add_argument(
        &line,
        arena_print(memory, " --seed %u --threads %u -o ", seed, o->threads ? o->threads : 1),
        file);
    add_argument(&line, " --body ", t->body);
    if (o->rounds) fprintf(line.stream, " --rounds %u", o->rounds);
    if (o->is_fresh) fputs(" --fresh", line.stream);
    if (o->skips_cache) fputs(" --no-cache", line.stream);
    for (const char **setting = o->settings; *setting; setting++)
        add_argument(&line, " --set ", *setting);
    add_argument(&line, " >", arena_print(memory, "%s.log", file));
    fputs(" 2>&1", line.stream);
    return end_job(memory, &line);
}

static bool train_seeds(arena *memory, const options *o, const training *t, fault *error) {
    const char *whole = whole_path(memory, t->path),
               *folder =
                   arena_print(memory, "%.*s.seeds", (int)(extension_of(whole) - whole), whole),
               **files = NEW(memory, const char *, o->seeds + 1);
    job_list jobs = {0};
    for (uint32_t i = 0; i < o->seeds; i++) {
        uint32_t seed = (o->seed ? o->seed : 1) + i;
        files[i] = arena_print(memory, "%s/%u.gait.lua", folder, seed);
        PUSH(memory, jobs, job_of(memory, o, t, seed, files[i]));
    }
    uint32_t missing = 0;
    return make_folder(folder, error) &&
           run_jobs(memory, jobs, o->scheduler, o->jobs, folder, error) &&
           keep_best_gait(files, o->seeds, t, &missing, error) &&
           (!missing ||
            FAIL(error, in_file(folder), "%u of %u seeds left no gait; see their logs here",
                 missing, o->seeds));
}

static bool train_here(const options *o, training *t, fault *error) {
    t->threads = pool_open(o->threads ? o->threads : processor_count());
    bool is_trained = train_gait(t, error);
    pool_close(t->threads);
    return is_trained;
}

bool train(arena *memory, const options *o, fault *error) {
    pupil_list pupils;
    if (!list_pupils(memory, o->input, o->settings, o->plan.body, &pupils, error)) return false;
    if (o->output && pupils.count > 1)
        return FAIL(error, in_file(o->input),
                    "it has %u gaits, and -o names one file; choose a --body", pupils.count);
    for (const pupil *p = pupils.at; p < pupils.at + pupils.count; p++) {
        training t = {o->input,
                      o->settings,
                      o->skips_cache ? NULL : find_cache_folder(memory),
                      p->body,
                      o->output ? o->output : p->path,
                      o->is_fresh,
                      o->seed,
                      o->rounds};
        if (!(o->seeds ? train_seeds(memory, o, &t, error) : train_here(o, &t, error)))
            return false;
    }
    return true;
}
