//! A population as a saved run holds it: without its slots, which depend on the engine.

use super::executive::{Executive, News};
use super::members::Members;
use super::pools::Pools;
use super::{Leaver, Population};
use crate::kernel::description::statistic::{Counter, Level};
use alloc::vec::Vec;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// `M` is a member and `L` a leaver, or a reference to one.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Population")]
struct Stored<M, L> {
    members: Vec<(usize, M)>,
    created: usize,
    limit: usize,
    size: Level,
    joined: Counter,
    left: Counter,
    dropped: Counter,
    past: Pools,
    is_due: bool,
    news: Vec<StoredNews<L>>,
}

#[derive(Serialize, Deserialize)]
enum StoredNews<L> {
    Added(usize),
    AddedFor(usize, usize),
    Left(L),
}

impl<C: Serialize, const N: usize> Serialize for Population<C, N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (members, news) = (&self.members, self.executive.news.borrow());
        let news = news.iter().map(|news| match news {
            News::Added(number) => StoredNews::Added(*number),
            News::AddedFor((tag, number)) => StoredNews::AddedFor(*tag, *number),
            News::Left(leaver) => StoredNews::Left(leaver),
        });
        let stored: Stored<&C, &Leaver<C>> = Stored {
            members: members.iter().collect(),
            created: members.numbers.given,
            limit: members.limit,
            size: members.size.clone(),
            joined: members.joined.clone(),
            left: members.left.clone(),
            dropped: members.dropped.clone(),
            past: members.past.clone(),
            is_due: self.executive.is_due,
            news: news.collect(),
        };
        stored.serialize(serializer)
    }
}

impl<'de, C: Deserialize<'de>, const N: usize> Deserialize<'de> for Population<C, N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored: Stored<C, Leaver<C>> = Stored::deserialize(deserializer)?;
        let numbers = stored.members.iter().map(|&(number, _)| number);
        if !numbers.chain([stored.created]).is_sorted_by(|a, b| a < b) {
            return Err(D::Error::custom(
                "the numbers of a population's members must ascend, and lie below `created`",
            ));
        }
        let mut members: Members<C, N> = Members {
            limit: stored.limit,
            size: stored.size,
            joined: stored.joined,
            left: stored.left,
            dropped: stored.dropped,
            past: stored.past,
            ..Members::new()
        };
        members.numbers.given = stored.created;
        for (number, model) in stored.members {
            members.put_back(number, model);
        }
        let mut executive: Executive<C, N> = Executive::new(members.len);
        executive.is_due = stored.is_due;
        (executive.news.get_mut()).extend(stored.news.into_iter().map(|news| match news {
            StoredNews::Added(number) => News::Added(number),
            StoredNews::AddedFor(tag, number) => News::AddedFor((tag, number)),
            StoredNews::Left(leaver) => News::Left(leaver),
        }));
        Ok(Self { executive, members })
    }
}
