include(${PROJECT_SOURCE_DIR}/cmake/Grammar.cmake)

# The compiler shares the runtime's text decoding, and so reads source as models read data.
elapse_library(elapse_source source elapse_runtime fmt::fmt)
elapse_library(elapse_syntax syntax elapse_source elapse_grammar)
elapse_library(elapse_check check elapse_syntax)
elapse_library(elapse_listing listing elapse_check)
elapse_library(elapse_link link elapse_check)
elapse_library(elapse_lower lower elapse_link llvm)
elapse_library(elapse_store store elapse_source)
elapse_library(elapse_command command elapse_store)
elapse_library(elapse_object object elapse_check elapse_store)
elapse_library(elapse_backend backend elapse_lower elapse_command lld)
elapse_library(elapse_extend extend elapse_backend)
elapse_library(elapse_driver driver elapse_extend elapse_object elapse_listing)
elapse_library(elapse_lsp lsp elapse_driver)
elapse_library(elapse_import import elapse_command elapse_java_grammar pugixml::pugixml)

add_executable(elapse-import main/elapse_import.cpp)
target_compile_options(elapse-import PRIVATE ${ELAPSE_WARNINGS})
target_link_libraries(elapse-import PRIVATE elapse_import)
set_target_properties(elapse-import PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${ELAPSE_LIB_DIR})

add_executable(elapse-compiler main/elapse_compiler.cpp)
target_compile_options(elapse-compiler PRIVATE ${ELAPSE_WARNINGS})
target_link_libraries(elapse-compiler PRIVATE elapse_driver elapse_lsp)
if(NOT ELAPSE_SANITIZE)
  # Parsing and checking make many small objects, and take a tenth to a quarter less time with this allocator.
  find_library(MIMALLOC_LIBRARY mimalloc REQUIRED)
  target_link_options(elapse-compiler PRIVATE LINKER:--push-state,--no-as-needed,${MIMALLOC_LIBRARY},--pop-state)
  # It then has no relocations to apply as it starts.
  target_link_options(elapse-compiler PRIVATE -no-pie)
endif()
set_target_properties(elapse-compiler PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${ELAPSE_LIB_DIR})

add_executable(elapse main/elapse.cpp)
target_compile_options(elapse PRIVATE ${ELAPSE_WARNINGS})
target_compile_definitions(elapse PRIVATE ELAPSE_VERSION="${PROJECT_VERSION}")
target_link_libraries(elapse PRIVATE elapse_command)
# Loading the shared C++ library would take longer than all else that it does.
target_link_options(elapse PRIVATE -static-libstdc++ -static-libgcc)

include(${PROJECT_SOURCE_DIR}/cmake/Tree.cmake)
