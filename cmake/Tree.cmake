# The files beside the compiler, in the build folder and in an installed tree or package.

# Records what the C++ compiler would tell the linker, so that Elapse can link without starting it.
function(elapse_record_link file)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} "-###" -fuse-ld=lld ${ARGN} /dev/null -o OUTPUT
    ERROR_VARIABLE commands COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "[^\n]*\n$" command "${commands}")
  separate_arguments(words UNIX_COMMAND "${command}")
  list(POP_FRONT words)
  list(REMOVE_ITEM words -o OUTPUT --build-id)
  list(FILTER words EXCLUDE REGEX "^-L/usr/local")
  list(TRANSFORM words REPLACE "^/dev/null$" INPUTS)
  list(JOIN words "\n" lines)
  file(CONFIGURE OUTPUT ${ELAPSE_LIB_DIR}/${file} CONTENT "${lines}\n")
endfunction()

if(ELAPSE_SANITIZE)
  elapse_record_link(link-program.txt -no-pie -fsanitize=address,undefined)
else()
  elapse_record_link(link-program.txt -no-pie)
endif()
elapse_record_link(link-library.txt -shared)

foreach(file mpi_bridge.c mpi_bridge.h)
  configure_file(${PROJECT_SOURCE_DIR}/runtime/workers/${file} ${ELAPSE_LIB_DIR}/${file} COPYONLY)
endforeach()

configure_file(${PROJECT_SOURCE_DIR}/runtime/include/elapse.h ${PROJECT_BINARY_DIR}/include/elapse.h COPYONLY)
install(FILES ${PROJECT_BINARY_DIR}/include/elapse.h DESTINATION include)

configure_file(${PROJECT_SOURCE_DIR}/runtime/inspect/elapse_gdb.py ${ELAPSE_LIB_DIR}/elapse_gdb.py COPYONLY)
install(FILES ${ELAPSE_LIB_DIR}/elapse_gdb.py DESTINATION lib/elapse)

set(support_files libelapse_runtime.a runtime.bc link-program.txt link-library.txt mpi_bridge.c mpi_bridge.h)
add_custom_command(OUTPUT ${ELAPSE_LIB_DIR}/identity
  COMMAND ${CMAKE_COMMAND} -E md5sum elapse-compiler ${support_files} > identity
  WORKING_DIRECTORY ${ELAPSE_LIB_DIR}
  DEPENDS elapse-compiler elapse_runtime ${ELAPSE_LIB_DIR}/runtime.bc
          ${ELAPSE_LIB_DIR}/link-program.txt ${ELAPSE_LIB_DIR}/link-library.txt
  COMMENT "Recording the compiler's identity")
add_custom_target(elapse_identity DEPENDS ${ELAPSE_LIB_DIR}/identity)
if(TARGET elapse_bitcode)
  add_dependencies(elapse_identity elapse_bitcode)
endif()

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/elapse)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/stdlib ${PROJECT_BINARY_DIR}/share/elapse/stdlib SYMBOLIC)

file(GLOB library_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/stdlib/*.sim ${PROJECT_SOURCE_DIR}/stdlib/*.txt)
add_custom_command(OUTPUT checked-library.stamp
  COMMAND elapse-compiler check-library
  COMMAND ${CMAKE_COMMAND} -E touch checked-library.stamp
  DEPENDS ${ELAPSE_LIB_DIR}/identity ${library_sources}
  COMMENT "Checking the standard library")
add_custom_target(elapse_checked_library DEPENDS checked-library.stamp)
add_dependencies(elapse_checked_library elapse_identity)
add_dependencies(elapse elapse-import elapse_checked_library)
install(DIRECTORY ${ELAPSE_LIB_DIR}/checked DESTINATION lib/elapse)

list(TRANSFORM support_files PREPEND ${ELAPSE_LIB_DIR}/)
install(TARGETS elapse DESTINATION bin)
install(TARGETS elapse-compiler elapse-import DESTINATION lib/elapse)
install(FILES ${support_files} ${ELAPSE_LIB_DIR}/identity DESTINATION lib/elapse)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/stdlib DESTINATION share/elapse OPTIONAL PATTERN native EXCLUDE)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples DESTINATION share/doc/elapse OPTIONAL)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION share/doc/elapse OPTIONAL)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/lib/cmake/Elapse/ElapseConfigVersion.cmake
  COMPATIBILITY SameMinorVersion)
configure_file(${PROJECT_SOURCE_DIR}/cmake/ElapseConfig.cmake ${PROJECT_BINARY_DIR}/lib/cmake/Elapse/ COPYONLY)
install(DIRECTORY ${PROJECT_BINARY_DIR}/lib/cmake DESTINATION lib)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME elapse)
set(CPACK_PACKAGE_CONTACT "The Elapse developers")
set(CPACK_PACKAGE_DESCRIPTION "Elapse compiles models in the SIMSCRIPT family of languages to native code.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Models are linked with the system's start-up files and libraries, and some with muParser, unixODBC or pugixml.
# Only C sources need a C compiler.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6-dev, libmuparser2v5, libodbc2, libpugixml1v5, libsqliteodbc, libstdc++-12-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS clang-19)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS odbc-postgresql)
include(CPack)
