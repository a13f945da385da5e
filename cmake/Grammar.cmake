# Generates the parser from grammar/Elapse.g4, as the library elapse_grammar.
find_program(ANTLR_PROGRAM antlr4 REQUIRED)
set(generated_dir ${PROJECT_BINARY_DIR}/generated)
# ANTLR writes a lexer too, which is not used.
set(generated ${generated_dir}/ElapseParser.cpp ${generated_dir}/ElapseParser.h)

# A bare file name keeps the checkout's path out of the generated text.
add_custom_command(OUTPUT ${generated}
  COMMAND ${ANTLR_PROGRAM} -Dlanguage=Cpp -Werror -no-listener -no-visitor -package elapse::grammar
          -o ${generated_dir} Elapse.g4
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/grammar
  DEPENDS ${PROJECT_SOURCE_DIR}/grammar/Elapse.g4
  COMMENT "Generating the parser"
  VERBATIM)
add_library(elapse_grammar STATIC ${generated})
target_compile_options(elapse_grammar PRIVATE -O1 -w)
target_include_directories(elapse_grammar SYSTEM PUBLIC ${generated_dir})
target_link_libraries(elapse_grammar PUBLIC antlr)
