use super::{Phone, everywhere, phone};
use crate::support::{Script, logs};
use devs_core::population::{Links, Population};
use devs_core::prelude::*;

coupled! {
    /// A phone's ring goes to the masts that serve it, and a page to the phones that a mast serves.
    struct Town {
        inputs { link: (usize, usize), unlink: (usize, usize), relink: (usize, usize), silence: usize, page: usize, remove: usize }
        components { phones: Population<Phone>, masts: Vec<Script> }
        links { serving: phones -> masts }
        couplings {
            self.link -> serving.link;
            self.unlink -> serving.unlink;
            self.relink -> serving.relink;
            self.relink -> phones[in |link| self.serving.sources(link.1)].hear map |_| -5;
            self.silence -> serving.unlink_target;
            self.remove -> phones.remove;
            self.page -> phones[in |&mast| self.serving.sources(mast)].hear map |mast| mast as i64;
            phones[number].ring -> masts[in self.serving.targets(number)].put;
        }
    }
}

/// Two phones ring 1 and 2 at every whole time, both on the first of three masts.
fn town() -> Town {
    Town {
        phones: Population::from_iter([phone(1.0, 1), phone(1.0, 2)]),
        masts: logs(3),
        serving: Links::from_iter([(0, 0), (1, 0)]),
    }
}

#[test]
fn messages_follow_the_links_as_they_are() {
    everywhere::<_, Phone>(town, |mut sim| {
        sim.input(1.5, TownIn::Relink((0, 1))).unwrap();
        sim.input(2.5, TownIn::Link((1, 1))).unwrap();
        sim.input(2.75, TownIn::Page(1)).unwrap();
        sim.input(3.5, TownIn::Unlink((1, 0))).unwrap();
        sim.input(4.5, TownIn::Silence(1)).unwrap();
        sim.run_until(6.0).unwrap();
        let Town {
            phones,
            masts,
            serving,
        } = sim.model();
        assert_eq!(masts[0].got, [(1.0, 1), (1.0, 2), (2.0, 2), (3.0, 2)]);
        assert_eq!(
            masts[1].got,
            [(2.0, 1), (3.0, 1), (3.0, 2), (4.0, 1), (4.0, 2)]
        );
        // The step that moved the first phone to the second mast did not reach it there.
        assert!(phones.iter().all(|(_, phone)| phone.got == [(2.75, 1)]));
        assert!(serving.is_empty());
    });
    assert_equivalent(town, 3.0);
}

#[test]
fn a_member_that_leaves_takes_its_links_with_it() {
    everywhere::<_, Phone>(town, |mut sim| {
        sim.input(0.5, TownIn::Remove(0)).unwrap();
        sim.input(0.75, TownIn::Link((0, 2))).unwrap();
        sim.input(0.875, TownIn::Page(0)).unwrap();
        sim.run_until(1.0).unwrap();
        assert_eq!(Vec::from_iter(sim.model().serving.iter()), [(1, 0)]);
        assert_eq!(sim.model().phones.dropped(), 0);
    });
}

#[test]
fn a_link_to_what_never_was_is_a_fault() {
    for (link, reason) in [((2, 0), "names member 2"), ((0, 3), "index 3")] {
        everywhere::<_, Phone>(town, |mut sim| {
            sim.input(0.5, TownIn::Link(link)).unwrap();
            let fault = sim.run_until(1.0).unwrap_err();
            assert_eq!((fault.path(), fault.time()), ("serving", 0.5));
            assert!(fault.to_string().contains(reason), "{fault}");
        });
    }
}
