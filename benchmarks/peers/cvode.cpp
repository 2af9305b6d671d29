// SUNDIALS CVODE peer: BDF with a dense solver and the exact Jacobian.
//   g++ -std=c++17 -O3 -march=native cvode.cpp -o cvode -lsundials_cvode -lsundials_nvecserial
//   ./cvode hodgkin-huxley|van-der-pol PARAMETER TOLERANCE TIME=VALUE...
// PARAMETER is the drive I, or mu. Each VALUE is the first state's true value at that TIME.
// Prints one JSON line: least CPU time of several runs, without the set-up, and largest relative error.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdexcept>
#include <string>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <vector>

struct HodgkinHuxley {
  static constexpr int size = 4;
  static constexpr double start[size]{-65, 0.0529, 0.5961, 0.3177};
  struct Rates { double am, bm, ah, bh, an, bn; };

  static Rates rates(double v) {  // six rates from two exponentials
    const double e80 = std::exp((v + 65) * (-1. / 80)), e40 = e80 * e80, e20 = e40 * e40, e10 = e20 * e20;
    return {0.1 * (v + 40) / (1 - e10 * std::exp(2.5)), 4 * std::exp((v + 65) * (-1. / 18)), 0.07 * e20,
            1 / (1 + e10 * std::exp(3.0)), 0.01 * (v + 55) / (1 - e10 * std::exp(1.0)), 0.125 * e80};
  }
  static void field(const double* x, double I, double* f) {
    const double v = x[0], m = x[1], h = x[2], n = x[3];
    const auto [am, bm, ah, bh, an, bn] = rates(v);
    f[0] = I - 120 * m * m * m * h * (v - 50) - 36 * (n * n) * (n * n) * (v + 77) - 0.3 * (v + 54.387);
    f[1] = am * (1 - m) - bm * m, f[2] = ah * (1 - h) - bh * h, f[3] = an * (1 - n) - bn * n;
  }
  static void jacobian(const double* x, double, double** column) {
    const double v = x[0], m = x[1], h = x[2], n = x[3];
    const auto [am, bm, ah, bh, an, bn] = rates(v);
    column[0][0] = -120 * m * m * m * h - 36 * n * n * n * n - 0.3;
    column[0][1] = am * ((1 - am) / (v + 40) + 0.1) * (1 - m) + bm * m / 18;
    column[0][2] = -ah * (1 - h) / 20 - bh * (1 - bh) * h / 10;
    column[0][3] = an * ((1 - 10 * an) / (v + 55) + 0.1) * (1 - n) + bn * n / 80;
    column[1][0] = -360 * m * m * h * (v - 50), column[1][1] = -am - bm;
    column[2][0] = -120 * m * m * m * (v - 50), column[2][2] = -ah - bh;
    column[3][0] = -144 * n * n * n * (v + 77), column[3][3] = -an - bn;
  }
};

struct VanDerPol {
  static constexpr int size = 2;
  static constexpr double start[size]{2, 0};
  static void field(const double* x, double mu, double* f) { f[0] = x[1], f[1] = mu * (1 - x[0] * x[0]) * x[1] - x[0]; }
  static void jacobian(const double* x, double mu, double** column) {
    column[0][1] = -2 * mu * x[0] * x[1] - 1, column[1][0] = 1, column[1][1] = mu * (1 - x[0] * x[0]);
  }
};

struct Sample { double time, value; };

template <class M> void run(double parameter, double tolerance, const std::vector<Sample>& samples) {
  SUNContext context;
  SUNContext_Create(0, &context);
  N_Vector x = N_VNew_Serial(M::size, context);
  std::copy_n(M::start, M::size, NV_DATA_S(x));
  void* solver = CVodeCreate(CV_BDF, context);
  CVodeInit(solver, [](double, N_Vector y, N_Vector f, void* p) { return M::field(NV_DATA_S(y), *(double*)p, NV_DATA_S(f)), 0; }, 0, x);
  CVodeSetUserData(solver, &parameter);
  CVodeSStolerances(solver, tolerance, tolerance);
  CVodeSetMaxNumSteps(solver, 10000000);
  SUNMatrix matrix = SUNDenseMatrix(M::size, M::size, context);
  CVodeSetLinearSolver(solver, SUNLinSol_Dense(x, matrix, context), matrix);
  CVodeSetJacFn(solver, [](double, N_Vector y, N_Vector, SUNMatrix J, void* p, N_Vector, N_Vector, N_Vector) {
    return M::jacobian(NV_DATA_S(y), *(double*)p, SM_COLS_D(J)), 0;
  });

  double best = INFINITY, error = 0;
  for (double total = 0; total < 0.5;) {
    std::copy_n(M::start, M::size, NV_DATA_S(x));
    CVodeReInit(solver, 0, x);
    const std::clock_t begin = std::clock();
    for (auto [time, value] : samples) {
      if (CVode(solver, time, x, &time, CV_NORMAL) < 0) throw std::runtime_error("CVODE failed");
      error = std::max(error, std::abs(NV_Ith_S(x, 0) / value - 1));
    }
    const double seconds = double(std::clock() - begin) / CLOCKS_PER_SEC;
    best = std::min(best, seconds), total += seconds;
  }
  std::printf("{\"seconds\":%.6g,\"error\":%.3g,\"method\":\"CVODE BDF, tol %.3g\"}\n", best, error, tolerance);
}

int main(int argc, char** argv) try {
  const std::string model = argc > 4 ? argv[1] : "";
  if (model != "hodgkin-huxley" && model != "van-der-pol")
    throw std::invalid_argument("usage: cvode hodgkin-huxley|van-der-pol PARAMETER TOLERANCE TIME=VALUE...");
  std::vector<Sample> samples(argc - 4);
  for (int k = 4; k < argc; k++)
    if (std::sscanf(argv[k], "%lf=%lf", &samples[k - 4].time, &samples[k - 4].value) != 2) throw std::invalid_argument("expected TIME=VALUE");
  (model == "van-der-pol" ? run<VanDerPol> : run<HodgkinHuxley>)(std::stod(argv[2]), std::stod(argv[3]), samples);
  return 0;
} catch (const std::exception& e) {
  std::fprintf(stderr, "%s\n", e.what());
  return 2;
}
