//! The statistics of a population's members, added up by their paths within a member.

use super::members::Origin;
use crate::kernel::description::reflect::Reflect;
use crate::kernel::description::statistic::{Pool, Statistic};
use crate::kernel::description::structure::Node;
use alloc::{collections::BTreeMap, format, string::String};
use core::fmt::Write;

/// Takes a statistic with its model's path and its own name.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(&str, &str, &dyn Statistic);

/// A pool for each statistic that any of some members has.
#[derive(Clone, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Pools {
    /// When the statistics were last reset.
    start: f64,
    /// By model, and then by name.
    all: BTreeMap<String, BTreeMap<String, Pool>>,
}

impl Pools {
    /// Adds the statistics of `member`.
    #[inline(always)]
    pub(super) fn add(&mut self, member: &impl Reflect, now: f64) {
        self.count(member, now, Pool::add);
    }

    /// Prepares for the `member` that joins. The statistics of a new one begin now. A leaver keeps
    /// its own, and what they hold already is not to count here.
    #[inline(always)]
    pub(super) fn welcome<C: Reflect>(&mut self, mut member: C, origin: Origin, now: f64) -> C {
        if origin == Origin::Leaver {
            self.count(&member, now, Pool::subtract);
        } else if let Some(node) = member.node_mut() {
            reset_statistics(node, now);
        }
        member
    }

    #[inline(always)]
    fn count(&mut self, member: &impl Reflect, now: f64, count: Count) {
        if let Some(node) = member.node() {
            visit(node, "", now, &mut |model, name, statistic| {
                self.count_one((model, name), statistic, now, count);
            });
        }
    }

    fn count_one(&mut self, key: (&str, &str), statistic: &dyn Statistic, now: f64, count: Count) {
        let of_model = entry(&mut self.all, key.0, BTreeMap::new);
        count(
            entry(of_model, key.1, || Pool::new(self.start)),
            statistic,
            now,
        );
        statistic.elements(&mut |index, element| {
            self.count_one((key.0, &format!("{}[{index}]", key.1)), element, now, count);
        });
    }

    /// Forgets all, as at the end of a warm-up.
    pub(super) fn reset(&mut self, now: f64) {
        self.start = now;
        let pools = self.all.values_mut().flat_map(BTreeMap::values_mut);
        pools.for_each(|pool| pool.reset(now));
    }

    /// Shows each pool, as a statistic of a model below `[..]` of the population at `path`.
    pub(super) fn visit(&self, path: &str, visit: Visit<'_>) {
        for (model, pools) in &self.all {
            let model: String = format!("{path}[..]{model}");
            pools
                .iter()
                .for_each(|(name, pool)| visit(&model, name, pool));
        }
    }
}

/// The value at `key`, which is copied only if it is new.
fn entry<'a, V>(map: &'a mut BTreeMap<String, V>, key: &str, new: impl FnOnce() -> V) -> &'a mut V {
    if !map.contains_key(key) {
        return map.entry(key.into()).or_insert_with(new);
    }
    map.get_mut(key).expect("the key is there")
}

type Count = fn(&mut Pool, &dyn Statistic, f64);

/// Shows each statistic in and below `node`, whose path is `path`.
#[inline(always)]
fn visit(node: &dyn Node, path: &str, now: f64, show: Visit<'_>) {
    node.statistics(&mut |name, statistic| show(path, name, statistic));
    if let Some(members) = node.members() {
        members.visit_pools(path, now, show);
    } else if node.positions() > 0 {
        visit_below(node, path, now, show);
    }
}

#[inline(never)]
fn visit_below(node: &dyn Node, path: &str, now: f64, show: Visit<'_>) {
    let mut below: String = path.into();
    for position in 0..node.positions() {
        if let Some(child) = node.child(position) {
            below.truncate(path.len());
            // Writing to a string cannot fail.
            let _ = match node.name(position) {
                Some(name) => write!(below, ".{name}"),
                None => write!(below, "[{position}]"),
            };
            visit(child, &below, now, show);
        }
    }
}

/// Has each statistic in and below `node` forget what it collected before `now`.
#[inline(always)]
pub(crate) fn reset_statistics(node: &mut dyn Node, now: f64) {
    node.reset_statistics(now);
    if node.positions() > 0 {
        reset_below(node, now);
    }
}

#[inline(never)]
fn reset_below(node: &mut dyn Node, now: f64) {
    for position in 0..node.positions() {
        if let Some(child) = node.child_mut(position) {
            reset_statistics(child, now);
        }
    }
}
