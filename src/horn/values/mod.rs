//! The arithmetic in terms. What is fixed becomes a value, and the rest an expression over decision variables.

mod arrays;
mod closures;
mod evaluate;
mod floats;
mod functions;
mod generated;
mod identity;
mod loops;
mod model_terms;
mod operators;
mod post;
mod reads;
mod registers;
mod run_time;
mod search_values;
mod sequences;
mod state;
mod tables;
