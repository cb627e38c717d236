// The envelope of every USB message, which stays the same in all versions of the protocol:
// a zero, then COBS(version, type, sequence, payload, CRC-32), then a zero.
#pragma once

#include <cstddef>
#include <cstdint>

#include "app/bytes.h"
#include "app/payloads.h"

namespace steadybeat {

// The numbers of these enums are sent, so they never change.
enum class Request : uint8_t {
  kGetInfo = 0x01,
  kGetSettings,
  kSetSettings,
  kRestoreDefaults,
  kGetDiagnostics,
  kSetRaw,
  kSetClock,
  kGetLogState,
  kReadLog,
  kClearLog,
};

enum class Message : uint8_t {
  kInfo = 0x81,
  kSettings,
  kDiagnostics,
  kRaw,
  kRefusal,
  kReading,
  kSamples,
  kClock,
  kLogState,
  kLogBatch,
  kLogRecord,
};

enum class Refusal : uint8_t { kOtherVersion, kUnknownRequest, kBadValue, kNotStored };

constexpr size_t kFrameHeadBytes = 4;
constexpr size_t kChecksumBytes = 4;
constexpr size_t kLongestFrame = kFrameHeadBytes + kDiagnosticsBytes + kChecksumBytes;
static_assert(kLongestFrame < 254, "COBS then adds exactly one byte");

using WireFrame = Bytes<kLongestFrame + 3>;

WireFrame encode_frame(Message type, uint16_t sequence, const uint8_t* payload, size_t length);

struct Frame {
  uint8_t version;
  uint8_t type;
  const uint8_t* payload;
  size_t length;
};

class FrameReader {
 public:
  // Returns true if this byte ends a sound frame, which `frame` shows until the next call.
  bool take(uint8_t byte, Frame& frame);

  uint32_t bad_frames() const { return bad_frames_; }

 private:
  bool unstuff(size_t length, Frame& frame);

  uint8_t buffer_[kLongestFrame + 1] = {};
  size_t length_ = 0;  // one more than the buffer holds, once it has overflowed
  uint32_t bad_frames_ = 0;
};

}  // namespace steadybeat
