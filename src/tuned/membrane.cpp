#include "tuned/membrane.hpp"

#include "cell/catalogue.hpp"

namespace fibrowave {

Membrane::Membrane(const Problem& problem, bool with_fibroblast, Isa isa, bool remodelled)
    : gap_(problem), isa_(isa) {
  const auto& myocyte = remodelled ? problem.remodelled_myocyte : problem.myocyte;
  for (std::size_t c = 0; c < 2; ++c) {
    cells_[c] = {as_block_model(c == 0 ? myocyte : fibroblast_of(problem)), variables_, slopes_,
                 terms_};
    if (c == 1 && !with_fibroblast) break;
    variables_ += cells_[c].model->variables().size();
    slopes_ += cells_[c].model->ungated();
    terms_ += cells_[c].model->terms();
  }
}

std::vector<CellModel::Variable> Membrane::variable_list() const {
  std::vector<CellModel::Variable> list = cells_[0].model->variables();
  for (const auto& [name, initial] : cells_[1].model->variables())
    list.push_back({"fib_" + name, initial});
  return list;
}

void Membrane::evaluate_terms(const Block& block, std::size_t c, const Lanes* y,
                              Lanes* terms) const {
  cells_[c].model->block_terms(isa_, block.width, y[cells_[c].y], terms + cells_[c].term);
}

void Membrane::derivatives_given(const Block& block, const Lanes* y, const Lanes* terms,
                                 Lanes* dy) const {
  vectorised(isa_, [this, &block, y, terms, dy] {
    const std::size_t lanes = whole_vectors(block.width), Vf = cells_[1].y;
    for (std::size_t c = 0; c < cells(block); ++c) {
      const Cell& cell = cells_[c];
      const std::size_t gates = cell.model->gates();
      const Lanes *steady = terms + cell.term, *rate = steady + gates, *factor = rate + gates;
      cell.model->block_slopes(isa_, lanes, y + cell.y, factor,
                               c == 0 ? *block.stimulus : no_stimulus, dy + cell.y);
      for (std::size_t g = 0, i = cell.y + cell.model->ungated(); g < gates; ++g, ++i) {
        FIBROWAVE_INDEPENDENT
        for (std::size_t l = 0; l < lanes; ++l) dy[i][l] = rate[g][l] * (steady[g][l] - y[i][l]);
      }
    }
    if (!block.count) return;
    FIBROWAVE_INDEPENDENT
    for (std::size_t l = 0; l < lanes; ++l)
      gap_.couple((*block.count)[l], y[0][l], y[Vf][l], dy[0][l], dy[Vf][l]);
  });
  block.hold(*dy);
}

void Membrane::derivatives(const Block& block, const Lanes* y, Lanes* terms, Lanes* dy) const {
  for (std::size_t c = 0; c < cells(block); ++c) evaluate_terms(block, c, y, terms);
  derivatives_given(block, y, terms, dy);
}

}  // namespace fibrowave
