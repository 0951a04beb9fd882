//! `--inputs` in a study.

use super::calendar::CalendarFlags;
use super::outside::OutsideFlags;
use super::paths::is_stream;
use super::{Error, Options, Subject};
use crate::kernel::model::PathHash;
use crate::simulation::{Model, Simulation};
use crate::tools::calendar::Calendar;
use crate::tools::study::{Outcome, Replication};
use std::format;
use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::prelude::rust_2024::*;

impl OutsideFlags {
    /// Refuses what only a single run can do, and gives a mark of the input files' content and of
    /// how their times are read, by which a journal or an MPI rank tells that they have changed.
    pub(super) fn study_revision(&self, calendar: &CalendarFlags) -> Result<String, Error> {
        if self.real_time || self.outputs.is_some() || self.record.is_some() {
            let reason = "`--real-time`, `--outputs` and `--record` are for one run, not for a study; `--replication N` makes one of its runs";
            return Err(Error::Failed(reason.to_owned()));
        }
        let mark = |path: &Path| match is_stream(path) {
            true => Err("a stream can be read only once, and a study needs a file".to_owned()),
            false => digest(path).map_err(|error| format!("cannot read it: {error}")),
        };
        let marks = self.inputs.iter().map(|path| {
            mark(path).map_err(|cause| Error::Failed(format!("{}: {cause}", path.display())))
        });
        marks
            .chain([Ok(calendar.revision()), Ok(self.reading_revision())])
            .collect()
    }

    /// Finds a mistake in the files once, and not in every replication.
    pub(super) fn check_files<M: Model>(
        &self,
        options: &Options,
        subject: &Subject<'_, M>,
        calendar: &Calendar,
    ) -> Result<(), Error> {
        if self.inputs.is_empty() {
            return Ok(());
        }
        let parameters = options.settings.parameters(subject.defaults)?;
        // A sweep may replace a default that the model refuses.
        let simulation = options.engine.simulation(subject, &parameters);
        simulation.map_or(Ok(()), |simulation| {
            self.runner(&simulation, calendar).map(drop)
        })
    }

    /// Runs `simulation` as this replication, with the inputs.
    pub(super) fn replicate<M: Model>(
        &self,
        replication: &Replication<'_>,
        simulation: &mut Simulation<M>,
        calendar: &Calendar,
    ) -> Outcome {
        let Some(mut runner) = self.runner(simulation, calendar)? else {
            return replication.simulate(simulation);
        };
        let sample = replication.simulate_by(simulation, |simulation, until, is_warm_up| {
            runner.execute(simulation.run().until(until))?;
            if is_warm_up {
                runner.reset_statistics();
            }
            Ok(())
        })?;
        let sample = sample.with_warnings(runner.warnings());
        let deadlines = runner.deadlines();
        if deadlines.count() == 0 {
            return Ok(sample);
        }
        Ok(sample
            .with("deadlines.success", deadlines.success())
            .with("deadlines.response.worst", deadlines.worst_response()))
    }
}

fn digest(path: &Path) -> io::Result<String> {
    let (mut file, mut hash) = (BufReader::new(File::open(path)?), PathHash::default());
    while let piece @ [_, ..] = file.fill_buf()? {
        hash = hash.then_bytes(piece);
        let length = piece.len();
        file.consume(length);
    }
    Ok(format!(", inputs {hash:x}"))
}
