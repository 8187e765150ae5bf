// Times fplll's library on the bases that it reads from standard input.
//
// Usage: fplll_driver REPEATS lll|svp|bkz-svp
// Prints the seconds taken, then the squared length found for each basis.

#include <chrono>
#include <fplll.h>
#include <iostream>
#include <string>
#include <vector>

using Basis = fplll::ZZ_mat<mpz_t>;
using Integer = fplll::Z_NR<mpz_t>;

static Integer squared_length(Basis basis, const std::string &method) {
  fplll::lll_reduction(basis);
  if (method == "bkz-svp") fplll::bkz_reduction(basis, 20);
  std::vector<Integer> coefficients(basis.get_rows());
  coefficients[0] = 1;
  if (method != "lll") fplll::shortest_vector(basis, coefficients);
  Integer total;
  for (int column = 0; column < basis.get_cols(); column++) {
    Integer entry;
    for (int row = 0; row < basis.get_rows(); row++) entry.addmul(coefficients[row], basis[row][column]);
    total.addmul(entry, entry);
  }
  return total;
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  std::vector<Basis> bases;
  while (!(std::cin >> std::ws).eof()) {
    bases.emplace_back();
    if (!(std::cin >> bases.back())) return 2;
  }
  std::vector<Integer> lengths(bases.size());
  const auto start = std::chrono::steady_clock::now();
  for (long left = std::stol(arguments[1]); left > 0; left--)
    for (size_t i = 0; i < bases.size(); i++) lengths[i] = squared_length(bases[i], arguments[2]);
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  for (const Integer &length : lengths) std::cout << ' ' << length;
  std::cout << '\n';
}
