add_executable(example-runner runner.c)
target_link_libraries(example-runner PRIVATE kiln-window)
