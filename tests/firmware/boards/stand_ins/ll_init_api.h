#pragma once

#include <cstdint>

struct LlRtCfg_t {
  uint8_t maxConn, numTxBufs;
};
struct LlInitRtCfg_t {
  const LlRtCfg_t* pLlRtCfg;
};
