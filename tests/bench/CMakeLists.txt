enable_language(CXX)
find_package(embree 3 REQUIRED)
pkg_check_modules(BULLET REQUIRED IMPORTED_TARGET bullet)

add_library(bench-support STATIC programs/support.c)
target_link_libraries(bench-support PUBLIC kiln-pipeline)
add_library(bench-tracers STATIC programs/embree.cpp programs/bullet.cpp)
target_link_libraries(bench-tracers PUBLIC kiln PRIVATE embree PkgConfig::BULLET)
target_include_directories(bench-tracers PRIVATE ${PROJECT_SOURCE_DIR})
# The project's warnings include some that are for C alone.
set_target_properties(bench-tracers PROPERTIES COMPILE_OPTIONS "-Wall;-Wextra")

foreach(name assimp open poses rays sky tree)
    add_executable(bench-${name} programs/${name}.c)
    target_link_libraries(bench-${name} PRIVATE bench-support)
endforeach()
target_link_libraries(bench-rays PRIVATE bench-tracers)
target_link_libraries(bench-tree PRIVATE bench-tracers)
