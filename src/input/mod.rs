//! Opens files.
