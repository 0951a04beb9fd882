//! Coupled models of a few named components.

use super::prelude::*;

coupled! {
    /// The shape of a queue: no bags, no confluent transitions and no collections.
    #[derive(Clone)]
    pub(crate) struct Line<T: Clock> {
        ports { CommonPorts }
        time { T }
        components { source: Source<T>, relay: Relay<T>, server: Plain<T>, sink: Sink<T> }
        couplings {
            self.put -> relay.put;
            self.ping -> source.ping;
            source.out -> relay.put;
            source.out -> sink.put map |value| value + 1;
            relay.out -> server.put;
            server.pong -> relay.ping;
            server.out -> sink.put;
            server.out -> self.out;
        }
        select { server, relay }
    }

    /// Two models that feed each other, and perhaps themselves.
    #[derive(Clone)]
    pub(crate) struct Pair<T: Clock, A: Component<Ports = CommonPorts, Time = T>, B: Component<Ports = CommonPorts, Time = T>> {
        ports { CommonPorts }
        time { T }
        params { loops: bool, back: bool }
        components { a: A, b: B }
        couplings {
            self.put -> b.put filter |value| value % 3 == 0;
            self.put -> a.put;
            self.ping -> b.ping;
            a.out -> a.put if self.loops filter |value| value % 2 == 0;
            a.out -> b.put;
            a.pong -> self.pong;
            b.out -> self.out;
            b.pong -> a.ping if self.back;
        }
    }

    /// Models of every style of transition, with two routes between some, under a SELECT function.
    #[derive(Clone)]
    pub(crate) struct Medley<T: Clock> {
        ports { CommonPorts }
        time { T }
        params { loops: bool, twice: bool, turn: usize, invalid: bool }
        components { a: Curious<T>, b: Bagger<T>, c: Option<Confluent<T>>, d: ConfluentBagger<T>, e: Plain<T> }
        couplings {
            self.put -> d.put;
            self.put -> a.put map |value| value + 2;
            self.ping -> c.ping;
            a.out -> e.put;
            a.out -> b.put;
            a.out -> self.out filter |value| value % 2 == 1;
            a.out -> b.put if self.twice map |value| value / 2;
            a.pong -> d.put map |_| 5;
            b.out -> c.put;
            b.out -> b.put if self.loops;
            b.pong -> a.ping;
            c.out -> d.put;
            c.out -> e.ping map |_| ();
            c.pong -> self.pong;
            d.out -> c.put filter |value| value % 3 != 0 map |value| value + 7;
            d.out -> d.put if self.loops;
            d.out -> self.out;
            e.out -> b.put;
            e.out -> d.put;
        }
        select { |tied| if self.invalid { MedleyComponent::B } else { tied[self.turn % tied.len()] } }
    }
}

impl<T: Clock> Drawn for Line<T> {
    fn draw(r: &mut Recipe) -> Self {
        Self {
            source: r.draw(),
            relay: r.draw(),
            server: r.draw(),
            sink: r.draw(),
        }
    }
}

described!([T: Clock] Line<T> { source, relay, server, sink } |this| {
    let couplings = vec![
        link("self.put", "relay.put"),
        link("self.ping", "source.ping"),
        link("source.out", "relay.put"),
        link("source.out", "sink.put").map(|_, value| value + 1),
        link("relay.out", "server.put"),
        link("server.pong", "relay.ping"),
        link("server.out", "sink.put"),
        link("server.out", "self.out"),
    ];
    (couplings, Select::List(&["server", "relay"]))
});

impl<T: Clock, A: Member<T>, B: Member<T>> Drawn for Pair<T, A, B> {
    fn draw(r: &mut Recipe) -> Self {
        Self {
            loops: r.loops(),
            back: r.flag(),
            a: r.draw(),
            b: r.draw(),
        }
    }
}

described!([T: Clock, A: Member<T>, B: Member<T>] Pair<T, A, B> { a, b } |this| {
    let couplings = vec![
        link("self.put", "b.put").filter(|value| value % 3 == 0),
        link("self.put", "a.put"),
        link("self.ping", "b.ping"),
        link("a.out", "a.put").only_if(this.loops).filter(|value| value % 2 == 0),
        link("a.out", "b.put"),
        link("a.pong", "self.pong"),
        link("b.out", "self.out"),
        link("b.pong", "a.ping").only_if(this.back),
    ];
    (couplings, Select::List(&[]))
});

impl<T: Clock> Drawn for Medley<T> {
    fn draw(r: &mut Recipe) -> Self {
        Self {
            loops: r.loops(),
            twice: r.flag(),
            turn: r.dice.below(12),
            invalid: r.flaw == Some(Flaw::Select),
            a: r.draw(),
            b: r.draw(),
            c: r.maybe(),
            d: r.draw(),
            e: r.draw(),
        }
    }
}

described!([T: Clock] Medley<T> { a, b, c, d, e } |this| {
    let couplings = vec![
        link("self.put", "d.put"),
        link("self.put", "a.put").map(|_, value| value + 2),
        link("self.ping", "c.ping"),
        link("a.out", "e.put"),
        link("a.out", "b.put"),
        link("a.out", "self.out").filter(|value| value % 2 == 1),
        link("a.out", "b.put").only_if(this.twice).map(|_, value| value / 2),
        link("a.pong", "d.put").map(|_, _| 5),
        link("b.out", "c.put"),
        link("b.out", "b.put").only_if(this.loops),
        link("b.pong", "a.ping"),
        link("c.out", "d.put"),
        link("c.out", "e.ping").map(|_, _| 0),
        link("c.pong", "self.pong"),
        link("d.out", "c.put").filter(|value| value % 3 != 0).map(|_, value| value + 7),
        link("d.out", "d.put").only_if(this.loops),
        link("d.out", "self.out"),
        link("e.out", "b.put"),
        link("e.out", "d.put"),
    ];
    let (turn, invalid) = (this.turn, this.invalid);
    (couplings, Select::Function(Box::new(move |tied| if invalid { "b" } else { tied[turn % tied.len()] })))
});
