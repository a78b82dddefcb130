// Tests the import of XPPAUT's .ode files.
#include "bifscan/file.hpp"
#include "tests/language/orbits.hpp"

namespace bifscan::test {
namespace {

class Xppaut : public InFolder {
protected:
  Model load(const std::string& text) {
    write_file(at("model.ode"), text);
    return Model::find(at("model.ode"));
  }
};

TEST_F(Xppaut, AMapGivesTheBitsOfOursAndItsFileVerifies) {
  const Model model =
      load("# Host and parasitoid\n\" a note {r=2}\np r=2.9 K = 1.5, c\nnumber B=.3\n!half=r/2\n"
           "grow(u,V)=EXP(2*half*(1-u/k)-v)\nmiss=exp(-y)\nX'=x*grow(x,\\\n  "
           "y)+c\ndy/dt=b*x*(1-miss)+.2*y\n"
           "init x=.3\ny(0)=.2\naux total=x+y\n@ total=100, meth=discrete\ndone\nanything at all");
  EXPECT_EQ(state_after(model, 80),
            state_after("param r = 2.9, K = 1.5, c = 0; init x = 0.3, y = 0.2\n"
                        "x' = x*exp(2*(r/2)*(1 - x/K) - y) + c; y' = 0.3*x*(1 - exp(-y)) + 0.2*y",
                        80));
  EXPECT_EQ(model.title(), "Host and parasitoid");
  Request request(Command::orbit, model);
  request.set = {{"K", 2}};
  compute_to_file(request, {at("orbit.h5")});
  EXPECT_EQ(verify(at("orbit.h5")).mismatch_count, 0);
}

// The expected values are those that XPPAUT 6.11 prints.
TEST_F(Xppaut, FormulasAreReadAsXppautReadsThem) {
  const std::vector<std::pair<std::string, double>> cases{
      {"1+2<2", 1},     {"2^3^2", 64},
      {"-a^2", -4},     {"heav(0)+10*sign(0)", 1},
      {"mod(-1,3)", 2}, {"if(a-2)then(1)else(5)", 5},
      {"2*3>5", 0},     {"(1<2)&(3<2)|(1<2)", 1},
      {"flr(-.5)", -1}, {"if(-1<0)then(1)else(2)", 2}};
  for (const auto& [formula, value] : cases)
    EXPECT_EQ(state_after(load("par a=2\nx(t+1)=" + formula), 1)[0], value) << formula;
}

// XPPAUT 6.11 prints these values too. It ignores dt in a map.
TEST_F(Xppaut, TheTimeCountsTheStepsFromT0) {
  EXPECT_EQ(state_after(load("f(u)=u+T\nx(t+1)=x+t\ny(t+1)=f(0)"), 4), (model::StateVector{6, 3}));
  EXPECT_EQ(state_after(load("x(t+1)=t\n@ t0=3, dt=0.25"), 2), model::StateVector{4});
}

TEST_F(Xppaut, EachRandomNumberIsNoiseOfItsOwn) {
  const Model model =
      load("wiener w\ns=ran(1)\nx(t+1)=w\ny(t+1)=ran(4)-ran(4)\nz(t+1)=normal(10,0.01)+(s-s)");
  const Model ours = Model::parse("noise w = normal(0, 1), s = uniform(0, 1), u = uniform(0, 4), v "
                                  "= uniform(0, 4), g = normal(10, 0.01)\n"
                                  "init x = 0, y = 0, z = 0; x' = w; y' = u - v; z' = g");
  EXPECT_EQ(state_after(model, 5), state_after(ours, 5));
  EXPECT_NE(state_after(model, 5)[1], 0);
}

TEST_F(Xppaut, WhatIsSkippedIsShownWithTheEquations) {
  EXPECT_THAT(load("# A title\npar a=2\nx(t+1)=a^x^2\naux s=2*x\n@ total=9\ndone\ny(t+1)=x")
                  .equations_as_understood(),
              testing::ElementsAre("init x = 0; x' = (a^x)^2", "# skipped: aux s=2*x",
                                   "# skipped: @ total=9", "# skipped: y(t+1)=x"));
}

TEST_F(Xppaut, WhatWouldChangeTheOrbitIsRefusedByName) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"par a=1\nx'=-a*x", "model.ode:2:1: this is a differential equation"},
      {"x(t+1)=x\nglobal 1 x-1 {x=0}", "'global' is not supported"},
      {"f(u)=ran(u)\nx(t+1)=f(x)", "'ran' is read only in an equation or a fixed quantity"},
      {"x(t+1)=delay(x,2)", "'delay' is not supported"},
      {"!a=t\nx(t+1)=a", "'t' cannot be used"},
      {"x[1..3](t+1)=x[j]", "arrays are not supported"},
      {"x(t+1)=x\n@ fold=x", "'fold' is not supported"},
      {"x/2(t+1)=x", "'x/2(t+1)' is not the left side of a map"},
      {"x(t+1)=x\nx/2(0)=1", "'x/2(0)' is not the left side of a map"},
      {"x(t+1)=x\nf)=x", "'f)' is not a name"},
      {"u=v\nv=x\nx(t+1)=u", "unknown name 'v'"},
      {"x(t+1)=x\ninit z=1", "'z' has a start, but no equation"}};
  for (const auto& fault : cases)
    EXPECT_THAT(refusal_of([&] { load(fault.first); }), HasSubstr(fault.second));
}

} // namespace
} // namespace bifscan::test
