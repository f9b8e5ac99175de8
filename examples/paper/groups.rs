//! The paper's matrices, from the presentations of their groups.

use zsnf::{CosetTable, Int, Matrix, Result};

/// The width of the search for short presentations on fewer generators.
const PRESENTATIONS_KEPT: usize = 5000;

/// Letter k > 0 is generator k - 1, and -k is its inverse.
type Word = Vec<i32>;

fn inverse(word: &[i32]) -> Word {
    word.iter().rev().map(|letter| -letter).collect()
}

fn commutator(a: &[i32], b: &[i32]) -> Word {
    [&inverse(a), &inverse(b), a, b].concat()
}

fn cyclically_reduced(letters: impl IntoIterator<Item = i32>) -> Word {
    let mut word = Word::new();
    for letter in letters {
        if word.pop_if(|last| *last == -letter).is_none() {
            word.push(letter);
        }
    }
    let matched = word.iter().zip(word.iter().rev()).take_while(|(a, b)| **a == -**b).count();
    word[matched..word.len() - matched].to_vec()
}

/// An element of SL(2, p) x C19.
#[derive(Clone, Copy, PartialEq)]
struct Element {
    prime: u32,
    matrix: [u32; 4],
    residue: u32,
}

impl Element {
    fn special_linear(prime: u32) -> impl Iterator<Item = Self> + Clone {
        let matrices = (0..prime.pow(4)).map(move |code| [0, 1, 2, 3].map(|k| code / prime.pow(k) % prime));
        let unimodular = matrices.filter(move |[a, b, c, d]| a * d % prime == (b * c + 1) % prime);
        unimodular.map(move |matrix| Self { prime, matrix, residue: 0 })
    }

    fn one(self) -> Self {
        Self { matrix: [1, 0, 0, 1], residue: 0, ..self }
    }

    fn times(self, other: Self) -> Self {
        let ([a, b, c, d], [e, f, g, h]) = (self.matrix, other.matrix);
        let matrix = [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h].map(|x| x % self.prime);
        Self { matrix, residue: (self.residue + other.residue) % 19, ..self }
    }

    fn inverse(self) -> Self {
        let ([a, b, c, d], p) = (self.matrix, self.prime);
        Self { matrix: [d, (p - b) % p, (p - c) % p, a], residue: (19 - self.residue) % 19, ..self }
    }
}

fn evaluate(word: &[i32], images: &[Element]) -> Element {
    word.iter().fold(images[0].one(), |product, &letter| {
        let image = images[letter.unsigned_abs() as usize - 1];
        product.times(if letter > 0 { image } else { image.inverse() })
    })
}

/// The group that `generators` generate, from the identity on.
fn closure(generators: &[Element]) -> Vec<Element> {
    let (mut elements, mut done) = (vec![generators[0].one()], 0);
    while let Some(&element) = elements.get(done) {
        for product in generators.iter().map(|&generator| element.times(generator)) {
            if !elements.contains(&product) {
                elements.push(product);
            }
        }
        done += 1;
    }
    elements
}

/// A presentation, and the images of its generators in a finite quotient.
#[derive(Clone)]
struct Quotient {
    relators: Vec<Word>,
    images: Vec<Element>,
}

impl Quotient {
    /// Searches for a quotient of this order. The first two generators go to `candidates`, and each
    /// later one is the given word in those before it.
    fn find(relators: Vec<Word>, later: &[Word], candidates: &[Element], order: usize) -> Self {
        let pairs = candidates.iter().flat_map(|&a| candidates.iter().map(move |&b| vec![a, b]));
        let mut assignments = pairs.map(|mut images| {
            later.iter().for_each(|word| images.push(evaluate(word, &images)));
            images
        });
        let holds = |images: &[Element]| relators.iter().all(|word| evaluate(word, images) == images[0].one());
        let images = assignments.find(|images| holds(images) && closure(images).len() == order);
        Self { images: images.expect("the paper's quotient exists"), relators }
    }

    /// Eliminates the generator whose letter is at `place` in a relator, unless it occurs there again.
    fn without(&self, relator: usize, place: usize) -> Option<Self> {
        let mut smaller = self.clone();
        let word = smaller.relators.remove(relator);
        let (letter, rest) = (word[place], [&word[place + 1..], &word[..place]].concat());
        if rest.iter().any(|other| other.abs() == letter.abs()) {
            return None;
        }
        let substitute = |&other: &i32| match other {
            _ if other == letter => inverse(&rest),
            _ if other == -letter => rest.clone(),
            _ => vec![other],
        };
        let renumber = |other: i32| if other.abs() > letter.abs() { other - other.signum() } else { other };
        for word in &mut smaller.relators {
            *word = cyclically_reduced(word.iter().flat_map(substitute).map(renumber));
        }
        smaller.images.remove(letter.unsigned_abs() as usize - 1);
        Some(smaller)
    }

    /// Every presentation that has one generator fewer.
    fn eliminations(&self) -> impl Iterator<Item = Self> {
        let places = self.relators.iter().enumerate().flat_map(|(k, word)| (0..word.len()).map(move |at| (k, at)));
        places.filter_map(|(relator, place)| self.without(relator, place))
    }

    /// The abelianised Reidemeister-Schreier matrix of the kernel.
    fn kernel_matrix(&self) -> Result<Matrix> {
        let cosets = closure(&self.images);
        let number = |element| cosets.iter().position(|&coset| coset == element).expect("the group is closed");
        let action = |&image: &Element| cosets.iter().map(|coset| number(coset.times(image))).collect::<Vec<_>>();
        let table = CosetTable::new(&self.images.iter().map(action).collect::<Vec<_>>())?;
        let syllable = |letter: &i32| (letter.unsigned_abs() as usize - 1, Int::from(letter.signum()));
        let relators: Vec<Vec<_>> = self.relators.iter().map(|word| word.iter().map(syllable).collect()).collect();
        zsnf::relation_matrix(self.images.len(), &relators, Some(&table))
    }
}

/// The index-152 subgroup of F(2,9), from presentations on 2, 3, ..., 9 generators.
pub fn fibonacci() -> Result<Vec<Matrix>> {
    let relators = (0..9).map(|k| vec![k + 1, (k + 1) % 9 + 1, -((k + 2) % 9 + 1)]).collect();
    let later: Vec<Word> = (1..8).map(|k| vec![k, k + 1]).collect();
    // The quotient is Q8 x C19, and Q8 lies in SL(2,3).
    let with_residues = |element| (0..19).map(move |residue| Element { residue, ..element });
    let candidates: Vec<Element> = Element::special_linear(3).flat_map(with_residues).collect();
    let mut shortest = vec![Quotient::find(relators, &later, &candidates, 152)];
    let mut matrices = Vec::new();
    for _ in 2..=9 {
        matrices.insert(0, shortest[0].kernel_matrix()?);
        shortest = shortest.iter().flat_map(Quotient::eliminations).collect();
        shortest.sort_by_cached_key(|quotient| (quotient.relators.concat().len(), quotient.relators.clone()));
        shortest.dedup_by(|a, b| a.relators == b.relators);
        shortest.truncate(PRESENTATIONS_KEPT);
    }
    Ok(matrices)
}

/// The normal subgroup of the Heineken group with quotient SL(2,5).
pub fn heineken() -> Result<Matrix> {
    let twice = |x: i32, y: i32| commutator(&[x], &commutator(&[x], &[y]));
    let relators =
        [(1, 2, 3), (2, 3, 1), (3, 1, 2)].map(|(x, y, z)| cyclically_reduced([twice(x, y), vec![-z]].concat()));
    let candidates: Vec<Element> = Element::special_linear(5).collect();
    Quotient::find(relators.into(), &[twice(1, 2)], &candidates, 120).kernel_matrix()
}
