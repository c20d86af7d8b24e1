// A comparison as JavaScript asks for it and gets it. web/study/core.ts has the types.
#pragma once

#include "study/compare.h"
#include "wasm/values.h"

namespace jondo {

Take to_take(const Value& take);
Value to_object(const Comparison& found);

}  // namespace jondo
