#include "base/staging.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Global, for when the process ends early. */
static staged_file *volatile newest;
static pid_t owner; /* a child process must leave them alone */

static void remove_staged(void) {
    for (const staged_file *file = newest; file && getpid() == owner; file = file->older)
        unlink(file->path);
}

static void die_tidily(int signal_number) {
    remove_staged();
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void watch_for_endings(void) {
    owner = getpid();
    atexit(remove_staged);
    const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (signal(endings[i], die_tidily) == SIG_IGN) signal(endings[i], SIG_IGN);
}

static bool refuse(const staged_file *file, fault *error) {
    if (errno == ENOENT)
        return FAIL(error, in_file(file->target), "its folder does not exist; make that first");
    return FAIL(error, in_file(file->target), "cannot write it: %s", strerror(errno));
}

static bool open_staged(staged_file *file, fault *error) {
    struct stat status;
    bool exists = stat(file->target, &status) == 0;
    if (!exists && errno == ENAMETOOLONG) return refuse(file, error);
    if (exists && !S_ISREG(status.st_mode))
        return FAIL(error, in_file(file->target),
                    "this is a folder or a device; name a file to write");
    if (exists && has_read(file->target))
        return FAIL(error, in_file(file->target),
                    "the scene reads this file, and it would be lost; write to another name");
    unlink(file->path); /* left by a killed process that had our id */
    file->stream = fopen(file->path, "wbx");
    return file->stream || refuse(file, error);
}

staged_file *stage_file(arena *memory, const char *target, fault *error) {
    static unsigned serial;
    if (!owner) watch_for_endings();
    staged_file *file = NEW(memory, staged_file, 1);
    const char *name = arena_print(memory, ".knead-%ld-%u.part", (long)owner, serial++);
    *file = (staged_file){NULL, target, path_beside(memory, target, name), newest};
    newest = file;
    if (open_staged(file, error)) return file;
    newest = file->older;
    return NULL;
}

bool close_staged(staged_file *file, fault *error) {
    if (!file->stream) return true;
    bool is_whole = fflush(file->stream) == 0 && !ferror(file->stream);
    is_whole = fclose(file->stream) == 0 && is_whole;
    file->stream = NULL;
    return is_whole || refuse(file, error);
}

bool finish_staging(bool is_complete, fault *error) {
    fault later;
    for (staged_file *file = newest; file; file = file->older)
        is_complete = close_staged(file, is_complete ? error : &later) && is_complete;
    while (is_complete && newest) {
        is_complete = rename(newest->path, newest->target) == 0 || refuse(newest, error);
        if (is_complete) newest = newest->older;
    }
    remove_staged();
    newest = NULL;
    return is_complete;
}

bool make_folder(const char *path, fault *error) {
    return mkdir(path, 0777) == 0 || errno == EEXIST ||
           FAIL(error, in_file(path), "cannot make this folder: %s", strerror(errno));
}
