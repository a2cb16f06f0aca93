//! An input's error, in words.

pub struct LoadError(std::io::Error);

impl From<std::io::Error> for LoadError {
    fn from(error: std::io::Error) -> Self {
        Self(error)
    }
}

impl std::fmt::Display for LoadError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&super::streams::describe(&self.0))
    }
}
