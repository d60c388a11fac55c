# Builds a `kiln` with one more asset kind, from one new file and one new row in the table of kinds.
# tests/cli/test_asset_kinds.py runs it.
set(table ${PROJECT_SOURCE_DIR}/pipeline/cook/kind_table.c)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
file(READ ${table} text)
string(REPLACE "ROW(SOUND_KIND)" "ROW(SOUND_KIND) ROW(SCORES_KIND)" text "${text}")
file(CONFIGURE OUTPUT kind_table.c CONTENT "@text@" @ONLY)

add_executable(toy-kiln scores.c ${CMAKE_CURRENT_BINARY_DIR}/kind_table.c)
target_link_libraries(toy-kiln PRIVATE kiln-cli)
set_target_properties(toy-kiln PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
