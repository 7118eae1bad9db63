//! The operators, with their spellings and how tightly they bind.

/// How tightly an expression holds together, loosest first, as in MiniZinc 2.10.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Alternative,
    Sequence,
    /// `\+ G`, and `let`, which takes all that follows it.
    Open,
    Equivalence,
    Implication,
    Disjunction,
    Conjunction,
    Comparison,
    Membership,
    Union,
    Intersection,
    Range,
    Sum,
    Product,
    Sign,
    Power,
    Not,
    Concatenation,
    Default,
    /// ``a `f` b``.
    Backticks,
    Annotated,
    Atom,
}

/// How a run of operators of one precedence is grouped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    /// A run is an error.
    None,
}

impl Precedence {
    pub fn associativity(self) -> Associativity {
        match self {
            Precedence::Alternative | Precedence::Sequence | Precedence::Concatenation => Associativity::Right,
            Precedence::Comparison | Precedence::Membership | Precedence::Range => Associativity::None,
            _ => Associativity::Left,
        }
    }
}

macro_rules! binary_operators {
    ($($(#[$doc:meta])* $operator:ident $symbol:literal $precedence:ident,)*) => {
        /// An operator with two operands. Unicode and Prolog spellings are read as these.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum BinaryOp {
            $($(#[$doc])* $operator,)*
        }

        impl BinaryOp {
            /// The spelling, which is also the [`Name`](super::name::Name) of a function that overloads it.
            pub fn symbol(self) -> &'static str {
                match self {
                    $(BinaryOp::$operator => $symbol,)*
                }
            }

            pub fn from_symbol(symbol: &str) -> Option<BinaryOp> {
                match symbol {
                    $($symbol => Some(BinaryOp::$operator),)*
                    _ => None,
                }
            }

            pub fn precedence(self) -> Precedence {
                match self {
                    $(BinaryOp::$operator => Precedence::$precedence,)*
                }
            }
        }
    };
}

binary_operators! {
    Equivalent "<->" Equivalence,
    Implies "->" Implication,
    ImpliedBy "<-" Implication,
    Or "\\/" Disjunction,
    Xor "xor" Disjunction,
    And "/\\" Conjunction,
    /// Also `==` outside clauses, and `is`, `=:=` and `#=` inside them.
    Equal "=" Comparison,
    NotEqual "!=" Comparison,
    Less "<" Comparison,
    LessEqual "<=" Comparison,
    Greater ">" Comparison,
    GreaterEqual ">=" Comparison,
    WeakEqual "~=" Comparison,
    WeakNotEqual "~!=" Comparison,
    In "in" Membership,
    Subset "subset" Membership,
    Superset "superset" Membership,
    Union "union" Union,
    Diff "diff" Union,
    SymDiff "symdiff" Union,
    Intersect "intersect" Intersection,
    Range ".." Range,
    RangeExcludingLow "<.." Range,
    RangeExcludingHigh "..<" Range,
    RangeExcludingBoth "<..<" Range,
    Add "+" Sum,
    Subtract "-" Sum,
    WeakAdd "~+" Sum,
    WeakSubtract "~-" Sum,
    Multiply "*" Product,
    /// The division of floats.
    Divide "/" Product,
    Div "div" Product,
    Mod "mod" Product,
    WeakMultiply "~*" Product,
    WeakDivide "~/" Product,
    WeakDiv "~div" Product,
    Power "^" Power,
    Concat "++" Concatenation,
    Default "default" Default,
}

/// An operator before its one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum UnaryOp {
    Not,
    Plus,
    Minus,
}

impl UnaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            UnaryOp::Not => "not",
            UnaryOp::Plus => "+",
            UnaryOp::Minus => "-",
        }
    }

    pub fn precedence(self) -> Precedence {
        if self == UnaryOp::Not { Precedence::Not } else { Precedence::Sign }
    }
}

/// An operator with two operands that exists only in clauses and goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum GoalOp {
    /// `A , B`, which nests to the right.
    Conjunction,
    /// `A ; B`, which nests to the right.
    Disjunction,
    NotUnifiable,
    Identical,
    NotIdentical,
    /// `Term =.. List`.
    Univ,
}

impl GoalOp {
    pub fn symbol(self) -> &'static str {
        match self {
            GoalOp::Conjunction => ",",
            GoalOp::Disjunction => ";",
            GoalOp::NotUnifiable => "\\=",
            GoalOp::Identical => "==",
            GoalOp::NotIdentical => "\\==",
            GoalOp::Univ => "=..",
        }
    }

    pub fn precedence(self) -> Precedence {
        match self {
            GoalOp::Conjunction => Precedence::Sequence,
            GoalOp::Disjunction => Precedence::Alternative,
            _ => Precedence::Comparison,
        }
    }
}
