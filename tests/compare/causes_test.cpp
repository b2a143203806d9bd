// The kinds of difference that published codes have, each planted in a model of ours.
#include <doctest.h>

#include <cmath>
#include <functional>

#include "cell/crn98.hpp"
#include "compare/planted.hpp"
#include "support.hpp"

namespace fibrowave {
namespace {

/// Replaces a column by a function of the row's other values.
using RowValues = std::function<double(const std::string&)>;
void rewrite(Table& table, const std::string& column,
             const std::function<double(const RowValues&)>& formula) {
  for (std::size_t row = 0; row < table.rows.size(); ++row)
    table.rows[row][table.column(column)] =
        formula([&](const std::string& name) { return table.number(row, name); });
}

double falling(double x) { return 1 / (1 + std::exp(x)); }

CellParameters rounded_constants() {
  return {{"scale_Kr", 0.0294 / 0.029411765},     {"scale_Ks", 0.129 / 0.12941176},
          {"scale_CaL", 0.1238 / 0.12375},        {"scale_NaK", 0.6 / 0.59933874},
          {"scale_bNa", 0.000674 / 0.0006744375}, {"scale_bCa", 0.00113 / 0.001131}};
}

TEST_CASE("diagnose: constants are named beside other faults, with what matters most first") {
  CellParameters faults = rounded_constants();
  faults.insert(faults.end(),
                {{"RTF_mV", 8.314 * 310 / 96.485}, {"K_o_mM", 4.5}, {"scale_K1", 0.9}});
  for (const bool currents : {false, true})
    CHECK(findings_in(planted_in_beat("crn98", faults, currents)) ==
          "K_o_mM is 4.5, where ours is 5.4. I_K1 is 0.90 times ours. A published variant: the "
          "printed paper's rounded constants, such as g_Ks = 0.129 and g_CaL = 0.1238. RT/F is "
          "26.71234 mV, as from R = 8.314 and F = 96.485, where ours is 26.71283.");
  CHECK(
      contains(findings_in(planted_in_beat("tt06_epi", {{"RTF_mV", 8.314472 * 295 / 96.4853415}})),
               "as at 295 K"));
}

TEST_CASE("diagnose: another F, and an E_Ca without its valence") {
  const double F = 96.5 / 96.4853415;
  Table table = planted_in_beat("tt06_epi", {{"scale_CaL", F}}, true);
  for (const char* column : {"d_Ca_i_mM", "d_Ca_ss_mM"})
    table.columns[table.column(column)] += "_error";
  for (const char* column : {"d_Na_i_mM", "d_K_i_mM"}) multiply_column(table, column, 1 / F);
  CHECK(findings_in(table) == "F is 96.5 C/mmol, where ours is 96.4853415.");

  table = planted_in_beat("crn98", {}, true);
  const auto extra = [](const RowValues& y) { return y("I_bCa_pA_per_pF") - 0.001131 * y("V_mV"); };
  rewrite(table, "d_V_mV", [&](const RowValues& y) { return y("d_V_mV") - extra(y); });
  rewrite(table, "I_bCa_pA_per_pF",
          [&](const RowValues& y) { return y("I_bCa_pA_per_pF") + extra(y); });
  table.columns[table.column("d_Ca_i_mM")] += "_error";
  CHECK(findings_in(table) == "E_Ca lacks the valence of calcium, 2.");
}

TEST_CASE("diagnose: published variants are named as such") {
  Table table = planted_in_beat("tt06_epi", {{"scale_to", 0.073 / 0.294}});
  rewrite(table, "d_s", [](const RowValues& y) {
    const double V = y("V_mV");
    return (falling((V + 28) / 5) - y("s")) / (1000 * std::exp(-(V + 67) * (V + 67) / 1000) + 8);
  });
  rewrite(table, "d_f2", [](const RowValues& y) {
    const double V = y("V_mV");
    const double tau = 600 * std::exp(-(V + 25) * (V + 25) / 170) + 31 * falling((25 - V) / 10) +
                       16 * falling((V + 30) / 10);
    return (0.67 * falling((V + 35) / 7) + 0.33 - y("f2")) / tau;
  });
  const Diagnosis endocardial = diagnose(table);
  REQUIRE(endocardial.findings.size() == 3);
  CHECK(contains(endocardial.findings[0], "g_to of the endocardial cell"));
  CHECK(contains(endocardial.findings[1], "gate s of the endocardial cell"));
  CHECK(contains(endocardial.findings[2], "tau_f2 of ten Tusscher's own code"));
  CHECK(contains(endocardial.report(), "only as published variants do"));
  CHECK(contains(findings_in(planted("tt06_epi", {{"scale_Ks", 0.25}})),
                 "variant: g_Ks of the M cell"));
  CHECK(findings_in(planted("tt06_epi", {{"scale_Ks", 0.26}})) == "I_Ks is 0.26 times ours.");

  table = planted("crn98", {});
  table.columns.emplace_back("I_stim_pA_per_pF");
  for (TableRow& row : table.rows) row.emplace_back(row[0].number > 0 ? -20 : 0);
  rewrite(table, "d_V_mV", [](const RowValues& y) { return y("d_V_mV") - y("I_stim_pA_per_pF"); });
  CHECK(findings_in(table) == "");
  rewrite(table, "d_K_i_mM", [](const RowValues& y) {
    return y("d_K_i_mM") - y("I_stim_pA_per_pF") * 100 / (96.4867 * 13668);
  });
  CHECK(findings_in(table) == "A published variant: K_i carries the stimulus.");
}

TEST_CASE("diagnose: a gate's steady value is told from its rate, and so are slips of its name") {
  const auto with_f = [](double half, double slope, double speed, bool own_rate = false) {
    Table table = planted_in_beat("crn98", {});
    rewrite(table, "d_f", [=](const RowValues& y) {
      const double V = y("V_mV"),
                   rate = (0.0197 * std::exp(-std::pow(0.0337 * (V + 10), 2)) + 0.02) / 9;
      return speed * (own_rate ? 0.02 + V * V * 1e-5 : rate) *
             (falling((V - half) / slope) - y("f"));
    });
    return findings_in(table);
  };
  CHECK(
      with_f(-23, 6.9, 3) ==
      "Gate f: its rate, 1/tau, is 3.00 times ours. Gate f: its steady value lies 5 mV further up "
      "the axis of V than ours.");
  CHECK(with_f(-28, 6.9 / 2, 1) == "Gate f: the steepness of its steady value is 2.00 times ours.");
  CHECK(ends_with(with_f(-28, 6.9, 1, true),
                  "Its rate differs, for no steady value would move it so fast."));

  Table table = planted_in_beat("crn98", {});
  rewrite(table, "d_f_Ca", [](const RowValues& y) {
    return 2 * y("d_f_Ca") * (0.0197 * std::exp(-std::pow(0.0337 * (y("V_mV") + 10), 2)) + 0.02) /
           9;
  });
  for (const std::string prefix : {"", "d_"})
    std::swap(table.columns[table.column(prefix + "xr")],
              table.columns[table.column(prefix + "xs")]);
  CHECK(findings_in(table) ==
        "The gates xr and xs are exchanged: each column follows our equation for the other. Gate "
        "f_Ca relaxes with the time constant of the gate f.");
}

TEST_CASE("diagnose: another trigger is not taken for a fault of the gates u and v") {
  const auto with_trigger = [](double of_release, double of_membrane, double speed = 1) {
    Table table = planted_in_beat("crn98", {}, true);
    const auto gates = [=](const RowValues& y) {
      return Crn98::release(Crn98::trigger(of_release * y("I_rel_mM_per_ms"),
                                           of_membrane * y("I_CaL_pA_per_pF"),
                                           of_membrane * y("I_NaCa_pA_per_pF")));
    };
    rewrite(table, "d_u",
            [=](const RowValues& y) { return speed * (gates(y).u_steady - y("u")) / 8; });
    rewrite(table, "d_v",
            [=](const RowValues& y) { return (gates(y).v_steady - y("v")) * gates(y).rate_v; });
    return findings_in(table);
  };
  CHECK(with_trigger(1, 1) == "");
  const std::string start = "Fn, which triggers the gates u and v, differs: ";
  CHECK(starts_with(with_trigger(0.01, 1), start + "the term of I_rel is 0.01 times ours"));
  const std::string faint = with_trigger(1, 1e-5);
  CHECK_MESSAGE(starts_with(faint, start + "the part of the membrane currents is less than 0.0000"),
                faint);
  CHECK(with_trigger(1, 1, 0.5) == "Gate u: its rate, 1/tau, is 0.5 times ours.");
}

TEST_CASE("diagnose: another formula is located, accuses nothing else, and hides nothing") {
  for (const bool currents : {true, false}) {
    Table table = planted_in_beat("crn98", {{"scale_up", 2}}, true);
    const auto extra = [](const RowValues& y) {
      return 0.3 * (y("V_mV") + 150) / (y("V_mV") + 200) - y("I_NaK_pA_per_pF");
    };
    const double per_charge = 100 / (96.4867 * 13668);
    for (const auto& term : {std::pair{"d_V_mV", -1.0},
                             {"d_Na_i_mM", -3 * per_charge},
                             {"d_K_i_mM", 2 * per_charge},
                             {"I_NaK_pA_per_pF", 1.0}})
      rewrite(table, term.first,
              [&](const RowValues& y) { return y(term.first) + term.second * extra(y); });
    for (std::string& name : table.columns)
      if (!currents && starts_with(name, "I_")) name += "_error";
    const Diagnosis diagnosis = diagnose(table);
    INFO(diagnosis.report());
    REQUIRE(diagnosis.findings.size() == (currents ? 2 : 4));
    CHECK(diagnosis.findings[0] == "I_up is 2.00 times ours.");
    for (std::size_t i = 1; i < diagnosis.findings.size(); ++i) {
      CHECK(starts_with(diagnosis.findings[i], currents ? "I_NaK differs in" : "d_"));
      CHECK(contains(diagnosis.findings[i], " differs in "));
    }
  }
}

TEST_CASE("diagnose: a constant that only imitates a wrong formula in some columns is not named") {
  // More calcium outside mimics a larger outward part of I_NaCa, but would also change I_bCa.
  Table table = planted_in_beat("crn98", {{"Ca_o_mM", 3}, {"scale_bCa", 0}});
  const Table ours = planted_in_beat("crn98", {}),
              without = planted_in_beat("crn98", {{"scale_bCa", 0}});

  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    for (const char* column : {"d_V_mV", "d_Ca_i_mM"})
      table.rows[row][table.column(column)].number +=
          ours.number(row, column) - without.number(row, column);
  }
  const std::string findings = findings_in(table);
  CHECK(contains(findings, "d_Na_i_mM differs"));
  CHECK_MESSAGE(!contains(findings, "Ca_o_mM"), findings);
}

TEST_CASE("diagnose: a concentration that is held fixed may be absent, and its value is found") {
  Table states = planted_in_beat("crn98", {});
  rewrite(states, "Na_i_mM", [](const RowValues&) { return 12.5; });
  Table table = planted_at(states, "crn98", {{"scale_to", 0.5}});
  for (const char* column : {"Na_i_mM", "d_Na_i_mM"})
    table.columns[table.column(column)] += "_error";
  const Diagnosis diagnosis = diagnose(table);
  CHECK(join(diagnosis.findings, " ") == "I_to is 0.5 times ours.");
  CHECK(contains(join(diagnosis.guesses, " "), "no Na_i_mM, so we took it to be fixed, at 12.5."));
  table.columns[table.column("Na_i_mM_error")] = "sodium";
  CHECK(contains(error_of([&] { diagnose(table); }), "lacks Na_i_mM"));

  table = planted_in_beat("tt06_epi", {});
  multiply_column(table, "d_Ca_i_mM", 0);
  CHECK(findings_in(table) == "Ca_i_mM never changes: d_Ca_i_mM is 0 at every state.");
}

}  // namespace
}  // namespace fibrowave
