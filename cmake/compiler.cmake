# The compiler's settings, for every target.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${JONDO_WERROR})
set(CMAKE_EXPORT_COMPILE_COMMANDS ON) # for clang-tidy and editors
set(CMAKE_INSTALL_SO_NO_EXE OFF) # Debian's CMake would clear the libraries' x bit
set(CMAKE_MSVC_RUNTIME_LIBRARY MultiThreaded) # a host may bring an older C++ runtime than ours

if(MSVC)
  add_compile_options(/utf-8 /bigobj)
  add_compile_definitions(NOMINMAX _CRT_SECURE_NO_WARNINGS)
else()
  add_compile_options(-Wall -Wextra)
  add_compile_options(-fno-math-errno -fno-trapping-math) # lets plain loops vectorise
endif()

if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU) # on Windows it does not align the stack for AVX2
  add_compile_options(-Wa,-muse-unaligned-vector-move)
endif()

if(JONDO_SANITISE)
  set(sanitisers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitisers} -Og -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(${sanitisers})
endif()
