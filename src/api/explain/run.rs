//! Explains the model, and then the goal.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::explanation::{Explanation, Verdict};
use super::goal::explain_search;
use super::members::Quoter;
use crate::api::message::Message;
use crate::api::program::Program;
use crate::diagnostics::{ErrorKind, Result, Span, silently, unless_abandoned};
use crate::explain::{Finding, Question, Subject, inquire};
use crate::model::Model;
use crate::pipeline::{Session, check_types};
use crate::solve::search::Settings;

/// How to explain. The default gives a minimal set of constraints that cannot hold together, however long that takes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExplainOptions {
    /// Give a smallest set of constraints without which there is a solution.
    pub correction: bool,
    /// Name whole constraint items, and not their instances. That is faster.
    pub whole_items: bool,
    /// Give the best set so far when this much time has passed since the call.
    pub time_limit: Option<Duration>,
    /// Give the best set so far when this becomes true. The time limit may set it too, so give each call one of its own.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// The seed of random choices in the goal and in the model's functions.
    pub seed: u64,
}

impl Program {
    /// Says why there is no solution, or that there is one.
    pub fn explain(&self, options: &ExplainOptions) -> Result<Explanation, Message> {
        // The model is evaluated many times, and would repeat its traces.
        self.in_session(|session| silently(|| self.explain_in(session, options)))
    }

    fn explain_in(&self, session: &mut Session, options: &ExplainOptions) -> Result<Explanation> {
        let mut settings = Settings::default();
        settings.options.seed = options.seed;
        settings.options.limits.deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        settings.options.limits.interrupt = options.interrupt.clone().unwrap_or_default();
        let question = Question { wants_correction: options.correction, keeps_items_whole: options.whole_items };
        (session.seed, session.keeps_tree) = (options.seed, true);
        let program = session.load(&self.inputs)?;
        let model = check_types(&program)?;
        model.checker.tables.borrow_mut().seed = options.seed;
        let of_model = explain_constraints(session, (&model, Vec::new(), None), question, &settings)?;
        if of_model.verdict != Verdict::Satisfiable || program.goal.is_none() {
            return Ok(of_model);
        }
        let compiled = unless_abandoned(settings.should_stop(), || session.compile(program, false));
        let Some(mut compiled) = compiled.transpose()? else {
            return Ok(Explanation::without_members(Verdict::Unknown));
        };
        let with_goal = (&compiled.model, compiled.goal_spans(), Some(compiled.search_span()));
        match explain_constraints(session, with_goal, question, &settings)? {
            of_goal if of_goal.verdict == Verdict::Satisfiable => explain_search(session, &mut compiled, &settings),
            of_goal => Ok(of_goal),
        }
    }
}

/// With the place of a goal, the model has that goal's constraints, which are at `goal_spans`, and had solutions before.
fn explain_constraints(
    session: &Session,
    (model, goal_spans, goal): (&Model, Vec<Span>, Option<Span>),
    question: Question,
    settings: &Settings,
) -> Result<Explanation> {
    let mut subject = Subject::new(model, goal_spans, &session.sources, settings);
    let verdict = if goal.is_some() { Verdict::RemovedByGoal } else { Verdict::Unsatisfiable };
    let (findings, is_correction) =
        match inquire(&mut subject, question).map_err(|it| it.or_kind(ErrorKind::Evaluation))? {
            Finding::Satisfiable => return Ok(Explanation::without_members(Verdict::Satisfiable)),
            Finding::Unknown => return Ok(Explanation::without_members(Verdict::Unknown)),
            Finding::Conflict(findings) => (findings, false),
            Finding::Correction(findings) => (findings, true),
        };
    session.warn(findings.warning.clone());
    Ok(Explanation {
        verdict,
        members: Quoter::new(&session.sources, goal.unwrap_or_default()).members(&findings, &subject.origins, model),
        is_correction,
        is_minimal: findings.is_proved_best,
        lists_declarations: findings.restrictions.is_some(),
    })
}
