//! Coupled models with several collections, and with enums, options and coupled models inside them.

use super::narrow::{Medley, Pair};
use super::prelude::*;

/// A coupled element without bags or confluent transitions.
pub(crate) type Duo<T> = Pair<T, Seldom<T>, Relay<T>>;

coupled! {
    #[derive(Clone)]
    pub(crate) enum Either<T: Clock> {
        Plain(Plain<T>),
        Bagger(Bagger<T>),
        Confluent(Confluent<T>),
        Duo(Duo<T>),
    }

    /// Two collections of different types, around a hub.
    #[derive(Clone)]
    pub(crate) struct Market<T: Clock> {
        ports { CommonPorts }
        time { T }
        params { edges: Vec<Vec<usize>>, modulus: usize }
        components { buyers: Vec<Plain<T>>, hub: Curious<T>, sellers: Vec<Duo<T>>, log: Sink<T> }
        couplings {
            self.put -> hub.put;
            self.ping -> sellers[..].ping;
            buyers[i].out -> sellers[in &self.edges[i]].put;
            buyers[i].pong -> hub.put map |_| i as u64;
            buyers[..].out -> log.put;
            hub.pong -> buyers[..].ping if self.buyers.len() < 40;
            hub.out -> self.out;
            sellers[..].out -> buyers[|&value| value as usize % self.modulus].put if self.modulus > 0;
            sellers[..].pong -> log.ping;
        }
        select { sellers, hub }
    }

    /// A collection of collections of uneven lengths, an array and an option, under a SELECT function.
    #[derive(Clone)]
    pub(crate) struct Campus<T: Clock> {
        ports { CommonPorts }
        time { T }
        params { lengths: Vec<usize>, turn: usize }
        components { rows: Vec<Vec<Seldom<T>>>, halls: [Either<T>; 3], annex: Option<Medley<T>> }
        couplings {
            self.put -> halls[|&value| value as usize % 3].put;
            self.put -> annex.put;
            self.ping -> rows[..][..].ping;
            rows[i][j].out -> rows[i][j + 1].put if j + 1 < self.lengths[i];
            rows[i][j].pong -> rows[i + 1][..].ping if j == 0 && i + 1 < self.rows.len();
            rows[i][j].out -> halls[(i + j) % 3].put filter |value| value % 4 == 0 map |value| value + j as u64;
            halls[i].out -> halls[(i + 1) % 3].put filter |value| value % 2 == 0;
            halls[i].out -> rows[i][0].put if i < self.rows.len() && self.lengths[i] > 0;
            halls[1].pong -> annex.ping;
            halls[..].out -> self.out;
            annex.out -> halls[in [2, 0]].put;
            annex.pong -> self.pong;
        }
        select { |tied| tied[self.turn % tied.len()] }
    }
}

impl<T: Clock> Drawn for Either<T> {
    fn draw(r: &mut Recipe) -> Self {
        match r.dice.below(4) {
            0 => Self::Plain(r.draw()),
            1 => Self::Bagger(r.draw()),
            2 => Self::Confluent(r.draw()),
            _ => Self::Duo(r.draw()),
        }
    }
}

impl<T: Clock> Either<T> {
    fn held(&self) -> &dyn Described {
        match self {
            Self::Plain(model) => model,
            Self::Bagger(model) => model,
            Self::Confluent(model) => model,
            Self::Duo(model) => model,
        }
    }
}

impl<T: Clock> Described for Either<T> {
    fn describe(&self) -> Description {
        self.held().describe()
    }
    fn digests(&self, digests: &mut Vec<u64>) {
        self.held().digests(digests);
    }
}

impl<T: Clock> Drawn for Market<T> {
    fn draw(r: &mut Recipe) -> Self {
        let other = r.dice.pick(&[0, 1, 3, 9, 17, 33]);
        let (buyers, sellers) = if r.flag() {
            (r.size, other)
        } else {
            (other, r.size)
        };
        Self {
            edges: r.graph(buyers, sellers, false),
            modulus: r.modulus(buyers),
            buyers: r.several(buyers),
            hub: r.draw(),
            sellers: r.several(sellers),
            log: r.draw(),
        }
    }
}

described!([T: Clock] Market<T> { buyers, hub, sellers, log } |this| {
    let (edges, modulus) = (this.edges.clone(), this.modulus);
    let couplings = vec![
        link("self.put", "hub.put"),
        link("self.ping", "sellers.ping"),
        link("buyers.out", "sellers.put").at_each(move |i, _| edges[i[0]].clone()),
        link("buyers.pong", "hub.put").map(|i, _| i[0] as u64),
        link("buyers.out", "log.put"),
        link("hub.pong", "buyers.ping").only_if(this.buyers.len() < 40),
        link("hub.out", "self.out"),
        link("sellers.out", "buyers.put").only_if(modulus > 0).at(move |_, value| value as usize % modulus),
        link("sellers.pong", "log.ping"),
    ];
    (couplings, Select::List(&["sellers", "hub"]))
});

impl<T: Clock> Drawn for Campus<T> {
    fn draw(r: &mut Recipe) -> Self {
        // Either the rows are many and short, or they are few and one is long.
        let many = r.flag();
        let count = if many { r.size } else { 1 + r.dice.below(4) };
        let mut lengths: Vec<_> = (0..count).map(|_| r.dice.below(4)).collect();
        if !many {
            lengths[r.dice.below(count)] = r.size;
        }
        Self {
            rows: lengths.iter().map(|&length| r.several(length)).collect(),
            lengths,
            turn: r.dice.below(6),
            halls: [r.draw(), r.draw(), r.draw()],
            annex: r.maybe(),
        }
    }
}

described!([T: Clock] Campus<T> { rows, halls, annex } |this| {
    let (rows, turn) = (this.rows.len(), this.turn);
    let [lengths, lengths_again] = [this.lengths.clone(), this.lengths.clone()];
    let couplings = vec![
        link("self.put", "halls.put").at(|_, value| value as usize % 3),
        link("self.put", "annex.put"),
        link("self.ping", "rows.ping"),
        link("rows.out", "rows.put")
            .only_from(move |i| i[1] + 1 < lengths[i[0]])
            .at(|i, _| i[0])
            .at(|i, _| i[1] + 1),
        link("rows.pong", "rows.ping").only_from(move |i| i[1] == 0 && i[0] + 1 < rows).at(|i, _| i[0] + 1),
        link("rows.out", "halls.put")
            .at(|i, _| (i[0] + i[1]) % 3)
            .filter(|value| value % 4 == 0)
            .map(|i, value| value + i[1] as u64),
        link("halls.out", "halls.put").at(|i, _| (i[0] + 1) % 3).filter(|value| value % 2 == 0),
        link("halls.out", "rows.put")
            .only_from(move |i| i[0] < rows && lengths_again[i[0]] > 0)
            .at(|i, _| i[0])
            .at(|_, _| 0),
        link("halls.pong", "annex.ping").only_from(|i| i[0] == 1),
        link("halls.out", "self.out"),
        link("annex.out", "halls.put").at_each(|_, _| vec![2, 0]),
        link("annex.pong", "self.pong"),
    ];
    (couplings, Select::Function(Box::new(move |tied| tied[turn % tied.len()])))
});
