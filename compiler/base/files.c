#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static bool read_open_file(arena *memory, int descriptor, location where, size_t limit, bytes *file,
                           fault *error) {
    struct stat status;
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return FAIL(error, where, "this is a folder or a device; name a file");
    if ((size_t)status.st_size > limit)
        return FAIL(error, where, "the file has %.0f MB; the limit for its kind is %zu MB",
                    (double)status.st_size / MEGABYTE, limit / MEGABYTE);
    *file = (bytes){NEW(memory, char, (size_t)status.st_size + 1), 0};
    while (file->size < (size_t)status.st_size) {
        ssize_t got = read(descriptor, file->at + file->size, (size_t)status.st_size - file->size);
        if (got < 0 && errno != EINTR)
            return FAIL(error, where, "cannot read it: %s", strerror(errno));
        if (got == 0) break;
        if (got > 0) file->size += (size_t)got;
    }
    return true;
}

bool read_file(arena *memory, const char *path, size_t limit, bytes *file, fault *error) {
    int descriptor = open(path, O_RDONLY | O_NONBLOCK); /* a pipe must not hold us up */
    if (descriptor < 0 && errno == ENOENT)
        return FAIL(error, in_file(path), "there is no such file; check its name and folder");
    if (descriptor < 0) return FAIL(error, in_file(path), "cannot open it: %s", strerror(errno));
    bool done = read_open_file(memory, descriptor, in_file(path), limit, file, error);
    close(descriptor);
    return done;
}

static void append_utf8(bytes *text, uint32_t code) {
    static const uint8_t leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text->at[text->size++] = (char)(leads[tail] | code >> 6 * tail);
    while (tail-- > 0) text->at[text->size++] = (char)(0x80 | (code >> 6 * tail & 0x3f));
}

static bytes from_utf16(arena *memory, bytes file, int high_byte) {
    const uint8_t *raw = (const uint8_t *)file.at;
    bytes text = {NEW(memory, char, 2 * file.size + 1), 0};
    uint32_t lead = 0;
    for (size_t i = 0; i + 1 < file.size; i += 2) {
        uint32_t unit = (uint32_t)raw[i + high_byte] << 8 | raw[i + 1 - high_byte];
        if (unit >> 10 == 0x36) lead = unit & 0x3ff;
        else if (unit >> 10 == 0x37) append_utf8(&text, 0x10000 + (lead << 10 | (unit & 0x3ff)));
        else append_utf8(&text, unit);
    }
    return text;
}

bool read_text(arena *memory, const char *path, size_t limit, bytes *text, fault *error) {
    bytes file;
    if (!read_file(memory, path, limit, &file, error)) return false;
    if (strncmp(file.at, "\xff\xfe", 2) == 0) file = from_utf16(memory, file, 1);
    else if (strncmp(file.at, "\xfe\xff", 2) == 0) file = from_utf16(memory, file, 0);
    if (memchr(file.at, 0, file.size))
        return FAIL(error, in_file(path), "this is not a text file; save it as UTF-8");
    *text = (bytes){file.at, 0};
    for (size_t i = strncmp(file.at, "\xef\xbb\xbf", 3) == 0 ? 3 : 0; i < file.size; i++) {
        if (file.at[i] != '\r') text->at[text->size++] = file.at[i];
        else if (file.at[i + 1] != '\n') text->at[text->size++] = '\n';
    }
    text->at[text->size] = '\0';
    return true;
}

static const char *name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_beside(arena *memory, const char *from, const char *path) {
    int folder_length = path[0] == '/' ? 0 : (int)(name_of(from) - from);
    return arena_print(memory, "%.*s%s", folder_length, from, path);
}

const char *extension_of(const char *path) {
    const char *dot = strrchr(name_of(path), '.');
    return dot ? dot : path + strlen(path);
}

bool has_extension(const char *path, const char *extension) {
    return strcasecmp(extension_of(path), extension) == 0;
}

/* The one file that is being written, for when the process ends early. */
static const char *volatile unfinished;

static void remove_unfinished(void) {
    if (unfinished) unlink(unfinished);
}

static void die_tidily(int signal_number) {
    remove_unfinished();
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void watch_over(const char *path) {
    static bool is_watching;
    unfinished = path;
    if (is_watching) return;
    is_watching = true;
    atexit(remove_unfinished);
    signal(SIGXFSZ, SIG_IGN); /* so that a write past the limit fails as on a full disk */
    const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (signal(endings[i], die_tidily) == SIG_IGN) signal(endings[i], SIG_IGN);
}

bool stage_file(arena *memory, const char *target, staged_file *file, fault *error) {
    struct stat status;
    if (stat(target, &status) == 0 && !S_ISREG(status.st_mode))
        return FAIL(error, in_file(target), "this is a folder or a device; name a file to write");
    const char *name = arena_print(memory, ".knead-%ld.part", (long)getpid());
    *file = (staged_file){.target = target, .path = (char *)path_beside(memory, target, name)};
    remove(file->path); /* left by a killed process that had our id */
    watch_over(file->path);
    file->stream = fopen(file->path, "wbx");
    if (!file->stream) unfinished = NULL;
    if (!file->stream && errno == ENOENT)
        return FAIL(error, in_file(target), "its folder does not exist; make that first");
    return file->stream || FAIL(error, in_file(target), "cannot write it: %s", strerror(errno));
}

bool commit_file(staged_file *file, fault *error) {
    bool is_whole = fflush(file->stream) == 0 && !ferror(file->stream);
    is_whole = fclose(file->stream) == 0 && is_whole;
    is_whole = is_whole && rename(file->path, file->target) == 0;
    if (!is_whole) {
        describe_fault(error, in_file(file->target), "cannot write it: %s", strerror(errno));
        remove(file->path);
    }
    unfinished = NULL;
    return is_whole;
}

void abandon_file(staged_file *file) {
    fclose(file->stream);
    remove(file->path);
    unfinished = NULL;
}
