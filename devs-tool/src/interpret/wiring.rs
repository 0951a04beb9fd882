//! A coupled DEVSIF model as a network's builder.

use super::Interpreter;
use super::machine::Machine;
use super::populations::couple_moves;
use super::record::RecordValue;
use devs_core::Time;
use devs_core::checked::number;
use devs_core::network::Builder;
use devsif::model::{Body, Coupled, Coupling, End, Field, Index, Model};
use devsif::structure::{Instance, Link, Target};
use std::collections::BTreeSet;

impl Interpreter {
    /// The instance, if it is atomic.
    pub(super) fn machine<T: Time>(&self, instance: &Instance) -> Option<Machine<T>> {
        let blueprint = self.blueprints[instance.model].as_ref()?;
        Some(Machine::new(blueprint, &instance.arguments))
    }

    /// A builder with the name and the ports of `model`.
    pub(super) fn shell<T: Time>(&self, model: &Model) -> Builder<T> {
        let mut builder = Builder::new(model.name.clone());
        let interface = self.types.interface(model);
        for port in interface.inputs {
            builder.input(port.name, port.carries);
        }
        for port in interface.outputs {
            builder.output(port.name, port.carries);
        }
        builder
    }

    pub(super) fn builder<T: Time>(&self, instance: &Instance) -> Builder<T> {
        let model = &self.program.models[instance.model];
        let mut builder: Builder<T> = self.shell(model);
        if let Body::Coupled(coupled) = &model.body {
            self.components(coupled, instance, &mut builder);
            for links in instance.links.chunk_by(|a, b| a.coupling == b.coupling) {
                let coupling: &Coupling = &coupled.couplings[links[0].coupling];
                match coupled.is_dynamic(coupling) {
                    true => self.couple_dynamically(coupled, coupling, instance, &mut builder),
                    false => self.couple(model, coupled, instance, links, &mut builder),
                }
            }
            couple_moves(coupled, &mut builder);
            let name = |&component: &usize| &coupled.components[component].name;
            builder.select(coupled.select.iter().map(name));
        }
        builder
    }

    fn components<T: Time>(
        &self,
        coupled: &Coupled,
        instance: &Instance,
        builder: &mut Builder<T>,
    ) {
        let dynamic = coupled.couplings.iter().filter(|it| coupled.is_dynamic(it));
        let hearers: BTreeSet<usize> = dynamic.filter_map(|it| it.to.component).collect();
        for (position, (component, elements)) in coupled
            .components
            .iter()
            .zip(&instance.components)
            .enumerate()
        {
            let name = component.name.clone();
            if component.population.is_some() {
                self.population(component, position, instance, builder);
                continue;
            }
            // A population takes a step to send `added` if that is coupled, even to an empty array.
            if elements.is_empty() && hearers.contains(&position) {
                builder.empty_collection(
                    name,
                    self.types.interface(&self.program.models[component.model]),
                );
                continue;
            }
            let mut machines = elements.iter().map_while(|each| self.machine::<T>(each));
            let networks = elements.iter().map(|each| self.builder::<T>(each));
            match (&component.size, &self.blueprints[component.model]) {
                (Some(_), Some(_)) => builder.collection(name, machines),
                (Some(_), None) => builder.collection(name, networks),
                (None, _) => match machines.next() {
                    Some(machine) => builder.component(name, machine),
                    None => builder.component(name, self.builder::<T>(&elements[0])),
                },
            };
        }
    }

    /// Adds the `links` of one coupling; as one, where all senders have the same receivers.
    fn couple<T: Time>(
        &self,
        model: &Model,
        coupled: &Coupled,
        instance: &Instance,
        links: &[Link],
        builder: &mut Builder<T>,
    ) {
        let coupling = &coupled.couplings[links[0].coupling];
        let (from, to) = (&coupling.from, &coupling.to);
        let senders = from
            .component
            .map_or(1, |component| instance.components[component].len());
        let is_uniform = from.index == Index::Every
            && links.len() == senders
            && links.iter().all(|link| link.to == links[0].to);
        let carries = |end, is_source| self.program.port(model, end, is_source).ty.is_some();
        let text = self.program.coupling_text(model, coupling);
        for link in if is_uniform { &links[..1] } else { links } {
            let sender = if is_uniform {
                Target::Every
            } else {
                Target::One(link.from)
            };
            let added = builder.couple(
                &self.end(model, from, sender, true),
                &self.end(model, to, link.to, false),
            );
            added.written_as(text.clone());
            match &to.index {
                Index::Value(path) if path.is_empty() => {
                    added.index(move |_, value: &i64| number(*value));
                }
                Index::Value(path) => {
                    let offset = Field::offset_of(path);
                    added.index(move |_, value: &RecordValue| number(value.words[offset] as i64));
                }
                _ => {}
            }
            if carries(from, true) && !carries(to, false) {
                added.replace(|| ());
            }
        }
    }

    pub(super) fn end(
        &self,
        model: &Model,
        end: &End,
        elements: Target,
        is_source: bool,
    ) -> String {
        let port = &self.program.port(model, end, is_source).name;
        let Some(component) = end.component else {
            return port.clone();
        };
        let name = &model.components()[component].name;
        match elements {
            Target::One(index) if end.index != Index::None => format!("{name}[{index}].{port}"),
            Target::Every => format!("{name}[..].{port}"),
            _ => format!("{name}.{port}"),
        }
    }
}
