use crate::experiments::{ramp, study};
use devs_core::study::*;
use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const FIXTURE: &str = include_str!("fixtures/version_1.journal");

fn thirds(run: &Replication) -> Outcome {
    Ok(Sample::default().with("x", run.float("scale")? * run.number() as f64 / 3.0))
}

#[test]
fn a_study_cut_off_at_any_byte_resumes_with_the_same_results() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("journal");
    let study = study()
        .sweep("scale", [0.1, 0.7])
        .replications(2)
        .threads(1);
    let whole = study.run(thirds).unwrap();
    let study = study.resume(&path);
    assert_eq!(study.run(thirds).unwrap(), whole);
    let journal = fs::read(&path).unwrap();
    for length in 0..=journal.len() {
        fs::write(&path, &journal[..length]).unwrap();
        let runs = AtomicUsize::new(0);
        let counted = |run: &Replication| thirds(run).inspect(|_| _ = runs.fetch_add(1, Relaxed));
        assert_eq!(study.run(counted).unwrap(), whole);
        let lines = journal[..length]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
        assert_eq!(runs.into_inner(), 4 - lines.saturating_sub(1));
        assert_eq!(fs::read(&path).unwrap(), journal);
    }
}

#[test]
fn a_journal_of_version_1_is_read_and_extended() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for text in [
        FIXTURE.to_owned(),
        format!("\u{feff}{}\r\n", FIXTURE.replace('\n', "\r\n")),
    ] {
        fs::write(&file, text).unwrap();
        let point = study()
            .replications(3)
            .resume(file.path())
            .run(ramp)
            .unwrap()
            .points
            .remove(0);
        assert_eq!(point.estimates[0].values, [10.0, 20.0, 3.0].map(Some));
        assert_eq!(point.histograms[0].bins[0].low, f64::NEG_INFINITY);
    }
}

#[test]
fn any_other_file_is_refused_and_left_as_it_was() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let cases = [
        (
            study().seed(1),
            FIXTURE.to_owned(),
            "its seed is \"0\", not \"1\"",
        ),
        (study().warm_up(1.0), FIXTURE.to_owned(), "its warm_up"),
        (study().revision("b"), FIXTURE.to_owned(), "its revision"),
        (
            study(),
            FIXTURE.replace("format\":1", "format\":2"),
            "format version 2",
        ),
        (
            study(),
            FIXTURE.replace("20.0", "2#.0"),
            "line 2 is damaged",
        ),
        (study(), "my thesis".to_owned(), "not a study's journal"),
    ];
    for (study, text, cause) in cases {
        fs::write(&file, &text).unwrap();
        let error = study.resume(file.path()).run(ramp).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
        assert_eq!(fs::read_to_string(&file).unwrap(), text);
    }
}

#[test]
fn two_studies_cannot_write_one_journal() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let study = study().replications(1).resume(file.path());
    let results = study
        .run(|_| Err(study.run(ramp).unwrap_err().into()))
        .unwrap();
    assert!(
        results.points[0].failures[0]
            .reason
            .ends_with("another study is writing this journal")
    );
}
