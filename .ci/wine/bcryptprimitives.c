/* Rust's library takes its random numbers from this DLL of Windows 10, which Wine 8 lacks.
   This stand-in is only for the tests, and goes into no archive. */

#include <windows.h>
#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) {
    return RtlGenRandom(bytes, (ULONG)count);
}
