# The targets `llvm` and `lld`, from the static libraries and for this machine's processor family alone. Loading
# the shared LLVM, and the libraries that it needs, would take a tenth of the time to compile a model.
set(LLVM_ROOT_DIR /usr/lib/llvm-19 CACHE PATH "Where LLVM 19 is installed")

macro(elapse_ask_llvm variable)
  execute_process(COMMAND ${LLVM_ROOT_DIR}/bin/llvm-config --link-static ${ARGN}
    OUTPUT_VARIABLE ${variable} OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  separate_arguments(${variable})
endmacro()

elapse_ask_llvm(llvm_libraries --libs native orcjit objcopy lto option)
list(FILTER llvm_libraries EXCLUDE REGEX Polly)
add_library(llvm INTERFACE)
target_include_directories(llvm SYSTEM INTERFACE ${LLVM_ROOT_DIR}/include)
target_link_directories(llvm INTERFACE ${LLVM_ROOT_DIR}/lib)
target_link_libraries(llvm INTERFACE ${llvm_libraries} z zstd)

find_library(LLD_ELF_LIBRARY lldELF HINTS ${LLVM_ROOT_DIR}/lib REQUIRED)
find_library(LLD_COMMON_LIBRARY lldCommon HINTS ${LLVM_ROOT_DIR}/lib REQUIRED)
add_library(lld INTERFACE)
target_link_libraries(lld INTERFACE ${LLD_ELF_LIBRARY} ${LLD_COMMON_LIBRARY} llvm)

# The stand-in is in compiler/backend/absent_llvm_parts.cpp.
elapse_ask_llvm(llvm_families --targets-built)
foreach(family ${llvm_families})
  if(NOT -lLLVM${family}CodeGen IN_LIST llvm_libraries)
    foreach(part Target TargetInfo TargetMC AsmPrinter AsmParser)
      target_link_options(lld INTERFACE LINKER:--defsym=LLVMInitialize${family}${part}=initializeAbsentTarget)
    endforeach()
  endif()
endforeach()
