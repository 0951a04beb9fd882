//! How long a user's crate takes to compile, once its dependencies are built. A bare `cargo bench`
//! leaves this out: run `cargo bench --bench compile`.

mod sources;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use devs_bench::{Bench, Timer};

const WORKSPACE: &str = env!("CARGO_MANIFEST_DIR");

/// A crate that depends on devs-core, and has nothing but `main.rs`.
struct UserCrate(PathBuf);

impl UserCrate {
    fn with_dependencies_built(profile: &str) -> Self {
        let this = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile"));
        let core = Path::new(WORKSPACE).join("devs-core");
        let manifest = format!(
            "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\ndevs-core = {{ path = {core:?} }}\n"
        );
        fs::create_dir_all(this.0.join("src"))
            .and_then(|()| fs::write(this.0.join("Cargo.toml"), manifest))
            .and_then(|()| {
                fs::copy(
                    Path::new(WORKSPACE).join("Cargo.lock"),
                    this.0.join("Cargo.lock"),
                )
            })
            .expect("the target folder is writable");
        this.write("fn main() {}");
        this.cargo("build", profile);
        this
    }

    fn write(&self, source: &str) {
        fs::write(self.0.join("src/main.rs"), source).expect("the target folder is writable");
    }

    /// Neither a compiler cache nor an earlier build may do part of the work.
    fn cargo(&self, action: &str, profile: &str) -> String {
        let output = Command::new(env!("CARGO"))
            .args([
                action,
                "--quiet",
                "--offline",
                "--profile",
                profile,
                "--target-dir",
                "target",
            ])
            .current_dir(&self.0)
            .envs([("RUSTC_WRAPPER", ""), ("CARGO_INCREMENTAL", "0")])
            .output()
            .expect("cargo starts");
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8_lossy(&output.stdout).trim().to_owned()
    }

    /// Whether the program that was built sees its token pass through all of its `components`.
    fn counts(&self, profile: &str, components: usize) -> bool {
        self.cargo("run", profile) == components.to_string()
    }
}

fn arrays(bench: &mut Bench) {
    let user = std::cell::LazyCell::new(|| UserCrate::with_dependencies_built("release"));
    let of = |size: usize| {
        let user = &user;
        move |timer: &mut Timer| {
            user.write(&sources::array(size));
            timer.time(|| user.cargo("build", "release"));
            user.counts("release", size)
        }
    };
    bench
        .compare("compiling an array, release", 1, "build")
        .contender("50 components", of(50))
        .contender("5000 components", of(5000))
        .check(|&right| right)
        .at_most("5000 components", 1.2, "50 components")
        .run();
}

fn distinct(bench: &mut Bench) {
    for levels in 1..=3 {
        let size = sources::GROUP.pow(levels);
        for (profile, limit) in [("dev", 2.75), ("release", 3.85)] {
            let name = format!("compiling {size} distinct components, {profile}");
            if !bench.wants(&name) {
                continue;
            }
            eprintln!("running {name}");
            let user = UserCrate::with_dependencies_built(profile);
            user.write(&sources::distinct(levels));
            let began = Instant::now();
            user.cargo("build", profile);
            let seconds = began.elapsed().as_secs_f64();
            if user.counts(profile, size) {
                bench.figure(&name, seconds, "s", (size == 100).then_some(limit));
            } else {
                bench.fail(format!("{name}: the program gave a wrong result"));
            }
        }
    }
}

fn main() -> std::process::ExitCode {
    devs_bench::main(&[arrays, distinct])
}
