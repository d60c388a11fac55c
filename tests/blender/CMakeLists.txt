add_executable(dump-poses dump_poses.c)
target_link_libraries(dump-poses PRIVATE kiln)
set_target_properties(dump-poses PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
