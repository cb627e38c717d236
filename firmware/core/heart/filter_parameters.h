// The path that the first release's `steadybeat export` wrote into users' headers.
#pragma once

#include "core/heart/filters/filter_parameters.h"
