// A problem's patterns and stimuli, sampled on its grid. On it, diffusion is
//
//   share dV/dt = div(D grad V),
//
// where `share` is the part of the volume that is tissue. An element is named by its lowest node,
// and a corner of it by 0 or 1 on each axis; a dropped axis has one element and the corner 0.
#pragma once

#include <vector>

#include "medium/conduction.hpp"
#include "medium/coverage.hpp"

namespace fibrowave {

/// A diffusivity in mm^2/ms. The fibres lie in the plane, so xz and yz are 0.
struct Tensor {
  double xx, xy, yy, zz;
  double along(std::size_t axis) const { return axis == 0 ? xx : axis == 1 ? yy : zz; }
};

/// Of the lines along one axis.
struct Symmetry {
  bool uniform = true, mirrored = true;
};

class Medium {
 public:
  /// The problem must have passed check_problem. Throws InputError for an empty stimulus.
  explicit Medium(const Problem& problem);

  const Grid& grid() const { return grid_; }
  bool has_fibroblasts() const { return *std::max_element(counts_.begin(), counts_.end()) > 0; }
  bool has_remodelling() const { return !remodelled_.empty(); }
  /// Whether some element has a D with xy other than 0.
  bool has_oblique_fibres() const { return oblique_; }
  /// Whether all elements are the same, and each is the same throughout.
  bool conducts_uniformly() const { return !mapped_ && fibres_.size() == 1; }

  /// Fibroblasts per myocyte at a node.
  double count(const Index& at) const { return counts_[counts_.size() == 1 ? 0 : in_plane(at)]; }
  /// Whether the node holds Problem::remodelled_myocyte: at least half its control volume does.
  bool remodelled(const Index& at) const { return has_remodelling() && remodelled_[in_plane(at)]; }
  /// The tissue that a node stands for, in whole elements; 0 in a hole.
  double volume(const Index& at) const;
  bool is_tissue(const Index& at) const { return volume(at) > 0; }
  /// Whether current flows between a node and the next one up the axis. No Laplacian carries any
  /// between two nodes that no chain of such links joins.
  bool conducts(const Index& at, std::size_t axis) const;
  /// The share of a node's control volume that a stimulus covers; 0 in a hole.
  double coverage(std::size_t stimulus, const Index& at) const;

  /// A cut element is crossed by a wall or the edge of a hole, and must be integrated at its
  /// corners, since Gauss's points would couple the two sides. In any other, `share` and
  /// `diffusivity` are the same at all corners.
  bool is_cut(const Index& element) const { return conduction(element).is_cut(); }
  double share(const Index& element, const Index& corner) const {
    return conduction(element).share[corner[0] + 2 * corner[1]];
  }
  Tensor diffusivity(const Index& element, const Index& corner) const;
  /// The mean of the conductivity map over the element's tissue; 0 in a hole.
  double scale(const Index& element) const { return conduction(element).scale; }

  /// The smallest grid that the symmetries allow, before the first stimulus or with the stimuli.
  Folding folding(bool with_stimuli) const;

 private:
  /// The means of cos 2 angle and sin 2 angle over an element.
  using Fibres = std::array<double, 2>;

  void find_symmetry();
  std::size_t in_plane(const Index& at) const { return at[0] + grid_.n[0] * at[1]; }
  /// A list for all elements of the plane may hold just one entry, which stands for each.
  template <class Entry>
  const Entry& entry(const std::vector<Entry>& list, const Index& element) const {
    return list[list.size() == 1 ? 0 : element[0] + grid_.elements(0) * element[1]];
  }
  const Conduction& conduction(const Index& element) const { return entry(conduction_, element); }

  Grid grid_;
  Point healthy_;               // D along the fibres, across them, and along z
  std::vector<double> counts_;  // on the plane, or one for all of it
  std::vector<bool> remodelled_;
  std::vector<Conduction> conduction_;
  std::vector<Fibres> fibres_;
  bool mapped_, oblique_ = false;
  std::array<Symmetry, 3> symmetry_;  // without the stimuli
  std::vector<Coverage> coverage_;
};

}  // namespace fibrowave
