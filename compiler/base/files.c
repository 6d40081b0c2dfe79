#include "base/files.h"

#include "base/sources.h"
#include "base/table.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static uint64_t read_files[4096]; /* by identity; the oldest are forgotten */
static size_t read_count;

static uint64_t identity_of(const struct stat *status) {
    return scramble(scramble(status->st_dev + 1) + status->st_ino);
}

bool has_read(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return false;
    for (size_t i = 0; i < read_count && i < COUNT_OF(read_files); i++)
        if (read_files[i] == identity_of(&status)) return true;
    return false;
}

void forget_read(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return;
    for (size_t i = 0; i < COUNT_OF(read_files); i++)
        if (read_files[i] == identity_of(&status)) read_files[i] = 0;
}

static bool read_open_file(arena *memory, int descriptor, location where, size_t limit, bytes *file,
                           fault *error) {
    struct stat status;
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return FAIL(error, where, "this is a folder or a device; name a file");
    if ((size_t)status.st_size > limit)
        return FAIL(error, where, "the file has %.0f MB; the limit for its kind is %zu MB",
                    (double)status.st_size / MEGABYTE, limit / MEGABYTE);
    read_files[read_count++ % COUNT_OF(read_files)] = identity_of(&status);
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

bool read_unlisted(arena *memory, const char *path, size_t limit, bytes *file, fault *error) {
    int descriptor = open(path, O_RDONLY | O_NONBLOCK); /* a pipe must not hold us up */
    if (descriptor < 0 && errno == ENOENT)
        return FAIL(error, in_file(path), "there is no such file; check its name and folder");
    if (descriptor < 0) return FAIL(error, in_file(path), "cannot open it: %s", strerror(errno));
    bool done = read_open_file(memory, descriptor, in_file(path), limit, file, error);
    close(descriptor);
    return done;
}

bool read_file(arena *memory, const char *path, size_t limit, bytes *file, fault *error) {
    if (!read_unlisted(memory, path, limit, file, error)) return false;
    list_source(path, *file);
    return true;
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

bool decode_text(arena *memory, bytes *text) {
    bytes file = *text;
    if (strncmp(file.at, "\xff\xfe", 2) == 0) file = from_utf16(memory, file, 1);
    else if (strncmp(file.at, "\xfe\xff", 2) == 0) file = from_utf16(memory, file, 0);
    if (memchr(file.at, 0, file.size)) return false;
    *text = (bytes){file.at, 0};
    for (size_t i = strncmp(file.at, "\xef\xbb\xbf", 3) == 0 ? 3 : 0; i < file.size; i++) {
        if (file.at[i] != '\r') text->at[text->size++] = file.at[i];
        else if (file.at[i + 1] != '\n') text->at[text->size++] = '\n';
    }
    text->at[text->size] = '\0';
    return true;
}

bool read_text(arena *memory, const char *path, size_t limit, bytes *text, fault *error) {
    return read_file(memory, path, limit, text, error) &&
           (decode_text(memory, text) ||
            FAIL(error, in_file(path), "this is not a text file; save it as UTF-8"));
}

const char *name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_beside(arena *memory, const char *from, const char *path) {
    int folder_length = path[0] == '/' ? 0 : (int)(name_of(from) - from);
    return arena_print(memory, "%.*s%s", folder_length, from, path);
}

const char *whole_path(arena *memory, const char *path) {
    char folder[PATH_MAX];
    if (!realpath(path_beside(memory, path, "."), folder)) return path;
    return arena_print(memory, "%s/%s", folder[1] ? folder : "", name_of(path));
}

const char *path_from(arena *memory, const char *from, const char *path) {
    from = whole_path(memory, from);
    path = whole_path(memory, path);
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == path[i]; i++)
        if (from[i] == '/') shared = i + 1;
    path += shared;
    for (from += shared; *from; from++)
        if (*from == '/') path = arena_print(memory, "../%s", path);
    return path;
}

const char *extension_of(const char *path) {
    const char *dot = strrchr(name_of(path), '.');
    return dot ? dot : path + strlen(path);
}

bool has_extension(const char *path, const char *extension) {
    return strcasecmp(extension_of(path), extension) == 0;
}

/* `path`, or else the entry of its folder that differs from it only in case. */
static const char *find_in_any_case(arena *memory, const char *path) {
    if (access(path, F_OK) == 0) return path;
    if (!*name_of(path) || strlen(path) > PATH_MAX) return NULL;
    int folder_length = (int)(name_of(path) - path);
    const char *folder =
        folder_length > 1
            ? find_in_any_case(memory, arena_print(memory, "%.*s", folder_length - 1, path))
        : folder_length ? "/"
                        : ".";
    DIR *entries = folder ? opendir(folder) : NULL;
    const char *found = NULL;
    for (struct dirent *entry; entries && (entry = readdir(entries)) != NULL;) {
        if (strcasecmp(entry->d_name, name_of(path)) != 0) continue;
        const char *match = arena_print(memory, "%s/%s", folder, entry->d_name);
        if (!found || strcmp(match, found) < 0) found = match; /* whatever the folder's order */
    }
    if (entries) closedir(entries);
    return found;
}

const char *find_companion(arena *memory, const char *from, const char *written) {
    char *path = arena_print(memory, "%.4096s", written);
    for (char *slash = path; (slash = strchr(slash, '\\')) != NULL;) *slash = '/';
    for (const char *tail = path; tail; tail = strchr(tail, '/') ? strchr(tail, '/') + 1 : NULL) {
        const char *found =
            *tail ? find_in_any_case(memory, path_beside(memory, from, tail)) : NULL;
        if (found) return found;
    }
    return find_in_any_case(
        memory, path_beside(memory, from, arena_print(memory, "textures/%s", name_of(path))));
}
