#include "engine/base/digest.h"

#include "engine/base/task.h"

/* Starting up the newer EVP interface takes longer than hashing most campaigns. */
#define OPENSSL_API_COMPAT 10101

#include <openssl/sha.h>

#include <stdatomic.h>
#include <sys/stat.h>

enum { CHUNK = 1 << 16, WORTH_A_THREAD = 1 << 20, WORTH_WAITING_FOR = 1 << 28, HASH_BYTES = 32 };

struct Digest {
    Source source;
    FILE *file;
    size_t size;
    struct stat at_start;
    Task task;
    atomic_bool given_up;
    char hex[2 * HASH_BYTES + 1];
};

static void hash_stream(Digest *digest)
{
    unsigned char chunk[CHUNK];
    SHA256_CTX context;
    bool good = SHA256_Init(&context);
    for (size_t size; good && (size = fread(chunk, 1, sizeof chunk, digest->file)) > 0;) {
        good = !digest->given_up && SHA256_Update(&context, chunk, size);
    }
    if (good && !ferror(digest->file) && SHA256_Final(chunk, &context)) {
        for (size_t i = 0; i < HASH_BYTES; i++) {
            snprintf(digest->hex + 2 * i, 3, "%02x", chunk[i]);
        }
    }
}

static void hash_file(void *argument)
{
    Digest *digest = argument;
    hash_stream(digest);
    fclose(digest->file);
}

static void abandon(void *argument)
{
    Digest *digest = argument;
    digest->given_up = true;
    task_wait(&digest->task);
}

Digest *digest_start(Arena *arena, const Source *source, Error *error)
{
    Digest *digest = NEW(arena, Digest);
    digest->source = *source;
    digest->file = source_open(source, &digest->size, error);
    if (!digest->file) {
        return NULL;
    }
    if (!source->memory) {
        fstat(fileno(digest->file), &digest->at_start);
    }
    if (digest->size < WORTH_A_THREAD || !task_try(&digest->task, hash_file, digest)) {
        hash_file(digest);
    }
    arena_defer(arena, abandon, digest);
    return digest;
}

void digest_hurry(Digest *digest)
{
    digest->given_up = digest->size > WORTH_WAITING_FOR;
}

static bool has_changed(const Digest *digest)
{
    struct stat now;
    const struct stat *then = &digest->at_start;
    return stat(digest->source.path, &now) != 0 || now.st_ino != then->st_ino ||
           now.st_size != then->st_size || now.st_mtim.tv_sec != then->st_mtim.tv_sec ||
           now.st_mtim.tv_nsec != then->st_mtim.tv_nsec;
}

const char *digest_finish(Digest *digest, Error *error)
{
    task_wait(&digest->task);
    if (!digest->hex[0] || (!digest->source.memory && has_changed(digest))) {
        error_set(
            error, (Place){digest->source.path, 0},
            "the file changed or became unreadable while in use; finish saving it and run again");
        return NULL;
    }
    return digest->hex;
}

const char *digest_of(Arena *arena, const Source *source, Error *error)
{
    Digest *digest = digest_start(arena, source, error);
    return digest ? digest_finish(digest, error) : NULL;
}

const char *digest_of_stream(Arena *arena, FILE *file)
{
    Digest digest = {.file = file};
    rewind(file);
    hash_stream(&digest);
    return digest.hex[0] ? arena_string(arena, digest.hex) : NULL;
}
