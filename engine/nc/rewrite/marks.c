/* The comments by which an output says what it is. */
#include "engine/base/number.h"
#include "engine/input/table/table.h"
#include "engine/nc/rewrite/commands.h"

#include <string.h>

#define MARK "AXISCERT "

static bool is_marked(const Block *block, const char *name)
{
    const char *mark = strcasestr(block->comment, MARK);
    return mark && strncasecmp(mark + strlen(MARK), name, strlen(name)) == 0 &&
           strcasestr(mark, "SHA256");
}

bool marks_check(Rewriter *rewriter)
{
    const Block *block = rewriter->now->block;
    if (is_marked(block, rewriter->mapping->name)) {
        return REFUSE(rewriter, "the program already carries this compensation, and a second one "
                                "would double it; start from the original program");
    }
    rewriter->summary->follows_volumetric |= is_marked(block, "VOLUMETRIC");
    return true;
}

const char *given_variable_text(Arena *arena, const GivenVariable *given)
{
    bool is_number = !given->name[strspn(given->name, "0123456789")];
    return arena_printf(arena, is_number ? "#%s = %s" : "#<%s> = %s", given->name,
                        number_exact(given->value).text);
}

void marks_write(Rewriter *rewriter)
{
    Arena *arena = rewriter->writer.buffer->arena;
    const RewriteOptions *options = rewriter->options;
    const char *mark = arena_printf(arena, MARK "%s COMPENSATION OF SHA256 %s",
                                    rewriter->mapping->name, options->source_sha256);
    writer_comment(&rewriter->writer, text_capitals(arena, mark));
    if (options->origin) {
        writer_comment(&rewriter->writer, origin_mark(options->origin));
    }
    for (size_t i = 0; i < options->setup.variables.count; i++) {
        writer_comment(
            &rewriter->writer,
            arena_printf(arena, "ASSUMES %s",
                         given_variable_text(arena, &options->setup.variables.items[i])));
    }
    rewriter->marked = true;
}
