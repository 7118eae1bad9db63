//! The operations that the flattener does itself. `library/std/builtins.mzn` has the types of those with names.

use crate::syntax::ast::{BinaryOp, Name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Forall,
    Exists,
    Xorall,
    Sum,
    /// Of two numbers, an array or a fixed set.
    Min,
    Max,
    Abs,
    Pow,
    Card,
    Length,
    /// Of the dimension with this position from 0.
    IndexSet(u8),
    /// `arrayNd(index sets..., elements)`; with no index set, the elements from 1.
    Reshape,
    /// `arrayXd(model, elements)`.
    ReshapeLike,
    /// The elements of an array whose indices lie in the sets that a second array has for each dimension.
    Select,
    /// Its argument, converted to the type of the result.
    Convert,
    ToEnum,
    EnumOf,
    Occurs,
    Absent,
    /// A second argument is the result for `<>`, which is otherwise undefined.
    Deopt,
    Default,
    LowerBound,
    UpperBound,
    Domain,
    HasBounds,
    Fix,
    IsFixed,
    IsSame,
    HasAnnotation,
    Annotate,
    /// The default output as JSON.
    OutputJson,
    /// What assignment items give, as JSON.
    DataJson,
    /// Of the file in which the call stands.
    FilePath,
    Assert,
    Abort,
    Trace,
    TraceStdout,
    TraceToSection,
    OutputToSection,
    Range,
    /// Membership of a set or an array.
    In,
    Subset,
    /// `union`, `intersect`, `diff` or `symdiff`.
    SetOperation(BinaryOp),
    /// Of strings or arrays.
    Concatenate,
    /// The set of all cases of an enum.
    Cases(Name),
    /// The case that a part of an enum makes of its argument; for a list of names, that is a position from 1.
    Construct(Name, u32),
    Deconstruct(Name, u32),
}

impl Builtin {
    /// The meaning of a function that the library declares without a body.
    pub fn named(name: &str) -> Option<Builtin> {
        Some(match name {
            "forall" => Builtin::Forall,
            "exists" => Builtin::Exists,
            "xorall" => Builtin::Xorall,
            "sum" => Builtin::Sum,
            "min" => Builtin::Min,
            "max" => Builtin::Max,
            "abs" => Builtin::Abs,
            "pow" => Builtin::Pow,
            "card" => Builtin::Card,
            "length" => Builtin::Length,
            "index_set" => Builtin::IndexSet(0),
            "array1d" | "array2d" | "array3d" | "array4d" | "array5d" | "array6d" | "arrayNd" => Builtin::Reshape,
            "arrayXd" => Builtin::ReshapeLike,
            "bool2int" | "bool2float" | "int2float" | "set2array" | "enum2int" | "index2int" => Builtin::Convert,
            "redundant_constraint" | "symmetry_breaking_constraint" | "implied_constraint" => Builtin::Convert,
            "to_enum" => Builtin::ToEnum,
            "enum_of" => Builtin::EnumOf,
            "occurs" => Builtin::Occurs,
            "absent" => Builtin::Absent,
            "deopt" => Builtin::Deopt,
            "lb" => Builtin::LowerBound,
            "ub" => Builtin::UpperBound,
            "dom" => Builtin::Domain,
            "has_bounds" | "has_ub_set" => Builtin::HasBounds,
            "fix" => Builtin::Fix,
            "is_fixed" => Builtin::IsFixed,
            "is_same" => Builtin::IsSame,
            "has_ann" => Builtin::HasAnnotation,
            "annotate" => Builtin::Annotate,
            "outputJSON" => Builtin::OutputJson,
            "outputJSONParameters" => Builtin::DataJson,
            "file_path" => Builtin::FilePath,
            "clpzinc_select" => Builtin::Select,
            "assert" => Builtin::Assert,
            "abort" => Builtin::Abort,
            "trace" => Builtin::Trace,
            "clpzinc_trace_to_section" => Builtin::TraceToSection,
            "trace_stdout" => Builtin::TraceStdout,
            "output_to_section" | "output_to_json_section" => Builtin::OutputToSection,
            _ => match name.strip_prefix("index_set_")?.as_bytes() {
                [dimension @ b'1'..=b'6', b'o', b'f', _] => Builtin::IndexSet(dimension - b'1'),
                _ => return None,
            },
        })
    }
}
