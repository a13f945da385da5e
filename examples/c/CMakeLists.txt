#    cmake -S . -B build -DCMAKE_PREFIX_PATH=WHERE_ELAPSE_IS_INSTALLED && cmake --build build
cmake_minimum_required(VERSION 3.21)
project(ElapseExamples C)
find_package(Elapse 0.1 REQUIRED)

# A program that drives a model.
elapse_add_model(staffing SHARED SOURCES ../staffing.sim)
add_executable(best_staffing best_staffing.c)
target_link_libraries(best_staffing PRIVATE staffing)

# A model that calls a library.
elapse_add_model(ovens HEADER SOURCES ovens.sim)
add_library(heat SHARED heat.c)
target_link_libraries(heat PRIVATE ovens_header m)
