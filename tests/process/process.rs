//! Processes and resources. Expected logs are worked out on paper.

mod language;
