//! Payloads with a syntax of their own.
