#include "studio/errands.h"
#include "base/system.h"
#include "base/words.h"
#include "studio/describe.h"

#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FORMATS "glb, html, knb, gif, mp4, png" /* those that make one file */
#define LARGEST_EXPORT (2048 * MEGABYTE)

enum { LONGEST_LOG = 2000 }; /* bytes, from its end */

typedef LIST(const char *) word_list;

static void add_flag(errand *e, word_list *words, const char *flag, const char *text) {
    PUSH(&e->memory, *words, flag);
    if (text) PUSH(&e->memory, *words, text);
}

/* With whatever a stopped export has left in it. */
static void remove_folder(errand *e) {
    DIR *folder = e->folder ? opendir(e->folder) : NULL;
    if (folder) {
        for (const struct dirent *entry; (entry = readdir(folder));)
            unlinkat(dirfd(folder), entry->d_name, 0);
        closedir(folder);
        rmdir(e->folder);
    }
    e->folder = e->output = NULL;
}

void stop_errand(errand *e) {
    stop_child(&e->child, SIGTERM); /* which lets it remove a file that is half written */
    remove_folder(e);
    arena_free(&e->memory);
    *e = (errand){0};
}

/* The scene is as the page shows it, with the sliders where they are. */
static word_list begin_command(errand *e, const watch *w, const char *verb, const char *body) {
    word_list words = {0};
    stop_errand(e);
    add_flag(e, &words, "knead", verb);
    add_flag(e, &words, w->scene, NULL);
    for (size_t i = 0; i < json_array_size(w->settings); i++)
        add_flag(e, &words, "--set", json_string_value(json_array_get(w->settings, i)));
    if (!w->cache_folder) add_flag(e, &words, "--no-cache", NULL);
    if (body) add_flag(e, &words, "--body", e->body = arena_print(&e->memory, "%s", body));
    return words;
}

static void become_command(void *words, FILE *reply) {
    char path[PATH_MAX];
    dup2(fileno(reply), STDOUT_FILENO);
    dup2(fileno(reply), STDERR_FILENO);
    signal(SIGPIPE, SIG_DFL);
    if (find_own_path(path)) execv(path, words);
    fputs("the knead command has moved or been rebuilt; start the studio again\n", stderr);
    _exit(1);
}

static bool run_command(errand *e, word_list words, fault *error) {
    add_flag(e, &words, NULL, NULL);
    return start_child(&e->child, become_command, (void *)words.at, (child_limits){0}) ||
           FAIL(error, NOWHERE, "the system has no room to start it; free some, and try again");
}

bool start_training(errand *e, const watch *w, const json_t *wanted, fault *error) {
    const char *body = json_string_value(json_object_get(wanted, "body"));
    const json_t *rounds = json_object_get(wanted, "rounds");
    if (!body) return FAIL(error, NOWHERE, "name the body to train");
    if (rounds && json_integer_value(rounds) < 1)
        return FAIL(error, NOWHERE, "rounds must be a whole number, and at least 1");
    word_list words = begin_command(e, w, "train", body);
    if (rounds)
        add_flag(e, &words, "--rounds",
                 arena_print(&e->memory, "%lld", (long long)json_integer_value(rounds)));
    if (json_is_true(json_object_get(wanted, "fresh"))) add_flag(e, &words, "--fresh", NULL);
    return run_command(e, words, error);
}

/* It is made far from the scene, so that no file of the user's is replaced. */
bool start_export(errand *e, const watch *w, const json_t *wanted, fault *error) {
    const char *format = json_string_value(json_object_get(wanted, "format")),
               *view = json_string_value(json_object_get(wanted, "view")),
               *temporary = getenv("TMPDIR");
    if (!format || find_word(FORMATS, format) < 0)
        return FAIL(error, NOWHERE, "the format must be one of " FORMATS);
    word_list words = begin_command(e, w, strcmp(format, "knb") == 0 ? "bake" : "run",
                                    json_string_value(json_object_get(wanted, "body")));
    e->folder = mkdtemp(
        arena_print(&e->memory, "%s/knead-XXXXXX", temporary && *temporary ? temporary : "/tmp"));
    if (!e->folder)
        return FAIL(error, NOWHERE, "cannot make a temporary folder: %s", strerror(errno));
    const char *name = name_of(w->scene);
    e->output = arena_print(&e->memory, "%s/%.*s.%s", e->folder, (int)(extension_of(name) - name),
                            name, format);
    add_flag(e, &words, "-o", e->output);
    if (view) add_flag(e, &words, "--view", view);
    return run_command(e, words, error);
}

void tend_errand(errand *e) {
    bytes log;
    bool has_succeeded;
    fault error;
    if (!has_child_ended(&e->memory, &e->child, &log, &has_succeeded)) return;
    size_t size = log.size < LONGEST_LOG ? log.size : LONGEST_LOG;
    e->log = arena_print(&e->memory, "%.*s", (int)size, log.at + log.size - size);
    e->has_failed = !has_succeeded;
    if (has_succeeded && e->output) {
        e->has_failed = !read_unlisted(&e->memory, e->output, LARGEST_EXPORT, &e->made, &error);
        if (e->has_failed) e->log = arena_print(&e->memory, "%s", error.message);
        forget_read(e->output);
    }
    remove_folder(e);
}

json_t *describe_progress(const background_child *child) {
    progress_note note = child_progress(child);
    return json_pack("{s:f, s:o}", "share", isfinite(note.share) ? note.share : 0, "work",
                     json_text(note.work));
}

json_t *describe_errand(const errand *e) {
    json_t *described = describe_progress(&e->child);
    const char *ending = e->has_failed ? "failed" : "done", *state = e->log ? ending : "idle";
    json_object_update_new(described,
                           json_pack("{s:s, s:o, s:o}", "state", e->child.id ? "running" : state,
                                     "body", json_text(e->body ? e->body : ""), "log",
                                     json_text(e->log ? e->log : "")));
    return described;
}
