use std::fmt;
use std::str::FromStr;

use crate::Error;

/// The shards just before this one are all its peers; beyond them the distance doubles.
const NEAR_PEERS: u32 = 4;

/// One of the parts of a campaign, written `I/N` and counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    /// Fails unless `index` is less than `count`.
    pub fn new(index: u32, count: u32) -> Result<Self, Error> {
        if index >= count {
            return Err(Error::Setting(format!(
                "there is no shard {index}/{count}: shards count from 0, so I must be less than N"
            )));
        }
        Ok(Self { index, count })
    }

    /// The I of `I/N`.
    pub fn index(self) -> u32 {
        self.index
    }

    /// The N of `I/N`.
    pub fn count(self) -> u32 {
        self.count
    }

    /// The shards whose corpus this one reads. A case crosses the campaign in about log N hops.
    pub(crate) fn peers(self) -> impl Iterator<Item = u32> {
        let far = std::iter::successors(Some(NEAR_PEERS), |distance| distance.checked_mul(2));
        (1..NEAR_PEERS).chain(far).take_while(move |&distance| distance < self.count).map(
            move |distance| match self.index.checked_sub(distance) {
                Some(peer) => peer,
                None => self.count - distance + self.index,
            },
        )
    }
}

/// The only shard, `0/1`.
impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let numbers = text.split_once('/').map(|(i, n)| (i.parse(), n.parse()));
        match numbers {
            Some((Ok(index), Ok(count))) => Self::new(index, count),
            _ => Err(Error::Setting(format!("{text:?} is not a shard: write I/N, such as 0/4"))),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn parses_only_shards_that_exist() {
        assert_eq!("3/4".parse::<Shard>().unwrap().to_string(), "3/4");
        for text in ["4/4", "0/0", "-1/4", "1", "a/b", "1/2/3", ""] {
            assert!(text.parse::<Shard>().is_err(), "{text}");
        }
    }

    #[test]
    fn a_thousand_shards_are_eleven_peers_and_nine_hops_apart() {
        let peers = |index| Shard::new(index, 1000).unwrap().peers();
        assert_eq!(peers(0).count(), 11);
        let mut reached = BTreeSet::from([0]);
        for _ in 0..9 {
            reached.extend(reached.clone().into_iter().flat_map(peers));
        }
        assert_eq!(reached, (0..1000).collect());
    }
}
