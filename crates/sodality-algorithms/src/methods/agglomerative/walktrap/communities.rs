//! The current communities, and what is known of the distances between adjacent ones.

use sodality_graph::NodeId;

const NO_PAIR: usize = usize::MAX;

/// Two adjacent communities, each named by one of its nodes.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) ends: [NodeId; 2],
    /// Squared. Unless the pair is exact, this and the cost only stand in for the true ones.
    distance: f64,
    pub(super) cost: f64,
    pub(super) is_exact: bool,
    is_live: bool,
}

impl Pair {
    pub(super) fn other(&self, end: NodeId) -> NodeId {
        self.ends[0] ^ self.ends[1] ^ end
    }
}

pub(super) struct Communities {
    members: Vec<Vec<NodeId>>,
    pairs: Vec<Pair>,
    /// May list pairs that are no longer live.
    pairs_of: Vec<Vec<usize>>,
    /// During a merge, the pair that joins each community to the one being absorbed.
    shared: Vec<usize>,
    /// Whether a stand-in must be a lower bound, or may be an estimate.
    needs_bounds: bool,
}

impl Communities {
    /// Single nodes, from the squared distance across each edge.
    pub(super) fn new(
        node_count: usize,
        distances: Vec<([NodeId; 2], f64)>,
        needs_bounds: bool,
    ) -> Self {
        let mut communities = Self {
            members: (0..node_count as NodeId).map(|node| vec![node]).collect(),
            pairs: Vec::new(),
            pairs_of: vec![Vec::new(); node_count],
            shared: vec![NO_PAIR; node_count],
            needs_bounds,
        };
        for (pair, (ends, distance)) in distances.into_iter().enumerate() {
            communities.pairs.push(Pair {
                ends,
                distance: 0.0,
                cost: 0.0,
                is_exact: false,
                is_live: true,
            });
            communities.set_distance(pair, distance, true);
            for end in ends {
                communities.pairs_of[end as usize].push(pair);
            }
        }
        communities
    }

    pub(super) fn members(&self, community: NodeId) -> &[NodeId] {
        &self.members[community as usize]
    }

    pub(super) fn pair(&self, pair: usize) -> Pair {
        self.pairs[pair]
    }

    /// The pair of `community` that has the least cost, an exact one if there is a tie.
    pub(super) fn cheapest_pair(&mut self, community: NodeId) -> Option<usize> {
        let pairs = &mut self.pairs_of[community as usize];
        pairs.retain(|&pair| self.pairs[pair].is_live);
        pairs.iter().copied().min_by_key(|&pair| {
            let Pair { cost, is_exact, .. } = self.pairs[pair];
            cost.to_bits() << 1 | u64::from(!is_exact)
        })
    }

    pub(super) fn pairs_of(&self, community: NodeId) -> impl Iterator<Item = Pair> {
        (self.pairs_of[community as usize].iter())
            .map(|&pair| self.pairs[pair])
            .filter(|pair| pair.is_live)
    }

    pub(super) fn set_distance(&mut self, pair: usize, distance: f64, is_exact: bool) {
        let [first, second] = self.pairs[pair].ends.map(|end| self.size(end));
        let distance = if distance > 0.0 { distance } else { 0.0 };
        self.pairs[pair] = Pair {
            distance,
            cost: first * second / (first + second) * distance,
            is_exact,
            ..self.pairs[pair]
        };
    }

    fn size(&self, community: NodeId) -> f64 {
        self.members(community).len() as f64
    }

    /// Merges an exact pair, and returns the end that names the union.
    pub(super) fn merge(&mut self, pair: usize) -> NodeId {
        let Pair { ends, distance, .. } = self.pairs[pair];
        self.pairs[pair].is_live = false;
        let larger = usize::from(self.size(ends[1]) > self.size(ends[0]));
        let (kept, absorbed) = (ends[larger], ends[1 - larger]);
        let union = Union {
            kept_size: self.size(kept),
            absorbed_size: self.size(absorbed),
            distance,
        };
        let members = std::mem::take(&mut self.members[absorbed as usize]);
        self.members[kept as usize].extend(members);
        self.merge_pairs(kept, absorbed, &union);
        kept
    }

    fn merge_pairs(&mut self, kept: NodeId, absorbed: NodeId, union: &Union) {
        let [mut kept_pairs, absorbed_pairs] = [kept, absorbed].map(|end| {
            let mut pairs = std::mem::take(&mut self.pairs_of[end as usize]);
            pairs.retain(|&pair| self.pairs[pair].is_live);
            pairs
        });
        for &pair in &absorbed_pairs {
            self.shared[self.pairs[pair].other(absorbed) as usize] = pair;
        }
        for &pair in &kept_pairs {
            let near = self.pairs[pair];
            match std::mem::replace(&mut self.shared[near.other(kept) as usize], NO_PAIR) {
                NO_PAIR => self.stand_in(pair, kept, union),
                twin => {
                    let far = self.pairs[twin];
                    self.pairs[twin].is_live = false;
                    let distance = union.squared_distance(near.distance, far.distance);
                    self.set_distance(pair, distance, near.is_exact && far.is_exact);
                }
            }
        }
        for pair in absorbed_pairs {
            if self.pairs[pair].is_live {
                let other = self.pairs[pair].other(absorbed);
                self.shared[other as usize] = NO_PAIR;
                self.pairs[pair].ends = [kept, other];
                self.stand_in(pair, kept, &union.mirrored());
                kept_pairs.push(pair);
            }
        }
        self.pairs_of[kept as usize] = kept_pairs;
    }

    /// Updates a pair of the new `community` that was adjacent to the union's kept part only, so
    /// that its distance from the other part is unknown.
    fn stand_in(&mut self, pair: usize, community: NodeId, union: &Union) {
        let known = self.pairs[pair];
        let distance = if self.needs_bounds {
            union.min_distance(known.distance)
        } else {
            union.likely_distance(known.distance, self.size(known.other(community)))
        };
        self.set_distance(pair, distance, false);
    }
}

/// Two communities as they merge. All distances are squared.
struct Union {
    kept_size: f64,
    absorbed_size: f64,
    /// Between the two.
    distance: f64,
}

impl Union {
    fn mirrored(&self) -> Self {
        Self {
            kept_size: self.absorbed_size,
            absorbed_size: self.kept_size,
            ..*self
        }
    }

    fn absorbed_share(&self) -> f64 {
        self.absorbed_size / (self.kept_size + self.absorbed_size)
    }

    /// From a point to the union's mean, given those from the point to the parts' means. This is
    /// the Lance–Williams update that Pons and Latapy use, in distances instead of costs.
    fn squared_distance(&self, to_kept: f64, to_absorbed: f64) -> f64 {
        let share = self.absorbed_share();
        (1.0 - share) * to_kept + share * (to_absorbed - (1.0 - share) * self.distance)
    }

    /// What the triangle inequality allows.
    fn min_distance(&self, to_kept: f64) -> f64 {
        let least = (to_kept.sqrt() - self.absorbed_share() * self.distance.sqrt()).max(0.0);
        least * least
    }

    /// That update with a guess for its unknown term: a community C of `size` would cost as much to
    /// merge with the absorbed part A as the kept part K did. In costs Δ, the result is
    /// ((|K| + |C|) Δ(K, C) + |A| Δ(K, A)) / (|K| + |A| + |C|).
    ///
    /// The guess is a heuristic and does not follow from the update. Δ(K, A) was the least cost
    /// among adjacent pairs only, and C is not adjacent to A, so the estimate can be too high.
    fn likely_distance(&self, to_kept: f64, size: f64) -> f64 {
        let cost = self.kept_size * self.absorbed_share() * self.distance;
        self.squared_distance(to_kept, cost * (1.0 / self.absorbed_size + 1.0 / size))
    }
}
