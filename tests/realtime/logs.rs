//! Logs as people have them: dates, clock times, counts since 1970, disorder and remarks.

use crate::rig::{mocked, read};
use devs_core::WarningKind;
use devs_core::calendar::{Calendar, DateOrder, TimeUnit};
use devs_core::prelude::*;
use devs_core::realtime::{Error, Runner};
use std::io::Cursor;

#[atomic(inputs(go, job: f64, count: u32, name: String), outputs(done))]
#[derive(Default)]
struct Log {
    times: Vec<f64>,
    values: Vec<String>,
}

impl Atomic for Log {
    fn delta_ext(&mut self, input: LogIn, cx: &mut Context) {
        self.times.push(cx.now());
        self.values.push(format!("{input:?}"));
    }
}

fn unit(unit: TimeUnit) -> Calendar {
    Calendar::new().unit(unit)
}

fn minutes() -> Calendar {
    unit(TimeUnit::Minutes)
}

fn from(origin: &str) -> Calendar {
    minutes().origin(origin).unwrap()
}

/// A file with an input at each of the times, which bars divide.
fn file(times: &str) -> String {
    let rows = times.split('|').map(|time| format!("\"{time}\",go\n"));
    rows.fold("time,port\n".into(), |file, row| file + &row)
}

type Fed = Runner<Log, devs_core::realtime::SystemClock>;

fn fed(
    calendar: Calendar,
    sorts: bool,
    feed: impl FnOnce(&mut Fed) -> Result<(), Error>,
) -> Result<(Simulation<Log>, Fed), String> {
    let mut sim = Simulation::new(Log::default());
    let mut runner = Runner::virtual_time(&sim)
        .with_calendar(calendar)
        .sort_inputs(sorts);
    feed(&mut runner).map_err(|error| error.to_string())?;
    runner
        .execute(sim.run())
        .map_err(|error| error.to_string())?;
    Ok((sim, runner))
}

fn times(calendar: Calendar, sorts: bool, text: &str) -> Result<Vec<f64>, String> {
    fed(calendar, sorts, |runner| read(runner, text)).map(|(sim, _)| sim.model().times.clone())
}

#[track_caller]
fn expect(calendar: Calendar, list: &str, expected: &[f64]) {
    assert_eq!(
        times(calendar, false, &file(list)).as_deref(),
        Ok(expected),
        "{list}"
    );
}

#[track_caller]
fn refused(calendar: Calendar, list: &str, causes: &[&str]) {
    let message = times(calendar, false, &file(list)).unwrap_err();
    assert!(
        causes.iter().all(|cause| message.contains(cause)),
        "{list}: {message}"
    );
}

#[test]
fn every_spelling_of_a_date_gives_the_same_time() {
    // From noon on 28 February of a leap year: 14 days, 8 hours and 5 minutes.
    let expected = [14.0 * 1440.0 + 485.0];
    for date in [
        "2024-03-13T20:05:00",
        "2024-03-13 20:05",
        "20240313T200500",
        "2024/3/13 20:05",
        "2024-03-13 20:05:00,000",
        "13.03.2024 20:05",
        "13/03/2024, 20:05",
        "3/13/2024 8:05 PM",
        "3/13/2024 8:05:00\u{202f}p.m.",
        "13-Mar-24 20:05",
        "March 13, 2024 20:05",
        "Wed Mar 13 20:05:00 2024",
        "2024-03-13_20:05",
    ] {
        expect(from("2024-02-28 12:00"), date, &expected);
    }
    for date in [
        "2024-03-13T20:05:00Z",
        "2024-03-14T01:35+05:30",
        "2024-03-13 16:05:00-0400",
        "2024-03-13 20:05:00 UTC",
        "2024-03-13 21:05:00+01",
        "2024-03-13 21:05:00 +0100",
        "2024-03-13T21:05+01:00[Europe/Berlin]",
        "Wed, 13 Mar 2024 20:05:00 GMT",
        "[13/Mar/2024:21:05:00 +0100]",
        "1710360300",
        "1710360300000",
        "1.7103603e18",
    ] {
        expect(from("2024-02-28T12:00Z"), date, &expected);
    }
    expect(
        minutes(),
        "2023-12-31|2023-12-31 12:00 am|2023-12-31 12:00 pm|2023-12-31 24:00",
        &[0.0, 0.0, 720.0, 1440.0],
    );
    expect(
        unit(TimeUnit::Nanoseconds),
        "2024-03-01T08:00:00.000000001Z|2024-03-01T08:00:01Z",
        &[0.0, 999_999_999.0],
    );
    expect(
        unit(TimeUnit::Days),
        "2023-03-01|2024-03-01 06:00",
        &[0.0, 366.25],
    );
}

#[test]
fn a_time_that_cannot_be_placed_is_refused_with_its_cause() {
    refused(
        Calendar::new(),
        "2024-03-01 08:00",
        &["line 2", "--time-unit"],
    );
    refused(minutes(), "2023-02-29", &["no day of the calendar"]);
    refused(minutes(), "2024-03-01 25:00", &["past 24"]);
    refused(minutes(), "08:61", &["must be a number, a date"]);
    refused(minutes(), "13:00 pm", &["between 1 and 12"]);
    refused(minutes(), "2024-03-01 08:00 CET", &["--time-zone"]);
    refused(
        minutes(),
        "2024-03-01T08:00Z|2024-03-01T09:00",
        &["line 3", "no offset", "--time-zone"],
    );
    refused(
        minutes(),
        "2024-03-01T08:00|2024-03-01T09:00Z",
        &["line 3", "has an offset"],
    );
    refused(
        minutes(),
        "2024-03-01T08:00|5",
        &["line 3", "must be alike"],
    );
    refused(
        minutes(),
        "2024-03-01T08:00|2024-03-01T07:00",
        &["--sort-inputs"],
    );
    refused(
        from("2024-03-02"),
        "2024-03-01",
        &["before the origin 2024-03-02"],
    );
    refused(from("5"), "2024-03-01", &["plain number"]);
    refused(
        from("1700000000"),
        "1700000000000",
        &["milliseconds since 1970, and the origin seconds"],
    );
    refused(from("1700000000"), "1699999999", &["before the origin"]);
}

#[test]
fn the_order_of_day_and_month_is_never_guessed() {
    for dates in ["01/03/2024|02/03/2024", "01.03.2024 08:00", "13/03/24"] {
        refused(
            minutes(),
            dates,
            &["line 2", "could be swapped", "--date-order"],
        );
    }
    let days = || unit(TimeUnit::Days);
    expect(
        days(),
        "01/03/2024|02/03/2024|13/03/2024",
        &[0.0, 1.0, 12.0],
    );
    expect(
        days(),
        "01/03/2024|02/03/2024|02/13/2024",
        &[0.0, 31.0, 41.0],
    );
    expect(days(), "01/01/2024|02/02/2024", &[0.0, 32.0]);
    expect(
        days().date_order(DateOrder::DayFirst),
        "01/03/24|02/03/24",
        &[0.0, 1.0],
    );
    expect(
        days().date_order(DateOrder::MonthFirst),
        "01/03/2024|02/03/2024",
        &[0.0, 31.0],
    );
    refused(
        days(),
        "13/01/2024|01/14/2024",
        &["`01/14/2024` is month-first, and `13/01/2024`"],
    );
    refused(
        days().date_order(DateOrder::MonthFirst),
        "13/01/2024",
        &["`--date-order` is month-first"],
    );
    // The file settles the origin's order too.
    expect(days().origin("01/03/2024").unwrap(), "13/03/2024", &[12.0]);
    refused(
        days().origin("01/03/2024").unwrap(),
        "2024-03-13",
        &["the origin `01/03/2024` is ambiguous"],
    );
}

#[test]
fn clock_times_pass_midnight() {
    expect(
        minutes(),
        "23:50|0:05|11:00|22:00|01:00:30",
        &[0.0, 15.0, 670.0, 1330.0, 1510.5],
    );
    expect(minutes(), "23:50|24:10|25:00", &[0.0, 20.0, 70.0]);
    expect(minutes(), "18:00|06:00", &[0.0, 720.0]);
    let late = times(minutes(), true, &file("22:00|01:00|23:00"));
    assert_eq!(late.unwrap(), [0.0, 60.0, 180.0]);
    expect(from("22:00"), "00:30", &[150.0]);
    expect(from("00:00"), "23:30|00:30", &[1410.0, 1470.0]);
    expect(from("2024-03-01 07:00"), "08:00", &[60.0]);
    expect(
        from("07:00"),
        "2024-03-01 08:00|2024-03-03 08:00",
        &[60.0, 2940.0],
    );
    refused(from("08:00"), "07:00", &["before the origin"]);
    refused(
        minutes(),
        "08:00|09:00|08:30",
        &["goes back to 08:30:00", "--sort-inputs", "12 hours"],
    );
    refused(
        minutes(),
        "23:58|00:01|23:59|00:02",
        &["line 4", "--sort-inputs"],
    );
    for list in ["23:58|00:01|23:59|00:02", "00:02|00:01|23:59|23:58"] {
        assert_eq!(
            times(minutes(), true, &file(list)).unwrap(),
            [0.0, 1.0, 3.0, 4.0]
        );
    }
}

#[test]
fn a_zone_counts_its_clock_changes() {
    // Berlin went from 02:00 to 03:00 on 31 March 2024, and from 03:00 to 02:00 on 27 October.
    let berlin = || minutes().time_zone("Europe/Berlin").unwrap();
    expect(
        berlin(),
        "2024-03-31 01:30|2024-03-31 03:30|2024-03-31T02:00Z",
        &[0.0, 60.0, 90.0],
    );
    expect(
        minutes(),
        "2024-03-31 01:30|2024-03-31 03:30",
        &[0.0, 120.0],
    );
    let autumn = "2024-10-27 02:10|2024-10-27 02:50|2024-10-27 02:20|2024-10-27 03:00";
    expect(berlin(), autumn, &[0.0, 40.0, 70.0, 110.0]);
    refused(minutes(), autumn, &["--time-zone"]);
    refused(berlin(), "2024-03-31 02:30", &["put forward"]);
    let night = berlin().origin("2024-03-30 23:00").unwrap();
    expect(night.clone(), "23:30|04:00", &[30.0, 240.0]);
    assert_eq!(night.date(240.0).unwrap(), "2024-03-31T04:00:00+02:00");
    // An origin without an offset is read as the file's clocks showed it.
    expect(from("2024-03-01 08:00"), "2024-03-01T08:05+01:00", &[5.0]);
    assert!(minutes().time_zone("Europe/Atlantis").is_err());
}

#[test]
fn an_origin_is_subtracted_before_rounding() {
    let plain = |origin| Calendar::new().origin(origin).unwrap();
    expect(
        plain("1700000000000000001"),
        "1700000000000000001|1700000000000000100",
        &[0.0, 99.0],
    );
    expect(
        plain("1700000000.1"),
        "1700000000.3|1700000000.300000001",
        &[0.2, 0.200000001],
    );
    expect(plain("-2.5"), "-1|0", &[1.5, 2.5]);
    let json =
        "{\"time\":1700000000.000000001,\"port\":\"go\"}\n{\"time\":1700000002,\"port\":\"go\"}";
    assert_eq!(
        times(plain("1700000000"), false, json).unwrap(),
        [1e-9, 2.0]
    );
    expect(from("1700000000"), "1700000090", &[1.5]);
    expect(from("1700000000000"), "1700000090000", &[1.5]);
    expect(from("100"), "190", &[90.0]);
    expect(minutes().input_unit(TimeUnit::Seconds), "90", &[1.5]);
    // Under a date, small numbers are the model's time.
    expect(from("2024-03-01"), "0|7.5", &[0.0, 7.5]);
    let fine = || unit(TimeUnit::Milliseconds).origin("1700000000").unwrap();
    refused(fine(), "1700000001", &["--input-unit seconds"]);
    expect(
        fine().input_unit(TimeUnit::Seconds),
        "1700000001",
        &[1000.0],
    );
    expect(
        fine().input_unit(TimeUnit::Milliseconds),
        "1700000001",
        &[1.0],
    );
}

#[atomic(time = Ticks<1_000_000_000>, inputs(go))]
struct Exact(Vec<u64>);

impl Atomic for Exact {
    fn delta_ext(&mut self, _: ExactIn, cx: &mut Context<Ticks<1_000_000_000>>) {
        self.0.push(cx.now().0);
    }
}

#[test]
fn exact_time_keeps_every_tick() {
    // The last is 366 days and a tick, which no float of seconds holds.
    for (calendar, list, expected) in [
        (
            Calendar::new(),
            "1700000000.000000001",
            1_700_000_000_000_000_001,
        ),
        (
            unit(TimeUnit::Seconds),
            "2024-01-01|2025-01-01 00:00:00.000000001",
            31_622_400_000_000_001,
        ),
    ] {
        let mut sim = Simulation::new(Exact(Vec::new()));
        let mut runner = Runner::virtual_time(&sim).with_calendar(calendar);
        read(&mut runner, file(list)).unwrap();
        runner.execute(sim.run()).unwrap();
        assert_eq!(sim.model().0.last(), Some(&expected));
    }
}

#[test]
fn inputs_that_count_from_long_ago_are_warned_of() {
    let plain = |origin| Calendar::new().origin(origin).unwrap();
    for (calendar, list, warns) in [
        (Calendar::new(), "1700000000|1700000010", true),
        (Calendar::new(), "1700000000000", true),
        (plain("5"), "1700000000", true),
        (minutes(), "45352.33|45352.34", true),
        (Calendar::new(), "45352.33|45352.34", false),
        (Calendar::new(), "0|1700000000", false),
        (Calendar::new(), "1e9|2e9|3e9", false),
        (plain("0"), "1700000000", false),
        (plain("1700000000000000000"), "1700000001000000000", false),
        (from("2023-11-14"), "1700000000", false),
    ] {
        let (_, runner) = fed(calendar, false, |runner| read(runner, file(list))).unwrap();
        let kinds: Vec<_> = runner.warnings().iter().map(|it| it.kind()).collect();
        assert_eq!(
            kinds,
            [WarningKind::DistantInputs][..warns.into()],
            "{list}"
        );
    }
}

#[test]
fn sorting_keeps_the_order_of_one_instant_in_files_and_streams() {
    let text = "time,port,value\n2024-03-01 08:09,count,1\n2024-03-01 08:00,count,2\n2024-03-01 08:09,count,3\n";
    let from_file = fed(minutes(), true, |runner| read(runner, text));
    let from_stream = fed(minutes(), true, |runner| {
        runner.read_stream("-", Cursor::new(text), drop)
    });
    for (sim, runner) in [from_file.unwrap(), from_stream.unwrap()] {
        assert_eq!(sim.model().times, [0.0, 9.0, 9.0]);
        assert_eq!(sim.model().values, ["Count(2)", "Count(1)", "Count(3)"]);
        assert_eq!(runner.calendar().date(0.0).unwrap(), "2024-03-01T08:00:00");
    }
    let mut live = mocked(&Simulation::new(Log::default())).0.sort_inputs(true);
    assert!(live.read_stream("-", Cursor::new(text), drop).is_err());
}

#[test]
fn several_sources_share_one_origin() {
    let together = |lists: [&str; 2]| {
        let files = lists.map(|list| {
            let path = tempfile::NamedTempFile::new().unwrap();
            std::fs::write(&path, file(list)).unwrap();
            path
        });
        fed(minutes(), false, |runner| runner.read_files(&files))
            .map(|(sim, _)| sim.model().times.clone())
    };
    assert_eq!(
        together(["2024-03-01 09:00", "2024-03-01 08:00"]).unwrap(),
        [0.0, 60.0]
    );
    assert_eq!(
        together(["09:00", "08:00|08:10"]).unwrap(),
        [0.0, 10.0, 60.0]
    );
    assert!(
        together(["23:50", "00:10"])
            .unwrap_err()
            .contains("--origin")
    );
    let stream = |runner: &mut Fed| runner.read_stream("-", Cursor::new(file("08:00|08:05")), drop);
    let (sim, runner) = fed(minutes(), false, stream).unwrap();
    assert_eq!(sim.model().times, [0.0, 5.0]);
    assert_eq!(runner.calendar().date(1.0).unwrap(), "08:01:00");
    let two = fed(minutes(), false, |runner| {
        stream(runner).and(stream(runner))
    });
    assert!(two.err().unwrap().contains("--origin"));
}

#[test]
fn deadlines_are_dates_clock_times_or_lengths() {
    let text = "time,port,deadline,within\n2024-03-01 23:50,go,2024-03-02 00:10,\n\
                2024-03-01 23:55,go,00:20,\n2024-03-02 00:00,go,,1h\n2024-03-02 00:00,go,,00:01:30\n2024-03-02 00:00,go,,2\n";
    let (_, runner) = fed(minutes(), false, |runner| read(runner, text)).unwrap();
    let due: Vec<f64> = runner
        .deadlines()
        .misses()
        .iter()
        .map(|miss| miss.deadline)
        .collect();
    assert_eq!(due, [20.0, 30.0, 70.0, 11.5, 12.0]);
}

#[test]
fn a_recording_replays_under_the_same_calendar() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("recorded.csv");
    let record = |runner: &mut Fed| runner.record(&path).and(read(runner, file("1700000090")));
    fed(from("1700000000"), false, record)
        .unwrap()
        .1
        .finish()
        .unwrap();
    let (sim, _) = fed(from("1700000000"), false, |runner| runner.read_file(&path)).unwrap();
    assert_eq!(sim.model().times, [1.5]);
    let of_epoch = "time,port,format\n1700000090,go,1\n";
    assert_eq!(times(from("1700000000"), false, of_epoch).unwrap(), [1.5]);
}

#[test]
fn other_columns_of_time_remarks_and_units_are_understood() {
    for text in [
        "Date,Time,Port\n2024-03-01,08:00,go\n2024-03-03,08:00,go\n",
        "Timestamp,port\n2024-03-01 08:00,go\n2024-03-03 08:00,go\n",
        "date,port\n2024-03-01,go\n2024-03-03,go\n",
        "date,timestamp,time,port\nx,y,0,go\nx,y,2880,go\n",
        "# made on Monday\ntime,port\n# a \"remark, with, commas\n0,go\n#5,go\n\"# quoted, too\",\n2880,go\n",
        "# made on Monday\n{\"time\":0,\"port\":\"go\"}\n// later\n{\"time\":2880,\"port\":\"go\"}\n",
        "ticket,time,port\n# a remark\n#1,0,go\n#2,2880,go\n",
        "time,port,value\nmin,,kg\n0,go\n2880,go\n",
        "time;port;value\n[min];[-];[m/s2]\n0;go\n2880;go\n",
        "time,port\nyyyy-mm-dd,name\n2024-03-01,go\n2024-03-03,go\n",
    ] {
        assert_eq!(
            times(minutes(), false, text),
            Ok(vec![0.0, 2880.0]),
            "{text}"
        );
    }
    for (rows, cause) in [
        ("s,\n60,go", "the row of units says seconds"),
        ("#N/A,go", "not `#N/A`"),
        ("0,go\n#VALUE!,go", "not `#VALUE!`"),
        ("#####,go", "not `#####`"),
        ("soon,go", "not `soon`"),
        ("0,go\nTotal,", "must start with `#`"),
    ] {
        let message = times(minutes(), false, &format!("time,port\n{rows}\n")).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_mark_that_may_divide_thousands_is_not_guessed() {
    let values = |rows: &str| {
        let text = format!("time;port;value\n{rows}\n");
        fed(Calendar::new(), false, |runner| read(runner, text))
            .map(|(sim, _)| sim.model().values.join(" "))
    };
    for (rows, cells) in [
        (
            "0;job;3,25\n1;job;1.200",
            ["point in `1.200`", "`3,25` on line 2"],
        ),
        (
            "0;job;-1.200\n1,5;go",
            ["point in `-1.200` on line 2", "`1,5`"],
        ),
        ("0.5;job;1.200\n1;job;3,25", ["point in `1.200`", "`3,25`"]),
        ("0.5;job;3,25\n1;job;1.200", ["point in `1.200`", "`3,25`"]),
        ("0,5;go\n1.200;go", ["point in `1.200`", "`0,5`"]),
        ("0;job;3.25\n1;job;1,200", ["comma in `1,200`", "`3.25`"]),
        ("0,5;count;1.000", ["point in `1.000`", "`0,5`"]),
        (
            "0;job;1.200.000\n1;job;1.200",
            ["point in `1.200`", "`1.200.000`"],
        ),
    ] {
        let message = values(rows).unwrap_err();
        assert!(cells.iter().all(|cell| message.contains(cell)), "{message}");
    }
    for (rows, expected) in [
        ("0;job;1.200", "Job(1.2)"),
        ("0;job;1,200", "Job(1.2)"),
        ("0,5;job;1.25\n1;job;0.125", "Job(1.25) Job(0.125)"),
        ("0,5;name;1.200", "Name(\"1.200\")"),
        (
            "0;job;1.200,5\n1;count;1.200.000\n2;job;1 200,5",
            "Job(1200.5) Count(1200000) Job(1200.5)",
        ),
        ("0;job;1,200.5\n1;job;1'200", "Job(1200.5) Job(1200.0)"),
    ] {
        assert_eq!(values(rows).as_deref(), Ok(expected));
    }
}

#[test]
fn typed_times_and_dates_go_both_ways() {
    let calendar = from("2024-02-28 22:00");
    for (text, time) in [
        ("2.5", 2.5),
        ("8h", 480.0),
        ("30d", 43_200.0),
        ("1h30m", 90.0),
        ("1.5 hours", 90.0),
        ("600ms", 0.01),
        ("1w", 10_080.0),
        ("23:00", 60.0),
        ("06:00", 480.0),
        ("2024-03-01", 1560.0),
    ] {
        assert_eq!(calendar.time(text), Ok(time), "{text}");
    }
    assert_eq!(from("1700000000").time("1700003600"), Ok(60.0));
    assert_eq!(
        calendar.date(1560.0 + 1.0 / 3.0).unwrap(),
        "2024-03-01T00:00:20"
    );
    assert_eq!(from("23:00").date(90.0).unwrap(), "00:30:00 on day 2");
    assert_eq!(
        [
            calendar.date(1e12),
            calendar.date(NEVER),
            from("7").date(0.0)
        ],
        [None, None, None]
    );
    for (calendar, text, cause) in [
        (Calendar::new(), "8h", "--time-unit"),
        (minutes(), "2024-03-01", "--origin"),
        (calendar, "2024-01-01", "before the origin"),
        (minutes(), "3 months", "is not a number"),
    ] {
        assert!(
            calendar.time(text).unwrap_err().to_string().contains(cause),
            "{text}"
        );
    }
}

#[test]
fn no_text_makes_the_reader_panic() {
    use devs_core::rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
    let pieces = [
        "2024",
        "9999",
        "0000",
        "1",
        "03",
        "31",
        "24",
        "65535",
        "1e37",
        "1e-37",
        "-",
        "/",
        ".",
        ":",
        ":",
        " ",
        "T",
        "Z",
        "+",
        ",",
        "pm",
        "mar",
        "w",
        "ns",
        "é",
        "[",
        "2024-03-01",
        "9999-12-31 23:59",
        "08:00",
    ];
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut text = || -> String {
        (0..random.random_range(1..6))
            .map(|_| pieces[random.random_range(0..pieces.len())])
            .collect()
    };
    let mut accepted = 0;
    for _ in 0..20_000 {
        let calendar = unit(TimeUnit::Nanoseconds)
            .time_zone("Europe/Berlin")
            .unwrap();
        let calendar = calendar.clone().origin(&text()).unwrap_or(calendar);
        if let Ok(time) = calendar.time(&text()) {
            assert!(time >= 0.0);
            accepted += usize::from(calendar.date(time).is_some());
        }
    }
    assert!(accepted > 10, "{accepted}");
}
