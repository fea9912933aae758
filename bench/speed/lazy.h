// A value that is made when first read, and shared by every copy. Inputs and their verification
// wait in these, so that a run of one row pays for one row.
#ifndef EXACTDCT_BENCH_SPEED_LAZY_H_
#define EXACTDCT_BENCH_SPEED_LAZY_H_

#include <functional>
#include <memory>
#include <optional>

namespace bench {

template <class T>
class Lazy {
 public:
  explicit Lazy(std::function<T()> make) : make_(std::move(make)) {}

  T& operator*() const {
    if (!*value_) value_->emplace(make_());
    return **value_;
  }
  T* operator->() const { return &**this; }

 private:
  std::function<T()> make_;
  std::shared_ptr<std::optional<T>> value_ = std::make_shared<std::optional<T>>();
};

}  // namespace bench

#endif  // EXACTDCT_BENCH_SPEED_LAZY_H_
