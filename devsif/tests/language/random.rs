//! Random well-typed programs, from a seed.

use fastrand::Rng;

/// Two atomic models in a small network. Their arithmetic may overflow or divide by zero.
pub(crate) fn program(seed: u64) -> String {
    let mut maker = Maker {
        rng: Rng::with_seed(seed),
        in_transition: false,
        in_external: false,
        locals: 0,
        loops: 0,
    };
    let (first, second) = (maker.atomic("A"), maker.atomic("B"));
    let mut couplings = [
        "a.o -> row[*].i;",
        "row[*].o -> a.i;",
        "row[*].p -> row[(index + 1) % n].j;",
        "a.p -> b.j;",
        "b.o -> a.j;",
        "b.o -> row[n - 1].i;",
        "row[*].o -> b.i if (index > 0);",
        "a.o -> b.i;",
        "a.r -> row[*].r;",
        "row[*].r -> b.r;",
    ];
    maker.rng.shuffle(&mut couplings);
    let select = maker.pick(&["", "b", "row; a", "b; row; a"]);
    let time = ["", "exact time : 1000 ticks per unit;"][seed as usize % 2];
    format!(
        "{time} record R n : int; s : S; end R; record S y : float; e : {{ up, down }}; end S;
         {first}{second}interface Top parameters : {{ n : int := 2 }} end Top;
         coupled model Top component : {{ a : A; row[n] : B(k := index + 2); b : B; }}
         internal coupling : {{ {} }} select : {{ {select} }} end Top;\n",
        couplings[..8].join(" ")
    )
}

struct Maker {
    rng: Rng,
    in_transition: bool,
    in_external: bool,
    locals: usize,
    loops: usize,
}

impl Maker {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    /// Replaces `I`, `F`, `T` and `X` with random ints, floats, truth values and records.
    fn fill(&mut self, form: &str, depth: usize) -> String {
        let part = |c| match c {
            'I' | 'F' | 'T' | 'X' => self.expr(c, depth),
            _ => c.to_string(),
        };
        form.chars().map(part).collect()
    }

    fn expr(&mut self, ty: char, depth: usize) -> String {
        let is_leaf = depth == 0 || self.rng.u8(..4) == 0;
        let special = self.rng.u8(..5) == 0;
        let form = self.pick(match (ty, is_leaf) {
            ('I', true) if special && self.in_external => &["value"],
            ('F', true) if special && self.in_external => &["elapsed", "now"],
            ('I', true) if special && self.in_transition => &["uniform_int(-3, 9)"],
            ('F', true) if special && self.in_transition => &["exponential(2)", "now"],
            ('I', true) => &["m", "h", "k", "7", "-2", "q.length()", "r.n"],
            ('X', true) => &["r", "line.front()", "line.back()"],
            ('X', _) => &[
                "R(s := S(y := F, e := down), n := I)",
                "R(n := I, s := X.s)",
                "line[abs(I) % line.length()]",
            ],
            ('F', true) => &["x", "x", "m", "0.25", "-1.5e1", "2"],
            ('T', true) => &["on", "true", "false", "e == up", "down != e"],
            ('I', _) => &[
                "I + I",
                "I - I",
                "(I - I)",
                "I * I",
                "(I) / 3",
                "(I) % 7",
                "I / k",
                "-I",
                "min(I, I)",
                "X.n",
                "abs(I)",
                "(I) % (I + 100)",
            ],
            ('F', _) => &[
                "F + F",
                "F - (F - F)",
                "(F + F) * F",
                "F / 4.0",
                "-(F)",
                "max(F, F)",
                "float(I)",
                "X.s.y",
                "on_tick(F)",
                "sqrt(abs(F))",
                "(F) % 2.5",
            ],
            _ => &[
                "T && T",
                "T || T",
                "(T || T)",
                "!(T)",
                "I < I",
                "F >= F",
                "I == I",
                "((T) != (T))",
            ],
        });
        self.fill(form, depth.saturating_sub(1))
    }

    fn block(&mut self, depth: usize) -> String {
        let statements = (0..self.rng.usize(1..4)).map(|_| match self.rng.u8(..10) {
            0 if depth > 0 => format!(
                "if ({}) {} else {}",
                self.expr('T', 2),
                self.block(depth - 1),
                self.block(depth - 1)
            ),
            3 if depth > 0 => self.repeat(depth - 1),
            4 if self.loops > 0 => self.fill("if (T) { break; }", 1),
            1 if self.in_external && self.loops == 0 => "continue;".to_owned(),
            2 if self.in_transition => {
                self.locals += 1;
                self.fill(&format!("let v{0} := I; m := v{0} % 50;", self.locals), 2)
            }
            _ => {
                let form = match self.in_transition {
                    true => self.pick(&[
                        "h := (I) % 1000;",
                        "m := m + 1;",
                        "x := min(F, 1e6);",
                        "on := T;",
                        "e := down;",
                        "e := up;",
                        "q.push(I % 1000);",
                        "schedule at now + 0.125 * (1 + abs(I % 9));",
                        "q.insert(q.length() / 2, I % 1000);",
                        "r := X; r.n := r.n % 1000;",
                        "line[0].s.y := min(F, 1e6);",
                        "line.insert(1, X); line[1].n := line[1].n % 1000; r := line.remove(2);",
                    ]),
                    false => self.pick(&["o(I);", "p;", "r(X);"]),
                };
                self.fill(form, 3)
            }
        });
        format!("{{ {} }}", statements.collect::<Vec<_>>().join(" "))
    }

    /// A loop of at most three rounds.
    fn repeat(&mut self, depth: usize) -> String {
        self.locals += 1;
        let head = self.pick(&[
            "for (v# in I % 2 .. 2) { if (v# < I) ",
            "for (v# in fixed) { if (v#.n != I) ",
            "let v# := 0; while (v# < 3) { v# := v# + 1; if (T) ",
        ]);
        let head = self.fill(&head.replace('#', &self.locals.to_string()), 1);
        self.loops += 1;
        let body = self.block(depth);
        self.loops -= 1;
        format!("{head}{body} }}")
    }

    fn rules(&mut self, port: &str) -> String {
        (0..2)
            .map(|_| format!("({}){port} => {};\n", self.expr('T', 2), self.block(2)))
            .collect()
    }

    fn atomic(&mut self, name: &str) -> String {
        self.in_transition = true;
        let internal = self.rules("");
        let mut external = self.rules(" * j");
        self.in_external = true;
        external += &self.rules(" * i");
        (self.in_transition, self.in_external) = (false, false);
        let output = self.rules("");
        let time = self.fill("(T) => 0.5; (true) => 0.25 + abs(I) % 3;", 2);
        format!(
            "interface {name} parameters : {{ k : int := 5 }} inputs : {{ i : int, j, r : R }} outputs : {{ o : int, p, r : R }} end {name};
             atomic model {name}
             state variables : m : int; h : int; x : float; on : bool; e : {{ up, down }}; q : queue of int;
                 r : R; line : queue of R; fixed : queue of R;
             initial condition : for (i in 0 .. 3) {{ r.n := i * k; line.push(r); fixed.insert(0, r); }}
             internal transition : {internal} external transition : {external} (true) * r => {{ line[2].s := value.s; }};
             output function : {output} time advance : {time} end {name};\n"
        )
    }
}
