//! What to write in place of the predicates of Prolog that the language lacks.

pub fn counterpart_of_prolog(name: &str, arity: usize) -> Option<&'static str> {
    Some(match (name, arity) {
        ("write" | "writeln" | "writeq" | "print_message" | "format" | "write_canonical", 1 | 2) | ("nl", 0) => {
            "`print([\"text \", Value, ...])` writes a line to standard error when the search gets there"
        }
        ("assert" | "asserta" | "assertz" | "retract" | "retractall", 1) | ("nb_setval" | "nb_getval", 2) => {
            "`store(Id, Value)` and `retrieve(Id, Value)` keep a value across backtracking"
        }
        ("b_setval" | "b_getval", 2) => {
            "`b_store(Id, Value)` and `retrieve(Id, Value)` keep a value until backtracking"
        }
        ("fd_inf" | "fd_min", 2) => "the least value of `X` is the expression `min(X)`",
        ("fd_sup" | "fd_max", 2) => "the greatest value of `X` is the expression `max(X)`",
        ("fd_size", 2) => "the number of values of `X` is the expression `card(X)`",
        ("fd_dom", 2) => "the set of values of `X` is the expression `domain_of(X)`",
        ("fd_degree", 2) => "the number of constraints on `X` is the expression `degree(X)`",
        ("random_between", 3) => "a random integer is the expression `random(Lo, Hi)`",
        ("forall", 2) => {
            "`maplist(Predicate, List)` calls a goal for each member, and `\\+ (G, \\+ Test)` tests each solution"
        }
        ("bagof" | "setof", 3) => "write `findall(Pattern, G, List)`, and then `sort(List, Set)` if need be",
        ("all_distinct", 1) => "MiniZinc calls it `all_different`",
        _ => return None,
    })
}
