// Times LEMON's network simplex on the unit-arc expansion of a whole-number problem: the k-th unit on a route is an
// arc of capacity 1 that costs c + a(2k - 1). Building the graph is not timed.
//
// Usage: lemon FOLDER, which holds raw doubles (see files.ts). Prints the version, the arcs and the seconds.

#include <lemon/config.h>
#include <lemon/maps.h>
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

using Graph = lemon::StaticDigraph;
using Simplex = lemon::NetworkSimplex<Graph, int, long long>;

// LEMON needs whole-number costs.
constexpr double COST_SCALE = 1e9;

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

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const std::string folder = std::string(argv[1]) + "/";
  const auto supply = read(folder + "supply"), demand = read(folder + "demand");
  const auto cost = read(folder + "cost"), congestion = read(folder + "congestion");
  const int n = supply.size(), m = demand.size();

  std::vector<std::pair<int, int>> ends;
  std::vector<long long> unitCosts;
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < m; j++) {
      for (int k = 1; k <= std::min(supply[i], demand[j]); k++) {
        ends.emplace_back(i, n + j);
        unitCosts.push_back(std::llround(COST_SCALE * (cost[i * m + j] + congestion[i * m + j] * (2 * k - 1))));
      }
    }
  }
  Graph graph;
  graph.build(n + m, ends.begin(), ends.end());
  Graph::ArcMap<long long> arcCost(graph);
  for (size_t arc = 0; arc < ends.size(); arc++) arcCost[graph.arc(arc)] = unitCosts[arc];
  Graph::NodeMap<int> excess(graph);
  for (int node = 0; node < n + m; node++) excess[graph.node(node)] = node < n ? supply[node] : -demand[node - n];

  const auto began = std::chrono::steady_clock::now();
  Simplex simplex(graph);
  simplex.upperMap(lemon::ConstMap<Graph::Arc, int>(1)).costMap(arcCost).supplyMap(excess);
  if (simplex.run(Simplex::BLOCK_SEARCH) != Simplex::OPTIMAL) return 1;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - began;

  std::vector<double> flow(n * m);
  for (size_t arc = 0; arc < ends.size(); arc++) {
    flow[ends[arc].first * m + ends[arc].second - n] += simplex.flow(graph.arc(arc));
  }
  writePlan(folder + "plan", flow, m);
  std::printf("{\"version\":\"%s\",\"arcs\":%zu,\"seconds\":%.6f}\n", LEMON_VERSION, ends.size(), elapsed.count());
}
