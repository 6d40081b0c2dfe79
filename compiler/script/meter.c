#include "script/meter.h"

#include "base/files.h"

#include <lauxlib.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

enum {
    INSTRUCTIONS_IN_A_CHECK = 1000,
    BYTES_IN_AN_INSTRUCTION = 32 /* so that a loop that copies long strings is charged for them */
};

/* The timer's signal has no other way to its meter. */
static meter *watched;
static volatile sig_atomic_t ticks;

static void *allocate(void *user, void *block, size_t old_size, size_t new_size) {
    meter *m = user;
    if (!block) old_size = 0; /* it then tells the type */
    if (m->is_running && new_size > old_size) {
        size_t limit = m->limits.megabytes * MEGABYTE;
        if (m->bytes > limit || new_size - old_size > limit - m->bytes) return NULL;
        m->instructions += (double)(new_size - old_size) / BYTES_IN_AN_INSTRUCTION;
    }
    void *moved = NULL;
    if (new_size == 0) free(block);
    else if (!(moved = realloc(block, new_size))) return NULL;
    m->bytes += new_size - old_size;
    return moved;
}

static void check_work(lua_State *thread, lua_Debug *event) {
    (void)event;
    void *user;
    lua_getallocf(thread, &user);
    meter *m = user;
    m->instructions += INSTRUCTIONS_IN_A_CHECK;
    bool is_spent = m->instructions > m->limits.instructions;
    if (!is_spent && !ticks) return;
    lua_sethook(thread, check_work, LUA_MASKCOUNT, 1); /* so that no pcall gets any further */
    lua_pushfstring(thread, "the script ran past its limit of %I %s; look for a loop without end",
                    (lua_Integer)(is_spent ? m->limits.instructions : m->limits.seconds),
                    is_spent ? "instructions" : "seconds");
    lua_error(thread);
}

static void say(const char *text, size_t size) {
    if (write(STDERR_FILENO, text, size) < 0) _exit(1);
}

static void say_place(const meter *m) {
    lua_Debug frame;
    for (int level = 0; lua_getstack(m->thread, level, &frame); level++) {
        if (!lua_getinfo(m->thread, "Sl", &frame) || frame.source[0] != '@') continue;
        const char *slash = strrchr(m->path, '/');
        say(m->path, slash ? (size_t)(slash + 1 - m->path) : 0);
        say(frame.source + 1, strlen(frame.source + 1));
        char digits[16], *first = digits + sizeof digits;
        for (int line = frame.currentline; line > 0; line /= 10) *--first = (char)('0' + line % 10);
        *--first = ':';
        say(first, (size_t)(digits + sizeof digits - first));
        return;
    }
    say(m->path, strlen(m->path));
}

/* The first tick asks the hook to stop. By the second, the script is stuck in one call of a C
 * function, so its stack is still and can be read. */
static void tick(int signal_number) {
    (void)signal_number;
    if (ticks++ == 0) return;
    static const char message[] = ": one library call ran past the script's time limit; use a "
                                  "simpler pattern, or less data\n";
    say_place(watched);
    say(message, sizeof message - 1);
    _exit(1);
}

bool meter_open(meter *m) {
    m->state = lua_newstate(allocate, m);
    if (!m->state) return false;
    m->thread = lua_newthread(m->state);
    luaL_ref(m->state, LUA_REGISTRYINDEX);
    lua_sethook(m->thread, check_work, LUA_MASKCOUNT, INSTRUCTIONS_IN_A_CHECK);
    return true;
}

void meter_close(meter *m) {
    if (m->state) lua_close(m->state);
}

static double processor_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void meter_start(meter *m) {
    watched = m;
    ticks = 0;
    double left = greater(m->limits.seconds - m->seconds, 1e-3);
    struct itimerval timer = {{1, 0}, {(time_t)left, (suseconds_t)(fmod(left, 1) * 1e6)}};
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = tick, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_PROF, &timer, NULL);
    m->seconds -= processor_seconds();
    m->is_running = true;
}

void meter_stop(meter *m) {
    setitimer(ITIMER_PROF, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
    m->seconds += processor_seconds();
    m->is_running = false;
}
