//! Populations and tables of links: what their requests do at the end of a step.

use super::description::{pair, unpair};
use super::results::{Entry, Rule};
use super::simulator::Simulator;
use super::tree::{Kind, Members, Tree};
use crate::behaviour::{Message, NEVER};
use crate::dice::summary;
use std::cmp::Reverse;

/// A member that has joined or left: the kind of the record, and the member's node.
type Change = (&'static str, usize);

impl Simulator {
    /// Grants the requests among a step's `deliveries`.
    pub(super) fn change(&mut self, deliveries: &[(usize, Message)]) {
        let nodes = &self.tree.nodes;
        let is_table = |node: usize| matches!(nodes[node].kind, Kind::Table(..));
        let mut requests: Vec<_> = (deliveries.iter().copied().enumerate())
            .filter(|&(_, (node, _))| !matches!(nodes[node].kind, Kind::Atomic(..)))
            .collect();
        // Inner models go first, and in each the populations go before the tables.
        requests.sort_by_key(|&(_, (node, _))| (Reverse(nodes[node].place.len()), is_table(node)));
        let (mut records, mut refused) = (Vec::new(), Vec::new());
        for (turn, (node, request)) in requests {
            let granted = match self.tree.nodes[node].kind {
                _ if refused.contains(&node) => continue,
                Kind::Table(ends, _) => self.tree.relink(node, ends, request).map(|()| None),
                _ => self.grant(node, request),
            };
            match granted {
                Ok(Some((kind, member))) => records.push((turn, self.tell(kind, member, node + 1))),
                Ok(None) => {}
                Err(rule) => {
                    refused.push(node);
                    self.breach(rule, node);
                }
            }
        }
        records.sort_by_key(|record| record.0);
        if let Some(trace) = &mut self.trace {
            trace.extend(records.into_iter().map(|record| record.1));
        }
    }

    fn grant(&mut self, executive: usize, (port, value): Message) -> Result<Option<Change>, Rule> {
        let population = executive + 1;
        if port == "remove" {
            let Some(member) = self.tree.element(population, value as usize)? else {
                self.tree.members(population).dropped += 1;
                return Ok(None);
            };
            self.tree.remove(population, member);
            let mut digests =
                (self.tree.subtree(member).into_iter()).map(|it| self.tree.digest(it));
            let summary = summary(value as usize, digests.find_map(|digest| digest));
            (self.tree).announce(executive, ("left", pair(member, summary as usize)));
            return Ok(Some(("left", member)));
        }
        let size = self.tree.nodes[population].children.len();
        let members = self.tree.members(population);
        if size >= members.limit {
            return Err(Rule::PopulationFull(members.limit));
        }
        let (number, spawn) = (members.created, members.spawn.clone());
        members.created += 1;
        let [first, second] = unpair(value);
        let member = if port == "admit" {
            self.tree.admit(first, (population, number), self.now)
        } else {
            let member = (self.tree).add(spawn(second as u64), "", Some((population, number)));
            self.start(member);
            member
        };
        self.tree.announce(executive, ("added", number as u64));
        if port == "add_for" {
            (self.tree).announce(executive, ("added_for", pair(first, number)));
        }
        Ok(Some(("joined", member)))
    }

    fn tell(&self, kind: &'static str, member: usize, population: usize) -> Entry {
        Entry {
            step: self.steps,
            time: self.now,
            model: self.tree.nodes[member].path.clone(),
            kind,
            message: None,
            state: self.tree.digest(member),
            size: Some(self.tree.nodes[population].children.len()),
        }
    }
}

impl Tree {
    pub(super) fn members(&mut self, population: usize) -> &mut Members {
        match &mut self.nodes[population].kind {
            Kind::Members(members) => members,
            _ => unreachable!(),
        }
    }

    /// The element or member at `index` of `node`, unless it has left.
    pub(super) fn element(&self, node: usize, index: usize) -> Result<Option<usize>, Rule> {
        let children = &self.nodes[node].children;
        match self.nodes[node].kind {
            Kind::Members(Members { created, .. }) if index >= created => Err(Rule::NoSuchMember {
                number: index as isize,
                created,
            }),
            Kind::Members(_) => {
                let found = children.binary_search_by_key(&index, |&it| self.nodes[it].position());
                Ok(found.ok().map(|at| children[at]))
            }
            _ if index < children.len() => Ok(Some(children[index])),
            _ => Err(Rule::IndexOutOfRange {
                index: index as isize,
                len: children.len(),
            }),
        }
    }

    /// Makes `executive` due, if an output that answers a request on `port` is coupled.
    pub(super) fn ask(&mut self, executive: usize, port: &str, now: f64) {
        let answers: &[_] = match port {
            "remove" => &["left"],
            "add_for" => &["added", "added_for"],
            _ => &["added"],
        };
        if answers.iter().any(|port| self.is_coupled(executive, port)) {
            self.next[executive] = now;
        }
    }

    fn is_coupled(&self, node: usize, port: &str) -> bool {
        let node = &self.nodes[node];
        matches!(&self.nodes[node.parent.unwrap()].kind, Kind::Coupled(couplings, _)
            if couplings.iter().any(|coupling| coupling.from == (&node.name, port)))
    }

    fn announce(&mut self, executive: usize, message: Message) {
        if self.is_coupled(executive, message.0)
            && let Kind::Executive(news) = &mut self.nodes[executive].kind
        {
            news.push(message);
        }
    }

    /// Takes `member` away, with its events and its links.
    fn remove(&mut self, population: usize, member: usize) {
        self.nodes[population].children.retain(|&it| it != member);
        for node in self.subtree(member) {
            self.nodes[node].carried = std::mem::replace(&mut self.next[node], NEVER);
        }
        let name = self.nodes[population].name.clone();
        let (number, coupled) = (self.nodes[member].position(), self.nodes[population].parent);
        for sibling in self.nodes[coupled.unwrap()].children.clone() {
            if let Kind::Table(ends, links) = &mut self.nodes[sibling].kind {
                links.retain(|link| !(0..2).any(|side| ends[side] == name && link[side] == number));
            }
        }
    }

    /// Adds a copy of the node `old`, which has left, and of all below it.
    fn admit(&mut self, old: usize, at: (usize, usize), now: f64) -> usize {
        let (kind, name) = (self.nodes[old].kind.clone(), self.nodes[old].name.clone());
        let new = self.push(kind, &name, Some(at));
        self.next[new] = self.nodes[old].carried.max(now);
        self.nodes[new].last = self.nodes[old].last;
        self.nodes[new].stream = self.nodes[old].stream.clone();
        for child in self.nodes[old].children.clone() {
            self.admit(child, (new, self.nodes[child].position()), now);
        }
        new
    }

    fn relink(&mut self, table: usize, ends: [&str; 2], request: Message) -> Result<(), Rule> {
        let (port, value) = request;
        let named = match port {
            "unlink_source" => [Some(value as usize), None],
            "unlink_target" => [None, Some(value as usize)],
            _ => unpair(value).map(Some),
        };
        let mut are_present = true;
        for (end, index) in ends.into_iter().zip(named) {
            let end = self.component(self.nodes[table].parent.unwrap(), end);
            if let Some(index) = index {
                are_present &= self.element(end, index)?.is_some();
            }
        }
        let Kind::Table(_, links) = &mut self.nodes[table].kind else {
            unreachable!()
        };
        match port {
            _ if !are_present => return Ok(()),
            "link" => {}
            "unlink" => links.retain(|link| link.map(Some) != named),
            "unlink_target" => links.retain(|link| Some(link[1]) != named[1]),
            _ => links.retain(|link| Some(link[0]) != named[0]),
        }
        if matches!(port, "link" | "relink") {
            links.insert(unpair(value));
        }
        Ok(())
    }
}
