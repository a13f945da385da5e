# Each source or folder here becomes lib/elapse/native/NAME.a, which only the models that call it are linked with.
find_path(BOOST_INCLUDE_DIR boost/numeric/odeint.hpp REQUIRED)
find_path(MUPARSER_INCLUDE_DIR muParser.h REQUIRED)
find_path(ODBC_INCLUDE_DIR sqlext.h REQUIRED)
find_path(JSON_INCLUDE_DIR nlohmann/json.hpp REQUIRED)

# A model takes these from the runtime, which is linked first. Code that a definition calls is linked alone.
add_library(native_text OBJECT)
foreach(name encoding numerals spelling utf8 xml_text)
  target_sources(native_text PRIVATE ${PROJECT_SOURCE_DIR}/runtime/text/${name}.cpp)
endforeach()

file(GLOB entries CONFIGURE_DEPENDS *)
foreach(entry ${entries})
  cmake_path(GET entry STEM name)
  if(IS_DIRECTORY ${entry})
    elapse_library(native_${name} ${entry} native_text)
  elseif(entry MATCHES "\\.cpp$")
    add_library(native_${name} STATIC ${entry})
    target_compile_options(native_${name} PRIVATE ${ELAPSE_WARNINGS})
  else()
    continue()
  endif()
  target_include_directories(native_${name} SYSTEM PRIVATE
    ${BOOST_INCLUDE_DIR} ${MUPARSER_INCLUDE_DIR} ${ODBC_INCLUDE_DIR} ${JSON_INCLUDE_DIR})
  set_target_properties(native_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} ARCHIVE_OUTPUT_DIRECTORY ${ELAPSE_LIB_DIR}/native)
  add_dependencies(elapse_checked_library native_${name})
  install(TARGETS native_${name} DESTINATION lib/elapse/native)
endforeach()
