//! Refusing a model that would not fit in memory, where an allocation that fails would end the
//! process without a word about the cause.

use super::{Checked, Lease, lasting};
use core::cell::Cell;
use std::format;
use std::fs::read_to_string;
use std::path::Path;
use std::prelude::rust_2024::*;
use std::sync::LazyLock;

/// What a thread's stack and its share of the allocator take of the address space.
const THREAD_BYTES: u64 = 100 << 20;
/// A model is never refused below this size.
pub(super) const SMALL_BYTES: u64 = 16 << 20;

std::thread_local! {
    /// The bytes counted for the model that this thread is building; `None` outside [`within_memory`].
    static COUNTED: Cell<Option<u64>> = const { Cell::new(None) };
}

/// The memory that one run may use.
#[derive(Clone, Copy, Debug)]
pub struct MemoryLimit {
    /// For each run.
    pub bytes: u64,
    /// How many runs share the process.
    pub(super) runs: u64,
}

impl MemoryLimit {
    /// The limit for a run on this thread. Only Linux tells one.
    #[must_use]
    pub fn here() -> Self {
        #[cfg(feature = "study")]
        if rayon::current_thread_index().is_some() {
            return Self::shared_by(rayon::current_num_threads() as u64);
        }
        Self::shared_by(1)
    }

    fn shared_by(runs: u64) -> Self {
        static PROCESS: LazyLock<u64> = LazyLock::new(|| {
            let read = |path: &Path| read_to_string(path).ok();
            process_limit(&read).unwrap_or(u64::MAX)
        });
        let bytes = (*PROCESS / runs)
            .saturating_sub(THREAD_BYTES)
            .max(SMALL_BYTES);
        Self { bytes, runs }
    }

    /// Why a larger model is refused.
    #[must_use]
    pub fn refusal(self) -> String {
        let (size, runs) = (self.bytes / 1_000_000, self.runs);
        match runs {
            1 => format!(
                "the model would need more than the {size} MB of memory that this process can have"
            ),
            _ => format!(
                "the model would need more than the {size} MB of memory that each of {runs} threads can have; use fewer `--threads`"
            ),
        }
    }
}

/// The least of the limits on this process, in bytes: `ulimit -v` and `-d`, those of its control
/// groups, and the machine's memory with its swap space.
fn process_limit(read: &dyn Fn(&Path) -> Option<String>) -> Option<u64> {
    let number = |file: &str, label: &str| -> Option<u64> {
        let text = read(file.as_ref())?;
        let rest = text.lines().find_map(|line| line.strip_prefix(label))?;
        rest.split_whitespace().next()?.parse().ok()
    };
    let kibibytes = |file, label| number(file, label).map(|count| count << 10);
    let left = |limit, used| {
        Some(
            number("/proc/self/limits", limit)?
                .saturating_sub(kibibytes("/proc/self/status", used)?),
        )
    };
    let swap = kibibytes("/proc/meminfo", "SwapTotal:").unwrap_or(0);
    let mut physical = Vec::from_iter(kibibytes("/proc/meminfo", "MemTotal:"));
    for line in read("/proc/self/cgroup".as_ref())
        .unwrap_or_default()
        .lines()
    {
        let (root, name, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        let groups = Path::new(group).ancestors();
        physical.extend(groups.filter_map(|group| {
            number(
                &format!("{root}{}/{name}", group.display()).replace("//", "/"),
                "",
            )
        }));
    }
    let physical = physical
        .into_iter()
        .min()
        .map(|bytes| bytes.saturating_add(swap));
    [
        left("Max address space", "VmSize:"),
        left("Max data size", "VmData:"),
        physical,
    ]
    .into_iter()
    .flatten()
    .min()
}

/// Builds a top model that takes `bytes` during a run, and more for each array that it
/// [reserves](reserve). Fails if the sum would not fit in memory.
pub fn within_memory<M>(bytes: u64, build: impl FnOnce() -> Checked<M>) -> Checked<M> {
    let (model, total): (M, u64) = counted(bytes, build)?;
    Lease::beside(total);
    Ok(model)
}

/// Builds a model as [`within_memory`] does, and gives the sum too.
#[inline]
pub(super) fn counted<M>(bytes: u64, build: impl FnOnce() -> Checked<M>) -> Checked<(M, u64)> {
    let outer = COUNTED.replace(Some(0));
    let model = reserve(1, bytes).and_then(|_| build());
    let total: Option<u64> = COUNTED.replace(outer);
    Ok((model?, total.unwrap_or(bytes)))
}

/// Counts an array whose elements each take `bytes` during a run, and hands its length on.
pub fn reserve(length: i64, bytes: u64) -> Checked<i64> {
    // `array` refuses the other lengths, and names the cause.
    let elements = if (0..=super::structure::MOST_ELEMENTS).contains(&length) {
        length as u64
    } else {
        0
    };
    let total = COUNTED
        .get()
        .unwrap_or(0)
        .saturating_add(elements.saturating_mul(bytes));
    COUNTED.set(COUNTED.get().map(|_| total));
    if total <= SMALL_BYTES {
        return Ok(length);
    }
    // Outside `within_memory` the program is the user's own, whose threads may be doing anything.
    let limit = COUNTED
        .get()
        .map_or(MemoryLimit::shared_by(1), |_| MemoryLimit::here());
    if total <= limit.bytes {
        return Ok(length);
    }
    Err(lasting(format_args!("{}", limit.refusal())))
}

#[test]
fn the_least_limit_counts() {
    let limit = |files: &[(&str, &str)]| {
        process_limit(&|path| {
            Some(
                files
                    .iter()
                    .find(|(name, _)| path == Path::new(name))?
                    .1
                    .to_owned(),
            )
        })
    };
    let machine = ("/proc/meminfo", "MemTotal:  8 kB\nSwapTotal: 1 kB\n");
    let status = ("/proc/self/status", "VmSize:\t 2 kB\nVmData:\t 1 kB\n");
    let ulimit = (
        "/proc/self/limits",
        "Max data size  unlimited  unlimited  bytes\nMax address space  5000  unlimited  bytes\n",
    );
    assert_eq!(limit(&[]), None);
    assert_eq!(limit(&[machine, status]), Some(9216));
    assert_eq!(limit(&[machine, status, ulimit]), Some(5000 - 2048));
    let job = [
        machine,
        ("/proc/self/cgroup", "0::/job/step\n"),
        ("/sys/fs/cgroup/job/step/memory.max", "max\n"),
        ("/sys/fs/cgroup/job/memory.max", "3000\n"),
    ];
    assert_eq!(limit(&job), Some(3000 + 1024));
    let container = [
        ("/proc/self/cgroup", "5:cpu:/a\n4:memory:/a\n"),
        ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "700\n"),
    ];
    assert_eq!(limit(&container), Some(700));
}
