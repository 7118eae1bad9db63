//! A finite-domain constraint solver with composable search.
