# Each source here becomes lib/elapse/native/NAME.a, which only the models that call it are linked with.
find_path(BOOST_INCLUDE_DIR boost/numeric/odeint.hpp REQUIRED)
find_path(MUPARSER_INCLUDE_DIR muParser.h REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  add_library(native_${name} STATIC ${source})
  target_compile_options(native_${name} PRIVATE ${ELAPSE_WARNINGS})
  target_include_directories(native_${name} SYSTEM PRIVATE ${BOOST_INCLUDE_DIR} ${MUPARSER_INCLUDE_DIR})
  set_target_properties(native_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} ARCHIVE_OUTPUT_DIRECTORY ${ELAPSE_LIB_DIR}/native)
  add_dependencies(elapse native_${name})
  install(TARGETS native_${name} DESTINATION lib/elapse/native)
endforeach()
