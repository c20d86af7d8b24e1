# The core for browsers: core.js and core.wasm, which scripts/build-web puts into one page.
set(wasm_features -msimd128 -fwasm-exceptions)
target_compile_options(jondo_core PUBLIC ${wasm_features})
set_target_properties(jondo_core PROPERTIES POSITION_INDEPENDENT_CODE OFF)

jondo_sources(sources wasm)
add_executable(jondo_wasm ${sources})
target_link_libraries(jondo_wasm PRIVATE jondo_core embind)
set_target_properties(jondo_wasm PROPERTIES OUTPUT_NAME core POSITION_INDEPENDENT_CODE OFF)

# Before 3.1.27 the setting had another name, and after it the default is only 64 kB.
if(EMSCRIPTEN_VERSION VERSION_LESS 3.1.27)
  set(stack -sTOTAL_STACK=4MB)
else()
  set(stack -sSTACK_SIZE=4MB)
endif()
target_link_options(
  jondo_wasm PRIVATE ${wasm_features} ${stack} --no-entry
  -sMODULARIZE -sEXPORT_NAME=createCore -sENVIRONMENT=worker -sFILESYSTEM=0
  -sINCOMING_MODULE_JS_API=instantiateWasm
  -sALLOW_MEMORY_GROWTH)
