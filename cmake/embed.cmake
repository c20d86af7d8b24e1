# Writes the source that implements plugin/nn/embedded.h.
#   cmake -DFOLDER=models -DFILES=a.safetensors,b.safetensors -DOUTPUT=embedded.cpp -P embed.cmake
string(REPLACE "," ";" files "${FILES}")
string(REPEAT "." 64 line)
set(arrays "")
set(rows "")
set(number 0)
foreach(file IN LISTS files)
  file(READ "${FOLDER}/${file}" bytes HEX)
  file(SIZE "${FOLDER}/${file}" size)
  get_filename_component(stem "${file}" NAME_WLE)
  # Numbers, in short lines: MSVC limits the length of a string. The last 0 is for an empty file.
  string(REGEX REPLACE "${line}" "\\0\n" bytes "${bytes}")
  string(REGEX REPLACE "[0-9a-f][0-9a-f]" "0x\\0," bytes "${bytes}")
  string(APPEND arrays "alignas(16) const unsigned char kFile${number}[] = {\n${bytes}0};\n")
  string(APPEND rows "      {\"${stem}\", kFile${number}, ${size}},\n")
  math(EXPR number "${number} + 1")
endforeach()

file(WRITE "${OUTPUT}" "// Written by cmake/embed.cmake.
#include \"nn/embedded.h\"

namespace jondo {
namespace {
${arrays}}  // namespace

const std::vector<EmbeddedFile>& embedded_files() {
  static const std::vector<EmbeddedFile> kFiles = {
${rows}  };
  return kFiles;
}

}  // namespace jondo
")
