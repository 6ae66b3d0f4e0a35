pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(support STATIC ${support_sources})
string(COMPARE NOTEQUAL "${AXISCERT_SANITIZE}" "" sanitized)
target_link_libraries(support PUBLIC suites reports PkgConfig::CHECK)
target_compile_definitions(support PUBLIC PROJECT_FOLDER="${PROJECT_SOURCE_DIR}"
                           BUILD_FOLDER="${PROJECT_BINARY_DIR}"
                           SANITIZED=$<BOOL:${sanitized}>)

# Every test_*.c is a program of its own, found by itself.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
foreach(source ${test_sources})
  string(REGEX REPLACE "test_(.*)\\.c$" "\\1" name ${source})
  string(REPLACE "/" "." name ${name})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE support)
  add_dependencies(${name} axiscert)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
