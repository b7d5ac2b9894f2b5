// A thread with room for deep recursion. std::thread gets only 512 kB of stack on macOS.
#pragma once

#include <pthread.h>

#include <algorithm>
#include <functional>
#include <utility>

namespace classify {

// Joins as it is destroyed.
class Thread {
 public:
  explicit Thread(std::function<void()> body) : body_(std::move(body)) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) return;
    size_t stack = 0;
    pthread_attr_getstacksize(&attributes, &stack);
    pthread_attr_setstacksize(&attributes, std::max(stack, kLeastStack));
    has_started_ = pthread_create(&handle_, &attributes, run, this) == 0;
    pthread_attr_destroy(&attributes);
  }
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  ~Thread() {
    if (has_started_) pthread_join(handle_, nullptr);
  }

  // False where the system had no thread to give.
  bool has_started() const { return has_started_; }

 private:
  static constexpr size_t kLeastStack = 8 << 20;

  static void* run(void* self) {
    static_cast<Thread*>(self)->body_();
    return nullptr;
  }

  std::function<void()> body_;
  pthread_t handle_{};
  bool has_started_ = false;
};

}  // namespace classify
