//! Goals that, read as Prolog, keep each solution of any model exactly once.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Random;
use super::models::Model;

/// Each divides the domain of `X`, and narrows it in every alternative unless it is fixed. `Y` is any variable.
const NARROWING: &[&str] = &[
    "M = min(X), (X = M ; X > M)",
    "M = max(X), (X != M ; X = M)",
    "X = min(X) ; X > min(X)",
    "X = dom_nth(X, 1) ; X >= dom_nth(X, 2)",
    "X >= lo, X = min(X) ; X >= lo, X > min(X)",
    "Y != 99, X + Y < 99, X = max(X) ; X + Y < 99, X < max(X)",
    "Z = X, (Z = max(Z) ; X < max(X))",
    "Z = X + 1, (Z = min(Z) ; X > min(X))",
    "(S = 0 ; S = 1), M = min(X), if S = 0 then X = M else X != M endif",
    "member(S, [-1, 1]), M = min(X), S * (2 * X - 2 * M - 1) > 0",
    "between(1, hi - lo + 1, K), X = dom_nth(X, K)",
    "between(1, card(X), K), X = dom_nth(X, card(X) + 1 - K)",
    "X = min(X) ; card(X) > 1, X = max(X) ; X > min(X) /\\ X < max(X)",
    "M = dom_nth(X, card(X) div 2 + 1), (X = M ; X < M ; X > M)",
    "R = dom_nth(X, random(1, card(X))), (X = R ; X != R)",
    "member(V, domain_of(X)), X = V",
    "D = [e | e in domain_of(X)], member(V, sort_by(D, [(e * e + min(Y)) mod 3 | e in D])), X = V",
    "D = domain_of(X), H = {e | e in D where e < max(D)}, (X in H ; not (X in H))",
    "b_store(m, min(X)), (X = stored(m) ; X != stored(m))",
    "retrieve(k, K), store(k, K + 1), M = dom_nth(X, K mod card(X) + 1), (X = M ; X != M)",
    "M = min(X), (store(seen(M), stored(seen(M)) + 1), X = M ; X > M)",
    "M = max(X), (X = M, store(k, 2), false ; X = M ; X < M)",
    "if stored(k) mod 2 = 0 then M = min(X) else M = max(X) endif, store(k, stored(k) + 1), (X = M ; X != M)",
    "if has_sol /\\ sol(X) in domain_of(X) then M = sol(X) else M = min(X) endif, (X = M ; X != M)",
    "M = if weight(X) mod 2 = 0 then min(X) else max(X) endif, (X = M ; X != M)",
    "card(X) > 2, M = min(X) + 1, (X < M ; X >= M) ; card(X) <= 2, labeling(X, lo, hi)",
    "try_min(X)",
    "bisect(X)",
    "guided(try_max, X)",
    "indomain(X)",
    "labeling([down, bisect], [Y, X])",
    "labeling(X, lo, hi)",
    "labeling(X, min(X), max(X))",
    "indomain(X, lo, hi)",
    "dichotomy(X, lo, hi)",
    "int_search([X], input_order, indomain_random, complete)",
    "int_search([X, Y], dom_w_deg, indomain_split, complete)",
];

/// These may leave the domain as it is.
const DIVIDING: &[&str] = &[
    "true",
    "X < Y ; X >= Y",
    "X <= 0 ; X > 0",
    "X = lo ; X > lo",
    "if X + Y > 1 then true endif",
    "C = min(Y), (X + C <= Y ; X + C > Y)",
    "C = card(Y), (C * X <= Y \\/ X = hi ; not (C * X <= Y \\/ X = hi))",
    "X <= max(Y) ; X > max(Y)",
    "(Y <= 0 ; Y > 0), (card(X) > 2 ; card(X) <= 2)",
    "(X <= 0, S = 1 ; X > 0, S = 2), (Y < S ; Y >= S)",
    "(X <= 0, Z = X ; X > 0, Z = Y), M = min(Z), (Z = M ; Z != M)",
    "R = random(lo, hi), (X <= R ; X > R)",
    "X <= max(X), X >= min(X)",
    "K = stored(k) mod 3, store(k, K + 1), (X <= K ; X > K)",
    "if card(X) > 1, member(V, domain_of(Y)), V in domain_of(X) then (X = V ; X != V) endif",
    "if \\+ card(X) = 1 then M = max(X), (X < M ; X = M) endif",
    "interval_splitting(X, 2, lo, hi)",
    "shave([X])",
];

/// These make variables, and so cannot stand in a recursion that the search ends.
const UNFOLDED: &[&str] = &[
    "domain(K, 1, hi - lo + 1), labeling(K, 1, hi - lo + 1), X = dom_nth(X, K)",
    "domain(S, 0, 1), (S = 0 ; S = 1), M = min(X), (S = 0 <-> X = M)",
    "domain(Z, lo, hi), Z = X, (Z = min(Z) ; X > min(X))",
    "M = min(X), (X * Y <= M ; X * Y > M)",
];

/// Each binds `X` to a member of the list `Open`, whose members are not fixed.
const SELECTIONS: &[&str] = &[
    "Open = [X | _]",
    "first_fail(Open, X)",
    "leftmost(Open, X)",
    "dom_over_weight(Open, X)",
    "last(Open, X)",
    "keysort([pair(degree(e) - card(e), e) | e in Open], [pair(_, X) | _])",
    "pick(X, Open, [-max(e) | e in Open])",
    "X = Open[arg_min([card(e) | e in Open])]",
    "X = Open[arg_max([weight(e) / card(e) | e in Open])]",
    "X = Open[random(1, length(Open))]",
    "[X | _] = sort_by(Open, [min(e) | e in Open])",
    "store(turn, stored(turn) + 1), nth1(stored(turn) mod length(Open) + 1, Open, X)",
];

/// `STEP` narrows its first argument, and `NAME` is the predicate itself.
const RECURSIONS: &[&str] = &[
    "NAME(Xs) :- Open = [e | e in Xs where card(e) > 1], if length(Open) > 0 then SELECT, STEP(X, OTHER), NAME(Open) endif.",
    "NAME(Xs) :- Open = [e | e in Xs where card(e) > 1], if Open = [_ | _] then SELECT, STEP(X, OTHER), NAME(Xs) endif.",
    "NAME(Xs) :- first_fail(Xs, X), if card(X) > 1 then STEP(X, OTHER), NAME(Xs) endif.",
    "NAME([]).\nNAME([X | Xs]) :- if card(X) > 1 then STEP(X, OTHER), NAME([X | Xs]) else NAME(Xs) endif.",
    "NAME(Xs) :- maplist(NAME_one, Xs).\nNAME_one(X) :- card(X) = 1.\nNAME_one(X) :- card(X) > 1, STEP(X, OTHER), NAME_one(X).",
    "NAME(Xs) :- Open = [i | i in index_set(Xs) where card(Xs[i]) > 1], \
     if Open = [I | _] then STEP(Xs[I], OTHER), NAME(Xs) endif.",
];

/// `LIST` is a list of variables, and `SPLIT` narrows its one argument.
const SEARCHES: &[&str] = &[
    "label(LIST)",
    "labeling([ff], LIST)",
    "labeling([ffc, down, enum], LIST)",
    "labeling([max, bisect], LIST)",
    "labeling([min, max(cost)], LIST)",
    "labeling([min(ONE), max(OTHER)], LIST)",
    "branch(LIST, dom_over_weight, SPLIT)",
    "branch(LIST, leftmost, SPLIT)",
    "last_conflict(LIST, first_fail, SPLIT)",
    "last_conflict(LIST, leftmost, SPLIT)",
    "conflict_ordering(LIST, leftmost, SPLIT)",
    "conflict_ordering(LIST, dom_over_weight, SPLIT)",
];

pub struct Goals<'a> {
    pub random: &'a mut Random,
    pub model: &'a Model,
    pub clauses: Vec<String>,
}

impl Goals<'_> {
    pub fn one_of(&mut self, texts: &[&str]) -> String {
        (*texts.choose(self.random).unwrap()).to_owned()
    }

    fn variable(&mut self) -> String {
        self.model.variable(self.random.random_range(0..self.model.size))
    }

    fn define(&mut self, clauses: &str) -> String {
        let name = format!("p{}", self.clauses.len());
        self.clauses.push(clauses.replace("NAME", &name));
        name
    }

    /// A predicate of `X` and `Y`.
    fn step(&mut self, bodies: &[&str]) -> String {
        let body = self.one_of(bodies);
        self.define(&format!("NAME(X, Y) :- _ = [X, Y], ({body})."))
    }

    fn narrowing_step(&mut self) -> String {
        let narrowing = self.step(NARROWING);
        if self.random.random_bool(0.7) {
            return narrowing;
        }
        let dividing = self.step(DIVIDING);
        self.define(&format!("NAME(X, Y) :- {narrowing}(X, Y), {dividing}(Y, X)."))
    }

    pub fn goal(&mut self, depth: u32) -> String {
        let (x, y) = (self.variable(), self.variable());
        let list = self.one_of(&["v", "v", "reverse(v)", "[e | e in v]"]);
        match self.random.random_range(if depth == 0 { -2..6 } else { -2..10 }) {
            ..0 => {
                let step = self.narrowing_step();
                let split = self.define(&format!("NAME(X) :- {step}(X, {y})."));
                let list = self.one_of(&[&list, &list, "[e | e in v where card(e) > 1]"]);
                let search = self.one_of(SEARCHES).replace("LIST", &list).replace("SPLIT", &split);
                search.replace("ONE", &x).replace("OTHER", &y)
            }
            0 | 1 => format!("{}({x}, {y})", self.step(&[NARROWING, DIVIDING, UNFOLDED].concat())),
            2 => {
                let step = if self.random.random_bool(0.2) { self.step(UNFOLDED) } else { self.narrowing_step() };
                format!("maplist({}, {list})", self.define(&format!("NAME(X) :- {step}(X, {y}).")))
            }
            3 | 4 => {
                let (step, selection) = (self.narrowing_step(), self.one_of(SELECTIONS));
                let clauses = self.one_of(RECURSIONS).replace("SELECT", &selection).replace("OTHER", &y);
                format!("{}({list})", self.define(&clauses.replace("STEP", &step)))
            }
            5 => {
                let step = self.narrowing_step();
                let name = self.define(&format!("NAME :- first_fail({list}, X), {step}(X, {y})."));
                format!("({name}, {name})")
            }
            6 | 7 => format!("({}, {})", self.goal(depth - 1), self.goal(depth - 1)),
            8 => format!("({x} <= {y}, {} ; {x} > {y}, {})", self.goal(depth - 1), self.goal(depth - 1)),
            _ => {
                let test = self.one_of(&["card(X) > 2", "min(X) < 0", "stored(k) > 0", "random(0, 1) = 0", "X = hi"]);
                format!(
                    "if {} then {} else {} endif",
                    test.replace('X', &x),
                    self.goal(depth - 1),
                    self.goal(depth - 1)
                )
            }
        }
    }
}
