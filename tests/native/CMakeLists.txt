# test_sanitised.py builds and runs these. By hand: cmake -DJONDO_TESTS=ON, then ctest.
option(JONDO_LIBFUZZER "Link fuzz_model with Clang's libFuzzer" OFF)

add_executable(fuzz_model fuzz_model.cpp)
target_link_libraries(fuzz_model PRIVATE jondo_core)
if(JONDO_LIBFUZZER)
  target_compile_options(jondo_core PUBLIC -fsanitize=fuzzer-no-link)
  target_compile_definitions(fuzz_model PRIVATE JONDO_LIBFUZZER)
  target_link_options(fuzz_model PRIVATE -fsanitize=fuzzer)
  return()
endif()

add_executable(show_weights show_weights.cpp)
target_link_libraries(show_weights PRIVATE jondo_core)

find_package(doctest QUIET)
if(NOT doctest_FOUND)
  message(STATUS "The unit tests are left out: they need doctest, such as Debian's doctest-dev")
  return()
endif()
file(GLOB sources CONFIGURE_DEPENDS test_*.cpp)
add_executable(unit_tests main.cpp ${sources})
target_link_libraries(unit_tests PRIVATE jondo_core doctest::doctest)
if(NOT MSVC) # the tests themselves take far longer to optimise and instrument than to run
  target_compile_options(unit_tests PRIVATE -O0 -fno-sanitize=undefined)
endif()
add_test(NAME unit_tests COMMAND unit_tests)
