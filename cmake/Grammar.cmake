find_program(ANTLR_PROGRAM antlr4 REQUIRED)
set(generated_dir ${PROJECT_BINARY_DIR}/generated)

# elapse_grammar(LIBRARY GRAMMAR PART...) makes a library of grammar/GRAMMAR.g4. A PART is Lexer or Parser.
function(elapse_grammar library grammar)
  set(generated)
  foreach(part ${ARGN})
    list(APPEND generated ${generated_dir}/${grammar}${part}.cpp ${generated_dir}/${grammar}${part}.h)
  endforeach()
  # A bare file name keeps the checkout's path out of the generated text.
  add_custom_command(OUTPUT ${generated}
    COMMAND ${ANTLR_PROGRAM} -Dlanguage=Cpp -Werror -no-listener -no-visitor -package elapse::grammar
            -o ${generated_dir} ${grammar}.g4
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/grammar
    DEPENDS ${PROJECT_SOURCE_DIR}/grammar/${grammar}.g4
    COMMENT "Generating the parser of ${grammar}.g4"
    VERBATIM)
  add_library(${library} STATIC ${generated})
  target_compile_options(${library} PRIVATE -O1 -w)
  target_include_directories(${library} SYSTEM PUBLIC ${generated_dir})
  target_link_libraries(${library} PUBLIC antlr)
endfunction()

# ANTLR writes a lexer for Elapse too, which is not used.
elapse_grammar(elapse_grammar Elapse Parser)
elapse_grammar(elapse_java_grammar JavaSubset Lexer Parser)
# ANTLR 4.7 writes a lexer's names as u8"..." literals, which C++20 no longer takes for strings.
target_compile_options(elapse_java_grammar PRIVATE -fno-char8_t)
