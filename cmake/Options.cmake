# Flags for all of the project's code.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_SKIP_RPATH ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# The build folder has the layout of an installed tree, so the compiler finds its files in one way.
set(ELAPSE_LIB_DIR ${PROJECT_BINARY_DIR}/lib/elapse)

set(CMAKE_CXX_FLAGS_RELEASE "-O2")
set(ELAPSE_WARNINGS -Wall -Wextra -Werror)
# Contraction would make a model's results depend on the processor.
add_compile_options(-ffp-contract=off -ffunction-sections -fdata-sections)
add_link_options(-fuse-ld=lld LINKER:--gc-sections LINKER:--as-needed)
include_directories(${PROJECT_SOURCE_DIR})

if(ELAPSE_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -gline-tables-only -fno-omit-frame-pointer")
  add_compile_options(-fsanitize=address,undefined -fno-sanitize=vptr,function -fno-sanitize-recover=all)
  # A dynamic frame needs a base register, which the calling convention of steps does not keep.
  add_compile_options("SHELL:-mllvm -asan-stack-dynamic-alloca=0")
  add_link_options(-fsanitize=address,undefined)
endif()

# With paths relative to the checkout, several checkouts share one cache.
find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM)
  set(CMAKE_CXX_COMPILER_LAUNCHER
    env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 CCACHE_DEPEND=1 ${CCACHE_PROGRAM})
endif()
