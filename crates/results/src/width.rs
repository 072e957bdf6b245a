//! The size of the largest antichain.
//!
//! By Dilworth's theorem it is the number of nodes, less the most pairs u < v of which no two share
//! their u or their v. Those pairs are a maximum flow along the covers, which may pass through any
//! node. Dinic's algorithm finds it, so the whole order is never written out.

use posetbench_poset::Poset;

/// The most nodes and covers together, unless the poset is a forest.
const MAX_SIZE: usize = 2_000_000;
const ENDLESS: u32 = u32::MAX / 2;

/// Each arc has an even number, and its reverse has the next.
struct Network {
    heads: Vec<u32>,
    room: Vec<u32>,
    /// The arcs in the order of their tails, and where those of each vertex start.
    by_tail: Vec<u32>,
    starts: Vec<u32>,
}

pub fn width(poset: &Poset) -> Option<u32> {
    let nodes = poset.len() as u32;
    if poset.is_forest() {
        return Some(poset.nodes().filter(|&v| poset.upper_covers(v).is_empty()).count() as u32);
    } else if poset.len() + poset.cover_count() > MAX_SIZE {
        return None;
    }
    // Flow leaves the node v at the vertex 2v, and enters it at 2v + 1.
    let (source, sink) = (2 * nodes, 2 * nodes + 1);
    let at_nodes = poset
        .nodes()
        .flat_map(|v| [(source, 2 * v, 1), (2 * v + 1, sink, 1), (2 * v + 1, 2 * v, ENDLESS)]);
    let mut network = Network::new(
        sink + 1,
        at_nodes.chain(poset.covers().map(|(lower, upper)| (2 * lower, 2 * upper + 1, ENDLESS))),
    );
    let mut pairs = 0;
    while let added @ 1.. = network.blocking_flow(source, sink) {
        pairs += added;
    }
    Some(nodes - pairs)
}

impl Network {
    fn new(vertices: u32, arcs: impl Iterator<Item = (u32, u32, u32)>) -> Self {
        let (heads, room): (Vec<u32>, _) =
            arcs.flat_map(|(tail, head, room)| [(head, room), (tail, 0)]).unzip();
        let (mut by_tail, tail) =
            (Vec::from_iter(0..heads.len() as u32), |arc: &u32| heads[*arc as usize ^ 1]);
        by_tail.sort_by_key(tail);
        let starts = (0..=vertices)
            .map(|vertex| by_tail.partition_point(|arc| tail(arc) < vertex) as u32)
            .collect();
        Self { heads, room, by_tail, starts }
    }

    /// The number of arcs with room on a shortest way to each vertex. No way leads on from the sink.
    fn levels(&self, source: u32, sink: u32) -> Vec<u32> {
        let (mut levels, mut queue, mut done) =
            (vec![u32::MAX; self.starts.len()], vec![source as usize], 0);
        (levels[source as usize], levels[sink as usize]) = (0, 0);
        while let Some(&vertex) = queue.get(done) {
            done += 1;
            for &arc in
                &self.by_tail[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
            {
                let head = self.heads[arc as usize] as usize;
                if self.room[arc as usize] > 0 && levels[head] == u32::MAX {
                    levels[head] = levels[vertex] + 1;
                    queue.push(head);
                }
            }
        }
        levels
    }

    /// Sends units up the levels until none gets through, and returns how many did. A unit may enter
    /// the sink from any level, which saves a phase for each length of path.
    fn blocking_flow(&mut self, source: u32, sink: u32) -> u32 {
        let (levels, mut untried, mut path, mut sent) =
            (self.levels(source, sink), self.starts.clone(), Vec::<usize>::new(), 0);
        loop {
            let vertex = path.last().map_or(source, |&arc| self.heads[arc]) as usize;
            if vertex == sink as usize {
                sent += 1;
                for arc in path.drain(..) {
                    self.room[arc] -= 1;
                    self.room[arc ^ 1] += 1;
                }
            } else if untried[vertex] < self.starts[vertex + 1] {
                let arc = self.by_tail[untried[vertex] as usize] as usize;
                let head = self.heads[arc];
                match self.room[arc] > 0
                    && (head == sink || levels[head as usize] == levels[vertex] + 1)
                {
                    true => path.push(arc),
                    false => untried[vertex] += 1,
                }
            } else if let Some(dead_end) = path.pop() {
                untried[self.heads[dead_end ^ 1] as usize] += 1;
            } else {
                return sent;
            }
        }
    }
}
