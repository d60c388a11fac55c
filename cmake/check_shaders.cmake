# Has WRITER write the variants of every shader, and GLSLANG compile them. Touches `checked`.
file(REMOVE_RECURSE variants)
file(MAKE_DIRECTORY variants)
execute_process(COMMAND ${WRITER} WORKING_DIRECTORY variants OUTPUT_VARIABLE names
    COMMAND_ERROR_IS_FATAL ANY)
file(GLOB stages RELATIVE ${CMAKE_CURRENT_BINARY_DIR} variants/*)
execute_process(COMMAND ${GLSLANG} ${stages} OUTPUT_VARIABLE said RESULT_VARIABLE failed)
if(failed)
    # The compiler knows each file by its number.
    set(number 0)
    foreach(name ${names})
        string(REPLACE "ERROR: ${number}:" "shaders/${name}:" said "${said}")
        math(EXPR number "${number} + 1")
    endforeach()
    string(REGEX MATCH "shaders/[^\n]*" first "${said}")
    message(FATAL_ERROR "A shader does not compile:\n ${first}")
endif()
file(TOUCH checked)
