/* Campaigns whose answers were computed independently. They are kept outside the project. */
#include "tests/support/support.h"

START_TEST(the_reference_cases_agree)
{
    const char *checker = reference_data("bin/check-cases");
    if (checker) {
        ASSERT_HAS(shell_ok("%s axiscert", checker), " 0 failed");
    }
}
END_TEST

TEST_MAIN(ONCE(the_reference_cases_agree))
