//! One shard's side of the corpus: what it has published, and how far it has read its peers.

use std::collections::{HashSet, VecDeque};

use ladle_records::{Case, Error as RecordError, Folder};

use crate::shared::Shared;
use crate::{Error, Shard, Store, batch};

const PEERS_PER_SYNC: usize = 4;
const BATCHES_PER_PEER: usize = 32;
const CASES_PER_BATCH: usize = 1000;

/// No more is fetched while this many cases wait to be taken.
const INBOX_LIMIT: usize = 100_000;

struct Peer {
    index: usize,
    /// The key of the last batch read.
    cursor: Option<String>,
}

pub(crate) struct Exchange {
    store: Store,
    index: usize,
    /// None if this shard only publishes.
    inbox: Option<Shared<Vec<Case>>>,
    peers: VecDeque<Peer>,
    /// None until this shard's earlier batches have been read.
    next_batch: Option<u64>,
    published: HashSet<String>,
    received: HashSet<String>,
}

impl Exchange {
    pub(crate) fn new(store: Store, shard: Shard, inbox: Option<Shared<Vec<Case>>>) -> Self {
        let peer = |index| Peer { index, cursor: None };
        Self {
            store,
            index: shard.index(),
            inbox,
            peers: crate::peers::peers(shard).map(peer).collect(),
            next_batch: None,
            published: HashSet::new(),
            received: HashSet::new(),
        }
    }

    /// Publishes the folder's cases that this shard has not yet published. That includes those
    /// that came from a peer and were kept, which is how a case travels beyond its first readers.
    pub(crate) fn publish(
        &mut self,
        folder: &Folder,
        skipped: &mut Vec<RecordError>,
    ) -> Result<(), Error> {
        let first = self.resume(skipped)?;
        let mut cases = Vec::new();
        for name in folder.names::<Case>()? {
            if !self.published.contains(&name) {
                match folder.get::<Case>(&name) {
                    Ok(case) => cases.extend(case),
                    Err(error) => skipped.push(error),
                }
            }
        }
        for (number, cases) in (first..).zip(cases.chunks(CASES_PER_BATCH)) {
            // A write that seems to fail may have landed, so its number is not used again.
            self.next_batch = Some(number + 1);
            let entry = batch::entry(self.index, number, cases);
            self.store.put(&entry.key, entry.bytes)?;
            self.published.extend(cases.iter().map(Case::id));
        }
        Ok(())
    }

    /// Reads on from the cursors of the next few peers.
    pub(crate) fn receive(&mut self, skipped: &mut Vec<RecordError>) -> Result<(), Error> {
        let has_room = |inbox: &Shared<Vec<Case>>| inbox.lock().len() < INBOX_LIMIT;
        if !self.inbox.as_ref().is_some_and(has_room) {
            return Ok(());
        }
        self.resume(skipped)?;
        for _ in 0..self.peers.len().min(PEERS_PER_SYNC) {
            let Peer { index, cursor } = &self.peers[0];
            let mut keys = self.store.list(&batch::folder(*index), cursor.as_deref())?;
            keys.truncate(BATCHES_PER_PEER);
            self.fetch(&keys, skipped)?;
            // A stray file may sort after every batch to come.
            if let Some(last) = keys.into_iter().rfind(|key| batch::number(key).is_some()) {
                self.peers[0].cursor = Some(last);
            }
            self.peers.rotate_left(1);
        }
        Ok(())
    }

    /// Takes over from earlier shards with this index, and gives the number of the next batch.
    fn resume(&mut self, skipped: &mut Vec<RecordError>) -> Result<u64, Error> {
        if let Some(number) = self.next_batch {
            return Ok(number);
        }
        let keys = self.store.list(&batch::folder(self.index), None)?;
        let ids = self.fetch(&keys, skipped)?;
        self.published.extend(ids);
        let last = keys.iter().filter_map(|key| batch::number(key)).max();
        Ok(*self.next_batch.insert(last.map_or(0, |last| last + 1)))
    }

    /// Puts the batches' unseen cases in the inbox, and gives the ids of all their cases.
    fn fetch(
        &mut self,
        keys: &[String],
        skipped: &mut Vec<RecordError>,
    ) -> Result<Vec<String>, Error> {
        let mut ids = Vec::new();
        batch::read(&self.store, keys, skipped, |cases| {
            for case in cases {
                let id = case.id();
                if let Some(inbox) = &self.inbox
                    && !self.published.contains(&id)
                    && self.received.insert(id.clone())
                {
                    inbox.lock().push(case);
                }
                ids.push(id);
            }
            Ok(())
        })?;
        Ok(ids)
    }
}
