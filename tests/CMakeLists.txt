find_package(GTest REQUIRED)

# Makes build/tests/FOLDER/NAME, linked with the libraries whose headers SOURCE includes.
function(elapse_test_program name source folder)
  file(STRINGS ${source} libraries REGEX "^#include \"compiler/[a-z]+/")
  list(TRANSFORM libraries REPLACE "^#include \"compiler/([a-z]+)/.*" "elapse_\\1")
  add_executable(${name} ${source})
  target_compile_options(${name} PRIVATE ${ELAPSE_WARNINGS} -O0)
  target_link_libraries(${name} PRIVATE ${libraries} elapse_runtime)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${folder})
endfunction()

# Each unit/AREA/NAME_test.cpp is the program AREA_NAME_test, so that one can be built without the rest.
add_custom_target(unit_tests)
file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS unit/*_test.cpp)
foreach(source ${unit_sources})
  string(REGEX REPLACE ".*/([^/]+)/([^/]+)\\.cpp$" "\\1_\\2" name ${source})
  elapse_test_program(${name} ${source} unit)
  target_link_libraries(${name} PRIVATE GTest::gmock GTest::gtest_main)
  if(name MATCHES "^stdlib_(.*)_test$")
    target_link_libraries(${name} PRIVATE native_${CMAKE_MATCH_1})
  endif()
  add_dependencies(unit_tests ${name})
endforeach()

# Only the `fuzz` preset lets a fuzzer see what the libraries do. In any other it mutates its seeds blindly,
# which serves for the short run among the tests.
add_custom_target(fuzzers)
file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz/*_fuzzer.cpp)
foreach(source ${fuzz_sources})
  cmake_path(GET source STEM name)
  elapse_test_program(${name} ${source} fuzz)
  target_compile_options(${name} PRIVATE -fsanitize=fuzzer)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
endforeach()
