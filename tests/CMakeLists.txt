find_package(GTest REQUIRED)
add_custom_target(unit_tests)

# Each unit/AREA/NAME_test.cpp becomes the program build/tests/unit/AREA_NAME_test, so that one test can be
# built without the rest.
function(elapse_unit_test source)
  cmake_path(GET source STEM stem)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME area)
  # A test links the libraries whose headers it includes.
  file(STRINGS ${source} includes REGEX "^#include \"compiler/[a-z]+/")
  list(TRANSFORM includes REPLACE "^#include \"compiler/([a-z]+)/.*" "elapse_\\1")
  set(name ${area}_${stem})
  add_executable(${name} ${source})
  target_compile_options(${name} PRIVATE ${ELAPSE_WARNINGS} -O0)
  target_link_libraries(${name} PRIVATE ${includes} elapse_runtime GTest::gmock GTest::gtest_main)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/unit)
  add_dependencies(unit_tests ${name})
endfunction()

file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*_test.cpp)
foreach(source ${unit_sources})
  elapse_unit_test(${source})
endforeach()
