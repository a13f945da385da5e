# What find_package(Elapse) gives; see docs/c.md.
if(CMAKE_VERSION VERSION_LESS 3.21)
  set(Elapse_FOUND FALSE)
  set(Elapse_NOT_FOUND_MESSAGE "Elapse needs CMake 3.21 or later")
  return()
endif()
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

if(NOT TARGET Elapse::elapse)
  get_filename_component(_elapse_root "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
  get_filename_component(_elapse_root "${_elapse_root}/../../.." ABSOLUTE)
  add_executable(Elapse::elapse IMPORTED GLOBAL)
  # `elapse` only starts the compiler, and stays the same when that changes.
  set_target_properties(Elapse::elapse PROPERTIES
    IMPORTED_LOCATION "${_elapse_root}/bin/elapse" ELAPSE_IDENTITY "${_elapse_root}/lib/elapse/identity")
  add_library(Elapse::headers INTERFACE IMPORTED GLOBAL)
  target_include_directories(Elapse::headers INTERFACE "${_elapse_root}/include")
  unset(_elapse_root)
endif()

# Makes the target NAME_build, which writes OUTPUT. Elapse itself says which files that depends on.
function(_elapse_add_step name output)
  cmake_parse_arguments(PARSE_ARGV 2 step "" "" "ARGUMENTS;DEPENDS")
  get_target_property(identity Elapse::elapse ELAPSE_IDENTITY)
  cmake_path(GET output FILENAME file_name)
  set(rules "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${file_name}.d")
  # As a dependency, an executable's own file would be taken for the target of the same name.
  set(stamp "${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${file_name}.stamp")
  add_custom_command(OUTPUT "${output}" "${stamp}"
    COMMAND Elapse::elapse build -o "${output}" --depfile "${rules}" ${step_ARGUMENTS}
    COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}"
    DEPENDS "${identity}" ${step_DEPENDS}
    DEPFILE "${rules}"
    COMMENT "Elapse: writing ${file_name}"
    VERBATIM)
  add_custom_target(${name}_build ALL DEPENDS "${stamp}")
endfunction()

# elapse_add_model(NAME [SHARED] [HEADER] SOURCES FILE...
#                  [INCLUDE_DIRECTORIES FOLDER...] [LIBRARIES TARGET...] [OPTIONS OPTION...])
function(elapse_add_model name)
  cmake_parse_arguments(PARSE_ARGV 1 model "SHARED;HEADER" "" "SOURCES;INCLUDE_DIRECTORIES;LIBRARIES;OPTIONS")
  if(model_UNPARSED_ARGUMENTS OR NOT model_SOURCES)
    message(FATAL_ERROR "elapse_add_model(${name}) needs SOURCES, and then the model's files")
  endif()

  set(arguments ${model_OPTIONS} -I "${CMAKE_CURRENT_BINARY_DIR}")
  foreach(folder IN LISTS model_INCLUDE_DIRECTORIES)
    cmake_path(ABSOLUTE_PATH folder NORMALIZE)
    list(APPEND arguments -I "${folder}")
  endforeach()
  set(inputs "")
  foreach(source IN LISTS model_SOURCES)
    cmake_path(ABSOLUTE_PATH source NORMALIZE)
    list(APPEND inputs "${source}")
  endforeach()
  list(APPEND arguments ${inputs})

  if(model_SHARED)
    list(APPEND arguments --shared)
    set(output "${CMAKE_CURRENT_BINARY_DIR}/lib${name}.so")
    add_library(${name} SHARED IMPORTED GLOBAL)
    set_target_properties(${name} PROPERTIES
      IMPORTED_SONAME "lib${name}.so" INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_BINARY_DIR}")
  else()
    set(output "${CMAKE_CURRENT_BINARY_DIR}/${name}")
    add_executable(${name} IMPORTED GLOBAL)
  endif()
  set_target_properties(${name} PROPERTIES IMPORTED_LOCATION "${output}")

  # The header comes first and without the libraries, which may include it.
  if(model_SHARED OR model_HEADER)
    set(header "${CMAKE_CURRENT_BINARY_DIR}/${name}.h")
    _elapse_add_step(${name}_header "${header}" ARGUMENTS --emit=header ${arguments} DEPENDS ${inputs})
    add_library(${name}_header INTERFACE)
    target_include_directories(${name}_header INTERFACE "${CMAKE_CURRENT_BINARY_DIR}")
    add_dependencies(${name}_header ${name}_header_build)
    list(APPEND inputs ${name}_header_build "${header}")
  endif()

  foreach(library IN LISTS model_LIBRARIES)
    list(APPEND arguments "$<TARGET_FILE:${library}>")
    list(APPEND inputs "$<TARGET_FILE:${library}>")
  endforeach()
  _elapse_add_step(${name} "${output}" ARGUMENTS ${arguments} DEPENDS ${inputs})
  add_dependencies(${name} ${name}_build)
endfunction()

cmake_policy(POP)
