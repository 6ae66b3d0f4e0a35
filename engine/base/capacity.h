/* The sizes past which input is refused. docs/limits.md lists them for users. */
#pragma once

enum {
    MAX_CAMPAIGN_BYTES = 1 << 20,
    MAX_TESTS = 1000,
    MAX_INCLUDE_DEPTH = 8,
    MAX_LINE_BYTES = 1 << 20,
    MAX_TABLE_ROWS = 50000000,
    MAX_TABLE_COLUMNS = 1000,
    MAX_LINES_ABOVE_HEADER = 1000,
    MAX_FILES_IN_SET = 1000,
    MAX_SHEETS = 1000,
    MAX_CHARACTERISTICS = 100000,
    MAX_PROGRAM_BLOCKS = 100000000,
    MAX_EMBEDDED_BYTES = 4 << 20,
    MAX_EMBEDDED_TOTAL_BYTES = 16 << 20,
    MAX_LOGO_BYTES = 2 << 20,
    MAX_LOGO_PIXELS = 16000000,
};

#define MAX_ZIP_MEMBER_BYTES (2ULL << 30)
