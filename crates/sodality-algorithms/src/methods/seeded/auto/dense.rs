//! Beliefs in up to `W` classes, side by side.
//!
//! A node's arithmetic is the same in every lane, so it is done on whole vector registers, which
//! hold one node of 16 classes or four nodes of 4.

use sodality_linalg::rough::{Compact, WIDEST, lanes, nothing};

use super::known::Known;
use super::planted::{Beliefs, Rule, STEP, Totals, Verdict, exp, field_factor};
use super::scores::max;

type Register = [f32; WIDEST];

pub(super) struct Dense<'a, const W: usize> {
    system: &'a Compact,
    known: &'a Known,
    /// The scores, until [`Beliefs::start`] makes them into fields.
    fields: &'a mut [[f32; W]],
    /// What each row's scores were multiplied by.
    factors: Vec<f32>,
    beliefs: &'a mut [[f32; W]],
    next: &'a mut [[f32; W]],
}

impl<'a, const W: usize> Dense<'a, W> {
    /// The rows that a panel needs so as to be whole registers.
    pub(super) fn padded_rows(system: &Compact) -> usize {
        system.degrees().len().next_multiple_of(WIDEST / W)
    }

    pub(super) fn new(
        system: &'a Compact,
        known: &'a Known,
        [fields, beliefs, next]: [&'a mut [[f32; W]]; 3],
    ) -> Self {
        fields[system.degrees().len()..].fill([0.0; W]);
        Self {
            system,
            known,
            factors: vec![0.0; fields.len()],
            fields,
            beliefs,
            next,
        }
    }

    /// For each node of a register, a value for each class, and `spare` in its other lanes.
    fn repeated(&self, values: &[f32], spare: f32) -> Register {
        let values = &values[..self.known.class_count()];
        lanes(|lane| values.get(lane % W).copied().unwrap_or(spare))
    }

    fn totals(&self, sums: [[f64; WIDEST]; 3]) -> Totals {
        let by_class = |sums: [f64; WIDEST]| {
            let sum = |class: usize| sums[class..].iter().step_by(W).sum();
            (0..self.known.class_count()).map(sum).collect()
        };
        Totals {
            sizes: by_class(sums[0]),
            volumes: by_class(sums[1]),
            inside: sums[2].iter().sum(),
        }
    }
}

impl<const W: usize> Beliefs for Dense<'_, W> {
    fn start(&mut self) -> (Totals, Totals) {
        let (system, known, passes) = (self.system, self.known, self.system.passes());
        let (bias, share) = (
            self.repeated(&[0.0; W], f32::MIN),
            1.0 / known.class_count() as f32,
        );
        passes.each(
            self.fields,
            &mut self.factors,
            #[inline(always)]
            |_, scores, factors| {
                for (score, factors) in registers_mut(scores)
                    .iter_mut()
                    .zip(factors.chunks_exact_mut(WIDEST / W))
                {
                    let old = *score;
                    let (sum, square) = (
                        across::<W>(old, add),
                        across::<W>(lanes(|lane| old[lane] * old[lane]), add),
                    );
                    let factor: Register =
                        lanes(|lane| field_factor(share * sum[lane], share * square[lane]));
                    *score = lanes(|lane| old[lane] * factor[lane]);
                    (factors.iter_mut().enumerate())
                        .for_each(|(node, own)| *own = factor[node * W]);
                }
            },
        );
        let fields = &*self.fields;
        let [sizes, volumes] = passes.sum(
            self.beliefs,
            self.next,
            #[inline(always)]
            |first, beliefs, leading| {
                for (belief, field) in registers_mut(beliefs)
                    .iter_mut()
                    .zip(registers(&fields[first..]))
                {
                    *belief = softmax::<W>(lanes(|lane| field[lane] + bias[lane]));
                }
                reset(system, known, first, beliefs);
                let [mut size, mut volume] = [[0.0; WIDEST]; 2];
                for (row, (leading, &belief)) in registers_mut(leading)
                    .iter_mut()
                    .zip(registers(beliefs))
                    .enumerate()
                {
                    let most = across::<W>(belief, max);
                    let leads: Register =
                        lanes(|lane| if belief[lane] >= most[lane] { 1.0 } else { 0.0 });
                    let count = across::<W>(leads, add);
                    *leading = lanes(|lane| leads[lane] / count[lane]);
                    let degrees = system
                        .degrees()
                        .get(first + row * WIDEST / W..)
                        .unwrap_or_default();
                    let degree = |lane: usize| degrees.get(lane / W).copied().unwrap_or(0.0);
                    size = lanes(|lane| size[lane] + belief[lane]);
                    volume = lanes(|lane| volume[lane] + degree(lane) * belief[lane]);
                }
                [size, volume]
            },
        );
        let leading = &*self.next;
        let sure = passes.sum(
            &mut self.factors,
            nothing(),
            #[inline(always)]
            |first, block, _| {
                let mut around = vec![[0.0; W]; block.len()];
                gather(system, first, leading, &mut around);
                let [mut volume, mut inside] = [[0.0; WIDEST]; 2];
                for (around, here) in registers(&around).iter().zip(registers(&leading[first..])) {
                    volume = lanes(|lane| volume[lane] + around[lane]);
                    inside = lanes(|lane| inside[lane] + around[lane] * here[lane]);
                }
                [[0.0; WIDEST], volume, inside]
            },
        );
        (
            self.totals([sizes, volumes, [0.0; WIDEST]]),
            self.totals(sure),
        )
    }

    fn round(&mut self, rule: &Rule) -> Totals {
        let (coupling, bias) = (
            self.repeated(&rule.couplings, 0.0),
            self.repeated(&rule.biases, f32::MIN),
        );
        let (system, known, fields, beliefs) =
            (self.system, self.known, &*self.fields, &*self.beliefs);
        let sums = system.passes().sum(
            self.next,
            nothing(),
            #[inline(always)]
            |first, next, _| {
                gather(system, first, beliefs, next);
                let (coupling, bias, [mut size, mut volume, mut inside]) =
                    (coupling, bias, [[0.0; WIDEST]; 3]);
                let own = registers(&fields[first..])
                    .iter()
                    .zip(registers(&beliefs[first..]));
                for (next, (&field, &old)) in registers_mut(next).iter_mut().zip(own) {
                    let around = *next;
                    let aim = softmax::<W>(lanes(|lane| {
                        field[lane] + bias[lane] + coupling[lane] * around[lane]
                    }));
                    *next = lanes(|lane| old[lane] + STEP * (aim[lane] - old[lane]));
                    // Each belief is gathered once for each edge, so this is its sum times the degree.
                    volume = lanes(|lane| volume[lane] + around[lane]);
                    inside = lanes(|lane| inside[lane] + around[lane] * old[lane]);
                }
                reset(system, known, first, next);
                for new in registers(next) {
                    size = lanes(|lane| size[lane] + new[lane]);
                }
                [size, volume, inside]
            },
        );
        std::mem::swap(&mut self.beliefs, &mut self.next);
        self.totals(sums)
    }

    fn verdicts(&self) -> Vec<Verdict> {
        let mut verdicts = vec![Verdict::default(); self.beliefs.len()];
        let spare = self.repeated(&[0.0; W], f32::MIN);
        self.system.passes().each(
            &mut verdicts,
            nothing(),
            #[inline(always)]
            |first, verdicts, _| {
                let own = registers(&self.beliefs[first..])
                    .iter()
                    .zip(registers(&self.fields[first..]));
                let nodes = verdicts
                    .chunks_exact_mut(WIDEST / W)
                    .zip(self.factors[first..].chunks_exact(WIDEST / W));
                let order: Register = lanes(|lane| (W - lane % W) as f32);
                for ((verdicts, factors), (&belief, &field)) in nodes.zip(own) {
                    let most = across::<W>(belief, max);
                    let first = across::<W>(
                        lanes(|lane| {
                            if belief[lane] >= most[lane] {
                                order[lane]
                            } else {
                                0.0
                            }
                        }),
                        max,
                    );
                    let own: Register = lanes(|lane| {
                        if order[lane] == first[lane] {
                            0.0
                        } else {
                            f32::MIN
                        }
                    });
                    let other: Register = lanes(|lane| {
                        if order[lane] == first[lane] {
                            f32::MIN
                        } else {
                            spare[lane]
                        }
                    });
                    let rival = across::<W>(lanes(|lane| belief[lane] + other[lane]), max);
                    let own_field = across::<W>(lanes(|lane| field[lane] + own[lane]), max);
                    let rival_field = across::<W>(lanes(|lane| field[lane] + other[lane]), max);
                    for ((verdict, factor), lane) in
                        verdicts.iter_mut().zip(factors).zip((0..WIDEST).step_by(W))
                    {
                        *verdict = Verdict {
                            class: W as u32 - first[lane] as u32,
                            lead: most[lane] - rival[lane],
                            margin: (own_field[lane] - rival_field[lane]) / factor,
                        };
                    }
                }
            },
        );
        verdicts.truncate(self.system.degrees().len());
        verdicts
    }
}

/// Sets the block from row `first` to its neighbours' sums, and any padding to 0.
fn gather<const W: usize>(
    system: &Compact,
    first: usize,
    panel: &[[f32; W]],
    block: &mut [[f32; W]],
) {
    let (rows, padding) = block.split_at_mut(block.len().min(system.degrees().len() - first));
    system.rows().neighbor_sums(first, panel, rows);
    padding.fill([0.0; W]);
}

/// Gives the seeds in the block from row `first` their own beliefs back, and any padding none.
fn reset<const W: usize>(system: &Compact, known: &Known, first: usize, block: &mut [[f32; W]]) {
    for seed in known.seeds_within(first..first + block.len()) {
        let beliefs = &mut block[seed.row - first];
        *beliefs = [0.0; W];
        seed.beliefs()
            .for_each(|(class, belief)| beliefs[class as usize] = belief);
    }
    let rows = block.len().min(system.degrees().len() - first);
    block[rows..].fill([0.0; W]);
}

#[inline(always)]
fn registers<const W: usize>(rows: &[[f32; W]]) -> &[Register] {
    rows.as_flattened().as_chunks().0
}

#[inline(always)]
fn registers_mut<const W: usize>(rows: &mut [[f32; W]]) -> &mut [Register] {
    rows.as_flattened_mut().as_chunks_mut().0
}

#[inline(always)]
fn add(one: f32, other: f32) -> f32 {
    one + other
}

/// Combines each node's `W` lanes, and leaves the result in all of them. It takes a shuffle for each
/// halving.
#[inline(always)]
fn across<const W: usize>(mut register: Register, combine: impl Fn(f32, f32) -> f32) -> Register {
    register = lanes(|lane| combine(register[lane], register[lane ^ 1]));
    register = lanes(|lane| combine(register[lane], register[lane ^ 2]));
    if W > 4 {
        register = lanes(|lane| combine(register[lane], register[lane ^ 4]));
        register = lanes(|lane| combine(register[lane], register[lane ^ 8]));
    }
    register
}

#[inline(always)]
fn softmax<const W: usize>(logits: Register) -> Register {
    let most = across::<W>(logits, max);
    let odds: Register = lanes(|lane| exp(logits[lane] - most[lane]));
    let total = across::<W>(odds, add);
    lanes(|lane| odds[lane] / total[lane])
}
