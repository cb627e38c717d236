#include "app/application.h"
#include "app/built_image.h"
#include "boards/nano33ble/parts.h"

#include <Arduino.h>

namespace steadybeat {
namespace nano {
namespace {

Application& application() {
  static Application instance(
      {timer(), external_bus(), imu(), radio(), serial_port(), storage(), system(), &log_flash()},
      built_image(load_network(generated::kActivityFlatbuffer)));
  return instance;
}

}  // namespace
}  // namespace nano
}  // namespace steadybeat

void setup() {
  steadybeat::nano::note_loop_thread();
  steadybeat::nano::application().start();
}

void loop() { steadybeat::nano::application().run_once(); }
