// The Python class `_core.FilterParameters` is the core's own struct, which owns all its values:
// take it as `const FilterParameters&` and copy it, or keep the Python object alive.
#pragma once

#include "bindings.h"
#include "core/heart/filters/filter_parameters.h"
