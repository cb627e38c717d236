// Corrects the settings that Arduino's build gives the Bluetooth controller. platformio.ini has the
// linker send the call that takes them here.
#include "boards/nano33ble/parts.h"

#include <ll_init_api.h>

namespace steadybeat {
namespace nano {
namespace {

// Arduino's four are too few for samples at a 30 ms interval, since the last packet of an event
// keeps its buffer until the next one. The connections that are given up pay for their memory.
constexpr uint8_t kTransmitBuffers = 8;

}  // namespace

extern "C" uint32_t __real_LlInitControllerInit(LlInitRtCfg_t* settings);

extern "C" uint32_t __wrap_LlInitControllerInit(LlInitRtCfg_t* settings) {
  static LlRtCfg_t link_layer;  // the controller goes on reading it
  link_layer = *settings->pLlRtCfg;
  // Arduino's five overrun an array of four. The controller then reports packets as sent that never
  // were, and silently drops those that ArduinoBLE gives it in their place.
  link_layer.maxConn = kRadioConnections;
  link_layer.numTxBufs = kTransmitBuffers;
  settings->pLlRtCfg = &link_layer;
  return __real_LlInitControllerInit(settings);
}

}  // namespace nano
}  // namespace steadybeat
