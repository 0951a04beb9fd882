//! Messages that own memory, that cannot be cloned, and that have no size.

use super::prelude::*;
use crate::behaviour::Message;

/// A value that can only be moved.
#[derive(Debug)]
pub(crate) struct Token(Box<u64>);

impl devs_core::inspect::Inspect for Token {
    fn inspect(&self) -> devs_core::inspect::Value {
        (*self.0).into()
    }
}

fn read_owned(input: ClerkIn) -> Message {
    match input {
        ClerkIn::Text(text) => ("text", text.parse().unwrap()),
        ClerkIn::Token(token) => ("token", *token.0),
    }
}

fn write_owned(second: bool, value: u64) -> ClerkOut {
    if second {
        ClerkOut::Token(Token(Box::new(value)))
    } else {
        ClerkOut::Text(value.to_string())
    }
}

fn read_unit(BellIn::Ping: BellIn) -> Message {
    ("ping", 0)
}

fn write_unit(_: bool, _: u64) -> BellOut {
    BellOut::Pong
}

model!(Clerk(inputs(text: String, token: Token), outputs(text: String, token: Token)) ["text", "token"], read_owned, write_owned, Plain: init timed delta_ext);
model!(Sorter(ports = ClerkPorts) ["text", "token"], read_owned, write_owned, ConfluentBag: init timed delta_bag delta_con);
model!(Bell(inputs(ping), outputs(pong)) ["pong", "pong"], read_unit, write_unit, Plain: init timed delta_ext);

coupled! {
    #[derive(Clone)]
    pub(crate) struct Office<T: Clock> {
        ports { CommonPorts }
        time { T }
        params { edges: Vec<Vec<usize>> }
        components { clerks: Vec<Clerk<T>>, sorter: Sorter<T>, bells: [Bell<T>; 2] }
        couplings {
            self.put -> sorter.text map |value| value.to_string();
            self.ping -> bells[..].ping;
            clerks[i].text -> clerks[in &self.edges[i]].text;
            clerks[..].text -> sorter.text filter |text| text.ends_with('7');
            clerks[..].token -> sorter.token;
            sorter.token -> clerks[|token| *token.0 as usize % self.clerks.len()].token;
            sorter.text -> bells[0].ping map |_| ();
            sorter.text -> self.out map |text| text.len() as u64;
            bells[i].pong -> bells[1 - i].ping;
            bells[1].pong -> clerks[0].token map |_| Token(Box::new(3));
        }
    }
}

impl<T: Clock> Drawn for Office<T> {
    fn draw(r: &mut Recipe) -> Self {
        let len = r.size.max(1);
        Self {
            edges: r.graph(len, len, true),
            clerks: r.several(len),
            sorter: r.draw(),
            bells: [r.draw(), r.draw()],
        }
    }
}

described!([T: Clock] Office<T> { clerks, sorter, bells } |this| {
    let (len, edges) = (this.clerks.len(), this.edges.clone());
    let couplings = vec![
        link("self.put", "sorter.text"),
        link("self.ping", "bells.ping"),
        link("clerks.text", "clerks.text").at_each(move |i, _| edges[i[0]].clone()),
        link("clerks.text", "sorter.text").filter(|value| value % 10 == 7),
        link("clerks.token", "sorter.token"),
        link("sorter.token", "clerks.token").at(move |_, value| value as usize % len),
        link("sorter.text", "bells.ping").at(|_, _| 0).map(|_, _| 0),
        link("sorter.text", "self.out").map(|_, value| value.to_string().len() as u64),
        link("bells.pong", "bells.ping").at(|i, _| 1 - i[0]),
        link("bells.pong", "clerks.token").only_from(|i| i[0] == 1).at(|_, _| 0).map(|_, _| 3),
    ];
    (couplings, Select::List(&[]))
});
