use crate::experiments::{ramp, study};
use devs_core::study::*;
use serde_json::json;

#[test]
fn the_table_rounds_each_mean_to_its_interval() {
    let replicate =
        |run: &Replication| Ok(ramp(run)?.with("once", (run.number() == 0).then_some(0.125)));
    let results = study()
        .sweep("scale", [0.01, 100.01])
        .run(replicate)
        .unwrap();
    let expected = [
        "scale = 0.01: 5 replications",
        "measure mean",
        "x 0.030 ± 0.020",
        "once 0.125 (a value in 1 of 5)",
        "",
        "scale = 100.01: 5 replications",
        "measure mean less the first",
        "x 300 ± 196 300 ± 196",
        "once 0.125 (a value in 1 of 5)",
    ];
    let table = results.to_string();
    let lines = table
        .lines()
        .skip(2)
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    assert_eq!(lines.collect::<Vec<_>>(), expected);
}

#[test]
fn json_records_the_plan_and_has_null_for_a_missing_interval() {
    let results = study()
        .seed(u64::MAX)
        .parameter("limit", f64::INFINITY)
        .replication(2)
        .run(ramp)
        .unwrap();
    let x = json!({"count": 1, "mean": 3.0, "std_dev": null, "half_width": null, "low": null, "high": null, "difference": null, "difference_half_width": null});
    let point = json!({"parameters": {"scale": 1, "limit": "infinity"}, "replications": 1, "precise": null, "failures": [], "estimates": {"x": x}});
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&results.to_json()).unwrap(),
        json!({"format": 1, "study": "ramp", "version": results.version, "seed": u64::MAX, "until": "infinity", "warm_up": 0.0, "confidence": 0.95, "first_replication": 2, "points": [point]})
    );
}

#[test]
fn csv_quotes_text_at_which_some_spreadsheets_split() {
    let (study, mut csv) = (study().parameter("note", "x;=2+2"), Vec::new());
    study.run(ramp).unwrap().write_csv(&mut csv).unwrap();
    assert!(String::from_utf8(csv).unwrap().contains(r#"1,"x;=2+2",x,"#));
}

#[test]
fn csv_is_tidy_and_keeps_text_from_becoming_a_formula() {
    let study = study()
        .parameter("scale", -1)
        .parameter("seed", "=SUM(A1,A2)")
        .until(9.0);
    let (mut summary, mut raw) = (Vec::new(), Vec::new());
    study
        .clone()
        .replications(1)
        .run(ramp)
        .unwrap()
        .write_csv(&mut summary)
        .unwrap();
    let results = study.replications(2).run(ramp).unwrap();
    results.write_raw_csv(&mut raw).unwrap();
    let (start, end) = (
        r#"-1,"'=SUM(A1,A2)""#,
        format!("ramp,0,9.0,0.0,{}", results.version),
    );
    assert_eq!(
        String::from_utf8(summary).unwrap(),
        format!(
            "scale,parameter.seed,measure,count,mean,std_dev,half_width,low,high,difference,\
             difference_half_width,confidence,failed,study,seed,until,warm_up,version\n\
             {start},x,1,-1.0,,,,,,,0.95,0,{end}\n"
        )
    );
    assert_eq!(
        String::from_utf8(raw).unwrap(),
        format!(
            "scale,parameter.seed,replication,measure,value,study,seed,until,warm_up,version\n\
             {start},0,x,-1.0,{end}\n{start},1,x,-2.0,{end}\n"
        )
    );
}
