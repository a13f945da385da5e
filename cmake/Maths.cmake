# Adds to TARGET the functions that runtime/library/maths.h declares, taken from musl's static library.
# All else that they need of musl becomes local, so that it cannot stand in for the system's C library.
function(elapse_add_maths target)
  find_file(MUSL_LIBRARY libc.a PATHS /usr/lib/${CMAKE_SYSTEM_PROCESSOR}-linux-musl /usr/lib/musl/lib
    NO_DEFAULT_PATH DOC "musl's static library" REQUIRED)
  set(header ${PROJECT_SOURCE_DIR}/runtime/library/maths.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(READ ${header} declarations)
  string(REGEX MATCHALL "el_maths_[a-z0-9]+" symbols "${declarations}")
  foreach(symbol ${symbols})
    string(REPLACE el_maths_ "" name ${symbol})
    list(APPEND roots --undefined=${name})
    list(APPEND renamings --redefine-sym=${name}=${symbol})
  endforeach()
  set(object ${CMAKE_CURRENT_BINARY_DIR}/maths.o)
  set(objcopy ${LLVM_ROOT_DIR}/bin/llvm-objcopy)
  add_custom_command(OUTPUT ${object}
    COMMAND ${LLVM_ROOT_DIR}/bin/ld.lld --relocatable --gc-sections ${roots} ${MUSL_LIBRARY} -o ${object}
    COMMAND ${objcopy} ${renamings} ${object}
    COMMAND ${objcopy} --wildcard --keep-global-symbol=el_maths_* ${object}
    DEPENDS ${MUSL_LIBRARY} ${header}
    COMMENT "Extracting the mathematical functions" VERBATIM)
  target_sources(${target} PRIVATE ${object})
endfunction()
