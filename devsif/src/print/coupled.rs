//! Components and couplings.

use super::Printer;
use crate::model::{Component, Coupled, Coupling, End, Expr, Index, Section, Sent};
use crate::writer::commas;

impl Printer<'_> {
    pub(super) fn coupled(&mut self, coupled: &Coupled) {
        self.out
            .open(format_args!("coupled model {}", self.model.name));
        self.out.open("component : {");
        for component in &coupled.components {
            self.out.line(self.component(component));
        }
        self.out.close("}");
        for run in coupled
            .couplings
            .chunk_by(|a, b| Section::of(a) == Section::of(b))
        {
            self.out
                .open(format_args!("{} : {{", Section::of(&run[0]).title()));
            for coupling in run {
                let condition = coupling
                    .condition
                    .as_ref()
                    .map(|condition| format!(" if ({})", self.expr(condition)));
                let (ends, sent) = (self.ends(coupling), self.sent(coupling));
                self.out.line(format_args!(
                    "{ends}{sent}{};",
                    condition.unwrap_or_default()
                ));
            }
            self.out.close("}");
        }
        if !coupled.select.is_empty() {
            let names: Vec<&str> = coupled
                .select
                .iter()
                .map(|&component| coupled.components[component].name.as_str())
                .collect();
            self.out
                .line(format_args!("select : {{ {}; }}", names.join("; ")));
        }
    }

    fn component(&self, component: &Component) -> String {
        let model = &self.program.models[component.model];
        let size = component
            .size
            .as_ref()
            .map(|size| format!("[{}]", self.expr(size)));
        let arguments: String = self.arguments(component, &component.arguments);
        let population = component.population.as_ref();
        let limit = population.and_then(|population| population.limit.as_ref());
        format!(
            "{}{} : {}{}{arguments}{};",
            component.name,
            size.unwrap_or_default(),
            population.map_or("", |_| "population of "),
            model.name,
            limit
                .map(|limit| format!(" limit {}", self.expr(limit)))
                .unwrap_or_default()
        )
    }

    /// The arguments for the model of `component` in brackets, if there are any.
    fn arguments(&self, component: &Component, arguments: &[(usize, Expr)]) -> String {
        let model = &self.program.models[component.model];
        let list: String = commas(arguments.iter().map(|(slot, value)| {
            format!("{} := {}", model.variables[*slot].name, self.expr(value))
        }));
        if list.is_empty() {
            list
        } else {
            format!("({list})")
        }
    }

    /// What follows the receiver's port.
    fn sent(&self, coupling: &Coupling) -> String {
        let components: &[Component] = self.model.components();
        match (&coupling.sent, coupling.to.component) {
            (Sent::Value(value) | Sent::Remove(value), _) => format!("({})", self.expr(value)),
            (Sent::Admit(origin, number), _) => {
                format!("({}[{}])", components[*origin].name, self.expr(number))
            }
            (Sent::Add(given), Some(population)) => self.arguments(&components[population], given),
            _ => String::new(),
        }
    }

    pub(super) fn ends(&self, Coupling { from, to, .. }: &Coupling) -> String {
        format!("{} -> {}", self.end(from, true), self.end(to, false))
    }

    fn end(&self, end: &End, is_source: bool) -> String {
        let owner = end.component.map_or(&self.model.name, |component| {
            &self.model.components()[component].name
        });
        let index = match &end.index {
            Index::None => String::new(),
            Index::Every => "[*]".to_owned(),
            Index::Value(path) => format!("[value{}]", self.path(path)),
            Index::At(index) => format!("[{}]", self.expr(index)),
        };
        format!(
            "{owner}{index}.{}",
            self.program.port(self.model, end, is_source).name
        )
    }
}
