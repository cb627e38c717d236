#pragma once

#include <cstddef>
#include <cstdint>

enum TfLiteStatus { kTfLiteOk };

struct TfLiteTensor {
  union {
    int8_t* int8;
  } data;
  size_t bytes;
};

namespace tflite {

struct Model;
const Model* GetModel(const void* flatbuffer);

struct MicroOpResolver {};

struct MicroInterpreter {
  MicroInterpreter(const Model* model, const MicroOpResolver& operators, uint8_t* arena,
                   size_t arena_bytes);
  TfLiteStatus AllocateTensors();
  TfLiteStatus Invoke();
  TfLiteTensor* input(size_t index);
  TfLiteTensor* output(size_t index);
};

}  // namespace tflite
