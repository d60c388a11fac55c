pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test-support STATIC ${support_sources})
target_link_libraries(test-support PUBLIC kiln-pipeline PkgConfig::CMOCKA)
target_compile_definitions(test-support PUBLIC _GNU_SOURCE PROJECT_FOLDER="${PROJECT_SOURCE_DIR}")

# Each file in a folder is a test program.
function(add_test_programs folder)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
    foreach(source ${sources})
        get_filename_component(name ${source} NAME_WE)
        add_executable(${folder}-${name} ${source})
        target_link_libraries(${folder}-${name} PRIVATE test-support ${ARGN})
        set_target_properties(${folder}-${name} PROPERTIES
            RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
        add_test(NAME ${folder}/${name} COMMAND ${folder}-${name})
    endforeach()
endfunction()

add_subdirectory(blender)
add_subdirectory(fuzz)
add_subdirectory(toy_kind)
add_test_programs(unit)
if(KILN_PHYSICS)
    add_test_programs(physics kiln-physics)
endif()
if(KILN_PLAYER)
    pkg_check_modules(SDL REQUIRED IMPORTED_TARGET sdl2)
    add_test_programs(render kiln-stage kiln-window PkgConfig::SDL)
endif()
if(KILN_PLAYER AND KILN_SANITIZE)
    target_sources(kiln-window INTERFACE
        $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/sanitizers/window_leaks.c>)
endif()

# These drive the programs as a user does. Debian's Python has the NumPy and Pillow that they use.
find_program(TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    string(REPLACE "test_" "cli/" title ${name})
    add_test(NAME ${title} COMMAND ${TEST_PYTHON} -B -m unittest -v ${name}
        WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
    set_tests_properties(${title} PROPERTIES
        ENVIRONMENT KILN_PROGRAMS=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}
        SKIP_REGULAR_EXPRESSION "setUpModule.*skipped")
endforeach()
