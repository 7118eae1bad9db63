//! The flags of `solve` that ask about a model in place of solving it.

use super::solve_flags::CompilingFlags;
use crate::api::{Message, Program};
use crate::pipeline::check_types;
use crate::pipeline::interface::{interface, types};

/// The text to print, if the flags ask any such question.
pub fn inspect(program: &Program, flags: &CompilingFlags) -> Option<Result<String, Message>> {
    let describes = flags.model_interface_only || flags.model_types_only;
    (describes || flags.model_check_only || flags.instance_check_only).then(|| {
        program.in_session(|session| {
            let loaded = session.load(&program.inputs)?;
            if !describes {
                return session.check(loaded, flags.instance_check_only).map(|()| String::new());
            }
            let model = check_types(&loaded)?;
            let answer = if flags.model_interface_only {
                interface(&loaded, &model, &program.inputs)
            } else {
                types(&loaded, &model)
            };
            Ok(format!("{answer}\n"))
        })
    })
}
