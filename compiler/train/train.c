/* The first round looks for a rhythm, from several starts, over short and straight courses. Later
 * ones teach it to steer, over courses that wind. Every generation has a course of its own, so luck
 * on one is soon forgotten, and a round's result is kept only if it passes a fixed test better. */
#include "train/train.h"

#include "bake/bake.h"
#include "base/progress.h"
#include "base/table.h"
#include "train/cma.h"
#include "train/genes.h"
#include "train/trial.h"

#include <stdlib.h>

#define OPENING_SPREAD 0.3 /* a search in which everything falls over learns nothing */
#define FIRST_SPREAD 0.3
#define LAST_SPREAD 0.12
#define NARROWING 0.8 /* of the spread, from round to round */

/* Of work, as in kn_model_info: about two minutes on two cores. */
#define BUDGET 4e9

enum {
    STARTS = 4,
    OPENING_GENERATIONS = 18,
    GENERATIONS = 24,
    OPENING_STRIDES = 4,
    COURSE_STRIDES = 7,
    FEWEST_ROUNDS = 3,
    MOST_ROUNDS = 10,
    ADAPTING_ROUNDS = 3
};

typedef struct trainer {
    arena memory;
    lesson lesson;
    track *track;
    trial trials[POPULATION];
    uint32_t rounds;
    fault *error;
} trainer;

static double random_share(uint64_t key) {
    return (double)(scramble(key) >> 11) * 0x1p-53;
}

/* It turns one way and then the other, and a swimmer climbs and dives. */
static void plan_course(trial *run, uint64_t key, bool steers) {
    double side = key % 2 ? 1 : -1, angle = side * (0.6 + 1.0 * random_share(key + 1)),
           climb = 0.5 * (random_share(key + 2) - 0.5);
    *run = (trial){.course = {{OPENING_STRIDES}}, .phase = random_share(key)};
    if (!steers) return;
    run->course[0].strides = COURSE_STRIDES - 5;
    run->course[1] = (leg){3, angle, climb};
    run->course[2] = (leg){2, angle - side * 0.6, -climb};
}

/* Gives the mean score of the better half. */
static double run_generation(trainer *t, const genome *g, cma *search, uint64_t key, bool steers) {
    double scores[POPULATION], best = -INFINITY;
    draw_candidates(search);
    for (size_t i = 0; i < POPULATION; i++) {
        plan_course(&t->trials[i], key, steers);
        t->trials[i].rhythm = express(g, search->candidates + i * search->size);
    }
    run_trials(t->track, t->trials, POPULATION);
    for (size_t i = 0; i < POPULATION; i++) best = greater(scores[i] = t->trials[i].score, best);
    if (getenv("GEN")) {
        int f = 0;
        for (int i = 0; i < POPULATION; i++) f += t->trials[i].has_fallen;
        fprintf(stderr, "    best %.2f falls %d spread %.2f\n", best, f, search->spread);
    }
    learn_from(search, scores);
    return best;
}

typedef struct marks {
    double score, speed;
    int falls;
} marks;

/* Long and straight from several starts, and round to each side. */
static marks examine(trainer *t, const rhythm *r, bool steers) {
    static const leg courses[][MOST_LEGS] = {{{14}},
                                             {{14}},
                                             {{14}},
                                             {{14}},
                                             {{1, 0}, {7, 2.6, 0.2}, {4, 1.6}},
                                             {{1, 0}, {7, -2.6, -0.2}, {4, -1.6}},
                                             {{3, 1}, {3, 0}, {3, -1}, {3, 0}},
                                             {{3, -1}, {3, 0}, {3, 1}, {3, 0}}};
    enum { STRAIGHT = 4 };
    uint32_t count = steers ? COUNT_OF(courses) : STRAIGHT;
    for (uint32_t i = 0; i < count; i++) {
        t->trials[i] = (trial){*r, {{OPENING_STRIDES + 1}}, (double)i / STRAIGHT / 2};
        for (int k = 0; k < MOST_LEGS && steers; k++) t->trials[i].course[k] = courses[i][k];
    }
    run_trials(t->track, t->trials, count);
    marks m = {0};
    for (uint32_t i = 0; i < count; i++) {
        m.score += t->trials[i].score / count;
        m.speed += i < STRAIGHT ? t->trials[i].speed / STRAIGHT : 0;
        m.falls += t->trials[i].has_fallen;
    }
    m.score = as_written(m.score);
    return m;
}

static bool offer(trainer *t, const rhythm *r, bool steers) {
    gait_record *record = &t->lesson.record;
    marks m = examine(t, r, steers);
    if (getenv("TRACE"))
        fprintf(stderr, "  offer %.3f speed %.3f falls %d alt %d period %.2f\n", m.score, m.speed,
                m.falls, r->alternates, r->period);
    if (m.score <= record->score) return false;
    record->rhythm = *r;
    record->score = m.score;
    record->speed = m.speed;
    return true;
}

static void show_progress(trainer *t, double share_of_round) {
    const gait_record *r = &t->lesson.record;
    char text[64] = "looking for a rhythm";
    if (isfinite(r->score))
        snprintf(text, sizeof text, "best so far: score %.2f, %.2g m/s", r->score, r->speed);
    progress_show(text, (r->rounds + share_of_round) / t->rounds);
}

static uint64_t round_key(const gait_record *r) {
    return scramble((uint64_t)r->seed << 32 | r->rounds);
}

/* The scene's own muscles start as the scene has them. */
static bool find_rhythm(trainer *t) {
    gait_record *r = &t->lesson.record;
    r->score = -INFINITY;
    for (uint32_t start = 0; start < STARTS; start++) {
        rhythm base = {t->lesson.usual_period * (start < STARTS / 2 ? 0.75 : 1),
                       .alternates = start % 2 == 0};
        for (uint32_t i = 0; i < r->muscles.count && !r->muscles.points.count; i++)
            base.drives[i][BEAT] = 1;
        genome g = make_genome(&t->memory, &t->lesson, &base, false);
        if (!g.genes.count) continue;
        uint64_t key = scramble(round_key(r) + start);
        cma search = open_cma(&t->memory, g.genes.count, OPENING_SPREAD, key);
        for (uint32_t i = 0; i < OPENING_GENERATIONS; i++) {
            show_progress(t, (start + (double)i / OPENING_GENERATIONS) / STARTS);
            run_generation(t, &g, &search, key + 3 * (uint64_t)i, false);
        }
        rhythm found = express(&g, search.mean);
        if (offer(t, &found, false) && !write_gait(t->lesson.path, r, t->error)) return false;
    }
    rhythm best = r->rhythm;
    r->score = -INFINITY;
    offer(t, &best, true);
    return true;
}

static void refine(trainer *t) {
    gait_record *r = &t->lesson.record;
    genome g = make_genome(&t->memory, &t->lesson, &r->rhythm, true);
    cma search =
        open_cma(&t->memory, g.genes.count,
                 greater(FIRST_SPREAD * pow(NARROWING, r->rounds - 1), LAST_SPREAD), round_key(r));
    for (uint32_t i = 0; i < GENERATIONS; i++) {
        show_progress(t, (double)i / GENERATIONS);
        run_generation(t, &g, &search, round_key(r) + 3 * (uint64_t)i, true);
    }
    rhythm found = express(&g, search.mean);
    offer(t, &found, true);
}

static uint32_t affordable_rounds(const trainer *t) {
    double round_cost = stride_cost(t->track) * POPULATION * GENERATIONS * COURSE_STRIDES;
    return (uint32_t)clamp(BUDGET / round_cost, FEWEST_ROUNDS, MOST_ROUNDS);
}

/* A gait from other conditions is marked afresh, and has the last few rounds again. */
static void adapt(trainer *t, const char *changes) {
    gait_record *r = &t->lesson.record;
    rhythm old = r->rhythm;
    note_at(in_file(t->lesson.path), "%s, so it is trained on from what it knows", changes);
    r->score = -INFINITY;
    offer(t, &old, true);
    r->rounds = t->rounds > ADAPTING_ROUNDS ? t->rounds - ADAPTING_ROUNDS : 1;
}

static void report(trainer *t) {
    const gait_record *r = &t->lesson.record;
    marks m = examine(t, &r->rhythm, true);
    progress_clear();
    printf("%s: %.2g m/s, or %.2g lengths a second, in strides of %.2g s; score %.2f\n",
           t->lesson.path, m.speed, m.speed / t->lesson.now.size, r->rhythm.period, m.score);
    if (m.falls || m.speed < t->lesson.now.speed / 4)
        warn_at(in_file(t->lesson.path),
                "it %s; check `forward`, and that the body stands by itself, or try more --rounds "
                "or --seeds",
                m.falls ? "sometimes falls over" : "is far slower than it should be");
}

static bool run_rounds(trainer *t, const training *asked) {
    gait_record *r = &t->lesson.record;
    if (asked->seed && r->seed && asked->seed != r->seed)
        return FAIL(t->error, in_file(t->lesson.path),
                    "it is from seed %u; say --fresh to replace it, or -o for another file",
                    r->seed);
    if (!r->seed) r->seed = asked->seed ? asked->seed : 1;
    t->rounds = asked->rounds ? asked->rounds : affordable_rounds(t);
    const char *changes = list_changes(&t->memory, &r->trained_on, &t->lesson.now);
    if (r->rounds && changes) adapt(t, changes);
    else if (r->rounds >= t->rounds)
        note_at(in_file(t->lesson.path),
                "it has had %u rounds; ask for more --rounds, or start --fresh", r->rounds);
    r->trained_on = t->lesson.now;
    while (r->rounds < t->rounds) {
        if (r->rounds) refine(t);
        else if (!find_rhythm(t)) return false;
        r->rounds++;
        if (!write_gait(t->lesson.path, r, t->error)) return false;
        progress_clear();
        fprintf(stderr, "round %u of %u: score %.2f, %.2g m/s\n", r->rounds, t->rounds, r->score,
                r->speed);
    }
    report(t);
    return true;
}

bool train_gait(const training *asked, fault *error) {
    arena memory = {0};
    trainer *t = NEW(&memory, trainer, 1);
    t->error = error;
    bytes blob;
    t->lesson = (lesson){&t->memory, asked->body, asked->path, asked->is_fresh};
    if (bake_lesson(&t->memory, asked->scene, asked->settings, asked->cache_folder, &t->lesson,
                    &blob, error))
        t->track = open_track(&t->memory, &t->lesson, blob, POPULATION, asked->threads, error);
    bool is_trained = t->track && run_rounds(t, asked);
    close_track(t->track);
    arena_free(&t->memory);
    arena_free(&memory);
    return is_trained;
}
