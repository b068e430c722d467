// Prints what every function of the interface gives for seeded ideals, in a sorted form.
#include <frobby.h>

#include <algorithm>
#include <iostream>
#include <random>
#include <string>
#include <vector>

#include <gmpxx.h>

using namespace Frobby;

struct Record : IdealConsumer, PolynomialConsumer {
  size_t variables = 0;
  std::vector<std::string> terms, wholes;

  static std::string sorted(std::vector<std::string>& list) {
    std::sort(list.begin(), list.end());
    std::string text;
    for (const std::string& entry : list) text += entry;
    list.clear();
    return text;
  }
  void idealBegin(size_t count) override { variables = count; }
  void consume(mpz_ptr* exponents) override {
    terms.push_back("(");
    for (size_t i = 0; i < variables; ++i) terms.back() += mpz_class(exponents[i]).get_str() + " ";
  }
  void idealEnd() override { wholes.push_back("<" + std::to_string(variables) + sorted(terms) + ">"); }
  void polynomialBegin(size_t count) override { idealBegin(count); }
  void consume(const mpz_t coefficient, mpz_ptr* exponents) override {
    consume(exponents);
    terms.back() += "* " + mpz_class(coefficient).get_str();
  }
  void polynomialEnd() override { idealEnd(); }
};

#define SHOW(call) \
  (std::cout << seed << " " #call " " << (call), std::cout << Record::sorted(out.wholes) << "\n")
#define SHOW_VOID(call) SHOW((call, ""))

int main() {
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    // Ideals with many generators take the path through other threads.
    const size_t variables = seed % 7, generators = seed % 3 ? random() % 7 : 25 + random() % 30;
    const mpz_class scale = seed % 5 ? mpz_class(1) : mpz_class("100000000000000000000001");
    Ideal given(variables), point(variables), ideal(1);
    for (size_t i = 0; i < generators * std::max<size_t>(variables, 1); ++i) {
      const unsigned exponent = random() % (generators > 20 ? 9 : 4);
      if (scale != 1) given.addExponent(mpz_class(scale * exponent).get_mpz_t());
      else if (seed % 2) given.addExponent(exponent);
      else given.addExponent(static_cast<int>(exponent));
    }
    if (seed % 4 == 0) {
      for (size_t i = 0; i < variables * variables; ++i) {
        given.addExponent(mpz_class(i % (variables + 1) ? 0 * scale : 9 * scale).get_mpz_t());
      }
    }
    ideal = Ideal(given);
    // The arrays are longer than the ring. The weights leave no ties.
    mpz_t corner[8], weights[8];
    for (size_t i = 0; i < 8; ++i) {
      mpz_init_set(corner[i], mpz_class(scale * (2 + random() % 30)).get_mpz_t());
      mpz_init_set_si(weights[i], random() % 2 ? 1 : -1);
      mpz_mul_2exp(weights[i], weights[i], 12 * i);
      if (i < variables) point.addExponent(corner[i]);
    }
    Record out;
    mpz_class number;
    SHOW(alexanderDual(ideal, nullptr, out));
    SHOW(alexanderDual(ideal, corner, out));
    SHOW(alexanderDual(ideal, point, out));
    SHOW(alexanderDual(ideal, Ideal(variables + 1), out));
    SHOW(irreducibleDecompositionAsMonomials(ideal, out));
    SHOW(solveStandardMonomialProgram(ideal, weights, out));
    SHOW_VOID(irreducibleDecompositionAsIdeals(ideal, out));
    SHOW_VOID(maximalStandardMonomials(ideal, out));
    SHOW_VOID(primaryDecomposition(ideal, out));
    SHOW_VOID(associatedPrimes(ideal, out));
    SHOW_VOID(multigradedHilbertPoincareSeries(ideal, out));
    SHOW_VOID(univariateHilbertPoincareSeries(ideal, out));
    SHOW((dimension(ideal, number.get_mpz_t()), number));
    SHOW((codimension(ideal, number.get_mpz_t()), number));
    for (size_t i = 0; i < 8; ++i) mpz_clears(corner[i], weights[i], nullptr);
  }
}
