// Readings and samples over Bluetooth. It notifies only when the radio has room, readings first,
// and resets a radio that has had none for too long.
#pragma once

#include <cstdint>

#include "app/board.h"
#include "app/link_speed.h"
#include "app/payloads.h"
#include "app/ring.h"
#include "app/sample_packer.h"

namespace steadybeat {

class BleLink final : private SampleSink {
 public:
  explicit BleLink(Radio& radio) : radio_(radio), samples_(*this, RedRate::kHalf) {}

  // Sets what can be read. Call before the first service(), and whenever it changes.
  void describe(const Info& info);
  void delay_start(int64_t until_us) { next_start_us_ = until_us; }

  // Starts the radio if need be, and sends what it has room for. Returns false if only a reset of
  // the board can bring the radio back.
  bool service(int64_t now_us);

  // `standard_bpm` is the rate for the Heart Rate Measurement, or zero for none.
  void send(const Reading& reading, float standard_bpm);
  SamplePacker& samples() { return samples_; }
  // Hands the radio what it has room for.
  void flush(int64_t now_us);

  bool is_busy() const { return reading_queue_.size() + sample_queue_.size() > 0; }
  RadioState state();
  // Those that were made for a subscriber, and that it will never acknowledge.
  uint32_t dropped_packets() const { return dropped_packets_ + radio_.lost_packets(); }
  uint32_t recoveries() const { return recoveries_; }

 private:
  struct Notification {
    Characteristic which;
    uint8_t length;
    uint8_t bytes[kLongestPacket];
  };

  void send_samples(const Packet& packet) override;
  template <typename Queue>
  void enqueue(Queue& queue, Characteristic which, const Packet& packet, size_t room_to_keep = 0);
  template <typename Queue>
  void send_queue(Queue& queue, int64_t now_us);
  void start(int64_t now_us);
  void publish_values();
  void set_text(Characteristic which, const char* text);
  void choose_samples();
  void choose_speed(int64_t now_us);
  bool is_wanted(Characteristic which);

  Radio& radio_;
  SamplePacker samples_;
  LinkSpeed speed_;
  Ring<Notification, 24> reading_queue_;  // three a second, for longer than a jam lasts
  Ring<Notification, 192> sample_queue_;  // for as long as a slow link takes to speed up
  Characteristic samples_to_ = Characteristic::kSamples;
  Info info_ = {};
  char name_[16] = "Steadybeat ";
  int64_t next_start_us_ = 0;
  int64_t last_room_us_ = 0;
  uint32_t dropped_packets_ = 0;
  uint32_t recoveries_ = 0;
  bool started_ = false;
  bool values_are_stale_ = true;
};

}  // namespace steadybeat
