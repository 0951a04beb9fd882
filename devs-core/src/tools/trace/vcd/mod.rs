//! A value change dump, with the hierarchy as scopes.
//!
//! Its header must declare every signal and the time scale, but a run only shows them as it goes.
//! So the changes wait in a temporary file, and the header is written at the end.

mod clock;
mod header;
mod signal;

use super::writer::Encoder;
use crate::Time;
use crate::engine::observe::{Record, RecordKind};
use crate::kernel::description::inspect::Value;
use crate::kernel::description::structure::{Kind, Structure};
use crate::kernel::model::PathHash;
use crate::simulation::{Model, Simulation};
use clock::Clock;
use signal::{Group, Signals};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::Path;
use std::prelude::rust_2024::*;
use std::sync::Arc;

pub(super) struct Vcd {
    structure: Arc<Structure>,
    digest: PathHash,
    /// The first state of each atomic model that has had no record yet.
    initial: BTreeMap<usize, Value>,
    signals: Signals,
    /// The changes that give the first states.
    dump: vcd::Writer<Vec<u8>>,
    /// The later changes. Its timestamps are the bits of the model's times.
    spool: vcd::Writer<BufWriter<File>>,
    clock: Clock,
}

impl Vcd {
    /// Keeps its temporary file in `folder` if it can, as the system's own may be held in memory.
    pub(super) fn new<M: Model>(
        simulation: &Simulation<M>,
        folder: Option<&Path>,
    ) -> io::Result<Self> {
        let structure = simulation.structure();
        let atomics = structure
            .nodes()
            .filter(|&node| structure.kind(node) == Kind::Atomic);
        let state = |node| {
            Some((
                node,
                structure.find(simulation.model().node()?, node)?.state(),
            ))
        };
        let spool = tempfile::tempfile_in(folder.unwrap_or(Path::new(".")))
            .or_else(|_| tempfile::tempfile())?;
        Ok(Self {
            initial: atomics.filter_map(state).collect(),
            digest: structure.digest(),
            structure,
            signals: Signals::default(),
            dump: vcd::Writer::new(Vec::new()),
            spool: vcd::Writer::new(BufWriter::new(spool)),
            clock: Clock::new(simulation.now().as_f64()),
        })
    }
}

impl Encoder for Vcd {
    fn record(&mut self, record: &Record, _: &mut Vec<u8>) -> io::Result<()> {
        if record.structure != self.digest {
            return Err(io::Error::other(
                "the dump was begun for another simulation, or for a network that has changed since",
            ));
        }
        if self.clock.advance(record.time) {
            self.spool.timestamp(record.time.to_bits())?;
        }
        let (node, spool) = (record.node, &mut self.spool);
        if let Some(state) = record.described_state() {
            if let Some(first) = self.initial.remove(&node) {
                self.signals
                    .set(node, Group::State, &first, &mut self.dump)?;
            }
            return self.signals.set(node, Group::State, &state, spool);
        }
        // Members come and go, and a dump must declare its signals once.
        let (Some(port), Some(value), 0) = (&record.port, &record.value, record.below) else {
            return Ok(());
        };
        let group = match record.kind {
            RecordKind::Input => Group::Input(port.clone()),
            _ => Group::Output(port.clone()),
        };
        self.signals.set(node, group, value, spool)
    }

    fn end(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let mut out = vcd::Writer::new(BufWriter::new(out));
        let scale = self.clock.scale();
        header::write(&mut out, &self.structure, &self.signals, scale)?;
        let mut written = scale.stamp(self.clock.start);
        out.timestamp(written)?;
        out.begin(vcd::SimulationCommand::Dumpvars)?;
        out.writer().write_all(self.dump.writer())?;
        out.end()?;
        self.spool.flush()?;
        let spool = self.spool.writer().get_mut();
        spool.rewind()?;
        let (mut spool, mut line) = (BufReader::new(spool), String::new());
        while spool.read_line(&mut line)? > 0 {
            let bits = line
                .strip_prefix('#')
                .and_then(|bits| bits.trim_end().parse().ok());
            match bits.map(|bits| scale.stamp(f64::from_bits(bits))) {
                Some(stamp) if std::mem::replace(&mut written, stamp) == stamp => {}
                Some(stamp) => out.timestamp(stamp)?,
                None => out.writer().write_all(line.as_bytes())?,
            }
            line.clear();
        }
        out.flush()
    }
}
