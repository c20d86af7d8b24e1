# Every native product of jondo: the Vamp library, the Python extension, the browser's core and
# the C++ tests. pip runs this through setup.py; docs/install.md shows how to run it by hand.
cmake_minimum_required(VERSION 3.24)
project(jondo LANGUAGES CXX)

option(JONDO_PLUGIN "Build the Vamp library" ON)
option(JONDO_PYTHON "Build the Python extension" OFF)
option(JONDO_TESTS "Build the C++ tests" OFF)
option(JONDO_SANITISE "Build with the address and undefined-behaviour sanitisers" OFF)
option(JONDO_WERROR "Make warnings errors" $ENV{JONDO_WERROR})

include(cmake/compiler.cmake)
include(cmake/packages.cmake)

# The C++ files in these folders of plugin/ and below.
function(jondo_sources result)
  list(TRANSFORM ARGN REPLACE ".+" "${PROJECT_SOURCE_DIR}/plugin/\\0/*.cpp" OUTPUT_VARIABLE globs)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${globs})
  set(${result} ${found} PARENT_SCOPE)
endfunction()

file(GLOB models CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}/models" models/*.safetensors)
list(JOIN models "," model_names)
list(TRANSFORM models PREPEND "${PROJECT_SOURCE_DIR}/models/")
add_custom_command(
  OUTPUT embedded.cpp
  COMMAND "${CMAKE_COMMAND}" "-DFOLDER=${PROJECT_SOURCE_DIR}/models" "-DFILES=${model_names}"
          -DOUTPUT=embedded.cpp -P "${PROJECT_SOURCE_DIR}/cmake/embed.cmake"
  DEPENDS cmake/embed.cmake ${models}
  COMMENT "Embedding the models"
  VERBATIM)

jondo_sources(sources dsp nn music stages form lyrics study paper learned pipeline)
add_library(jondo_core STATIC ${sources} embedded.cpp)
target_include_directories(jondo_core PUBLIC plugin)
jondo_package_folder(pythran pythran) # for xsimd and pocketfft
target_include_directories(jondo_core SYSTEM PRIVATE "${pythran}")

if(EMSCRIPTEN)
  include(cmake/wasm.cmake)
  return()
endif()

find_package(Threads REQUIRED)
target_link_libraries(jondo_core PUBLIC Threads::Threads)

if(JONDO_PYTHON)
  jondo_sources(sources python)
  Python_add_library(jondo_python MODULE WITH_SOABI ${sources})
  jondo_package_folder(pybind11 pybind11)
  target_include_directories(jondo_python SYSTEM PRIVATE "${pybind11}/include")
  target_link_libraries(jondo_python PRIVATE jondo_core)
  if(NOT MSVC) # glue, which takes far longer to optimise than to run
    target_compile_options(jondo_python PRIVATE -O1)
  endif()
  set_target_properties(jondo_python PROPERTIES OUTPUT_NAME _core)
  target_link_options(jondo_python PRIVATE $<$<BOOL:${MINGW}>:-static>)
  install(TARGETS jondo_python LIBRARY DESTINATION .)
endif()

if(JONDO_PLUGIN)
  jondo_sources(sources vamp)
  add_library(jondo_vamp MODULE ${sources})
  target_link_libraries(jondo_vamp PRIVATE jondo_core)
  set_target_properties(jondo_vamp PROPERTIES OUTPUT_NAME jondo PREFIX "")
  # The library exports one symbol, and needs only the system's runtime.
  if(APPLE)
    set_target_properties(jondo_vamp PROPERTIES SUFFIX .dylib)
    target_link_options(jondo_vamp PRIVATE LINKER:-exported_symbol,_vampGetPluginDescriptor)
  elseif(MINGW)
    target_link_options(jondo_vamp PRIVATE -static -s)
  elseif(NOT MSVC)
    target_link_options(jondo_vamp PRIVATE
                        "LINKER:--version-script=${PROJECT_SOURCE_DIR}/plugin/vamp/exports.map")
  endif()
  install(TARGETS jondo_vamp LIBRARY DESTINATION vamp)
  install(FILES rdf/jondo.n3 rdf/jondo.cat rdf/jondo.svt rdf/jondo-salience.svt DESTINATION vamp)
endif()

if(JONDO_TESTS)
  enable_testing()
  add_subdirectory(tests/native)
endif()

# Built only when they are named: for scripts/cross_build.py and benchmarks/stages.py.
add_executable(small_host EXCLUDE_FROM_ALL scripts/small_host.cpp)
target_include_directories(small_host PRIVATE plugin)
target_link_libraries(small_host PRIVATE ${CMAKE_DL_LIBS} $<$<BOOL:${MINGW}>:-static>)
add_executable(peak EXCLUDE_FROM_ALL benchmarks/peak.cpp)
target_include_directories(peak PRIVATE plugin)
target_include_directories(peak SYSTEM PRIVATE "${pythran}")
