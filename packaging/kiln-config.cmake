# What find_package(kiln) reads.
include(${CMAKE_CURRENT_LIST_DIR}/kiln-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/kiln_cook.cmake)

foreach(component ${kiln_FIND_COMPONENTS})
    if(TARGET kiln::kiln-${component})
        set(kiln_${component}_FOUND TRUE)
    elseif(kiln_FIND_REQUIRED_${component})
        set(kiln_FOUND FALSE)
        set(kiln_NOT_FOUND_MESSAGE "This Kiln was built without kiln-${component}.")
    endif()
endforeach()
