// What the callbacks have said, and ways to insist on it.
#pragma once

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <iostream>
#include <mutex>
#include <sstream>
#include <stdexcept>
#include <string>

// words joins its arguments with spaces.
template <typename First, typename... Rest>
std::string words(const First& first, const Rest&... rest) {
  std::ostringstream out;
  out << first;
  ((out << ' ' << rest), ...);
  return out.str();
}

inline void check(bool ok, const std::string& what) {
  if (!ok) throw std::runtime_error("not so: " + what);
  std::cout << "ok " << what << std::endl;
}

// raises insists that call ends in an E, and returns that.
template <typename E, typename Call>
E raises(const std::string& what, Call call) {
  try {
    call();
  } catch (const E& e) {
    std::cout << "ok " << what << " raises " << e._name() << std::endl;
    return e;
  }
  throw std::runtime_error(what + " raised nothing");
}

// An Inbox holds each callback as a line of text.
class Inbox {
 public:
  template <typename... Words>
  void add(const Words&... parts) {
    std::lock_guard lock(mutex_);
    lines_.push_back(words(parts...));
    changed_.notify_all();
  }

  // expect waits for a line that starts with the given words, and takes it.
  template <typename... Words>
  std::string expect(const Words&... parts) {
    const std::string want = words(parts...) + ' ';
    std::unique_lock lock(mutex_);
    auto found = lines_.end();
    auto arrived = [&] {
      found = std::find_if(lines_.begin(), lines_.end(), [&](auto& line) { return (line + ' ').rfind(want, 0) == 0; });
      return found != lines_.end();
    };
    if (!changed_.wait_for(lock, std::chrono::seconds(30), arrived)) {
      std::string others;
      for (auto& line : lines_) others += "\n  " + line;
      throw std::runtime_error("no callback " + want + "among" + others);
    }
    std::string line = *found;
    lines_.erase(found);
    std::cout << "ok " << line << std::endl;
    return line.substr(std::min(want.size(), line.size()));
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::string> lines_;
};

inline Inbox inbox;
