elapse_library(elapse_runtime ${CMAKE_CURRENT_SOURCE_DIR} Threads::Threads ${CMAKE_DL_LIBS})
set_target_properties(elapse_runtime PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${ELAPSE_LIB_DIR})
elapse_add_maths(elapse_runtime)

find_file(CHART_LIBRARY chart.min.js PATHS /usr/share/javascript/chart.js DOC "Chart.js 3, for --html" REQUIRED)
set_source_files_properties(report/page_assets.cpp PROPERTIES
  COMPILE_DEFINITIONS ELAPSE_CHART_LIBRARY="${CHART_LIBRARY}")

# The hot paths, as bitcode that the compiler inlines into models. Their state stays in the library.
file(GLOB_RECURSE inline_sources CONFIGURE_DEPENDS *_inline.cpp)
if(ELAPSE_SANITIZE)
  # With nothing to inline, models run the instrumented library throughout.
  file(CONFIGURE OUTPUT ${ELAPSE_LIB_DIR}/runtime.bc CONTENT "")
elseif(inline_sources)
  add_library(elapse_inline OBJECT ${inline_sources})
  target_compile_options(elapse_inline PRIVATE -emit-llvm -O2 -w)
  add_custom_command(OUTPUT ${ELAPSE_LIB_DIR}/runtime.bc
    COMMAND ${LLVM_ROOT_DIR}/bin/llvm-link $<TARGET_OBJECTS:elapse_inline> -o ${ELAPSE_LIB_DIR}/runtime.bc
    DEPENDS elapse_inline $<TARGET_OBJECTS:elapse_inline>
    COMMAND_EXPAND_LISTS VERBATIM)
  add_custom_target(elapse_bitcode ALL DEPENDS ${ELAPSE_LIB_DIR}/runtime.bc)
endif()
