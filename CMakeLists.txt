cmake_minimum_required(VERSION 3.25)
project(Elapse VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "A compiled language for discrete-event simulation")

option(ELAPSE_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(ELAPSE_UNITY "Compile each folder as one unit: quicker from cold, slower after one edit" OFF)
option(ELAPSE_TESTS "Build the tests" ON)

include(cmake/Options.cmake)
include(cmake/Libraries.cmake)
include(cmake/Llvm.cmake)
include(cmake/Maths.cmake)

add_subdirectory(runtime)
add_subdirectory(compiler)
add_subdirectory(stdlib/native)
if(ELAPSE_TESTS)
  add_subdirectory(tests)
endif()
