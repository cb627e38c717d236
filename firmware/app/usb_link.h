// Frames to and from the serial port. Nothing waits: what a slow host has no room for is dropped
// whole, samples first.
#pragma once

#include <cstdint>

#include "app/board.h"
#include "app/ring.h"
#include "app/sample_packer.h"
#include "app/usb_frames.h"

namespace steadybeat {

class UsbLink final : private SampleSink {
 public:
  explicit UsbLink(SerialPort& port) : port_(port), samples_(*this, RedRate::kFull) {}

  // Notices whether the port is open, and allows next_request() one request or a few hundred bytes.
  void begin_pass();
  bool next_request(Frame& frame);

  void send(Message type, const uint8_t* payload, size_t length);
  template <size_t kCapacity>
  void send(Message type, const Bytes<kCapacity>& payload) {
    send(type, payload.data, payload.length);
  }
  void flush();

  SamplePacker& samples() { return samples_; }
  bool is_busy() const { return outgoing_.size() > 0 || read_allowance_ == 0; }
  uint32_t dropped_frames() const { return dropped_frames_; }
  uint32_t bad_frames() const { return reader_.bad_frames(); }

 private:
  void send_samples(const Packet& packet) override { send(Message::kSamples, packet); }

  SerialPort& port_;
  SamplePacker samples_;
  FrameReader reader_;
  Ring<uint8_t, 2048> outgoing_;  // holds what full FIFOs give with every sensor on
  uint32_t dropped_frames_ = 0;
  int read_allowance_ = 0;
  uint16_t sequence_ = 0;
  bool open_ = false;
};

}  // namespace steadybeat
