file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*.glsl)
set(embed ${PROJECT_SOURCE_DIR}/cmake/embed_shaders.cmake)
add_custom_command(OUTPUT shaders.c DEPENDS ${shaders} ${embed}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${PROJECT_SOURCE_DIR}/shaders -DOUTPUT=shaders.c -P ${embed})

# The shaders' text, which the renderer and the cooker both hold.
add_library(kiln-shaders OBJECT compat.c source.c shaders.c)
set_target_properties(kiln-shaders PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(kiln-shaders
    PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/formats/include)

find_program(GLSLANG glslangValidator)
if(NOT GLSLANG OR CMAKE_CROSSCOMPILING)
    message(WARNING "The shaders are not checked: that needs glslangValidator and a native build")
    return()
endif()
add_executable(write-shader-variants write_variants.c)
target_link_libraries(write-shader-variants PRIVATE kiln-shaders)
set_target_properties(write-shader-variants PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(check ${PROJECT_SOURCE_DIR}/cmake/check_shaders.cmake)
add_custom_command(OUTPUT checked DEPENDS write-shader-variants ${check}
    COMMAND ${CMAKE_COMMAND} -DWRITER=$<TARGET_FILE:write-shader-variants> -DGLSLANG=${GLSLANG}
        -P ${check}
    COMMENT "Checking the shaders")
add_custom_target(check-shaders ALL DEPENDS checked)
