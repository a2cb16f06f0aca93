//! Judges whether ordinary readers will read a code.
