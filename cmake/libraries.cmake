# kiln_library(NAME SUMMARY text SOURCES file... [OBJECTS object-library] [USES library...]
#              [PACKAGES prefix...])
#
# Makes and installs one of the runtime's libraries, as kiln::NAME (shared) and kiln::NAME-static,
# from the same objects. USES names Kiln's libraries under it. PACKAGES names the prefixes that
# pkg_check_modules was given for other people's. Inside this project, NAME is the static one.

include(GNUInstallDirs)

# Has a shared library export what runtime/exports/ lists, and fail to link if any of it is gone.
function(export_listed_symbols target name)
    set(listing ${PROJECT_SOURCE_DIR}/runtime/exports/${name}.txt)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${listing})
    file(STRINGS ${listing} symbols)
    if(WIN32)
        list(JOIN symbols "\n" symbols)
        file(CONFIGURE OUTPUT ${name}.def CONTENT "EXPORTS\n@symbols@\n" @ONLY)
        target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${name}.def)
        return()
    endif()
    set(script ${CMAKE_CURRENT_BINARY_DIR}/${name}.map)
    file(CONFIGURE OUTPUT ${script} CONTENT "{ global: @symbols@; local: *; };\n" @ONLY)
    target_link_options(${target} PRIVATE
        LINKER:--version-script=${script} LINKER:--no-undefined-version LINKER:-Bsymbolic-functions)
    set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${script})
endfunction()

function(install_pkg_config name summary uses external_libraries)
    set(folder ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
    cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR
        BASE_DIRECTORY ${CMAKE_INSTALL_FULL_LIBDIR} OUTPUT_VARIABLE headers)
    list(JOIN uses ", " uses)
    list(TRANSFORM external_libraries PREPEND -l)
    list(JOIN external_libraries " " external_libraries)
    configure_file(${PROJECT_SOURCE_DIR}/packaging/kiln.pc.in ${name}.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc DESTINATION ${folder})
endfunction()

function(kiln_library name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "SUMMARY;OBJECTS" "SOURCES;USES;PACKAGES")
    list(TRANSFORM arg_OBJECTS REPLACE ".+" "$<TARGET_OBJECTS:\\0>")
    # This file, if there is one, exports the library's renamed functions under their old names.
    file(GLOB aliases CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/runtime/exports/${name}.c)
    add_library(${name} STATIC ${arg_SOURCES} ${arg_OBJECTS} ${aliases})
    set_target_properties(${name} PROPERTIES
        POSITION_INDEPENDENT_CODE ON EXPORT_NAME ${name}-static)
    target_compile_options(${name} PRIVATE -fno-semantic-interposition)
    target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})

    set(shared ${name}-shared)
    add_library(${shared} SHARED $<TARGET_OBJECTS:${name}> ${arg_OBJECTS})
    set_target_properties(${shared} PROPERTIES
        OUTPUT_NAME ${name} EXPORT_NAME ${name} LINKER_LANGUAGE C
        VERSION ${PROJECT_VERSION} SOVERSION 0 INSTALL_RPATH $ORIGIN)
    export_listed_symbols(${shared} ${name})
    # The few private helpers that the libraries have in common hold no state, so each takes its
    # own copy from the archives, and none is exported.
    list(TRANSFORM arg_USES APPEND -shared OUTPUT_VARIABLE shared_uses)
    target_link_libraries(${shared} PUBLIC ${shared_uses} m)
    if(arg_USES)
        target_link_libraries(${shared} PRIVATE kiln-shared ${arg_USES})
    endif()
    target_link_libraries(${name} PUBLIC ${arg_USES} m)

    set(external_libraries)
    foreach(package ${arg_PACKAGES})
        target_include_directories(${name} SYSTEM PRIVATE ${${package}_INCLUDE_DIRS})
        target_compile_options(${name} PRIVATE ${${package}_CFLAGS_OTHER})
        target_link_libraries(${shared} PRIVATE ${${package}_LINK_LIBRARIES})
        foreach(file link IN ZIP_LISTS ${package}_LINK_LIBRARIES ${package}_LIBRARIES)
            target_link_libraries(${name} PRIVATE
                $<BUILD_INTERFACE:${file}> $<INSTALL_INTERFACE:${link}>)
        endforeach()
        list(APPEND external_libraries ${${package}_LIBRARIES})
    endforeach()

    foreach(target ${name} ${shared})
        target_include_directories(${target} PUBLIC
            $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include>
            $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/formats/include>
            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    endforeach()
    add_library(kiln::${name} ALIAS ${shared})
    add_library(kiln::${name}-static ALIAS ${name})
    install(TARGETS ${name} ${shared} EXPORT kiln)
    install_pkg_config(${name} "${arg_SUMMARY}" "${arg_USES}" "${external_libraries}")
endfunction()
