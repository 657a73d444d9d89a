//! Which shards read each other's corpus.

use crate::Shard;

/// The shards just before one are all its peers; beyond them the distance doubles.
const NEAR_PEERS: usize = 4;

/// The shards whose corpus `shard` reads. A case crosses the campaign in about log N hops.
pub(crate) fn peers(shard: Shard) -> impl Iterator<Item = usize> {
    let (index, count) = (shard.index(), shard.count());
    let far = std::iter::successors(Some(NEAR_PEERS), |distance| distance.checked_mul(2));
    let distances = (1..NEAR_PEERS).chain(far).take_while(move |&distance| distance < count);
    distances.map(move |distance| index.checked_sub(distance).unwrap_or(count - distance + index))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn a_thousand_shards_are_eleven_peers_and_nine_hops_apart() {
        let peers = |index| peers(Shard::new(index, 1000).unwrap());
        assert_eq!(peers(0).count(), 11);
        let mut reached = BTreeSet::from([0]);
        for _ in 0..9 {
            reached.extend(reached.clone().into_iter().flat_map(peers));
        }
        assert_eq!(reached, (0..1000).collect());
    }
}
