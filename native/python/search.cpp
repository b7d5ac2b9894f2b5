#include "label/peeling.hpp"
#include "prune/pruners.hpp"
#include "prune/witness_search.hpp"
#include "python/conversions.hpp"
#include "reject/finisher.hpp"
#include "step/quotient.hpp"
#include "strategy/orbitwise.hpp"
#include "strategy/rows.hpp"
#include "strategy/strategies.hpp"

namespace classify {
namespace {

using PythonSum = std::tuple<int, Ints, std::optional<std::vector<i64>>, i64, i64>;
using PythonStructure = std::tuple<int, bool, Ints, std::vector<Entries>, std::vector<Entries>>;
using PythonPredicate = std::tuple<int, std::string, i64, int>;

std::vector<Edge> to_edges(const std::vector<Entries>& given) {
  std::vector<Edge> edges;
  for (const Entries& entries : given) edges.push_back(to_edge(0, entries));
  return edges;
}

Model make_model(int atoms, int witnesses, int variables, const std::vector<PythonSum>& sums,
                 const std::vector<PythonStructure>& given_structures,
                 const std::vector<PythonPredicate>& given_predicates, const Ints& late) {
  std::vector<Constraint> constraints;
  for (const auto& [output, literals, weights, low, high] : sums) {
    constraints.push_back({to_literal(output), to_literals(literals),
                           weights.value_or(std::vector<i64>(literals.size(), 1)), low, high});
  }
  std::vector<Structure> structures;
  for (const auto& [vertices, directed, literals, edges, pattern] : given_structures) {
    structures.push_back({vertices, directed, to_literals(literals), to_edges(edges),
                          prepare_pattern(to_edges(pattern))});
  }
  std::vector<Predicate> predicates;
  for (const auto& [output, property, argument, structure] : given_predicates) {
    predicates.push_back({to_literal(output), &property_named(property), argument, structure});
  }
  return Model(atoms, witnesses, variables, std::move(constraints), std::move(structures),
               std::move(predicates), to_literals(late), pruners_of);
}

// Asks the model about one assignment after another.
class Checker {
 public:
  explicit Checker(std::shared_ptr<const Model> model)
      : model_(std::move(model)), state_(*model_, meter_) {}

  // The literals that propagation derives, or nothing on a conflict.
  std::optional<Ints> implied(const Ints& literals) {
    if (!assume(literals)) return std::nullopt;
    Ints found;
    for (const int literal : state_.trail().subspan(1))
      found.push_back(literal % 2 ? -(literal / 2) : literal / 2);
    return found;
  }

  // True witness atoms that make these atoms, and no others, a solution; or nothing.
  std::optional<Ints> witness(Ints atoms) {
    std::sort(atoms.begin(), atoms.end());
    atoms.erase(std::unique(atoms.begin(), atoms.end()), atoms.end());
    if (!atoms.empty() && (atoms[0] < 0 || atoms.back() >= model_->atoms))
      throw std::out_of_range("no such atom");
    Ints found;
    auto keeps = [&](const Propagator& state) { return found = witness_in(state), true; };
    if (!state_.assume_exactly(atoms) || !finds_witness(state_, keeps)) return std::nullopt;
    return found;
  }

 private:
  bool assume(const Ints& literals) {
    bool consistent = state_.reset();
    for (const int literal : literals) {
      if (!literal || std::abs(literal) > model_->variables)
        throw std::out_of_range("no such variable");
      consistent = consistent && state_.enqueue(to_literal(literal));
    }
    return consistent && state_.propagate();
  }

  std::shared_ptr<const Model> model_;
  Meter meter_;
  Propagator state_;
};

using PythonStatistic = std::pair<i64, std::vector<std::pair<int, i64>>>;

Rejection make_rejection(bool label_all, bool record) {
  return {label_all, record ? std::make_shared<Records>() : nullptr};
}

void bind_model(nb::module_& module) {
  nb::class_<Model>(module, "Model")
      .def(nb::new_(&make_model))
      .def("add_choice_sum",
           [](Model& self, std::vector<ChoiceSum::Choice> choices, i64 low, i64 high) {
             for (auto& choice : choices) {
               for (auto& option : choice) option.first = to_literal(option.first);
             }
             self.choice_sums.push_back({std::move(choices), low, high});
           })
      .def("add_parities",
           [](Model& self, const std::vector<Ints>& parities) {
             for (const Ints& parity : parities) self.parities.push_back(to_literals(parity));
           })
      .def_rw("switches", &Model::switches)
      .def_ro("witnesses", &Model::witnesses)
      .def_prop_ro("choice_sums", [](const Model& self) { return self.choice_sums.size(); })
      .def_prop_ro("parities", [](const Model& self) { return self.parities.size(); })
      .def_prop_ro("predicates", [](const Model& self) { return self.predicates.size(); })
      .def_prop_ro("joins_vertices",
                   [](const Model& self) {
                     return std::any_of(
                         self.predicates.begin(), self.predicates.end(),
                         [](const Predicate& p) { return p.property->joins != Joins::kNothing; });
                   })
      .def_ro("only_items", &Model::only_items)
      .def_ro("has_gates", &Model::has_gates)
      .def_prop_ro("size",
                   [](const Model& self) {
                     size_t size = 0;
                     for (const Constraint& c : self.constraints) size += c.literals.size();
                     return size;
                   })
      .def_prop_ro("is_packing", &Model::is_packing)
      .def_prop_ro("demands", [](const Model& self) { return self.demands.size(); })
      .def_prop_ro("has_demands", [](const Model& self) { return !self.demands.empty(); });
  nb::class_<Checker>(module, "Checker")
      .def(nb::init<std::shared_ptr<const Model>>())
      .def("implied", &Checker::implied)
      .def("witness", &Checker::witness);
  nb::class_<Space>(module, "Space")
      .def(nb::init<std::shared_ptr<const Symmetry>, std::shared_ptr<const Model>, Ints, bool,
                    bool>())
      .def_ro("linear_triples", &Space::linear_triples)
      .def_prop_ro("can_peel", [](const Space& self) { return Peeling::suits(*self.symmetry); })
      .def_rw("switches", &Space::switches)
      .def_rw("cosets", &Space::cosets)
      .def("foresee", [](Space& self, const Refutations& refutations,
                         const std::vector<std::tuple<int, int, bool>>& extensions) {
        self.never = refutations.never;
        for (const auto& [first, end, is_maximal] : extensions)
          self.extensions.push_back({first, end, is_maximal});
      });
  nb::class_<Statistics>(module, "Statistics")
      .def(nb::new_([](AnyModel model, const std::vector<PythonStatistic>& sums) {
        Statistics statistics{std::move(model), {}};
        for (auto [constant, terms] : sums) {
          for (auto& term : terms) term.first = to_literal(term.first);
          statistics.sums.push_back({constant, std::move(terms)});
        }
        return statistics;
      }))
      .def_rw("inputs_only", &Statistics::inputs_only)
      .def("add_coded", [](Statistics& self, int number, Ints inputs, bool reads_atoms,
                           bool reads_order, decltype(CodedStatistic::code) code) {
        self.coded.push_back(
            {number, std::move(inputs), reads_atoms, reads_order, std::move(code)});
      });
  using Models = std::vector<std::shared_ptr<const Model>>;
  nb::class_<Refutations>(module, "Refutations")
      .def(nb::init<Models, Models>())
      .def_rw("on_terms", &Refutations::on_terms);
  nb::class_<Goal>(module, "Goal")
      .def(nb::new_([](std::shared_ptr<const Symmetry> symmetry, Permutations cosets,
                       const Permutations& prescribed, std::vector<Ints> orbits,
                       Statistics statistics, Statistics objective, Refutations refutations) {
        Goal goal{symmetry,
                  std::move(cosets),
                  nullptr,
                  std::move(orbits),
                  std::move(statistics),
                  std::move(objective),
                  std::move(refutations)};
        size_t listed = 0;
        for (const Ints& orbit : goal.orbits) listed += orbit.size();
        goal.has_repeats = listed > static_cast<size_t>(symmetry->atoms());
        if (!prescribed.empty())
          goal.prescription = std::make_shared<Prescription>(symmetry, prescribed);
        return goal;
      }))
      .def("keep_where",
           [](Goal& self, bool reads_order, bool reads_atoms, decltype(Keep::condition) condition,
              decltype(Keep::evaluate) evaluate) {
             self.keep = {reads_order, reads_atoms, std::move(condition), std::move(evaluate)};
           })
      .def("hold_in_slots", [](Goal& self, int points, int slots) {
        self.slot_points = points, self.slots = slots;
      });
}

void bind_rows(nb::module_& module) {
  using Sum = std::tuple<std::vector<std::tuple<int, int, i64>>, i64, i64>;
  auto to_pair_sum = [](const Sum& sum) {
    PairSum pair;
    for (const auto& [position, other, coefficient] : std::get<0>(sum))
      pair.add(position, other, coefficient);
    std::tie(std::ignore, pair.own.low, pair.own.high) = sum;
    return pair;
  };
  nb::class_<RowShape>(module, "RowShape")
      .def(nb::new_([=](std::vector<Ints> pieces, std::vector<Ints> atoms,
                        const std::vector<Sum>& sums, const std::vector<Sum>& pair_sums,
                        std::vector<std::pair<int, int>> column_bounds, Ints order) {
        RowShape shape{std::move(pieces),        std::move(atoms), {}, {},
                       std::move(column_bounds), std::move(order)};
        for (const Sum& sum : sums) shape.sums.push_back(to_pair_sum(sum).own);
        for (const Sum& sum : pair_sums) shape.pair_sums.push_back(to_pair_sum(sum));
        shape.index_atoms();
        return shape;
      }))
      .def("can_list_rows", &can_list_rows);
  module.def("grow_rows", &grow_rows);
}

}  // namespace

void bind_search(nb::module_& module) {
  bind_model(module);
  nb::class_<Node>(module, "Node")
      .def(nb::init<int, int, Ints>())
      .def_ro("sequence", &Node::sequence)
      .def_ro("level", &Node::level)
      .def_ro("atoms", &Node::atoms);
  nb::class_<ExtensionSequence>(module, "ExtensionSequence")
      .def(nb::init<std::shared_ptr<const Space>, Ints, int, Ints, Ints>())
      .def("add_level", &ExtensionSequence::add_level)
      .def("add_derived_level", &ExtensionSequence::add_derived_level)
      .def("seeds_surround_anchor", &ExtensionSequence::seeds_surround_anchor)
      .def("prepare_finish", &ExtensionSequence::prepare_finish)
      .def("stabilizer_with", &ExtensionSequence::stabilizer_with)
      .def("generators",
           [](const ExtensionSequence& self, int level) { return self.level(level).generators; })
      .def("decided",
           [](const ExtensionSequence& self, int level) { return self.level(level).decided_atoms; })
      .def("is_coverable", [](const ExtensionSequence& self, int level, bool finish) {
        return finish ? self.level(level).rest.value().coverable
                      : self.level(level + 1).region.coverable;
      });
  nb::enum_<Kernel>(module, "Kernel")
      .value("propagation", Kernel::kPropagation)
      .value("bit_sets", Kernel::kBitSets)
      .value("links", Kernel::kLinks)
      .value("multicover", Kernel::kMulticover)
      .value("packing", Kernel::kPacking)
      .value("lattice", Kernel::kLattice)
      .value("least_image", Kernel::kLeastImage);
  nb::enum_<Guide>(module, "Guide")
      .value("propagation", Guide::kPropagation)
      .value("demands", Guide::kDemands)
      .value("bounds", Guide::kBounds);
  nb::class_<Strategy>(module, "Strategy").def("roots", [](const Strategy& self) {
    return self.roots;
  });
  nb::class_<Rejection>(module, "Rejection").def(nb::new_(&make_rejection));
  module.def("grow_elements",
             [](std::shared_ptr<const Space> space,
                std::vector<std::shared_ptr<const ExtensionSequence>> sequences, Ints depths,
                std::vector<Kernel> grow, Kernel finish, Rejection rejection) {
               return grow_elements(std::move(space), std::move(sequences), std::move(depths),
                                    {grow, finish}, std::move(rejection));
             });
  module.def("grow_traces", &grow_traces);
  module.def("grow_members", &grow_members);
  module.def("grow_orbitwise", &grow_orbitwise, nb::arg("space"), nb::arg("guide"),
             nb::arg("hash_mask") = ~u64{0});
  module.def("grow_orderly", &grow_orderly);
  bind_rows(module);
}

}  // namespace classify
