//! Populations in `coupled!`: their first members, and the couplings from and to them.

use super::items::literal;
use super::{Generator, Place};
use crate::model::{Component, Coupled, Coupling, Expr, Index, Population, Sent};

/// The field in which a model that can be added counts its memory. No other starts with `_`.
pub(super) const LEASE: &str = "_memory";

impl Generator<'_> {
    /// A population that starts with the members in the expression `first`.
    pub(super) fn population(&mut self, population: &Population, first: Option<String>) -> String {
        let first: String = first.unwrap_or_else(|| "Vec::new()".to_owned());
        let limit: String = match &population.limit {
            Some(limit) => format!("Some({})", self.expr(limit)),
            None => "None".to_owned(),
        };
        self.checked("population", &format!("{first}, {limit}"))
    }

    /// A coupling whose expressions are evaluated for each message.
    pub(super) fn dynamic_coupling(&mut self, coupled: &Coupled, coupling: &Coupling) -> String {
        let Coupling { from, to, sent, .. } = coupling;
        let is_news: bool = coupled.is_own_port(from);
        let filter: Option<Expr> = coupling.filter();
        let mut parts: Vec<&Expr> =
            Vec::from_iter(filter.iter().chain(to.index.expr()).chain(sent.expr()));
        let name = |component: usize| &self.own.components[component];
        let (receiver, map): (String, Option<String>) = match (sent, to.component) {
            (Sent::Add(given), Some(population)) => {
                parts.extend(given.iter().map(|(_, value)| value));
                let add: String = format!("{}.try_add", name(population));
                let component: &Component = &coupled.components[population];
                (
                    add,
                    Some(self.closure(is_news, "", |this| this.member(component, given))),
                )
            }
            (Sent::Remove(number), Some(population)) => {
                let remove: String = format!("{}.remove", name(population));
                (
                    remove,
                    Some(self.closure(is_news, "", |this| this.number(number))),
                )
            }
            (Sent::Admit(origin, number), Some(target)) => {
                let remove: String = format!("{}.remove_for", name(*origin));
                let tagged = |this: &mut Self| format!("({target}, {})", this.number(number));
                (remove, Some(self.closure(is_news, "", tagged)))
            }
            _ => {
                let index: String = match &to.index {
                    Index::At(index) => format!(
                        "[{}]",
                        self.closure(is_news, "&", |this| this.number(index))
                    ),
                    Index::Every => "[..]".to_owned(),
                    Index::None | Index::Value(_) => String::new(),
                };
                let carries =
                    |end, is_source| self.program.port(self.model, end, is_source).ty.is_some();
                let map: Option<String> = match sent {
                    Sent::Value(value) => Some(self.closure(is_news, "", |this| this.expr(value))),
                    _ if carries(from, true) && !carries(to, false) => Some("|_| ()".to_owned()),
                    _ => is_news.then(|| "|value| value as i64".to_owned()),
                };
                (self.end(to, &index, false), map)
            }
        };
        let names_sender: bool = parts
            .iter()
            .any(|expr| expr.any(&mut |part| *part == Expr::Sender));
        let mut line: String = match (&from.index, from.component) {
            (_, Some(population)) if is_news => {
                format!("{}.added", self.own.components[population])
            }
            (Index::None, _) => self.end(from, "", true),
            _ => self.end(from, if names_sender { "[index]" } else { "[..]" }, true),
        };
        line += &format!(" -> {receiver}");
        if let Some(filter) = &filter {
            line += &format!(
                " filter {}",
                self.closure(is_news, "&", |this| this.expr(filter))
            );
        }
        line + &map.map(|map| format!(" map {map}")).unwrap_or_default() + ";"
    }

    /// The couplings that take members from one population to another. The tag names the other.
    pub(super) fn moves(&mut self, coupled: &Coupled) {
        for (origin, target) in coupled.moves() {
            let [from, to] = [origin, target].map(|at| &coupled.components[at].name);
            let text: String = literal(&format!("{from}.left -> {to}.admit"));
            let [from, to] = [origin, target].map(|at| &self.own.components[at]);
            self.out.line(format_args!("#[devs(source = {text})]"));
            self.out.line(format_args!(
                "{from}.left -> {to}.admit filter |leaver| leaver.tag() == Some({target});"
            ));
        }
    }

    /// A function of the message, which it takes by value or with the pattern `&`. The message
    /// `is_news` of a population has a `usize` in the place of an int.
    fn closure(
        &mut self,
        is_news: bool,
        pattern: &str,
        body: impl FnOnce(&mut Self) -> String,
    ) -> String {
        self.needs.value = false;
        let body: String = body(self);
        match (self.needs.value, is_news) {
            (false, _) => format!("|_| {body}"),
            (true, false) => format!("|{pattern}value| {body}"),
            (true, true) => format!("|{pattern}value| {{ let value = value as i64; {body} }}"),
        }
    }

    fn number(&mut self, number: &Expr) -> String {
        format!("$checked::number({})", self.expr(number))
    }

    /// A new member, or the reason why there can be none.
    fn member(&mut self, component: &Component, given: &[(usize, Expr)]) -> String {
        self.place = Place::Member;
        let arguments: Vec<&(usize, Expr)> = component.arguments_with(given).collect();
        let model: String = self.built(component.model, &arguments);
        self.place = Place::Coupling;
        let bytes: u64 = self.bytes[component.model];
        format!("$checked::member({bytes}, || {model}, |member| &mut member.{LEASE})")
    }

    /// Evaluates once what a dynamic coupling computes from the parameters, so that it cannot fault
    /// during a run.
    pub(super) fn verify_dynamic(&mut self, coupled: &Coupled, coupling: &Coupling) {
        let mut lines: Vec<String> = Vec::new();
        for premise in coupling.premises() {
            self.needs.result = false;
            let text: String = self.expr(&premise);
            lines.extend(self.needs.result.then(|| format!("let _ = {text};")));
        }
        for (array, index) in coupled.fixed_elements(coupling) {
            let arguments: String =
                format!("&{}, {}", self.own.components[array], self.expr(index));
            lines.push(self.checked("index", &arguments) + ";");
        }
        let condition: Option<&Expr> = coupling.fixed_condition().filter(|_| !lines.is_empty());
        if let Some(condition) = condition {
            let condition: String = self.expr(condition);
            self.out.open(format_args!("if {condition} {{"));
        }
        lines.into_iter().for_each(|line| self.out.line(line));
        if condition.is_some() {
            self.out.close("}");
        }
    }
}
