#pragma once

#include <tensorflow/lite/micro/micro_interpreter.h>

struct TfLiteRegistration {};

namespace tflite {

TfLiteRegistration Register_FULLY_CONNECTED_INT8();

template <unsigned kOperators>
struct MicroMutableOpResolver : MicroOpResolver {
  TfLiteStatus AddFullyConnected(const TfLiteRegistration& kernel);
};

}  // namespace tflite
