//! Goes through the nodes, and makes an instruction of each.

use clpzinc_solver_core::search::Relation;
use clpzinc_solver_core::search::program::{
    Block, Expr, Instruction, Kind, Mode, Op, Part, Procedure, Program, Read, Register,
};

use super::early::{Early, interrupts};
use crate::annotations::{self, Source};
use crate::diagnostics::{Diagnostic, Result, Span, check_stack};
use crate::encode::build;
use crate::encode::walk::{Walk, is_setting};
use crate::horn::complement::comparison;
use crate::horn::{
    Control, Functor, GeneratedId, Lowering, Node, NodeKind, Operand, Operands, Role, Strategy, Term, labelled_list,
    procedures_reached, reachable,
};
use crate::syntax::ast::{self, BinaryOp, TypeKind, UnaryOp};

pub struct Encoded {
    pub search: ast::Expr,
    /// It labels what the goal leaves open of its own variables.
    pub labelling: Option<ast::Expr>,
    /// By site, the node that an instruction stands for: its address, and its place.
    pub sites: Vec<(usize, Span)>,
    pub registers: Vec<(GeneratedId, Register)>,
}

pub(super) struct Builder<'w, 'a> {
    pub walk: &'w mut Walk<'a>,
    pub operands: Operands,
    pub early: Early,
    /// The procedures that are used.
    reached: Vec<usize>,
    /// Symmetry breaking must see each constraint, so none is hidden behind a gate that need not be.
    pub shows_constraints: bool,
    /// The search may leave the goal in hand at any node, so no constraint may act before its turn.
    pub is_interruptible: bool,
    /// It is not at the top of the goal.
    is_nested: bool,
    /// The results of the procedure in hand.
    results: Option<&'a [GeneratedId]>,
    /// The goal's own variables, each with the gate that says whether it has been reached.
    locals: Vec<(ast::Expr, ast::Expr)>,
    sites: Vec<(usize, Span)>,
}

/// The static parts go to `walk`.
pub fn encode<'a>(strategy: &'a Strategy, mode: Mode, walk: &mut Walk<'a>, span: Span) -> Result<Encoded> {
    let Strategy { tree, procedures, .. } = strategy;
    let is_break =
        |node: &Node| matches!(&node.kind, NodeKind::Control(control, _) if matches!(**control, Control::Break(_)));
    let mut builder = Builder {
        walk,
        operands: Operands::default(),
        early: Early::new(strategy, mode),
        reached: procedures_reached(tree, procedures),
        shows_constraints: reachable(tree, procedures).any(is_break),
        is_interruptible: false,
        is_nested: false,
        results: None,
        locals: Vec::new(),
        sites: Vec::new(),
    };
    builder.walk.output.is_for_program = true;
    let main = builder.top(tree, span)?;
    builder.is_nested = true;
    // A procedure does not know who calls it.
    builder.is_interruptible = reachable(tree, procedures).any(interrupts);
    let mut encoded = Vec::new();
    for own in builder.reached.clone().into_iter().map(|number| &procedures[number]) {
        builder.results = Some(&own.results);
        let (parameters, results) = (builder.registers(&own.parameters), builder.registers(&own.results));
        encoded.push(Procedure { name: own.name.clone(), parameters, results, body: builder.block(&own.body)? });
    }
    let mut program = Program { mode, tables: std::mem::take(&mut builder.operands.tables), procedures: encoded, main };
    let sites = program.renumber().into_iter().map(|site| builder.sites[site as usize]).collect();
    let (search, labelling) = (builder.print(&program, span)?, builder.labelling(span)?);
    Ok(Encoded { search, labelling, sites, registers: builder.operands.registers.into_iter().collect() })
}

impl<'a> Builder<'_, 'a> {
    fn print(&mut self, program: &Program, span: Span) -> Result<ast::Expr> {
        let mut source = |Part(number): Part| {
            Ok(match &self.operands.parts[number as usize] {
                Operand::Term(array @ Term::Array(_, 0)) => {
                    Source::Plain(ast::Expr::call("array1d", vec![self.walk.output.expr(array, span)?], span))
                }
                Operand::Term(term) => Source::Plain(self.walk.output.expr(term, span)?),
                Operand::Written(expr) => Source::Plain(expr.clone()),
                Operand::Gate(gate) => Source::Gate(gate.clone()),
            })
        };
        annotations::print(program, &mut source, span)
    }

    fn labelling(&mut self, span: Span) -> Result<Option<ast::Expr>> {
        let mut main = Vec::new();
        for (gate, variable) in std::mem::take(&mut self.locals) {
            let gate = Expr::Variable(self.operands.add(Operand::Written(gate)));
            let search =
                Kind::Search(self.operands.add(Operand::Written(build::enumeration(vec![variable], span))), None);
            let kind = Kind::If(
                Expr::apply(Op::Read(Read::Min), [gate]),
                vec![Instruction { kind: search, site: 0 }],
                Vec::new(),
            );
            main.push(Instruction { kind, site: 0 });
        }
        let program = Program { mode: Mode::Complete, tables: Vec::new(), procedures: Vec::new(), main };
        (!program.main.is_empty()).then(|| self.print(&program, span)).transpose()
    }

    fn top(&mut self, nodes: &[Node], span: Span) -> Result<Block> {
        let (mut block, mut rest) = (Vec::new(), nodes);
        for run in self.early.parts_of_model(nodes).chunk_by(|a, b| a == b) {
            let own = rest.split_off(..run.len()).unwrap_or_default();
            if run[0] {
                for search in self.walk.goal(own, span)? {
                    let kind = Kind::Search(self.operands.add(Operand::Written(search)), None);
                    block.push(self.instruction(kind, &own[0]));
                }
            } else {
                let ordered = self.early.in_order(own, 0);
                self.sequence(&ordered, &mut block)?;
            }
        }
        Ok(block)
    }

    pub fn instruction(&mut self, kind: Kind, node: &Node) -> Instruction {
        self.sites.push((std::ptr::from_ref(node).addr(), node.span));
        Instruction { kind, site: self.sites.len() as u32 - 1 }
    }

    pub fn registers(&mut self, ids: &[GeneratedId]) -> Vec<Register> {
        let mut lowering = Lowering::new(&mut self.operands, self.walk.output.generated, false);
        ids.iter().filter_map(|&id| lowering.register(id)).collect()
    }

    pub fn register(&mut self, id: GeneratedId) -> Register {
        self.registers(&[id])[0]
    }

    /// With its constraints as early as they may act. The first `kept` stay where they are.
    pub fn ordered<'n>(&mut self, nodes: &'n [Node], kept: usize) -> Vec<&'n Node> {
        self.early.in_order(nodes, if self.is_interruptible { nodes.len() } else { kept })
    }

    pub fn block(&mut self, nodes: &[Node]) -> Result<Block> {
        let (mut block, ordered) = (Vec::new(), self.ordered(nodes, 0));
        self.nested(&ordered, &mut block).map(|()| block)
    }

    pub fn nested(&mut self, nodes: &[&Node], block: &mut Block) -> Result<()> {
        let outer = std::mem::replace(&mut self.is_nested, true);
        self.sequence(nodes, block).map(|()| self.is_nested = outer)
    }

    /// A term that needs nothing of the model but its variables.
    pub fn direct(&mut self, lower: impl FnOnce(&mut Lowering<'_>) -> Option<Expr>) -> Option<Expr> {
        lower(&mut Lowering::new(&mut self.operands, self.walk.output.generated, false))
    }

    /// A term, after the instructions that give the model the copies of registers that it takes.
    pub fn lowered(
        &mut self,
        node: &Node,
        block: &mut Block,
        lower: impl FnOnce(&mut Lowering<'_>) -> Option<Expr>,
    ) -> Result<Expr> {
        let mut lowering = Lowering::new(&mut self.operands, self.walk.output.generated, self.results.is_none());
        let expr =
            lower(&mut lowering).ok_or_else(|| Diagnostic::error(node.span, "the search cannot work this out"))?;
        let copies = lowering.copies.take().unwrap_or_default();
        self.copy(copies, node, block).map(|()| expr)
    }

    fn copy(&mut self, mut registers: Vec<GeneratedId>, node: &Node, block: &mut Block) -> Result<()> {
        tiny_sort::stable::sort(&mut registers);
        registers.dedup();
        for id in registers {
            let copy = Operand::Written(self.walk.output.declare_introduced(id)?);
            let equation =
                Expr::Variable(self.operands.add(copy)).compare(Relation::Equal, Expr::Register(self.register(id)));
            block.push(self.instruction(Kind::Require(equation), node));
        }
        Ok(())
    }

    /// A term for the model to work out, from copies of its registers.
    pub fn in_model(&mut self, term: &Term, node: &Node, block: &mut Block) -> Result<ast::Expr> {
        let (mut registers, generated) = (Vec::new(), self.walk.output.generated);
        term.for_each_generated(&mut |id| registers.extend(generated[id.index()].role.register_sort().map(|_| id)));
        self.copy(registers, node, block)?;
        self.walk.output.expr(term, node.span)
    }

    /// A constraint as the search posts it, unless it is better left to the model.
    pub fn posted(&mut self, constraint: &Term) -> Option<Expr> {
        let is_for_search = constraint.traits().is_run_time()
            || self.shows_constraints
            || constraint.operands_of(BinaryOp::And).all(is_atom);
        self.direct(|lowering| lowering.constraint(constraint).filter(|_| is_for_search))
    }

    fn gate(&mut self, node: &Node, block: &mut Block) -> ast::Expr {
        let gate = self.walk.output.introduced("gate", TypeKind::Bool, node.span);
        let opening = Kind::Require(Expr::Variable(self.operands.add(Operand::Gate(gate.clone()))));
        block.push(self.instruction(opening, node));
        gate
    }

    fn sequence(&mut self, mut nodes: &[&Node], block: &mut Block) -> Result<()> {
        // The gate that has just been opened, if nothing has branched or read since.
        let mut open_gate: Option<ast::Expr> = None;
        while let Some(&node) = nodes.split_off_first() {
            check_stack(node.span)?;
            let kind = match &node.kind {
                NodeKind::Constraint(constraint) | NodeKind::Deferred(constraint) => match self.posted(constraint) {
                    Some(constraint) => Kind::Require(constraint),
                    None => {
                        let body = self.in_model(constraint, node, block)?;
                        let gate = open_gate
                            .filter(|_| !constraint.traits().is_run_time())
                            .unwrap_or_else(|| self.gate(node, block));
                        self.walk.output.constrain(build::implied(Some(gate.clone()), body), node.span);
                        open_gate = Some(gate);
                        continue;
                    }
                },
                &NodeKind::Declare(id) => {
                    let variable = self.walk.output.declare_introduced(id)?;
                    if matches!(self.walk.output.generated[id.index()].role, Role::Local) {
                        let gate = open_gate.unwrap_or_else(|| self.gate(node, block));
                        self.locals.push((gate.clone(), variable));
                        open_gate = Some(gate);
                    }
                    continue;
                }
                NodeKind::Call(call) => {
                    let arguments = call
                        .arguments
                        .iter()
                        .map(|it| self.lowered(node, block, |lowering| lowering.integer(it)))
                        .collect::<Result<_>>()?;
                    let results =
                        self.results.filter(|own| passes_on(&call.results, own, nodes)).inspect(|_| nodes = &[]);
                    let procedure =
                        self.reached.iter().position(|&number| number == call.procedure).unwrap_or_default() as u32;
                    Kind::Call { procedure, arguments, results: self.registers(results.unwrap_or(&call.results)) }
                }
                NodeKind::Each(member, source) => {
                    let source = self.lowered(node, block, |lowering| lowering.expr(source))?;
                    let lead = nodes.first().and_then(|next| self.lead(next)).inspect(|_| nodes = &nodes[1..]);
                    Kind::Each { member: self.register(*member), source, lead }
                }
                _ => {
                    open_gate = None;
                    self.step(node, block)?;
                    continue;
                }
            };
            open_gate = None;
            block.push(self.instruction(kind, node));
        }
        Ok(())
    }

    fn step(&mut self, node: &Node, block: &mut Block) -> Result<()> {
        let kind = match &node.kind {
            NodeKind::Let(register, value) => {
                Kind::Set(self.register(*register), self.lowered(node, block, |it| it.expr(value))?)
            }
            NodeKind::Search(search) => return self.search(search, node, block),
            NodeKind::Or(alternatives) if node.is_conditional => return self.conditional(alternatives, node, block),
            NodeKind::Or(alternatives) => self.choice(alternatives)?,
            NodeKind::Control(control, goals) => return self.control(control, goals, node, block),
            NodeKind::Values(values) => {
                let (variable, [low, high]) = (
                    self.lowered(node, block, |it| it.variable(&values.subject))?,
                    [values.low, values.high].map(Expr::Int),
                );
                let bounds = vec![
                    variable.clone().compare(Relation::AtLeast, low.clone()),
                    variable.clone().compare(Relation::AtMost, high),
                ];
                block.push(self.instruction(Kind::Require(Expr::joined(Op::All, bounds)), node));
                Kind::Enumerate(variable, low)
            }
            _ => Kind::Require(Expr::Int(0)),
        };
        block.push(self.instruction(kind, node));
        Ok(())
    }

    fn search(&mut self, search: &Term, node: &Node, block: &mut Block) -> Result<()> {
        if is_setting(search) {
            return self.walk.setting(search, !self.is_nested, node.span);
        }
        let list = labelled_list(search).and_then(|list| self.direct(|lowering| lowering.variables(list)));
        let annotation = match search.as_compound().filter(|_| list.is_some()) {
            Some(call) => {
                let orders =
                    call.with_arguments([Term::Nil].into_iter().chain(call.arguments[1..].iter().cloned()).collect());
                self.walk.output.expr(&orders, node.span)?
            }
            None => self.in_model(search, node, block)?,
        };
        let kind = Kind::Search(self.operands.add(Operand::Written(annotation)), list);
        block.push(self.instruction(kind, node));
        Ok(())
    }
}

/// Whether it compares one variable with a number.
fn is_atom(constraint: &Term) -> bool {
    match (constraint.parts(), comparison(constraint)) {
        (Some((Functor::Unary(UnaryOp::Not), [denied])), _) => is_atom(denied),
        (_, Some((left, _, right))) => [(left, right), (right, left)]
            .iter()
            .any(|(one, other)| one.is_single_variable() && other.number().is_some()),
        _ => constraint.is_single_variable() || constraint.traits().is_fixed(),
    }
}

/// Whether all that follows a call is to make its results those of the procedure.
fn passes_on(results: &[GeneratedId], own: &[GeneratedId], rest: &[&Node]) -> bool {
    let is_copy = |((result, own), node): ((&GeneratedId, &GeneratedId), &&Node)| matches!(&node.kind, NodeKind::Let(target, value) if target == own && value.as_generated() == Some(*result));
    results.len() == own.len() && rest.len() == own.len() && results.iter().zip(own).zip(rest).all(is_copy)
}
