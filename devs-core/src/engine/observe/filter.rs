use super::RecordKind;
use alloc::{string::String, vec::Vec};

/// Which records an observer gets. Values of one sort are alternatives; all sorts must match.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    paths: Vec<String>,
    ports: Vec<String>,
    kinds: Vec<RecordKind>,
    from: f64,
    until: f64,
}

impl Filter {
    /// Every record.
    #[must_use]
    pub fn all() -> Self {
        Self {
            paths: Vec::new(),
            ports: Vec::new(),
            kinds: Vec::new(),
            from: 0.0,
            until: f64::INFINITY,
        }
    }

    /// The model at `path` and all below it. `[..]` stands for any index, as in `cells[..].server`.
    #[must_use]
    pub fn path(mut self, path: impl Into<String>) -> Self {
        self.paths.push(path.into());
        self
    }

    /// Messages on ports called `name`, and the transitions that took one such message.
    #[must_use]
    pub fn port(mut self, name: impl Into<String>) -> Self {
        self.ports.push(name.into());
        self
    }

    /// Records of this kind.
    #[must_use]
    pub fn kind(mut self, kind: RecordKind) -> Self {
        self.kinds.push(kind);
        self
    }

    /// Steps from `from` to `until`, in units, both included. The others run at full speed.
    #[must_use]
    pub fn between(mut self, from: f64, until: f64) -> Self {
        (self.from, self.until) = (from, until);
        self
    }

    pub(crate) fn span(&self) -> (f64, f64) {
        (self.from, self.until)
    }

    pub(crate) fn takes_path(&self, path: &str) -> bool {
        self.paths.is_empty() || self.paths.iter().any(|wanted| covers(wanted, path))
    }

    pub(crate) fn takes_port(&self, port: Option<&str>) -> bool {
        self.ports.is_empty() || self.ports.iter().any(|wanted| Some(&**wanted) == port)
    }

    pub(crate) fn takes_kind(&self, kind: RecordKind) -> bool {
        self.kinds.is_empty() || self.kinds.contains(&kind)
    }

    pub(crate) fn takes_time(&self, time: f64) -> bool {
        (self.from..=self.until).contains(&time)
    }
}

/// Whether `path` is the model that `pattern` names or one below it.
pub(crate) fn covers(pattern: &str, mut path: &str) -> bool {
    for (number, piece) in pattern.split("[..]").enumerate() {
        if number > 0 {
            match path.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                Some((_, rest)) => path = rest,
                None => return false,
            }
        }
        match path.strip_prefix(piece) {
            Some(rest) => path = rest,
            None => return false,
        }
    }
    pattern.is_empty() || path.is_empty() || path.starts_with(['.', '['])
}
