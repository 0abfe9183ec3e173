#include "regression/blocks.h"

#include <algorithm>
#include <utility>

#include "numeric/interrupt.h"
#include "numeric/pieces.h"
#include "regression/columns.h"

HIDDENHERD_BEGIN_PACKS
namespace hiddenherd {
namespace {

template <class P, class Take>
void predict(const CountTable& table, const std::size_t k, const Index start,
             const Vector& parameters, const Take& take) {
  combine<P>(Columns(table, start, table.part_start[k]),
             parameters.data() + table.part_start[k], table.part_size(k), take);
}

double largest_between(const CountTable& table, const Vector& step,
                       const Index first, const Index end) {
  double largest = 0;
  for (Index start = first; start < end; start += block_step) {
    with_packs(table.block_size(start), [&](const auto tag) {
      using P = typename decltype(tag)::Type;
      P most = largest;
      for (std::size_t k = 0; k < table.parts(); ++k) {
        predict<P>(table, k, start, step, [&](Index /*i*/, const P& change) {
          most = larger(most, magnitude(change));
        });
      }
      largest = most.greatest();
    });
  }
  return largest;
}

}  // namespace

void load_block(const CountTable& table, const Vector& weight,
                const Vector& parameters, const Index start, RowBlock& out) {
  // Every pass over a long table comes through here.
  if (start > 0) check_interrupt();
  const Index size = table.block_size(start);
  out.size = static_cast<std::size_t>(size);
  out.count = table.count.data() + start;
  out.open = table.open.data() + start;
  out.weight = weight.data() + start;
  with_packs(size, [&](const auto tag) {
    using P = typename decltype(tag)::Type;
    for (std::size_t k = 0; k < table.parts(); ++k) {
      const double* const offset =
          table.offset.col(static_cast<Index>(k)).data() + start;
      double* const predictor = out.predictor[k].data();
      predict<P>(table, k, start, parameters, [&](const Index i, const P& sum) {
        (sum + P::load(offset + i)).store(predictor + i);
      });
    }
  });
  for (Index g = 0; g < table.effect.cols(); ++g) {
    const int* const place = table.effect.col(g).data() + start;
    for (std::size_t i = 0; i < out.size; ++i) {
      out.predictor[0][i] += parameters[table.design.cols() + place[i]];
    }
  }
}

void add_slopes(const CountTable& table, const Vector& weights,
                const Index start, const TermBlock& terms,
                Eigen::Ref<Vector> out) {
  const Index size = table.block_size(start);
  with_packs(size, [&](const auto tag) {
    using P = typename decltype(tag)::Type;
    for (std::size_t k = 0; k < table.parts(); ++k) {
      const Index first = table.part_start[k];
      Weighted<P>(weights.data() + start, terms.first[k], size)
          .add_products(Columns(table, start, first), table.part_size(k),
                        out.data() + first);
    }
  });
}

void accumulate(const CountTable& table, const Vector& weights,
                const Index start, const TermBlock& terms, Evaluation& out) {
  add_slopes(table, weights, start, terms, out.gradient);
  const Columns all(table, start, 0);
  const double* const weight = weights.data() + start;
  with_packs(all.rows, [&](const auto tag) {
    using P = typename decltype(tag)::Type;
    out.value += Weighted<P>(weight, terms.value, all.rows).sum();
    for (std::size_t k = 0; k < table.parts(); ++k) {
      const Index own = table.part_start[k];
      if (table.part_size(k) == 0) continue;
      Weighted<P>(weight, terms.second[triangle(k, k)], all.rows)
          .add_squares(all.from(own), table.part_size(k),
                       &out.hessian(own, own), out.hessian.rows());
      for (std::size_t l = 0; l < k; ++l) {
        const Weighted<P> mixed(weight, terms.second[triangle(k, l)], all.rows);
        const Index first = table.part_start[l];
        for (Index a = own; a < table.part_start[k + 1]; ++a) {
          mixed.add_products(all.from(first), table.part_size(l),
                             out.hessian.col(a).data() + first, all[a]);
        }
      }
    }
  });
  // Only the upper triangle was summed.
  for (Index a = 0; a < out.hessian.cols(); ++a) {
    for (Index b = 0; b < a; ++b) out.hessian(a, b) = out.hessian(b, a);
  }
}

double largest_change(const CountTable& table, const Vector& step) {
  const auto between = [&](const Index first, const Index end) {
    return largest_between(table, step, first, end);
  };
  if (one_piece(table.rows)) return between(0, table.rows);
  const std::vector<double> each =
      map_pieces(table.rows, table.threads, between);
  return *std::max_element(each.begin(), each.end());
}

// In place, a block at a time: fresh pages cost more than the arithmetic.
void transform_design(CountTable& table,
                      const std::vector<Matrix>& transforms) {
  std::vector<Index> new_start{0};
  for (const Matrix& transform : transforms) {
    new_start.push_back(new_start.back() + transform.cols());
  }
  each_piece(
      table.rows, table.threads, [&](const Index first, const Index end) {
        Matrix block(block_step, new_start.back());
        for (Index start = first; start < end; start += block_step) {
          check_interrupt();
          const Index size = table.block_size(start);
          with_packs(size, [&](const auto tag) {
            using P = typename decltype(tag)::Type;
            for (std::size_t k = 0; k < table.parts(); ++k) {
              const Columns x(table, start, table.part_start[k]);
              for (Index j = 0; j < transforms[k].cols(); ++j) {
                const double* const factor = transforms[k].col(j).data();
                Index count = transforms[k].rows();
                while (count > 0 && factor[count - 1] == 0) --count;
                double* const out = block.col(new_start[k] + j).data();
                combine<P>(x, factor, count, [&](const Index i, const P& sum) {
                  sum.store(out + i);
                });
              }
            }
          });
          for (Index j = 0; j < block.cols(); ++j)
            std::copy_n(&block(0, j), size, &table.design(start, j));
        }
      });
  table.design.conservativeResize(Eigen::NoChange, new_start.back());
  table.part_start = std::move(new_start);
}

}  // namespace hiddenherd
HIDDENHERD_END_PACKS
