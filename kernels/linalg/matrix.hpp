// Vectors and square matrices of a size known when the kernel is compiled.
#pragma once

#include "kernels/number/bits.hpp"
#include "kernels/number/vector.hpp"

namespace bifscan::kernel {

/// m[row][column].
template <class Real, int size> using Matrix = Vector<Vector<Real, size>, size>;

template <class Real, int size> BIFSCAN_FN Matrix<Real, size> identity() {
  Matrix<Real, size> m;
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) m[i][j] = i == j ? 1.0 : 0.0;
  }
  return m;
}

template <class Real, int size>
BIFSCAN_FN Matrix<Real, size> product(const Matrix<Real, size>& a, const Matrix<Real, size>& b) {
  Matrix<Real, size> result;
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      Real sum = a[i][0] * b[0][j];
      for (int k = 1; k < size; ++k) sum = fma(a[i][k], b[k][j], sum);
      result[i][j] = sum;
    }
  }
  return result;
}

template <class Real, int size>
BIFSCAN_FN Matrix<Real, size> transposed(const Matrix<Real, size>& m) {
  Matrix<Real, size> result;
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) result[i][j] = m[j][i];
  }
  return result;
}

/// The largest magnitude among the entries; NaN if any is NaN.
template <int size> BIFSCAN_FN double max_norm(const Vector<double, size>& v) {
  double norm = abs(v[0]);
  for (int i = 1; i < size; ++i) norm = is_nan(norm) ? norm : larger(norm, abs(v[i]));
  return norm;
}

template <int size> BIFSCAN_FN double max_norm(const Matrix<double, size>& m) {
  Vector<double, size> rows;
  for (int i = 0; i < size; ++i) rows[i] = max_norm(m[i]);
  return max_norm(rows);
}

template <int size> BIFSCAN_FN void scale(Matrix<double, size>& m, double factor) {
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) m[i][j] *= factor;
  }
}

/// A Jacobian for variables that are counted in `units`.
template <int size>
BIFSCAN_FN Matrix<double, size> in_units(Matrix<double, size> m,
                                         const Vector<double, size>& units) {
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) m[i][j] = i == j ? m[i][j] : m[i][j] * (units[j] / units[i]);
  }
  return m;
}

/// Whether the entries differ by at most `tolerance` times one plus the size of `a`.
template <int size>
BIFSCAN_FN bool agree(const Matrix<double, size>& a, const Matrix<double, size>& b,
                      double tolerance) {
  const double allowed = tolerance * (1 + max_norm(a));
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      if (!(abs(a[i][j] - b[i][j]) <= allowed)) return false;
    }
  }
  return true;
}

template <class Value> BIFSCAN_INLINE void exchange(Value& a, Value& b) {
  const Value kept = a;
  a = b;
  b = kept;
}

template <int size> BIFSCAN_FN void sort_descending(Vector<double, size>& v) {
  for (int i = 1; i < size; ++i) {
    for (int j = i; j > 0 && v[j] > v[j - 1]; --j) exchange(v[j], v[j - 1]);
  }
}

} // namespace bifscan::kernel
