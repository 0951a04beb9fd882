//! Hands out a study's replications until every point has enough.

use super::collect::{Collector, check_names};
use super::journal::Journal;
use super::workers::{Finished, Task, Workers};
use super::{Error, Parameters, Results, Study};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::collections::VecDeque;
use std::ops::Range;
use std::prelude::rust_2024::*;
use std::time::Duration;

const REDRAW: Duration = Duration::from_millis(250);

struct Dispatcher<'a> {
    study: &'a Study,
    collectors: Vec<Collector<'a>>,
    /// The replications that are yet to start, by point.
    waiting: VecDeque<(usize, Range<u64>)>,
    names_checked: bool,
    bar: ProgressBar,
}

pub(super) fn run(
    study: &Study,
    points: &[Parameters],
    workers: &mut dyn Workers,
) -> Result<Results, Error> {
    let journal = study
        .journal
        .as_deref()
        .map(|path| Journal::open(path, study));
    let mut journal = journal.transpose()?;
    let mut dispatcher = Dispatcher::new(study, points);
    let mut running = 0_usize;
    loop {
        while workers.has_room()
            && let Some(task) = dispatcher.next_task()
        {
            let kept = journal
                .as_mut()
                .and_then(|it| it.take(&points[task.point], task.replication));
            if let Some(sample) = kept {
                dispatcher.finish((task, Ok(sample)))?;
                dispatcher.bar.reset_eta();
            } else {
                workers.start(task);
                running += 1;
            }
        }
        if running == 0 {
            let points = dispatcher.collectors.into_iter().map(Collector::into_point);
            return Ok(Results::new(study, points.collect()));
        }
        let Some(finished) = workers.poll(REDRAW)? else {
            dispatcher.bar.tick();
            continue;
        };
        running -= 1;
        if let (Some(journal), (task, Ok(sample))) = (&mut journal, &finished) {
            journal.add(&points[task.point], task.replication, sample)?;
        }
        dispatcher.finish(finished)?;
    }
}

impl<'a> Dispatcher<'a> {
    fn new(study: &'a Study, points: &'a [Parameters]) -> Self {
        let mut dispatcher = Self {
            study,
            collectors: points
                .iter()
                .map(|point| Collector::new(study, point))
                .collect(),
            waiting: VecDeque::new(),
            names_checked: false,
            bar: progress_bar(study),
        };
        (0..points.len()).for_each(|point| dispatcher.plan(point));
        dispatcher
    }

    fn plan(&mut self, point: usize) {
        let more = self.collectors[point].plan_more();
        if !more.is_empty() {
            self.bar.inc_length(more.end - more.start);
            self.waiting.push_back((point, more));
        }
    }

    fn next_task(&mut self) -> Option<Task> {
        let (point, places) = self.waiting.front_mut()?;
        let task = Task {
            point: *point,
            replication: self.study.only.unwrap_or(0) + places.next()?,
        };
        self.waiting.pop_front_if(|(_, places)| places.is_empty());
        Some(task)
    }

    fn finish(&mut self, (task, outcome): Finished) -> Result<(), Error> {
        if let (0, false, Ok(sample)) = (task.point, self.names_checked, &outcome) {
            check_names(self.study, sample)?;
            self.names_checked = true;
        }
        self.collectors[task.point].add(task.replication - self.study.only.unwrap_or(0), outcome);
        self.bar.inc(1);
        self.plan(task.point);
        Ok(())
    }
}

fn progress_bar(study: &Study) -> ProgressBar {
    if !study.progress {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} replications, {eta} left");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(0)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}
