//! The predicates that have no clauses, by name and arity.

macro_rules! primitives {
    ($($group:ident: $kind:ident { $($primitive:ident $name:literal $arity:pat,)* })*) => {
        #[derive(Clone, Copy, Debug)]
        pub enum Primitive {
            $($group($kind),)*
        }

        $(
            #[derive(Clone, Copy, Debug)]
            pub enum $kind {
                $($primitive,)*
            }
        )*

        impl Primitive {
            pub const NAMES: &[&str] = &[$($($name,)*)*];

            pub fn find(name: &str, arity: usize) -> Option<Primitive> {
                match (name, arity) {
                    $($(($name, $arity) => Some(Primitive::$group($kind::$primitive)),)*)*
                    _ => None,
                }
            }
        }
    };
}

primitives! {
    Terms: OnTerms {
        Var "var" 1,
        NonVar "nonvar" 1,
        Integer "integer" 1,
        Atom "atom" 1,
        IsList "is_list" 1,
        OccursIn "occurs_in" 2,
        CopyTerm "copy_term" 2,
        NewAtom "new_atom" 1,
        Error "error" 1,
        Compare "compare" 3,
        Unbound "clpzinc_unbound" 1,
        Kind "clpzinc_kind" 2,
        Read "clpzinc_read" 3,
        MemberForm "clpzinc_member_form" 2,
        WithForm "clpzinc_with_form" 3,
    }
    Goals: OnGoals {
        Fail "fail" 0,
        Call "call" 1..,
        FindAll "findall" 3,
        Clause "clause" 2,
        Builtin "builtin" 1,
        Matches "matches" 1,
        Quietly "quietly" 1,
        Bookkeeping "clpzinc_bookkeeping" 1,
        Trusted "trusted" 1,
        Distrusted "clpzinc_distrusted" 1,
        Constraint "clpzinc_constraint" 1,
        Cases "clpzinc_cases" 1,
        Each "clpzinc_each" 2,
        MemberAt "clpzinc_member_at" 3,
    }
    Trees: OnTrees {
        AndOrTree "and_or_tree" 2,
        Step "clpzinc_step" 1,
        Steady "clpzinc_steady" 2,
        StaticTree "clpzinc_static_tree" 2,
        DynamicTree "clpzinc_dynamic_tree" 2,
        SymmetricTree "clpzinc_symmetric_tree" 2,
        Break "clpzinc_break" 3,
    }
    Decisions: OnDecisions {
        Domain "domain" 3,
        Deferred "deferred" 1,
        Known "known" 1,
        IntegerValued "integer_valued" 1,
        Variable "variable" 1,
        MentionsVariable "mentions_variable" 1,
        IndexSets "index_sets" 2,
        Minimizing "minimizing" 1,
        Optimizing "optimizing" 0,
        Maximizing "clpzinc_maximizing" 0,
        Thinned "clpzinc_thinned" 0,
        Fixed "clpzinc_fixed" 1,
        RunTime "clpzinc_run_time" 1,
        InRegister "clpzinc_in_register" 2,
        Values "clpzinc_values" 3,
    }
    Effects: OnEffects {
        Store "store" 2,
        UndoneStore "b_store" 2,
        Retrieve "retrieve" 2,
        Print "print" 1,
    }
    Search: OnSearch {
        Waves "clpzinc_waves" 3,
        Prune "prune" 0,
        IfThenElse "ifthenelse" 3,
        Portfolio "portfolio" 1,
        Restart "restart" 2,
        Let "let" 3,
        Assign "assign" 2,
        Post "post" 2,
        CountDiscrepancies "count_discrepancies" 2,
        Shave "shave" 1,
        Keep "keep" 2,
        LabelRest "label_rest" 0,
    }
}
