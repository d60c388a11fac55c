# Has WRITER write the variants of every shader, and GLSLANG compile them. Touches `checked`.
file(REMOVE_RECURSE variants)
file(MAKE_DIRECTORY variants)
execute_process(COMMAND ${WRITER} WORKING_DIRECTORY variants OUTPUT_VARIABLE names
    COMMAND_ERROR_IS_FATAL ANY)
file(GLOB stages RELATIVE ${CMAKE_CURRENT_BINARY_DIR} variants/*)
execute_process(COMMAND ${GLSLANG} ${stages} OUTPUT_VARIABLE said RESULT_VARIABLE failed)
if(failed)
    # See LINES_FOR_EACH_FILE in runtime/shaders/source.h.
    string(REGEX MATCH "ERROR: 0:([0-9]+):([^\n]*)" first "${said}")
    math(EXPR number "${CMAKE_MATCH_1} / 10000")
    math(EXPR line "${CMAKE_MATCH_1} % 10000")
    list(GET names ${number} name)
    message(FATAL_ERROR "A shader does not compile:\n shaders/${name}:${line}:${CMAKE_MATCH_2}")
endif()
file(TOUCH checked)
