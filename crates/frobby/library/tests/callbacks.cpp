// What our library promises about consumers.
#undef NDEBUG
#include <frobby.h>

#include <cassert>
#include <cstring>
#include <functional>
#include <stdexcept>
#include <thread>

using namespace Frobby;

struct Enough {};

// Counts its calls, and throws at one of them.
struct Counter : IdealConsumer {
  explicit Counter(long fatal = -1) : fatal(fatal) {}
  long fatal, calls = 0;
  std::thread::id caller = std::this_thread::get_id();
  std::function<void(mpz_ptr*)> visit = [](mpz_ptr*) {};

  void count() {
    assert(std::this_thread::get_id() == caller);
    if (++calls == fatal) throw Enough();
  }
  void idealBegin(size_t) override { count(); }
  void consume(mpz_ptr* exponents) override { count(), visit(exponents); }
  void idealEnd() override { count(); }
};

// The edges of a path. Its components are the minimal vertex covers.
Ideal path(int vertices) {
  Ideal ideal(vertices);
  for (int edge = 1; edge < vertices; ++edge) {
    for (int i = 0; i < vertices; ++i) ideal.addExponent(int(i == edge || i == edge - 1));
  }
  return ideal;
}

// The Padovan numbers count them.
long covers(int vertices) { return vertices < 4 ? 1 + (vertices > 1) : covers(vertices - 2) + covers(vertices - 3); }

void throwsAt(long fatal, const Ideal& ideal) {
  Counter out(fatal);
  try {
    alexanderDual(ideal, nullptr, out);
    assert(!"the exception was lost");
  } catch (Enough) {
    assert(out.calls == fatal);
  }
}

int main() {
  for (int vertices : {8, 50}) {
    Counter out;
    assert(alexanderDual(path(vertices), nullptr, out) && out.calls == covers(vertices) + 2);
    for (long fatal : {1L, 2L, out.calls}) throwsAt(fatal, path(vertices));
  }
  // This would never end by itself.
  throwsAt(300000, path(300));

  // A consumer may spoil the exponents, and call the library.
  Counter outer;
  outer.visit = [&](mpz_ptr* exponents) {
    for (int i = 0; i < 26; ++i) {
      assert(mpz_cmp_ui(exponents[i], 1) <= 0);
      mpz_set_ui(exponents[i], 5);
    }
    Counter inner;
    assert(alexanderDual(path(4), nullptr, inner) && inner.calls == covers(4) + 2);
  };
  alexanderDual(path(26), nullptr, outer);
  assert(outer.calls == covers(26) + 2);

  try {
    Ideal(1).addExponent(-1);
    assert(!"a negative exponent was taken");
  } catch (const std::runtime_error& error) {
    assert(std::strstr(error.what(), "negative"));
  }

  assert(std::strcmp(frobby_version, constants::version) == 0);
}
