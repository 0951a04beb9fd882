//! Timers are saved as a list of keys with times, in the order in which they fire.

use super::Timers;
use crate::kernel::model::{Moment, Time};
use alloc::vec::Vec;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

impl<K: Serialize, T: Time + Serialize> Serialize for Timers<K, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, K, T> Deserialize<'de> for Timers<K, T>
where
    K: Ord + Clone + Deserialize<'de>,
    T: Time + Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut timers: Self = Self::new();
        for (key, time) in Vec::<(K, T)>::deserialize(deserializer)? {
            let Some(at) = time.after(Moment::ZERO) else {
                return Err(Error::custom(format_args!(
                    "a timer's time is {time}, but must be zero or more"
                )));
            };
            if timers.due(&key).is_some() {
                return Err(Error::custom("two timers have the same key"));
            }
            timers.store.insert(key, at).map_err(Error::custom)?;
        }
        Ok(timers)
    }
}
