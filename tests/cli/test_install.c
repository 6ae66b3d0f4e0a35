#include "suites/suites.h"
#include "tests/support/support.h"

START_TEST(the_installed_program_and_examples_work_by_themselves)
{
    shell_ok("cmake --install " BUILD_FOLDER " --prefix usr");
    shell_ok("usr/bin/axiscert run "
             "usr/share/axiscert/ini/{demo,acceptance,five-axis,audit,published}.ini "
             "--jobs 2 && test -s usr/share/doc/axiscert/docs/tutorial.md");
    ASSERT_HAS(shell_ok("zcat usr/share/man/man1/axiscert.1.gz"), ".TH AXISCERT 1");
}
END_TEST

START_TEST(the_man_page_has_every_option)
{
    const char *page =
        text_replace(arena, get_file(PROJECT_FOLDER "/packaging/axiscert.1.in"), "\\-", "-");
    Strings options = text_split(
        arena,
        shell_ok("for c in run prepare inspect check suites init history sign verify; do "
                 "axiscert $c --help; done | grep -o '^  --[a-z]*'"),
        '\n');
    ck_assert_uint_gt(options.count, 12);
    for (size_t i = 0; i < options.count; i++) {
        ASSERT_HAS(page, options.items[i]);
    }
}
END_TEST

static const char *const COMPLETIONS[][2] = {{"ver", "verify"},
                                             {"sign r.pdf --p", "--p12"},
                                             {"init tool", "tool-setting"},
                                             {"run c.ini --his", "--history"},
                                             {"run --format ju", "junit"}};

START_TEST(bash_completes_commands_suites_and_options)
{
    ck_assert_str_eq(
        shell_ok(". " PROJECT_FOLDER "/packaging/axiscert.bash; COMP_WORDS=(axiscert %s); "
                 "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _axiscert; printf %%s \"${COMPREPLY[*]}\"",
                 COMPLETIONS[_i][0]),
        COMPLETIONS[_i][1]);
}
END_TEST

TEST_MAIN(ONCE(the_installed_program_and_examples_work_by_themselves),
          ONCE(the_man_page_has_every_option),
          EACH(bash_completes_commands_suites_and_options, COMPLETIONS))
