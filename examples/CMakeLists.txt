add_executable(example-runner runner.c)
target_link_libraries(example-runner PRIVATE kiln-pack kiln-window)

# What the games share. They, and it, see only the public headers.
file(GLOB shell_sources CONFIGURE_DEPENDS shell/*.c)
add_library(game-shell STATIC ${shell_sources})
target_include_directories(game-shell PUBLIC shell)
target_link_libraries(game-shell PUBLIC kiln-pack kiln-stage kiln-window)

file(GLOB games CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(game ${games})
    get_filename_component(folder ${game} DIRECTORY)
    add_subdirectory(${folder})
endforeach()
