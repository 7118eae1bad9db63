mod search;
mod support;
