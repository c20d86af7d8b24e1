# Headers come from packages on PyPI, which pyproject.toml lists.
if(JONDO_PYTHON)
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
else()
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter)
endif()

# The folder of an installed package.
function(jondo_package_folder result package)
  set(script "import importlib.util as u; print(*u.find_spec('${package}').submodule_search_locations)")
  execute_process(
    COMMAND "${Python_EXECUTABLE}" -X utf8 -c "${script}"
    OUTPUT_VARIABLE folder
    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET
    ENCODING UTF-8)
  if(NOT folder)
    message(FATAL_ERROR "The build takes headers from ${package}, which ${Python_EXECUTABLE} "
                        "lacks. Install the version that pyproject.toml names.")
  endif()
  file(TO_CMAKE_PATH "${folder}" folder)
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()
