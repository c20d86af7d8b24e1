// bcryptprimitives.dll, which Wine 8 lacks and every wheel that is written in Rust needs.
#include <windows.h>

extern "C" BOOLEAN WINAPI SystemFunction036(void* bytes, ULONG count);  // RtlGenRandom

extern "C" __declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE* bytes, SIZE_T count) {
  return SystemFunction036(bytes, static_cast<ULONG>(count)) ? TRUE : FALSE;
}
