//! Observers, trace files, diagrams and reports.

mod comparing;
mod diagrams;
mod formats;
mod models;
mod observers;
mod pages;
mod populations;
mod reports;
mod waveforms;
