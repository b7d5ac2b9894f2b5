// A node of level k + 1 holds the traces on k chosen points, each as often as it occurs.
#include "enumerate/splitter.hpp"
#include "reject/rejector.hpp"

namespace classify {
namespace {

using Counts = std::vector<std::pair<int, int>>;

// Lists the counts of the traces on one more point.
class NextTraces final : public Enumerator {
 public:
  NextTraces(const Space& space, const Quotients& quotients, Meter& meter)
      : quotients_(quotients),
        meter_(meter),
        state_(*space.model, meter),
        splitter_(meter),
        canonizers_(quotients.points().size() + 1) {}

  // False if the model has no solution at all.
  bool begin(const Node& node) {
    if (!state_.reset()) return false;
    chosen_ = node.level;
    const Quotient& quotient = quotients_.with(chosen_);
    splitter_.begin(quotient);
    Counts counts;
    for (const int trace : node.atoms) {
      if (counts.empty() || counts.back().first != trace) counts.emplace_back(trace, 0);
      ++counts.back().second;
    }
    for (const auto& [trace, count] : counts)
      splitter_.add_group(count, quotient.refinements[trace]);
    for (int t = 0; chosen_ == 0 && t < size_of(quotient.traces); ++t)
      splitter_.add_group(quotient.traces[t].capacity, Ints{t, Splitter::kNoTrace});
    // The points not chosen are all alike, so the next one stands for any of them.
    const int before = std::max(chosen_ - 1, 0);
    Canonizer& parent = canonizer(before);
    load(parent, counts);
    parent.mark_in_order(held_points(before));
    parent.run();
    parent_group_.assign(parent.generators(), parent.order());
    return true;
  }

  Canonizer& canonizer(int chosen) {
    auto& made = canonizers_[chosen];
    if (!made) made = std::make_unique<Canonizer>(*quotients_.with(chosen).symmetry, meter_);
    return *made;
  }
  // The points not chosen are held still, so group orders leave out their factorial.
  IntSpan held_points(int chosen) const { return IntSpan(quotients_.points()).subspan(chosen); }
  bool finishes() const { return chosen_ == size_of(quotients_.points()); }

  void list(const Portion& portion, Observer& observer, const Found& found) override {
    splitter_.list(portion, observer, [&] {
      weight_ = splitter_.weight();
      present(found);
    });
  }
  Validation validation() const override { return Validation::kLast; }

  // The traces, each as often as it occurs; in the last step, the atoms.
  IntSpan atoms() override {
    atoms_.clear();
    for (const auto& [trace, count] : splitter_.counts()) {
      const int first = quotients_.with(chosen_).traces[trace].member;
      for (int copy = 0; copy < count; ++copy) atoms_.push_back(finishes() ? first + copy : trace);
    }
    meter_.add_quietly(10 * atoms_.size());
    std::sort(atoms_.begin(), atoms_.end());
    return atoms_;
  }
  void load(Canonizer& child) override { load(child, splitter_.counts()); }

  Standing standing(std::optional<Order>&) override {
    return parent_group_.order().is(1) ? Standing::kRepresentative : Standing::kUndecided;
  }
  // The whole orbit is listed, so its canonical solution represents it.
  bool descends_to_itself(const Permutation& element) override {
    const Symmetry& symmetry = *quotients_.with(chosen_).symmetry;
    const Counts& counts = splitter_.counts();
    return std::all_of(counts.begin(), counts.end(), [&](const auto& own) {
      meter_.add(30 + counts.size() / 2);
      const std::pair image(symmetry.image(own.first, element), own.second);
      return std::find(counts.begin(), counts.end(), image) != counts.end();
    });
  }

 private:
  void load(Canonizer& canonizer, const Counts& counts) {
    canonizer.load({});
    for (const auto& [trace, count] : counts) canonizer.mark_atom(trace, count - 1);
    meter_.add(12 * counts.size());
  }

  bool check() override { return !finishes() || state_.is_solution(atoms()); }

  const Quotients& quotients_;
  Meter& meter_;
  Propagator state_;
  Splitter splitter_;
  std::vector<std::unique_ptr<Canonizer>> canonizers_;
  int chosen_ = 0;
  Ints atoms_;
};

// Steps back by forgetting one chosen point; the child's own is the last.
class LastPointTest final : public ParentTest {
 public:
  void use(IntSpan chosen) { chosen_ = chosen; }

  Verdict screen(Enumerator&) override { return Verdict::kTie; }
  u64 ways_back(IntSpan) const override { return std::max<size_t>(chosen_.size(), 1); }
  void mark_own_way(Canonizer& child) const override { child.mark_by_edges(chosen_.last(1)); }

  u64 confirm(Canonizer& child) override {
    child.start();
    if (chosen_.empty()) return child.finish(), 1;
    const int own = chosen_.back();
    Ints tied;
    for (const int point : chosen_) {
      if (child.colours()[point] > child.colours()[own]) return 0;
      if (child.colours()[point] == child.colours()[own]) tied.push_back(point);
    }
    child.finish();
    const auto& label = child.label();
    const int best = *std::max_element(tied.begin(), tied.end(),
                                       [&](int a, int b) { return label[a] < label[b]; });
    Orbits orbits(size_of(label), child.generators());
    if (orbits.least(best) != orbits.least(own)) return 0;
    return std::count_if(tied.begin(), tied.end(),
                         [&](int p) { return orbits.least(p) == orbits.least(own); });
  }

 private:
  IntSpan chosen_;
};

class TraceExpander : public Expander {
 public:
  TraceExpander(const Space& space, const Quotients& quotients, Meter& meter, Solver*)
      : points_(quotients.points()), meter_(meter), traces_(space, quotients, meter) {}

  void expand(const Node& node, const Portion& portion, Observer& observer) override {
    if (!traces_.begin(node)) return;
    test_.use(IntSpan(points_).first(node.level));
    const auto yield = traces_.finishes() ? Step::Yield::kObjects : Step::Yield::kNodes;
    const Step step{traces_,
                    test_,
                    traces_.canonizer(node.level),
                    0,
                    node.level,
                    yield,
                    {.held_points = traces_.held_points(node.level)}};
    take_step(step, {}, portion, observer, meter_);
  }

 private:
  const Ints& points_;
  Meter& meter_;
  NextTraces traces_;
  LastPointTest test_;
};

}  // namespace

std::shared_ptr<Strategy> grow_traces(std::shared_ptr<const Space> space, Ints points) {
  return make_strategy<TraceExpander>(space, Quotients(space, std::move(points)));
}

}  // namespace classify
