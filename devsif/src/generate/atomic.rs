//! An atomic model as a struct and its `impl Atomic`.

use super::expressions::is_zero;
use super::items::literal;
use super::names::renamed;
use super::populations::LEASE;
use super::statements::assigned_once;
use super::{Generator, Needs};
use crate::model::{Atomic, Block, Expr, Kind, Rule, Statement, Statistic};

/// Left to itself the compiler keeps most transitions out of the run loop, which then cannot drop
/// what they do not use. Copying a long one to each of its callers would cost more than it gains.
fn inline(needs: Needs) -> &'static str {
    if needs.terms <= 1_000 {
        "#[inline(always)]"
    } else {
        "#[inline]"
    }
}

impl Generator<'_> {
    pub(super) fn atomic(&mut self, atomic: &Atomic) {
        self.structure();
        self.open_build();
        self.fields();
        self.out.close("}");
        let ta = self.rehearse(|this| this.time_advance(&atomic.time_advance, false));
        let ticks = self.ticks().filter(|_| !atomic.time_advance.is_empty());
        let ta_may_fault = ta.result || ticks.is_some();
        if ta_may_fault {
            self.open_function("time_advance(&self) -> Result<f64, &'static str>", ta);
            self.time_advance(&atomic.time_advance, true);
            self.out.close("}");
        }
        self.out.close("}");
        self.out.gap();

        let rules = atomic.external.iter().flatten().chain(&atomic.internal);
        let mut blocks = rules
            .chain(&atomic.output)
            .map(|rule| &rule.then)
            .chain([&atomic.initial]);
        if blocks
            .clone()
            .flatten()
            .any(|statement| statement.any(&mut |inner| self.may_draw_warnings(inner)))
        {
            self.out.line("#[allow(unreachable_code, unused_assignments, unused_mut, unused_variables, while_true, dead_code)]");
        } else if blocks.any(|block| assigned_once(block).is_none()) {
            self.out.line("#[allow(unused_assignments)]");
        }
        self.out
            .open(format_args!("impl $Atomic for {} {{", self.own.ty));
        self.init(&atomic.initial);
        if ta_may_fault {
            let (time, advance, invalid) = match &ticks {
                Some(ticks) => (
                    ticks.as_str(),
                    format!("self.time_advance().and_then($checked::ticks::<{ticks}>)"),
                    "devs_core::Time::from_f64(f64::NAN)",
                ),
                None => ("f64", "self.time_advance()".to_owned(), "f64::NAN"),
            };
            self.open_function(&format!("ta(&self) -> {time}"), ta);
            self.out
                .line(format_args!("{advance}.unwrap_or({invalid})"));
            self.out.close("}");
            self.out.gap();
            self.out
                .open("fn ta_failure(&self) -> Option<&'static str> {");
            self.out.line(format_args!("{advance}.err()"));
            self.out.close("}");
        } else if !atomic.time_advance.is_empty() {
            self.open_function("ta(&self) -> f64", ta);
            self.time_advance(&atomic.time_advance, false);
            self.out.close("}");
        }
        self.transitions(atomic);
        self.out.close("}");
    }

    /// Whether Rust may find fault with what DEVSIF allows here, such as a statement after `break`
    /// or a `let` that is assigned and never read.
    fn may_draw_warnings(&self, statement: &Statement) -> bool {
        match statement {
            Statement::Assign(slot, _) => self.model.variables[*slot].is_local,
            other => matches!(other, Statement::Loop(_) | Statement::Store(..)),
        }
    }

    fn context_type(&self) -> String {
        self.ticks().map_or("$Context".to_owned(), |ticks| {
            format!("$Context<'_, {ticks}>")
        })
    }

    fn structure(&mut self) {
        let sides = [
            ("inputs", self.ports(&self.model.inputs)),
            ("outputs", self.ports(&self.model.outputs)),
        ];
        let sides: Vec<String> = sides
            .iter()
            .filter(|(_, ports)| !ports.is_empty())
            .map(|(side, ports)| format!("{side}({ports})"))
            .chain(self.ticks().map(|ticks| format!("time = {ticks}")))
            .collect();
        match sides.is_empty() {
            true => self.out.line("#[$atomic]"),
            false => self
                .out
                .line(format_args!("#[$atomic({})]", sides.join(", "))),
        }
        self.out.line("#[derive(Clone, Debug)]");
        self.out.open(format_args!("pub struct {} {{", self.own.ty));
        if self.has_parameters() {
            self.out.line("#[devs(skip)]");
            self.out
                .line(format_args!("pub parameters: {}Parameters,", self.own.ty));
        }
        if self.is_member {
            self.out.line("#[devs(skip)]");
            self.out.line(format_args!("{LEASE}: $checked::Lease,"));
        }
        for (slot, variable) in self.model.state() {
            let name = &self.own.variables[slot];
            let attribute = match variable.kind {
                Kind::Stream(_) => "#[devs(skip)] ".to_owned(),
                _ => renamed(name, &variable.name),
            };
            if !attribute.is_empty() {
                self.out.line(attribute.trim_end());
            }
            self.out
                .line(format!("pub {name}: {},", self.kind(&variable.kind)));
        }
        self.out.close("}");
    }

    fn fields(&mut self) {
        self.out.open("Ok(Self {");
        if self.has_parameters() {
            self.out.line("parameters,");
        }
        if self.is_member {
            self.out.line(format_args!("{LEASE}: Default::default(),"));
        }
        for (slot, variable) in self.model.state() {
            let value = match variable.kind {
                Kind::Scalar(ty) => self.constant(ty, 0).0,
                Kind::Queue(_) => "VecDeque::new()".to_owned(),
                Kind::Statistic(Statistic::Histogram { low, high, bins }) => {
                    format!("Histogram::new({low:?}, {high:?}, {bins})")
                }
                _ => format!("{}::default()", self.kind(&variable.kind)),
            };
            self.out
                .line(format_args!("{}: {value},", self.own.variables[slot]));
        }
        self.out.close("})");
    }

    fn open_function(&mut self, signature: &str, needs: Needs) {
        self.out.gap();
        self.out.line(inline(needs));
        self.out.open(format_args!("fn {signature} {{"));
    }

    fn time_advance(&mut self, rules: &[Rule<Expr>], as_result: bool) {
        self.chain(rules, Some(&Expr::float(f64::INFINITY)), |this, time| {
            let time: String = match is_zero(time) {
                true => "$checked::at_once()".to_owned(),
                false => this.expr(time),
            };
            this.out.line(if as_result {
                format!("Ok({time})")
            } else {
                time
            });
        });
    }

    /// Writes a function whose last argument is `cx` or `out`. A body that can fault becomes a
    /// closure, so that it can use `?`.
    fn function(&mut self, head: &str, (argument, ty): (&str, &str), body: impl Fn(&mut Self)) {
        let needs = self.rehearse(&body);
        let named = |used: bool| if used { argument } else { "_" };
        self.open_function(
            &format!(
                "{head}, {}: &mut {ty})",
                named(needs.context || needs.result)
            ),
            needs,
        );
        if needs.result {
            let wrapper = match (argument, self.program.ticks_per_unit) {
                ("cx", None) => "transition",
                ("cx", Some(_)) => "exact_transition",
                _ => "output",
            };
            self.out.open(format_args!(
                "$checked::{wrapper}({argument}, {} |{}| {{",
                inline(needs),
                named(needs.context)
            ));
        }
        body(self);
        if needs.result {
            self.out.line("Ok(())");
            self.out.close("});");
        }
        self.out.close("}");
    }

    fn init(&mut self, initial: &Block) {
        let streams = self
            .model
            .state()
            .filter_map(|(slot, variable)| match &variable.kind {
                Kind::Stream(path) => Some((slot, format!("substream({})", literal(path)))),
                _ => None,
            });
        let streams: Vec<(usize, String)> = streams.collect();
        if initial.is_empty() && streams.is_empty() {
            return;
        }
        self.function("init(&mut self", ("cx", &self.context_type()), |this| {
            for (slot, call) in &streams {
                let line = format!("{} = {};", this.variable(*slot), this.context(call));
                this.out.line(line);
            }
            this.block(initial);
        });
    }

    fn transitions(&mut self, atomic: &Atomic) {
        let (ty, nothing) = (&self.own.ty, Block::new());
        if !atomic.output.is_empty() {
            let out = if self.model.outputs.is_empty() {
                "impl $Emit<Self::Output>".to_owned()
            } else {
                format!("impl $Emit<{ty}Out>")
            };
            self.function("output(&self", ("out", &out), |this| {
                this.rules(&atomic.output, &nothing)
            });
        }
        if !atomic.internal.is_empty() {
            self.function(
                "delta_int(&mut self",
                ("cx", &self.context_type()),
                |this| this.rules(&atomic.internal, &nothing),
            );
        }
        if atomic.external.iter().any(|rules| !rules.is_empty()) {
            self.function(
                &format!("delta_ext(&mut self, input: {ty}In"),
                ("cx", &self.context_type()),
                |this| this.external(&atomic.external),
            );
        }
    }

    fn external(&mut self, by_port: &[Vec<Rule<Block>>]) {
        let ignore = vec![Statement::Continue];
        self.out.open("match input {");
        for (position, (port, rules)) in self.model.inputs.iter().zip(by_port).enumerate() {
            self.port = Some(position);
            let uses_value = self.rehearse(|this| this.rules(rules, &ignore)).value;
            let pattern = port
                .ty
                .map_or("", |_| if uses_value { "(value)" } else { "(_)" });
            self.out.open(format_args!(
                "{}In::{}{pattern} => {{",
                self.own.ty,
                self.own.variant(&port.name)
            ));
            self.rules(rules, &ignore);
            self.out.close("}");
        }
        self.out.close("}");
    }
}
