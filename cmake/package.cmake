# What `cmake --install` puts in place, and the Debian package of the same.
include(GNUInstallDirs)

configure_file(packaging/axiscert.1.in axiscert.1 @ONLY)
find_program(GZIP gzip REQUIRED)
execute_process(COMMAND ${GZIP} -9 --no-name --force --keep ${PROJECT_BINARY_DIR}/axiscert.1
                COMMAND_ERROR_IS_FATAL ANY)

install(TARGETS axiscert)
install(FILES ${PROJECT_BINARY_DIR}/axiscert.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/axiscert.bash RENAME axiscert
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(DIRECTORY ini fixtures DESTINATION ${CMAKE_INSTALL_DATADIR}/axiscert)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md CHANGELOG.md CONTRIBUTING.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The axiscert authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Evaluates measurements of a machine tool against tolerances, writes
compensated part programs, and produces a PDF acceptance report.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "gnuplot-nox | gnuplot-x11 | gnuplot-qt, fonts-dejavu-core, fonts-droid-fallback, fonts-symbola, \
libqpdf${QPDF_ABI} (>= ${QPDF_VERSION})")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, poppler-utils")
include(CPack)
