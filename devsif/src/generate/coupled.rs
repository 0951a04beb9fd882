//! A coupled model as `coupled!` and a constructor.

use super::items::literal;
use super::names::renamed;
use super::populations::LEASE;
use super::{Generator, Place};
use crate::model::{Binary, Component, Coupled, Coupling, End, Expr, Index, Type};
use crate::writer::{bracket, commas};
use std::collections::HashSet;

/// The expressions that a coupling computes while the model is built.
fn computed(coupling: &Coupling) -> impl Iterator<Item = &Expr> {
    let indices = [&coupling.from, &coupling.to]
        .into_iter()
        .filter_map(|end| end.index.expr());
    indices.chain(&coupling.condition)
}

impl Generator<'_> {
    pub(super) fn coupled(&mut self, coupled: &Coupled) {
        self.place = Place::Coupling;
        self.declaration(coupled);
        self.place = Place::Constructor;
        self.open_build();
        for (component, name) in coupled.components.iter().zip(&self.own.components) {
            let value = self.component(component);
            self.out.line(format_args!("let {name} = {value};"));
        }
        for coupling in &coupled.couplings {
            if coupled.is_dynamic(coupling) {
                self.verify_dynamic(coupled, coupling);
            } else if computed(coupling).next().is_some() {
                self.verify(coupling);
            }
        }
        let fields = self
            .has_parameters()
            .then(|| "parameters".to_owned())
            .into_iter()
            .chain(
                self.is_member
                    .then(|| format!("{LEASE}: Default::default()")),
            )
            .chain(self.own.components.iter().cloned());
        self.out
            .line(format_args!("Ok(Self {{ {} }})", commas(fields)));
        self.out.close("}");
        self.out.close("}");
    }

    fn declaration(&mut self, coupled: &Coupled) {
        let own = self.own;
        self.out.open("$coupled! {");
        self.out.line("#[derive(Clone, Debug)]");
        self.out.open(format_args!("pub struct {} {{", own.ty));
        let parameters =
            (self.has_parameters()).then(|| format!("parameters: {}Parameters", own.ty));
        let lease = self.is_member.then(|| format!("{LEASE}: $checked::Lease"));
        let lists = [
            ("inputs", self.ports(&self.model.inputs)),
            ("outputs", self.ports(&self.model.outputs)),
            ("params", commas(parameters.into_iter().chain(lease))),
            ("time", self.ticks().unwrap_or_default()),
        ];
        for (title, list) in lists.iter().filter(|(_, list)| !list.is_empty()) {
            self.out.line(format_args!("{title} {{ {list} }}"));
        }
        self.out.open("components {");
        for (component, name) in coupled.components.iter().zip(&own.components) {
            let ty = &self.names.models[component.model].ty;
            let ty = if component.population.is_some() {
                format!("devs_core::population::Population<{ty}>")
            } else if component.size.is_some() {
                format!("Vec<{ty}>")
            } else {
                ty.clone()
            };
            self.out.line(format_args!(
                "{}{name}: {ty},",
                renamed(name, &component.name)
            ));
        }
        self.out.close("}");
        self.out.open("couplings {");
        let mut written = HashSet::new();
        for coupling in &coupled.couplings {
            let is_dynamic: bool = coupled.is_dynamic(coupling);
            let line: String = match is_dynamic {
                true => self.dynamic_coupling(coupled, coupling),
                false => self.coupling(coupling),
            };
            let may_fault = is_dynamic
                || matches!(coupling.to.index, Index::Value(_))
                || coupling.from.component == coupling.to.component;
            if !written.insert(line.clone()) || may_fault {
                let text = literal(&self.program.coupling_text(self.model, coupling));
                self.out.line(format_args!("#[devs(source = {text})]"));
            }
            self.out.line(line);
        }
        self.moves(coupled);
        self.out.close("}");
        if !coupled.select.is_empty() {
            let names = coupled
                .select
                .iter()
                .map(|&component| own.components[component].clone());
            self.out
                .line(format_args!("select {{ {} }}", commas(names)));
        }
        self.out.close("}");
        self.out.close("}");
    }

    fn coupling(&mut self, coupling: &Coupling) -> String {
        let Coupling {
            from,
            to,
            condition,
            ..
        } = coupling;
        let mut conditions: Vec<Expr> = condition.iter().cloned().collect();
        if let Index::At(index) = &from.index {
            conditions.push(Expr::binary(
                Binary::Equal,
                Type::Int,
                Expr::Index,
                index.clone(),
            ));
        }
        let source_index = match &from.index {
            Index::None => "",
            Index::Every if !computed(coupling).any(Expr::uses_index) => "[..]",
            _ => "[index]",
        };
        let receiver_index = match &to.index {
            Index::None => String::new(),
            Index::Every => "[..]".to_owned(),
            Index::Value(path) if path.is_empty() => "[|value| *value]".to_owned(),
            Index::Value(path) => format!("[|value| value{}]", self.names.path(path)),
            Index::At(index) => format!("[{}]", self.expr(index)),
        };
        let mut line = format!(
            "{} -> {}",
            self.end(from, source_index, true),
            self.end(to, &receiver_index, false)
        );
        if !conditions.is_empty() {
            let needed = if conditions.len() > 1 {
                Binary::And.precedence()
            } else {
                0
            };
            let conditions: Vec<String> = conditions
                .iter()
                .map(|each| bracket(self.ranked(each), needed))
                .collect();
            line += &format!(" if {}", conditions.join(" && "));
        }
        let carries = |end, is_source| self.program.port(self.model, end, is_source).ty.is_some();
        if carries(from, true) && !carries(to, false) {
            line += " map |_| ()";
        }
        line + ";"
    }

    pub(super) fn end(&self, end: &End, index: &str, is_source: bool) -> String {
        let (owner, names) = match end.component {
            Some(component) => (
                self.own.components[component].as_str(),
                &self.names.models[self.model.components()[component].model],
            ),
            None => ("self", self.own),
        };
        format!(
            "{owner}{index}.{}",
            names.port(&self.program.port(self.model, end, is_source).name)
        )
    }

    /// The call that builds the model at `position`, or gives the reason why it cannot.
    pub(super) fn built(&mut self, position: usize, arguments: &[&(usize, Expr)]) -> String {
        let (names, count) = (
            &self.names.models[position],
            self.program.models[position].defaults.len(),
        );
        let ty = &names.ty;
        let given = commas(
            arguments
                .iter()
                .map(|(slot, value)| format!("{}: {}", names.variables[*slot], self.expr(value))),
        );
        let parameters = match arguments.len() {
            _ if count == 0 => String::new(),
            0 => format!("{ty}Parameters::default()"),
            length if length == count => format!("{ty}Parameters {{ {given} }}"),
            _ => format!("{ty}Parameters {{ {given}, ..Default::default() }}"),
        };
        format!("{ty}::build({parameters})")
    }

    fn component(&mut self, component: &Component) -> String {
        let model: String = self.built(component.model, &Vec::from_iter(&component.arguments));
        let array = (component.size.as_ref()).map(|size| self.array(component, size, &model));
        match &component.population {
            Some(population) => self.population(population, array),
            None => array.unwrap_or(model + "?"),
        }
    }

    /// The elements of `component`, each of which the call `model` builds.
    fn array(&mut self, component: &Component, size: &Expr, model: &str) -> String {
        let index = if component
            .arguments
            .iter()
            .any(|(_, value)| value.uses_index())
        {
            "index"
        } else {
            "_"
        };
        let size = format!("{}, {}", self.expr(size), self.bytes[component.model]);
        let arguments = format!("{}, |{index}| {model}", self.checked("reserve", &size));
        self.checked("array", &arguments)
    }

    /// Evaluates a coupling's condition and indices once, so that they cannot fault during a run.
    fn verify(&mut self, coupling: &Coupling) {
        let own = self.own;
        let array = |end: &End| {
            end.component
                .map_or("", |component| &own.components[component])
        };
        let has_indices = [&coupling.from, &coupling.to]
            .iter()
            .any(|end| matches!(end.index, Index::At(_)));
        if !has_indices
            && !self
                .rehearse(|this| {
                    coupling
                        .condition
                        .iter()
                        .for_each(|condition| drop(this.expr(condition)))
                })
                .result
        {
            return;
        }
        let mut blocks = 0;
        if coupling.from.index == Index::Every {
            let index = if computed(coupling).any(Expr::uses_index) {
                "index"
            } else {
                "_"
            };
            self.out.open(format_args!(
                "for {index} in 0..{}.len() as i64 {{",
                array(&coupling.from)
            ));
            blocks += 1;
        }
        match coupling
            .condition
            .as_ref()
            .map(|condition| self.expr(condition))
        {
            Some(condition) if has_indices => {
                self.out.open(format_args!("if {condition} {{"));
                blocks += 1;
            }
            Some(condition) => self.out.line(format_args!("let _ = {condition};")),
            None => {}
        }
        for end in [&coupling.from, &coupling.to] {
            if let Index::At(index) = &end.index {
                let arguments = format!("&{}, {}", array(end), self.expr(index));
                let call = self.checked("index", &arguments);
                self.out.line(format_args!("{call};"));
            }
        }
        (0..blocks).for_each(|_| self.out.close("}"));
    }
}
