# Generates the lexer and parser from grammar/*.g4, as the library elapse_grammar.
find_program(ANTLR_PROGRAM antlr4 REQUIRED)
file(GLOB grammars CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grammar/*.g4)
set(generated_dir ${PROJECT_BINARY_DIR}/generated)

set(generated)
set(grammar_names)
foreach(grammar ${grammars})
  cmake_path(GET grammar STEM stem)
  list(APPEND grammar_names ${stem}.g4)
  if(stem MATCHES "(Lexer|Parser)$")
    set(classes ${stem})
  else()
    set(classes ${stem}Lexer ${stem}Parser)
  endif()
  foreach(class ${classes})
    list(APPEND generated ${generated_dir}/${class}.cpp ${generated_dir}/${class}.h)
  endforeach()
endforeach()

if(NOT grammars)
  add_library(elapse_grammar INTERFACE)
  target_link_libraries(elapse_grammar INTERFACE antlr)
  return()
endif()

# Bare file names keep the checkout's path out of the generated text.
add_custom_command(OUTPUT ${generated}
  COMMAND ${ANTLR_PROGRAM} -Dlanguage=Cpp -Werror -no-listener -no-visitor -package elapse::grammar
          -o ${generated_dir} -lib ${generated_dir} ${grammar_names}
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/grammar
  DEPENDS ${grammars}
  COMMENT "Generating the parser"
  VERBATIM)
add_library(elapse_grammar STATIC ${generated})
target_compile_options(elapse_grammar PRIVATE -O1 -w)
target_include_directories(elapse_grammar SYSTEM PUBLIC ${generated_dir})
target_link_libraries(elapse_grammar PUBLIC antlr)
