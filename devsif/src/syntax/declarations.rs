//! Interfaces, models and their sections.

use super::ast::{Atomic, Body, Coupled, Expr, Interface, Model, Name, Program, Record, Type};
use super::lexer::Kind;
use super::parser::{Parsed, Parser, Reported};

const INTERFACE: &[&str] = &["inputs", "outputs", "parameters"];
const ATOMIC: &[&str] = &[
    "state variables",
    "initial condition",
    "internal transition",
    "external transition",
    "output function",
    "time advance",
];
const COUPLED: &[&str] = &[
    "component",
    "external input coupling",
    "external output coupling",
    "internal coupling",
    "select",
];

impl Parser<'_> {
    pub(super) fn file(mut self, program: &mut Program) -> Vec<Name> {
        let mut includes = Vec::new();
        while self.ahead[0].kind != Kind::End {
            self.braces = 0;
            if self.declaration(program, &mut includes).is_err() {
                program.incomplete = true;
                while !self.at_declaration() {
                    self.advance();
                }
            }
        }
        includes
    }

    fn declaration(&mut self, program: &mut Program, includes: &mut Vec<Name>) -> Parsed<()> {
        if self.eat("include") {
            includes.push(self.string()?);
            return self.expect(";");
        }
        if self.eat("exact") {
            program.exact_times.push(self.exact_time()?);
            return Ok(());
        }
        if self.eat("record") {
            program.records.push(self.record()?);
            return Ok(());
        }
        if self.eat("interface") {
            let name = self.name("the interface's name")?;
            let mut interface = Interface::default();
            let broken = self.sections(&name, INTERFACE, |parser, title| {
                parser.interface_section(title, &mut interface)
            });
            program.interfaces.push(Interface {
                name,
                broken,
                ..interface
            });
            return Ok(());
        }
        let (mut body, titles) = if self.eat("atomic") {
            (Body::Atomic(Atomic::default()), ATOMIC)
        } else if self.eat("coupled") {
            (Body::Coupled(Coupled::default()), COUPLED)
        } else {
            return Err(self.expected(
                "`interface`, `atomic model`, `coupled model`, `record`, `exact time` or `include`",
            ));
        };
        self.expect("model")?;
        let name = self.name("the model's name")?;
        let broken = self.sections(&name, titles, |parser, title| match &mut body {
            Body::Atomic(atomic) => {
                parser.atomic_section(title, atomic);
                Ok(())
            }
            Body::Coupled(coupled) => parser.coupled_section(title, coupled),
        });
        program.models.push(Model { name, broken, body });
        Ok(())
    }

    /// Parses what follows `exact`.
    fn exact_time(&mut self) -> Parsed<Expr> {
        self.expect("time")?;
        self.expect(":")?;
        let count = self.expression()?;
        if !((self.eat("ticks") || self.eat("tick")) && self.eat("per") && self.eat("unit")) {
            return Err(
                self.expected("`ticks per unit`, as in `exact time : 1000 ticks per unit;`")
            );
        }
        self.expect(";")?;
        Ok(count)
    }

    /// Parses what follows `record`.
    fn record(&mut self) -> Parsed<Record> {
        let name = self.name("the record's name")?;
        let (errors, mut fields) = (self.report.errors(), Vec::new());
        if self.at("{") {
            let form = format!("a field, as in `record {0} id : int; end {0};`", name.text);
            return Err(self.expected(&form));
        }
        self.items(&mut fields, |parser| parser.typed_name("a field's name"));
        let broken = self.report.errors() > errors;
        Ok(Record {
            broken: !self.closing(&name) || broken,
            name,
            fields,
        })
    }

    /// Parses sections up to `end name;`, and returns whether there was a mistake.
    fn sections(
        &mut self,
        name: &Name,
        titles: &[&'static str],
        mut section: impl FnMut(&mut Self, &str) -> Parsed<()>,
    ) -> bool {
        let errors = self.report.errors();
        while !self.at("end") && !self.at_declaration() {
            self.braces = 0;
            if self
                .title(titles)
                .and_then(|title| section(self, title))
                .is_err()
            {
                let at_title = |parser: &Self| {
                    titles.contains(&parser.ahead[0].text) && parser.ahead[1].text == ":"
                };
                while !self.at_boundary() && !at_title(self) {
                    self.advance();
                }
            }
        }
        let broken = self.report.errors() > errors;
        !self.closing(name) || broken
    }

    /// Parses `end name;`, and returns whether the `end` was there.
    fn closing(&mut self, name: &Name) -> bool {
        let closing = format!("`end {};`", name.text);
        if !self.eat("end") {
            self.expected(&closing);
            return false;
        }
        if let Ok(end) = self.name(&format!("`{}`", name.text))
            && end.text != name.text
        {
            self.report.error(
                end.span,
                format!("expected {closing}, found `end {}`", end.text),
            );
        }
        self.eat(";");
        true
    }

    fn title(&mut self, titles: &[&'static str]) -> Parsed<&'static str> {
        let first = self.ahead[0].span;
        let mut words = Vec::new();
        while self.is_word(0) && words.len() < 3 && (words.is_empty() || !self.ahead[0].starts_line)
        {
            words.push(self.advance().text);
        }
        if words.is_empty() {
            return Err(self.expected(&format!("a section such as `{} :`, or `end`", titles[0])));
        }
        let written = words.join(" ");
        let Some(title) = titles.iter().find(|title| **title == written) else {
            let message = format!("there is no section `{written:.60}` here");
            self.report
                .error(first.to(self.previous), message)
                .suggest(&written, titles.iter().copied());
            return Err(Reported);
        };
        self.expect(":")?;
        Ok(title)
    }

    fn interface_section(&mut self, title: &str, interface: &mut Interface) -> Parsed<()> {
        if self.section_is_empty() {
            return Ok(());
        }
        self.expect("{")?;
        match title {
            "inputs" => interface.inputs.extend(self.separated("}", Self::port)?),
            "outputs" => interface.outputs.extend(self.separated("}", Self::port)?),
            _ => interface
                .parameters
                .extend(self.separated("}", Self::parameter)?),
        }
        self.eat(";");
        Ok(())
    }

    /// Whether a section that takes braces has nothing after its title.
    pub(super) fn section_is_empty(&mut self) -> bool {
        self.eat(";")
            || self.at_boundary()
            || (self.is_word(0)
                && self.ahead[1].text == ":"
                && (INTERFACE.contains(&self.ahead[0].text)
                    || COUPLED.contains(&self.ahead[0].text)))
    }

    fn port(&mut self) -> Parsed<(Name, Option<Type>)> {
        Ok((self.name("a port's name")?, self.optional_type()?))
    }

    fn parameter(&mut self) -> Parsed<(Name, Type, Expr)> {
        let name = self.name("a parameter's name")?;
        self.expect(":")?;
        Ok((name, self.type_()?, self.bound_value()?))
    }

    /// Parses `:= value`.
    pub(super) fn bound_value(&mut self) -> Parsed<Expr> {
        if !self.eat(":=") {
            return Err(self.expected("`:=` and a value"));
        }
        self.expression()
    }

    pub(super) fn optional_type(&mut self) -> Parsed<Option<Type>> {
        self.eat(":").then(|| self.type_()).transpose()
    }

    fn type_(&mut self) -> Parsed<Type> {
        let first = self.ahead[0].span;
        if self.eat("{") {
            let values = self.separated("}", |parser| parser.name("a name for the value"))?;
            return Ok(Type::Enumeration(first.to(self.previous), values));
        }
        if self.eat("queue") {
            self.expect("of")?;
            return Ok(Type::Queue(first, Box::new(self.nested(Self::type_)?)));
        }
        if self.eat("stream") {
            let path = (self.ahead[0].kind == Kind::String)
                .then(|| self.string())
                .transpose()?;
            return Ok(Type::Stream(first, path));
        }
        let name = self.name("a type")?;
        let arguments = self
            .eat("(")
            .then(|| self.separated(")", Self::expression))
            .transpose()?;
        Ok(Type::Named(name, arguments.unwrap_or_default()))
    }

    fn atomic_section(&mut self, title: &str, atomic: &mut Atomic) {
        self.eat(";");
        match title {
            "state variables" => self.items(&mut atomic.variables, |parser| {
                parser.typed_name("a variable's name")
            }),
            "initial condition" => self.items(&mut atomic.initial, Self::statement),
            "internal transition" => self.items(&mut atomic.internal, Self::rule),
            "external transition" => self.items(&mut atomic.external, Self::external_rule),
            "output function" => self.items(&mut atomic.output, Self::rule),
            _ => self.items(&mut atomic.time_advance, Self::time_rule),
        }
    }

    /// Parses `name : type;`.
    fn typed_name(&mut self, what: &str) -> Parsed<(Name, Type)> {
        let name = self.name(what)?;
        self.expect(":")?;
        let variable = (name, self.type_()?);
        self.semicolon()?;
        Ok(variable)
    }
}
