/* The first round looks for a rhythm, from several starts, over short and straight courses. Later
 * ones teach it to steer, over courses that wind. Every generation has a course of its own, so luck
 * on one is soon forgotten, and a round's result is kept only if it passes a fixed test better. */
#include "train/train.h"

#include "bake/bake.h"
#include "base/progress.h"
#include "base/table.h"
#include "train/cma.h"
#include "train/genes.h"
#include "train/reflexes.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define OPENING_SPREAD 0.3 /* a search in which everything falls over learns nothing */
#define FIRST_PERIOD 0.65  /* of the usual */
#define SOUND_SCORE 0.3    /* from here up, gaits have looked like walks */
#define LEAST_SPREAD 0.05
#define CAUTION 0.8 /* of the spread, after a generation in which most fall */

/* Of work, as in kn_model_info: about two minutes on two cores. */
#define BUDGET 4e9
#define LEAST_SHARE 0.35 /* of a round's generations, with fewer of which it learns nothing */

enum {
    HEAT = 11, /* generations */
    GENERATIONS = 24,
    OPENING_STRIDES = 4,
    COURSE_STRIDES = 7,
    FEWEST_ROUNDS = 4,
    MOST_ROUNDS = 8,
    ADAPTING_ROUNDS = 3
};

typedef struct trainer {
    arena memory;
    lesson lesson;
    track *track;
    trial trials[POPULATION];
    uint32_t rounds, heat, generations; /* as the budget allows */
    bool replaces; /* a file that it has not started from, which stays until a round has ended */
    fault *error;
} trainer;

/* It turns one way and then the other, and a swimmer climbs and dives. */
static void plan_course(trial *run, uint64_t key, bool steers) {
    double side = key % 2 ? 1 : -1, angle = side * (0.6 + 1.8 * random_share(key + 1)),
           climb = 0.5 * (random_share(key + 2) - 0.5);
    *run = (trial){.course = {{OPENING_STRIDES}}, .phase = random_share(key), .luck = key};
    if (!steers) return;
    run->course[0].strides = COURSE_STRIDES - 5;
    run->course[1] = (leg){3, angle, climb};
    run->course[2] = (leg){2, angle / 2, -climb};
}

static void run_generation(trainer *t, const genome *g, cma *search, uint64_t key, bool steers) {
    double scores[POPULATION];
    draw_candidates(search);
    for (size_t i = 0; i < POPULATION; i++) {
        plan_course(&t->trials[i], key, steers);
        t->trials[i].rhythm = express(g, search->candidates + i * search->size);
    }
    run_trials(t->track, t->trials, POPULATION);
    int falls = 0;
    for (size_t i = 0; i < POPULATION; i++) {
        scores[i] = t->trials[i].score;
        falls += t->trials[i].has_fallen;
    }
    learn_from(search, scores);
    if (2 * falls > POPULATION) search->spread *= CAUTION;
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
        t->trials[i] = (trial){*r, {{OPENING_STRIDES + 1}}, (double)i / STRAIGHT / 2, i};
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

/* Keeps it if it is the best so far. */
static marks offer(trainer *t, const rhythm *r, bool steers) {
    gait_record *record = &t->lesson.record;
    marks m = examine(t, r, steers);
    if (m.score <= record->score) return m;
    record->rhythm = *r;
    record->score = m.score;
    record->speed = m.speed;
    return m;
}

/* With its beat and its turning cut to these shares. */
static rhythm gentler(const trainer *t, rhythm r, double beat, double turning) {
    for (uint32_t i = 0; i < t->lesson.record.muscles.count; i++)
        for (int k = BEAT; k <= TURN; k++)
            r.drives[i][k] = as_written(r.drives[i][k] * (k < TURN_BEAT ? beat : turning));
    return r;
}

/* A search presses on to the edge of falling, and one fall in sixteen hardly holds it back. So a
 * rhythm that falls is tried in gentler forms, until one stays up. */
static void offer_safely(trainer *t, const rhythm *r) {
    static const double shares[][2] = {{1, 1}, {1, 0.7}, {0.85, 0.7}, {0.7, 0.5}, {0.5, 0.4}};
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        rhythm tried = gentler(t, *r, shares[i][0], shares[i][1]);
        if (!offer(t, &tried, true).falls) return;
    }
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

typedef struct contender {
    genome genome;
    cma search;
    double score; /* of its mean, when that was last examined */
} contender;

/* The scene's own muscles start as the scene has them. */
static contender enter(trainer *t, uint32_t start) {
    const gait_record *r = &t->lesson.record;
    rhythm base = t->lesson.starts[start];
    base.period = FIRST_PERIOD * t->lesson.usual_period;
    for (uint32_t i = 0; i < r->muscles.count && !r->muscles.points.count; i++)
        base.drives[i][BEAT] = 1;
    genome g = make_genome(&t->memory, &t->lesson, &base, false);
    return (contender){g,
                       open_cma(&t->memory, g.genes.count, OPENING_SPREAD, round_key(r) + start)};
}

static int compare_contenders(const void *a, const void *b) {
    double first = ((const contender *)a)->score, second = ((const contender *)b)->score;
    return (first < second) - (first > second);
}

/* In heats, after each of which the worse half drops out. */
static bool find_rhythm(trainer *t) {
    gait_record *r = &t->lesson.record;
    contender runners[STARTS];
    uint32_t done = 0;
    r->score = -INFINITY;
    for (uint32_t i = 0; i < STARTS; i++) runners[i] = enter(t, i);
    for (size_t left = STARTS; left > 0; left /= 2) {
        for (contender *c = runners; c < runners + left; c++) {
            for (uint32_t i = 0; i < t->heat && c->search.size; i++, done++) {
                show_progress(t, (double)done / (t->heat * (2 * STARTS - 1)));
                run_generation(t, &c->genome, &c->search, round_key(r) + 3 * (uint64_t)done, false);
            }
            rhythm found = express(&c->genome, c->search.mean);
            c->score = offer(t, &found, false).score;
            if (!t->replaces && !write_gait(t->lesson.path, r, t->error)) return false;
        }
        qsort(runners, left, sizeof *runners, compare_contenders);
    }
    rhythm plain = r->rhythm, steered = guess_reflexes(t->track, &t->lesson, &plain, t->trials);
    r->score = -INFINITY;
    r->spread = as_written(lesser(runners->search.spread, OPENING_SPREAD));
    offer(t, &plain, true);
    offer_safely(t, &steered);
    return true;
}

/* After a round that finds nothing better, the next looks nearer. */
static void refine(trainer *t) {
    gait_record *r = &t->lesson.record;
    genome g = make_genome(&t->memory, &t->lesson, &r->rhythm, true);
    cma search = open_cma(&t->memory, g.genes.count, clamp(r->spread, LEAST_SPREAD, OPENING_SPREAD),
                          round_key(r));
    for (uint32_t i = 0; i < t->generations; i++) {
        show_progress(t, (double)i / t->generations);
        run_generation(t, &g, &search, round_key(r) + 3 * (uint64_t)i, true);
    }
    rhythm found = express(&g, search.mean);
    double before = r->score;
    offer_safely(t, &found);
    r->spread = as_written(search.spread * (r->score > before ? 1 : CAUTION));
}

/* A body that is costly to step gets fewer rounds, and then shorter ones. */
static void share_budget(trainer *t) {
    double strides = BUDGET / stride_cost(t->track) / POPULATION,
           opening = (2 * STARTS - 1) * HEAT * OPENING_STRIDES,
           later = GENERATIONS * COURSE_STRIDES,
           share = clamp(strides / (opening + (FEWEST_ROUNDS - 1) * later), LEAST_SHARE, 1);
    t->rounds = (uint32_t)clamp(1 + (strides - opening) / later, FEWEST_ROUNDS, MOST_ROUNDS);
    t->heat = (uint32_t)round(share * HEAT);
    t->generations = (uint32_t)round(share * GENERATIONS);
}

/* A gait from other conditions is marked afresh, and has the last few rounds again. */
static void adapt(trainer *t, const char *changes) {
    gait_record *r = &t->lesson.record;
    rhythm old = r->rhythm;
    note_at(in_file(t->lesson.path), "%s, so it is trained on from what it knows", changes);
    r->score = -INFINITY;
    offer_safely(t, &old);
    if (t->rounds < 2) t->rounds = 2;
    r->spread = OPENING_SPREAD / 2;
    r->rounds = t->rounds > ADAPTING_ROUNDS ? t->rounds - ADAPTING_ROUNDS : 1;
}

static void report(trainer *t) {
    const gait_record *r = &t->lesson.record;
    marks m = examine(t, &r->rhythm, true);
    progress_clear();
    const char *kind = !r->muscles.points.count ? ""
                       : r->rhythm.alternates   ? " with its sides in turn"
                                                : " with its sides together";
    printf("%s: %.2g m/s, or %.2g lengths a second, in strides of %.2g s%s; score %.2f\n",
           t->lesson.path, m.speed, m.speed / t->lesson.now.size, r->rhythm.period, kind, m.score);
    if (m.falls)
        warn_at(in_file(t->lesson.path),
                "it sometimes falls over; try a lower speed, more --rounds or --seeds, or "
                "trajectory = { upright = true, strength = 0.3 }");
    else if (m.speed < t->lesson.now.speed / 4)
        warn_at(in_file(t->lesson.path),
                "it is far slower than it should be; check `forward`, `passive` and the friction, "
                "or try more --rounds or --seeds");
    else if (m.score < SOUND_SCORE)
        note_at(in_file(t->lesson.path),
                "a score under %g is a weak gait, which may shuffle; more --rounds or --seeds may "
                "better it",
                SOUND_SCORE);
}

static bool set_aside(trainer *t) {
    if (!t->replaces) return true;
    t->replaces = false;
    const char *old = arena_print(&t->memory, "%s.old", t->lesson.path);
    if (rename(t->lesson.path, old) != 0)
        return FAIL(t->error, in_file(old), "cannot move the old gait here: %s", strerror(errno));
    note_at(in_file(t->lesson.path), "the gait that was here is now %s", name_of(old));
    return true;
}

static bool run_rounds(trainer *t, const training *asked) {
    gait_record *r = &t->lesson.record;
    if (asked->seed && r->seed && asked->seed != r->seed)
        return FAIL(t->error, in_file(t->lesson.path),
                    "it is from seed %u; say --fresh to replace it, or -o for another file",
                    r->seed);
    if (!r->seed) r->seed = asked->seed ? asked->seed : 1;
    share_budget(t);
    if (asked->rounds) t->rounds = asked->rounds;
    const char *changes = list_changes(&t->memory, &r->trained_on, &t->lesson.now);
    r->trained_on = t->lesson.now;
    if (r->rounds && changes) {
        adapt(t, changes);
        if (!write_gait(t->lesson.path, r, t->error)) return false;
    } else if (r->rounds >= t->rounds)
        note_at(in_file(t->lesson.path),
                "it has had %u rounds; ask for more --rounds, or start --fresh", r->rounds);
    while (r->rounds < t->rounds) {
        if (r->rounds) refine(t);
        else if (!find_rhythm(t)) return false;
        r->rounds++;
        if (!set_aside(t) || !write_gait(t->lesson.path, r, t->error)) return false;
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
    t->replaces = asked->is_fresh && access(asked->path, F_OK) == 0;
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
