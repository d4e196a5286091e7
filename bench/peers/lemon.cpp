// Times a minimum-cost flow method of LEMON on the unit-arc expansion of a whole-number problem: the k-th unit on a
// route is an arc of capacity 1 that costs c + a(2k - 1). Building and pruning the graph are not timed.
//
// With a finite MARGIN the expansion is pruned. The problem without congestion gives a first plan and prices. The graph
// then holds that plan's units, and those whose reduced cost is below the margin. It is rebuilt by that rule after each
// solve, until no unit outside it has a negative reduced cost, so the last plan is optimal.
//
// Usage: lemon FOLDER MARGIN METHOD, where FOLDER holds raw doubles (see files.ts) and METHOD is "network simplex" or
// "cost scaling". Prints JSON with the seconds.

#include <lemon/config.h>
#include <lemon/cost_scaling.h>
#include <lemon/maps.h>
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <string>
#include <vector>

using Graph = lemon::StaticDigraph;
using Simplex = lemon::NetworkSimplex<Graph, int, long long>;
using Scaling = lemon::CostScaling<Graph, int, long long>;

// LEMON needs whole-number costs.
constexpr double COST_SCALE = 1e9;
// After this many solves the graph only grows, so that the method must end.
constexpr int REBUILDS = 8;

std::vector<double> read(const std::string& path) {
  std::ifstream file(path, std::ios::binary | std::ios::ate);
  std::vector<double> values(file.tellg() / sizeof(double));
  file.seekg(0).read(reinterpret_cast<char*>(values.data()), values.size() * sizeof(double));
  return values;
}

void writePlan(const std::string& path, const std::vector<double>& flow, int columns) {
  std::vector<double> parts[3];
  for (size_t route = 0; route < flow.size(); route++) {
    if (flow[route] == 0) continue;
    parts[0].push_back(route / columns);
    parts[1].push_back(route % columns);
    parts[2].push_back(flow[route]);
  }
  std::ofstream file(path, std::ios::binary);
  for (const auto& part : parts) file.write(reinterpret_cast<const char*>(part.data()), part.size() * sizeof(double));
}

struct Problem {
  std::vector<double> supply, demand, cost, congestion;

  int mostUnits(int route) const { return std::min(supply[route / demand.size()], demand[route % demand.size()]); }

  long long unitCost(int route, int k) const {
    return std::llround(COST_SCALE * (cost[route] + congestion[route] * (2 * k - 1)));
  }
};

struct Solution {
  /** For each route: its flow, and the cost at which a unit on it has reduced cost 0. */
  std::vector<double> flow;
  std::vector<long long> price;
  size_t arcs;
  double seconds;
};

/** Solves with the first `units[route]` arcs of each route, each of which may carry `capacity`. */
template <class Method>
Solution solve(const Problem& problem, const std::vector<int>& units, int capacity) {
  const int n = problem.supply.size(), m = problem.demand.size();
  std::vector<std::pair<int, int>> ends;
  std::vector<long long> unitCosts;
  for (int route = 0; route < n * m; route++) {
    for (int k = 1; k <= units[route]; k++) {
      ends.emplace_back(route / m, n + route % m);
      unitCosts.push_back(problem.unitCost(route, k));
    }
  }
  Graph graph;
  graph.build(n + m, ends.begin(), ends.end());
  Graph::ArcMap<long long> arcCost(graph);
  for (size_t arc = 0; arc < ends.size(); arc++) arcCost[graph.arc(arc)] = unitCosts[arc];
  Graph::NodeMap<int> excess(graph);
  for (int i = 0; i < n; i++) excess[graph.node(i)] = problem.supply[i];
  for (int j = 0; j < m; j++) excess[graph.node(n + j)] = -problem.demand[j];

  const auto began = std::chrono::steady_clock::now();
  Method method(graph);
  method.upperMap(lemon::ConstMap<Graph::Arc, int>(capacity)).costMap(arcCost).supplyMap(excess);
  if (method.run() != Method::OPTIMAL) std::exit(1);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - began;

  Solution solution{std::vector<double>(n * m), std::vector<long long>(n * m), ends.size(), elapsed.count()};
  for (size_t arc = 0; arc < ends.size(); arc++) {
    solution.flow[ends[arc].first * m + ends[arc].second - n] += method.flow(graph.arc(arc));
  }
  for (int route = 0; route < n * m; route++) {
    solution.price[route] = method.potential(graph.node(n + route % m)) - method.potential(graph.node(route / m));
  }
  return solution;
}

/** Adds the units whose reduced cost is below `margin`. Returns whether one's was negative. */
bool admit(const Problem& problem, const Solution& solution, double margin, std::vector<int>& units) {
  bool gainful = false;
  for (size_t route = 0; route < units.size(); route++) {
    for (; units[route] < problem.mostUnits(route); units[route]++) {
      const long long reduced = problem.unitCost(route, units[route] + 1) - solution.price[route];
      if (reduced >= margin * COST_SCALE) break;
      gainful |= reduced < 0;
    }
  }
  return gainful;
}

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const std::string folder = std::string(argv[1]) + "/";
  const double margin = std::stod(argv[2]);
  const auto solveBy = std::string(argv[3]) == "cost scaling" ? solve<Scaling> : solve<Simplex>;
  const Problem problem{read(folder + "supply"), read(folder + "demand"), read(folder + "cost"),
                        read(folder + "congestion")};

  std::vector<int> units(problem.cost.size(), 1);
  Solution solution{};
  double seconds = 0;
  int solves = 0;
  const auto solveWith = [&](int capacity) {
    solution = solveBy(problem, units, capacity);
    seconds += solution.seconds;
    solves++;
  };
  if (std::isinf(margin)) {
    for (size_t route = 0; route < units.size(); route++) units[route] = problem.mostUnits(route);
  } else {
    solveWith(std::numeric_limits<int>::max());
    units.assign(solution.flow.begin(), solution.flow.end());
    admit(problem, solution, margin, units);
  }
  for (solveWith(1); admit(problem, solution, margin, units); solveWith(1)) {
    if (solves > REBUILDS) continue;
    units.assign(solution.flow.begin(), solution.flow.end());
    admit(problem, solution, margin, units);
  }

  writePlan(folder + "plan", solution.flow, problem.demand.size());
  std::printf("{\"version\":\"%s\",\"arcs\":%zu,\"solves\":%d,\"seconds\":%.6f}\n", LEMON_VERSION, solution.arcs, solves,
              seconds);
}
