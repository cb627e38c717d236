// The mean rate of a window's beats, and how far to trust it.
#pragma once

#include "core/heart/beats/beat_train.h"
#include "core/reading.h"

namespace steadybeat {

// Zero unless the beats are clearly a pulse, and reach the present. Unless the wearer is
// quite `still`, they must be clearer.
RateEstimate count_rate(const PulseSlope& slope, const BeatTrain& train, Rhythm rhythm, bool still);

// For beats that were sought near an expected rate: the mean rate of an unbroken, even chain that
// covers most of the window and reaches the present. Otherwise zero.
float chain_bpm(const PulseSlope& slope, const BeatTrain& train);

// Whether the newest few intervals up to this upstroke are unbroken and even. Noise makes two like
// beats now and then, but seldom a chain.
bool ends_chain(const BeatTrain& train, int index);

}  // namespace steadybeat
