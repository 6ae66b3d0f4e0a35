/* The manual is run, so that it cannot go out of date unnoticed. */
#include "engine/base/path.h"
#include "suites/suites.h"
#include "tests/support/support.h"

#define DOCS PROJECT_FOLDER "/docs"

static Strings pages(void)
{
    return text_split(
        arena,
        text_trim((char *)shell_ok("find " DOCS " " PROJECT_FOLDER "/*.md -name '*.md' | sort")),
        '\n');
}

/* A code block that is marked with a file name is saved under it, and one marked `run` is run.
 * A campaign without a name is the test of a suite's page, and runs on that suite's example data.
 */
static size_t run_page(const char *path)
{
    size_t ran = 0;
    const char *folder = path_stem(arena, path);
    for (const char *at = get_file(path); (at = strstr(at, "\n```"));) {
        const char *body = strchr(at + 1, '\n') + 1;
        Strings marks = text_split(arena, arena_copy(arena, at + 4, (size_t)(body - at - 5)), ' ');
        at = strstr(body - 1, "\n```") + 4;
        const char *text = arena_copy(arena, body, (size_t)(at - 3 - body));
        if (marks.count == 1 && name_equal(marks.items[0], "ini") && strstr(path, "/suites/")) {
            put_file(format("%s/page.ini", folder), format("[machine]\nid = M\n%s", text));
            shell_ok("cd %s && cp " PROJECT_FOLDER
                     "/fixtures/simulated/* . && axiscert run page.ini --format json",
                     folder);
            ran++;
        } else if (marks.count == 2 && name_equal(marks.items[1], "run")) {
            shell_ok("mkdir -p %s && cd %s && set -e\n%s", folder, folder, text);
            ran++;
        } else if (marks.count == 2) {
            put_file(format("%s/%s", folder, marks.items[1]), text);
        }
    }
    return ran;
}

START_TEST(the_examples_run)
{
    Strings all = pages();
    for (size_t i = 0; i < all.count; i++) {
        size_t ran = run_page(all.items[i]);
        ck_assert_msg(ran ||
                          !(strstr(all.items[i], "/suites/") || strstr(all.items[i], "tutorial")),
                      "%s has no example", all.items[i]);
    }
}
END_TEST

START_TEST(every_suite_has_a_page_and_a_current_reference)
{
    for (size_t i = 0; ALL_SUITES[i]; i++) {
        shell_ok("s=%s; test -s " DOCS
                 "/suites/$s.md && axiscert suites $s --markdown | diff - " DOCS "/reference/$s.md",
                 ALL_SUITES[i]->schema.name);
    }
    shell_ok("axiscert suites --campaign --markdown | diff - " DOCS "/reference/campaign.md");
}
END_TEST

START_TEST(every_link_leads_to_a_file)
{
    Strings all = pages();
    for (size_t i = 0; i < all.count; i++) {
        for (const char *at = get_file(all.items[i]); (at = strstr(at, "]("));) {
            at += 2;
            const char *target = path_join(arena, path_folder(arena, all.items[i]),
                                           arena_copy(arena, at, strcspn(at, ")#")));
            ck_assert_msg(path_exists(target), "%s links to %s", all.items[i], target);
        }
    }
}
END_TEST

TEST_MAIN(ONCE(the_examples_run), ONCE(every_suite_has_a_page_and_a_current_reference),
          ONCE(every_link_leads_to_a_file))
