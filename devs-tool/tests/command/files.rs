//! No command loses a file.

use crate::{finish, folder};
use std::fs;
use std::process::Command;
use tempfile::TempDir;

const FILES: [(&str, &str); 4] = [
    (
        "m.devsif",
        "include \"part.txt\"; interface Top inputs : { job : float } end Top;
      coupled model Top component : { desk : Desk }
      external input coupling : { Top.job -> desk.job } end Top;",
    ),
    (
        "part.txt",
        "interface Desk inputs : { job : float } end Desk;
      atomic model Desk state variables : jobs : counter;
      external transition : (true) * job => { jobs.increment(); }; end Desk;",
    ),
    ("in.csv", "time,port,value\n1,job,2\n"),
    ("matrix.csv", "Object,Attribute,Load\ndesk,jobs,x\n"),
];

fn shell(folder: &TempDir, script: &str) -> (i32, String, String) {
    let mut shell = Command::new("sh");
    let script = format!("devs() {{ \"$DEVS\" \"$@\"; }}; {script}");
    shell.env("DEVS", env!("CARGO_BIN_EXE_devs"));
    finish(shell.args(["-c", &script]).current_dir(folder))
}

#[test]
fn no_output_replaces_a_file_that_is_read_under_any_name() {
    let folder = folder(&FILES);
    let run = "devs run m.devsif --inputs in.csv --opi matrix.csv";
    assert_eq!(shell(&folder, &format!("{run} --outputs new")).0, 0);
    for (name, content) in FILES {
        let links = format!("ln -sf {name} soft.html; ln -f {name} hard.html; mkdir -p sub");
        assert_eq!(shell(&folder, &links).0, 0);
        let flags = "--outputs --record --trace --csv --raw-csv --resume >>".split(' ');
        let mut commands: Vec<_> = flags.map(|flag| format!("{run} {flag}")).collect();
        if name != "in.csv" {
            commands.push("devs opi matrix.csv --prune m.devsif --force -o".into());
            commands.push("devs compose m.devsif --opi matrix.csv >>".into());
        }
        let spellings = [&format!("sub/../{name}"), "soft.html", "hard.html"];
        let scripts = (commands.iter()).flat_map(|it| spellings.map(|path| format!("{it} {path}")));
        for script in scripts.chain([format!("{run} --report hard.html")]) {
            let (status, _, err) = shell(&folder, &script);
            assert!(status == 1 && err.contains(name), "{script}: {err}");
            let kept = fs::read_to_string(folder.path().join(name)).unwrap();
            assert_eq!(kept, content, "{script}");
        }
    }
}

#[test]
fn redirections_and_dangling_links_count_as_names() {
    let folder = folder(&FILES);
    for (script, cause) in [
        (
            "devs run m.devsif --inputs - --outputs in.csv < in.csv",
            "overwrite the inputs",
        ),
        (
            "devs run m.devsif --csv /dev/fd/3 3>> part.txt",
            "overwrite the model",
        ),
        (
            "devs run m.devsif --csv log >> log",
            "standard output and --csv",
        ),
        (
            "ln -s later link; devs run m.devsif --csv link --raw-csv later",
            "two of the outputs",
        ),
    ] {
        let (status, _, err) = shell(&folder, script);
        assert!(status == 1 && err.contains(cause), "{script}: {err}");
    }
}

#[test]
fn descriptors_and_devices_are_written_to() {
    let folder = folder(&FILES);
    for script in [
        "devs run m.devsif --csv /dev/stdout >> log",
        "devs run m.devsif --csv /dev/stderr 2>> log >/dev/null",
        "devs run m.devsif --csv /dev/fd/3 --raw-csv /dev/null 3>> log >/dev/null",
        "{ echo earlier; devs run m.devsif --csv /dev/stdout; } > log",
    ] {
        let (status, log, err) =
            shell(&folder, &format!("echo earlier > log; {script} && cat log"));
        assert!(
            status == 0 && log.starts_with("earlier\nmeasure,count,"),
            "{script}: {log}{err}"
        );
    }
}
