include(${PROJECT_SOURCE_DIR}/cmake/Grammar.cmake)

# The compiler shares the runtime's text decoding, and so reads source as models read data.
elapse_library(elapse_source source elapse_runtime fmt::fmt)
elapse_library(elapse_syntax syntax elapse_source elapse_grammar)
elapse_library(elapse_check check elapse_syntax)
elapse_library(elapse_link link elapse_check)
elapse_library(elapse_lower lower elapse_link llvm)
elapse_library(elapse_backend backend elapse_source llvm)
elapse_library(elapse_extend extend elapse_lower elapse_backend)
elapse_library(elapse_driver driver elapse_extend)
