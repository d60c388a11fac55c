# What is installed beside the libraries, and the packages that `cpack` makes of it all.

install(DIRECTORY ../runtime/include/kiln ../formats/include/kiln TYPE INCLUDE)
install(DIRECTORY ../docs TYPE DOC)
install(FILES ../README.md TYPE DOC)
install(FILES ../LICENSE TYPE DOC RENAME copyright)

set(programs)
foreach(program kiln-command kiln-play kiln-view)
    if(TARGET ${program})
        list(APPEND programs ${program})
    endif()
endforeach()
if(programs)
    install(TARGETS ${programs} EXPORT kiln)
endif()

include(CMakePackageConfigHelpers)
set(for_cmake ${CMAKE_INSTALL_LIBDIR}/cmake/kiln)
write_basic_package_version_file(kiln-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT kiln NAMESPACE kiln:: FILE kiln-targets.cmake DESTINATION ${for_cmake})
install(FILES kiln-config.cmake ../cmake/kiln_cook.cmake
    ${CMAKE_CURRENT_BINARY_DIR}/kiln-config-version.cmake DESTINATION ${for_cmake})

# Manual pages and completion are made from --help, so they cannot fall behind it.
find_program(MANUAL_PYTHON python3)
if(programs AND MANUAL_PYTHON AND NOT CMAKE_CROSSCOMPILING)
    list(TRANSFORM programs REPLACE ".+" "$<TARGET_FILE:\\0>" OUTPUT_VARIABLE files)
    file(GLOB scripts *.py)
    set(manual ${CMAKE_CURRENT_BINARY_DIR}/share)
    add_custom_command(OUTPUT manual.made DEPENDS ${programs} ${scripts}
        COMMAND ${MANUAL_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/make_manual.py ${manual} ${files}
        COMMAND ${CMAKE_COMMAND} -E touch manual.made
        COMMENT "Writing manual pages and completion" VERBATIM)
    add_custom_target(manual ALL DEPENDS manual.made)
    install(DIRECTORY ${manual}/ TYPE DATA)
elseif(programs)
    message(WARNING "There are no manual pages or completion: they need Python and a native build")
endif()

# The API reference is generated from the public headers, and installed as part of the manual.
if(MANUAL_PYTHON)
    set(reference ${PROJECT_BINARY_DIR}/docs/reference)
    set(generator ${PROJECT_SOURCE_DIR}/scripts/api_reference.py)
    file(GLOB_RECURSE headers CONFIGURE_DEPENDS ../runtime/include/*.h ../formats/include/*.h)
    add_custom_command(OUTPUT ${reference}/index.md DEPENDS ${generator} ${headers}
        COMMAND ${CMAKE_COMMAND} -E rm -rf ${reference}
        COMMAND ${MANUAL_PYTHON} -B ${generator} ${reference}
        COMMENT "Writing the API reference" VERBATIM)
    add_custom_target(kiln-api-reference ALL DEPENDS ${reference}/index.md)
    install(DIRECTORY ${reference} DESTINATION ${CMAKE_INSTALL_DOCDIR}/docs)
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()
set(CPACK_GENERATOR TGZ DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Kiln authors")
set(CPACK_PACKAGE_VENDOR "The Kiln authors")
set(CPACK_PACKAGE_FILE_NAME kiln-${PROJECT_VERSION}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_DESCRIPTION "Kiln cooks models, textures, sounds and scenes into blobs that a game
maps into memory. This package has the tools, the runtime's libraries and
their headers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
# These are opened or run only when they are needed, so dpkg-shlibdeps cannot see them.
if(KILN_PLAYER)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "libegl1, libgl1")
endif()
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-dejavu-core, glslang-tools, libcurl4")
set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
include(CPack)
