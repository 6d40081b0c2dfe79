/* One thread does everything, since bakes and errands fork. It never waits for them. */
#define _DEFAULT_SOURCE /* for getentropy */
#include "studio/server.h"
#include "output/html.h"
#include "studio/describe.h"
#include "studio/routes.h"

#include <arpa/inet.h>
#include <microhttpd.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#define LARGEST_REQUEST (8 * MEGABYTE)
#define POLICY                                                                                     \
    "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; style-src "                \
    "'unsafe-inline'; img-src data: blob:; connect-src 'self'; frame-ancestors 'none'"

enum { TOKEN_BYTES = 16, MOST_CONNECTIONS = 64, IDLE_SECONDS = 900, BUSY_MILLISECONDS = 15 };

extern char **environ;

typedef struct server {
    studio studio;
    char token[2 * TOKEN_BYTES + 1];
    const char *origins[2];
    struct MHD_Connection *waiting[MOST_CONNECTIONS]; /* for a bake to end */
    size_t waiting_count;
} server;

typedef struct upload {
    size_t size, room;
    char at[];
} upload;

static const char *header_of(struct MHD_Connection *c, const char *name) {
    return MHD_lookup_connection_value(c, MHD_HEADER_KIND, name);
}

/* In a time that does not tell how much of it was right. */
static bool is_token(const server *s, const char *given) {
    if (!given || strlen(given) != strlen(s->token)) return false;
    int difference = 0;
    for (size_t i = 0; given[i]; i++) difference |= given[i] ^ s->token[i];
    return difference == 0;
}

/* The host stops a name that is rebound to this machine, and the origin another site's page. */
static bool is_trusted(const server *s, struct MHD_Connection *c) {
    const char *host = header_of(c, "Host"), *origin = header_of(c, "Origin");
    bool is_ours = false;
    for (int i = 0; i < 2; i++)
        is_ours |= host && strcmp(host, s->origins[i] + strlen("http://")) == 0 &&
                   (!origin || strcmp(origin, s->origins[i]) == 0);
    return is_ours && is_token(s, MHD_lookup_connection_value(c, MHD_GET_ARGUMENT_KIND, "token"));
}

static enum MHD_Result send_answer(struct MHD_Connection *c, answer a) {
    struct MHD_Response *response =
        MHD_create_response_from_buffer(a.body.size, a.body.at, MHD_RESPMEM_MUST_FREE);
    if (!response) run_out_of_memory();
    const char *const headers[][2] = {{"Content-Type", a.type},
                                      {"Cache-Control", "no-store"},
                                      {"Content-Security-Policy", POLICY},
                                      {"Referrer-Policy", "same-origin"},
                                      {"X-Content-Type-Options", "nosniff"}};
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        MHD_add_response_header(response, headers[i][0], headers[i][1]);
    enum MHD_Result result = MHD_queue_response(c, a.status, response);
    MHD_destroy_response(response);
    return result;
}

/* Before any of its body is read. */
static enum MHD_Result admit(const server *s, struct MHD_Connection *c, void **state) {
    if (!is_trusted(s, c))
        return send_answer(c, answer_in_words(403, "open the address that `knead studio` printed"));
    const char *length = header_of(c, "Content-Length");
    unsigned long long room = length ? strtoull(length, NULL, 10) : 0;
    if (room > LARGEST_REQUEST || header_of(c, "Transfer-Encoding"))
        return send_answer(
            c, answer_in_words(413, "a request must state its size, which may be up to 8 MB"));
    upload *u = *state = malloc(sizeof *u + room);
    if (u) *u = (upload){0, room};
    return u ? MHD_YES : MHD_NO;
}

static enum MHD_Result answer_or_wait(server *s, struct MHD_Connection *c, const request *r) {
    answer a = route(&s->studio, r);
    if (a.status) return send_answer(c, a);
    if (s->waiting_count == MOST_CONNECTIONS) return MHD_NO;
    s->waiting[s->waiting_count++] = c;
    MHD_suspend_connection(c);
    return MHD_YES;
}

static enum MHD_Result serve(void *context, struct MHD_Connection *c, const char *path,
                             const char *method, const char *version, const char *data,
                             size_t *size, void **state) {
    (void)version;
    server *s = context;
    upload *u = *state;
    if (!u) return admit(s, c, state);
    const char *since = MHD_lookup_connection_value(c, MHD_GET_ARGUMENT_KIND, "since");
    if (*size == 0) return answer_or_wait(s, c, &(request){method, path, since, {u->at, u->size}});
    if (*size > u->room - u->size) return MHD_NO;
    memcpy(u->at + u->size, data, *size);
    u->size += *size;
    *size = 0;
    return MHD_YES;
}

static void finish(void *context, struct MHD_Connection *c, void **state,
                   enum MHD_RequestTerminationCode why) {
    (void)context, (void)c, (void)why;
    free(*state);
}

static bool make_token(server *s, fault *error) {
    uint8_t secret[TOKEN_BYTES];
    if (getentropy(secret, sizeof secret) != 0)
        return FAIL(error, in_file("knead"), "the system gives no random numbers for a token");
    for (size_t i = 0; i < sizeof secret; i++) snprintf(s->token + 2 * i, 3, "%02x", secret[i]);
    return true;
}

static void open_browser(const char *address) {
    pid_t child;
    if (posix_spawnp(&child, "xdg-open", NULL, NULL, (char *[]){"xdg-open", (char *)address, NULL},
                     environ) != 0)
        note_at(in_file("knead"), "there is no xdg-open; open that address in a browser");
}

/* A connection that is resumed is served again. */
static void serve_until_failure(server *s, struct MHD_Daemon *daemon) {
    for (bool is_sound = true; is_sound;) {
        bool is_busy = tend(&s->studio) || s->waiting_count;
        while (s->waiting_count && !is_baking(&s->studio.watch))
            MHD_resume_connection(s->waiting[--s->waiting_count]);
        is_sound = MHD_run_wait(daemon, is_busy ? BUSY_MILLISECONDS : -1) == MHD_YES;
    }
    while (s->waiting_count) MHD_resume_connection(s->waiting[--s->waiting_count]);
}

bool open_studio(arena *memory, const studio_options *o, fault *error) {
    server *s = NEW(memory, server, 1);
    if (access(o->scene, F_OK) != 0)
        return FAIL(error, in_file(o->scene),
                    "there is no such file; `knead new FOLDER` makes a first scene");
    if (!check_page(error) || !make_token(s, error)) return false;
    signal(SIGPIPE, SIG_IGN);
    struct sockaddr_in loopback = {
        .sin_family = AF_INET, .sin_port = htons(o->port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct MHD_Daemon *daemon = MHD_start_daemon(
        MHD_ALLOW_SUSPEND_RESUME, o->port, NULL, NULL, serve, s, MHD_OPTION_SOCK_ADDR, &loopback,
        MHD_OPTION_NOTIFY_COMPLETED, finish, NULL, MHD_OPTION_CONNECTION_LIMIT, MOST_CONNECTIONS,
        MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, MHD_OPTION_END);
    if (!daemon)
        return FAIL(error, in_file("knead"),
                    "cannot listen on port %u; choose another, or leave out --port", o->port);
    s->studio.watch = (watch){o->scene, o->cache_folder, json_array(), json_object()};
    for (const char *const *setting = o->settings; *setting; setting++)
        json_array_append_new(s->studio.watch.settings, json_text(*setting));
    unsigned port = MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
    s->origins[0] = arena_print(memory, "http://127.0.0.1:%u", port);
    s->origins[1] = arena_print(memory, "http://localhost:%u", port);
    const char *address = arena_print(memory, "%s/?token=%s", s->origins[0], s->token);
    printf("%s\nCtrl-C ends the studio. Edits are saved as you make them.\n", address);
    fflush(stdout);
    if (o->opens_browser) open_browser(address);
    serve_until_failure(s, daemon);
    MHD_stop_daemon(daemon);
    return FAIL(error, in_file("knead"), "the studio's server has failed");
}
