// A file of its own, so that a linker takes it from the archive only if no object has defined the function.

#include "host/netcdf4/translator.h"

namespace rf::netcdf4 {

const Translator* translator() { return nullptr; }

}  // namespace rf::netcdf4
