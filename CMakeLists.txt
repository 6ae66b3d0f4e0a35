cmake_minimum_required(VERSION 3.25)
project(axiscert VERSION 0.8.0 LANGUAGES C
        DESCRIPTION "Acceptance tests and error compensation for machine tools")

option(AXISCERT_TESTS "Build the tests" OFF)
option(AXISCERT_FUZZ "Build the libFuzzer targets; needs clang" OFF)
option(AXISCERT_WERROR "Treat warnings as errors" OFF)
set(AXISCERT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
# Assertions guard against mistakes in a suite's descriptor, so they stay on.
set(CMAKE_C_FLAGS_RELEASE "-O2")
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Fused multiply-add would make results, and so records, differ between processors.
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes
                    -ffp-contract=off -fno-math-errno -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
add_compile_definitions(_GNU_SOURCE AXISCERT_VERSION="${PROJECT_VERSION}")
if(AXISCERT_WERROR)
  add_compile_options(-Werror)
endif()
if(AXISCERT_SANITIZE)
  add_compile_options(-fsanitize=${AXISCERT_SANITIZE} -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=${AXISCERT_SANITIZE})
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ENGINE REQUIRED IMPORTED_TARGET cminpack freexl icu-uc inih jansson lapacke libcrypto libxml-2.0 libzip sqlite3)
pkg_check_modules(REPORTS REQUIRED IMPORTED_TARGET libpng libturbojpeg zlib)
find_library(HARU_LIBRARY hpdf REQUIRED)

# libqpdf is loaded at run time, under the number of the one whose headers are used.
pkg_check_modules(QPDF REQUIRED libqpdf)
list(GET QPDF_LINK_LIBRARIES 0 qpdf_file)
file(REAL_PATH ${qpdf_file} qpdf_file)
string(REGEX REPLACE ".*\\.so\\.([0-9]+).*" "\\1" QPDF_ABI ${qpdf_file})

function(add_part name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.c)
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PUBLIC ${ARGN})
endfunction()

add_part(engine PkgConfig::ENGINE Threads::Threads m)
add_part(suites engine)
add_part(reports engine PkgConfig::REPORTS ${HARU_LIBRARY} ${CMAKE_DL_LIBS})
target_include_directories(reports PUBLIC ${QPDF_INCLUDE_DIRS})
target_compile_definitions(reports PRIVATE QPDF_ABI="${QPDF_ABI}")

# The gnuplot terminal and the colour profile are built in, so that the program needs no file of its
# own at run time.
function(build_in path name)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  file(CONFIGURE OUTPUT generated/${name}.inc CONTENT "${bytes}\n")
endfunction()

find_file(SRGB_PROFILE sRGB.icc PATHS /usr/share/color/icc /usr/share/color/icc/colord REQUIRED)
build_in(${SRGB_PROFILE} sRGB.icc)
build_in(${PROJECT_SOURCE_DIR}/reports/plot/terminal.lua terminal.lua)
target_include_directories(reports PRIVATE ${PROJECT_BINARY_DIR}/generated)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(axiscert ${cli_sources})
target_link_libraries(axiscert PRIVATE suites reports)

if(AXISCERT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(AXISCERT_TESTS OR AXISCERT_FUZZ)
  add_subdirectory(tests/fuzz)
endif()

include(cmake/package.cmake)
