//! Finds a cycle by a depth-first search without recursion.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Unseen,
    OnPath,
    Done,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct CycleFinder {
    marks: Vec<Mark>,
    /// Each node on the path, with the length of `pending` before its targets were added.
    path: Vec<(usize, usize)>,
    pending: Vec<usize>,
}

impl CycleFinder {
    /// The nodes of one cycle, in order. Targets that are out of range lead nowhere.
    pub(crate) fn find<I: IntoIterator<Item = usize>>(
        &mut self,
        count: usize,
        mut targets: impl FnMut(usize) -> I,
    ) -> Option<Vec<usize>> {
        self.marks.clear();
        self.marks.resize(count, Mark::Unseen);
        self.path.clear();
        self.pending.clear();
        for start in 0..count {
            self.pending.push(start);
            while let Some(node) = self.pending.pop() {
                match self.marks.get(node) {
                    Some(Mark::OnPath) => {
                        let path = self.path.iter().map(|&(node, _)| node);
                        return Some(path.skip_while(|&other| other != node).collect());
                    }
                    Some(Mark::Unseen) => {
                        self.marks[node] = Mark::OnPath;
                        self.path.push((node, self.pending.len()));
                        self.pending.extend(targets(node));
                    }
                    Some(Mark::Done) | None => {}
                }
                let left = self.pending.len();
                while let Some((node, _)) = self.path.pop_if(|&mut (_, mark)| mark == left) {
                    self.marks[node] = Mark::Done;
                }
            }
        }
        None
    }
}
