// Bindings: columns of text, where it would take R several passes.
#include <Rcpp/Lightest>
#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

// The place of the `first` of each distinct string, and each string's `index`
// among those, both from one. R keeps one copy of a string, so only addresses
// are compared. If any string is `marked` with an encoding, the same text may
// be there in another.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_distinct_text(const Rcpp::CharacterVector& text) {
  const SEXP* const strings = STRING_PTR_RO(text);
  Rcpp::IntegerVector index = Rcpp::no_init(text.size());
  std::vector<int> first;
  std::vector<SEXP> seen;
  // Each slot has a string's index, or 0. At most half of them are in use.
  unsigned bits = 6;
  std::vector<int> slots(std::size_t{1} << bits);
  const auto slot_of = [&](SEXP string) -> int& {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    std::size_t at = std::hash<SEXP>()(string) * golden_ratio >> (64 - bits);
    while (slots[at] != 0 &&
           seen[static_cast<std::size_t>(slots[at] - 1)] != string)
      at = (at + 1) & (slots.size() - 1);
    return slots[at];
  };
  for (int i = 0, size = static_cast<int>(text.size()); i < size; ++i) {
    int& slot = slot_of(strings[i]);
    if (slot == 0) {
      first.push_back(i + 1);
      seen.push_back(strings[i]);
      slot = static_cast<int>(seen.size());
    }
    index[i] = slot;
    if (2 * seen.size() <= slots.size()) continue;
    bits += 2;
    slots.assign(std::size_t{1} << bits, 0);
    int number = 0;
    for (SEXP string : seen) slot_of(string) = ++number;
  }
  const bool marked = std::any_of(seen.begin(), seen.end(), [](SEXP string) {
    return Rf_getCharCE(string) != CE_NATIVE;
  });
  return Rcpp::List::create(
      Rcpp::Named("first") = Rcpp::IntegerVector(first.begin(), first.end()),
      Rcpp::Named("index") = index, Rcpp::Named("marked") = marked);
}

// The `text` with its ASCII strings in lower case, and the places of the
// `others`, from one, which are left as they are.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_lower_ascii(const Rcpp::CharacterVector& text) {
  Rcpp::CharacterVector out = Rcpp::clone(text);
  std::vector<int> others;
  std::string lower;
  for (int i = 0, size = static_cast<int>(text.size()); i < size; ++i) {
    SEXP string = STRING_ELT(text, i);
    if (string == NA_STRING) continue;
    lower = CHAR(string);
    bool ascii = true;
    bool changed = false;
    for (char& letter : lower) {
      ascii = ascii && static_cast<unsigned char>(letter) < 128;
      if (letter < 'A' || letter > 'Z') continue;
      letter = static_cast<char>(letter - 'A' + 'a');
      changed = true;
    }
    if (!ascii) {
      others.push_back(i + 1);
    } else if (changed) {
      SET_STRING_ELT(out, i, Rf_mkChar(lower.c_str()));
    }
  }
  return Rcpp::List::create(Rcpp::Named("text") = out,
                            Rcpp::Named("others") = Rcpp::IntegerVector(
                                others.begin(), others.end()));
}
