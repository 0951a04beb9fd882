use super::MAX_DEPTH;
use alloc::{format, string::String, vec::Vec};
use core::fmt;

/// One thing that is wrong with a network.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// The path of the coupled model that has it. The top model's is empty.
    pub path: String,
    /// What is wrong.
    pub message: String,
}

/// All that is wrong with a network. It prints one mistake a line.
#[derive(Clone, PartialEq, Eq)]
pub struct Mistakes(pub(super) Vec<Mistake>);

impl Mistake {
    pub(super) fn here(message: String) -> Self {
        let path = String::new();
        Self { path, message }
    }

    pub(super) fn too_deep() -> Self {
        Self::here(format!("networks are nested more than {MAX_DEPTH} deep"))
    }

    /// The same as seen from above the model at `path`.
    pub(super) fn below(mut self, path: &str) -> Self {
        let separator: &str = if path.is_empty() || self.path.is_empty() {
            ""
        } else {
            "."
        };
        self.path = format!("{path}{separator}{}", self.path);
        self
    }
}

impl core::ops::Deref for Mistakes {
    type Target = [Mistake];

    fn deref(&self) -> &[Mistake] {
        &self.0
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.path {
            "" => write!(f, "in the top model: {}", self.message),
            path => write!(f, "in `{path}`: {}", self.message),
        }
    }
}

impl fmt::Display for Mistakes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, mistake) in self.iter().enumerate() {
            write!(f, "{}{mistake}", if number == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

impl fmt::Debug for Mistakes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Mistake {}

impl core::error::Error for Mistakes {}
