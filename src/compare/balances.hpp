// Explains differences in the currents, and in the derivatives that are sums of them.
#pragma once

#include "compare/evidence.hpp"
#include "compare/fitting.hpp"

namespace fibrowave {

class Balances {
 public:
  /// Works on at most a few hundred of the states, among them the worst of each column at `share`.
  Balances(const Evidence& evidence, double share);

  struct Explanation {
    std::vector<std::string> findings;  ///< Empty if nothing was found.
    std::vector<bool> blamed;           ///< For each of the model's currents.
  };
  /// The fewest constant factors, or else the one parameter, that account for every difference.
  Explanation explain(double share) const;

  /// Each current that accounts for every difference if its factor may change from state to state.
  std::vector<std::string> possible_currents(double share) const;
  /// The currents that are too small at all of these states for an error of 1% to show.
  std::vector<std::string> unseen_currents(double share) const;
  /// Whether one of the `blamed` currents has an effect on the column.
  bool follows_from(const std::vector<bool>& blamed, std::size_t column) const;

 private:
  /// A factor on one current everywhere, on one whole column, or on one current in one column.
  struct Cause {
    std::size_t current, column;
  };
  static constexpr std::size_t every = static_cast<std::size_t>(-1);

  std::vector<Cause> causes() const;
  std::string subject(const Cause& cause) const;
  /// What value(column, index in rows_) gives for each value that is fitted, in tolerances.
  Misfits in_tolerances(double share,
                        const std::function<double(std::size_t, std::size_t)>& value) const;
  Misfits misfits(double share) const;
  Misfits effect(const Cause& cause, double share) const;
  Explanation explain_by_parameter(double share) const;

  const Evidence& evidence_;
  std::vector<std::size_t> rows_, fitted_;  // the states, and the columns of balances and currents
  std::vector<std::vector<std::vector<double>>> part_;  // of each current in each column at rows_
};

}  // namespace fibrowave
