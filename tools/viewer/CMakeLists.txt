include(CheckLanguage)
check_language(CXX)
pkg_check_modules(IMGUI IMPORTED_TARGET imgui)
pkg_check_modules(VIEWER IMPORTED_TARGET jansson sdl2 yaml-0.1)
if(NOT UNIX OR NOT CMAKE_CXX_COMPILER OR NOT IMGUI_FOUND OR NOT VIEWER_FOUND)
    message(WARNING "kiln-view is left out: it needs POSIX, C++20, Dear ImGui, jansson and libyaml")
    return()
endif()
enable_language(CXX)

set(KILN_VIEWER_FONT /usr/share/fonts/truetype/dejavu/DejaVuSans.ttf
    CACHE FILEPATH "The font that kiln-view uses if it is there when it runs")

file(GLOB viewer_sources CONFIGURE_DEPENDS *.cpp */*.cpp)
# One unit, since most of each file's time would go on the same headers. Clang's analyzer looks into
# included files only if the unit has this name.
list(TRANSFORM viewer_sources REPLACE ".+" "#include \"\\0\" // NOLINT(bugprone-suspicious-include)")
list(JOIN viewer_sources "\n" includes)
file(CONFIGURE OUTPUT UnifiedSource.cpp CONTENT "@includes@\n" @ONLY)
add_executable(kiln-view ${CMAKE_CURRENT_BINARY_DIR}/UnifiedSource.cpp)
set_target_properties(kiln-view PROPERTIES
    CXX_STANDARD 20 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF)
# Zero is the default of every field that a designated initialiser leaves out, as in C.
target_compile_options(kiln-view PRIVATE -Wmissing-declarations -Wno-missing-field-initializers)
# Its time goes into the libraries, so more would only slow the build.
target_compile_options(kiln-view PRIVATE $<$<CONFIG:Release>:-O1>)
target_compile_definitions(kiln-view PRIVATE KILN_VIEWER_FONT="${KILN_VIEWER_FONT}")
target_include_directories(kiln-view PRIVATE ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR})
# Debian's libimgui.a holds the OpenGL 3 back end, which opens libGL for itself.
target_link_libraries(kiln-view PRIVATE kiln-pack kiln-stage kiln-window
    PkgConfig::IMGUI PkgConfig::VIEWER Threads::Threads ${CMAKE_DL_LIBS})
