// Lowering turns resolved expressions into the nodes of a model's graph. lowering.cpp lowers the
// operators and functions, references.cpp the declared names, and lines.cpp the lines of the model.
//
// The order in which nodes are added decides how a step is rounded. Stored results depend on it, so
// operands and lines must stay in the order that they are lowered in here.
#pragma once

#include "host/language/bind/symbol_table.hpp"
#include "host/model/definition.hpp"

namespace bifscan::language::bind {

using model::NodeId;

class Lowering : Reporter {
public:
  Lowering(const Assignments& lines, const SymbolTable& names, const Reporter& reporter,
           Definition& model)
      : Reporter(reporter), lines_(lines), names_(names), model_(model), graph_(model.graph) {}

  /// Fills in the model from its lines.
  void lower_lines();
  NodeId lower(const Expression& expression);

private:
  /// A call of a user function. An argument is lowered where it is first used, so a call gives the
  /// same graph, and the same bits, as its expansion by hand.
  struct Frame {
    const Expression* call;
    Frame* caller;
    std::vector<NodeId> arguments;
  };

  NodeId lower_unchecked(const Expression& expression);
  std::vector<NodeId> lower_operands(const Expression& expression);
  NodeId chain(const Expression& chain);
  NodeId call(const Expression& call);
  NodeId choice(const Expression& condition, NodeId then, NodeId otherwise);
  void check_count(const Expression& call, int fewest, int most) const;
  [[noreturn]] void refuse_unknown(const Expression& name) const;

  NodeId value_of(const Assignment& line);
  NodeId lower_in(Frame* frame, const Expression& expression);
  NodeId expand(const Expression& call);
  NodeId definition(const Expression& name);
  NodeId variable(const Expression& name);
  /// How many steps after the present the index of a name lies: 1 for x', and -1 for a first lag.
  int steps_of(const Expression& name);
  NodeId unreduced_next(const Symbol& variable);

  std::vector<const Assignment*> lines_of(Role role) const;
  NodeId formula_of_parameters(const Expression& expression, std::string_view what);
  double default_of(NodeId formula) const {
    return model_.value_of(formula, model_.default_parameters());
  }
  void read_parameters();
  void read_wrap(const Assignment& line);
  void read_equation(const Symbol& variable);
  void read_starts();
  void read_points();

  const Assignments& lines_;
  const SymbolTable& names_;
  Definition& model_;
  model::Graph& graph_;
  /// The value of each line that has been begun. A value is lowered when it is first needed, so the
  /// lines can come in any order.
  std::map<const Assignment*, NodeId> values_;
  std::map<const Assignment*, int> noise_numbers_;
  std::map<std::string, const Symbol*> variables_;
  std::map<std::pair<int, int>, int> lags_; // The lag variables, by variable and lag.
  std::map<int, const Assignment*> point_;  // The coordinates of the point that is being read.
  Frame* frame_ = nullptr;
  std::size_t expanded_size_ = 0;
  int depth_ = 0;
};

} // namespace bifscan::language::bind
