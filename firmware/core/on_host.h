// Notes that only a replay on a computer keeps: when each beat came, and the evidence that
// smoothing weighs again. They never change a reading, and a device has no room for them.
#pragma once

#ifdef STEADYBEAT_KEEPS_NOTES
#define STEADYBEAT_ON_HOST(...) __VA_ARGS__
#else
#define STEADYBEAT_ON_HOST(...)
#endif
