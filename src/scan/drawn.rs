//! Small made-up pictures for the stages' tests.
