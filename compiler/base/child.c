#include "base/child.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { MOST_DESCRIPTORS = 1024 }; /* that a parent of ours has open */

/* Where the system can, so that work which nobody waits for does not run on. */
static void end_with_parent(pid_t parent) {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGTERM);
#endif
    if (getppid() != parent) _exit(1);
}

/* Only where the system says how much the process has already. */
static void limit_memory(size_t more) {
    char pages[64] = "";
    int status = open("/proc/self/statm", O_RDONLY);
    struct rlimit limit;
    if (status < 0 || read(status, pages, sizeof pages - 1) <= 0 || getrlimit(RLIMIT_AS, &limit))
        return;
    rlim_t wanted = strtoull(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) + more;
    if (wanted < limit.rlim_cur) limit.rlim_cur = wanted;
    setrlimit(RLIMIT_AS, &limit);
}

static void confine(child_limits limits) {
    int nothing = open("/dev/null", O_WRONLY);
    dup2(nothing, STDOUT_FILENO);
    dup2(nothing, STDERR_FILENO);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    limit_memory(limits.bytes);
    const int endings[] = {SIGPROF, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}; /* may be caught */
    for (size_t i = 0; i < COUNT_OF(endings); i++) signal(endings[i], SIG_DFL);
    struct timeval time = {(time_t)limits.seconds,
                           1 + (suseconds_t)(fmod(limits.seconds, 1) * 999999)};
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value = time}, NULL);
    alarm(60 + 20 * (unsigned)limits.seconds); /* for a hang that uses no processor */
}

static bool read_to_end(arena *memory, int from, size_t limit, bytes *all) {
    size_t room = MEGABYTE / 16;
    *all = (bytes){NEW(memory, char, room), 0};
    while (all->size <= limit) {
        if (all->size == room) {
            char *old = all->at;
            all->at = memcpy(NEW(memory, char, room *= 2), old, all->size);
            arena_release(memory, old);
        }
        ssize_t got = read(from, all->at + all->size, room - all->size);
        if (got > 0) all->size += (size_t)got;
        else if (got == 0 || errno != EINTR) return got == 0;
    }
    return false;
}

bool run_in_child(arena *memory, child_work *work, void *context, child_limits limits,
                  bytes *reply) {
    int ends[2];
    if (pipe(ends) != 0) return false;
    fflush(NULL); /* or a child that calls exit would write our buffers again */
    pid_t parent = getpid(), child = fork();
    if (child == 0) {
        end_with_parent(parent);
        close(ends[0]);
        confine(limits);
        FILE *out = fdopen(ends[1], "wb");
        if (out) work(context, out);
        _exit(!out || fputc('.', out) == EOF || fclose(out) != 0);
    }
    close(ends[1]);
    bool is_read = read_to_end(memory, ends[0], limits.bytes, reply);
    close(ends[0]);
    int status = 0; /* stays so if our caller has children reaped for it */
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    return is_read && status == 0 && reply->size > 0 && reply->at[--reply->size] == '.';
}

static void forget_child(background_child *child) {
    if (child->reply) fclose(child->reply);
    if (child->progress) fclose(child->progress);
    *child = (background_child){0};
}

/* A socket that it kept would stay open after its parent had closed it. */
static void keep_only_own_files(const background_child *child) {
    char number[16];
    for (int each = STDERR_FILENO + 1; each < MOST_DESCRIPTORS; each++)
        if (each != fileno(child->reply) && each != fileno(child->progress)) close(each);
    snprintf(number, sizeof number, "%d", fileno(child->progress));
    setenv(PROGRESS_VARIABLE, number, 1);
}

bool start_child(background_child *child, child_work *work, void *context, child_limits limits) {
    *child = (background_child){-1, tmpfile(), tmpfile()};
    pid_t parent = getpid();
    fflush(NULL);
    if (child->reply && child->progress) child->id = fork();
    if (child->id == 0) {
        end_with_parent(parent);
        keep_only_own_files(child);
        if (limits.seconds > 0) confine(limits);
        work(context, child->reply);
        _exit(ferror(child->reply) || fclose(child->reply) != 0);
    }
    if (child->id < 0) forget_child(child);
    return child->id > 0;
}

bool has_child_ended(arena *memory, background_child *child, bytes *reply, bool *has_succeeded) {
    int status = 0; /* stays so if our caller has children reaped for it */
    if (!child->id || waitpid(child->id, &status, WNOHANG) == 0) return false;
    lseek(fileno(child->reply), 0, SEEK_SET);
    *has_succeeded = read_to_end(memory, fileno(child->reply), SIZE_MAX, reply) && status == 0;
    forget_child(child);
    return true;
}

void stop_child(background_child *child, int signal_number) {
    if (!child->id) return;
    kill(child->id, signal_number);
    while (waitpid(child->id, NULL, 0) < 0 && errno == EINTR) continue;
    forget_child(child);
}

progress_note child_progress(const background_child *child) {
    progress_note note;
    if (!child->id || pread(fileno(child->progress), &note, sizeof note, 0) != sizeof note)
        return (progress_note){0};
    note.work[sizeof note.work - 1] = '\0';
    return note;
}

void send_array(FILE *reply, const void *items, size_t count, size_t size) {
    fwrite(&(uint32_t){(uint32_t)count}, sizeof(uint32_t), 1, reply);
    if (count) fwrite(items, size, count, reply);
}

void *receive_array(arena *memory, bytes *reply, uint32_t *count, size_t size) {
    if (reply->size < sizeof *count) return NULL;
    memcpy(count, reply->at, sizeof *count);
    size_t length = sizeof *count + *count * size;
    if (length > reply->size) return NULL;
    void *items = arena_copy(memory, reply->at + sizeof *count, *count, size);
    *reply = (bytes){reply->at + length, reply->size - length};
    return items;
}
