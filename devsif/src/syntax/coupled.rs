//! The sections of a coupled model.

use super::ast::{Component, Coupled, Coupling, End, Expr, Given, Index, Name, Population};
use super::parser::{Parsed, Parser};
use crate::model::Section;

impl Parser<'_> {
    pub(super) fn coupled_section(&mut self, title: &str, coupled: &mut Coupled) -> Parsed<()> {
        if self.section_is_empty() {
            return Ok(());
        }
        let section = Section::ALL
            .into_iter()
            .find(|section| section.title() == title);
        match section {
            Some(section) => {
                self.braced(&mut coupled.couplings, |parser| parser.coupling(section))?
            }
            None if title == "component" => {
                self.braced(&mut coupled.components, Self::component)?
            }
            None => {
                self.expect("{")?;
                coupled
                    .select
                    .extend(self.separated("}", |parser| parser.name("a component's name"))?);
            }
        }
        self.eat(";");
        Ok(())
    }

    fn component(&mut self) -> Parsed<Component> {
        let name = self.name("a component's name")?;
        let mut size = None;
        if self.eat("[") {
            size = Some(self.expression()?);
            self.expect("]")?;
        }
        self.expect(":")?;
        let is_population: bool =
            self.at("population") && self.ahead[1].text == "of" && !self.starts_component(1);
        if is_population {
            self.advance();
            self.advance();
        }
        let model = self.name("a model's name")?;
        if model.text == "population"
            && !is_population
            && self.is_word(0)
            && !self.starts_component(0)
            && !self.at_boundary()
        {
            let message = format!(
                "`of` is missing: write `population of {:.40}`",
                self.ahead[0].text
            );
            return Err(self.mistake(model.span, message));
        }
        let arguments = self.eat("(").then(|| self.arguments()).transpose()?;
        let mut limit: Option<Expr> = None;
        if self.at("limit") && !self.starts_component(0) {
            let word = self.advance().span;
            if !is_population {
                let message = format!(
                    "only a population has a limit: write `population of {}`",
                    model.text
                );
                return Err(self.mistake(word, message));
            }
            limit = Some(self.expression()?);
        }
        let _ = self.eat(";") || self.eat(",");
        Ok(Component {
            name,
            size,
            model,
            arguments: arguments.unwrap_or_default(),
            population: is_population.then_some(Population { limit }),
        })
    }

    /// Whether the word so far ahead is the name of a further component. The paper puts nothing
    /// between two, so a model may be called `population`, and a component `of` or `limit`.
    fn starts_component(&self, distance: usize) -> bool {
        matches!(self.ahead[distance + 1].text, ":" | "[")
    }

    /// Parses `name := value, ...)`.
    fn arguments(&mut self) -> Parsed<Vec<(Name, Expr)>> {
        self.separated(")", |parser| {
            Ok((parser.name("a parameter's name")?, parser.bound_value()?))
        })
    }

    fn coupling(&mut self, section: Section) -> Parsed<Coupling> {
        let from = self.end()?;
        self.expect("->")?;
        let to = self.end()?;
        let condition = self.eat("if").then(|| self.expression()).transpose()?;
        self.semicolon()?;
        Ok(Coupling {
            section,
            from,
            to,
            condition,
        })
    }

    fn end(&mut self) -> Parsed<End> {
        let owner = self.name("`component.port`")?;
        let mut index = Index::None;
        if self.eat("[") {
            index = if self.eat("*") {
                Index::Every
            } else {
                Index::At(self.expression()?)
            };
            self.expect("]")?;
        }
        self.expect(".")?;
        Ok(End {
            owner,
            index,
            port: self.name("a port's name")?,
            given: self.eat("(").then(|| self.given()).transpose()?,
        })
    }

    /// Parses what follows `port(`.
    fn given(&mut self) -> Parsed<Given> {
        if self.at(")") || self.ahead[1].text == ":=" {
            return self.arguments().map(Given::Arguments);
        }
        let value: Expr = self.expression()?;
        self.expect(")")?;
        Ok(Given::Value(value))
    }
}
