// Written by `steadybeat export`. Do not edit.
#pragma once

#include "core/heart/filters/filter_parameters.h"

namespace steadybeat {
namespace generated {

constexpr FilterParameters kFilterParameters = {
    // peaks_prominence
    1.0F,
    // walk
    {
        5.0F, 1.0F, 5.0F, 2.0F, 2.0F, 0.9F
    },
    // run
    {
        5.0F, 1.2F, 5.0F, 1.5F, 1.0F, 0.2F
    },
    // confidence
    {-0.928F, {
        -0.459F, -4.815F, 4.815F, -0.094F, -2.598F, 1.827F, -0.202F, 0.104F, 0.211F, -4.258F, 0.299F
    }},
    // oxygen
    {
        -45.06F, 30.354F, 94.845F
    },
};

constexpr FilterParameters kFingerFilterParameters = {
    // peaks_prominence
    1.0F,
    // walk
    {
        5.0F, 1.0F, 5.0F, 5.0F, 5.0F, 0.5F
    },
    // run
    {
        5.0F, 1.2F, 5.0F, 1.5F, 1.0F, 0.7F
    },
    // confidence
    {-0.928F, {
        -0.459F, -4.815F, 4.815F, -0.094F, -2.598F, 1.827F, -0.202F, 0.104F, 0.211F, -4.258F, 0.299F
    }},
    // oxygen
    {
        -45.06F, 30.354F, 94.845F
    },
};

}  // namespace generated
}  // namespace steadybeat
