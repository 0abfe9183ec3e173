#include "observation/tuned.h"

#include <cstring>

#include "numeric/gamma.h"
#include "numeric/pack_elementary.h"

HIDDENHERD_BEGIN_PACKS
namespace hiddenherd {
namespace {

// A block's rows as packs. Each exponential or logarithm gets a short loop of
// its own, in which the processor can overlap many packs.
template <class P>
class PackedRows {
 public:
  using Column = std::array<P, block_rows / static_cast<std::size_t>(P::width)>;

  struct Terms {
    P value;
    P first;
    P second;
  };

  explicit PackedRows(const RowBlock& rows)
      : rows_(rows), size_(static_cast<std::ptrdiff_t>(rows.size)) {}

  // Calls visit(pack's number, its first row).
  template <class Visit>
  void each(const Visit& visit) const {
    std::size_t n = 0;
    each_pack<P>(size_, [&](const std::ptrdiff_t i) { visit(n++, i); });
  }

  [[nodiscard]] P predictor(const std::ptrdiff_t i) const {
    return P::load(rows_.predictor[0].data() + i);
  }

  [[nodiscard]] P count(const std::ptrdiff_t i) const {
    return P::load(rows_.count + i);
  }

  // False for NaN too. The margin leaves room for Zelterman's log 2.
  [[nodiscard]] bool in_range() const {
    P most = 0;
    P sum = 0;
    each([&](std::size_t /*n*/, const std::ptrdiff_t i) {
      most = larger(most, magnitude(predictor(i)));
      sum = sum + predictor(i);
    });
    return most.greatest() + 0 * sum.sum() <= predictor_bound - 1;
  }

  // Stores compute(n, i) for each pack. Rows with no weight get zero, and if
  // `Local` so do those with more than two cases. False if a value is NaN.
  template <bool Local, class Compute>
  bool store(TermBlock& out, const Compute& compute) const {
    const double* const weight = rows_.weight;
    P total = 0;
    each([&](const std::size_t n, const std::ptrdiff_t i) {
      const Terms terms = compute(n, i);
      P used = 0 - P::load(weight + i);
      if constexpr (Local) used = by_sign(2 - count(i), 0, used);
      by_sign(used, terms.value, 0).store(out.value.data() + i);
      by_sign(used, terms.first, 0).store(out.first[0].data() + i);
      by_sign(used, terms.second, 0).store(out.second[0].data() + i);
      total = total + terms.value;
    });
    return !std::isnan(total.sum());
  }

 private:
  const RowBlock& rows_;
  std::ptrdiff_t size_;
};

// Calls work(packed rows), unless a predictor is out of range.
template <class Work>
bool with_rows(const RowBlock& rows, const Work& work) {
  return with_packs(
      static_cast<std::ptrdiff_t>(rows.size), [&](const auto tag) {
        const PackedRows<typename decltype(tag)::Type> packed(rows);
        return packed.in_range() && work(packed);
      });
}

// For Poisson rates of `factor` exp(predictor): P(Y > 0) and P(0).
template <class P>
struct Truncation {
  typename PackedRows<P>::Column rate;
  typename PackedRows<P>::Column seen;
  typename PackedRows<P>::Column unseen;

  Truncation(const PackedRows<P>& rows, const double factor) {
    rows.each([&](const std::size_t n, const std::ptrdiff_t i) {
      rate[n] = factor * exponential(rows.predictor(i)).value;
    });
    rows.each([&](const std::size_t n, std::ptrdiff_t /*i*/) {
      // Past this rate P(0) is nothing.
      const Exponential<P> zero = exponential(larger(-rate[n], -600));
      seen[n] = -zero.less_one;
      unseen[n] = by_sign(600 - rate[n], 0, zero.value);
    });
  }
};

template <class P>
bool truncated_likelihood(const PackedRows<P>& rows, TermBlock& out) {
  const Truncation<P> of(rows, 1);
  typename PackedRows<P>::Column log_seen;
  rows.each([&](const std::size_t n, std::ptrdiff_t /*i*/) {
    log_seen[n] = logarithm(of.seen[n]);
  });
  return rows.template store<false>(
      out, [&](const std::size_t n, const std::ptrdiff_t i) {
        const P pull = of.rate[n] * of.unseen[n] / of.seen[n];
        const P mean = of.rate[n] + pull;
        return typename PackedRows<P>::Terms{
            rows.count(i) * rows.predictor(i) - of.rate[n] - log_seen[n] -
                log_factorial(rows.count(i)),
            rows.count(i) - mean, mean * (pull - 1)};
      });
}

template <class P>
bool truncated_hidden(const PackedRows<P>& rows, const double factor,
                      TermBlock& out) {
  const Truncation<P> of(rows, factor);
  return rows.template store<false>(
      out, [&](const std::size_t n, std::ptrdiff_t /*i*/) {
        const P odds = of.unseen[n] / of.seen[n];
        const P pull = of.rate[n] * odds;
        const P first = -pull * (1 + odds);
        return typename PackedRows<P>::Terms{
            odds, first, first * (1 - of.rate[n] - 2 * pull)};
      });
}

// Two cases against one.
template <class P>
bool logistic_likelihood(const PackedRows<P>& rows, TermBlock& out) {
  typename PackedRows<P>::Column small;
  rows.each([&](const std::size_t n, const std::ptrdiff_t i) {
    small[n] = exponential(-magnitude(rows.predictor(i))).value;
  });
  return rows.template store<true>(
      out, [&](const std::size_t n, const std::ptrdiff_t i) {
        const P side = 2 * rows.count(i) - 3;
        const P support = side * rows.predictor(i);
        const P likelier = 1 / (1 + small[n]);
        const P rarer = small[n] * likelier;
        return typename PackedRows<P>::Terms{
            by_sign(support, support, 0) - logarithm(1 + small[n]),
            side * by_sign(support, likelier, rarer), -likelier * rarer};
      });
}

}  // namespace

bool poisson_likelihood(const RowBlock& rows, TermBlock& out) {
  if (std::memchr(rows.open, 1, rows.size) != nullptr) return false;
  return with_rows(rows, [&](const auto& packed) {
    return truncated_likelihood(packed, out);
  });
}

bool poisson_hidden(const RowBlock& rows, TermBlock& out) {
  return with_rows(rows, [&](const auto& packed) {
    return truncated_hidden(packed, 1, out);
  });
}

// No open class has two cases or fewer here, so none is in the likelihood.
bool local_likelihood(const RowBlock& rows, TermBlock& out) {
  return with_rows(rows, [&](const auto& packed) {
    return logistic_likelihood(packed, out);
  });
}

bool zelterman_hidden(const RowBlock& rows, TermBlock& out) {
  return with_rows(rows, [&](const auto& packed) {
    return truncated_hidden(packed, 2, out);
  });
}

}  // namespace hiddenherd
HIDDENHERD_END_PACKS
