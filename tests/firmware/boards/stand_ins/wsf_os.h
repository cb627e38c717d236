#pragma once

extern "C" bool_t wsfOsReadyToSleep();
